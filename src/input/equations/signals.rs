//! The names of a text, and what has been assigned to their bits.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::value::{MAX_BITS, Sum, Value, unknown};

/// The indices of a vector's highest and lowest bit.
pub(super) type Range = [usize; 2];

/// From the lowest bit up.
pub(super) fn indices([left, right]: Range) -> impl Iterator<Item = usize> {
    (0..=left.abs_diff(right)).map(move |at| if left < right { right - at } else { right + at })
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Inner,
    Input,
    Output,
}

#[derive(Default)]
pub(super) struct Signal<'a> {
    pub name: &'a str,
    /// As declared, or else as far as the text names or masks its bits.
    pub range: Option<Range>,
    pub is_declared: bool,
    /// The bits of its type in C, which need not all be in use.
    pub capacity: Option<usize>,
    pub role: Role,
    /// By index: the latest sum, and whether anything has read it.
    pub assigned: BTreeMap<usize, (Sum, bool)>,
    /// By index: the unknown that stands for a bit that was read before any assignment.
    pub unknowns: BTreeMap<usize, usize>,
    /// The place of its first assignment among the tokens.
    pub order: Option<usize>,
    /// A signal of another name is made from it.
    pub feeds: bool,
}

/// `p` of `p3` and of `p_3`.
pub(super) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_')
}

impl Signal<'_> {
    pub fn bounds(&self) -> Range {
        self.range.unwrap_or_default()
    }

    /// The 3 of `p3`.
    pub fn suffix(&self) -> Option<usize> {
        let digits = self.name[stem(self.name).len()..].trim_start_matches('_');
        digits.parse().ok().filter(|&number| number < MAX_BITS)
    }

    /// The name and the number of a bit: `p` and 3, for `p[3]` and for a lone `p3`.
    pub fn label(&self, index: usize) -> (&str, usize) {
        match self.suffix().filter(|_| self.bounds() == [0, 0]) {
            Some(number) => (stem(self.name), number),
            None => (self.name, index),
        }
    }

    /// Takes in indices that the text names.
    pub fn cover(&mut self, [a, b]: Range) -> Result<(), &'static str> {
        let [left, right] = self.range.unwrap_or([a, a]);
        let all = [left.max(right).max(a).max(b), left.min(right).min(a).min(b)];
        if !self.is_declared {
            self.range = Some(all);
        } else if all[0] - all[1] > left.abs_diff(right) {
            return Err("has no such bit");
        }
        Ok(())
    }

    /// `count` is that of all unknowns.
    pub fn read(&mut self, range: Range, count: &mut usize) -> Value {
        let bit = |index: usize| match self.assigned.get_mut(&index) {
            Some((sum, is_read)) => {
                *is_read = true;
                sum.clone()
            }
            None => unknown(*self.unknowns.entry(index).or_insert_with(|| {
                *count += 1;
                *count - 1
            })),
        };
        indices(range).map(bit).collect::<Vec<_>>().into()
    }

    /// Assigns to a part or to the whole. In a `concurrent` assignment, earlier reads see it too.
    pub fn write(
        &mut self,
        part: Option<Range>,
        mut value: Value,
        concurrent: bool,
    ) -> Result<(), &'static str> {
        if let Some(capacity) = self.capacity.filter(|&capacity| capacity < value.bits.len()) {
            value = value.resized(capacity);
        }
        if part.is_none() && !self.is_declared {
            // A constant only clears or sets the bits that the text goes on to name.
            let named = if value.is_constant() { self.bounds()[0] } else { 0 };
            let top = named.max(value.bits.len().max(1) - 1);
            if !self.unknowns.is_empty() && self.bounds() != [top, 0] {
                return Err("is read before its width is known");
            }
            self.assigned.split_off(&(top + 1));
            self.range = Some([top, 0]);
        }
        let range = part.unwrap_or(self.bounds());
        let width = indices(range).count();
        if value.bits.iter().skip(width).any(|bit| !bit.is_zero()) || value.has_carried && width > 1
        {
            return Err("has another width than its value");
        }
        for (at, index) in indices(range).enumerate() {
            let sum = value.bit(at);
            let old = self.assigned.insert(index, (sum.clone(), false));
            let is_lost = |old: &Sum, is_read| if is_read { concurrent } else { old.bits() > 1 };
            if old.is_some_and(|(old, is_read)| old != sum && is_lost(&old, is_read)) {
                return Err("is assigned twice");
            }
        }
        Ok(())
    }
}

/// All signals by their names, which in VHDL are in lower case.
pub(super) struct Signals<'a> {
    pub all: BTreeMap<String, Signal<'a>>,
    pub unknowns: usize,
    /// They are those of a module, whose data must be an input.
    pub has_ports: bool,
}
