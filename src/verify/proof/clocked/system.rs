//! A circuit with claims, as one step from state to state, its nets told into control and data.

use crate::netlist::{Copier, Gate, Net, Netlist, NodeId};
use crate::optimize::tidy;

/// The rounds in which data may spread from register to register.
const MAX_ROUNDS: usize = 200;

/// The nets of one claim.
#[derive(Clone)]
pub(super) struct Wired {
    pub premise: Net,
    pub wrong: Vec<Net>,
    pub scope: Net,
    pub cuts: Vec<Net>,
}

/// Which solver a net is for. That decides how fast a proof is, and never whether it is right.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Control,
    /// Control that looks at data, as a comparison does.
    Test,
    /// A sum of data once the control is known, and the value that control alone can force on it.
    Data(Option<bool>),
}

/// Each register takes its `d` in every clock: its enable, clear and reset are gates.
pub(super) struct System {
    pub netlist: Netlist,
    pub claims: Vec<Wired>,
    pub reset: Net,
    /// A stream takes the beat that is on offer.
    pub is_taken: Net,
    kinds: Vec<Kind>,
}

fn with_plain_registers(netlist: &Netlist) -> Netlist {
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    netlist.gates().for_each(|(node, _)| copier.copy_gate(&mut editor, node));
    let (reset, mut nexts) = (editor.in_reset(), Vec::new());
    for register in &netlist.registers {
        let [enable, clear] = [register.enable, register.clear].map(|net| copier.net(net));
        let bits = register.q.iter().zip(&register.d).zip(Net::constants(&register.initial));
        nexts.push(Vec::from_iter(bits.map(|((&q, &d), initial)| {
            let loaded = editor.mux(clear, initial, copier.net(d));
            let next = editor.mux(enable, loaded, copier.net(q));
            editor.mux(if register.resets { reset } else { Net::ZERO }, initial, next)
        })));
    }
    let mut plain = copier.close(editor);
    for (register, d) in plain.registers.iter_mut().zip(nexts) {
        (register.d, register.enable, register.clear) = (d, Net::ONE, Net::ZERO);
    }
    plain
}

impl System {
    pub fn new(netlist: &Netlist, claims: usize) -> Self {
        let netlist = tidy(&with_plain_registers(&netlist.flat()));
        let output = |name: &str| {
            let port = netlist.outputs.iter().find(|port| port.name == name);
            port.map_or(Vec::new(), |port| port.bits.clone())
        };
        let wired = |at: usize| {
            let [premise, wrong, scope, cuts] =
                ["premise", "wrong", "scope", "cuts"].map(|part| output(&format!("{part}{at}")));
            Wired { premise: premise[0], wrong, scope: scope[0], cuts }
        };
        let (claims, data) = ((0..claims).map(wired).collect(), output("data"));
        let (reset, is_taken) = (netlist.reset.unwrap_or(Net::ZERO), output("is_taken")[0]);
        let kinds = vec![Kind::Control; netlist.node_count()];
        let mut system = Self { netlist, claims, reset, is_taken, kinds };
        system.spread(&data);
        system
    }

    /// The same, all of it for the SAT solver.
    pub fn without_data(&self) -> Self {
        let kinds = vec![Kind::Control; self.kinds.len()];
        Self { netlist: self.netlist.clone(), claims: self.claims.clone(), kinds, ..*self }
    }

    /// What a flip-flop takes.
    pub fn next(&self, node: NodeId) -> Option<Net> {
        let Gate::Flop { register, bit } = self.netlist.gate(node) else { return None };
        Some(self.netlist.registers[register as usize].d[bit as usize])
    }

    pub fn is_data(&self, net: Net) -> bool {
        matches!(self.kinds[net.index()], Kind::Data(_))
    }

    /// For each node, whether it is one of `roots`, or is reached from them through `leads_to`.
    pub fn cone<I: IntoIterator<Item = Net>>(
        &self,
        roots: impl IntoIterator<Item = Net>,
        leads_to: impl Fn(NodeId) -> I,
    ) -> Vec<bool> {
        let (mut inside, mut open) = (vec![false; self.kinds.len()], Vec::from_iter(roots));
        while let Some(net) = open.pop() {
            if !std::mem::replace(&mut inside[net.index()], true) {
                open.extend(leads_to(net.node()));
            }
        }
        inside
    }

    /// The inputs and flip-flops that these nets follow within a clock.
    fn support(&self, nets: &[Net]) -> Vec<Net> {
        let inside = self.cone(nets.iter().copied(), |node| self.netlist.gate(node).operands());
        self.netlist.sources().filter(|&net| inside[net.index()] && net != self.reset).collect()
    }

