//! Reed-Solomon and Viterbi cores as links use them, on Xilinx's 7 series.

use crate::Result;
use crate::current::XILINX;
use crate::page::{BENCHMARKS, Row, Table};

/// The bits a second of 100G Ethernet's messages: 257 for each 256 of data.
const ETHERNET: f64 = 100e9 * 257.0 / 256.0;
const MESSAGE_BITS: f64 = 5140.0;

/// The first number on a line of the header.
fn figure(verilog: &str, label: &str) -> Result<usize> {
    let line = verilog.lines().find_map(|line| line.strip_prefix(&format!("// {label}:")));
    let number = line.and_then(|line| line.split(' ').find_map(|word| word.parse().ok()));
    Ok(number.ok_or(format!("the header states no {label}"))?)
}

fn row(code: &'static str, emit: &'static str, is_ethernet: bool) -> Row {
    Row::new(&[&format!("`{code}`"), emit], move || {
        let verilog = XILINX.generate(&format!("{code} --emit {emit}"))?;
        let usage = XILINX.measure(&verilog)?;
        let (latency, period) = (figure(&verilog, "latency")?, figure(&verilog, "rate")?);
        let mhz = is_ethernet.then(|| ETHERNET / MESSAGE_BITS * period as f64 / 1e6);
        let counts = [usage.luts, usage.flip_flops, usage.rams, usage.depth, latency];
        let clock = mhz.map_or(String::new(), |mhz| format!("{mhz:.1}"));
        Ok(counts.iter().map(usize::to_string).chain([clock]).collect())
    })
}

pub fn table() -> Table {
    let mut rows = Vec::new();
    for code in ["preset kr4 --stream 33 --packed", "preset kp4 --stream 32 --packed"] {
        rows.extend(["encoder", "decoder"].map(|emit| row(code, emit, true)));
    }
    let decoders = [
        "preset kr4 --stream 8 --packed",
        "preset dvb-rs --max-latency none --mapped",
        "convolutional --algorithm wifi --soft 3",
    ];
    rows.extend(decoders.map(|code| row(code, "decoder", false)));
    let columns =
        "`hdlgen …` | Core | LUTs | Flip-flops | RAMs | Depth | Latency | MHz for 100 Gb/s";
    Table { page: BENCHMARKS, name: "links", columns, is_timed: false, rows }
}
