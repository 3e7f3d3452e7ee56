//! A combinational function from a row of bits to a row of bits.

use rayon::prelude::*;

use crate::netlist::{Builder, Evaluator, INPUT_TABLES, Net, Netlist, counting_lanes};
use crate::progress::{Measure, Task};

pub(super) struct Logic {
    pub netlist: Netlist,
}

impl Logic {
    /// Gates that no output needs are left out.
    pub fn build(width: usize, outputs: impl FnOnce(&mut Builder, &[Net]) -> Vec<Net>) -> Self {
        let mut builder = Builder::new();
        let inputs = builder.input("in", width);
        let outputs = outputs(&mut builder, &inputs);
        builder.output("out", &outputs);
        Self { netlist: crate::optimize::tidy(&builder.finish()) }
    }

    pub fn inputs(&self) -> &[Net] {
        &self.netlist.inputs[0].bits
    }

    pub fn outputs(&self) -> &[Net] {
        &self.netlist.outputs[0].bits
    }

    /// A copy of the function on these nets; inputs past their end are zero.
    pub fn apply(&self, builder: &mut Builder, inputs: &[Net]) -> Vec<Net> {
        let inputs = Net::resize(inputs, self.inputs().len());
        builder.instantiate("", &self.netlist, &[("in", &inputs)]).remove("out").unwrap_or_default()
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

/// For each of `width` bits, the sum of the nets whose row has that bit.
pub(super) fn combine(
    builder: &mut Builder,
    width: usize,
    nets: &[Net],
    rows: &[Vec<usize>],
) -> Vec<Net> {
    let mut terms = vec![Vec::new(); width];
    for (&net, row) in nets.iter().zip(rows) {
        row.iter().for_each(|&bit| terms[bit].push(net));
    }
    terms.iter().map(|terms| builder.xor_all(terms)).collect()
}

/// Where two words differ.
pub(super) fn differences<T: PartialEq>(a: &[T], b: &[T]) -> Vec<usize> {
    (0..a.len()).filter(|&bit| a[bit] != b[bit]).collect()
}
