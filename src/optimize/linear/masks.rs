//! A search for few two-input XORs that holds a circuit as nothing but the set of its values. Any
//! three of them that add up to zero are a gate, in whichever direction is shallowest, so one set
//! stands for many circuits. The walk adds a value and takes out those that it makes needless.

use fastrand::Rng;

use super::anneal::Run;
use super::network::{Network, Rules, Signal};
use crate::random::{below, shuffle};

/// The level of a value that the inputs do not reach.
const UNREACHED: u32 = u32::MAX / 2;

/// Without a required time, this many levels more than the start has.
const SLACK: u32 = 1;

/// The search is done in rounds. Each cools down, from the best set so far.
const ROUNDS: usize = 16;

const NONE: Signal = Signal::MAX;

#[derive(Clone, Default)]
struct Value {
    /// Its mask under a random linear hash. The result is checked on the masks themselves.
    key: u64,
    /// The least at which the set can compute it.
    level: u32,
    required: u32,
    /// The pairs that add up to it.
    pairs: Vec<[Signal; 2]>,
    /// The next value in its bucket.
    next: Signal,
}

/// Signals are the inputs, the outputs, then the others.
#[derive(Clone, Default)]
struct Set {
    values: Vec<Value>,
    live: Vec<Signal>,
    /// Those of `live`.
    keys: Vec<u64>,
    spare: Vec<Signal>,
    buckets: Vec<Signal>,
    inputs: usize,
    /// The inputs and the outputs.
    fixed: usize,
    /// The required time of the others.
    latest: u32,
    work: usize,
    queue: Vec<Signal>,
    raised: Vec<(Signal, u32)>,
}

impl Set {
    /// `None` where two outputs are alike, or one is an input or zero.
    fn of(network: &Network, rules: &Rules, random: &mut Rng) -> Option<Self> {
        let mut keys: Vec<u64> = (0..network.terms.len()).map(|_| random.u64(..)).collect();
        let mut levels = rules.arrivals.clone();
        levels.resize(keys.len(), 0);
        let mut gates = Vec::new();
        for sum in network.order() {
            let terms = network.terms[sum].iter().map(|&term| (levels[term], keys[term]));
            (levels[sum], keys[sum]) = rules.cell.tree(terms, |keys| {
                gates.push(keys.iter().fold(0, |sum, key| sum ^ key));
                gates[gates.len() - 1]
            });
        }
        let fixed = network.inputs + network.outputs;
        let deepest = levels.iter().max()? + SLACK;
        let mut set = Self {
            buckets: vec![NONE; (32 * (fixed + gates.len())).next_power_of_two()],
            inputs: network.inputs,
            fixed,
            latest: deepest.min(*rules.required_times.iter().max()?).checked_sub(1)?,
            ..Self::default()
        };
        for (signal, &key) in keys[..fixed].iter().enumerate() {
            set.is_new(key).then(|| set.add(key))?;
            match signal.checked_sub(network.inputs) {
                None => set.values[signal].level = levels[signal],
                Some(output) => {
                    set.values[signal].required = rules.required_times[output].min(deepest)
                }
            }
        }
        for key in gates {
            set.is_new(key).then(|| set.add(key));
        }
        Some(set)
    }

    fn bucket(&self, key: u64) -> usize {
        key as usize & (self.buckets.len() - 1)
    }

    #[inline]
    fn find(&self, key: u64) -> Signal {
        let mut signal = self.buckets[self.bucket(key)];
        while signal != NONE && self.values[signal].key != key {
            signal = self.values[signal].next;
        }
        signal
    }

    fn is_new(&self, key: u64) -> bool {
        key != 0 && self.find(key) == NONE
    }

    #[inline]
    fn level_by(&self, [a, b]: [Signal; 2]) -> u32 {
        self.values[a].level.max(self.values[b].level) + 1
    }

    #[inline]
    fn least_level(&self, signal: Signal) -> u32 {
        let levels = self.values[signal].pairs.iter().map(|&pair| self.level_by(pair));
        levels.fold(UNREACHED, u32::min)
    }

    fn add(&mut self, key: u64) -> Signal {
        let new = self.spare.pop().unwrap_or(self.values.len());
        if new == self.values.len() {
            self.values.push(Value::default());
        }
        for place in 0..self.keys.len() {
            let b = self.find(key ^ self.keys[place]);
            if b != NONE && self.live[place] < b {
                let a = self.live[place];
                self.values[new].pairs.push([a, b]);
                self.values[a].pairs.push([new, b]);
                self.values[b].pairs.push([new, a]);
            }
        }
        self.work += 8 + self.keys.len() / 4;
        let (level, bucket) = (self.least_level(new), self.bucket(key));
        let value = &mut self.values[new];
        (value.key, value.level, value.required) = (key, level, self.latest);
        value.next = std::mem::replace(&mut self.buckets[bucket], new);
        self.live.push(new);
        self.keys.push(key);
        self.queue.clear();
        self.queue.push(new);
        while let Some(signal) = self.queue.pop() {
            for place in 0..self.values[signal].pairs.len() {
                let [a, b] = self.values[signal].pairs[place];
                for (sum, other) in [(a, b), (b, a)] {
                    let level = self.level_by([signal, other]);
                    if level < self.values[sum].level && sum >= self.inputs {
                        self.values[sum].level = level;
                        self.queue.push(sum);
                    }
                }
            }
        }
        new
    }

