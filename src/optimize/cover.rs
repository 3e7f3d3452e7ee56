//! Covers a netlist with the target's cells, as synthesis will: the least depth first, then the
//! fewest cells by priority cuts, area flow and exact area (Mishchenko and others). Linear time.

use Area::{Exact, Flow};

use super::timing::{Cut, Timing};
use crate::netlist::{Gate, Netlist};
use crate::options::Target;

/// Netlists with more nodes get fewer cuts and passes.
const LARGE: usize = 40_000;

/// How far down the cells that a cut alone needs are counted.
const HORIZON: u32 = 4;

/// What a netlist costs. `cells` and `depth` count the target's cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cost {
    pub gates: usize,
    pub cells: usize,
    pub flops: usize,
    pub depth: u32,
}

/// For lookup tables this is an estimate of what synthesis will find, unless the netlist is mapped.
pub(crate) fn measure(netlist: &Netlist, target: Target) -> Cost {
    let netlist = &*netlist.flat();
    // Every gate of a mapped netlist is a cell, as with two-input gates.
    let target = if netlist.is_mapped() { Target::Gates } else { target };
    Cover::of(netlist, target.cell_inputs()).cost(netlist)
}

/// As [`measure`], for each section that has gates or flip-flops. The instances of a module count
/// together, and a path counts where it ends.
pub(crate) fn measure_sections(netlist: &Netlist, target: Target) -> Vec<(String, Cost)> {
    let flat = &*netlist.flat();
    let width = if flat.is_mapped() { Target::Gates } else { target }.cell_inputs();
    let (cover, timing) = (Cover::of(flat, width), Timing::of(flat, width));
    let mut costs = vec![Cost::default(); flat.sections.len()];
    for (node, _) in flat.logic() {
        let cost = &mut costs[flat.section_of(node)];
        cost.gates += 1;
        cost.cells += usize::from(cover.ends_cell(node.index()));
        cost.depth = cost.depth.max(timing.levels[node.index()]);
    }
    flat.registers.iter().for_each(|register| costs[register.section].flops += register.q.len());
    let mut sums: Vec<(String, Cost)> = Vec::new();
    for (section, cost) in flat.sections.iter().zip(costs).filter(|it| it.1 != Cost::default()) {
        // Instances, and parts that repeat, differ by a number.
        let words = section.name.split('_').map(|it| it.trim_end_matches(char::is_numeric));
        let name = Vec::from_iter(words).join("_");
        match sums.iter_mut().find(|known| known.0 == name) {
            None => sums.push((name, cost)),
            Some((_, sum)) => {
                (sum.gates, sum.cells) = (sum.gates + cost.gates, sum.cells + cost.cells);
                (sum.flops, sum.depth) = (sum.flops + cost.flops, sum.depth.max(cost.depth));
            }
        }
    }
    sums
}

pub(super) struct Cover {
    /// The inputs of a cell.
    width: usize,
    /// For each node, the inputs of the cell that would end there.
    pub cuts: Vec<Cut>,
    /// For each node, the cells and the roots that read it.
    uses: Vec<u32>,
    pub depth: u32,
}

/// How a pass rates a cut.
#[derive(Clone, Copy, PartialEq)]
enum Area {
    /// The cells below, each divided among its users.
    Flow,
    /// The cells below that nothing else uses.
    Exact,
}

/// How hard area recovery tries.
#[derive(Clone, Copy)]
struct Recovery {
    passes: &'static [Area],
    /// The cuts that each node offers to the gates above.
    kept: usize,
}

#[derive(Clone, Copy, Default)]
struct Choice {
    cut: Cut,
    level: u32,
    flow: f32,
}

impl Cover {
    pub fn of(netlist: &Netlist, width: usize) -> Self {
        let recovery = match netlist.node_count() {
            _ if width == 2 => Recovery { passes: &[], kept: 0 },
            ..LARGE => Recovery { passes: &[Flow, Flow, Exact], kept: 5 },
            _ => Recovery { passes: &[Flow], kept: 3 },
        };
        Self::search(netlist, width, recovery, |least| least)
    }

    /// For a cover that is the result. `depth` gives its depth from the least one.
    pub fn thorough(netlist: &Netlist, width: usize, depth: impl Fn(u32) -> u32) -> Self {
        let ways: &[Recovery] = match netlist.node_count() {
            ..LARGE => &[
                Recovery { passes: &[Flow, Flow, Exact, Exact], kept: 5 },
                Recovery { passes: &[Flow, Flow, Flow, Exact, Exact], kept: 12 },
                Recovery { passes: &[Exact, Exact], kept: 12 },
            ],
            _ => &[Recovery { passes: &[Flow, Exact], kept: 4 }],
        };
        let covers = ways.iter().map(|&way| Self::search(netlist, width, way, &depth));
        covers.min_by_key(|cover| cover.cost(netlist).cells).expect("there is a way")
    }

    fn search(netlist: &Netlist, width: usize, way: Recovery, depth: impl Fn(u32) -> u32) -> Self {
        let timing = Timing::of(netlist, width);
        let depth = depth(timing.depth(netlist));
        let mut cover = Self { width, depth, cuts: timing.cuts, uses: Vec::new() };
        let mut required = cover.trace(netlist, &timing.levels);
        let mut shares: Vec<f32> = netlist.fanouts().iter().map(|&n| n as f32).collect();
        for &area in way.passes {
            cover.recover_area(netlist, area, way.kept, &required, &shares);
            required = cover.trace(netlist, &timing.levels);
            for (share, &uses) in shares.iter_mut().zip(&cover.uses) {
                *share = (*share + 2.0 * uses as f32) / 3.0;
            }
        }
        cover
    }

