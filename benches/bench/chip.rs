//! Codes for memories in a library of standard cells, beside masked XORs.

use std::path::Path;

use hdlgen::flow::measure_in_library;

use crate::page::{BENCHMARKS, Row, Table};
use crate::tools::{self, GATES, TOP};
use crate::{Result, plain};

/// From Debian's qflow-tech-osu018.
const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
const CODES: &[&str] = &["secded --k 64", "sec-daec --k 64", "ssc-dsd --k 32 --q 16"];

fn figures(verilog: &str) -> Result<[String; 2]> {
    let silicon = measure_in_library(verilog, TOP, Path::new(LIBERTY))?;
    let delay = silicon.delay_ns.ok_or("there is no logic to time")?;
    Ok([format!("{:.0}", silicon.area), format!("{delay:.2}")])
}

fn row(code: &'static str, part: &'static str, masked: fn(&str) -> Result<String>) -> Row {
    Row::new(&[&format!("`{code}`"), part], move || {
        let (words, theirs) = (format!("{code} --emit {part}"), masked(code)?);
        tools::prove(&words, &theirs)?;
        Ok([figures(&GATES.generate(&words)?)?, figures(&theirs)?].concat())
    })
}

pub fn table() -> Table {
    let ends = |&code| [row(code, "encoder", plain::encoder), row(code, "decoder", plain::decoder)];
    Table {
        page: BENCHMARKS,
        name: "chip",
        columns: "Code | Circuit | hdlgen's area | ns | Masked XORs' area | ns",
        is_timed: false,
        rows: CODES.iter().flat_map(ends).collect(),
    }
}
