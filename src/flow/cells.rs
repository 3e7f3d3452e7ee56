//! Counts the cells of a synthesized module, and those on its longest path.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::error::{Error, Result};
use crate::tool::yosys_json::{Bit, Module};

/// What a synthesized design takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Usage {
    /// Gates or lookup tables. Carry cells count toward the depth only.
    pub cells: usize,
    /// Flip-flops.
    pub flip_flops: usize,
    /// Blocks of memory.
    pub rams: usize,
    /// The most cells on a path between ports, flip-flops and memories.
    pub depth: usize,
}

impl Usage {
    pub(super) fn of(module: &Module) -> Result<Self> {
        let mut usage = Usage::default();
        let mut paths: DiGraphMap<Bit, ()> = DiGraphMap::new();
        let mut depths: FxHashMap<Bit, usize> = FxHashMap::default();
        for cell in module.cells.values() {
            let is = |kinds: &[&str]| kinds.iter().any(|kind| cell.kind.contains(kind));
            if is(&["DFF", "DLATCH", "TRELLIS_FF"]) {
                usage.flip_flops += 1;
            } else if is(&["RAM", "DP16KD", "DPW16KD", "DPR16"]) {
                usage.rams += 1;
            } else if !is(&["$scopeinfo"]) {
                for output in cell.wires("output") {
                    depths.insert(output, 1);
                    paths.extend(cell.wires("input").map(|input| (input, output)));
                }
                usage.cells += match () {
                    _ if is(&["CARRY", "PFUMX", "L6MUX"]) => 0,
                    _ if is(&["CCU2"]) => 2,
                    _ => 1,
                };
            }
        }
        let order = petgraph::algo::toposort(&paths, None)
            .map_err(|_| Error::check("the design has a combinational loop"))?;
        for net in order {
            let depth = depths.get(&net).copied().unwrap_or(0);
            for reader in paths.neighbors(net) {
                depths.entry(reader).and_modify(|known| *known = (depth + 1).max(*known));
            }
        }
        usage.depth = depths.into_values().max().unwrap_or(0);
        Ok(usage)
    }
}
