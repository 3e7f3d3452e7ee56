//! The files in generated/ are what the command writes today. `make generated` writes them anew.

use std::path::Path;

use crate::command::stdout;

const FILES: [(&str, &str); 10] = [
    ("hamming_7_4_enc.v", "hamming --n 7 --k 4"),
    ("hamming_7_4_dec.v", "hamming --n 7 --k 4 --emit decoder"),
    ("hamming_7_4_dec.vhd", "hamming --n 7 --k 4 --emit decoder --format vhdl"),
    ("hamming_7_4_dec.dot", "hamming --n 7 --k 4 --emit decoder --format dot"),
    ("hamming_7_4_dec.svg", "hamming --n 7 --k 4 --emit decoder --format svg"),
    ("secded_13_8_dec.sv", "secded --k 8 --emit decoder --pipeline 1 --format systemverilog"),
    ("secded_13_8.html", "secded --k 8 --emit both --pipeline 1 --format html"),
    ("secded_39_32_enc.h", "secded --k 32 --format c"),
    ("crc_8_smbus_d8.v", "crc --algorithm CRC-8/SMBUS"),
    ("reed_solomon_15_11_enc.v", "reed-solomon --n 15 --k 11"),
];

#[test]
fn the_generated_files_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("generated");
    for (name, words) in FILES {
        let (path, text) = (folder.join(name), stdout(words));
        if std::env::var_os("HDLGEN_REFRESH").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let is_current = std::fs::read_to_string(path).is_ok_and(|kept| kept == text);
        assert!(is_current, "generated/{name} is out of date: run `make generated`");
    }
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), FILES.len());
}
