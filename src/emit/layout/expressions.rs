//! Decides which gates get a wire, and turns the others into expressions of the same shape.

use super::polarity;
use super::tree::{Expression, Muxes, Operator, SignalId, Slice};
use crate::netlist::{
    Gate, INPUT_TABLES, Net, Netlist, NodeId, SectionId, all_lanes, any_source, look_up_lanes,
};

/// The most signals that one expression reads.
const MOST_LEAVES: usize = 16;

/// Fewer bits of logic than this are not made a vector.
pub(super) const LEAST_VECTOR: usize = 3;

/// A net that a statement reads, with that statement's section. `None` follows the gate.
pub(in crate::emit) type Root = (Net, Option<SectionId>);

pub(in crate::emit) struct Expressions<'a> {
    netlist: &'a Netlist,
    /// The gates that need a wire, operands first.
    pub wires: Vec<NodeId>,
    /// Whether a node's wire carries its complement, as an OR does for an AND.
    flipped: Vec<bool>,
    /// The bit that carries a node.
    places: Vec<Option<Slice>>,
}

impl<'a> Expressions<'a> {
    /// Expressions end at inputs, at state and at the gates that are `given`.
    pub fn new(
        netlist: &'a Netlist,
        roots: &[Root],
        muxes: Muxes,
        given: impl Fn(NodeId) -> bool,
    ) -> Self {
        let count = netlist.node_count();
        let (mut used, mut named, mut flipped) =
            (vec![false; count], vec![false; count], vec![false; count]);
        let (mut shared, mut pins) = (vec![false; count], vec![false; count]);
        // How many more readers want a node inverted than plain.
        let mut votes = vec![0i32; count];
        let vote = |net: Net| if net.is_inverted() { 1 } else { -1 };
        let mut read = |net: Net, section: Option<SectionId>, used: &mut [bool]| {
            let elsewhere = section.is_some_and(|id| id != netlist.section_of(net.node()));
            shared[net.index()] |= std::mem::replace(&mut used[net.index()], true);
            named[net.index()] |= shared[net.index()] || elsewhere;
        };
        for &(net, section) in roots {
            read(net, section, &mut used);
            votes[net.index()] += 4 * vote(net);
        }
        let christened = || netlist.names.iter().flat_map(|(_, word)| word);
        // Its name fits only one polarity.
        christened().for_each(|&net| votes[net.index()] += 1000 * vote(net));
        for (node, gate) in netlist.gates().rev() {
            used[node.index()] &= !given(node);
            if !used[node.index()] {
                continue;
            }
            gate.operands().for_each(|net| read(net, Some(netlist.section_of(node)), &mut used));
            if let Gate::Lut(lut) = gate {
                lut.inputs().iter().for_each(|&net| pins[net.index()] = true);
            }
            if let Gate::And(a, b) = gate {
                let tally = votes[node.index()];
                let flip = tally > 0 || tally == 0 && a.is_inverted() && b.is_inverted();
                flipped[node.index()] = flip;
                [a, b].iter().for_each(|net| votes[net.index()] += vote(net.invert_if(flip)));
            }
        }
        christened().for_each(|net| named[net.index()] = true);
        polarity::settle(netlist, roots.iter().map(|root| root.0), (&used, &shared), &mut flipped);
        let mut leaves = vec![1; count];
        let logic = || netlist.logic().filter(|(node, _)| used[node.index()]);
        for (node, gate) in logic() {
            let size =
                |net: Net, named: &[bool]| if named[net.index()] { 1 } else { leaves[net.index()] };
            let total = |named: &[bool]| gate.operands().map(|net| size(net, named)).sum::<usize>();
            while total(&named) > MOST_LEAVES {
                let largest = gate.operands().max_by_key(|&net| size(net, &named));
                largest.into_iter().for_each(|net| named[net.index()] = true);
            }
            leaves[node.index()] = total(&named);
            named[node.index()] |= muxes == Muxes::Alone && matches!(gate, Gate::Mux { .. });
            named[node.index()] |= matches!(gate, Gate::Lut(_)) || pins[node.index()];
        }
        let wires = logic().map(|(node, _)| node).filter(|node| named[node.index()]).collect();
        Self { netlist, wires, flipped, places: vec![None; count] }
    }

    /// Says which signal carries the nodes of `word`, a bit each.
    pub fn place_word(&mut self, word: &[Net], signal: SignalId) {
        for (low, net) in word.iter().enumerate() {
            self.places[net.index()] = Some(Slice { signal, low, width: 1 });
        }
    }

    /// Says that a scalar carries a net, which may be inverted.
    pub fn place_net(&mut self, net: Net, signal: SignalId) {
        self.place_word(&[net], signal);
        self.flipped[net.index()] = net.is_inverted();
    }

    /// The net that a node's wire carries.
    pub fn carried(&self, node: NodeId) -> Net {
        Net::of(node).invert_if(self.flipped[node.index()])
    }

    pub fn is_placed(&self, node: NodeId) -> bool {
        self.places[node.index()].is_some()
    }

    /// The value of a node's wire.
    pub fn definition(&self, node: NodeId) -> Expression {
        self.expand(self.carried(node))
    }