    pub fn ends_cell(&self, node: usize) -> bool {
        self.uses[node] > 0 && self.cuts[node].leaves().len() > 0
    }

    pub fn cost(&self, netlist: &Netlist) -> Cost {
        let cells = (0..self.cuts.len()).filter(|&node| self.ends_cell(node)).count();
        Cost { gates: netlist.gate_count(), cells, flops: netlist.flop_count(), depth: self.depth }
    }

    /// Counts the uses, and gives the level by which each node is needed. A node within a cell
    /// is held to the level at which it could feed that cell instead.
    fn trace(&mut self, netlist: &Netlist, earliest: &[u32]) -> Vec<u32> {
        self.uses = vec![0; netlist.node_count()];
        let mut required = vec![u32::MAX; netlist.node_count()];
        let mut feeding = required.clone();
        for root in netlist.roots() {
            self.uses[root.index()] += 1;
            required[root.index()] = self.depth;
        }
        for (node, gate) in netlist.logic().rev() {
            let node = node.index();
            if self.uses[node] > 0 {
                feeding[node] = required[node] - 1;
                for leaf in self.cuts[node].leaves() {
                    self.uses[leaf] += 1;
                    required[leaf] = required[leaf].min(feeding[node]);
                }
            } else {
                required[node] = feeding[node].max(earliest[node]);
            }
            let level = feeding[node];
            gate.operands().for_each(|net| feeding[net.index()] = feeding[net.index()].min(level));
        }
        required
    }

    /// Takes a cut into use or out of use, and with it the cells that only it needs.
    fn reference(&mut self, cut: Cut, is_used: bool) {
        let mut cuts = vec![cut];
        while let Some(cut) = cuts.pop() {
            for leaf in cut.leaves() {
                self.uses[leaf] = if is_used { self.uses[leaf] + 1 } else { self.uses[leaf] - 1 };
                if self.uses[leaf] == u32::from(is_used) {
                    cuts.push(self.cuts[leaf]);
                }
            }
        }
    }

    /// The cells not in use that `cut` needs.
    fn missing(&self, cut: &Cut, horizon: u32) -> u32 {
        let unused = cut.leaves().filter(|&leaf| self.uses[leaf] == 0).map(|leaf| &self.cuts[leaf]);
        let below = |cut: &Cut| if horizon > 0 { self.missing(cut, horizon - 1) } else { 0 };
        unused.filter(|cut| cut.leaves().len() > 0).map(|cut| 1 + below(cut)).sum()
    }

    fn recover_area(
        &mut self,
        netlist: &Netlist,
        area: Area,
        kept: usize,
        required: &[u32],
        shares: &[f32],
    ) {
        let mut best = vec![Choice::default(); netlist.node_count()];
        let mut open = OpenCuts { cuts: Vec::new(), ends: vec![0] };
        let (mut cuts, mut choices) = (Vec::new(), Vec::new());
        for (node, gate) in netlist.gates() {
            let index = node.index();
            if gate.is_logic() {
                let is_recounted = area == Exact && self.uses[index] > 0;
                if is_recounted {
                    self.reference(self.cuts[index], false);
                }
                open.unions(gate, self.width, &mut cuts);
                cuts.push(self.cuts[index]);
                choices.clear();
                choices.extend(cuts.iter().map(|&cut| {
                    let level = 1 + cut.leaves().map(|leaf| best[leaf].level).max().unwrap_or(0);
                    let flow = 1.0 + cut.leaves().map(|leaf| best[leaf].flow).sum::<f32>();
                    let missing = if area == Exact { self.missing(&cut, HORIZON) } else { 0 };
                    let late = level.saturating_sub(required[index]);
                    // Positive numbers are in the order of their bits.
                    let rank = (late, missing, flow.to_bits(), cut.leaves().len(), level);
                    (rank, Choice { cut, level, flow })
                }));
                choices.sort_by_key(|(rank, _)| *rank);
                choices.dedup_by_key(|(_, choice)| choice.cut);
                // A full cut cannot grow, so it is of no use to the gates above.
                let cuts = choices.iter().map(|(_, choice)| choice.cut);
                open.cuts.extend(cuts.filter(|cut| cut.leaves().len() < self.width).take(kept));
                let chosen = choices[0].1;
                self.cuts[index] = chosen.cut;
                best[index] = Choice { flow: chosen.flow / shares[index].max(1.0), ..chosen };
                if is_recounted {
                    self.reference(chosen.cut, true);
                }
            }
            open.cuts.push(Cut::of(node));
            open.ends.push(open.cuts.len());
        }
    }
}

/// For each node in turn, the cuts that the gates above may extend.
struct OpenCuts {
    cuts: Vec<Cut>,
    ends: Vec<usize>,
}

impl OpenCuts {
    /// The cuts of `gate` that its operands' cuts make.
    fn unions(&self, gate: Gate, width: usize, unions: &mut Vec<Cut>) {
        unions.clear();
        unions.push(Cut::default());
        for net in gate.operands() {
            let theirs = &self.cuts[self.ends[net.index()]..self.ends[net.index() + 1]];
            let count = unions.len();
            for place in 0..count {
                let sofar = unions[place];
                unions.extend(theirs.iter().filter_map(|cut| cut.union(&sofar, width)));
            }
            unions.drain(..count);
        }
    }
}
