//! A combinational function from a row of bits to a row of bits.

use rayon::prelude::*;

use crate::hdl::{Bit, Signal, Word, built, inline};
use crate::netlist::{Evaluator, INPUT_TABLES, Net, Netlist, counting_lanes};
use crate::progress::{Measure, Task};

pub(super) struct Logic {
    pub netlist: Netlist,
}

impl Logic {
    /// Gates that no output needs are left out.
    pub fn new(netlist: &Netlist) -> Self {
        Self { netlist: crate::optimize::tidy(netlist) }
    }

    pub fn build(width: usize, outputs: impl FnOnce(Word) -> Word) -> Self {
        let netlist = built(|| outputs(Word::input("in", width, "")).output("out", ""));
        Self::new(&netlist.expect("gates alone cannot be left undriven").flat())
    }

    pub fn inputs(&self) -> &[Net] {
        self.netlist.inputs.first().map_or(&[], |port| &port.bits)
    }

    pub fn outputs(&self) -> &[Net] {
        self.netlist.outputs.first().map_or(&[], |port| &port.bits)
    }

    /// A copy of the function on these bits; inputs past their end are zero.
    pub fn apply(&self, inputs: Word) -> Word {
        inline("", &self.netlist, &[("in", inputs.resize(self.inputs().len()))]).word("out")
    }

    /// The first input that raises an output, among `rounds` times 64. `lanes` gives an input bit's
    /// 64 values in a round.
    pub fn search(
        &self,
        rounds: u64,
        lanes: impl Fn(u64, usize) -> u64 + Sync,
    ) -> Option<Vec<bool>> {
        const ROUNDS_A_TASK: u64 = 256;
        let tasks = rounds.div_ceil(ROUNDS_A_TASK);
        let progress = (tasks > 16).then(|| Task::new("enumerating", Measure::OutOf(tasks)));
        (0..tasks).into_par_iter().find_map_first(|task| {
            progress.iter().for_each(|progress| progress.advance(1));
            let mut evaluator = Evaluator::new(&self.netlist);
            (task * ROUNDS_A_TASK..rounds.min((task + 1) * ROUNDS_A_TASK)).find_map(|round| {
                for (bit, &net) in self.inputs().iter().enumerate() {
                    evaluator.set_net(net, lanes(round, bit));
                }
                evaluator.settle();
                let raised = self.outputs().iter().fold(0, |any, &net| any | evaluator.value(net));
                let value = |&net| evaluator.value(net) >> raised.trailing_zeros() & 1 == 1;
                (raised != 0).then(|| self.inputs().iter().map(value).collect())
            })
        })
    }

    /// The rounds of 64 that try every input.
    pub fn rounds_for_all(&self) -> u64 {
        2_u64.saturating_pow(self.inputs().len().saturating_sub(INPUT_TABLES.len()) as u32)
    }

    pub fn search_all(&self) -> Option<Vec<bool>> {
        self.search(self.rounds_for_all(), counting_lanes)
    }
}

/// For each of `width` bits, the sum of the inputs whose row has that bit.
pub(super) fn combine(width: usize, inputs: Word, rows: &[Vec<usize>]) -> Word {
    let mut terms = vec![Vec::new(); width];
    for (input, row) in inputs.bits().zip(rows) {
        row.iter().for_each(|&bit| terms[bit].push(input));
    }
    terms.into_iter().map(Bit::parity).collect()
}

/// Where two words differ.
pub(super) fn differences<T: PartialEq>(a: &[T], b: &[T]) -> Vec<usize> {
    (0..a.len()).filter(|&bit| a[bit] != b[bit]).collect()
}
