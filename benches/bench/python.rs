//! The module for Python beside reedsolo.

use std::process::Command;

use crate::page::{Row, Table};
use crate::tools::stdout;

pub fn table() -> Table {
    let row = |errors: &'static str| {
        Row::new(&[errors], move || {
            let mut python = Command::new("python3");
            python.args(["-c", include_str!("decoding.py"), errors]);
            let printed = stdout(python)?;
            let (ours, theirs) = printed.trim().split_once('\n').ok_or("a time is missing")?;
            let (ours, theirs): (f64, f64) = (ours.parse()?, theirs.parse()?);
            Ok(vec![format!("{ours:.1}"), format!("{theirs:.0}"), format!("{:.0}", theirs / ours)])
        })
    };
    Table {
        page: "python.md",
        name: "python",
        columns: "Wrong bytes | hdlgen, µs | reedsolo, µs | Times as fast",
        is_timed: true,
        rows: ["0", "1", "8"].map(row).into(),
    }
}
