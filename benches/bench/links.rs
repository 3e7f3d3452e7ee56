//! Reed-Solomon cores as links use them, on Xilinx's 7 series.

use crate::Result;
use crate::current::XILINX;
use crate::page::{FRONT, Row, Table};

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
        let verilog = XILINX.generate(&format!("preset {code} --emit {emit}"))?;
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
    for code in ["kr4 --stream 33 --packed", "kp4 --stream 32 --packed"] {
        rows.extend(["encoder", "decoder"].map(|emit| row(code, emit, true)));
    }
    let decoders = ["kr4 --stream 8 --packed", "dvb-rs --max-latency none --mapped"];
    rows.extend(decoders.map(|code| row(code, "decoder", false)));
    let columns =
        "`preset …` | Core | LUTs | Flip-flops | RAMs | Depth | Latency | MHz for 100 Gb/s";
    Table { page: FRONT, name: "links", columns, is_timed: false, rows }
}
