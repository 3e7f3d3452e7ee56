//! The parameters of an algebraic decoder, which are worked out before any gate is built.

use super::folding::Work;
use super::schedule::{Schedule, Solver};
use crate::algebra::{Field, Symbol};
use crate::circuit::{check_gates, field};
use crate::code::{Alternant, BlockCode, Radius, Roots, Structure};
use crate::cores::stream::layout::{BlockLayout, counted};
use crate::cores::stream::settings::fewer_lanes;
use crate::error::{Error, Result};
use crate::hdl::Word;

/// Up to this many bits, inverses come from a ROM.
pub(super) const MAX_ROM_BITS: usize = 12;

pub(in crate::cores::stream) struct Config<'a> {
    pub(super) code: &'a BlockCode,
    pub(super) algebra: &'a Alternant,
    /// The field of the locators.
    pub(super) field: &'a Field,
    pub(super) roots: Roots,
    pub(super) layout: BlockLayout,
    /// Of one word.
    pub(super) radius: usize,
    pub(super) erasures: bool,
    /// A binary code with the first root 1. Every second step of the solver would change nothing
    /// and is left out, and every error value is 1.
    pub(super) halved: bool,
    /// The highest degree of a locator polynomial within reach.
    pub(super) degree: usize,
    /// The interleaved words of a block.
    pub(super) words: usize,
    /// The number of a block's first slot.
    pub(super) skew: usize,
    pub(super) origin: i64,
    pub(super) schedule: Schedule,
}

impl<'a> Config<'a> {
    /// None where algebra does not decode the words of this code to this radius.
    pub fn new(code: &'a BlockCode, layout: &BlockLayout, radius: Radius) -> Option<Self> {
        let (Structure::Alternant(algebra), Radius::Within(radius)) =
            (&code.word().structure, radius)
        else {
            return None;
        };
        let settings = layout.settings;
        let (field, roots, checks) = (&algebra.field, algebra.roots?, algebra.checks);
        let (is_reed_solomon, erasures) = (field.order() == code.field.order(), settings.erasures);
        if field.characteristic() != 2 || 2 * radius > checks || erasures && !is_reed_solomon {
            return None;
        }
        let halved = code.field.is_binary() && roots.first == 1;
        let degree = if erasures { checks } else { radius };
        let (rounds, terms) = match halved {
            true => (checks.div_ceil(2), checks.div_ceil(2) + degree / 2 * 2 + 1),
            false => (checks, checks + degree + 1),
        };
        let (plain, stages) = (!halved && !erasures, layout.settings.cuts.solver);
        let work = Work { rounds, terms, bits: field.degree(), degree, plain, stages };
        let words = code.depth();
        let beats = layout.fewest_beats();
        let mut schedule = Schedule::single(work, words, beats);
        if settings.packed && words <= beats {
            schedule = schedule.smallest(beats, usize::MAX).unwrap_or(schedule);
        }
        let rows = layout.slots().div_ceil(words);
        // Small powers of alpha are sparse in either direction, so the middle lane gets alpha^0.
        // A lane a word, for a whole period, does better still: its symbols need no factor at all.
        let whole = layout.lanes <= words && rows == field.order_of(roots.alpha);
        Some(Self {
            code,
            algebra,
            field,
            roots,
            layout: layout.clone(),
            radius,
            erasures,
            halved,
            degree,
            words,
            skew: rows * words - layout.slots(),
            origin: if whole { -1 } else { (layout.lanes / words / 2) as i64 },
            schedule,
        })
    }

