//! Chooses requests until every pair of values has been built together, or is known to be refused.

use std::collections::BTreeSet;

use fastrand::Rng;

/// How often a plain request is made, each time for another code, before it counts as refused.
const TRIES: usize = 3;
/// The requests with any values at all, most of which have several faults.
const WILD: usize = 4;

/// A choice and its value. Value 0 is the plainest.
type Value = (usize, usize);
type Pair = [Value; 2];

fn pairs_of(values: &[usize]) -> impl Iterator<Item = Pair> {
    let later =
        move |a: usize| (a + 1..values.len()).map(move |b| [(a, values[a]), (b, values[b])]);
    (0..values.len()).flat_map(later)
}

struct Covering<'a, F> {
    sizes: &'a [usize],
    attempt: F,
    random: &'a mut Rng,
    open: BTreeSet<Pair>,
    refused: BTreeSet<Pair>,
    requests: usize,
}

impl<F: Fn(&[usize], &mut Rng) -> Result<bool, String>> Covering<'_, F> {
    fn ask(&mut self, values: &[usize], tries: usize) -> Result<bool, String> {
        for _ in 0..tries {
            self.requests += 1;
            if (self.attempt)(values, self.random)? {
                pairs_of(values)
                    .for_each(|pair| _ = (self.open.remove(&pair), self.refused.remove(&pair)));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn plain(&self, fixed: &[Value]) -> Vec<usize> {
        let value =
            |choice| fixed.iter().find(|value| value.0 == choice).map_or(0, |value| value.1);
        (0..self.sizes.len()).map(value).collect()
    }

    /// The other choices in turn take the value with no refused pair and the most open ones.
    fn around(&mut self, pair: Pair) -> Vec<usize> {
        let mut values = self.plain(&pair);
        let mut others: Vec<usize> =
            (0..values.len()).filter(|&at| pair[0].0 != at && pair[1].0 != at).collect();
        self.random.shuffle(&mut others);
        for choice in others {
            let gain = |&value: &usize| {
                let values = [&values[..choice], &[value], &values[choice + 1..]].concat();
                let count = |set: &BTreeSet<Pair>| {
                    pairs_of(&values).filter(|pair| set.contains(pair)).count()
                };
                (std::cmp::Reverse(count(&self.refused)), count(&self.open))
            };
            values[choice] = (0..self.sizes[choice]).rev().max_by_key(gain).unwrap();
        }
        values
    }
}

/// `attempt` tells whether a request with these values is built. Gives the requests made, the pairs
/// that were built, and all pairs.
pub fn cover(
    sizes: &[usize],
    random: &mut Rng,
    attempt: impl Fn(&[usize], &mut Rng) -> Result<bool, String>,
) -> Result<[usize; 3], String> {
    let values_of = |choice: usize| (0..sizes[choice]).map(move |value| (choice, value));
    let all: Vec<Value> = (0..sizes.len()).flat_map(values_of).collect();
    let pairs =
        all.iter().flat_map(|&a| all.iter().filter(move |b| a.0 < b.0).map(move |&b| [a, b]));
    let (open, refused) = (pairs.collect::<BTreeSet<Pair>>(), BTreeSet::new());
    let total = open.len();
    let mut covering = Covering { sizes, attempt, random, open, refused, requests: 0 };
    for _ in 0..WILD {
        let values: Vec<usize> = sizes.iter().map(|&size| covering.random.usize(..size)).collect();
        covering.ask(&values, 1)?;
    }
    for &value in all.iter().filter(|value| value.1 > 0) {
        if !covering.ask(&covering.plain(&[value]), TRIES)? {
            let Covering { open, refused, .. } = &mut covering;
            refused.extend(open.iter().filter(|pair| pair.contains(&value)));
            open.retain(|pair| !refused.contains(pair));
        }
    }
    while !covering.open.is_empty() {
        let pair = *covering.open.iter().nth(covering.random.usize(..covering.open.len())).unwrap();
        let values = covering.around(pair);
        if !covering.ask(&values, 1)? && !covering.ask(&covering.plain(&pair), TRIES)? {
            covering.open.remove(&pair);
            covering.refused.insert(pair);
        }
    }
    Ok([covering.requests, total - covering.refused.len(), total])
}

#[test]
fn every_pair_that_can_be_built_is_asked_for() {
    let built = std::cell::RefCell::new(BTreeSet::new());
    let attempt = |values: &[usize], _: &mut Rng| {
        let works = values[0] != 2 && (values[1], values[3]) != (1, 1);
        built.borrow_mut().extend(pairs_of(values).filter(|_| works));
        Ok(works)
    };
    let [requests, count, total] =
        cover(&[3, 2, 4, 2, 3], &mut Rng::with_seed(0), attempt).unwrap();
    // The value that never works has eleven partners.
    assert_eq!([count, built.borrow().len(), total], [77 - 11 - 1, 77 - 11 - 1, 77]);
    assert!(requests < total);
}
