//! Random netlists, written in each language, must behave as the evaluator says.

pub(super) mod random;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use super::text::binary;
use super::{check_name, render};
use crate::netlist::{Evaluator, Module, Port};
use crate::options::{Format, Reset};

const CLOCKS: usize = 60;
/// By then, all state without a reset has been loaded.
const WARM_UP: usize = 40;

/// Small and flat, and large enough to keep its sections as modules.
fn samples() -> [Module; 5] {
    [
        random::module(6, 200, None),
        random::module(1, 200, None),
        random::module(2, 300, Some(Reset::SyncHigh)),
        random::module(3, 300, Some(Reset::AsyncLow)),
        random::module(4, 5000, Some(Reset::SyncLow)),
    ]
}

/// Runs a command that must succeed, and gives all that it printed.
fn run(folder: &Path, command: &str) -> String {
    let words = shlex::split(command).unwrap();
    let output = Command::new(&words[0]).args(&words[1..]).current_dir(folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command}\n{printed}");
    printed
}

fn written(module: &Module, format: Format, file: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let text = render(std::slice::from_ref(module), format).unwrap();
    if format != Format::Json {
        assert_eq!(text.lines().find(|line| line.len() > 100), None);
    }
    std::fs::write(folder.path().join(file), text).unwrap();
    folder
}

/// One clock: the reset, then each port's digits, highest first.
struct Sample {
    reset: bool,
    inputs: Vec<String>,
    outputs: Vec<String>,
}

fn trace(module: &Module) -> Vec<Sample> {
    let netlist = &module.netlist;
    let (mut rng, mut evaluator) = (fastrand::Rng::with_seed(7), Evaluator::new(netlist));
    let sample = |clock| {
        let mut inputs = Vec::new();
        for port in &netlist.inputs {
            let bits: Vec<bool> = port.bits.iter().map(|_| rng.bool()).collect();
            evaluator.set(&port.name, &bits);
            inputs.push(binary(bits.into_iter()));
        }
        let reset = clock == 0 || clock == WARM_UP + 8 && module.reset.is_synchronous();
        evaluator.set_reset(reset);
        evaluator.settle();
        let outputs =
            netlist.outputs.iter().map(|port| binary(evaluator.get(&port.name).into_iter()));
        let outputs = if clock < WARM_UP { Vec::new() } else { outputs.collect() };
        evaluator.clock(reset);
        Sample { reset, inputs, outputs }
    };
    (0..CLOCKS).map(sample).collect()
}

fn ports(module: &Module) -> impl Iterator<Item = &Port> {
    module.netlist.inputs.iter().chain(&module.netlist.outputs)
}

/// Every port, joined by `connect` to the bench's signal of the same name.
fn connections(module: &Module, connect: fn(&str) -> String) -> String {
    let clocking = ["clk", module.reset.port_name()].into_iter();
    let clocking = clocking.filter(|_| module.netlist.is_clocked());
    let names = clocking.chain(ports(module).map(|port| port.name.as_str()));
    names.map(connect).collect::<Vec<_>>().join(", ")
}

fn verilog_bench(module: &Module) -> String {
    let netlist = &module.netlist;
    let mut bench = String::from("module bench; reg clk = 0, rst; wire rst_n = !rst;\n");
    for (index, port) in ports(module).enumerate() {
        let kind = if index < netlist.inputs.len() { "reg" } else { "wire" };
        writeln!(bench, "{kind} [{}:0] {};", port.bits.len() - 1, port.name).unwrap();
    }
    let connections = connections(module, |name| format!(".{name}({name})"));
    bench += &format!("top dut({connections}); initial begin\n");
    for Sample { reset, inputs, outputs } in trace(module) {
        for (port, digits) in netlist.inputs.iter().zip(inputs) {
            write!(bench, "{} = 'b{digits}; ", port.name).unwrap();
        }
        writeln!(bench, "rst = {}; #1;", u8::from(reset)).unwrap();
        for (Port { name, .. }, digits) in netlist.outputs.iter().zip(outputs) {
            let width = digits.len();
            writeln!(bench, "if ({name} !== {width}'b{digits}) $display(\"{name}\");").unwrap();
        }
        bench += "clk = 1; #1 clk = 0;\n";
    }
    bench + "$display(\"done\"); end endmodule\n"
}

fn simulate_verilog(module: &Module, folder: &Path, arguments: &str) {
    std::fs::write(folder.join("bench.v"), verilog_bench(module)).unwrap();
    assert_eq!(run(folder, &format!("iverilog -Wall {arguments} bench.v -o bench")), "");
    assert_eq!(run(folder, "vvp -n bench"), "done\n");
}

