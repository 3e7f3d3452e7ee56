//! Every kind of circuit, in every format, as the tools that read that format see it.

use crate::command::{command, stdout, text};
use crate::tools::{folder_with, run};

const KINDS: &[&str] = &[
    "secded --k 8 --with inject",
    "golay --n 23 --emit decoder --pipeline 2 --reset async-low --with error_count",
    "hamming --k 2 --q 3 --emit decoder --register-inputs",
    "xor --matrix '100;000'",
    "crc --algorithm crc-16/arc --emit step",
    "crc --algorithm crc-32 --data-width 32 --keep",
    "bch --n 15 --t 2 --stream 4",
    "reed-solomon --n 15 --k 11 --emit decoder --erasures",
    "secded --k 8 --emit ram --words 20 --scrub",
    "huffman --weights 5,3,1,1 --data-width 8",
    "huffman --weights 5,3,1,1 --data-width 8 --emit decoder",
];

const MAPPED: &[&str] = &[
    "secded --k 8 --emit decoder --mapped",
    "bch --n 15 --t 2 --stream 4 --mapped --target lut4 --reset async-low",
];

fn generate(words: &str, format: &str) -> String {
    let text = stdout(&format!("{words} --effort fast --name top --format {format}"));
    let is_code = !["json", "svg", "dot"].contains(&format);
    assert_eq!(text.lines().find(|line| is_code && line.len() > 100), None, "{words}");
    text
}

#[test]
fn verilog_and_systemverilog_draw_no_warning() {
    for words in KINDS.iter().chain(MAPPED) {
        for (format, file, standard) in
            [("verilog", "top.v", 2001), ("systemverilog", "top.sv", 2012)]
        {
            let folder = folder_with(file, &generate(words, format));
            for tool in [
                "verilator --lint-only -Wall",
                &format!("iverilog -g{standard} -Wall -t null"),
                "yosys -q -p 'hierarchy -top top; proc; check -assert'",
            ] {
                assert_eq!(run(folder.path(), &format!("{tool} {file}")), "", "{words}");
            }
        }
    }
}

#[test]
fn systemverilog_and_vhdl_agree_with_the_model() {
    for words in KINDS.iter().chain(MAPPED) {
        for language in ["--format systemverilog --sim icarus", "--format vhdl --sim ghdl"] {
            stdout(&format!("verify {words} --effort fast --vectors 300 {language}"));
        }
        let folder = folder_with("top.vhd", &generate(words, "vhdl"));
        assert_eq!(run(folder.path(), "ghdl -a --std=93 -Wunused top.vhd"), "", "{words}");
    }
}

#[test]
fn json_through_yosys_agrees_with_the_model() {
    for words in KINDS {
        let folder = folder_with("top.json", &generate(words, "json"));
        let script = "read_json top.json; check -assert; opt_clean; write_verilog -noattr top.v";
        assert_eq!(run(folder.path(), &format!("yosys -q -p '{script}'")), "", "{words}");
        let verify = format!("verify {words} --sim icarus --vectors 300 --rtl top.v --top top");
        command(&verify).current_dir(&folder).assert().success();
    }
}

#[test]
fn graphviz_lays_every_drawing_out() {
    for words in KINDS {
        let folder = folder_with("top.dot", &generate(words, "dot"));
        assert_eq!(run(folder.path(), "dot -Tsvg -o top.svg top.dot"), "", "{words}");
    }
}

#[test]
fn a_large_design_is_drawn_as_its_blocks() {
    let picture = generate("secded --k 64 --emit decoder", "svg");
    for label in ["code_in[71:0]", "syndrome", "lookup", "correction", "data_out[63:0]"] {
        assert!(picture.contains(&format!(">{label}</text>")), "{label}");
    }
    assert!(picture.lines().count() < 150);
}

#[test]
fn svg_needs_no_outside_tool() {
    command("hamming --k 4 --format svg").env("PATH", "").assert().success();
}

#[test]
fn a_file_s_name_stays_text_in_every_format() {
    let name = "a \"b\" */ `x\nendmodule }<g>&amp;]]> \u{1}\u{e9}\\";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    std::fs::write(&path, "110\n011\n").unwrap();
    for (file, reader) in [
        ("top.v", "iverilog -Wall -t null"),
        ("top.vhd", "ghdl -a --std=93"),
        ("top.h", "gcc -std=c99 -Wall -fsyntax-only"),
        ("top.json", "yosys -q -p stat"),
        ("top.dot", "dot -Tsvg -o laid_out.svg"),
        ("top.svg", "rsvg-convert -o top.png"),
    ] {
        let mut generate = command(&format!("linear --name top -o {file} --check"));
        let output = generate.arg(name).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", text(&output.stderr));
        assert_eq!(run(folder.path(), &format!("{reader} {file}")), "");
        assert!(std::fs::read_to_string(folder.path().join(file)).unwrap().contains("endmodule }"));
    }
}

/// `verify` turns off the optimisation that gets inverted XOR trees wrong; users' own runs do not.
#[test]
fn verilator_is_right_with_its_usual_optimisations() {
    let script = r#"#!/bin/sh
        for word; do shift; [ "$word" = -fno-const-bit-op-tree ] || set -- "$@" "$word"; done
        PATH=${PATH#*:} exec verilator "$@""#;
    let folder = folder_with("script", script);
    run(folder.path(), "install script verilator");
    let path = format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap());
    for design in [
        "crc --width 70 --poly 0x238902008a160a90b9 --init 0x25969ff56a59520225 --reflect-in \
         --xor-out 0x3b2fe7c6458b15990e --data-width 5 --register-inputs",
        "crc --width 13 --poly 0x66b --init 0x1b1b --xor-out 0xbbe --reflect-in --data-width 64",
        "preset pocsag --emit decoder --target gates --pipeline 5 --with error_count",
    ] {
        let mut verify = command(&format!("verify {design} --vectors 500"));
        verify.env("PATH", &path).assert().success();
    }
}
