//! `hdlgen identify`.

use serde_json::Value;

use crate::command::{command, json, output, stdout, text};

fn answers(words: &str) -> Vec<Value> {
    json(&format!("identify {words}")).as_array().unwrap().clone()
}

/// The code of an answer as `encode` takes it, which knows no bus.
fn code_of(answer: &Value) -> &str {
    let words = answer["command"].as_str().unwrap().strip_prefix("hdlgen ").unwrap();
    words.split(" --data-width").next().unwrap()
}

fn reversed_within(hex: &str, bytes: usize) -> String {
    let pairs: Vec<&str> = (0..hex.len()).step_by(2).map(|at| &hex[at..at + 2]).collect();
    pairs.chunks(bytes).flat_map(|word| word.iter().rev().copied()).collect()
}

fn framed(code: &str, body: &str, byte_order: &str, word_bytes: usize) -> String {
    let value = stdout(&format!("encode {code} --hex {}", reversed_within(body, word_bytes)));
    let digits = &value.trim()[2..];
    let crc = "0".repeat(digits.len() % 2) + digits;
    body.to_owned() + &reversed_within(&crc, if byte_order == "big" { 1 } else { 16 })
}

#[test]
fn the_catalogues_check_values_lead_to_their_entries() {
    for (crc, name, byte_order, is_sure) in [
        ("2639f4cb", "CRC-32/ISO-HDLC", "little", true),
        ("cbf43926", "CRC-32/ISO-HDLC", "big", true),
        ("31c3", "CRC-16/XMODEM", "big", true),
        ("059e", "CRC-15/CAN", "big", true),
        ("f4", "CRC-8/SMBUS", "big", false),
    ] {
        let best = &answers(&format!("crc 313233343536373839{crc}"))[0];
        assert_eq!(code_of(best), format!("crc --algorithm {name}"));
        assert_eq!((&best["byte_order"], &best["sure"]), (&byte_order.into(), &is_sure.into()));
    }
}

#[test]
fn a_changed_crc_is_found_and_every_answer_gives_the_messages() {
    let bodies = ["0123456789abcdef", "deadbeef", "31415926535897932384626a"];
    for (code, byte_order, word_bytes) in [
        ("--algorithm CRC-24/BLE --init 0x123456", "little", 1),
        ("--algorithm CRC-16/MODBUS --xor-out 0x1234", "big", 1),
        ("--algorithm CRC-32/MPEG-2 --init 0x52325032", "little", 4),
        ("--algorithm CRC-32/MPEG-2", "little", 4),
        ("--algorithm CRC-12/UMTS --init 0x5a5", "big", 1),
        ("--width 16 --poly 0x8bb7 --reflect-in", "big", 1),
        ("--algorithm CRC-82/DARC", "little", 2),
    ] {
        let code = format!("crc {code}");
        let messages = bodies.map(|body| framed(&code, body, byte_order, word_bytes));
        let found = answers(&format!("crc {}", messages.join(" ")));
        let fingerprint = |code: &str| json(&format!("info {code}"))["fingerprint"].clone();
        assert_eq!(fingerprint(code_of(&found[0])), fingerprint(&code), "{found:?}");
        for answer in &found {
            let (order, size) = (answer["byte_order"].as_str(), answer["word_bytes"].as_u64());
            let again =
                |body| framed(code_of(answer), body, order.unwrap(), size.unwrap() as usize);
            assert_eq!(bodies.map(again), messages, "{answer}");
        }
    }
}

#[test]
fn every_register_named_gives_the_bytes_and_is_the_shortest() {
    for (code, degree, word_bytes) in [
        ("scrambler --algorithm sata", 16, 4),
        ("scrambler --algorithm jesd204b", 15, 1),
        ("scrambler --algorithm dvb --init 0x1234 --bit-order lsb-first", 15, 1),
        ("prbs --order 31 --inverted --bit-order msb-first", 31, 1),
        ("scrambler --poly x^20+x^9+x^4+x+1 --form galois --seed 0xabcde", 20, 2),
        (
            "scrambler --poly x^128+x^126+x^101+x^99+1 --form fibonacci --seed 0x9e3779b97f4a7c15f39c",
            128,
            1,
        ),
        // The square of x^3+x+1, from a seed that follows x^3+x+1 itself.
        ("scrambler --poly x^6+x^2+1 --form fibonacci --seed 0b101001", 3, 1),
    ] {
        let sequence = |code: &str| stdout(&format!("encode {code} 0x{}", "00".repeat(40)));
        let bytes = sequence(code);
        let found =
            answers(&format!("scrambler {}", reversed_within(&bytes.trim()[2..], word_bytes)));
        assert!(found.len() >= 3);
        for answer in &found {
            assert_eq!(sequence(code_of(answer)), bytes, "{answer}");
            assert!(answer["degree"] == degree && answer["word_bytes"] == word_bytes, "{answer}");
        }
    }
}

#[test]
fn a_standard_is_known_by_its_first_bytes() {
    for (bytes, words) in [
        ("8d76d2c2", "sata"),
        ("C2D2768D", "sata --data-width 32"),
        ("1c 71 b9 1b a9", "ccsds-long"),
        ("ff87b859", "cc1101 --bit-order msb-first"),
    ] {
        let best = &answers(&format!("scrambler {bytes}"))[0];
        assert_eq!(best["command"], format!("hdlgen scrambler --algorithm {words}"));
    }
}

#[test]
fn what_fits_nothing_or_only_by_chance_is_not_named() {
    for (words, phrase) in [
        ("scrambler 243f6a8885a308d313198a2e03707344", "up to 60 bits"),
        ("scrambler 243f6a", "up to 8 bits"),
        ("scrambler 00000000", "never change"),
        ("crc 243f6a8885a308d3 13198a2e037073 44a4093822299f31d0", "three messages"),
        ("crc 3132333435363738392639f4cb 616263c2412436", "CRC-32/ISO-HDLC fits all but message 2"),
    ] {
        let refused = command(&format!("identify {words}")).assert().code(1).stdout("");
        assert!(text(&refused.get_output().stderr).contains(phrase), "{words}");
    }
    assert!(text(&output("identify crc 00000000 0000000000").stderr).contains("by chance"));
    for words in ["crc 01 03 c5 cd", "crc 123", "scrambler xyz", "scrambler ''"] {
        command(&format!("identify {words}")).assert().code(2);
    }
}
