//! The self-test passes a sound design and fails a broken one, before and after synthesis.

use super::{Board, Build, bitstream, selftest};
use crate::design::Design;
use crate::family::Code;
use crate::netlist::{Evaluator, Net};
use crate::options::{Options, Reset};
use crate::tool::{Scratch, Tool, YOSYS};

const MOST_CLOCKS: usize = 100_000;

fn design(code: &str, choose: impl Fn(&mut Options)) -> Design {
    let code: Code = code.parse().unwrap();
    let mut options = Options { effort: Some(crate::Effort::Fast), ..Options::default() };
    choose(&mut options);
    Design::new(&code, &selftest::options(&code, &options).unwrap()).unwrap()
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

fn assert_discerning(design: &Design, ports: &[&str]) {
    assert!(passes(design), "{}", design.command());
    for (port, value) in ports.iter().flat_map(|port| [(port, Net::ZERO), (port, Net::ONE)]) {
        let escaped = broken(design, port, value).is_some_and(|design| passes(&design));
        assert!(!escaped, "{}: {port} stuck at {value:?}", design.command());
    }
}

#[test]
fn the_parallel_self_test_finds_every_stuck_output() {
    let ports = ["data_out", "corrected", "uncorrectable", "valid_out"];
    for code in [
        "hamming --n 7 --k 4",
        "secded --k 16 --invert auto",
        "parity --k 5",
        "linear --generator 1211 --q 3",
    ] {
        assert_discerning(&design(code, |_| {}), &ports);
    }
    let pipelined =
        |options: &mut Options| (options.pipeline, options.register_inputs) = (Some(2), true);
    assert_discerning(&design("golay --n 24", pipelined), &ports);
    assert_discerning(
        &design("repetition --n 4", |options| options.reach.complete = true),
        &ports[..2],
    );
}

#[test]
fn the_stream_self_test_finds_every_stuck_output() {
    let ports = ["m_axis_tdata", "m_axis_tlast", "corrected", "error_count"];
    for (code, lanes) in [
        ("reed-solomon --n 15 --k 10", 1),
        ("reed-solomon --n 15 --k 11", 4),
        ("bch --n 31 --t 2", 8),
        ("bch --n 15 --t 2", 3),
    ] {
        let design = design(code, |options| options.stream = Some(lanes));
        assert_discerning(&design, &ports);
        assert!(!passes(&broken(&design, "m_axis_tvalid", Net::ZERO).unwrap()));
    }
    assert_discerning(&design("reed-solomon --n 15 --k 10", |_| {}), &["uncorrectable"]);
    assert_discerning(
        &design("reed-solomon --n 15 --k 9", |options| options.erasures = true),
        &ports,
    );
}

#[test]
fn the_stream_self_test_follows_every_layout() {
    for words in [
        "reed-solomon --n 15 --k 10 --stream 4 --packed",
        "reed-solomon --n 15 --k 10 --stream 3 --packed --byte-lanes --keep --framing tlast",
        "reed-solomon --n 7 --k 5 --interleave 2 --stream 4 --packed",
        "bch --n 31 --t 2 --stream 8 --packed",
        "bch --n 15 --t 2 --stream 3 --byte-lanes",
        "bch --q 3 --n 8 --t 1 --stream 2 --byte-lanes",
    ] {
        let design: Design = format!("{words} --emit both --effort fast").parse().unwrap();
        assert_discerning(&design, &["m_axis_tdata", "m_axis_tlast", "corrected"]);
    }
}

#[test]
fn the_crc_self_test_finds_every_stuck_output() {
    for (algorithm, width, pipeline) in
        [("CRC-32/ISO-HDLC", 32, 3), ("CRC-12/UMTS", 5, 1), ("CRC-5/USB", 1, 1)]
    {
        let design = design(&format!("crc --algorithm {algorithm}"), |options| {
            (options.data_width, options.pipeline, options.keep) =
                (Some(width), Some(pipeline), width == 32);
        });
        assert_discerning(&design, &["crc_ok", "valid_out"]);
    }
}

/// The LEDs at the end of a simulation of the synthesized netlist, as `pass fail`.
fn leds(build: &Build) -> String {
    let scratch = Scratch::new().unwrap();
    build.files.iter().for_each(|(name, contents)| scratch.write(name, contents).unwrap());
    let bench = "module bench; reg clk = 0; wire pass, fail; always #1 clk = !clk;
        ecc_top top(.clk(clk), .led_pass(pass), .led_fail(fail));
        initial begin #4000 $display(\"%b %b\", pass, fail); $finish; end endmodule";
    scratch.write("bench.v", bench).unwrap();
    YOSYS.run(scratch.path(), ["-p", "write_file cells.v +/ice40/cells_sim.v"]).unwrap();
    let icarus = |program, arguments: &str| {
        Tool { program, package: "iverilog" }.run(scratch.path(), arguments.split(' ')).unwrap()
    };
    icarus(
        "iverilog",
        "-DNO_ICE40_DEFAULT_ASSIGNMENTS -s bench -o bench bench.v selftest_synthesized.v cells.v",
    );
    icarus("vvp", "-n bench").lines().next().unwrap().into()
}

#[test]
fn the_synthesized_self_test_lights_the_right_led() {
    let sound = design("secded --k 8", |options| {
        (options.name, options.pipeline, options.reset) =
            (Some("ecc".into()), Some(1), Some(Reset::AsyncLow));
    });
    let build = bitstream::for_board(&sound, Board::named("icestick").unwrap()).unwrap();
    let (_, bitstream) = build.files.iter().find(|(name, _)| name == "selftest.bin").unwrap();
    // The size of every bitstream of an HX1K, and the iCE40's synchronisation word.
    assert_eq!(bitstream.len(), 32220);
    assert!(bitstream.windows(4).any(|word| word == [0x7e, 0xaa, 0x99, 0x7e]));
    assert_eq!(leds(&build), "1 0");

    // This board's LEDs light on a zero, so the same levels say `fail`.
    let broken = broken(&sound, "data_out", Net::ZERO).unwrap();
    assert_eq!(
        leds(&bitstream::for_board(&broken, Board::named("icebreaker").unwrap()).unwrap()),
        "1 0"
    );
}
