//! Branch metrics, and the butterflies that add, compare and select.
//!
//! Path metrics wrap round, and are compared by the sign of their difference. Two candidates for a
//! state differ by no more than one message bit can cost, so that sign is always right.

use super::settings::Settings;
use super::steps::Marks;
use crate::error::Result;
use crate::hdl::{Beat, Bit, Ram, Signal, Submodule, Word, section, when, width_for};
use crate::options::Target;

/// With fewer clocks a step, a RAM could not give a metric back in time.
const LEAST_FOLD_IN_RAM: usize = 8;

const BUTTERFLY: Submodule<7, 3> = Submodule {
    name: "butterfly",
    comment: "Add, compare and select for the states j and j + 2^(K-2), which both follow 2j and 2j + 1.",
    inputs: [
        ("even", "The path metric of state 2j"),
        ("odd", "The path metric of state 2j + 1"),
        ("even_to_low", "A branch metric"),
        ("odd_to_low", "A branch metric"),
        ("even_to_high", "A branch metric"),
        ("odd_to_high", "A branch metric"),
        ("is_free", "Low while only the even state is possible, a clock after its metric"),
    ],
    outputs: [
        ("low", "The path metric of state j, a clock later"),
        ("high", "The path metric of state j + 2^(K-2)"),
        ("decisions", "For those two: the survivor comes from the odd state"),
    ],
};

pub(super) fn metric_bits(settings: &Settings) -> usize {
    width_for(settings.code.impulse_weight() * settings.soft.most() as usize) + 1
}

/// The cost of every label, and the clocks that it takes.
struct Costs {
    of_label: Vec<Word>,
    clocks: usize,
}

impl Costs {
    /// Of a 0 and a 1 on one output. `is_signed` makes a 0 free, which saves the adders of all
    /// branches that send only zeros.
    fn of_output(name: &str, value: Word, known: Bit, is_signed: bool) -> Self {
        let of_zero = (!value.slice(..value.width() - 1)).append(value.top());
        let costs = match is_signed {
            true => [Word::zeros(value.width() + 1), Word::from(Bit::ONE).append(value)],
            false => [of_zero, !of_zero],
        };
        let cost = |bit: usize| (costs[bit] & known).delayed(&format!("{name}_cost_of_{bit}"));
        Self { of_label: vec![cost(0), cost(1)], clocks: 1 }
    }

    /// A tree of adders, with a register after each.
    fn of_outputs(name: &str, outputs: &[(Word, Bit)], is_signed: bool) -> Self {
        if let [(value, known)] = *outputs {
            return Self::of_output(name, value, known, is_signed);
        }
        let (low, high) = outputs.split_at(outputs.len() / 2);
        let low = Self::of_outputs(&format!("{name}_a"), low, is_signed);
        let high = Self::of_outputs(&format!("{name}_b"), high, is_signed);
        let wait = |&cost: &Word| {
            cost.data_history(&format!("{name}_waits"), high.clocks - low.clocks).pop()
        };
        let waited: Vec<Word> = low.of_label.iter().filter_map(wait).collect();
        let sum = |(label, (&high, &low)): (usize, (&Word, &Word))| {
            let width = high.width().max(low.width()) + 1;
            let [high, low] = [high, low].map(|cost| extended(cost, width, is_signed));
            let has_two = label >= waited.len() && !label.is_multiple_of(waited.len());
            let sum = if is_signed && has_two { odd_sum(high, low) } else { high + low };
            sum.delayed(&format!("{name}_cost_of_{label}"))
        };
        let of_label = itertools::iproduct!(&high.of_label, &waited).enumerate().map(sum).collect();
        Self { of_label, clocks: high.clocks + 1 }
    }
}

/// The lowest bits of two signed costs are often one net, and nextpnr may never finish routing that to
/// both inputs of a carry cell. So gates add them.
fn odd_sum(a: Word, b: Word) -> Word {
    let above = |lowest: Bit, word: Word| Word::from(lowest).append(word.slice(1..));
    above(a.bit(0) ^ b.bit(0), above(Bit::ONE, a) + above(a.bit(0) & b.bit(0), b))
}

fn extended(word: Word, width: usize, is_signed: bool) -> Word {
    (0..width)
        .map(|at| if at < word.width() { word.bit(at) } else { word.top() & is_signed })
        .collect()
}

