//! Runs hdlgen, crcgen and the synthesis flows.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use hdlgen::flow::{self, Mapping, Usage};
use serde_json::Value;

use crate::Result;

/// The name of every module that is measured.
pub const TOP: &str = "dut";

/// A way through Yosys, and the `--target` that suits it.
#[derive(Clone, Copy)]
pub struct Flow {
    pub name: &'static str,
    pub target: &'static str,
    mapping: Mapping,
}

pub const GATES: Flow = Flow { name: "gates", target: "gates", mapping: Mapping::Gates };
pub const LUT4: Flow = Flow { name: "lut4", target: "lut4", mapping: Mapping::Lut4 };
pub const LUT6: Flow = Flow { name: "lut6", target: "lut6", mapping: Mapping::Lut6 };
pub const ICE40: Flow = Flow { name: "ice40", target: "lut4", mapping: Mapping::Ice40 };

impl Flow {
    pub fn measure(self, verilog: &str) -> Result<Usage> {
        Ok(flow::measure(verilog, TOP, self.mapping)?)
    }

    /// hdlgen's circuit for this flow.
    pub fn generate(self, code: &str) -> Result<String> {
        stdout(hdlgen(&format!("{code} --target {} --name {TOP}", self.target))?)
    }
}

pub fn mhz(verilog: &str) -> Result<String> {
    Ok(format!("{:.0}", flow::frequency(verilog, TOP)?))
}

pub fn hdlgen(words: &str) -> Result<Command> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hdlgen"));
    command.args(shlex::split(words).ok_or("a quote is not closed")?);
    Ok(command)
}

/// crcgen's CRC-32 step, with the ports of hdlgen's.
pub fn crcgen(width: usize) -> Command {
    let mut command = Command::new("crcgen");
    let words = format!("-m -a CRC-32 -b {width} -n {TOP} -D data_in -C crc_in -o crc_out");
    command.args(words.split(' '));
    command
}

fn failure(command: &Command, why: impl std::fmt::Display) -> String {
    format!("{}: {why}", command.get_program().display())
}

pub fn stdout(mut command: Command) -> Result<String> {
    let output = command.output().map_err(|error| failure(&command, error))?;
    if !output.status.success() {
        let said = [output.stdout, output.stderr].concat();
        let why = format!("{}\n{}", output.status, String::from_utf8_lossy(&said));
        return Err(failure(&command, why).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// What hdlgen answers with `--json`.
pub fn json(words: &str) -> Result<Value> {
    Ok(serde_json::from_str(&stdout(hdlgen(&format!("{words} --json"))?)?)?)
}

pub fn number(value: &Value) -> Result<f64> {
    Ok(value.as_f64().ok_or(format!("hdlgen gave {value} for a number"))?)
}

/// Fails unless `verilog` does the job of the circuit of `code`.
pub fn prove(code: &str, verilog: &str) -> Result<()> {
    let mut file = tempfile::Builder::new().suffix(".v").tempfile()?;
    file.write_all(verilog.as_bytes())?;
    let mut command = hdlgen(&format!("prove {code} --top {TOP} --rtl"))?;
    command.arg(file.path());
    stdout(command).map(drop)
}

/// Seconds on the clock, seconds of all cores, and peak megabytes.
fn run_timed(command: &mut Command) -> Result<[f64; 3]> {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).spawn().map_err(|error| failure(command, error))?;
    // SAFETY: all zeros is a valid `rusage`, and nothing else waits for this child.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    let waited = unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) };
    if waited < 0 || status != 0 {
        return Err(failure(command, "failed").into());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let busy = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    Ok([start.elapsed().as_secs_f64(), busy, usage.ru_maxrss as f64 / 1024.0])
}

/// The cells of the median run by the clock.
pub fn timed(mut command: Command, runs: usize) -> Result<Vec<String>> {
    let mut times = (0..runs).map(|_| run_timed(&mut command)).collect::<Result<Vec<_>>>()?;
    times.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let [clock, busy, megabytes] = times[runs / 2];
    Ok(vec![format!("{clock:.2}"), format!("{busy:.2}"), format!("{megabytes:.0}")])
}

/// A sentence on the processor and on Yosys.
pub fn machine() -> Result<String> {
    let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors.lines().find_map(|line| line.strip_prefix("model name"));
    let model =
        model.map_or(std::env::consts::ARCH, |rest| rest.trim_start_matches(['\t', ':', ' ']));
    let mut yosys = Command::new("yosys");
    yosys.arg("-V");
    let (cores, version) = (std::thread::available_parallelism()?, stdout(yosys)?);
    let version = version.split(" (").next().unwrap_or_default().trim();
    Ok(format!("Measured on {cores} cores ({model}), with {version}."))
}
