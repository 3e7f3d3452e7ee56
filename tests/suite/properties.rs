//! Proofs of clocked cores, and the checker of their ports.

use std::path::Path;

use crate::command::{command, stdout, text};
use crate::tools::{folder_with, run};

const STAYS: &str = "an offered beat stays until it is taken";
const MODEL: &str = "every beat is the model's";
const READ: &str = "a read gives the last word written";

/// The status and the report of a proof of `dut.v`.
fn prove(folder: &Path, words: &str) -> (Option<i32>, String) {
    let words = format!("prove {words} --rtl dut.v --top dut");
    let output = command(&words).current_dir(folder).output().unwrap();
    (output.status.code(), text(&output.stdout) + &text(&output.stderr))
}

/// The generated text, with a first occurrence replaced.
fn changed(words: &str, old: &str, new: &str) -> String {
    let design = stdout(&format!("{words} --name dut"));
    assert!(design.contains(old), "{words} lacks {old}");
    design.replacen(old, new, 1)
}

#[test]
fn each_kind_of_core_has_its_properties_proved() {
    let ram = "secded --k 16 --emit ram --scrub --byte-enables";
    for (words, property) in [
        (
            "crc --algorithm CRC-32 --data-width 64 --keep --pipeline 3",
            "every output is the model's",
        ),
        ("crc --algorithm CRC-32 --stream 16 --emit both --axi-names", MODEL),
        ("scrambler --algorithm 64b66b --data-width 64 --emit both", "every word is the model's"),
        ("convolutional --algorithm wifi --rate 3/4 --termination zero-tail", MODEL),
        ("convolutional --algorithm lte", "a frame comes out of the RAM as it went in"),
        ("preset ccsds --mapped", MODEL),
        // Its divider is large enough for a module of its own.
        ("reed-solomon --q 256 --k 52 --t 7 --stream 33 --packed", MODEL),
        ("preset dvb-rs --emit decoder", "it never deadlocks"),
        ("bch --k 40 --t 2 --stream 4 --framing tlast --emit decoder", "a message has its length"),
        (&format!("{ram} --words 1000 --pipeline 4"), READ),
        (&format!("{ram} --words 5 --external 1rw --reset async-low"), READ),
        ("secded --k 4 --emit ram --words 4 --external 1rw --pipeline 4", READ),
        ("cyclic --n 7 --poly 0x1D --burst 2 --stream 2 --emit decoder", STAYS),
        ("chain --algorithm ccsds-tm --shorten 200 --emit both", STAYS),
    ] {
        let report = stdout(&format!("prove {words} --effort fast"));
        assert!(report.contains(&format!("proved: {property}")), "{words}\n{report}");
        assert!(report.contains("not covered: ") && !report.contains("undecided"), "{report}");
    }
}

#[test]
fn the_file_that_was_written_is_proved() {
    for words in
        ["crc --algorithm CRC-16/MODBUS --stream 16", "secded --k 8 --emit ram --words 6 --scrub"]
    {
        let folder = folder_with("dut.v", &stdout(&format!("{words} --name dut")));
        let (status, report) = prove(folder.path(), words);
        assert!(status == Some(0) && report.contains("as synthesis reads it"), "{report}");
    }
}

#[test]
fn a_fault_on_one_value_in_billions_fails_with_a_waveform() {
    let magic = |port: &str| format!("({port} == 32'hdeadbeef)");
    for (words, old, new, property) in [
        (
            "crc --algorithm CRC-32 --data-width 32",
            "crc_valid <= valid_in;",
            format!("crc_valid <= valid_in & ~{};", magic("data_in")),
            "every output is the model's",
        ),
        (
            "reed-solomon --n 255 --k 239 --stream 4 --packed",
            "previous_tail <= s_axis_tdata[31:24];",
            format!("previous_tail <= s_axis_tdata[31:24] ^ {{7'b0, {}}};", magic("s_axis_tdata")),
            MODEL,
        ),
        (
            "secded --k 32 --emit ram --words 64",
            "<= memory_write_data;",
            format!("<= memory_write_data ^ {{37'b0, {{2{{{}}}}}}};", magic("data_in")),
            READ,
        ),
    ] {
        let folder = folder_with("dut.v", &changed(words, old, &new));
        let (status, report) = prove(folder.path(), words);
        assert!(status == Some(1) && report.contains(&format!("failed: {property}")), "{report}");
        let waveform = std::fs::read_to_string(folder.path().join("dut.vcd")).unwrap();
        assert!(waveform.contains(&format!("b{:b} ", 0xdead_beef_u32)), "{words}");
    }
}