/// The metrics of the states that the butterflies take in this clock, from those that they made. In
/// clock c of a step they make part c of the lower half of all states, and of the upper half; and
/// they take parts 2c and 2c + 1 of the whole.
fn shuffled(halves: [Word; 2], fold: usize, phase: Word) -> Word {
    if fold < LEAST_FOLD_IN_RAM {
        let age = |part: usize| fold + part / 2 - part % fold - 1;
        let past = [0, 1].map(|half| {
            halves[half].data_history(["low_metrics", "high_metrics"][half], age(half * fold))
        });
        let part = |part: usize| past[part / fold][age(part)];
        return phase
            .choose(&Vec::from_iter((0..fold).map(|c| part(2 * c).append(part(2 * c + 1)))));
    }
    // Two parts make a word. A step reads one half of the RAM while it writes the other.
    let counter = |name: &str, start: usize| {
        let count = Word::register_from(name, Word::constant(start as u128, phase.width() + 1));
        count.drive(count + 1);
        count
    };
    let (read, write) = (counter("metric_read", 1), counter("metric_write", fold - 3));
    let (low, high) =
        (halves[0].data_history("low_metrics", 2), halves[1].data_history("high_metrics", 3));
    let word = write.bit(0).mux(high[3].append(high[2]), low[2].append(low[1]));
    let ram = Ram::new("path_metrics", 2 * fold, word.width()).collision_free();
    ram.write(write.slice(1..phase.width()).append(write.bit(0)).append(write.top()), word);
    ram.read(read)
}

/// A clock of a step comes in, with its number as `keep`. Its decisions come out as `data`: those of
/// its part of the lower half, then of the upper. `last` and `user` go along.
pub(super) fn decisions(settings: &Settings, target: Target, clock: Beat) -> Result<Beat> {
    let (code, fold, width) = (&settings.code, settings.fold, metric_bits(settings));
    let (states, butterflies) = (code.states(), code.states() / 2 / fold);

    section("branch", "The cost of each label that a branch can have");
    // Labels are linear, so a later clock sees the labels of the first with some outputs inverted.
    let window = Word::zeros(width_for(butterflies)).append(clock.keep).append(Bit::ZERO);
    let flips = settings.label(window.reversed().bits().as_slice());
    let values = clock.data.lanes(settings.soft.bits).zip(flips).map(|(value, flip)| value ^ flip);
    let outputs: Vec<(Word, Bit)> = values.zip(Marks::of(clock.user).known).collect();
    let is_signed = fold == 1 && target != Target::Lut6;
    let costs = Costs::of_outputs("branch", &outputs, is_signed);
    let clock = Beat { data: Word::EMPTY, ..clock };
    let clock =
        (0..costs.clocks).fold(clock, |clock, stage| clock.delayed(&format!("branch{stage}")));
    let marks = Marks::of(clock.user);

    section("paths", "The path metrics. A frame starts from state zero alone");
    let made = Word::wire("metrics", 2 * butterflies * width);
    let (low, high) = made.split_at(butterflies * width);
    let decisions = when(clock.valid, || {
        let metrics = shuffled([low, high], fold, clock.keep);
        // Any number would do for the start, but not an unknown one.
        let metrics = (metrics.slice(..width) & (marks.follows | clock.keep.any()))
            .append(metrics.slice(width..));
        let is_free = marks.is_free.delayed("is_free");
        let inputs = |butterfly: usize| {
            let branch = |window: usize| {
                let cost = costs.of_label[code.label(2 * butterfly + window)];
                if is_signed { extended(cost, width, true) } else { cost }
            };
            let [even, odd] = [0, 1].map(|at| metrics.lane(2 * butterfly + at, width));
            [even, odd, branch(0), branch(1), branch(states), branch(states + 1), is_free.into()]
        };
        BUTTERFLY.instances(&Vec::from_iter((0..butterflies).map(inputs)), |inputs| {
            Ok(butterfly(inputs, target == Target::Lut4))
        })
    })?;
    let all = |port: usize| decisions.iter().map(move |outputs| outputs[port]);
    made.drive(all(0).chain(all(1)).collect());
    let data = [0, 1].into_iter().flat_map(|half| all(2).map(move |both| both.bit(half))).collect();
    Ok(Beat { data, ..clock.delayed("decided") })
}

/// The registers stand after the adders, so that a multiplexer shares a lookup table with the next
/// adder. An iCE40's carry chain cannot invert, so there one candidate is held inverted and added to
/// the other. A comparison would do only where Yosys happens to keep the order of its operands.
fn butterfly([even, odd, branches @ .., is_free]: [Word; 7], inverts: bool) -> [Word; 3] {
    let state = |name: &str, from_even: Word, from_odd: Word| {
        section(name, "Both candidates, and the smaller one; the even one on a tie");
        let from_even = (even + from_even).delayed(&format!("{name}_from_even"));
        let flip = Bit::from(inverts);
        let from_odd = ((odd + from_odd) ^ flip).delayed(&format!("{name}_from_odd")) ^ flip;
        let below = |word: Word| word.slice(..word.width() - 1);
        let is_less = match inverts {
            true => !(from_even + !from_odd).top(),
            false => below(from_odd).less_than(below(from_even)) ^ from_odd.top() ^ from_even.top(),
        };
        let odd_wins = is_less & is_free.bit(0);
        (odd_wins.mux(from_odd, from_even), odd_wins)
    };
    let (low, high) =
        (state("low", branches[0], branches[1]), state("high", branches[2], branches[3]));
    [low.0, high.0, Word::from_iter([low.1, high.1])]
}