    fn kind(&self, net: Net) -> Kind {
        match self.kinds[net.index()] {
            Kind::Data(forced) => Kind::Data(forced.map(|value| value ^ net.is_inverted())),
            kind => kind,
        }
    }

    fn kind_of_gate(&self, gate: Gate) -> Kind {
        use Kind::{Control, Data, Test};
        let plain = |a: Kind, b: Kind| if [a, b].contains(&Test) { Test } else { Control };
        match gate {
            Gate::And(a, b) => match (self.kind(a), self.kind(b)) {
                (kind, _) if b.plain() == self.reset => kind,
                (_, kind) if a.plain() == self.reset => kind,
                // Two gated terms, of which the control lets one through.
                (Data(Some(true)), Data(Some(true))) => Data(Some(true)),
                (Data(_), Control) | (Control, Data(_)) => Data(Some(false)),
                (Data(_), _) | (_, Data(_)) => Test,
                (a, b) => plain(a, b),
            },
            Gate::Xor(a, b) | Gate::Mux { one: a, zero: b, .. } => {
                let is_mux = matches!(gate, Gate::Mux { .. });
                match (self.kind(a), self.kind(b)) {
                    (Data(a), Data(b)) if is_mux => Data(a.or(b)),
                    (Data(_), _) | (_, Data(_)) => Data(None),
                    _ if gate.operands().any(|net| self.kind(net) != Control) => Test,
                    _ => Control,
                }
            }
            _ => Control,
        }
    }

    fn spread(&mut self, data: &[Net]) {
        let seeds = self.support(data);
        for _ in 0..MAX_ROUNDS {
            let before = self.kinds.clone();
            let flops = self.netlist.registers.iter().flat_map(|it| it.q.iter().zip(&it.d));
            let loaded = Vec::from_iter(flops.map(|(q, &d)| (q.index(), self.kind(d))));
            for (at, kind) in loaded {
                self.kinds[at] = if kind == Kind::Test { Kind::Control } else { kind };
            }
            seeds.iter().for_each(|seed| self.kinds[seed.index()] = Kind::Data(None));
            for (node, gate) in self.netlist.logic() {
                self.kinds[node.index()] = self.kind_of_gate(gate);
            }
            if self.kinds == before {
                break;
            }
        }
    }

    /// For each node, a constant or an earlier net that equals it where these sources are fixed.
    pub fn cofactor(&self, fixed: &[(Net, bool)]) -> impl Fn(Net) -> Net + use<> {
        let mut same = Vec::from_iter(self.netlist.gates().map(|(node, _)| Net::of(node)));
        fixed.iter().for_each(|&(net, value)| same[net.index()] = Net::constant(value));
        let of = |same: &[Net], net: Net| same[net.index()].invert_if(net.is_inverted());
        for (node, gate) in self.netlist.logic() {
            let nets = Vec::from_iter(gate.operands().map(|net| of(&same, net)));
            let (low, high) = (nets[0].min(nets[1]), nets[0].max(nets[1]));
            same[node.index()] = match gate {
                Gate::And(..) if low == Net::ZERO => Net::ZERO,
                Gate::And(..) if low == Net::ONE => high,
                Gate::Xor(..) if low.plain() == high.plain() => Net::constant(low != high),
                Gate::Xor(..) if low.is_constant() => high.invert_if(low == Net::ONE),
                Gate::Mux { .. } if nets[0] == Net::ZERO => nets[2],
                Gate::Mux { .. } if nets[0] == Net::ONE || nets[1] == nets[2] => nets[1],
                _ => continue,
            };
        }
        move |net| of(&same, net)
    }

    /// For each node, whether it is a flip-flop that keeps its value in every clock without `scope`
    /// and without a reset.
    pub fn held(&self, scope: Net) -> Vec<bool> {
        let (support, mut held) = (self.support(&[scope]), vec![true; self.kinds.len()]);
        for case in 0..1_usize << support.len() {
            let values = support.iter().enumerate().map(|(at, &net)| (net, case >> at & 1 == 1));
            let same = self.cofactor(&Vec::from_iter(values.chain([(self.reset, false)])));
            if same(scope) != Net::ONE {
                let flops = self.netlist.registers.iter().flat_map(|it| it.q.iter().zip(&it.d));
                flops.for_each(|(&q, &d)| held[q.index()] &= same(q) == same(d));
            }
        }
        held
    }
}
