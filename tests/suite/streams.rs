//! The stream cores of block codes: their text in simulators, their timing and their size.

use std::process::Command;

use fastrand::Rng;
use rayon::prelude::*;

use crate::bench::simulate;
use crate::command::{output, stdout, text};

fn verify(words: &str) {
    let report = stdout(&format!("verify {words}"));
    assert!(report.starts_with("PASS"), "{words}\n{report}");
}

/// The first number on a line of the header.
fn figure(design: &str, label: &str) -> usize {
    let line = design.lines().find_map(|line| line.strip_prefix(&format!("// {label}:"))).unwrap();
    line.split(' ').find_map(|word| word.parse().ok()).unwrap()
}

/// Runs a tool on the design, as `dut.v`. It must succeed and say nothing.
fn accepts(words: &str, tool: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("dut.v"), stdout(&format!("{words} --name dut"))).unwrap();
    let result = Command::new(tool[0]).args(&tool[1..]).current_dir(&folder).output().unwrap();
    let said = text(&result.stdout) + &text(&result.stderr);
    assert!(result.status.success() && said.is_empty(), "{words}\n{}: {said}", tool[0]);
}

/// What comes out for these beats, in hexadecimal, each with the values of `flags` behind it.
fn exchange(words: &str, bits: usize, beats: &[&str], flags: &str) -> Vec<String> {
    let sent: String = beats.iter().map(|beat| format!("send('h{beat});")).collect();
    let body = format!(
        "reg clk = 0, rst = 1, valid = 0; reg [{bits}-1:0] data;
        dut u (.clk(clk), .rst(rst), .s_axis_tdata(data), .s_axis_tvalid(valid), .m_axis_tready(1'b1));
        always #1 clk = !clk;
        always @(negedge clk) if (!rst && u.m_axis_tvalid) $displayh(u.m_axis_tdata{flags});
        task send(input [{bits}-1:0] word);
          begin data = word; valid = 1; while (!u.s_axis_tready) #2; #2 valid = 0; end
        endtask
        initial begin #2 rst = 0; #2 {sent} #80 $finish; end"
    );
    simulate(&format!("{words} --stream {bits} --packed --effort fast"), &body)
}

/// g(x) = x^3 + x + 1 makes 1011000 of the message 1011.
#[test]
fn a_block_of_one_beat_is_left_alone_or_corrected() {
    let words = "cyclic --n 7 --poly 0xB --complete --emit decoder";
    let out = exchange(words, 8, &["00", "b0", "30", "b2", "00"], ", u.corrected");
    assert_eq!(out, ["000", "b00", "b01", "b01", "000"]);
}

/// The checks are those of bchlib with `swap_bits`.
#[test]
fn a_byte_may_begin_with_its_lowest_bit() {
    let sector = ["33221100", "77665544", "bbaa9988", "ffeeddcc"];
    let code = "bch --k 128 --t 2 --bit-order lsb-first";
    assert_eq!(exchange(code, 32, &sector, ""), [&sector[..], &["000060f8"]].concat());
    let damaged = ["33221101", sector[1], "3baa9988", sector[3], "000060f8"];
    assert_eq!(exchange(&format!("{code} --emit decoder"), 32, &damaged, ""), sector);
}

#[test]
fn every_architecture_lints_clean_and_shows_no_unknown() {
    let designs = [
        "preset qr-version --stream 4",
        "preset ccsds --shorten 210 --stream 3",
        "preset qr-format --stream 1 --emit decoder",
        "cyclic --n 7 --poly 0xB --stream 8 --emit decoder --correct 0",
        "cyclic --n 23 --poly 0xC75 --stream 5 --emit decoder",
        "cyclic --n 12 --poly 0x1D1 --stream 3 --emit decoder --complete",
        "cyclic --q 3 --n 11 --poly x^5+x^4+2x^3+x^2+2 --stream 2 --emit decoder",
        "bch --n 100 --t 2 --stream 1 --emit decoder",
        "bch --n 31 --t 2 --first-root 0 --stream 8 --emit decoder",
        "bch --q 4 --n 15 --t 2 --stream 2 --emit decoder",
        "reed-solomon --n 15 --k 10 --stream 4 --emit decoder --erasures",
        "reed-solomon --n 40 --k 38 --emit decoder --erasures",
        "reed-solomon --q 8192 --n 8 --k 6 --emit decoder",
        "reed-solomon --q 256 --n 13 --k 10 --stream 4 --packed --keep --framing tlast --invert 0x5",
        "reed-solomon --n 15 --k 11 --stream 14 --packed --framing tlast --emit decoder --erasures",
        "reed-solomon --n 15 --k 13 --interleave 4 --stream 2 --framing tlast --emit decoder",
        "bch --n 31 --t 2 --interleave 3 --stream 16 --packed --keep --emit decoder",
        "cyclic --n 26 --poly 0x5B9 --burst 5 --stream 3 --packed --framing tlast --emit decoder",
        "preset dvb-rs --max-latency none --emit decoder",
        "reed-solomon --n 31 --k 25 --stream 2 --packed --emit decoder --erasures",
        "bch --n 31 --t 1 --stream 4 --framing tlast --with error_position --emit decoder",
    ];
    designs.par_iter().for_each(|words| {
        accepts(words, &["verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", "dut.v"]);
        accepts(words, &["iverilog", "-g2001", "-Wall", "dut.v"]);
        accepts(words, &["yosys", "-q", "-p", "read_verilog dut.v; proc; check -assert"]);
        for reset in ["sync-high", "async-low"] {
            verify(&format!("{words} --reset {reset} --sim icarus --vectors 200"));
        }
    });
}

#[test]
fn random_parameters_pass_verify() {
    (0..12).into_par_iter().for_each(|seed| {
        let mut random = Rng::with_seed(seed);
        let (q, lanes) = (1 << random.usize(4..=6), [1, 2, 3, 4, 8][random.usize(..5)]);
        let (n, first) = (random.usize(q / 2 + 1..q), random.usize(..q));
        let code = match seed % 3 {
            0 => format!("bch --n {} --t 3 --first-root {}", 2 * n + 1, first % 2),
            kind => format!(
                "reed-solomon --n {n} --k {} --first-root {first} --alpha a^{} {}",
                n - random.usize(2..8),
                [1, 2, 11, 13][random.usize(..4)],
                if kind == 1 { "--erasures" } else { "--invert 0x5A" },
            ),
        };
        verify(&format!("{code} --stream {lanes} --emit both --sim icarus --vectors 200"));
    });
}

#[test]
fn the_largest_decoders_pass_verify() {
    ["preset kp4", "bch --k 16384 --t 72 --stream 8"]
        .par_iter()
        .for_each(|code| verify(&format!("{code} --emit decoder --vectors 20000")));
}

#[test]
fn the_buffer_and_the_inverses_become_block_ram() {
    let script = "read_verilog dut.v; synth_ice40 -top dut -run :map_ffram; \
                  select -assert-count 2 t:SB_RAM40_4K; select -assert-none t:$mem_v2";
    accepts("reed-solomon --n 255 --k 251 --emit decoder", &["yosys", "-q", "-p", script]);
}

/// Users' designs count on these. The unit tests show that a header tells the truth.
#[test]
fn rates_and_latencies_stay() {
    for (code, period, latency) in [
        ("preset g709", 255, 472),
        ("preset g709 --erasures", 255, 441),
        ("preset g709 --stream 4", 64, 121),
        ("preset g709 --stream 16", 17, 41),
        ("preset dvb-rs", 204, 357),
        ("preset ccsds", 255, 488),
        ("preset kr4", 528, 845),
        ("preset kp4", 544, 1033),
        ("preset nand-bch4 --stream 8", 519, 995),
        ("preset nand-bch8 --stream 8", 525, 941),
        ("cyclic --n 7 --poly 0xB --stream 2", 4, 10),
        ("cyclic --n 7 --poly 0xB --stream 2 --complete", 4, 10),
        ("cyclic --n 7 --poly 0xB --stream 2 --correct 0", 4, 3),
    ] {
        let design = stdout(&format!("{code} --emit decoder --effort fast"));
        let timing = (figure(&design, "rate"), figure(&design, "latency"));
        assert_eq!(timing, (period, latency), "{code}");
    }
}

#[test]
fn sizes_do_not_grow() {
    // Four-input LUTs by the optimiser's own count, flip-flops, and LUTs on the longest path.
    for (words, most) in [
        ("bch --k 4096 --t 4 --stream 8", [95, 85, 2]),
        ("bch --k 4096 --t 4 --stream 8 --emit decoder", [838, 680, 4]),
        ("reed-solomon --n 255 --k 239", [179, 159, 2]),
        ("reed-solomon --n 255 --k 239 --emit decoder", [1046, 989, 3]),
    ] {
        let statistics = text(&output(&format!("{words} --target lut4 --stats")).stderr);
        let after = statistics.lines().find_map(|line| line.trim().strip_prefix("after")).unwrap();
        let cost: Vec<usize> = after.split_whitespace().map(|n| n.parse().unwrap()).collect();
        assert!((0..3).all(|column| cost[column + 1] <= most[column]), "{words}\n{statistics}");
    }
}
