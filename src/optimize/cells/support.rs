//! Looks among the nodes of a window for the inputs of a cell that gives a wanted value.

use fastrand::Rng;

use super::bits::Bits;
use super::graph::{Function, Id};
use super::window::Window;
use crate::netlist::{INPUT_TABLES, all_lanes};
use crate::random::{below, choice};

/// The candidates that are compared for each input of a table but its last.
const RIVALS: usize = 6;

/// The patterns at which a value must be high, and those at which it must be low.
#[derive(Clone, Copy)]
pub struct Need {
    pub high: Bits,
    pub low: Bits,
}

impl Need {
    pub fn inverted(self) -> Self {
        Self { high: self.low, low: self.high }
    }

    fn within(&self, patterns: Bits) -> Self {
        Self { high: self.high & patterns, low: self.low & patterns }
    }

    fn is_constant(&self) -> bool {
        self.high.is_zero() || self.low.is_zero()
    }

    /// Whether `value` or its inverse meets it. `sample` is a pattern of `high`.
    fn is_met_by(&self, value: &Bits, sample: usize) -> bool {
        let level = value.at(sample);
        value.is_on(&self.high, level) && value.is_on(&self.low, !level)
    }
}

/// The table that is high where an input has this level.
fn literal(input: usize, level: bool) -> u64 {
    INPUT_TABLES[input] ^ all_lanes(!level)
}

pub struct Finder<'a> {
    pub window: &'a Window,
    /// The nodes that may serve, in the order in which they are tried.
    pub candidates: &'a [Id],
    pub random: &'a mut Rng,
    pub work: &'a mut usize,
}

