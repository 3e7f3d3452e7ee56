//! Some clocks of a system, with its control in a SAT solver. Of data, the solver knows only the bits
//! that control looks at, and it takes them for free; [`super::algebra`] knows better.

use batsat::Lit;

use super::system::System;
use crate::netlist::sat::Sat;
use crate::netlist::{Gate, Net, NodeId};

/// A net in one of the clocks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Timed {
    pub clock: usize,
    pub net: Net,
}

pub(super) struct Unrolling<'a> {
    pub system: &'a System,
    /// The flip-flops that carry their values from one of these clocks to the next.
    held: &'a [bool],
    pub sat: Sat<'a>,
    /// For each clock and node.
    literals: Vec<Vec<Option<Lit>>>,
    /// For each clock, the data nodes that something needs, operands first.
    pub data: Vec<Vec<NodeId>>,
    /// Those of them that control looks at.
    pub observed: Vec<Timed>,
}

impl<'a> Unrolling<'a> {
    /// `valued` get a literal. Of `compared`, control does, and data gets a place in the algebra.
    pub fn new(
        (system, held): (&'a System, &'a [bool]),
        clocks: usize,
        [valued, compared]: [&[Timed]; 2],
    ) -> Self {
        let nodes = system.netlist.node_count();
        let mut this = Self {
            system,
            held,
            sat: Sat::new(&|_| ()),
            literals: vec![vec![None; nodes]; clocks],
            data: vec![Vec::new(); clocks],
            observed: Vec::new(),
        };
        // For each clock and node: whether its value is needed, and whether it is needed at all.
        let mut needs = vec![vec![[false; 2]; nodes]; clocks];
        let need = |needs: &mut [Vec<[bool; 2]>], Timed { clock, net }, valued: bool| {
            let entry = &mut needs[clock][net.index()];
            *entry = [entry[0] || valued || !system.is_data(net), true];
        };
        valued.iter().for_each(|&it| need(&mut needs, it, true));
        compared.iter().for_each(|&it| need(&mut needs, it, false));
        for clock in (0..clocks).rev() {
            for (node, gate) in system.netlist.gates().rev() {
                if !needs[clock][node.index()][1] {
                    continue;
                }
                let is_control = !system.is_data(Net::of(node));
                let operands = gate.operands().map(|net| Timed { clock, net });
                for (at, operand) in operands.chain(this.before(clock, node)).enumerate() {
                    need(
                        &mut needs,
                        operand,
                        is_control || at == 0 && matches!(gate, Gate::Mux { .. }),
                    );
                }
            }
        }
        for (clock, needs) in needs.iter().enumerate() {
            for (node, gate) in system.netlist.gates().filter(|(node, _)| needs[node.index()][1]) {
                this.encode(clock, node, gate, needs[node.index()][0]);
            }
        }
        this
    }

    fn encode(&mut self, clock: usize, node: NodeId, gate: Gate, is_valued: bool) {
        let net = Net::of(node);
        if self.system.is_data(net) {
            self.data[clock].push(node);
            if is_valued {
                self.literals[clock][node.index()] = Some(self.sat.variable());
                self.observed.push(Timed { clock, net });
            }
        } else if let Some(before) = self.before(clock, node) {
            self.literals[clock][node.index()] = Some(self.literal(before));
        } else {
            self.literals[clock][node.index()] = Some(self.sat.variable());
            let literals = &self.literals[clock];
            self.sat.gate(gate, net, |net| signed(literals, net).expect("operands come first"));
        }
    }

    /// Where a flip-flop has its value from.
    pub fn before(&self, clock: usize, node: NodeId) -> Option<Timed> {
        let net = self.system.next(node).filter(|_| self.held[node.index()])?;
        Some(Timed { clock: clock.checked_sub(1)?, net })
    }

    pub fn literal(&self, Timed { clock, net }: Timed) -> Lit {
        signed(&self.literals[clock], net).expect("its value was asked for")
    }

    /// In the latest solution; false for what nothing needs.
    pub fn value(&self, Timed { clock, net }: Timed) -> bool {
        signed(&self.literals[clock], net).is_some_and(|literal| self.sat.value(literal))
    }

    /// The literal that says what a net is in the latest solution.
    pub fn fact(&self, timed: Timed) -> Lit {
        let literal = self.literal(timed);
        if self.sat.value(literal) { literal } else { !literal }
    }
}

fn signed(literals: &[Option<Lit>], net: Net) -> Option<Lit> {
    literals[net.index()].map(|literal| if net.is_inverted() { !literal } else { literal })
}
