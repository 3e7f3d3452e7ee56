//! Questions about gates, for the SAT solver.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use super::{Gate, Net, Netlist, NodeId, any_source};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Never,
    At(Vec<bool>),
    Unknown,
}

/// Stops the solver after so many conflicts, and tells how many are left after each.
struct Allowance<'a>(u64, &'a dyn Fn(u64));

impl Callbacks for Allowance<'_> {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.0 = self.0.saturating_sub(1);
        self.1(self.0);
    }

    fn stop(&self) -> bool {
        self.0 == 0
    }
}

/// Tseitin's clauses for a gate.
fn clauses(gate: Gate, y: Net) -> Vec<Vec<Net>> {
    match gate {
        Gate::And(a, b) => vec![vec![!y, a], vec![!y, b], vec![y, !a, !b]],
        Gate::Xor(a, b) => vec![vec![!y, a, b], vec![!y, !a, !b], vec![y, !a, b], vec![y, a, !b]],
        Gate::Mux { select: s, one, zero } => {
            vec![vec![!s, !one, y], vec![!s, one, !y], vec![s, !zero, y], vec![s, zero, !y]]
        }
        Gate::Lut(_) => unreachable!("tables are spelled out in multiplexers first"),
        any_source!() => Vec::new(),
    }
}

/// A solver that takes clauses between its solutions.
pub(crate) struct Sat<'a>(batsat::Solver<Allowance<'a>>);

impl<'a> Sat<'a> {
    /// `left` hears how many conflicts remain.
    pub fn new(left: &'a dyn Fn(u64)) -> Self {
        Self(batsat::Solver::new(SolverOpts::default(), Allowance(0, left)))
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.0.new_var_default(), true)
    }

    pub fn variables(&self) -> u64 {
        self.0.num_vars().into()
    }

    pub fn clause(&mut self, mut literals: Vec<Lit>) {
        self.0.add_clause_reuse(&mut literals);
    }

    pub fn gate(&mut self, gate: Gate, output: Net, literal: impl Fn(Net) -> Lit) {
        let zero = (gate == Gate::Zero).then(|| vec![!output]);
        for clause in clauses(gate, output).into_iter().chain(zero) {
            self.clause(clause.into_iter().map(&literal).collect());
        }
    }

    /// Whether there is a solution, unless that takes more `conflicts`; and those that are left.
    pub fn solve(&mut self, conflicts: u64) -> (Option<bool>, u64) {
        self.0.cb_mut().0 = conflicts;
        let outcome = self.0.solve_limited(&[]);
        ((outcome != lbool::UNDEF).then(|| outcome == lbool::TRUE), self.0.cb().0)
    }

    pub fn value(&self, literal: Lit) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }
}

/// Some gates of a netlist. Whatever else they read may take any value.
pub(crate) struct Window<'a> {
    pub netlist: &'a Netlist,
    pub nodes: &'a [NodeId],
}

impl Window<'_> {
    /// Seeks values that raise a net in each of `goals`, and gives those of `shown`. It spends at
    /// most `conflicts`, and tells `left` how many remain.
    pub fn satisfy(
        &self,
        goals: &[&[Net]],
        shown: &[Net],
        conflicts: u64,
        left: &dyn Fn(u64),
    ) -> Answer {
        let mut sat = Sat::new(left);
        let mut variables: FxHashMap<NodeId, _> =
            self.nodes.iter().map(|&node| (node, sat.variable())).collect();
        let gates =
            self.nodes.iter().flat_map(|&node| clauses(self.netlist.gate(node), Net::of(node)));
        let goals = goals.iter().map(|goal| goal.to_vec());
        let signed = |variable: Lit, net: Net| if net.is_inverted() { !variable } else { variable };
        for clause in [vec![Net::ONE]].into_iter().chain(gates).chain(goals) {
            let literal = |net: Net| {
                signed(*variables.entry(net.node()).or_insert_with(|| sat.variable()), net)
            };
            let literals = clause.into_iter().map(literal).collect();
            sat.clause(literals);
        }
        let outcome = sat.solve(conflicts).0;
        let value = |&net: &Net| sat.value(signed(variables[&net.node()], net));
        match outcome {
            Some(true) => Answer::At(shown.iter().map(value).collect()),
            Some(false) => Answer::Never,
            None => Answer::Unknown,
        }
    }
}
