//! `--emit ram`.

use std::process::Command;

use rayon::prelude::*;

use crate::bench::simulate;
use crate::command::{command, stdout, text};
use crate::tools::{folder_with, run};

#[test]
fn memories_around_many_codes_agree_with_the_model() {
    let codes = [
        "secded --k 8 --invert auto --words 16",
        "hamming --k 4 --words 2",
        "hamming --k 4 --layout positional --words 3 --reset async-low",
        "parity --k 5 --odd --words 5",
        "bch --k 8 --t 2 --words 1000",
        "cyclic --n 7 --poly 0xb --non-systematic --correct 0 --words 7",
        "reed-muller --r 1 --m 3 --words 12",
        "repetition --n 4 --complete --words 8",
    ];
    codes.par_iter().for_each(|code| {
        for scrub in ["", "--scrub", "--pipeline 4", "--scrub --pipeline 3"] {
            let check = format!("verify {code} --emit ram {scrub} --effort fast");
            stdout(&format!("{check} --sim netlist --vectors 10000"));
            stdout(&format!("{check} --sim icarus --vectors 500"));
        }
    });
}

#[test]
fn partial_writes_agree_with_the_model() {
    let cases = [
        ("secded --k 16 --words 6", "--sim icarus"),
        ("secded --k 32 --words 16 --scrub", "--sim icarus"),
        (
            "secded --k 16 --invert auto --words 5 --scrub --pipeline 4 --reset async-low",
            "--sim ghdl",
        ),
        ("bch --k 16 --t 2 --words 4 --scrub --pipeline 7", "--sim icarus"),
        ("parity --k 8 --words 2 --pipeline 3", "--sim icarus"),
    ];
    cases.par_iter().for_each(|(code, how)| {
        let check = format!("verify {code} --emit ram --byte-enables --effort fast");
        stdout(&format!("{check} --sim netlist --vectors 20000"));
        stdout(&format!("{check} {how} --vectors 1000"));
    });
}

