//! A module's cells in the order of evaluation, and the values of its wires.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::cells::{self, Part};
use super::stop::{Outcome, Stop};
use super::ternary::Trit;
use crate::check::Interface;
use crate::hdl::{self, Word};
use crate::netlist::MOST_INPUTS;
use crate::tool::yosys_json::{Bit, Cell, Module};

fn undecided<T>(why: impl Into<String>) -> Outcome<T> {
    Err(Stop::Undecided(why.into()))
}

pub(super) fn not_understood(kind: &str) -> Stop {
    Stop::Undecided(format!(
        "it has a {kind} cell, which is neither logic, a ROM, nor a flip-flop of the clock and reset ports"
    ))
}

/// A flip-flop on the rising edge of the clock.
pub(super) struct Flop {
    d: Bit,
    pub q: Bit,
    reset: Option<AsynchronousReset>,
}

#[derive(Clone, Copy)]
struct AsynchronousReset {
    wire: Bit,
    level: bool,
    value: bool,
}

/// The wires that carry the reset port, each with that port and whether it is inverted on the way.
fn reset_wires(module: &Module, interface: &Interface) -> FxHashMap<Bit, (Bit, bool)> {
    let port = interface.reset.map_or(&[][..], |_| module.bits(interface.reset_name));
    let mut wires: FxHashMap<_, _> = port.iter().map(|&bit| (bit, (bit, false))).collect();
    let inverters = module.cells.values().filter(|cell| cell.kind == "$_NOT_");
    while let Some((wire, (port, inverted))) = inverters.clone().find_map(|cell| {
        let wire = *cell.bits("Y").first().filter(|wire| !wires.contains_key(wire))?;
        Some((wire, *wires.get(cell.bits("A").first()?)?))
    }) {
        wires.insert(wire, (port, !inverted));
    }
    wires
}

impl Flop {
    /// None for other cells, and for flip-flops that do not hang on the clock and reset ports.
    fn new(cell: &Cell, clock: &[Bit], resets: &FxHashMap<Bit, (Bit, bool)>) -> Option<Self> {
        let reset = match (cell.kind.strip_prefix("$_DFF_P")?.as_bytes(), cell.bits("R")) {
            (b"_", _) => None,
            (&[level, value, b'_'], [wire]) => {
                let &(wire, inverted) = resets.get(wire)?;
                let (level, value) = ((level == b'P') != inverted, value == b'1');
                Some(AsynchronousReset { wire, level, value })
            }
            _ => return None,
        };
        let (&d, &q) = cell.bits("D").first().zip(cell.bits("Q").first())?;
        (cell.bits("C") == clock).then_some(Self { d, q, reset })
    }
}

/// The parts, each after those that drive it. `given` are the wires that inputs and state drive.
fn in_order<'a>(parts: Vec<Part<'a>>, given: &[Bit]) -> Outcome<Vec<Part<'a>>> {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    let mut drivers: FxHashMap<Bit, Option<NodeIndex>> = FxHashMap::default();
    let driven = parts.iter().flat_map(|part| {
        let node = graph.add_node(());
        part.outputs.iter().map(move |&bit| (bit, Some(node)))
    });
    for (bit, driver) in given.iter().map(|&bit| (bit, None)).chain(driven) {
        if matches!(bit, Bit::Constant(_)) || drivers.insert(bit, driver).is_some() {
            return undecided("a wire has two drivers");
        }
    }
    for (node, part) in graph.node_indices().zip(&parts) {
        for driver in part.operands.iter().flatten().filter_map(|bit| *drivers.get(bit)?) {
            graph.add_edge(driver, node, ());
        }
    }
    let Ok(order) = toposort(&graph, None) else { return undecided("it has a combinational loop") };
    let mut parts: Vec<Option<Part>> = parts.into_iter().map(Some).collect();
    Ok(order.into_iter().filter_map(|node| parts[node.index()].take()).collect())
}

pub(super) struct Wiring<'a> {
    pub inputs: Vec<Bit>,
    pub outputs: Vec<Bit>,
    pub flops: Vec<Flop>,
    /// Each after those that drive it.
    pub parts: Vec<Part<'a>>,
    /// Those that are written at the clock's rising edge. Their read ports are among the parts.
    pub rams: Vec<&'a Cell>,
}

