//! The tables in which both sides are measured here.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::current::{self, ECP5, Family, XILINX};
use crate::page::{BENCHMARKS, Row, Table};
use crate::tools::{self, Flow, GATES, ICE40, LUT4, LUT6, TOP, crcgen, hdlgen, stdout, timed};
use crate::{Result, casez, plain};

/// Writes another's Verilog for a circuit.
type Baseline = Arc<dyn Fn() -> Result<String> + Send + Sync>;

const THREE_FLOWS: &str = "Circuit | Written by | gates | lut4 | lut6 | MHz";

pub fn crc32_step(width: usize) -> String {
    format!("crc --algorithm CRC-32 --data-width {width} --emit step")
}

pub fn speed() -> Table {
    let ours = |words: String| {
        Row::new(&[&format!("`hdlgen {words}`")], move || timed(hdlgen(&words)?, 3))
    };
    let codes = [
        "hamming --n 7 --k 4",
        "secded --k 128",
        "secded --k 128 --emit decoder",
        "secded --k 1280 --emit decoder",
        "golay --emit decoder",
        "reed-solomon --n 255 --k 239 --emit decoder",
        "crc --algorithm CRC-32 --data-width 64",
    ];
    let commands = codes.map(String::from).into_iter().chain([64, 512, 5120].map(crc32_step));
    let mut rows: Vec<Row> = commands.map(ours).collect();
    rows.extend([64, 512].map(|width| {
        Row::new(&[&format!("`crcgen -m -a CRC-32 -b {width}`")], move || timed(crcgen(width), 3))
    }));
    Table {
        page: BENCHMARKS,
        name: "speed",
        columns: "Command | Seconds | CPU seconds | MB",
        is_timed: true,
        rows,
    }
}

/// Cells and depth in each flow, then the clock rate.
fn in_three_flows(verilog: impl Fn(Flow) -> Result<String>) -> Result<Vec<String>> {
    let size = |flow: Flow| {
        let usage = flow.measure(&verilog(flow)?)?;
        Ok(format!("{} / {}", usage.cells, usage.depth))
    };
    [GATES, LUT4, LUT6].map(size).into_iter().chain([tools::mhz(&verilog(LUT4)?)]).collect()
}

fn ours(circuit: &str, code: String) -> Row {
    Row::new(&[circuit, "**hdlgen**"], move || in_three_flows(|flow| flow.generate(&code)))
}

/// Another's Verilog for `code`, once it is proved to do the same job.
fn theirs(
    name: [&str; 2],
    code: String,
    verilog: impl Fn() -> Result<String> + Sync + 'static,
) -> Row {
    Row::new(&name, move || {
        let verilog = verilog()?;
        tools::prove(&code, &verilog)?;
        in_three_flows(|_| Ok(verilog.clone()))
    })
}

fn encoders(circuit: &str, code: String) -> [Row; 2] {
    [
        ours(circuit, code.clone()),
        theirs([circuit, "masked XOR"], code.clone(), move || plain::encoder(&code)),
    ]
}

/// A row for each family: a baseline's Verilog, where there is one, then ours without and with
/// `--mapped`.
fn beside(circuit: &str, code: &str, baselines: [Option<Baseline>; 2]) -> [Row; 2] {
    let row = |name: &str, family: Family| {
        let (code, baselines) = (code.to_owned(), baselines.clone());
        Row::new(&[circuit, name], move || {
            let theirs = baselines.iter().map(|baseline| {
                let Some(baseline) = baseline else { return Ok(String::new()) };
                let verilog = baseline()?;
                tools::prove(&code, &verilog)?;
                family.size(&verilog)
            });
            let ours = ["", "--mapped"]
                .iter()
                .map(|option| family.size(&family.generate(&format!("{code} {option}"))?));
            theirs.chain(ours).collect()
        })
    };
    [row("Xilinx", XILINX), row("ECP5", ECP5)]
}

pub fn sizes() -> Table {
    let mut rows = Vec::new();
    for width in [8, 32, 64, 512] {
        let generated: Baseline = Arc::new(move || stdout(crcgen(width)));
        let masked: Baseline = Arc::new(move || Ok(plain::crc32_step(width)));
        let circuit = format!("CRC-32 on {width} bits");
        // On 512 bits crcgen's long chains of XORs exhaust the stack of YoWASP's `synth_ecp5`.
        let baselines = [(width < 512).then_some(generated), Some(masked)];
        rows.extend(beside(&circuit, &crc32_step(width), baselines));
    }
    let code = "secded --k 64";
    let encoder: Baseline = Arc::new(|| plain::encoder(code));
    let decoder: Baseline = Arc::new(|| plain::decoder(code));
    rows.extend(beside("SECDED 64 encoder", code, [None, Some(encoder)]));
    rows.extend(beside(
        "SECDED 64 decoder",
        &format!("{code} --emit decoder"),
        [None, Some(decoder)],
    ));
    rows.extend(beside("Golay 24 decoder", "golay --n 24 --emit decoder", [None, None]));
    let columns = "Circuit | FPGA | crcgen | Masked XORs | hdlgen | `--mapped`";
    Table { page: BENCHMARKS, name: "sizes", columns, is_timed: false, rows }
}

