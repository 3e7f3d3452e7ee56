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
        let mut sat = batsat::Solver::new(SolverOpts::default(), Allowance(conflicts, left));
        let mut variables: FxHashMap<NodeId, _> =
            self.nodes.iter().map(|&node| (node, sat.new_var_default())).collect();
        let gates =
            self.nodes.iter().flat_map(|&node| clauses(self.netlist.gate(node), Net::of(node)));
        let goals = goals.iter().map(|goal| goal.to_vec());
        for clause in [vec![Net::ONE]].into_iter().chain(gates).chain(goals) {
            let literal = |net: Net| {
                let variable = variables.entry(net.node()).or_insert_with(|| sat.new_var_default());
                Lit::new(*variable, !net.is_inverted())
            };
            let mut literals = clause.into_iter().map(literal).collect();
            sat.add_clause_reuse(&mut literals);
        }
        sat.cb_mut().0 = conflicts;
        let outcome = sat.solve_limited(&[]);
        let value = |net: &Net| {
            sat.value_lit(Lit::new(variables[&net.node()], !net.is_inverted())) == lbool::TRUE
        };
        match outcome {
            _ if outcome == lbool::TRUE => Answer::At(shown.iter().map(value).collect()),
            _ if outcome == lbool::FALSE => Answer::Never,
            _ => Answer::Unknown,
        }
    }
}
