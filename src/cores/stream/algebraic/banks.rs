//! Where interleaved words wait: their syndromes for the solver, and their solutions for the search.
//!
//! A bank is K chains of registers, and word w waits in chain w mod K. With a chain for each lane,
//! words enter and leave as their slots pass, and no bank needs a multiplexer for each word. That
//! takes a few spare clocks, and lanes that divide the words; else each word has its own chain.

use super::plan::{Element, Plan};
use super::syndromes::Sums;
use super::turns::Solution;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::shell::{latch, recent, stage};
use crate::cores::stream::intake::pending_mask;
use crate::cores::stream::marks::{Marks, Pulse};
use crate::netlist::{Builder, Net};

/// The polynomials of all words of a block.
pub(super) struct Solutions {
    /// The search starts after this clock.
    pub done: Pulse,
    /// High from `done` on, while `words` are to be taken.
    pub fresh: Net,
    /// The coefficients of the next few words, the locator's and then the evaluator's.
    pub words: Vec<Vec<Element>>,
    /// The number of roots to find. It and `too_many` stand from `done` + 1 until the next `done`.
    pub length: Vec<Net>,
    pub too_many: Net,
}

fn chains(plan: &Plan) -> usize {
    let (words, lanes, schedule) = (plan.words, plan.layout.lanes, plan.schedule);
    let in_time = (words - 1) * schedule.gap() + words / lanes < schedule.period;
    // An inversion leaves all sums with the last beat, when some would have gone already.
    let in_order = plan.skew == 0 && pending_mask(plan.code, &plan.layout).is_empty();
    if words.is_multiple_of(lanes) && in_order && in_time { lanes } else { words }
}

/// Counts the words that pass with `pulse`. Gives (their chain, the pulse at the last chain, the
/// pulse at the last word).
fn count_words(
    b: &mut Builder,
    plan: &Plan,
    name: &str,
    pulse: Net,
    room: Net,
) -> (Counter, Net, Net) {
    let (chains, step) = (chains(plan), b.and(room, pulse));
    let chain = Counter::new(b, &format!("{name}_chain"), "chains of the bank", chains, step);
    let round = b.and(pulse, chain.last);
    let step = b.and(room, round);
    let place =
        Counter::new(b, &format!("{name}_place"), "words of a chain", plan.words / chains, step);
    (chain, round, b.and(round, place.last))
}

/// Gives a pulse for each word, and its sums in the clock after that.
pub(super) fn deal(
    b: &mut Builder,
    plan: &Plan,
    marks: &Marks,
    sums: &Sums,
    room: Net,
) -> (Pulse, Vec<Net>) {
    let end = marks.end(b, &plan.layout);
    if plan.words == 1 {
        return (end, sums.now[0].clone());
    }
    b.section(
        "dealer",
        "Keeps the syndromes of the interleaved words, and hands them out one by one.",
    );
    let (dealing, start) = (b.register("dealing", 1), b.register("word_start", 1));
    let (selector, round, finished) = count_words(b, plan, "dealt", start.q[0], room);
    latch(b, &dealing, end.net, finished, room);
    let (waits, rest) = (b.and(room, dealing.q[0]), Jump { when: finished, to: 0 });
    let gap =
        Counter::jumping(b, "gap", "clocks from word to word", plan.schedule.gap(), waits, rest);
    let due = b.and_all(&[dealing.q[0], gap.last, !finished]);
    let due = b.or(due, end.net);
    b.drive(&start, &[due], room);

    let (count, depth) = (chains(plan), plan.words / chains(plan));
    // What enters before the last beats is pushed out again.
    let moves = if depth == 1 { end.net } else { b.mux(dealing.q[0], round, marks.valid) };
    let moves = b.and(room, moves);
    let latest = sums.next[plan.words - count..].iter().enumerate();
    let waiting =
        latest.map(|(at, sums)| recent(b, &format!("waiting{at}"), sums, depth, moves).remove(0));
    let waiting: Vec<Vec<Net>> = waiting.collect();
    let word = selector.choose(b, &waiting);
    (Pulse { net: start.q[0], clock: end.clock + 1 }, stage(b, "word_syndromes", &word, room))
}

/// `solution` is that of each word in turn.
pub(super) fn gather(b: &mut Builder, plan: &Plan, solution: Solution, room: Net) -> Solutions {
    let Solution { done, coefficients, length, too_many } = solution;
    if plan.words == 1 {
        return Solutions { done, fresh: done.net, words: vec![coefficients], length, too_many };
    }
    b.section(
        "gatherer",
        "Keeps the solutions until every word has one, and adds up their lengths. No locator has \
         more roots than its length, so the sum speaks for each.",
    );
    let (selector, _, last) = count_words(b, plan, "solved", done.net, room);
    let clock = done.clock + (plan.words - 1) * plan.schedule.gap();
    let (judged, all) = (
        done.delayed(b, "word_judged", room),
        Pulse { net: last, clock }.delayed(b, "all_solved", room),
    );

    let (count, depth) = (chains(plan), plan.words / chains(plan));
    let mut fresh = all.net;
    if depth > 1 {
        let loading = b.register("loading", 1);
        fresh = b.or(all.net, loading.q[0]);
        let step = b.and(room, fresh);
        let loaded = Counter::new(b, "load", "clocks that load the search", depth, step);
        b.drive(&loading, &[!loaded.last], step);
    }
    let word = |at: usize| {
        let own = selector.decode(b, |chain| Some(chain == at));
        let enters = b.and(done.net, own);
        let moves = if depth == 1 { enters } else { b.or(enters, fresh) };
        let moves = b.and(room, moves);
        let chain = recent(b, &format!("solutions{at}"), &coefficients.concat(), depth, moves);
        chain[0].chunks(plan.field.degree()).map(Vec::from).collect()
    };
    let words = (0..count).map(word).collect();

    let width = Net::width_for(plan.words * plan.degree);
    let so_far = b.register("lengths_so_far", width + 1);
    let mut sum = Net::resize(&b.add(&so_far.q[..width], &length), width);
    sum.push(b.or(so_far.q[width], too_many));
    let (adds, closes) = (b.and(room, judged.net), b.and(room, all.net));
    b.drive(&so_far, &sum, adds);
    b.clear_when(&so_far, all.net);
    let length = stage(b, "block_length", &sum[..width], closes);
    let too_many = stage(b, "block_too_many", &sum[width..], closes)[0];
    Solutions { done: all, fresh, words, length, too_many }
}