    /// Takes a value out, if all the others can still be computed in time.
    fn remove(&mut self, gone: Signal) -> bool {
        if gone < self.fixed {
            return false;
        }
        self.raised.clear();
        self.queue.clear();
        self.queue.push(gone);
        let mut next = 0;
        while let Some(&signal) = self.queue.get(next) {
            next += 1;
            self.work += 4;
            let level = if signal == gone { UNREACHED } else { self.least_level(signal) };
            let old = self.values[signal].level;
            if level <= old {
                continue;
            }
            if signal != gone && level > self.values[signal].required {
                self.raised.iter().rev().for_each(|&(signal, old)| self.values[signal].level = old);
                return false;
            }
            self.raised.push((signal, old));
            self.values[signal].level = level;
            for &[a, b] in &self.values[signal].pairs {
                let (sum, other) =
                    if self.values[a].level > self.values[b].level { (a, b) } else { (b, a) };
                let is_through = self.values[sum].level == old.max(self.values[other].level) + 1;
                if is_through && sum >= self.inputs {
                    self.queue.push(sum);
                }
            }
        }
        self.unlink(gone);
        true
    }

    fn unlink(&mut self, gone: Signal) {
        while let Some(pair) = self.values[gone].pairs.pop() {
            for signal in pair {
                let pairs = &mut self.values[signal].pairs;
                pairs.iter().rposition(|p| p.contains(&gone)).map(|place| pairs.swap_remove(place));
            }
        }
        let (bucket, after) = (self.bucket(self.values[gone].key), self.values[gone].next);
        let mut before = self.buckets[bucket];
        if before == gone {
            self.buckets[bucket] = after;
        } else {
            while self.values[before].next != gone {
                before = self.values[before].next;
            }
            self.values[before].next = after;
        }
        if let Some(place) = self.live.iter().rposition(|&signal| signal == gone) {
            self.live.swap_remove(place);
            self.keys.swap_remove(place);
        }
        self.spare.push(gone);
    }

    /// The sum of two values that are two or three gates apart.
    fn nearby_sum(&self, random: &mut Rng) -> u64 {
        let middle = self.live[below(random, self.live.len())];
        let mut step = |from: Signal| {
            let (pairs, bits) = (&self.values[from].pairs, random.u32(..) as usize);
            let pair = pairs.get(((bits & 0xffff) * pairs.len()) >> 16);
            (pair.map_or(from, |pair| pair[bits >> 31]), bits >> 16 & 0xff)
        };
        let ((a, odds), (b, _)) = (step(middle), step(middle));
        let b = if odds < 80 { step(b).0 } else { b };
        self.values[a].key ^ self.values[b].key
    }

    /// Adds a value, and takes out what it replaces. If that is nothing it goes again, unless `stays`.
    fn try_value(&mut self, key: u64, stays: bool, rivals: &mut Vec<Signal>, random: &mut Rng) {
        let new = self.add(key);
        let is_in_time = self.values[new].level <= self.latest;
        rivals.clear();
        for &user in self.values[new].pairs.iter().flatten().filter(|_| is_in_time) {
            let Value { pairs, level, .. } = &self.values[user];
            for &term in pairs.iter().filter(|&&pair| self.level_by(pair) <= *level).flatten() {
                if term >= self.fixed && term != new && !rivals.contains(&term) {
                    rivals.push(term);
                }
            }
        }
        shuffle(random, rivals);
        let replaced = rivals.iter().filter(|&&rival| self.remove(rival)).count();
        if replaced == 0 && !(stays && is_in_time) {
            self.remove(new);
        }
    }

    fn network(&self) -> Network {
        let mut terms = vec![Vec::new(); self.values.len()];
        for &signal in self.live.iter().filter(|&&signal| signal >= self.inputs) {
            let pairs = self.values[signal].pairs.iter();
            terms[signal]
                .extend(pairs.min_by_key(|&&pair| self.level_by(pair)).into_iter().flatten());
        }
        Network { inputs: self.inputs, outputs: self.fixed - self.inputs, terms }.simplified()
    }
}

/// The smallest network met in a run from `start`, whose cells must be gates that may cancel. It
/// meets the required times as trees of least depth.
pub fn search(start: &Network, rules: &Rules, run: Run) -> Option<Network> {
    let Run { budget, seed, advance } = run;
    let mut random = Rng::with_seed(seed);
    let mut set = Set::of(start, rules, &mut random)?;
    let (mut best, mut rivals) = (set.clone(), Vec::new());
    for _ in 0..ROUNDS {
        set.clone_from(&best);
        set.work = 0;
        // In 65536ths, the chance that a value stays though it replaces none.
        let hottest = 1000 << random.u32(..4);
        let mut has_left = false;
        while set.work < budget / ROUNDS {
            set.work += 4;
            set.remove(set.live[below(&mut random, set.live.len())]);
            // A set as small as the best is a fresh place to start from.
            if set.live.len() < best.live.len() + usize::from(has_left) {
                best.clone_from(&set);
                set.work += 16 * set.live.len();
                has_left = false;
            }
            has_left |= set.live.len() > best.live.len() + 2;
            let key = set.nearby_sum(&mut random);
            if set.is_new(key) {
                let (done, all) = (set.work.min(budget / ROUNDS) as u64, (budget / ROUNDS) as u64);
                let heat: u64 = hottest - hottest * 7 / 8 * done / all;
                set.try_value(key, u64::from(random.u16(..)) < heat, &mut rivals, &mut random);
            }
        }
        advance(budget / ROUNDS);
    }
    Some(best.network())
}
