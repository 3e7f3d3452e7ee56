//! Where a clocked CRC's registers go.

use super::word::DataWord;
use crate::families::crc::model::Crc;
use crate::hdl::width_for;
use crate::options::Target;

/// What lies before the feedback loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Front {
    /// The loop takes the data itself, after so many registers. One matrix serves data and state.
    Plain(usize),
    /// So many stages add up the data's own term, and leave the loop only the CRC's bits.
    Summed(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Schedule {
    pub front: Front,
    /// A word that lacks this many bytes or more enters that much later. Zero for none.
    pub shift: usize,
    /// The bits of the count of missing bytes that each stage after the loop takes back out. A
    /// register stands between two stages.
    pub back: Vec<Vec<usize>>,
}

/// Estimates of depth, in the target's cells.
#[derive(Clone, Copy)]
pub(super) struct Planner<'a> {
    pub crc: &'a Crc,
    pub word: DataWord,
    pub target: Target,
}

impl Front {
    pub fn stages(self) -> usize {
        let (Front::Plain(stages) | Front::Summed(stages)) = self;
        stages
    }
}

impl Schedule {
    pub fn latency(&self) -> usize {
        self.front.stages() + self.back.len()
    }

    /// Without a register before the loop, data and state are added first and shifted together.
    pub fn shifts_in_loop(&self) -> bool {
        self.front == Front::Plain(0) && self.shift > 0
    }
}

/// The bits that count the missing bytes which `shift` leaves.
pub(super) fn count_bits(word: DataWord, shift: usize) -> usize {
    match word.keep && word.width > 8 {
        true => width_for(word.width / 8 - 1) - usize::from(shift > 0),
        false => 0,
    }
}

impl Planner<'_> {
    fn levels(self, inputs: usize) -> usize {
        let log = inputs.saturating_sub(1).checked_ilog(self.target.cell_inputs());
        log.map_or(0, |log| log as usize + 1)
    }

    /// The top bit of the count costs one more copy of the state this way, and a dense matrix after
    /// the loop. A summed front would need that matrix inside the loop.
    fn shift(self, front: Front) -> usize {
        let bytes = (1 << count_bits(self.word, 0)) / 2;
        let fits = 8 * bytes + self.crc.width <= self.word.width;
        if fits && matches!(front, Front::Plain(_)) { bytes } else { 0 }
    }

    /// The longest path up to the loop's register. About half of a matrix's entries are ones.
    fn depth(self, front: Front) -> usize {
        let masks = usize::from(self.word.keep);
        let data = 1 + self.levels(self.word.width / 2);
        match front {
            Front::Plain(0) => masks + data,
            Front::Plain(_) => data,
            Front::Summed(stages) => {
                let feedback = 1 + self.levels(self.crc.width.min(self.word.width) / 2);
                feedback.max((masks + data).div_ceil(stages))
            }
        }
    }

    /// A matrix, and the choice of whether to apply it.
    fn undo_depth(self, bit: usize) -> usize {
        1 + self.levels((4 << bit).clamp(8, self.crc.width.max(16) / 2))
    }

    /// The fewest stages of at most `limit` cells, as far as a single matrix allows.
    fn back(self, front: Front, limit: usize) -> Vec<Vec<usize>> {
        let mut stages = vec![Vec::new()];
        let mut depth = 0;
        for bit in (0..count_bits(self.word, self.shift(front))).rev() {
            if depth > 0 && depth + self.undo_depth(bit) > limit {
                stages.push(Vec::new());
                depth = 0;
            }
            depth += self.undo_depth(bit);
            stages.last_mut().into_iter().for_each(|stage| stage.push(bit));
        }
        stages
    }

    /// The shallowest schedule with this many registers beside the loop's; of equals, the smallest.
    pub fn with_spare(self, spare: usize) -> Schedule {
        let fronts = (0..=spare.min(1)).map(Front::Plain).chain((1..=spare).map(Front::Summed));
        let schedule = |front: Front| {
            let stages = 1 + spare - front.stages();
            let fitting =
                (1..).map(|limit| self.back(front, limit)).find(|back| back.len() <= stages);
            let mut back = fitting.unwrap_or_default();
            let depths =
                back.iter().map(|stage| stage.iter().map(|&bit| self.undo_depth(bit)).sum());
            let depth = depths.fold(self.depth(front), usize::max);
            back.resize(stages, Vec::new());
            (depth, Schedule { front, shift: self.shift(front), back })
        };
        let best = fronts.map(schedule).min_by_key(|(depth, _)| *depth);
        best.expect("the loop can always take the data itself").1
    }

    /// A stage for each matrix after the loop, which keeps its pace, and a register on the CRC.
    pub fn at_pace(self, front: Front) -> Schedule {
        let mut back = self.back(front, 1);
        back.retain(|stage| !stage.is_empty());
        back.push(Vec::new());
        Schedule { front, shift: self.shift(front), back }
    }
}