    /// Refuses a decoder that is too large, or cannot keep the rate that it must.
    pub fn check(&self) -> Result<()> {
        let (m, lanes) = (self.field.degree(), self.layout.lanes);
        if self.layout.settings.packed && self.period() > self.layout.beats {
            let cause = format!("--stream {lanes} brings more than one interleaved word a clock");
            let most = self.layout.n / self.words;
            return Err(Error::input(cause).try_with(format!("--stream {most}")));
        }
        if self.layout.fewest_beats() == 1 && self.layout.beats > 1 {
            let cause =
                format!("--stream {lanes} gives one strength a single beat, and another more");
            let shortest = self.layout.each().fold(self.layout.n, |least, each| least.min(each.n));
            return Err(Error::input(cause).try_with(format!("--stream {}", shortest - 1)));
        }
        let steps = 1 + self.lengthenings();
        let syndromes = self.algebra.checks * (self.layout.width() + steps * m) * m / 2;
        let solver = (2 * self.multipliers() * m + 2 * self.schedule.work.terms) * m;
        let polynomials = if self.halved { 1 } else { 2 };
        let search = polynomials * (self.degree + 1) * (lanes + 1) * m * m / 2;
        let banks = (self.words - 1) * 4 * self.algebra.checks * m;
        // A word of ROM counts as a gate.
        let forney = 2 * m * m + if m <= MAX_ROM_BITS { 1 << m } else { 15 * m * m };
        let values = if self.layout.bits > 1 { lanes * forney } else { 0 };
        let solvers = self.schedule.solvers * solver;
        check_gates(syndromes + banks + solvers + search + values, fewer_lanes(lanes))
    }

    /// The stages that lengthen the shortest block to the longest. Each has it for less than its
    /// own length.
    pub(super) fn lengthenings(&self) -> usize {
        let fewest = self.layout.fewest_beats();
        (self.layout.beats - fewest).div_ceil((fewest - 1).max(1))
    }

    /// Whether the solver takes the syndromes last first, which gives the polynomials in 1/x. A
    /// folded solver's evaluator belongs to the last syndrome that it takes, and only the first
    /// root is the same at every strength.
    pub(super) fn is_reversed(&self) -> bool {
        let is_folded = matches!(self.schedule.solver, Solver::Folded(_));
        is_folded && !self.halved && !self.layout.strengths.is_empty()
    }

    /// A function of t, at the strength with this index.
    pub(super) fn at_strength(&self, index: Word, value: impl Fn(usize) -> Word) -> Word {
        let alone = self.layout.strengths.is_empty().then_some(self.radius);
        let all = self.layout.strengths.iter().map(|strength| strength.t).chain(alone);
        index.choose(&Vec::from_iter(all.map(value)))
    }

    pub fn period(&self) -> usize {
        self.schedule.period
    }

    /// The part of the latency that depends on the solvers.
    pub fn solving_clocks(&self) -> usize {
        self.schedule.clocks()
    }

    /// The smallest decoder of the same rate whose solving takes no longer; else the least it takes.
    pub fn smallest_within(self, clocks: usize) -> std::result::Result<Self, usize> {
        let schedule = self.schedule.smallest(self.period(), clocks)?;
        Ok(Self { schedule, ..self })
    }

    /// Of one solver.
    fn multipliers(&self) -> usize {
        match self.schedule.solver {
            Solver::Folded(folding) if folding.divides => folding.units + 1,
            Solver::Folded(folding) => 2 * folding.units,
            Solver::Serial => 3,
        }
    }

    pub fn describe(&self) -> String {
        let Schedule { work, solver, solvers, .. } = self.schedule;
        let (manner, serial) = match solver {
            Solver::Folded(folding) if folding.divides => {
                ("with a table of inverses", String::new())
            }
            Solver::Folded(folding) if folding.digits > 1 => {
                ("without inversion", format!(" that take {} clocks a product", folding.digits))
            }
            Solver::Folded(_) | Solver::Serial => ("without inversion", String::new()),
        };
        let turns = match (solvers, self.words) {
            (1, 1) => String::new(),
            (1, _) => ", a word at a time".into(),
            _ => format!(", in each of {solvers} solvers that take turns"),
        };
        format!(
            "Berlekamp-Massey {manner} in {}, on {} multipliers{serial}{turns}; Chien search{}",
            counted(solver.clocks(work), "clock"),
            self.multipliers(),
            if self.halved { "" } else { "; Forney's formula" },
        )
    }

    /// A constant power of alpha times an element.
    pub(super) fn times_alpha(&self, power: i64, element: Word) -> Word {
        field::scale(self.field, self.alpha(power), element)
    }

    pub(super) fn alpha(&self, power: i64) -> Symbol {
        self.field.pow(self.roots.alpha, power)
    }
}
