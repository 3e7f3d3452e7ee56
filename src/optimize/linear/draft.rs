//! A network under edit: it knows its cost and its levels, and can take an edit back.

use super::cell::UNIT;
use super::network::{Network, Rules, Signal};

/// The strain of an output that misses its required time: more than any move may cost.
const LATE: i64 = 1 << 40;

pub struct Draft<'a> {
    pub rules: &'a Rules,
    pub network: Network,
    pub users: Vec<Vec<Signal>>,
    /// The price of the network and the strain of its outputs.
    pub energy: i64,
    /// The inputs, the outputs and the shared sums in use, then the spare signals.
    pub signals: Vec<Signal>,
    pub live: usize,
    /// Steps taken, for the budget.
    pub work: usize,
    /// The energy that the open edit has cost.
    spent: i64,
    /// The strain of an output that uses up all its time.
    full_strain: i64,
    /// Where each signal stands in `signals`.
    places: Vec<usize>,
    levels: Vec<u32>,
    /// For each output, energy that grows with the share of its time that it uses. Slack lets
    /// later moves through, and lets synthesis reshape the sum without adding cells.
    strains: Vec<i64>,
    /// A row of `stride` words for each sum, with a bit for each term.
    incidence: Vec<u64>,
    stride: usize,
    /// By number of terms.
    prices: Vec<i64>,
    toggled: Vec<(Signal, Signal)>,
    moved: Vec<(Signal, u32, i64)>,
    stack: Vec<Signal>,
    /// The last search that came by each signal.
    visits: Vec<usize>,
}

#[inline]
fn remove(list: &mut Vec<Signal>, signal: Signal) {
    if let Some(place) = list.iter().rposition(|&member| member == signal) {
        list.swap_remove(place);
    }
}

impl<'a> Draft<'a> {
    pub fn new(start: &Network, rules: &'a Rules) -> Self {
        let (mut network, cell) = (start.clone(), &rules.cell);
        let live = network.terms.len();
        let capacity = live + start.cells(cell) / 2 + 16;
        network.terms.resize(capacity, Vec::new());
        let stride = capacity.div_ceil(64);
        let mut incidence = vec![0; capacity * stride];
        for (sum, terms) in network.terms.iter().enumerate() {
            terms.iter().for_each(|term| incidence[sum * stride + term / 64] |= 1 << (term % 64));
        }
        // Whole cells alone are a staircase with no slope to follow, so inputs count too.
        let price = |terms: usize| {
            let filled = terms.saturating_sub(1) as i64 * UNIT / (cell.inputs as i64 - 1);
            let sevenths = if cell.kept { 2 } else { 1 };
            ((7 - sevenths) * cell.price(terms) + sevenths * filled) / 7
        };
        // Reshaping adds no gates, only tables. Fitted to Yosys 0.23, as the allowances in `cell` are.
        let most_strain = if cell.inputs == 2 { UNIT / 2 } else { 3 * UNIT };
        // Kept cells need slack only to let moves through.
        let tenths = if cell.kept { 3 } else { 10 };
        let full_strain = (2 * start.price(cell) / (5 * start.outputs as i64)).min(most_strain);
        let mut draft = Self {
            rules,
            users: network.users(),
            energy: 0,
            levels: network.levels(cell, &rules.arrivals),
            network,
            signals: (0..capacity).collect(),
            places: (0..capacity).collect(),
            live,
            work: 0,
            spent: 0,
            full_strain: full_strain * tenths / 10,
            strains: vec![0; capacity],
            incidence,
            stride,
            prices: (0..capacity + 8).map(price).collect(),
            toggled: Vec::new(),
            moved: Vec::new(),
            stack: Vec::new(),
            visits: vec![0; capacity],
        };
        start.output_signals().for_each(|sum| draft.strains[sum] = draft.time(sum).1);
        let prices = start.terms.iter().map(|terms| &draft.prices[terms.len()]);
        draft.energy = prices.chain(&draft.strains).sum();
        draft
    }

    #[inline]
    pub fn has(&self, sum: Signal, term: Signal) -> bool {
        self.incidence[sum * self.stride + term / 64] >> (term % 64) & 1 == 1
    }

    #[inline]
    pub fn is_shared(&self, signal: Signal) -> bool {
        signal >= self.network.inputs + self.network.outputs
    }

    /// The energy that `sum` gains with `change` more terms.
    #[inline]
    pub fn cost(&self, sum: Signal, change: isize) -> i64 {
        let terms = self.network.terms[sum].len();
        self.prices[terms.wrapping_add_signed(change)] - self.prices[terms]
    }

    /// An unused signal, for a new sum.
    pub fn spare(&self) -> Option<Signal> {
        self.signals.get(self.live).copied()
    }

