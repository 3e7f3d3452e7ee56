//! Counters. Most are feedback shift registers, which step with a gate or two and no carry.

use super::field;
use crate::hdl::{Bit, Signal, Word, clock_enable, in_section, width_for};

/// Counts from 0 to `modulus - 1` and round again, in the enabled clocks in which `step` is high.
/// Gives the count, and whether it is the last.
pub(crate) fn binary(name: &str, modulus: usize, step: Bit) -> (Word, Bit) {
    let count = Word::register(name, modulus.next_power_of_two().ilog2() as usize);
    let is_last = count.equals(modulus - 1);
    count.clear_when(is_last & !modulus.is_power_of_two()).drive_when(step, count + 1);
    (count, is_last)
}

/// The states of a Galois register, from 1 until it returns there.
struct Cycle {
    width: usize,
    taps: u64,
    states: Vec<u64>,
}

impl Cycle {
    /// The narrowest register with a cycle of `length` or more, by the fewest taps.
    fn at_least(length: usize) -> Self {
        let width = width_for(length);
        let run = |taps: u64| {
            let next = |&state: &u64| {
                let shifted = (state << 1) % (1 << width);
                Some(shifted ^ (taps * (state >> (width - 1)))).filter(|&state| state != 1)
            };
            Self { width, taps, states: std::iter::successors(Some(1), next).collect() }
        };
        let with = |ones| (1_u64..1 << width).step_by(2).filter(move |t| t.count_ones() == ones);
        let mut cycles = (1..=width as u32).flat_map(with).map(run);
        cycles.find(|cycle| cycle.states.len() >= length).expect("a primitive polynomial")
    }

    fn register(&self, name: &str) -> Word {
        Word::register_from(name, self.state(0))
    }

    fn state(&self, count: usize) -> Word {
        Word::constant(self.states[count].into(), self.width)
    }

    fn next(&self, state: Word) -> Word {
        state.shifted_up(1).resize(self.width)
            ^ (Word::constant(self.taps.into(), self.width) & state.top())
    }
}

/// The state of a [`Counter`] or a [`pointer`] at each count, up to the end of its cycle.
pub(crate) fn states(modulus: usize) -> Vec<u64> {
    Cycle::at_least(modulus).states
}

/// An address that visits `words` or more words in a fixed order, round and round.
pub(crate) fn pointer(name: &str, words: usize, step: Bit) -> Word {
    let cycle = Cycle::at_least(words);
    let address = cycle.register(name);
    address.drive_when(step, cycle.next(address));
    address
}

/// In a step in which `when` is high, a counter goes to the count `to`.
#[derive(Clone, Copy)]
pub(crate) struct Jump {
    pub when: Bit,
    pub to: usize,
}

impl Jump {
    pub const NEVER: Self = Self { when: Bit::ZERO, to: 0 };
}

/// Counts from 0 to `modulus - 1` and round again, in the enabled clocks in which `step` is high.
pub(crate) struct Counter {
    name: String,
    /// The clock enable under which it was made.
    scope: Bit,
    step: Bit,
    jump: Jump,
    /// The value of `state` at each count.
    pub states: Vec<u64>,
    pub state: Word,
    /// High at the last count.
    pub last: Bit,
}

impl Counter {
    /// `things` are what it counts, such as "beats of a codeword".
    pub fn new(name: &str, things: &str, modulus: usize, step: Bit) -> Self {
        Self::jumping(name, things, modulus, step, Jump::NEVER)
    }

    /// At the last count, a jump must lead to 0.
    pub fn jumping(name: &str, things: &str, modulus: usize, step: Bit, jump: Jump) -> Self {
        let (states, state, scope) = (vec![0], Word::EMPTY, clock_enable());
        let mut counter =
            Self { name: name.into(), scope, step, jump, states, state, last: Bit::ONE };
        if modulus == 1 {
            return counter;
        }
        let sentence = format!(
            "Counts the {modulus} {things}. The count is an LFSR that starts at 1, not a binary number."
        );
        in_section(&format!("{name}_counter"), &sentence, || {
            let cycle = Cycle::at_least(modulus);
            let state = cycle.register(&format!("{name}_lfsr"));
            state.drive_when(step, jump.when.mux(cycle.state(jump.to), cycle.next(state)));
            (counter.states, counter.state) = (cycle.states[..modulus].to_vec(), state);
            counter.last = counter.at("last", modulus - 1);
            // A whole cycle comes round by itself.
            state.clear_when(counter.last & (modulus < cycle.states.len()));
        });
        counter
    }

    /// A flip-flop that is high at count 0.
    pub fn first(&self) -> Bit {
        self.flip_flop("first", 0, || self.last)
    }

    /// A flip-flop that is high at one count.
    pub fn at(&self, name: &str, count: usize) -> Bit {
        self.flip_flop(name, count, || {
            self.decode(|now| Some((now + 1) % self.states.len() == count))
        })
    }

    fn flip_flop(&self, name: &str, count: usize, coming: impl FnOnce() -> Bit) -> Bit {
        let counter = &self.name;
        assert_eq!(clock_enable(), self.scope, "the counter {counter} has another clock enable");
        if self.state.is_empty() {
            return Bit::ONE;
        }
        in_section(&format!("{counter}_counter"), "", || {
            let is_there = Bit::register_from(&format!("{counter}_{name}"), (count == 0).into());
            let next = self.jump.when.mux((self.jump.to == count).into(), coming());
            is_there.drive_when(self.step, next);
            is_there
        })
    }

    /// Any function of the count, which gives none where its value does not matter.
    pub fn decode(&self, value: impl Fn(usize) -> Option<bool>) -> Bit {
        let states = self.states.iter().enumerate();
        let cases = states.filter_map(|(count, &state)| Some((state, value(count)?)));
        separate(self.state, &cases.collect::<Vec<_>>())
    }

    /// The one of `choices` whose index is the count.
    pub fn choose(&self, choices: &[Word]) -> Word {
        let bits = 0..choices.len().next_power_of_two().ilog2();
        Word::from_iter(bits.map(|bit| self.decode(|count| Some(count >> bit & 1 == 1))))
            .choose(choices)
    }

    /// What `state` will be so many counts later, unless it comes round before that.
    pub fn ahead(&self, counts: usize) -> Word {
        // A step is linear, and the first states are the single bits.
        let cycle = Cycle::at_least(self.states.len()).states;
        field::linear_map(self.state, self.state.width(), |bit| {
            cycle[(bit + counts) % cycle.len()].into()
        })
    }
}

/// A decision tree that asks first for the bit which leaves the fewest pairs to tell apart.
fn separate(bits: Word, cases: &[(u64, bool)]) -> Bit {
    let highs = cases.iter().filter(|case| case.1).count();
    if highs == 0 || highs == cases.len() {
        return (highs > 0).into();
    }
    let pairs_left = |&bit: &usize| {
        let mut counts = [[0_u64; 2]; 2];
        for &(state, value) in cases {
            counts[(state >> bit & 1) as usize][usize::from(value)] += 1;
        }
        counts.iter().map(|side| side[0] * side[1]).sum::<u64>()
    };
    let bit = (0..bits.width()).min_by_key(pairs_left).expect("distinct states differ in a bit");
    let (one, zero): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.0 >> bit & 1 == 1);
    bits.bit(bit).mux(separate(bits, &one), separate(bits, &zero))
}
