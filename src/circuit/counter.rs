//! Counters made of feedback shift registers, which step with a gate or two and no carry.

use super::field;
use crate::netlist::{Builder, Net, RegisterHandle, SectionId};

/// The states of a Galois register, from 1 until it returns there.
struct Cycle {
    width: usize,
    taps: u64,
    states: Vec<u64>,
}

impl Cycle {
    /// The narrowest register with a cycle of `length` or more, by the fewest taps.
    fn at_least(length: usize) -> Self {
        let width = Net::width_for(length);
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

    fn register(&self, b: &mut Builder, name: &str) -> RegisterHandle {
        let initial: Vec<bool> = (0..self.width).map(|bit| bit == 0).collect();
        b.register_with(name, &initial, true)
    }

    fn next(&self, b: &mut Builder, state: &[Net]) -> Vec<Net> {
        let shifted = [&[Net::ZERO], &state[..self.width - 1]].concat();
        let feedback = b.mask(&Net::word(self.taps, self.width), state[self.width - 1]);
        b.xor_words(&shifted, &feedback)
    }
}

/// An address that visits `words` or more words in a fixed order, round and round.
pub(crate) fn pointer(b: &mut Builder, name: &str, words: usize, step: Net) -> Vec<Net> {
    let cycle = Cycle::at_least(words);
    let register = cycle.register(b, name);
    let next = cycle.next(b, &register.q);
    b.drive(&register, &next, step);
    register.q
}

/// In a step in which `when` is high, a counter goes to the count `to`.
#[derive(Clone, Copy)]
pub(crate) struct Jump {
    pub when: Net,
    pub to: usize,
}

impl Jump {
    pub const NEVER: Self = Self { when: Net::ZERO, to: 0 };
}

/// Counts from 0 to `modulus - 1` and round again, in the clocks in which `step` is high.
pub(crate) struct Counter {
    name: String,
    section: SectionId,
    step: Net,
    jump: Jump,
    /// The value of `q` at each count.
    pub states: Vec<u64>,
    pub q: Vec<Net>,
    /// High at the last count.
    pub last: Net,
}

impl Counter {
    /// `things` are what it counts, such as "beats of a codeword".
    pub fn new(b: &mut Builder, name: &str, things: &str, modulus: usize, step: Net) -> Self {
        Self::jumping(b, name, things, modulus, step, Jump::NEVER)
    }

    /// At the last count, a jump must lead to 0.
    pub fn jumping(
        b: &mut Builder,
        name: &str,
        things: &str,
        modulus: usize,
        step: Net,
        jump: Jump,
    ) -> Self {
        let sentence = match modulus {
            1 => format!("Marks the {things}: there is only one."),
            _ => format!(
                "Counts the {modulus} {things}. The count is an LFSR that starts at 1, not a binary number."
            ),
        };
        let outer = b.section(&format!("{name}_counter"), &sentence);
        let section = b.resume(outer);
        let (name, states, q) = (name.to_owned(), vec![0], Vec::new());
        let mut counter = Self { name, section, step, jump, states, q, last: Net::ONE };
        if modulus > 1 {
            b.resume(section);
            let cycle = Cycle::at_least(modulus);
            let register = cycle.register(b, &format!("{}_lfsr", counter.name));
            let next = cycle.next(b, &register.q);
            let next =
                b.mux_words(jump.when, &Net::word(cycle.states[jump.to], cycle.width), &next);
            b.drive(&register, &next, step);
            counter.states = cycle.states[..modulus].to_vec();
            counter.q = register.q.clone();
            counter.last = counter.at(b, "last", modulus - 1);
            // A whole cycle comes round by itself.
            if modulus < cycle.states.len() {
                b.clear_when(&register, counter.last);
            }
            b.resume(outer);
        }
        counter
    }

    /// A flip-flop that is high at count 0.
    pub fn first(&self, b: &mut Builder) -> Net {
        self.flip_flop(b, "first", 0, |_| self.last)
    }

    /// A flip-flop that is high at one count.
    pub fn at(&self, b: &mut Builder, name: &str, count: usize) -> Net {
        let modulus = self.states.len();
        self.flip_flop(b, name, count, |b| self.decode(b, |now| Some((now + 1) % modulus == count)))
    }

    fn flip_flop(
        &self,
        b: &mut Builder,
        name: &str,
        count: usize,
        coming: impl FnOnce(&mut Builder) -> Net,
    ) -> Net {
        let outer = b.resume(self.section);
        let register = b.register_with(&format!("{}_{name}", self.name), &[count == 0], true);
        let coming = coming(b);
        let d = b.mux(self.jump.when, Net::constant(self.jump.to == count), coming);
        b.drive(&register, &[d], self.step);
        b.resume(outer);
        register.q[0]
    }

    /// Any function of the count, which gives none where its value does not matter.
    pub fn decode(&self, b: &mut Builder, value: impl Fn(usize) -> Option<bool>) -> Net {
        let states = self.states.iter().enumerate();
        let cases = states.filter_map(|(count, &state)| Some((state, value(count)?)));
        separate(b, &self.q, &cases.collect::<Vec<_>>())
    }

    /// The one of `choices` whose index is the count.
    pub fn choose(&self, b: &mut Builder, choices: &[Vec<Net>]) -> Vec<Net> {
        let bits = 0..choices.len().next_power_of_two().ilog2();
        let index: Vec<Net> =
            bits.map(|bit| self.decode(b, |count| Some(count >> bit & 1 == 1))).collect();
        b.choose(&index, choices)
    }

    /// What `q` will be so many counts later, unless it comes round before that.
    pub fn ahead(&self, b: &mut Builder, counts: usize) -> Vec<Net> {
        // A step is linear, and the first states are the single bits.
        let cycle = Cycle::at_least(self.states.len()).states;
        field::linear_map(b, &self.q, self.q.len(), |bit| {
            cycle[(bit + counts) % cycle.len()].into()
        })
    }
}

/// A decision tree that asks first for the bit which leaves the fewest pairs to tell apart.
fn separate(b: &mut Builder, bits: &[Net], cases: &[(u64, bool)]) -> Net {
    let highs = cases.iter().filter(|case| case.1).count();
    if highs == 0 || highs == cases.len() {
        return Net::constant(highs > 0);
    }
    let pairs_left = |&bit: &usize| {
        let mut counts = [[0_u64; 2]; 2];
        for &(state, value) in cases {
            counts[(state >> bit & 1) as usize][usize::from(value)] += 1;
        }
        counts.iter().map(|side| side[0] * side[1]).sum::<u64>()
    };
    let bit = (0..bits.len()).min_by_key(pairs_left).expect("distinct states differ in a bit");
    let (one, zero): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.0 >> bit & 1 == 1);
    let (one, zero) = (separate(b, bits, &one), separate(b, bits, &zero));
    b.mux(bits[bit], one, zero)
}
