//! Bad input: exit 2, nothing on stdout, and a message with the cause and a way out.

use crate::command::{output, text};

fn assert_refused(name: &str, requests: &[&str]) {
    let message = |words: &&str| {
        let result = output(words);
        assert_eq!(
            (result.status.code(), text(&result.stdout)),
            (Some(2), String::new()),
            "{words}"
        );
        format!("$ hdlgen {words}\n{}\n", text(&result.stderr))
    };
    let messages: String = requests.iter().map(message).collect();
    insta::assert_snapshot!(name, messages);
}

#[test]
fn impossible_codes() {
    assert_refused(
        "impossible_codes",
        &[
            "hamming --n 8",
            "hamming --n 6 --k 4",
            "hamming --k 0",
            "hamming --k 4 --q 6",
            "repetition --n 7 --k 2",
            "linear --generator '110;01'",
            "linear --generator '110;011;101'",
            "linear --check '10;01'",
            "golay --n 22",
            "cyclic --n 3 --poly x^3+1",
            "reed-muller --r 4 --m 3",
            "bch --n 15 --t 8",
            "bch --n 15 --k 8 --t 2",
            "reed-solomon --n 15 --k 11 --field-poly x^4+x^2+1",
            "reed-solomon --n 15 --k 11 --alpha a^3",
            "reed-solomon --n 16 --k 11 --q 16",
            "grs --q 7 --k 1 --locators 1,2,1",
            "preset dvb",
            "crc --algorithm crc-16/modbsu",
            "crc --algorithm ccitt",
            "crc --width 32 --poly 0xEDB88320",
            "crc --width 16 --poly 1021",
            "crc --width 8 --poly 7 --init 0x100",
        ],
    );
}

#[test]
fn near_misses() {
    assert_refused(
        "near_misses",
        &[
            "ecc",
            "verify crc32",
            "kp4",
            "hamming --k 4 -o picture.png",
            "rates hamming --k 4 -o plot.pdf",
            "crc --algorithm crc-32 --data-width 1024 --effort high -o nodir/x.v",
            "hamming --k 4 -o model.py",
            "verify hamming --k 4 --vectors 0x0",
            "hamming --k four",
            "reed-solomon --n 255",
            "reed-solomon --n 255 --k 239 --t 4",
            "crc --width 4 --poly 10011",
            "linear --generator '1 0 g;0 1 1' --q 4",
            "huffman --weights '0,4, 0,2, 0,4'",
        ],
    );
}

#[test]
fn impossible_transforms() {
    assert_refused(
        "impossible_transforms",
        &[
            "parity --k 4 --extend",
            "hamming --k 4 --shorten 4",
            "reed-muller --r 1 --m 3 --shorten 1",
            "hamming --k 4 --puncture 7",
            "hamming --k 4 --puncture 0,5,6",
            "hamming --k 4 --invert auto",
            "hamming --k 4 --emit decoder --correct 2",
            "encode hamming --k 4 1010 101",
        ],
    );
}

#[test]
fn options_that_would_have_no_effect() {
    assert_refused(
        "options_that_would_have_no_effect",
        &[
            "hamming --k 4 --stream 1",
            "hamming --k 4 --reset async-low",
            "hamming --k 4 --with error_out",
            "hamming --k 4 --data-width 8",
            "hamming --k 4 --scrub",
            "hamming --k 4 --emit step",
            "hamming --k 4 --name module",
            "preset g709 --register-inputs",
            "preset g709 --erasures",
            "preset g709 --format c",
            "hamming --k 4 --format c --pipeline 1",
            "crc --algorithm crc-32 --emit step --keep",
            "crc --algorithm crc-32 --data-width 12 --keep",
            "crc --algorithm crc-32 --correct 1",
            "decode hamming --k 4 1000101 --erasures 1",
            "list presets --n 7",
        ],
    );
}

#[test]
fn requests_past_a_limit() {
    assert_refused(
        "requests_past_a_limit",
        &[
            "hamming --k 18446744073709551615",
            "repetition --n 60000",
            "reed-muller --r 1 --m 40",
            "reed-solomon --n 7 --k 3 --q 131072",
            "bch --k 60000 --t 2000",
            "cyclic --n 60000 --poly 0x13 --non-systematic",
            "cyclic --n 160 --poly 0x104C11DB7 --emit decoder",
            "crc --width 129 --poly 1",
            "crc --algorithm crc-32 --data-width 100000",
            "hamming --k 4 --pipeline 1000",
            "info preset kp4 --table",
            "list cyclic --n 255",
        ],
    );
}
