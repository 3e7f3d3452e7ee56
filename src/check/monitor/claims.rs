//! The words in which a core states its claims.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use crate::check::interface::Interface;
use crate::circuit::counter;
use crate::hdl::{Beat, Bit, Signal, Word, when};
use crate::optimize::Goal;

/// What stands before the names of the monitor's inputs that are no ports of the core.
pub(crate) const REGISTER: &str = "register_";
pub(crate) const STORED: &str = "stored_";
pub(crate) const ADDRESS: &str = "any_address";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Property,
    /// A property of hdlgen's own timing. A core that breaks it may still be right, but the claims
    /// after it no longer apply.
    Timing,
    /// What the core's surroundings promise.
    Given,
    Invariant,
}

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub text: String,
    pub role: Role,
    /// The earlier clocks that an induction needs; none for a claim that is left to a search.
    pub depth: Option<usize>,
    /// The ports alone tell whether it holds, so a simulation and a checker can.
    pub is_at_ports: bool,
}

/// Both sides of a core, as its ports show them.
#[derive(Clone, Copy)]
pub(crate) struct Streams {
    /// It is valid in the clock that takes it.
    pub input: Beat,
    /// It is valid while it is on offer.
    pub output: Beat,
    pub leaves: Bit,
    /// No beat was refused in the clock before. A pipeline behind a skid buffer moves just then.
    pub fresh: Bit,
}

#[derive(Clone, Copy)]
pub(crate) struct Frames {
    /// The beats of the present frame that are in; without a bound on them, whether there are any.
    pub taken: Word,
    /// A frame's last beat is taken.
    pub ends: Bit,
    pub in_flight: Word,
    pub waited: Word,
}

pub(crate) struct Monitor {
    pub latency: usize,
    /// What the core was built for.
    pub goal: Goal,
    pub(super) interface: Interface,
    pub(super) widths: BTreeMap<String, usize>,
    pub(super) inputs: RefCell<BTreeMap<String, Word>>,
    pub(super) claims: RefCell<Vec<Claim>>,
    pub(super) gaps: RefCell<Vec<String>>,
    pub(super) data: Cell<Word>,
    pub(super) scope: Cell<Bit>,
    pub(super) warm_up: Cell<usize>,
    pub(super) streams: Cell<Option<Streams>>,
    pub(super) frames: Cell<Option<Frames>>,
}

/// A claim that lacks its conclusion.
#[must_use]
pub(crate) struct Statement<'a> {
    monitor: &'a Monitor,
    claim: Claim,
    premise: Bit,
    in_reset: bool,
    cuts: Word,
}

impl Statement<'_> {
    pub fn when(self, premise: Bit) -> Self {
        Self { premise: self.premise & premise, ..self }
    }

    /// It speaks of the clocks of a reset, in which all others are silent.
    pub(super) fn in_reset(self) -> Self {
        Self { in_reset: true, ..self }
    }

    /// It follows from so many clocks before it; unless this is said, from one.
    pub fn after(self, clocks: usize) -> Self {
        Self { claim: Claim { depth: Some(clocks), ..self.claim }, ..self }
    }

    /// A search proves it, in which `cuts` take any values that the earlier claims allow.
    pub fn searched(self, cuts: Word) -> Self {
        Self { claim: Claim { depth: None, ..self.claim }, cuts, ..self }
    }

    pub fn zero(self, wrong: Word) {
        let mut claims = self.monitor.claims.borrow_mut();
        let premise = self.premise & (Bit::in_reset() ^ !self.in_reset);
        let parts =
            [premise.into(), wrong.append(Bit::ZERO), self.monitor.scope.get().into(), self.cuts];
        for (name, word) in ["premise", "wrong", "scope", "cuts"].into_iter().zip(parts) {
            word.output(&format!("{name}{}", claims.len()), "");
        }
        claims.push(self.claim);
    }

    pub fn holds(self, conclusion: Bit) {
        self.zero((!conclusion).into());
    }

    pub fn equal<S: Signal>(self, left: S, right: S) {
        self.zero(left.into() ^ right.into());
    }

    /// The core's register of this name has this value, unless the optimiser had no use for it.
    pub fn register(self, name: &str, value: impl Into<Word>) {
        let (own, value) = (self.monitor.register(name), value.into());
        if !own.is_empty() {
            let text = format!("{name} is the monitor's");
            Self { claim: Claim { text, ..self.claim }, ..self }
                .equal(own, value.resize(own.width()));
        }
    }
}

