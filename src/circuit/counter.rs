//! Counters made of feedback shift registers, which step with a gate or two and no carry.

use crate::netlist::{Builder, Net, RegisterHandle};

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

    fn build(&self, b: &mut Builder, name: &str, step: Net) -> RegisterHandle {
        let initial: Vec<bool> = (0..self.width).map(|bit| bit == 0).collect();
        let register = b.register_with(name, &initial, true);
        let shifted = [&[Net::ZERO], &register.q[..self.width - 1]].concat();
        let feedback = b.mask(&Net::word(self.taps, self.width), register.q[self.width - 1]);
        let next = b.xor_words(&shifted, &feedback);
        b.drive(&register, &next, step);
        register
    }
}

/// An address that visits `words` or more words in a fixed order, round and round.
pub(crate) fn pointer(b: &mut Builder, name: &str, words: usize, step: Net) -> Vec<Net> {
    Cycle::at_least(words).build(b, name, step).q
}

/// Counts from 0 to `modulus - 1` and round again, in the clocks in which `step` is high.
pub(crate) struct Counter {
    name: String,
    step: Net,
    /// The value of `q` at each count.
    pub states: Vec<u64>,
    pub q: Vec<Net>,
    /// High at the last count.
    pub last: Net,
}

impl Counter {
    pub fn new(b: &mut Builder, name: &str, modulus: usize, step: Net) -> Self {
        let mut counter =
            Self { name: name.into(), step, states: vec![0], q: Vec::new(), last: Net::ONE };
        if modulus > 1 {
            let cycle = Cycle::at_least(modulus);
            let register = cycle.build(b, &format!("{name}_count"), step);
            counter.states = cycle.states[..modulus].to_vec();
            counter.q = register.q.clone();
            counter.last = counter.at(b, "last", modulus - 1);
            // A whole cycle comes round by itself.
            if modulus < cycle.states.len() {
                b.clear_when(&register, counter.last);
            }
        }
        counter
    }

    /// A flip-flop that is high at count 0.
    pub fn first(&self, b: &mut Builder) -> Net {
        self.flip_flop(b, "first", true, self.last)
    }

    /// A flip-flop that is high at one count.
    pub fn at(&self, b: &mut Builder, name: &str, count: usize) -> Net {
        let coming = self.decode(b, |now| Some((now + 1) % self.states.len() == count));
        self.flip_flop(b, name, count == 0, coming)
    }

    fn flip_flop(&self, b: &mut Builder, name: &str, initial: bool, d: Net) -> Net {
        let register = b.register_with(&format!("{}_{name}", self.name), &[initial], true);
        b.drive(&register, &[d], self.step);
        register.q[0]
    }

    /// Any function of the count, which gives none where its value does not matter.
    pub fn decode(&self, b: &mut Builder, value: impl Fn(usize) -> Option<bool>) -> Net {
        let states = self.states.iter().enumerate();
        let cases = states.filter_map(|(count, &state)| Some((state, value(count)?)));
        separate(b, &self.q, &cases.collect::<Vec<_>>())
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
