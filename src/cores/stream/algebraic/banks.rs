//! Where interleaved words wait: their syndromes for the solver, and their solutions for the search.
//!
//! A bank is K chains of registers, and word w waits in chain w mod K. With a chain for each lane,
//! words enter and leave as their slots pass, and no bank needs a multiplexer for each word. That
//! takes a few spare clocks, and lanes that divide the words; else each word has its own chain.

use super::config::Config;
use super::syndromes::Sums;
use super::turns::Solution;
use crate::circuit::counter::{Counter, Jump};
use crate::cores::stream::intake::pending_mask;
use crate::cores::stream::marks::{Marks, Pulse};
use crate::hdl::{Bit, Signal, Word, section, when, width_for};

/// The polynomials of all words of a block.
pub(super) struct Solutions {
    /// The search starts after this clock.
    pub done: Pulse,
    /// High from `done` on, while `words` are to be taken.
    pub fresh: Bit,
    /// The coefficients of the next few words, the locator's and then the evaluator's.
    pub words: Vec<Word>,
    /// The number of roots to find. It and `too_many` hold from `done` + 1 until the next `done`.
    pub length: Word,
    pub too_many: Bit,
}

fn chains(config: &Config) -> usize {
    let (words, lanes, schedule) = (config.words, config.layout.lanes, config.schedule);
    let in_time = (words - 1) * schedule.gap() + words / lanes < schedule.period;
    // An inversion leaves all sums with the last beat, when some would have gone already.
    let in_order = config.skew == 0 && pending_mask(config.code, &config.layout).is_empty();
    if words.is_multiple_of(lanes) && in_order && in_time { lanes } else { words }
}

/// Counts the words that pass with `pulse`. Gives (their chain, the pulse at the last chain, the
/// pulse at the last word).
fn count_words(config: &Config, name: &str, pulse: Bit) -> (Counter, Bit, Bit) {
    let chain = Counter::new(&format!("{name}_chain"), "chains of the bank", chains(config), pulse);
    let round = pulse & chain.last;
    let depth = config.words / chains(config);
    let place = Counter::new(&format!("{name}_place"), "words of a chain", depth, round);
    (chain, round, round & place.last)
}

/// Gives a pulse for each word, and its sums in the clock after that.
pub(super) fn dispatch(config: &Config, marks: Marks, sums: &Sums) -> (Pulse, Word) {
    let end = marks.end(&config.layout);
    if config.words == 1 {
        return (end, sums.now[0]);
    }
    section("dispatch", "Keeps the syndromes of interleaved words, and hands them out one by one.");
    let (sending, start) = (Bit::register("sending"), Bit::register("word_start"));
    let (selector, round, finished) = count_words(config, "sent", start);
    sending.clear_when(finished).set_when(end.high);
    let (clocks, restart) = (config.schedule.gap(), Jump { when: finished, to: 0 });
    let gap = Counter::jumping("gap", "clocks from word to word", clocks, sending, restart);
    start.drive((sending & gap.last & !finished) | end.high);

    let (count, depth) = (chains(config), config.words / chains(config));
    // What enters before the last beats is pushed out again.
    let moves = if depth == 1 { end.high } else { sending.mux(round, marks.valid) };
    let latest = sums.next[config.words - count..].iter().enumerate();
    let waiting = latest
        .map(|(at, sums)| when(moves, || sums.data_history(&format!("waiting{at}"), depth)[depth]));
    let word = selector.choose(&Vec::from_iter(waiting));
    (Pulse { high: start, clock: end.clock + 1, ..end }, word.delayed("word_syndromes"))
}

/// `solution` is that of each word in turn.
pub(super) fn collect(config: &Config, solution: Solution) -> Solutions {
    let Solution { done, coefficients, length, too_many } = solution;
    if config.words == 1 {
        return Solutions { done, fresh: done.high, words: vec![coefficients], length, too_many };
    }
    section(
        "collect",
        "Keeps the solutions until every word has one, and adds up their lengths. No locator has \
         more roots than its length, so the sum speaks for each.",
    );
    let (selector, _, last) = count_words(config, "solved", done.high);
    let clock = done.clock + (config.words - 1) * config.schedule.gap();
    let (has_length, all) = (
        done.high.registered("length_valid"),
        Pulse { high: last, clock, ..done }.delayed("all_solved"),
    );

    let (count, depth) = (chains(config), config.words / chains(config));
    let mut fresh = all.high;
    if depth > 1 {
        let loading = Bit::register("loading");
        fresh = fresh | loading;
        let load = Counter::new("load", "clocks that load the search", depth, fresh);
        loading.drive_when(fresh, !load.last);
    }
    let word = |at: usize| {
        let enters = done.high & selector.decode(|chain| Some(chain == at));
        when(enters | (fresh & (depth > 1)), || {
            coefficients.data_history(&format!("solutions{at}"), depth)[depth]
        })
    };
    let words = (0..count).map(word).collect();

    let width = width_for(config.words * config.degree);
    let so_far = Word::register("lengths_so_far", width + 1);
    let (length, too_many) = (so_far.resize(width) + length, so_far.top() | too_many);
    so_far.clear_when(all.high).drive_when(has_length, length.append(too_many));
    let (length, too_many) =
        when(all.high, || (length.delayed("block_length"), too_many.delayed("block_too_many")));
    Solutions { done: all, fresh, words, length, too_many }
}
