//! The registers of `--pipeline`: each part offers some, and those stay that shorten the longest path.

use crate::circuit::field;
use crate::error::Result;
use crate::hdl::{Signal, Word};
use crate::netlist::Netlist;
use crate::optimize::longest_path;

/// The sums that one LUT adds up.
const SUMS_A_STAGE: usize = 3;

/// The further stages of each part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cuts {
    /// Between a beat and the loop of its syndromes or its remainder.
    pub sums: usize,
    /// In each round of the solver.
    pub solver: usize,
    pub search: usize,
    /// Behind the ROM of inverses.
    pub values: usize,
    /// Behind the RAM of the message, which is read that much sooner.
    pub buffer: usize,
    pub verdict: usize,
    /// Between an encoder's remainder and its output.
    pub sender: usize,
}

impl Cuts {
    /// Each part with the most stages that it has a use for.
    pub fn parts(&mut self) -> [(&mut usize, usize); 7] {
        let Self { sums, solver, search, values, buffer, verdict, sender } = self;
        [(solver, 1), (sums, 2), (search, 2), (verdict, 2), (values, 1), (sender, 1), (buffer, 1)]
    }

    fn up_to(stages: usize) -> Self {
        let mut cuts = Self::default();
        cuts.parts().into_iter().for_each(|(own, most)| *own = stages.min(most));
        cuts
    }
}

/// The fewest cuts, of up to so many `stages`, that make the longest path of `build` as short as any can.
pub(super) fn fit(stages: usize, build: impl Fn(Cuts) -> Result<Netlist>) -> Option<Cuts> {
    // Cuts may be refused, as past `--max-latency`.
    let path = |cuts: Cuts| build(cuts).and_then(|netlist| longest_path(&netlist)).ok();
    let mut levels = (1..=stages.min(2)).rev().map(Cuts::up_to);
    let (mut cuts, mut least) = levels.find_map(|cuts| Some((cuts, path(cuts)?)))?;
    for part in 0..cuts.parts().len() {
        for stages in 0..*cuts.parts()[part].0 {
            let mut fewer = cuts;
            *fewer.parts()[part].0 = stages;
            if let Some(path) = path(fewer).filter(|&path| path <= least) {
                (cuts, least) = (fewer, path);
                break;
            }
        }
    }
    Some(cuts)
}

/// The sum of `terms`, from a register. Partial sums have so many `stages` of registers before it.
pub(super) fn staged_sum(name: &str, terms: &[Vec<Word>], stages: usize) -> Word {
    let mut lanes = terms.to_vec();
    for stage in (0..=stages).rev() {
        let (width, count) = (lanes[0][0].width(), lanes[0].len());
        let size = count.div_ceil(SUMS_A_STAGE.pow(stage as u32));
        let sums = lanes.iter().flat_map(|terms| terms.chunks(size));
        let sums = Word::concat(sums.map(|terms| field::sum(terms.iter().copied())));
        let sums =
            sums.delayed(&if stage > 0 { format!("{name}_parts{stage}") } else { name.into() });
        let each = width * count.div_ceil(size);
        lanes = sums.lanes(each).map(|lane| lane.lanes(width).collect()).collect();
    }
    Word::concat(lanes.concat())
}