pub fn clock() -> Table {
    let row = |(width, stages, with_mapped): (usize, usize, bool)| {
        let code = format!("crc --algorithm CRC-32 --data-width {width} --pipeline {stages}");
        Row::new(&[&format!("{width} bits"), &stages.to_string()], move || {
            let mhz =
                |option| current::engine_mhz(&ECP5.generate(&format!("{code} {option}"))?, width);
            Ok(vec![mhz("")?, if with_mapped { mhz("--mapped")? } else { String::new() }])
        })
    };
    // A run of nextpnr on 512 bits can take more than a quarter of an hour.
    let rows = [(64, 1, true), (64, 3, true), (512, 5, false)].map(row).into();
    let columns = "Bus | `--pipeline` | MHz | With `--mapped`";
    Table { page: BENCHMARKS, name: "clock", columns, is_timed: false, rows }
}

pub fn strengths() -> Table {
    let row = |code: &'static str| {
        Row::new(&[&format!("`{code}`")], move || {
            let luts = |option| {
                let verilog =
                    ICE40.generate(&format!("{code} {option} --packed --emit decoder"))?;
                Ok(ICE40.measure(&verilog)?.cells.to_string())
            };
            ["--t 16", "--strengths 4,8,16"].map(luts).into_iter().collect()
        })
    };
    let rows = ["bch --k 4096 --stream 8", "reed-solomon --k 200"].map(row).into();
    let columns = "Code | `--t 16` | `--strengths 4,8,16`";
    Table { page: "streams.md", name: "strengths", columns, is_timed: false, rows }
}

pub fn huffman() -> Table {
    let row = |name: [&str; 2], verilog: fn() -> Result<String>| {
        Row::new(&name, move || {
            let verilog = verilog()?;
            let usage = ICE40.measure(&verilog)?;
            let counts = [usage.cells, usage.flip_flops, usage.rams].map(|n| n.to_string());
            let rest = [tools::mhz(&verilog)?, LUT4.measure(&verilog)?.cells.to_string()];
            Ok(counts.into_iter().chain(rest).collect())
        })
    };
    let rows = vec![
        row(["Decoder", "**hdlgen**"], || ICE40.generate(&(casez::code() + " --emit decoder"))),
        row(["Decoder", "`casez` table"], || Ok(casez::baseline(TOP))),
        row(["Encoder", "**hdlgen**"], || ICE40.generate(&casez::code())),
    ];
    let columns = "Circuit | Written by | LUTs | Flip-flops | Block RAMs | MHz | LUTs without RAM";
    Table { page: BENCHMARKS, name: "huffman", columns, is_timed: false, rows }
}

/// The name and the path of each NAME.txt.
fn matrices(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let entries = folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut found = Vec::new();
    for entry in entries {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(".txt") {
            found.push((name.to_owned(), entry.path()));
        }
    }
    found.sort();
    match found.is_empty() {
        true => Err(format!("{} has no .txt file", folder.display()).into()),
        false => Ok(found),
    }
}

fn quoted(path: &Path) -> Result<String> {
    Ok(shlex::try_quote(&path.to_string_lossy())?.into_owned())
}

pub fn opentitan(folder: &Path) -> Result<Table> {
    let mut rows = Vec::new();
    for (name, path) in matrices(folder)? {
        rows.extend(encoders(&format!("`{name}`"), format!("linear --check {}", quoted(&path)?)));
    }
    Ok(Table { page: BENCHMARKS, name: "opentitan", columns: THREE_FLOWS, is_timed: false, rows })
}

fn xor_counts(path: &Path) -> Result<Vec<String>> {
    let text = std::fs::read_to_string(path)?;
    let published = text.strip_prefix('#').and_then(|rest| rest.split_whitespace().next());
    let published: usize = published.ok_or("the file must open with `# COUNT`")?.parse()?;
    let mut cells = vec![published.to_string()];
    for effort in ["normal", "high"] {
        let words = format!("xor --matrix {} --max-depth none --effort {effort}", quoted(path)?);
        let start = std::time::Instant::now();
        // In Verilog one operator may stand for a vector of gates; the JSON netlist has each.
        let netlist = GATES.generate(&format!("{words} --format json"))?;
        cells.push(netlist.matches("\"$_XOR_\"").count().to_string());
        cells.push(format!("{:.1}", start.elapsed().as_secs_f64()));
    }
    Ok(cells)
}

pub fn xor(folder: &Path) -> Result<Table> {
    let row = |(name, path): (String, PathBuf)| {
        Row::new(&[&format!("`{name}`")], move || xor_counts(&path))
    };
    let rows = matrices(folder)?.into_iter().map(row).collect();
    let columns = "Matrix | Published (recorded) | hdlgen | Seconds | `--effort high` | Seconds";
    Ok(Table { page: BENCHMARKS, name: "xor", columns, is_timed: true, rows })
}
