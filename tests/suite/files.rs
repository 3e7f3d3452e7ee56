//! Output that loses nothing, and users' text that stays text.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::command::{BINARY, command, stdout, text};

#[test]
fn a_refused_request_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("enc.v"), "old").unwrap();
    command("hamming --n 9 -o enc.v").current_dir(&folder).assert().code(2);
    assert_eq!(fs::read_to_string(folder.path().join("enc.v")).unwrap(), "old");
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("enc.v"), "old").unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" secded --k 64 -o enc.v";
    let result =
        Command::new("sh").args(["-c", script, BINARY]).current_dir(&folder).output().unwrap();
    assert_eq!(result.status.code(), Some(2), "{}", text(&result.stderr));
    assert_eq!(fs::read_to_string(folder.path().join("enc.v")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn replacing_keeps_links_and_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let real = folder.path().join("real.v");
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.v", folder.path().join("link.v")).unwrap();
    command("hamming --k 4 -o link.v").current_dir(&folder).assert().success().stdout("");
    assert_eq!(fs::read_to_string(&real).unwrap(), stdout("hamming --k 4"));
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    command("hamming --k 4 -o enc.vhd").current_dir(&folder).assert().success();
    assert_eq!(
        fs::read_to_string(folder.path().join("enc.vhd")).unwrap(),
        stdout("hamming --k 4 --format vhdl")
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let result = Command::new(BINARY)
        .args(["golay"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((result.status.code(), text(&result.stderr)), (Some(0), String::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let result = Command::new(BINARY).args(["golay"]).stdout(full).output().unwrap();
    assert_eq!(result.status.code(), Some(2));
    assert!(text(&result.stderr).contains("No space left"));
}

#[test]
fn the_header_repeats_the_command() {
    let first = stdout("linear --check '110;011' --extend --emit both --name x");
    let line = first.lines().next().unwrap().split_once("hdlgen ").unwrap().1;
    assert_eq!(stdout(line), first);
}

#[test]
fn a_file_name_stays_inside_the_header_comment() {
    let folder = tempfile::tempdir().unwrap();
    let name = "a 'b' *\n`define X\nmodule y;.txt";
    fs::write(folder.path().join(name), "110\n011\n").unwrap();
    let result = command("linear --check").arg(name).current_dir(&folder).output().unwrap();
    let logic = |file: &str| {
        file.lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(logic(&text(&result.stdout)), logic(&stdout("linear --check '110;011'")));
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    for (words, status) in [
        ("decode hamming --n 8 --k 4 11000000", 1),
        ("decode hamming --n 8 --k 4 10000000", 0),
        ("decode bch --k 8 --t 1 --correct 0 --hex 0100", 1),
        ("decode crc --algorithm crc-32 123456789", 1),
        ("decode huffman --weights 4,2,1,1 11", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let result = Command::new(BINARY).args(words.split(' ')).stdout(writer).output().unwrap();
        assert_eq!(result.status.code(), Some(status), "{words}");
    }
}

/// Without an answer, the wait for it ends in a failure and not in a hang.
#[test]
fn a_line_is_answered_while_stdin_stays_open() {
    for (words, line, answer) in [
        ("encode parity --k 2 --json", "10", r#"{"codeword":[1,0,1]}"#),
        ("decode repetition --n 3", "111", "clean  message=1  codeword=111  syndrome=00"),
        ("encode huffman --weights 2,1,1 --json", "1", r#"{"codeword":[1,0]}"#),
    ] {
        let mut program = Command::new(BINARY);
        program.args(words.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = program.stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, answers) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(stdout).lines().try_for_each(|line| sender.send(line))
        });
        for _ in 0..3 {
            writeln!(stdin, "# a comment\n{line}").unwrap();
            assert_eq!(answers.recv_timeout(Duration::from_secs(120)).unwrap().unwrap(), answer);
        }
        writeln!(stdin, "9").unwrap();
        drop(stdin);
        assert!(text(&child.wait_with_output().unwrap().stderr).contains("line 7"), "{words}");
    }
}

#[test]
fn an_ending_that_promises_something_else_is_refused_with_a_name_that_works() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: String| command(&words).current_dir(&folder).assert();
    for (words, name) in [
        ("parity --k 4", "component.xml"),
        ("parity --k 4", "a.TCL"),
        ("parity --k 4", "a.il"),
        ("parity --k 4", "a.png"),
        ("parity --k 4 --mapped", "a.png"),
        ("parity --k 4 --mapped", "a.svg"),
        ("parity --k 4 --format vhdl", "a.pdf"),
        ("parity --k 4 --emit testbench", "a.vhd"),
        ("cyclic --n 7 --poly 0xB --stream 2 --emit both", "a.h"),
        ("rates parity --k 4", "a.json"),
    ] {
        let said = text(&run(format!("{words} -o {name}")).code(2).get_output().stderr);
        let offered =
            said.split_once(" -o ").unwrap().1.split([',', ';', ' ', '\n']).next().unwrap();
        run(format!("{words} -o {offered}")).success();
    }
    for name in ["a.vh", "a.svh", "a.txt", "a.v.tmp", "a", "a.xml --format verilog"] {
        run(format!("parity --k 4 -o {name}")).success();
    }
}
