//! Which of a text's signals are the encoder's data, and which its outputs.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use petgraph::algo::toposort;
use petgraph::graphmap::DiGraphMap;

use super::signals::{Role, Signal, Signals, indices};
use super::value::{Sum, terms, unknown};
use crate::error::{Error, Notes, Result};
use crate::input::text::quoted;

/// The bits of one name: of a vector `p`, or `p0`, `p1` and so on.
#[derive(Default)]
pub(super) struct Family {
    pub name: String,
    /// By number. Unknown i is the data bit with the number i.
    pub bits: BTreeMap<usize, Sum>,
    order: usize,
    is_port: bool,
    feeds: bool,
}

impl Family {
    /// Whether it has a bit that is more than a constant or a copy.
    pub fn has_sums(&self) -> bool {
        self.bits.values().any(|sum| terms(sum).count() > 1)
    }

    fn lies_in(&self, other: &Self) -> bool {
        let sums: BTreeSet<&Sum> = other.bits.values().collect();
        self.bits.values().all(|sum| sums.contains(sum))
    }
}

pub(super) struct Encoder {
    pub data: String,
    /// The numbers of the data's bits, where it is a vector.
    pub range: Option<[usize; 2]>,
    pub is_declared: bool,
    pub outputs: Vec<Family>,
}

/// Replaces each bit that was read before its assignment by what it came to be.
fn settle(signals: &mut Signals) -> Result<()> {
    let mut late = BTreeMap::new();
    for Signal { name, unknowns, assigned, .. } in signals.all.values() {
        let sum = |(index, &number)| Some((number, (assigned.get(index)?.0.clone(), *name)));
        late.extend(unknowns.iter().filter_map(sum));
    }
    let mut needs = DiGraphMap::<usize, ()>::new();
    for (&number, (sum, _)) in &late {
        needs.add_node(number);
        needs.extend(terms(sum).filter(|term| late.contains_key(term)).map(|term| (term, number)));
    }
    let order = toposort(&needs, None).map_err(|cycle| {
        input_error!("{} depends on itself", quoted(late[&cycle.node_id()].1))
            .hint("keep only the equations of the check bits, and give each step a name of its own")
    })?;
    let mut known: BTreeMap<usize, Sum> = BTreeMap::new();
    let settled = |sum: &Sum, known: &BTreeMap<usize, Sum>| {
        let late = terms(sum).filter_map(|term| Some(known.get(&term)? ^ unknown(term)));
        late.fold(sum.clone(), |sum, change| sum ^ change)
    };
    for number in order {
        known.insert(number, settled(&late[&number].0, &known));
    }
    let sums = signals.all.values_mut().flat_map(|signal| signal.assigned.values_mut());
    sums.for_each(|(sum, _)| *sum = settled(sum, &known));
    Ok(())
}

/// All that is assigned and no constant, in the order written.
fn families(signals: &Signals, notes: &mut Notes) -> Result<Vec<Family>> {
    let mut families: BTreeMap<&str, Family> = BTreeMap::new();
    for signal in signals.all.values() {
        let (name, is_port) = (quoted(signal.name), signal.role == Role::Output);
        let Some(order) = signal.order else {
            if is_port {
                notes.push(format!("the output {name} has no equation, and is left out"));
            }
            continue;
        };
        let lacks = |index: &usize| !signal.assigned.contains_key(index);
        if let Some(index) = indices(signal.bounds()).find(lacks).filter(|_| is_port) {
            return Err(input_error!("bit {index} of {name} has no equation").hint("give it one"));
        }
        let width = signal.assigned.len();
        if signal.suffix().is_some() && !signal.is_declared && width > 1 && !signal.feeds {
            notes.push(format!("{name} is taken as {width} bits, though it is named as one"));
        }
        for (&index, (sum, _)) in &signal.assigned {
            let (name, number) = signal.label(index);
            let empty = || Family { name: name.into(), order, ..Family::default() };
            let family = families.entry(name).or_insert_with(empty);
            family.order = family.order.min(order);
            family.is_port |= is_port;
            family.feeds |= signal.feeds;
            let is_repeated = family.bits.insert(number, sum.clone()).is_some();
            refuse_if!(is_repeated, "bit {number} of {} is assigned twice", quoted(name))
                .hint("give each bit one name and one equation")?;
        }
    }
    let varies = |family: &Family| family.bits.values().any(|sum| sum.bits() > 1);
    Ok(families.into_values().filter(varies).sorted_by_key(|family| family.order).collect())
}