impl Monitor {
    fn input(&self, name: &str, width: usize) -> Word {
        let mut inputs = self.inputs.borrow_mut();
        *inputs.entry(name.into()).or_insert_with(|| Word::input(name, width, ""))
    }

    /// Empty where the core has no such port.
    pub fn port(&self, name: &str) -> Word {
        self.input(name, self.interface.width(name))
    }

    /// Zero where the core has no such port.
    pub fn flag(&self, name: &str) -> Bit {
        self.port(name).any()
    }

    /// Empty where the core has no such register.
    pub fn register(&self, name: &str) -> Word {
        self.input(&format!("{REGISTER}{name}"), self.widths.get(name).copied().unwrap_or(0))
    }

    /// Zero where the core has no such register.
    pub fn flip_flop(&self, name: &str) -> Bit {
        self.register(name).any()
    }

    /// Any address, which stays from reset to reset.
    pub fn watched(&self, width: usize) -> Word {
        let address = Word::data_register("watched_address", width);
        address.drive_when(Bit::in_reset(), self.input(ADDRESS, width));
        address.output("watched", "");
        address
    }

    /// The word at that address in a RAM of the core; where none is watched, all its words.
    pub fn stored(&self, ram: &str, width: usize) -> Word {
        self.input(&format!("{STORED}{ram}"), width)
    }

    /// Marks an input or a register, and so all that it flows into, as a matter for the algebra.
    pub fn data(&self, word: Word) -> Word {
        self.data.set(self.data.get().append(word));
        word
    }

    /// The registers of `body` move with `enable`. An induction for its claims looks back over the
    /// clocks in which `scope` was high, however long the stalls between them.
    pub fn within<T>(&self, scope: Bit, enable: Bit, body: impl FnOnce() -> T) -> T {
        let outer = self.scope.replace(scope);
        let result = when(enable, body);
        self.scope.set(outer);
        result
    }

    pub fn leaves_out(&self, what: &str) {
        self.gaps.borrow_mut().push(what.into());
    }

    pub fn warms_up(&self, clocks: usize) {
        self.warm_up.set(clocks);
    }

    fn claim(&self, role: Role, text: &str) -> Statement<'_> {
        let claim = Claim { text: text.into(), role, depth: Some(1), is_at_ports: false };
        Statement { monitor: self, claim, premise: Bit::ONE, in_reset: false, cuts: Word::EMPTY }
    }

    /// Claims with the same text count as one in a report.
    pub fn property(&self, text: &str) -> Statement<'_> {
        self.claim(Role::Property, text)
    }

    pub fn timing(&self, text: &str) -> Statement<'_> {
        self.claim(Role::Timing, text)
    }

    pub fn given(&self, text: &str) -> Statement<'_> {
        self.claim(Role::Given, text)
    }

    pub fn invariant(&self, text: &str) -> Statement<'_> {
        self.claim(Role::Invariant, text)
    }

    /// An invariant that ends with [`Statement::register`].
    pub fn twin(&self) -> Statement<'_> {
        self.invariant("")
    }

    /// A [`Counter`](counter::Counter) of the core stands at `count`. `marks` are those of its
    /// flip-flops that have a name, each with its count.
    pub fn counter(&self, name: &str, modulus: usize, count: Word, marks: &[(String, usize)]) {
        self.invariant(&format!("{name} is in range")).holds(count.at_most(modulus - 1));
        let (register, states) = (format!("{name}_lfsr"), counter::states(modulus));
        let state = |at: usize| states.get(at).copied().unwrap_or(0);
        self.twin().register(&register, count.table(self.register(&register).width(), state));
        let ends = [("first".into(), 0), ("last".into(), modulus - 1)];
        for (mark, at) in ends.iter().chain(marks) {
            self.twin().register(&format!("{name}_{mark}"), count.equals(*at));
        }
    }
}

/// Itself, so many enabled clocks later; `initial` after a reset.
pub(crate) fn later<S: Signal>(name: &str, value: S, initial: S, clocks: usize) -> S {
    (1..=clocks).fold(value, |value, clock| {
        let register = S::register_from(&format!("{name}{clock}"), initial);
        register.drive(value);
        register
    })
}
