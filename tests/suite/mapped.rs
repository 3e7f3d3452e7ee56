//! `--mapped`: synthesis ends with the tables that hdlgen chose.

use hdlgen::flow::{Mapping, measure};

use crate::command::{command, output, stdout, text};
use crate::sizes::size;
use crate::tools::{folder_with, run};

#[test]
fn yosys_keeps_every_table_and_the_depth() {
    for (target, mapping) in [("lut4", Mapping::Lut4), ("lut6", Mapping::Lut6)] {
        let words = format!("secded --k 11 --emit decoder --mapped --target {target} --name top");
        let usage = measure(&stdout(&words), "top", mapping).unwrap();
        assert_eq!((usage.cells, usage.depth), size(&words), "{target}");
    }
}

#[test]
fn the_manuals_script_for_gowin_gives_pads_to_the_ports_alone() {
    let manual = include_str!("../../docs/optimiser.md");
    let script = manual.split("```").find(|block| block.contains("-noiopads")).unwrap();
    let folder = folder_with("gowin.ys", script.trim_start_matches("text"));
    let design = stdout("hamming --k 4 --emit decoder --target lut4 --mapped --name top");
    std::fs::write(folder.path().join("top.v"), design).unwrap();
    run(folder.path(), "yosys -q gowin.ys");
    let netlist = std::fs::read_to_string(folder.path().join("top.json")).unwrap();
    let count = |kind| netlist.matches(&format!("\"type\": \"{kind}\"")).count();
    // A word comes in. Data, syndrome and two flags go out.
    assert_eq!((count("IBUF"), count("OBUF")), (7, 4 + 3 + 2));
}

#[test]
fn each_language_has_the_attributes_of_each_vendor() {
    let design = "reed-solomon --n 15 --k 13 --emit decoder --mapped --effort fast --name top";
    for (format, file, lint, attributes) in [
        (
            "systemverilog",
            "top.sv",
            "verilator --lint-only -Wall",
            ["syn_hier = \"hard\"", "(* keep *)", "ramstyle = \"no_rw_check\""],
        ),
        (
            "vhdl",
            "top.vhd",
            "ghdl -a --std=93",
            ["syn_hier of rtl", "keep of y", "ramstyle of messages"],
        ),
    ] {
        let text = stdout(&format!("{design} --format {format}"));
        assert!(attributes.iter().all(|attribute| text.contains(attribute)), "{format}");
        assert_eq!(run(folder_with(file, &text).path(), &format!("{lint} {file}")), "");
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