impl<'a> Wiring<'a> {
    pub fn of(module: &'a Module, interface: &Interface) -> Outcome<Self> {
        let [inputs, outputs] = [&interface.inputs, &interface.outputs].map(|pins| {
            pins.iter().flat_map(|pin| module.bits(&pin.name)).copied().collect::<Vec<Bit>>()
        });
        let clock = interface.reset.map_or(&[][..], |_| module.bits(interface.clock_name));
        let (resets, mut flops, mut parts) = (reset_wires(module, interface), vec![], vec![]);
        for cell in module.cells.values() {
            match Flop::new(cell, clock, &resets) {
                Some(flop) => flops.push(flop),
                None => parts.extend(cells::parts(cell)),
            }
        }
        let is_ram = |cell: &&Cell| {
            let all = |name: &str, digit| {
                cell.constant(name).iter().all(|&it| it == Bit::Constant(digit))
            };
            let is_clocked = all("WR_CLK_ENABLE", '1') && all("WR_CLK_POLARITY", '1');
            let clocks = cell.bits("WR_CLK");
            is_clocked
                && all("RD_CLK_ENABLE", '0')
                && !clocks.is_empty()
                && clocks.iter().all(|it| clock == [*it])
        };
        let rams = Vec::from_iter(module.cells.values().filter(is_ram));
        if parts.iter().flat_map(|part| part.operands.iter().flatten()).any(|bit| clock == [*bit]) {
            return undecided("its clock feeds a gate or a latch");
        }
        let state = flops.iter().map(|flop| flop.q);
        let parts = in_order(parts, &Vec::from_iter(state.chain([&inputs, clock].concat())))?;
        Ok(Self { inputs, outputs, flops, parts, rams })
    }
}

/// A tree of multiplexers over constants, as a mapped text spells a lookup table.
#[derive(Clone)]
struct Table {
    selects: Vec<hdl::Bit>,
    rows: u64,
}

impl Table {
    /// As a sum of products, so that the XORs in it are XORs again.
    fn value(selects: &[hdl::Bit], rows: u64) -> hdl::Bit {
        let Some((&top, rest)) = selects.split_last() else { return (rows & 1 == 1).into() };
        Self::value(rest, rows) ^ (top & Self::value(rest, rows ^ rows >> (1 << rest.len())))
    }
}

/// What stands for each of Yosys's bits. A wire without a driver is X.
#[derive(Default)]
pub(super) struct Wires {
    values: FxHashMap<Bit, Trit>,
    tables: FxHashMap<Bit, Table>,
}

/// Gives a part's outputs, where it knows better than the part.
pub(super) type Special<'a> = &'a mut dyn FnMut(&Part, &[Vec<Trit>]) -> Option<Vec<Trit>>;

impl Wires {
    pub fn with_tables() -> Self {
        let constant = |(digit, rows)| (Bit::Constant(digit), Table { selects: Vec::new(), rows });
        Self { tables: [('0', 0), ('1', 1)].map(constant).into_iter().collect(), ..Self::default() }
    }

    pub fn get(&self, bit: Bit) -> Trit {
        let table =
            || self.tables.get(&bit).map(|it| Trit::known(Table::value(&it.selects, it.rows)));
        self.values.get(&bit).copied().or_else(table).unwrap_or(cells::constant(bit))
    }

    /// What a flip-flop shows, or loads, in place of `usual`.
    fn unless_reset(&self, flop: &Flop, usual: Trit) -> Trit {
        let Some(AsynchronousReset { wire, level, value }) = flop.reset else { return usual };
        self.get(wire).invert_if(!level).select(Trit::known(value.into()), usual)
    }

    pub fn open(&mut self, wiring: &Wiring, inputs: Word, state: impl Iterator<Item = Trit>) {
        self.values.extend(wiring.inputs.iter().copied().zip(inputs.bits().map(Trit::known)));
        for (flop, stored) in wiring.flops.iter().zip(state) {
            self.values.insert(flop.q, self.unless_reset(flop, stored));
        }
    }

    fn table(&self, part: &Part) -> Option<Table> {
        let [zero, one, select] = &part.operands[..] else { return None };
        let [zero, one] = [zero, one].map(|bits| self.tables.get(bits.first()?));
        let (zero, one) = zero.zip(one).filter(|_| part.kind() == "$_MUX_")?;
        let (select, count) = (self.get(select[0]), zero.selects.len());
        (zero.selects == one.selects && count < MOST_INPUTS && select.unknown == hdl::Bit::ZERO)
            .then(|| {
                let selects = [&zero.selects[..], &[select.value]].concat();
                Table { selects, rows: zero.rows | one.rows << (1 << count) }
            })
    }

    /// Fails with the kind of a cell that has no meaning here.
    pub fn evaluate<'a>(&mut self, parts: &'a [Part], special: Special) -> Result<(), &'a str> {
        for part in parts {
            if let Some(table) = self.table(part) {
                self.tables.insert(part.outputs[0], table);
                continue;
            }
            let word = |bits: &Vec<Bit>| bits.iter().map(|&bit| self.get(bit)).collect();
            let operands: Vec<Vec<Trit>> = part.operands.iter().map(word).collect();
            let results = special(part, &operands).or_else(|| part.evaluate(&operands));
            self.values.extend(part.outputs.iter().copied().zip(results.ok_or(part.kind())?));
        }
        Ok(())
    }

    /// What each flip-flop loads.
    pub fn next(&self, wiring: &Wiring) -> Vec<Trit> {
        wiring.flops.iter().map(|flop| self.unless_reset(flop, self.get(flop.d))).collect()
    }
}
