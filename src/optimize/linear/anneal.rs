//! Simulated annealing over networks of sums. Every move keeps the map and the required times.

use fastrand::Rng;

use super::cell::{Cell, UNIT};
use super::draft::Draft;
use super::network::{Network, Rules, Signal};

/// Steps of the cooling schedule.
const STEPS: usize = 64;

/// In terms, at the start.
const SMALL_MAP: usize = 250;

/// Hears of the steps taken.
pub type Progress<'a> = &'a (dyn Fn(usize) + Sync);

#[derive(Clone, Copy)]
pub struct Run<'a> {
    /// In steps.
    pub budget: usize,
    pub seed: u64,
    pub advance: Progress<'a>,
}

struct Annealer<'a> {
    draft: Draft<'a>,
    random: Rng,
    /// The most energy that the current move may cost.
    allowance: i64,
    group: Vec<Signal>,
    sums: Vec<Signal>,
}

/// The best network met in a run from `start`, with its energy.
pub fn search(start: &Network, rules: &Rules, run: Run) -> (i64, Network) {
    let Run { budget, seed, advance } = run;
    let mut annealer = Annealer {
        draft: Draft::new(start, rules),
        random: Rng::with_seed(seed),
        allowance: 0,
        group: Vec::new(),
        sums: Vec::new(),
    };
    let (mut best, mut fewest) = (start.terms.clone(), annealer.draft.energy);
    let (hot, cold) = temperatures(&rules.cell, start.edges().max(1), budget, seed);
    let mut next_copy = 0;
    for step in 0..STEPS {
        let temperature = UNIT * (hot + (cold - hot) * step as i64 / STEPS as i64) / 1000;
        while annealer.draft.work < budget / STEPS * (step + 1) {
            annealer.try_move(temperature);
            let draft = &annealer.draft;
            // A copy at every gain would take longer than the search.
            if draft.energy < fewest && draft.work >= next_copy {
                (fewest, next_copy) = (draft.energy, draft.work + 8 * draft.live);
                best.clone_from(&draft.network.terms);
            }
        }
        advance(budget / STEPS);
    }
    (fewest, Network { terms: best, ..*start }.simplified())
}

/// The first and the last temperature, in thousandths of a cell. A search with few steps for each
/// term has no time to rebuild what heat would melt, so it stays cool.
fn temperatures(cell: &Cell, terms: usize, budget: usize, seed: u64) -> (i64, i64) {
    let leisure = (budget / terms).clamp(4_000, 50_000) as i64 / 1000 - 4;
    let (hot, cold) = match cell.inputs {
        2 => (125 + 3 * leisure / 2, 55 + 5 * leisure / 4),
        // Fitted to hdlgen's own count, on the CRC-32 step of 64 bits and the (72,64) SECDED code.
        4 if cell.kept => (10 + 2 * leisure, 10 + leisure),
        _ if cell.kept => (10 + 3 * leisure / 2, 10 + 2 * leisure / 3),
        _ => (10 + 2 * leisure, 10 + 2 * leisure / 3),
    };
    // Small maps gain from more heat, so every other run tries it.
    let quarters = match cell.inputs {
        _ if seed.is_multiple_of(2) || terms > SMALL_MAP => 4,
        2 => 5,
        4 => 9,
        _ => 7,
    };
    (hot * quarters / 4, cold * quarters / 4)
}

/// A member of a list that is not empty, by 16 random bits.
#[inline]
fn pick(list: &[Signal], bits: u64) -> Signal {
    list[((bits & 0xffff) as usize * list.len()) >> 16]
}

