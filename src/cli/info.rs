//! `hdlgen info`.

use crate::error::{Error, Result};
use crate::family::{Code, Inquiry, Tables, Workings};
use crate::host;
use crate::options::Reach;

pub(super) fn run(code: &Code, mut inquiry: Inquiry) -> Result<()> {
    let Inquiry { tables, workings, reach, .. } = inquiry;
    if reach != Reach::default() {
        code.block("--correct or --complete")?;
    }
    if let Some(text) = &inquiry.equivalent_to {
        let other: Code = text.parse().map_err(|error: Error| error.at("--equivalent-to"))?;
        inquiry.permutation = code.permutation_to(&other)?;
        inquiry.equivalent_to = Some(other.command);
    }
    let has_tree = code.family.takes("--tree");
    refuse_if!(
        workings != Workings::default() && !has_tree,
        "info --explain and --tree are for huffman and shannon-fano"
    )
    .hint("try `hdlgen encode --explain` or `hdlgen decode --explain`")?;
    // A source code's table is always shown, so `--table` changes nothing there.
    if (Tables { table: tables.table && !has_tree && !code.family.takes("--table"), ..tables })
        != Tables::default()
    {
        code.block("this table")?;
    }
    host::print(&code.codec.info(&inquiry)?)
}
