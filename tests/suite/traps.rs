//! Requests that probably mean something else: the released answer, and one line on stderr.

use hdlgen::Code;

use crate::command::{command, json, output, stdout, text};

/// The command that the one note on a request offers.
fn offered(words: &str) -> String {
    let result = output(words);
    let notes = text(&result.stderr);
    assert!(result.status.success() && notes.lines().count() == 1, "{words}\n{notes}");
    notes.trim_end().rsplit_once(": hdlgen ").unwrap().1.to_owned()
}

#[test]
fn text_that_looks_like_bits_or_bytes_leads_to_their_crc() {
    for (code, word, crc) in [
        ("--width 4 --poly x^4+x+1", "1101011011", "0xe"),
        ("--width 4 --poly x^4+x+1", "0b1101011011", "0xe"),
        ("--algorithm CRC-16/MODBUS", "'01 03 00 00 00 0A'", "0xcdc5"),
        ("--algorithm CRC-16/MODBUS", "01 03 00 00 00 0A", "0xcdc5"),
        ("--width 4 --poly x^4+x+1", "1 1 0 1 0 1 1 0 1 1", "0xe"),
        ("--algorithm CRC-16/MODBUS", "\"48'h0103_0000_000A\"", "0xcdc5"),
        ("--algorithm CRC-16/MODBUS", "01030000000a", "0xcdc5"),
        ("--algorithm CRC-16/MODBUS", r"'\x01\x03\x00\x00\x00\x0a'", "0xcdc5"),
    ] {
        assert_eq!(stdout(&offered(&format!("encode crc {code} {word}"))).trim(), crc, "{word}");
    }
    let as_text = |word| stdout(&format!("encode crc --algorithm crc-32 {word}"));
    assert_eq!(as_text("1101"), as_text("0x31313031"));
}

#[test]
fn a_doubtful_code_leads_to_the_likely_one() {
    for (typed, meant) in [
        ("crc --width 16 --poly 0xA001", "crc --algorithm CRC-16/ARC"),
        ("crc --width 32 --poly 0x82608EDB", "crc --width 32 --poly 0x04C11DB7"),
        ("crc --width 8 --poly 111", "crc --width 8 --poly 7"),
        (
            "reed-solomon --n 255 --k 223 --first-root 112 --field-poly 0x187 --alpha 11",
            "preset ccsds-conventional",
        ),
        ("preset ccsds --interleave 5 --shorten 3", "preset ccsds --shorten 3 --interleave 5"),
        ("bch --n 3240 --k 3072", "bch --n 3240 --k 3072 --field-poly 0x402B"),
        ("reed-solomon --n 120 --k 110", "reed-solomon --n 120 --t 5 --field-poly 0x11D"),
    ] {
        let fingerprint = |code: &str| json(&format!("info {code}"))["fingerprint"].clone();
        assert_ne!(fingerprint(typed), fingerprint(meant));
        assert_eq!(fingerprint(&offered(&format!("info {typed}"))), fingerprint(meant));
        assert_eq!(typed.parse::<Code>().unwrap().notes().len(), 1);
    }
}

#[test]
fn a_transform_that_leaves_the_standard_is_pointed_out() {
    for words in ["preset dvb-rs --interleave 12", "preset ccsds --interleave 6"] {
        assert_eq!(words.parse::<Code>().unwrap().notes().len(), 1, "{words}");
    }
}

#[test]
fn an_ordinary_request_has_no_note() {
    for words in [
        "encode crc --algorithm crc-32 123456789 hello 'a b' face",
        "encode crc --algorithm crc-32 --text 1101",
        "encode crc --algorithm crc-32 0x0103",
        "info crc --width 16 --poly 0x8005 --init \"16'hFFFF\"",
        "info crc --width 16 --poly 0x1A001",
        "info crc --width 16 --poly 0x2F15",
        "info reed-solomon --n 127 --k 121",
        "info reed-solomon --n 204 --t 8 --alpha 2",
        "info reed-solomon --n 120 --k 110 --q 128",
        "info reed-solomon --n 6 --k 2 --q 7 --alpha 5",
        "info preset ccsds-239 --interleave 2 --shorten 4",
        "decode cyclic --n 7 --poly 0xB 0x58",
        "info secded --width 0x20 --n 39",
        "verify parity --k 4 --max-depth 0x2 --sim netlist --vectors 1_000 --seed 0xBEEF",
        "info huffman --weights 1,1,2,4",
    ] {
        command(words).assert().success().stderr("");
    }
}