impl Annealer<'_> {
    fn try_move(&mut self, temperature: i64) {
        self.draft.work += 4;
        let (bits, chance) = (self.random.u64(..), self.random.u64(..));
        // Minus the binary logarithm of a uniform number, in 256ths, by straight pieces.
        let surprise = i64::from(chance.leading_zeros()) * 256 + (chance & 0xff) as i64;
        self.allowance = temperature * surprise / 256;
        let draft = &self.draft;
        let signal = pick(&draft.signals[..draft.live], bits);
        let users = &draft.users[signal];
        if users.is_empty() {
            return;
        }
        let (sum, other) = (pick(users, bits >> 16), pick(users, bits >> 32));
        match bits >> 60 {
            0..6 if sum != other => self.combine(sum, other),
            6..9 if sum != other => self.extract(signal, sum, other),
            0..9 if signal >= draft.network.inputs => self.combine(sum, signal),
            9.. if draft.is_shared(signal) => self.shift(signal, sum),
            _ => {}
        }
    }

    /// Lets `sum` use `other` in place of its terms, or the reverse if it uses `other` already.
    fn combine(&mut self, sum: Signal, other: Signal) {
        let draft = &mut self.draft;
        let (ours, theirs) = (&draft.network.terms[sum], &draft.network.terms[other]);
        if theirs.len() > 2 * ours.len() + 8 {
            return;
        }
        let common = theirs.iter().filter(|&&term| draft.has(sum, term)).count();
        draft.work += theirs.len() / 2;
        let expands = draft.has(sum, other);
        let change = theirs.len() as isize - 2 * common as isize + if expands { -1 } else { 1 };
        if (draft.rules.cancellation || expands || common == theirs.len())
            && draft.cost(sum, change) <= self.allowance
            && (expands || !draft.depends(other, sum))
        {
            draft.combine(sum, other);
            draft.commit(self.allowance);
        }
    }

    /// Makes a new sum of terms that `sum` and `other` have in common, `seed` among them.
    fn extract(&mut self, seed: Signal, sum: Signal, other: Signal) {
        let (draft, group) = (&mut self.draft, &mut self.group);
        let Some(shared) = draft.spare() else { return };
        let terms = &draft.network.terms[sum];
        group.clear();
        group.extend(terms.iter().filter(|&&term| term != seed && draft.has(other, term)));
        draft.work += terms.len() / 2;
        if group.is_empty() {
            return;
        }
        let width = draft.rules.cell.inputs;
        let size = self.random.u32(1..2 * width as u32) as usize;
        while group.len() > size.min(width - 1) {
            group.swap_remove(self.random.u32(..group.len() as u32) as usize);
        }
        let has_all = |&&user: &&Signal| group.iter().all(|&term| draft.has(user, term));
        self.sums.clear();
        self.sums.extend(draft.users[seed].iter().filter(has_all));
        draft.work += draft.users[seed].len();
        let saved: i64 = self.sums.iter().map(|&s| draft.cost(s, -(group.len() as isize))).sum();
        group.push(seed);
        if draft.cost(shared, group.len() as isize) + saved <= self.allowance {
            group.iter().for_each(|&term| draft.toggle(shared, term));
            self.sums.iter().for_each(|&user| draft.combine(user, shared));
            draft.commit(self.allowance);
        }
    }

    /// Changes what `shared` adds, and has its users make up for it: it gives up a term, takes one
    /// over from `user`, or both.
    fn shift(&mut self, shared: Signal, user: Signal) {
        let (draft, group, bits) = (&mut self.draft, &mut self.group, self.random.u64(..));
        let given = pick(&draft.network.terms[shared], bits);
        let taken = pick(&draft.network.terms[user], bits >> 16);
        group.clear();
        match bits >> 62 {
            _ if taken == shared || taken == given => group.push(given),
            0 => group.extend([given, taken]),
            _ => group.push(taken),
        }
        let change = |sum| group.iter().map(|&t| if draft.has(sum, t) { -1 } else { 1 }).sum();
        let users = &draft.users[shared];
        let price: i64 = users.iter().chain([&shared]).map(|&s| draft.cost(s, change(s))).sum();
        let cancels =
            |&t: &Signal| !draft.has(shared, t) && users.iter().any(|&u| !draft.has(u, t));
        let allowed =
            price <= self.allowance && (draft.rules.cancellation || !group.iter().any(cancels));
        draft.work += users.len();
        if allowed && !group.iter().any(|&term| draft.depends(term, shared)) {
            self.sums.clone_from(&draft.users[shared]);
            for &sum in self.sums.iter().chain([&shared]) {
                group.iter().for_each(|&term| draft.toggle(sum, term));
            }
            draft.commit(self.allowance);
        }
    }
}
