//! Rebuilds the linear regions of a netlist, with their XORs shared for the target's cells.

use rayon::prelude::*;

use super::cover::{Cost, Cover};
use super::goal::{Goal, Search};
use super::linear::{self, Budget, Cell, NEVER, Network, Rules};
use super::regions::{self, Layer, Region};
use super::timing::Timing;
use super::{check, hashing};
use crate::error::Result;
use crate::netlist::{Copier, Editor, Net, Netlist};
use crate::options::Effort;
use crate::progress::{Measure, Task};

/// In terms, as the map is given.
const LARGE_MAP: usize = 4000;
const LARGEST_WALKED: usize = 2500;

/// The annealing of all regions together.
fn annealing(goal: Goal) -> Search {
    // Two runs in all: at two depths, or at the one that was asked for.
    let runs = if goal.max_depth.is_none() { 1 } else { 2 };
    match goal.effort {
        Effort::Fast => Search { runs: 0, steps: 0, steps_per_pair: 0 },
        // Synthesis would give back most of what a longer search finds, unless it keeps the cells.
        Effort::Normal if !goal.mapped => Search { runs, steps: 36_000_000, steps_per_pair: 400 },
        Effort::Normal => Search { runs: 2, steps: 240_000_000, steps_per_pair: 2500 },
        Effort::High => Search { runs: 8, steps: 1_600_000_000, steps_per_pair: 50_000 },
    }
}

pub(super) struct Sharer<'a> {
    netlist: &'a Netlist,
    cell: Cell,
    layers: Vec<Layer>,
    timing: Timing,
    cover: Cover,
    /// For each root of a region, the cells that follow it when every region is at its shallowest.
    tails: Vec<u32>,
    /// The terms of all regions as they are given.
    edges: usize,
    /// The least that sharing could give the netlist.
    pub least_depth: u32,
}

impl<'a> Sharer<'a> {
    /// Also gives the netlist at its shallowest, with no regard for size.
    pub fn new(netlist: &'a Netlist, cell: Cell) -> Result<(Self, Netlist)> {
        let mut sharer = Self {
            netlist,
            cell,
            layers: regions::layers(netlist),
            timing: Timing::of(netlist, cell.inputs),
            cover: Cover::of(netlist, cell.inputs),
            tails: vec![0; netlist.node_count()],
            edges: 0,
            least_depth: 0,
        };
        sharer.edges = sharer.regions().map(|region| region.given.edges()).sum();
        let (shallowest, roots) = sharer.rebuild(|region, arrivals| {
            let rules = sharer.rules(region, arrivals, Some(0));
            (!sharer.is_in_time(region, &rules)).then(|| region.given.clone().hastened(&rules))
        })?;
        let tails = Timing::of(&shallowest, cell.inputs).tails(&shallowest);
        roots.into_iter().for_each(|(old, new)| sharer.tails[old] = tails[new.index()]);
        let shallowest = hashing::run(&shallowest, &cell);
        let depth = Timing::of(&shallowest, cell.inputs).depth(&shallowest);
        sharer.least_depth = depth.min(sharer.cover.depth);
        Ok((sharer, shallowest))
    }

    pub fn given_cost(&self) -> Cost {
        self.cover.cost(self.netlist)
    }

    fn regions(&self) -> impl Iterator<Item = &Region> {
        self.layers.iter().flat_map(|layer| &layer.regions)
    }

    /// Required times that keep the netlist within `depth`, no earlier than the region can meet.
    fn rules(&self, region: &Region, arrivals: Vec<u32>, depth: Option<u32>) -> Rules {
        let levels = |network: &Network| network.levels(&self.cell, &arrivals);
        let (given, flat) = (levels(&region.given), region.flat.as_ref().map(levels));
        let least = |sum: usize| flat.as_ref().map_or(given[sum], |flat| flat[sum].min(given[sum]));
        let required_times = (region.roots.iter().zip(region.given.output_signals().map(least)))
            .map(|(root, least)| match depth {
                Some(depth) => depth.saturating_sub(self.tails[root.index()]).clamp(least, NEVER),
                None => NEVER,
            })
            .collect();
        Rules { cell: self.cell, arrivals, required_times, cancellation: region.cancellation }
    }

    /// Whether the region's own gates meet the required times.
    fn is_in_time(&self, region: &Region, rules: &Rules) -> bool {
        let before = |net: Net| i64::from(self.timing.level(net));
        let leaves = region.leaves.iter().zip(&rules.arrivals);
        let delay = leaves.map(|(&leaf, &now)| i64::from(now) - before(leaf)).max().unwrap_or(0);
        let mut roots = region.roots.iter().zip(&rules.required_times);
        roots.all(|(&root, &required)| before(Net::of(root)) + delay <= i64::from(required))
    }

