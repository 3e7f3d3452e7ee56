//! `--mapped`: synthesis ends with the tables that hdlgen chose.

use hdlgen::flow::{Mapping, measure};

use crate::command::{command, output, stdout, text};
use crate::sizes::size;

#[test]
fn yosys_keeps_every_table_and_the_depth() {
    for (target, mapping) in [("lut4", Mapping::Lut4), ("lut6", Mapping::Lut6)] {
        let words = format!("secded --k 11 --emit decoder --mapped --target {target} --name top");
        let usage = measure(&stdout(&words), "top", mapping).unwrap();
        assert_eq!((usage.cells, usage.depth), size(&words), "{target}");
    }
}

#[test]
fn tables_are_proved() {
    stdout("prove secded --k 16 --emit both --mapped --pipeline 2 --effort fast");
    stdout("prove bch --n 15 --t 2 --emit decoder --mapped --target lut4");
}

/// Icarus would show an unknown that came through from a register without reset.
#[test]
fn rewired_stream_decoders_agree_with_the_model() {
    for cells in ["--mapped --target lut4 --reset sync-low", "--target gates"] {
        let words = "reed-solomon --n 15 --k 11 --emit decoder";
        stdout(&format!("verify {words} {cells} --vectors 100 --sim icarus"));
    }
}

#[test]
fn it_is_refused_where_there_are_no_tables() {
    for (words, cause) in [
        ("--target gates", "--target gates has none"),
        ("--format c", "has no form in c"),
        ("--format svg", "has no form in svg"),
    ] {
        let refusal = command(&format!("hamming --k 4 --mapped {words}")).output().unwrap();
        assert_eq!(refusal.status.code(), Some(2));
        assert!(text(&refusal.stderr).contains(cause), "{words}");
    }
}

#[test]
fn a_decoder_on_which_abc_stalls_says_so() {
    let warns = |words: &str| {
        let said = output(&format!("{words} --emit decoder --effort fast")).stderr;
        text(&said).contains("ABC, in Yosys, can take very long")
    };
    assert!(warns("bch --k 32 --t 3"));
    for words in ["bch --k 32 --t 3 --mapped", "bch --k 32 --t 2", "golay", "preset dvb-rs"] {
        assert!(!warns(words), "{words}");
    }
}