    pub fn of(&self, net: Net) -> Expression {
        match self.places[net.index()] {
            Some(slice) => not_if(Expression::Slice(slice), net != self.carried(net.node())),
            None => self.expand(net),
        }
    }

    fn expand(&self, net: Net) -> Expression {
        let inverted = net.is_inverted();
        match self.netlist.gate(net.node()) {
            Gate::And(a, b) if inverted => binary(Operator::Or, self.of(!a), self.of(!b)),
            Gate::And(a, b) => binary(Operator::And, self.of(a), self.of(b)),
            Gate::Xor(a, b) => {
                let (left, right) = (self.carried(a.node()), self.carried(b.node()));
                let sum = binary(Operator::Xor, self.of(left), self.of(right));
                not_if(sum, inverted ^ (left != a) ^ (right != b))
            }
            Gate::Mux { select, one, zero } => {
                let carried = self.carried(select.node());
                let (one, zero) = if carried == select { (one, zero) } else { (zero, one) };
                let parts = [carried, one.invert_if(inverted), zero.invert_if(inverted)];
                Expression::Mux(Box::new(parts.map(|net| self.of(net))))
            }
            Gate::Lut(lut) => {
                // The pins take the wires as they are, and the table makes up for their polarity.
                let pins: Vec<Net> = lut.inputs().iter().map(|n| self.carried(n.node())).collect();
                let lanes = |(pin, lanes): (&Net, u64)| lanes ^ all_lanes(pin.is_inverted());
                let lanes: Vec<u64> = pins.iter().zip(INPUT_TABLES).map(lanes).collect();
                let table = look_up_lanes(if inverted { !lut.table } else { lut.table }, &lanes);
                Expression::Lut(table, pins.into_iter().map(|pin| self.of(pin)).collect())
            }
            any_source!() => Expression::Constant(vec![inverted]),
        }
    }

    pub fn runs(&self, word: &[Net]) -> Vec<Run> {
        runs(word.iter().map(|&net| self.of(net)).collect())
    }

    pub fn word(&self, bits: &[Net]) -> Expression {
        concatenate(self.runs(bits).into_iter().map(|(_, run)| run).collect())
    }

    /// The condition of an enable pin, unless it is always met.
    pub fn enable(&self, net: Net) -> Option<Expression> {
        (net != Net::ONE).then(|| self.of(net))
    }
}

/// Neighbouring bits of a word, and their value.
pub(super) type Run = (std::ops::Range<usize>, Expression);

/// A word in runs, lowest first: neighbouring bits that are alike are joined.
pub(super) fn runs(bits: Vec<Expression>) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut start = 0;
    while let Some(first) = bits.get(start) {
        let (mut run, mut end) = (first.clone(), start + 1);
        while let Some(wider) = bits.get(end).and_then(|next| widened(&run, next)) {
            (run, end) = (wider, end + 1);
        }
        // Two sums that are alike by chance read better apart.
        if end - start < LEAST_VECTOR && run.is_compound() && end - start < bits.len() {
            (run, end) = (first.clone(), start + 1);
        }
        runs.push((start..end, run));
        start = end;
    }
    runs
}

/// `run` with `next` as its highest bit, where one expression can say both.
pub(super) fn widened(run: &Expression, next: &Expression) -> Option<Expression> {
    use Expression::{Binary, Constant, Mux, Not, Repeat};
    Some(match (run, next) {
        // A long literal cannot be broken across lines.
        (Constant(bits), Constant(more)) if bits.len() < 64 => Constant([&bits[..], more].concat()),
        (Expression::Slice(run), Expression::Slice(next))
            if run.signal == next.signal && run.low + run.width == next.low =>
        {
            Expression::Slice(Slice { width: run.width + 1, ..*run })
        }
        (Repeat(bit, count), _) if **bit == *next => Repeat(bit.clone(), count + 1),
        (Expression::Slice(_) | Not(_), _) if run == next => Repeat(Box::new(next.clone()), 2),
        (Not(run), Not(next)) => Not(Box::new(widened(run, next)?)),
        (Binary(operator, run), Binary(other, next)) if operator == other => {
            let pair = |a, b| Some([widened(&run[0], a)?, widened(&run[1], b)?]);
            let operands = pair(&next[0], &next[1]).or_else(|| pair(&next[1], &next[0]))?;
            Binary(*operator, operands.into())
        }
        (Mux(run), Mux(next)) if run[0] == next[0] => {
            Mux([run[0].clone(), widened(&run[1], &next[1])?, widened(&run[2], &next[2])?].into())
        }
        _ => return None,
    })
}

pub(super) fn not_if(value: Expression, invert: bool) -> Expression {
    if invert { Expression::Not(Box::new(value)) } else { value }
}

/// Puts a chain of the same operator on the left, where it needs no parentheses.
pub(super) fn binary(operator: Operator, a: Expression, b: Expression) -> Expression {
    let operands = if b.chains_with(operator, &a) { [b, a] } else { [a, b] };
    Expression::Binary(operator, Box::new(operands))
}

pub(super) fn concatenate(mut parts: Vec<Expression>) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { Expression::Concatenation(parts) }
}