impl Finder<'_> {
    /// The parts of `needs` that are still in doubt once the value of `id` is known.
    fn split(&mut self, needs: &[Need], id: Id) -> Vec<Need> {
        *self.work += 16 * needs.len();
        let value = *self.window.value(id);
        let halves = needs.iter().flat_map(|need| [need.within(value), need.within(!value)]);
        halves.filter(|half| !half.is_constant()).collect()
    }

    fn doubts(&mut self, need: Need, inputs: &[Id]) -> Vec<Need> {
        let whole = Vec::from_iter((!need.is_constant()).then_some(need));
        inputs.iter().fold(whole, |needs, &id| self.split(&needs, id))
    }

    /// The cell on `inputs`, which must leave no doubt.
    fn function(&mut self, need: Need, inputs: Vec<Id>) -> Function {
        let mut rows = vec![(u64::MAX, need.high)];
        for (&id, table) in inputs.iter().zip(INPUT_TABLES) {
            let value = *self.window.value(id);
            let halves = |&(row, high): &(u64, Bits)| {
                [(row & table, high & value), (row & !table, high & !value)]
            };
            *self.work += 8 * rows.len();
            rows = rows.iter().flat_map(halves).filter(|(_, high)| !high.is_zero()).collect();
        }
        let rows = rows.into_iter().filter(|(_, high)| !high.is_zero());
        Function { inputs, table: rows.fold(0, |table, (row, _)| table | row) }
    }

    /// A candidate that leaves none of `needs` in doubt.
    fn last_input(&mut self, needs: &[Need]) -> Option<Id> {
        let samples: Vec<usize> =
            needs.iter().filter_map(|need| need.high.any(self.random)).collect();
        *self.work += 2 * self.candidates.len();
        self.candidates.iter().copied().find(|&id| {
            let value = self.window.value(id);
            needs.iter().zip(&samples).all(|(need, &sample)| need.is_met_by(value, sample))
        })
    }

    /// A constant or a wire.
    pub fn wire(&mut self, need: Need) -> Option<Function> {
        let inputs = if need.is_constant() { vec![] } else { vec![self.last_input(&[need])?] };
        Some(self.function(need, inputs))
    }

    /// A table of at most `width` inputs, among them those of `inputs` that it needs. Each further
    /// input tells apart two patterns that are in doubt; of a few such, it leaves the least doubt.
    pub fn table(&mut self, need: Need, mut inputs: Vec<Id>, width: usize) -> Option<Function> {
        let (mut needs, kept) = (self.doubts(need, &inputs), inputs.len());
        while !needs.is_empty() {
            if let Some(last) = self.last_input(&needs) {
                inputs.push(last);
                break;
            }
            if inputs.len() + 2 > width {
                return None;
            }
            let doubt = needs[below(self.random, needs.len())];
            let (high, low) = (doubt.high.any(self.random)?, doubt.low.any(self.random)?);
            let (window, first) = (self.window, below(self.random, self.candidates.len().max(1)));
            let (early, late) = self.candidates.split_at(first);
            let tells = |&&id: &&Id| window.value(id).at(high) != window.value(id).at(low);
            let rivals = late.iter().chain(early).filter(tells).take(RIVALS);
            let pairs = |need: &Need| need.high.count() * need.low.count();
            let left = rivals.map(|&id| (id, self.split(&needs, id)));
            let (id, left) = left.min_by_key(|(_, left)| left.iter().map(pairs).sum::<u32>())?;
            inputs.push(id);
            needs = left;
        }
        for place in (0..kept).rev() {
            let others = [&inputs[..place], &inputs[place + 1..]].concat();
            if self.doubts(need, &others).is_empty() {
                inputs = others;
            }
        }
        Some(self.function(need, inputs))
    }

    /// The candidates, each in the polarity in which it is high wherever `need` is.
    pub fn covers(&mut self, need: Need) -> Vec<(Id, bool)> {
        let Some(sample) = need.high.any(self.random) else { return Vec::new() };
        *self.work += 3 * self.candidates.len();
        let polarities = self.candidates.iter().map(|&id| (id, self.window.value(id).at(sample)));
        polarities.filter(|&(id, level)| self.window.value(id).is_on(&need.high, level)).collect()
    }

    fn and(&mut self, need: Need) -> Option<Function> {
        let covers = self.covers(need);
        for (place, &(a, level_a)) in covers.iter().enumerate() {
            let value = *self.window.value(a);
            let left = need.low & if level_a { value } else { !value };
            *self.work += 8 + place;
            let ends = |&&(b, level): &&(Id, bool)| self.window.value(b).is_on(&left, !level);
            if let Some(&(b, level_b)) = covers[..place].iter().find(ends) {
                let table = literal(0, level_a) & literal(1, level_b);
                return Some(Function { inputs: vec![a, b], table });
            }
        }
        None
    }

    fn xor(&mut self, need: Need) -> Option<Function> {
        let (care, sample) = (need.high | need.low, need.high.any(self.random)?);
        // Of a value and its inverse, the one that is low at the sample.
        let digest = |value: Bits| (care & if value.at(sample) { !value } else { value }).digest();
        let digests: Vec<u64> =
            self.candidates.iter().map(|&id| digest(*self.window.value(id))).collect();
        let wanted = need.low.digest();
        *self.work += digests.len() * (8 + digests.len() / 16);
        (0..digests.len()).find_map(|place| {
            let other = digests[..place].iter().position(|&d| d == digests[place] ^ wanted)?;
            let inputs = vec![self.candidates[place], self.candidates[other]];
            let sum = *self.window.value(inputs[0]) ^ *self.window.value(inputs[1]);
            let table = literal(0, sum.at(sample)) ^ INPUT_TABLES[1];
            need.is_met_by(&sum, sample).then_some(Function { inputs, table })
        })
    }

    /// A gate of two inputs.
    pub fn gate(&mut self, need: Need) -> Option<Function> {
        let first = self.random.u8(..3);
        (first..first + 3).find_map(|kind| match kind % 3 {
            0 => self.and(need),
            1 => self.and(need.inverted()).map(|or| Function { table: !or.table, ..or }),
            _ => self.xor(need),
        })
    }

    /// A gate on a candidate, and what its other input would have to be. `near` are nodes worth
    /// adding to it.
    pub fn outer_gate(&mut self, need: Need, near: &[Id]) -> Option<(Function, Need)> {
        let gate = |id: Id, table: u64| Function { inputs: vec![id], table };
        let [own, other, ..] = INPUT_TABLES;
        if self.random.u8(..4) == 0 {
            let id = *choice(self.random, near)?;
            let (value, care) = (*self.window.value(id), need.high | need.low);
            let high = (need.high ^ value) & care;
            return Some((gate(id, own ^ other), Need { high, low: care ^ high }));
        }
        let first = self.random.bool();
        [first, !first].into_iter().find_map(|is_or| {
            let need = if is_or { need.inverted() } else { need };
            let covers = self.covers(need);
            let &(id, level) = choice(self.random, &covers)?;
            let value = *self.window.value(id);
            let low = need.low & if level { value } else { !value };
            let and = literal(0, level) & other;
            Some((gate(id, if is_or { !and } else { and }), Need { low, ..need }))
        })
    }
}
