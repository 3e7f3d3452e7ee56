//! Which code to take against which fault in a memory.

use crate::page::{Row, Table};
use crate::tools::{LUT4, json, number};

/// The fault that it withstands, the code, the next worse fault, and the wrong symbols of that.
const CODES: [(&str, &str, &str, usize); 10] = [
    ("One bit, only detected", "parity --k 64", "two bits", 2),
    ("One bit", "secded --k 64", "three bits", 3),
    ("Two neighbours", "sec-daec --k 64", "two other bits", 2),
    ("Two neighbours", "sec-daec --k 64 --checks 9", "two other bits", 2),
    ("Two neighbours", "secded --k 32 --interleave 2", "three bits", 3),
    ("Any two bits", "bch --k 64 --t 2", "three bits", 3),
    ("A chip of 4 bits", "hamming --k 32 --q 16", "two chips", 2),
    ("A chip of 4 bits", "ssc-dsd --k 16 --q 16", "three chips", 3),
    ("A chip of 4 bits", "ssc-dsd --k 32 --q 16", "three chips", 3),
    ("A chip of 8 bits", "ssc-dsd --k 16 --q 256", "three chips", 3),
];

fn row((fault, code, worse, errors): (&str, &'static str, &'static str, usize)) -> Row {
    Row::new(&[fault, &format!("`{code}`")], move || {
        let info = json(&format!("info {code}"))?;
        let (n, k, bits) = (number(&info["n"])?, number(&info["k"])?, number(&info["q"])?.log2());
        let wrong = match info["miscorrected_doubles"].as_f64() {
            Some(share) => share,
            None => number(&json(&format!("rates {code}"))?["errors"][errors]["wrong"])?,
        };
        let luts = LUT4.measure(&LUT4.generate(&format!("{code} --emit decoder"))?)?.cells;
        // Two significant digits.
        let places = (1.0 - (100.0 * wrong).log10().floor()).max(0.0) as usize;
        let counts = [k * bits, (n - k) * bits, luts as f64].map(|count| count.to_string());
        Ok([&counts[..], &[worse.into(), format!("{:.places$}%", 100.0 * wrong)]].concat())
    })
}

pub fn table() -> Table {
    let columns =
        "Against | Take | Data bits | Check bits | LUTs | Next worse fault | Silently wrong";
    Table {
        page: "memory.md",
        name: "faults",
        columns,
        is_timed: false,
        rows: CODES.map(row).into(),
    }
}