#[test]
fn partial_writes_merge_with_the_corrected_word_and_leave_a_lost_one_lost() {
    let body = "reg clk = 0, rst = 1, write = 0, read = 0; reg [31:0] data; reg [3:0] strobe;
        reg [38:0] inject;
        dut u (.clk(clk), .rst(rst), .write_en(write), .write_addr(1'b1), .data_in(data),
               .write_strobe(strobe), .inject(inject), .read_en(read), .read_addr(1'b1));
        always #1 clk = !clk;
        always @(negedge clk) if (u.valid_out) $display(\"%h %b%b\", u.data_out, u.corrected, u.uncorrectable);
        task put(input [31:0] value, input [3:0] bytes, input [38:0] errors);
          begin data = value; strobe = bytes; inject = errors; write = 1; while (!u.ready) #2; #2 write = 0; end
        endtask
        task get;
          begin read = 1; while (!u.ready) #2; #2 read = 0; end
        endtask
        initial begin
          #2 rst = 0;
          put(32'h11223344, 15, 1); put(32'haaaaaaaa, 8, 0); put(32'hbbbbbbbb, 2, 0); get;
          put(32'h11223344, 15, 3); put(32'haaaaaaaa, 1, 0); get;
          put(32'h55667788, 15, 0); get;
          #20 $finish;
        end";
    for stages in [2, 5] {
        let words =
            format!("secded --k 32 --emit ram --words 2 --byte-enables --pipeline {stages}");
        assert_eq!(simulate(&words, body), ["aa22bb44 00", "11223347 01", "55667788 00"]);
    }
}

#[test]
fn the_example_on_two_clocks_corrects_an_upset_and_flags_poison() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/two_clock_ram");
    let wrapper = std::fs::read_to_string(format!("{example}/ecc_ram.v")).unwrap();
    let generate = wrapper.lines().find_map(|line| line.strip_prefix("//   hdlgen ")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    command(generate).current_dir(&folder).assert().success();
    run(
        folder.path(),
        &format!("iverilog -o bench ecc.v '{example}/ecc_ram.v' '{example}/bench.v'"),
    );
    let printed = run(folder.path(), "vvp -n bench");
    let expected = [
        "c0ffee00 corrected=0 uncorrectable=0",
        "c0ffee01 corrected=1 uncorrectable=0",
        "c0ffee02 corrected=0 uncorrectable=1",
    ];
    assert_eq!(printed.lines().take(3).collect::<Vec<_>>(), expected);
}

/// On a plain bench, which shares nothing with `hdlgen verify`.
#[test]
fn a_write_that_meets_the_scrubber_in_any_clock_survives() {
    let body = "reg clk = 0, rst = 1, write = 0, read = 0, scrub = 0; reg [3:0] data;
        reg [7:0] inject; integer delay;
        dut u (.clk(clk), .rst(rst), .write_en(write), .write_addr(1'b0), .data_in(data),
               .inject(inject), .read_en(read), .read_addr(1'b0), .scrub_en(scrub));
        always #1 clk = !clk;
        task put(input [3:0] value, input [7:0] errors);
          begin data = value; inject = errors; write = 1; #2 write = 0; end
        endtask
        task get;
          begin read = 1; #2 read = 0;
            #2 $display(\"%0d %b%b%b\", u.data_out, u.valid_out, u.corrected, u.uncorrectable);
          end
        endtask
        initial begin
          #2 rst = 0; #4 put(5, 1); get; scrub = 1; #20 get; put(5, 8'h30); #20 get;
          for (delay = 0; delay < 8; delay = delay + 1) begin
            scrub = 0; rst = 1; #2 rst = 0; #4 put(5, 1);
            scrub = 1; repeat (delay) #2; put(9, 0); #20 get;
          end
          $finish;
        end";
    let lines = simulate("hamming --n 8 --k 4 --emit ram --words 2 --scrub", body);
    assert_eq!(lines, [&["5 110", "5 100", "5 101"][..], &["9 100"; 8]].concat());
}

#[test]
fn verify_catches_a_scrubber_that_overwrites_a_newer_word_or_mends_none() {
    let (design, folder) =
        ("hamming --k 4 --emit ram --words 20 --scrub", tempfile::tempdir().unwrap());
    let verilog = stdout(design);
    for register in ["stale", "owed"] {
        let stick = |line: &str| match line.split_once(&format!(" {register} <= ")) {
            Some((lead, _)) => format!("{lead} {register} <= 1'b0;\n"),
            None => format!("{line}\n"),
        };
        let broken: String = verilog.lines().map(stick).collect();
        std::fs::write(folder.path().join("broken.v"), broken).unwrap();
        let words = format!("verify {design} --rtl broken.v --sim icarus");
        let failed = command(&words).current_dir(&folder).assert().code(1);
        assert!(text(&failed.get_output().stderr).contains("wrong "), "{register}");
    }
}

#[test]
fn yosys_puts_the_words_into_block_ram() {
    let folder = tempfile::tempdir().unwrap();
    let design = stdout("secded --k 11 --emit ram --words 512 --scrub --effort fast --name dut");
    std::fs::write(folder.path().join("dut.v"), design).unwrap();
    // 512 words of 16 bits fill two blocks of 4096 bits.
    let script = "read_verilog dut.v; synth_ice40 -top dut -run :map_ffram; \
                  select -assert-count 2 t:SB_RAM40_4K; select -assert-none t:$mem*";
    let yosys = Command::new("yosys").args(["-q", "-p", script]).current_dir(&folder).output();
    let yosys = yosys.expect("yosys is installed");
    assert!(yosys.status.success(), "{}", text(&yosys.stderr));
}

#[test]
fn a_memory_needs_a_size_and_a_binary_code() {
    for (words, cause) in [
        ("secded --k 8 --emit ram", "--words 256"),
        ("secded --k 8 --emit ram --words 1", "from 2"),
        ("secded --k 8 --emit ram --words 1048577", "limit"),
        ("hamming --k 2 --q 3 --emit ram --words 4", "binary"),
        ("secded --k 8 --emit ram --words 4 --pipeline 1", "--pipeline 2"),
        ("secded --k 11 --emit ram --words 4 --byte-enables", "k = 16"),
        ("secded --k 8 --scrub", "--emit ram"),
        ("secded --k 8 --external 1rw", "--emit ram"),
        ("hamming --q 16 --k 3 --emit ram --words 4 --byte-enables", "k = 4"),
        ("secded --k 8 --emit testbench --words 4097", "--words 4096"),
    ] {
        let refused = command(words).assert().code(2).stdout("");
        assert!(text(&refused.get_output().stderr).contains(cause), "{words}");
    }
}

#[test]
fn controllers_agree_with_the_model_of_their_array() {
    [
        "secded --k 8 --address-bits 3 --words 5 --external 1rw --scrub --with error_addr",
        "secded --k 16 --words 2 --external 1rw --scrub --byte-enables",
        "secded --k 8 --address-bits 9 --words 8 --external 1rw --pipeline 4 --reset async-low",
        "secded --k 16 --address-bits 2 --words 3 --external 1r1w --byte-enables --pipeline 3",
        "hamming --q 16 --k 4 --words 6 --external 1rw --scrub --byte-enables --pipeline 5 --with error_addr",
        "hamming --q 4 --k 3 --words 4 --scrub --with error_addr",
    ]
    .par_iter()
    .for_each(|design| {
        let check = format!("verify {design} --emit ram --effort fast");
        stdout(&format!("{check} --sim netlist --vectors 4000"));
        stdout(&format!("{check} --sim icarus --vectors 256"));
    });
}

/// On a plain bench, whose array gives X in any clock but the one after a read.
#[test]
fn one_port_serves_a_read_before_a_write_and_logs_a_stuck_address_line() {
    let body = "reg clk = 0, rst = 1, write = 0, read = 0; reg [7:0] data; reg [1:0] at, stuck = 0;
        reg [12:0] words[0:3], q;
        dut u (.clk(clk), .rst(rst), .write_en(write), .write_addr(at), .data_in(data),
               .inject(13'b0), .read_en(read), .read_addr(at), .mem_read_data(q));
        always #1 clk = !clk;
        always @(posedge clk) begin
          q <= u.mem_en && !u.mem_write ? words[u.mem_addr | stuck] : 13'bx;
          if (u.mem_en && u.mem_write) words[u.mem_addr] <= u.mem_write_data;
        end
        always @(negedge clk) if (u.valid_out) begin
          $write(\"%h %b%b%b\", u.data_out, u.corrected, u.uncorrectable, u.address_error);
          if (u.corrected || u.uncorrectable) $write(\" at %0d\", u.error_addr);
          if (u.corrected) $write(\" %b\", u.syndrome);
          $display;
        end
        task ask(input writes, input reads, input [1:0] address, input [7:0] value);
          begin {write, read, at, data} = {writes, reads, address, value};
            while (!u.ready) #2; #2 {write, read} = 0; end
        endtask
        initial begin
          #2 rst = 0;
          ask(1, 0, 2, 8'h11); ask(1, 1, 2, 8'h22); ask(1, 1, 2, 8'h33); ask(0, 1, 2, 0);
          #8 words[2] = words[2] ^ 13'h200; ask(0, 1, 2, 0);
          #8 stuck = 1; ask(0, 1, 2, 0);
          #20 $finish;
        end";
    for stages in [2, 5] {
        let design =
            "secded --k 8 --address-bits 2 --emit ram --words 4 --external 1rw --with error_addr";
        let lines = simulate(&format!("{design} --pipeline {stages} --effort fast"), body);
        assert_eq!(lines, ["11 000", "22 000", "33 000", "33 100 at 2 00010", "00 011 at 2"]);
    }
}

#[test]
fn the_testbench_of_a_memory_passes_it_and_fails_another() {
    for (options, other) in [("", "--correct 0"), ("--external 1rw", "--construction hsiao")] {
        let words = format!(
            "secded --k 8 --address-bits 3 --words 6 --scrub --byte-enables --with error_addr --effort fast --name dut {options}"
        );
        let bench = stdout(&format!("{words} --emit testbench"));
        for (change, passes) in [("", true), (other, false)] {
            let folder =
                folder_with("all.v", &(stdout(&format!("{words} {change} --emit ram")) + &bench));
            run(folder.path(), "iverilog -g2001 -o bench all.v");
            let output = Command::new("vvp").arg("bench").current_dir(&folder).output().unwrap();
            assert!(
                text(&output.stdout).contains(if passes { "PASS" } else { "FAIL" }),
                "{words} {change}"
            );
        }
    }
}