/// The ports; without any, what nothing else is made from.
fn choose(families: Vec<Family>, notes: &mut Notes) -> Vec<Family> {
    let has_ports = families.iter().any(|family| family.is_port);
    let ends = families.iter().filter(|family| !family.feeds);
    // A lone bit that is made from the others is their overall parity.
    let takes_all = ends.map(|family| family.bits.len()).sum::<usize>() <= 1;
    let is_output = |family: &Family| match has_ports {
        true => family.is_port,
        false => !family.feeds || takes_all && family.has_sums(),
    };
    let (all, inner): (Vec<_>, Vec<_>) = families.into_iter().partition(is_output);
    let mut outputs: Vec<Family> = Vec::new();
    for family in all {
        if !outputs.iter().any(|other| family.lies_in(other)) {
            outputs.retain(|other| !other.lies_in(&family));
            outputs.push(family);
        }
    }
    let is_lost =
        |family: &&Family| family.has_sums() && !outputs.iter().any(|other| family.lies_in(other));
    if let Some(Family { name, .. }) = inner.iter().find(is_lost).filter(|_| !has_ports) {
        notes
            .push(format!("{} is taken as a step on the way, and not as check bits", quoted(name)));
    }
    outputs
}

pub(super) fn find(mut signals: Signals, notes: &mut Notes) -> Result<Encoder> {
    settle(&mut signals)?;
    let mut outputs = choose(families(&signals, notes)?, notes);
    let mut owners: BTreeMap<usize, (&Signal, usize)> = BTreeMap::new();
    for signal in signals.all.values() {
        owners.extend(signal.unknowns.iter().map(|(&index, &number)| (number, (signal, index))));
    }
    let label = |term: usize| owners[&term].0.label(owners[&term].1);
    let used = |family: &Family| family.bits.values().flat_map(terms).collect::<BTreeSet<_>>();
    let mut inputs: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for term in outputs.iter().flat_map(used).collect::<BTreeSet<_>>() {
        inputs.entry(label(term).0).or_default().push(term);
    }
    let Some((&data, bits)) = inputs.iter().max_by_key(|(_, bits)| bits.len()) else {
        return Err(Error::input("found no equation of a check bit")
            .hint("write them as p0 = d0 ^ d1 ^ d3; a matrix goes to --generator or --check"));
    };
    let signal = owners[&bits[0]].0;
    let is_vector = signal.name == data;
    outputs.retain(|family| {
        let is_related = used(family).into_iter().any(|term| label(term).0 == data);
        notes.extend((!is_related).then(|| {
            format!("{} is left out: it is not made from {}", quoted(&family.name), quoted(data))
        }));
        is_related
    });
    if let Some(term) = outputs.iter().flat_map(used).find(|&term| label(term).0 != data) {
        let (other, data) = (quoted(owners[&term].0.name), quoted(signal.name));
        return Err(input_error!("{other} has no equation, and is no part of the data {data}")
            .hint("name all data bits alike, as d[0] and d[1] or as d0 and d1"));
    }
    let is_unknown =
        is_vector && signal.range.is_none() || signals.has_ports && signal.role != Role::Input;
    refuse_if!(is_unknown, "the data {} is no input of a known width", quoted(data))
        .hint(format!("declare it, as in `input [31:0] {data};`"))?;
    for sum in outputs.iter_mut().flat_map(|family| family.bits.values_mut()) {
        let constant = Sum::from(u8::from(sum.bit(0)));
        *sum = terms(sum).fold(constant, |renamed, term| renamed ^ unknown(label(term).1));
    }
    let range = signal.range.filter(|_| is_vector);
    Ok(Encoder { data: data.into(), range, is_declared: is_vector && signal.is_declared, outputs })
}