    /// A region's part of the work.
    fn budget(&self, region: &Region, goal: Goal) -> Budget {
        let (search, edges) = (annealing(goal), region.given.edges());
        let part = |all: usize| (all as u64 * edges as u64 / self.edges.max(1) as u64) as usize;
        let (steps, polish) = (part(search.steps), edges.saturating_mul(1000));
        // A large map that gets few steps can only be polished, which takes fewer still.
        let steps = match edges > LARGE_MAP && steps / 10 < polish {
            true => steps.min(polish),
            false => steps.max(polish),
        };
        let annealing = steps.min(edges.saturating_pow(2).saturating_mul(search.steps_per_pair));
        let runs = match search.runs {
            _ if region.roots.len() == 1 => 0,
            1 if 2 * annealing <= steps => 2,
            runs => runs,
        };
        // The walk uses up all slack, so its trees have no margin.
        let can_walk = self.cell.inputs == 2 && !self.cell.has_margin && region.cancellation;
        let walks = can_walk && goal.effort == Effort::High && edges <= LARGEST_WALKED;
        let walk = if walks { annealing / 2 * 3 } else { 0 };
        Budget { greedy: part(20_000_000) + 400 * edges.min(20_000), annealing, walk, runs }
    }

    /// The smallest netlist found that aims at the depth.
    pub fn share(&self, depth: Option<u32>, goal: Goal) -> Result<Netlist> {
        let budgets = self.regions().map(|region| self.budget(region, goal));
        let steps = budgets.map(|budget| budget.total()).sum();
        let task = Task::new("optimising", Measure::OutOf(steps));
        let rebuilt = self.rebuild(|region, arrivals| {
            let (rules, flat) = (self.rules(region, arrivals, depth), region.flat.as_ref());
            let advance = |steps: usize| task.advance(steps as u64);
            let found =
                linear::solve(&region.given, flat, &rules, self.budget(region, goal), &advance);
            let own = region.gates.iter().filter(|gate| self.cover.ends_cell(gate.index())).count();
            let wins = found.cells(&self.cell) < own || !self.is_in_time(region, &rules);
            wins.then_some(found)
        });
        Ok(hashing::run(&rebuilt?.0, &self.cell))
    }

    /// Copies the netlist. `solve` gets each region with the levels of its leaves, and may give a
    /// network in place of its gates. Also gives the new net of each root.
    fn rebuild(
        &self,
        solve: impl Fn(&Region, Vec<u32>) -> Option<Network> + Sync,
    ) -> Result<(Netlist, Vec<(usize, Net)>)> {
        let (mut editor, mut copier) = Copier::open(self.netlist, |_| true);
        let mut timing = Timing::new(self.cell.inputs);
        for layer in &self.layers {
            layer.gates.iter().for_each(|&node| copier.copy_gate(&mut editor, node));
            timing.follow(&editor.netlist);
            let arrivals = |region: &Region| {
                region.leaves.iter().map(|&leaf| timing.level(copier.net(leaf))).collect()
            };
            let found: Vec<_> =
                layer.regions.par_iter().map(|region| solve(region, arrivals(region))).collect();
            for (region, network) in layer.regions.iter().zip(found) {
                let Some(network) = network else {
                    region.gates.iter().for_each(|&node| copier.copy_gate(&mut editor, node));
                    continue;
                };
                check::same_map(&region.given, &network)?;
                build(region, &network, &self.cell, &timing, &mut editor, &mut copier);
            }
        }
        let roots = self.regions().flat_map(|region| &region.roots);
        let roots = roots.map(|&root| (root.index(), copier.net(Net::of(root)))).collect();
        Ok((copier.close(editor), roots))
    }
}

/// Makes the gates of `network`. A sum goes into the section of the first root that needs it.
fn build(
    region: &Region,
    network: &Network,
    cell: &Cell,
    timing: &Timing,
    editor: &mut Editor,
    copier: &mut Copier,
) {
    let leaves = copier.nets(&region.leaves).into_iter();
    let mut signals: Vec<(u32, Net)> = leaves.map(|net| (timing.level(net), net)).collect();
    signals.resize(network.terms.len(), (0, Net::ZERO));
    let root_of = |sum: usize| region.roots.get(sum - network.inputs).copied();
    for sums in network.order().split_inclusive(|&sum| root_of(sum).is_some()) {
        let Some(root) = sums.last().and_then(|&sum| root_of(sum)) else { continue };
        copier.enter_section_of(editor, root);
        for &sum in sums {
            let terms = network.terms[sum].iter().map(|&term| signals[term]);
            signals[sum] = cell.tree(terms, |nets| editor.xor_all(nets));
            copier.define(root, signals[sum].1);
        }
    }
}