#[test]
fn a_fault_after_a_million_clocks_is_never_proved() {
    let words = "scrambler --algorithm ccsds --data-width 8";
    let old = "assign valid_out = word_valid;";
    let new = "reg [19:0] age;
        always @(posedge clk) age <= rst ? 20'd0 : age + 20'd1;
        assign valid_out = word_valid & ~&age;";
    let (status, report) = prove(folder_with("dut.v", &changed(words, old, new)).path(), words);
    assert!(status == Some(1) && report.contains("undecided: every word"), "{report}");
}

#[test]
fn a_core_that_stops_for_one_value_deadlocks() {
    let words = "scrambler --algorithm ccsds --stream 32";
    let new = "reg stuck;
        always @(posedge clk) stuck <= ~rst & (stuck | s_axis_tvalid & s_axis_tdata == 32'hdeadbeef);
        assign m_axis_tvalid = stuck & clock_enable ? 1'b0 : ";
    let design = changed(words, "assign m_axis_tvalid = ", new);
    let (status, report) = prove(folder_with("dut.v", &design).path(), words);
    assert!(status == Some(1) && report.contains("failed: it never deadlocks"), "{report}");
}

/// It is right, but a clock later.
#[test]
fn a_stream_with_another_latency_does_not_fail() {
    let words = "scrambler --algorithm ccsds --stream 8";
    let design = stdout(&format!("{words} --name inner"))
        + "module dut (input clk, input rst, input [7:0] s_axis_tdata, input s_axis_tvalid,
              input s_axis_tlast, output s_axis_tready, input m_axis_tready,
              output reg [7:0] m_axis_tdata, output reg m_axis_tvalid, output reg m_axis_tlast);
            wire [7:0] data;
            wire valid, last;
            wire ready = m_axis_tready | ~m_axis_tvalid;
            inner core (.*, .m_axis_tdata(data), .m_axis_tvalid(valid), .m_axis_tlast(last),
              .m_axis_tready(ready));
            always @(posedge clk) begin
              if (ready) {m_axis_tdata, m_axis_tvalid, m_axis_tlast} <= {data, valid, last};
              if (rst) m_axis_tvalid <= 0;
            end
          endmodule";
    let (status, report) = prove(folder_with("dut.v", &design).path(), words);
    assert!(status == Some(1) && report.starts_with("error: undecided"), "{report}");
    assert!(report.contains(&format!("proved: {STAYS}")), "{report}");
    assert!(report.contains(&format!("undecided: {MODEL}")), "{report}");
}

#[test]
fn the_checker_binds_in_verilator_and_fires_at_a_fault() {
    let words = "crc --algorithm CRC-8 --stream 16 --name link";
    let folder = folder_with("properties.sv", &stdout(&format!("{words} --emit properties")));
    let design = stdout(&format!("{words} --emit both"));
    assert!(design.contains("held_last <= out_last;"));
    let faulty = "held_last <= out_last & !$test$plusargs(\"fault\");";
    let bench = stdout(&format!("{words} --emit testbench"))
        + "bind link_enc link_enc_properties properties (.*);
           bind link_dec link_dec_properties properties (.*);";
    let files = [("link.v", design.replace("held_last <= out_last;", faulty)), ("bench.sv", bench)];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    run(folder.path(), "verilator --lint-only -Wall -Wno-MULTITOP properties.sv");
    let quickly = "-MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' -fno-const-bit-op-tree -Wno-fatal";
    run(
        folder.path(),
        &format!(
            "verilator --binary --assert {quickly} --top link_tb bench.sv link.v properties.sv"
        ),
    );
    assert!(run(folder.path(), "obj_dir/Vlink_tb").contains("PASS"));
    let faulty =
        run(folder.path(), "sh -c 'obj_dir/Vlink_tb +fault +verilator+error+limit+9 || true'");
    assert!(
        faulty.contains("Assertion failed") && faulty.contains("an_offered_beat_stays"),
        "{faulty}"
    );
}
