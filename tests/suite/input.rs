//! Files as editors and spreadsheets save them, through the command.

use serde_json::{Value, json};

use crate::command::{command, stdout, text};

fn utf16(text: &str) -> Vec<u8> {
    "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

/// `FILE` in the words is a file with these bytes, which are also the standard input.
fn read(words: &str, bytes: &[u8]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("FILE"), bytes).unwrap();
    let mut command = command(&format!("{words} --json"));
    let run = command.current_dir(&folder).write_stdin(bytes).assert().success();
    serde_json::from_slice(&run.get_output().stdout).unwrap()
}

#[test]
fn each_kind_of_file_is_read_as_a_spreadsheet_saves_it() {
    let matrix = utf16("Checks\t\t\r\n1\t1\t0\r\n\t\t\r\n0\t1\t1\r\n");
    for file in ["FILE", "-"] {
        let info = read(&format!("info linear --check {file}"), &matrix);
        assert_eq!(info["check"], json!([[1, 1, 0], [0, 1, 1]]));
    }
    let weights = b"Zeichen;H\xE4ufigkeit\r\n\xE4;0,25\r\nb;0,5\r\nc;0,25\r\n";
    let info = read("info huffman --weights FILE", weights);
    assert_eq!((&info["names"], &info["lengths"]), (&json!(["ä", "b", "c"]), &json!([2, 1, 2])));
    let word = read("encode parity --k 3", &utf16("Message;;\r\n;;\r\n1;0;0\r\n"));
    assert_eq!(word["codeword"], json!([1, 0, 0, 1]));
}

#[test]
fn a_line_past_the_limit_is_refused() {
    for words in ["info linear --check -", "info huffman --weights -", "encode parity --k 3"] {
        let refused = command(words).write_stdin("1,".repeat(3 << 20)).assert().code(2);
        assert!(text(&refused.get_output().stderr).contains("limit of 4 MiB"), "{words}");
    }
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(2 << 30).unwrap();
    for (words, cause) in [
        ("info linear --check", "limit of 64 MiB"),
        ("info huffman --weights", "limit of 64 MiB"),
        ("info huffman --sample", "limit of 1 GiB"),
    ] {
        let refused = command(words).arg(file.path()).assert().code(2);
        assert!(text(&refused.get_output().stderr).contains(cause), "{words}");
    }
}

#[test]
fn what_info_prints_reads_back() {
    for (code, field) in [("hamming --k 4", ""), ("reed-solomon --n 15 --k 11", "--q 16")] {
        let (printed, whole) =
            (stdout(&format!("info {code}")), read(&format!("info {code}"), b""));
        for matrix in ["generator", "check"] {
            let again = read(&format!("info linear {field} --{matrix} FILE"), printed.as_bytes());
            assert_eq!(again[matrix], whole[matrix], "{code}");
        }
    }
}

#[test]
fn labelled_words_all_get_their_answers() {
    let words = "Received: 1000101\nReceived: 1010101\n1010101\n";
    let run = command("decode hamming --k 4").write_stdin(words).assert().success().stderr("");
    assert_eq!(text(&run.get_output().stdout).matches("message=1010").count(), 3);
}
