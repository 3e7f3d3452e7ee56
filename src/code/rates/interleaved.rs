//! The rates of interleaved words follow from those of one: the whole is flagged where any is, and
//! corrected where all are.

use std::array::from_fn;

use super::row::{Method, Row, SHORT_LENGTH, Table};
use super::{LEAST, Share};

/// A share's value, and the ends of its interval.
type Span = [f64; 3];

fn span(share: Share) -> Span {
    let [low, high] = share.interval.unwrap_or([share.value; 2]);
    [share.value, low, high]
}

fn share(span: Span) -> Share {
    let [value, low, high] = span.map(|end| end.min(1.0));
    Share { value, interval: (low < high).then_some([low, high]) }
}

/// Zero only where a factor is.
fn times(a: Span, b: Span) -> Span {
    from_fn(|end| if a[end] == 0.0 || b[end] == 0.0 { 0.0 } else { (a[end] * b[end]).max(LEAST) })
}

fn plus(a: Span, b: Span) -> Span {
    from_fn(|end| a[end] + b[end])
}

/// Each is kept by itself, since a small one would not survive a subtraction from 1.
#[derive(Clone, Copy)]
pub(super) struct Fates {
    corrected: Span,
    flagged: Span,
    wrong: Span,
    lost: Span,
}

impl Fates {
    const NONE: Self =
        Self { corrected: [0.0; 3], flagged: [0.0; 3], wrong: [0.0; 3], lost: [0.0; 3] };
    pub const CORRECTED: Self = Self { corrected: [1.0; 3], ..Self::NONE };

    fn of_row(row: &Row) -> Self {
        let [corrected, flagged, wrong, lost] =
            [row.corrected, row.flagged, row.wrong, row.lost].map(span);
        Self { corrected, flagged, wrong, lost }
    }

    /// Tells nothing of the flagged words.
    pub fn of_losses(lost: Share, wrong: Share) -> Self {
        let [value, low, high] = span(lost);
        let corrected = [value, high, low].map(|lost| 1.0 - lost);
        Self { corrected, wrong: span(wrong), lost: span(lost), ..Self::NONE }
    }

    /// Of two independent words together.
    pub fn and(self, other: Self) -> Self {
        let [accepted, also] = [self, other].map(|word| plus(word.corrected, word.wrong));
        Self {
            corrected: times(self.corrected, other.corrected),
            flagged: plus(self.flagged, times(accepted, other.flagged)),
            wrong: plus(times(self.wrong, also), times(self.corrected, other.wrong)),
            lost: plus(self.lost, times(self.corrected, other.lost)),
        }
    }

    fn add(&mut self, chance: f64, other: Self) {
        let add = |sum: &mut Span, part: Span| *sum = plus(*sum, times([chance; 3], part));
        add(&mut self.corrected, other.corrected);
        add(&mut self.flagged, other.flagged);
        add(&mut self.wrong, other.wrong);
        add(&mut self.lost, other.lost);
    }

    pub fn lost(self) -> Share {
        share(self.lost)
    }

    pub fn wrong(self) -> Share {
        share(self.wrong)
    }
}

/// ln C(n, k) for k from 0 to `last`.
fn ln_choices(n: usize, last: usize) -> Vec<f64> {
    let step = |ln: &mut f64, k: usize| {
        *ln += libm::log((n + 1 - k) as f64 / k as f64);
        Some(*ln)
    };
    [0.0].into_iter().chain((1..=last.min(n)).scan(0.0, step)).collect()
}

/// As far as the rows of the words reach.
pub(super) fn rows(words: &[(Table, usize)]) -> Vec<Row> {
    let cut = words.iter().filter(|(table, _)| table.rows.len() <= table.spectrum.n);
    let last = cut.map(|(table, _)| table.rows.len() - 1).min().unwrap_or(SHORT_LENGTH);
    let (mut all, mut length) = (vec![Fates::CORRECTED], 0);
    for table in words.iter().flat_map(|(table, count)| std::iter::repeat_n(table, *count)) {
        let n = table.spectrum.n;
        let [before, own, both] = [length, n, length + n].map(|n| ln_choices(n, last));
        let mut next = vec![Fates::NONE; both.len()];
        for (errors, sum) in next.iter_mut().enumerate() {
            for here in errors.saturating_sub(length)..=errors.min(n) {
                let chance = libm::exp(before[errors - here] + own[here] - both[errors]).max(LEAST);
                sum.add(chance, all[errors - here].and(Fates::of_row(&table.rows[here])));
            }
        }
        (all, length) = (next, length + n);
    }
    let row = |(errors, fates): (usize, Fates)| {
        // The method of the heaviest row that enters, where an estimate goes before an exact one.
        let methods = words.iter().flat_map(|(table, _)| table.rows.iter().take(errors + 1));
        let method = methods.map(|row| row.method).max_by_key(|method| !method.is_exact());
        if fates.lost[2] == 0.0 {
            return Row::all_corrected(errors);
        }
        // Rounded chances need not add up to 1, even where nothing else can happen.
        let beside = |own, rest: Span| if rest[2] == 0.0 { Share::of(1.0) } else { share(own) };
        let corrected = share(fates.corrected);
        let flagged = beside(fates.flagged, plus(fates.corrected, fates.wrong));
        let wrong = beside(fates.wrong, plus(fates.corrected, fates.flagged));
        let lost = beside(fates.lost, fates.corrected);
        Row { errors, corrected, flagged, wrong, lost, method: method.unwrap_or(Method::Distance) }
    };
    all.into_iter().enumerate().map(row).collect()
}