    fn flip(&mut self, sum: Signal, term: Signal) {
        let before = self.prices[self.network.terms[sum].len()];
        if self.has(sum, term) {
            remove(&mut self.network.terms[sum], term);
            remove(&mut self.users[term], sum);
        } else {
            self.network.terms[sum].push(term);
            self.users[term].push(sum);
        }
        self.incidence[sum * self.stride + term / 64] ^= 1 << (term % 64);
        let after = self.prices[self.network.terms[sum].len()];
        self.spent += after - before;
        self.work += 4;
    }

    /// Adds `term` to `sum`, or takes it out if it is there.
    pub fn toggle(&mut self, sum: Signal, term: Signal) {
        self.flip(sum, term);
        self.toggled.push((sum, term));
    }

    /// Adds `other` and its terms to `sum`, which keeps its value.
    pub fn combine(&mut self, sum: Signal, other: Signal) {
        self.toggle(sum, other);
        for place in 0..self.network.terms[other].len() {
            self.toggle(sum, self.network.terms[other][place]);
        }
    }

    /// Whether `signal` is `source` or is computed from it. Ask before an edit, not within one.
    pub fn depends(&mut self, signal: Signal, source: Signal) -> bool {
        self.work += 1;
        let search = self.work;
        self.stack.clear();
        self.stack.push(signal);
        while let Some(signal) = self.stack.pop() {
            if signal == source {
                return true;
            }
            if self.levels[signal] >= self.levels[source] && self.visits[signal] != search {
                self.visits[signal] = search;
                self.stack.extend(&self.network.terms[signal]);
                self.work += 1;
            }
        }
        false
    }

    /// Dissolves the shared sums that the edit left with one user or one term.
    fn dissolve(&mut self) {
        let mut next = 0;
        while let Some(&(sum, term)) = self.toggled.get(next) {
            next += 1;
            for signal in [sum, term] {
                let needless = self.users[signal].len() < 2 || self.network.terms[signal].len() < 2;
                if self.is_shared(signal) && needless {
                    while let Some(&user) = self.users[signal].last() {
                        self.combine(user, signal);
                    }
                    while let Some(&term) = self.network.terms[signal].last() {
                        self.toggle(signal, term);
                    }
                }
            }
        }
    }

    /// The level of `sum`, and its strain.
    fn time(&self, sum: Signal) -> (u32, i64) {
        let cell = &self.rules.cell;
        let (level, fill) = cell.fill(self.network.terms[sum].iter().map(|&t| self.levels[t]));
        let slack = |required: &u32| required.checked_sub(level);
        let strain = match self.rules.required_times.get(sum - self.network.inputs).map(slack) {
            Some(None) => LATE,
            Some(Some(slack @ 0..3)) => {
                self.full_strain * fill / (UNIT * (cell.inputs as i64).pow(slack))
            }
            _ => 0,
        };
        (level, strain)
    }

    fn set_time(&mut self, sum: Signal, level: u32, strain: i64) {
        self.spent += strain - self.strains[sum];
        (self.levels[sum], self.strains[sum]) = (level, strain);
    }

    /// Brings the levels up to date.
    fn retime(&mut self) {
        self.stack.clear();
        self.work += 1;
        let waiting = self.work;
        for &(sum, _) in &self.toggled {
            if std::mem::replace(&mut self.visits[sum], waiting) != waiting {
                self.stack.push(sum);
            }
        }
        let mut next = 0;
        while let Some(&sum) = self.stack.get(next) {
            next += 1;
            self.visits[sum] = 0;
            self.work += 4 + self.network.terms[sum].len();
            let (level, strain) = self.time(sum);
            if level != self.levels[sum] {
                for &user in &self.users[sum] {
                    if std::mem::replace(&mut self.visits[user], waiting) != waiting {
                        self.stack.push(user);
                    }
                }
            }
            self.moved.push((sum, self.levels[sum], self.strains[sum]));
            self.set_time(sum, level, strain);
        }
    }

    /// Moves a shared sum to the right side of `live`.
    fn file(&mut self, sum: Signal) {
        let (place, used) = (self.places[sum], !self.users[sum].is_empty());
        if self.is_shared(sum) && used != (place < self.live) {
            let border = self.live - usize::from(!used);
            self.signals.swap(place, border);
            self.places.swap(sum, self.signals[place]);
            self.live = border + usize::from(used);
        }
    }

    /// Ends an edit: keeps it if it cost at most `allowance`, else takes it back.
    pub fn commit(&mut self, allowance: i64) {
        self.dissolve();
        self.retime();
        let keep = self.spent <= allowance;
        self.energy += if keep { self.spent } else { 0 };
        while let Some((sum, term)) = self.toggled.pop() {
            if keep { self.file(sum) } else { self.flip(sum, term) }
        }
        while let Some((sum, level, strain)) = self.moved.pop().filter(|_| !keep) {
            self.set_time(sum, level, strain);
        }
        self.moved.clear();
        self.spent = 0;
    }
}
