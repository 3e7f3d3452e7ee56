//! The self-test passes a sound design and fails a broken one, before and after synthesis.

use super::{Board, Build, selftest};
use crate::design::Design;
use crate::netlist::{Evaluator, Net};
use crate::tool::{Scratch, Tool, YOSYS, words};

const MOST_CLOCKS: usize = 100_000;

/// With the parts that its self-test takes.
fn design(words: &str) -> Design {
    let emit = if words.starts_with("crc") { "encoder" } else { "both" };
    format!("{words} --emit {emit} --effort fast").parse().unwrap()
}

/// The design with the lowest bit of one of its decoder's outputs stuck.
fn broken(design: &Design, port: &str, value: Net) -> Option<Design> {
    let mut design = design.clone();
    let outputs = &mut design.parts.last_mut()?.module.netlist.outputs;
    let bit = &mut outputs.iter_mut().find(|output| output.name == port)?.bits[0];
    (std::mem::replace(bit, value) != value).then_some(design)
}

/// Whether `pass` comes before `fail`, and then stays for as long again.
fn passes(design: &Design) -> bool {
    let module = selftest::build(design, "icestick").unwrap();
    let mut evaluator = Evaluator::new(&module.netlist);
    let mut passed_at = None;
    for clock in 0..MOST_CLOCKS {
        evaluator.clock(clock == 0);
        evaluator.settle();
        let (pass, fail) = (evaluator.get("pass")[0], evaluator.get("fail")[0]);
        if fail {
            assert!(!pass && passed_at.is_none(), "{}: passed first", design.command());
            return false;
        }
        passed_at = passed_at.or(pass.then_some(clock));
        if passed_at.is_some_and(|first| clock == 2 * first) {
            return pass;
        }
    }
    panic!("{}: no verdict", design.command());
}

/// Each design passes, and none does with one of these outputs stuck.
fn assert_discerning(ports: &[&str], designs: &[&str]) {
    for words in designs {
        let design = design(words);
        assert!(passes(&design), "{words}");
        for (port, value) in ports.iter().flat_map(|port| [(port, Net::ZERO), (port, Net::ONE)]) {
            let escaped = broken(&design, port, value).is_some_and(|design| passes(&design));
            assert!(!escaped, "{words}: {port} stuck at {value:?}");
        }
    }
}

#[test]
fn the_parallel_self_test_finds_every_stuck_output() {
    let ports = ["data_out", "corrected", "uncorrectable", "valid_out"];
    let designs = [
        "hamming --n 7 --k 4",
        "secded --k 16 --invert auto",
        "parity --k 5",
        "linear --generator 1211 --q 3",
        "golay --n 24 --pipeline 2 --register-inputs",
    ];
    assert_discerning(&ports, &designs);
    assert_discerning(&ports[..2], &["repetition --n 4 --complete"]);
}

#[test]
fn the_stream_self_test_finds_every_stuck_output() {
    let designs = [
        "reed-solomon --n 15 --k 10 --stream 1",
        "reed-solomon --n 15 --k 11 --stream 4",
        "reed-solomon --n 15 --k 9 --erasures",
        "bch --n 31 --t 2 --stream 8",
        "bch --n 15 --t 2 --stream 3",
    ];
    assert_discerning(&["m_axis_tdata", "m_axis_tlast", "corrected", "error_count"], &designs);
    assert_discerning(&["uncorrectable"], &["reed-solomon --n 15 --k 10"]);
    for words in designs {
        assert!(!passes(&broken(&design(words), "m_axis_tvalid", Net::ZERO).unwrap()), "{words}");
    }
}

#[test]
fn the_stream_self_test_follows_every_layout() {
    let designs = [
        "reed-solomon --n 15 --k 10 --stream 4 --packed",
        "reed-solomon --n 15 --k 10 --stream 3 --packed --byte-lanes --keep --framing tlast",
        "reed-solomon --n 7 --k 5 --interleave 2 --stream 4 --packed",
        "bch --n 31 --t 2 --stream 8 --packed",
        "bch --n 15 --t 2 --stream 3 --byte-lanes",
        "bch --q 3 --n 8 --t 1 --stream 2 --byte-lanes",
    ];
    assert_discerning(&["m_axis_tdata", "m_axis_tlast", "corrected"], &designs);
}

#[test]
fn the_crc_self_test_finds_every_stuck_output() {
    let designs = [
        "crc --algorithm CRC-32/ISO-HDLC --data-width 32 --pipeline 3 --keep",
        "crc --algorithm CRC-12/UMTS --data-width 5 --pipeline 1",
        "crc --algorithm CRC-5/USB --data-width 1 --pipeline 1",
    ];
    assert_discerning(&["crc_ok", "valid_out"], &designs);
}

/// The LEDs at the end of a simulation of the synthesized netlist, as `pass fail`.
fn leds(build: &Build) -> String {
    let scratch = Scratch::new().unwrap();
    build.files.iter().for_each(|(name, contents)| scratch.write(name, contents).unwrap());
    let bench = "module bench; reg clk = 0; wire pass, fail; always #1 clk = !clk;
        ecc_top top(.clk(clk), .led_pass(pass), .led_fail(fail));
        initial begin #4000 $display(\"%b %b\", pass, fail); $finish; end endmodule";
    scratch.write("bench.v", bench).unwrap();
    YOSYS.run(scratch.path(), &["-p", "write_file cells.v +/ice40/cells_sim.v"]).unwrap();
    let icarus =
        |program, line| Tool { program, package: "iverilog" }.run(scratch.path(), &words(line));
    let compile =
        "-DNO_ICE40_DEFAULT_ASSIGNMENTS -s bench -o bench bench.v selftest_synthesized.v cells.v";
    icarus("iverilog", compile).unwrap();
    icarus("vvp", "-n bench").unwrap().lines().next().unwrap().into()
}

#[test]
fn the_synthesized_self_test_lights_the_right_led() {
    let sound = design("secded --k 8 --name ecc --pipeline 1 --reset async-low");
    let on =
        |board, design: &Design| selftest::for_board(design, Board::named(board).unwrap()).unwrap();
    let build = on("icestick", &sound);
    let (_, bitstream) = build.files.iter().find(|(name, _)| name == "selftest.bin").unwrap();
    // The size of every bitstream of an HX1K, and the iCE40's synchronisation word.
    assert_eq!(bitstream.len(), 32220);
    assert!(bitstream.windows(4).any(|word| word == [0x7e, 0xaa, 0x99, 0x7e]));
    assert_eq!(leds(&build), "1 0");

    // This board's LEDs light on a zero, so the same levels say `fail`.
    let broken = broken(&sound, "data_out", Net::ZERO).unwrap();
    assert_eq!(leds(&on("icebreaker", &broken)), "1 0");
}