#[test]
fn verilog_behaves_and_draws_no_warning() {
    let dialects = [(Format::Verilog, "top.v", "2001"), (Format::SystemVerilog, "top.sv", "2012")];
    for module in samples() {
        for (format, file, standard) in dialects {
            let folder = written(&module, format, file);
            let folder = folder.path();
            simulate_verilog(&module, folder, &format!("-g{standard} {file}"));
            let lint = format!("verilator --lint-only -Wall -Wno-DECLFILENAME {file}");
            assert_eq!(run(folder, &lint), "");
            let check = format!("yosys -q -p 'hierarchy -top top; proc; check -assert' {file}");
            assert_eq!(run(folder, &check), "");
        }
    }
}

#[test]
fn only_a_large_design_keeps_its_sections_as_modules() {
    let modules = |module: &Module| -> Vec<String> {
        let text = render(std::slice::from_ref(module), Format::Verilog).unwrap();
        text.lines().filter_map(|line| line.strip_prefix("module ")).map(String::from).collect()
    };
    let [small, .., large] = samples();
    assert_eq!(modules(&small), ["top ("]);
    let mut names = modules(&large);
    names.sort();
    assert_eq!(
        names,
        ["top (", "top_Key_equation (", "top_next (", "top_part (", "top_syndrome ("]
    );
}

#[test]
fn names_are_checked_against_their_language() {
    for (name, format, legal) in [
        ("ecc_7", Format::Verilog, true),
        ("_ecc__", Format::Verilog, true),
        ("entity", Format::Verilog, true),
        ("module", Format::Verilog, false),
        ("logic", Format::Verilog, false),
        ("7ecc", Format::Verilog, false),
        ("", Format::Verilog, false),
        ("a b", Format::Svg, false),
        ("é", Format::Json, false),
        ("module", Format::Vhdl, true),
        ("Entity", Format::Vhdl, false),
        ("a__b", Format::Vhdl, false),
        ("a_", Format::Vhdl, false),
        ("static", Format::C, false),
        (&"n".repeat(65), Format::Verilog, false),
    ] {
        assert_eq!(check_name(name, format).is_ok(), legal, "{name} in {format:?}");
    }
    let module = Module { name: "syndrome".into(), ..random::module(1, 20, None) };
    assert!(render(&[module], Format::Verilog).unwrap_err().to_string().contains("also a port"));
}

fn vhdl_bench(module: &Module) -> String {
    let netlist = &module.netlist;
    let literal = |port: &Port, digits: &str| match port.scalar {
        true => format!("'{digits}'"),
        false => format!("\"{digits}\""),
    };
    let mut bench = String::from(
        "library ieee; use ieee.std_logic_1164.all; entity bench is end;
        architecture run of bench is signal clk, rst, rst_n : std_logic := '0';\n",
    );
    for port in ports(module) {
        let range = format!("_vector({} downto 0)", port.bits.len() - 1);
        let range = if port.scalar { "" } else { &range };
        writeln!(bench, "signal {} : std_logic{range};", port.name).unwrap();
    }
    let connections = connections(module, |name| format!("{name} => {name}"));
    bench += &format!("begin rst_n <= not rst; dut : entity work.top port map ({connections});\n");
    bench += "process begin\n";
    for Sample { reset, inputs, outputs } in trace(module) {
        for (port, digits) in netlist.inputs.iter().zip(inputs) {
            write!(bench, "{} <= {}; ", port.name, literal(port, &digits)).unwrap();
        }
        writeln!(bench, "rst <= '{}'; wait for 1 ns;", u8::from(reset)).unwrap();
        for (port, digits) in netlist.outputs.iter().zip(outputs) {
            writeln!(bench, "assert {} = {} severity failure;", port.name, literal(port, &digits))
                .unwrap();
        }
        bench += "clk <= '1'; wait for 1 ns; clk <= '0';\n";
    }
    bench + "report \"done\"; wait; end process; end;\n"
}

#[test]
fn vhdl_behaves_and_draws_no_warning() {
    for module in samples() {
        let folder = written(&module, Format::Vhdl, "top.vhd");
        std::fs::write(folder.path().join("bench.vhd"), vhdl_bench(&module)).unwrap();
        assert_eq!(run(folder.path(), "ghdl -a --std=93 top.vhd bench.vhd"), "");
        let printed = run(folder.path(), "ghdl --elab-run --std=93 bench");
        assert!(printed.lines().count() == 1 && printed.ends_with("done\n"), "{printed}");
    }
}

#[test]
fn yosys_reads_the_json_as_the_same_circuit() {
    for module in &samples()[..4] {
        let folder = written(module, Format::Json, "top.json");
        let script = "read_json top.json; check -assert; write_verilog -noattr top.v";
        assert_eq!(run(folder.path(), &format!("yosys -q -p '{script}'")), "");
        simulate_verilog(module, folder.path(), "-g2005 top.v");
    }
}
