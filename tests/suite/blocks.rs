//! Block codes on bytes, and from their encoders' equations.

use std::fs;

use serde_json::json;

use crate::command::{command, json, output, stdout, text};

const SECTOR: &str = "00112233445566778899aabbccddeeff";

/// The checks are those of the Python packages bchlib, with and without `swap_bits`, and reedsolo.
#[test]
fn bytes_get_the_checks_of_other_programs() {
    for (code, message, checks) in [
        ("bch --k 128 --t 2", SECTOR, "2119"),
        ("bch --k 128 --t 2 --bit-order lsb-first", SECTOR, "f860"),
        ("bch --k 64 --t 2 --bit-order msb-first", &SECTOR[..16], "238c"),
        ("bch --k 64 --t 2 --bit-order lsb-first", &SECTOR[..16], "6204"),
        ("reed-solomon --q 256 --n 10 --k 6", "68646c67656e", "c70fa367"),
        // Erased flash is a codeword, padding included.
        ("preset nand-bch4", &"ff".repeat(512), "ffffffffffffff"),
    ] {
        let codeword = format!("{message}{checks}");
        assert_eq!(stdout(&format!("encode {code} --hex {message}")).trim(), codeword);
        let first = u8::from_str_radix(&message[..2], 16).unwrap() ^ 0x10;
        let found = json(&format!("decode {code} --hex {first:02x}{}", &codeword[2..]));
        assert_eq!([&found["message_hex"], &found["codeword_hex"]], [message, &codeword], "{code}");
        assert_eq!(found["status"], "corrected");
    }
}

/// With one message symbol and g(x) = x + 1, the check repeats it.
#[test]
fn symbols_fill_the_lanes_from_the_lowest_bit() {
    let code = "reed-solomon --q 1024 --n 2 --k 1";
    assert_eq!(stdout(&format!("encode {code} --hex 0103")), "01070c\n");
    assert_eq!(stdout(&format!("encode {code} --byte-lanes --hex 0103")), "01030103\n");
    assert_eq!(json(&format!("encode {code} --hex 0103"))["codeword"], json!([0x301, 0x301]));
    assert_eq!(
        stdout("encode reed-solomon --q 16 --n 2 --k 1 --interleave 2 --invert 0x1 --hex A5"),
        "A5B5\n"
    );
}

#[test]
fn a_file_holds_several_blocks_and_a_lost_one_keeps_its_place() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| command(words).current_dir(&folder).assert();
    let (code, path) = ("reed-solomon --q 256 --n 10 --k 6", |name| folder.path().join(name));
    fs::write(path("in"), "hdlgen".repeat(3)).unwrap();
    run(&format!("encode {code} --file in")).success().stdout("68646c67656ec70fa367\n".repeat(3));
    run(&format!("encode {code} --file in -o sent.bin")).success().stdout("");
    let mut sent = fs::read(path("sent.bin")).unwrap();
    sent[0] = b'?';
    sent[10..13].copy_from_slice(b"XYZ");
    fs::write(path("sent.bin"), sent).unwrap();
    run(&format!("decode {code} --file sent.bin -o out"))
        .code(1)
        .stderr("error: block 2 is uncorrectable\n");
    assert_eq!(fs::read(path("out")).unwrap(), b"hdlgenXYZgenhdlgen");
    let erased = json(&format!("decode {code} --hex 00000067656ec70fa367 --erasures 9,8,7"));
    assert_eq!(erased["message_hex"], "68646c67656e");
    for words in ["--file in -o out", "--hex 00 -o out", "0x0 -o out", "0x0 --byte-lanes"] {
        run(&format!("decode {code} {words}")).code(2).stdout("");
    }
    assert_eq!(fs::read(path("out")).unwrap().len(), 18);
}

#[test]
fn a_dump_that_is_typed_as_a_word_leads_to_hex() {
    for word in ["0x0badc0de12345678b200", "0badc0de12345678b200"] {
        let said = text(&output(&format!("decode bch --k 64 --t 2 {word}")).stderr);
        let meant = stdout(said.trim_end().rsplit_once(": hdlgen ").unwrap().1);
        assert!(meant.starts_with("clean  message=0badc0de12345678 "), "{meant}");
    }
    let notes = |count: usize| {
        text(&output(&format!("encode preset dvb-rs 0x{}", "47".repeat(count))).stderr)
    };
    assert!(notes(187).contains("187 bytes of 188"));
    assert_eq!([notes(188), notes(1)], ["", ""]);
}

#[test]
fn masks_on_the_data_lead_to_encoder() {
    let masks = |target: &str| {
        let row = |(row, mask)| format!("assign {target}[{row}] = ^(d & 8'h{mask});\n");
        ["5B", "6D", "8E", "F0"].into_iter().enumerate().map(row).collect::<String>()
    };
    let run = |words: &str, file: &str| command(words).write_stdin(file).output().unwrap();
    let note = text(&run("info linear --check -", &masks("ecc")).stderr);
    let meant = note.trim_end().rsplit_once(": hdlgen ").unwrap().1;
    assert_eq!(text(&run(&format!("encode {meant} 0xA7"), &masks("ecc")).stdout), "0x6A7\n");
    assert_eq!(text(&run("info linear --check -", &masks("syndrome")).stderr), "");
    let refusal = run("info linear --check -", "p0 = d0 ^ d1\np1 = d1 ^ d2\n");
    assert!(text(&refusal.stderr).contains("--encoder"));
}

#[test]
fn a_generated_encoder_reads_back_as_its_code() {
    for code in ["secded --k 32", "preset mipi-header", "golay --n 24 --invert 0x5a5a5a"] {
        for format in ["verilog", "systemverilog", "vhdl"] {
            let rtl = stdout(&format!("{code} --format {format} --effort fast"));
            let read =
                command("info linear --encoder - --json").write_stdin(rtl).assert().stderr("");
            let read: serde_json::Value =
                serde_json::from_slice(&read.get_output().stdout).unwrap();
            assert_eq!(read["fingerprint"], json(&format!("info {code}"))["fingerprint"], "{code}");
        }
    }
}
