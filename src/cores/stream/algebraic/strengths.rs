//! What lets a weaker code pass through the decoder of the strongest. It has the first few of the
//! strongest's roots, and a shorter block.

use super::config::Config;
use super::folding::Strobes;
use super::syndromes::summed_roots;
use crate::cores::stream::layout::BlockLayout;
use crate::cores::stream::marks::Pulse;
use crate::hdl::{Bit, Signal, Word, section, when, width_for};

/// Goes on with Horner's rule over the beats that a block lacks, as zeros, while the next block
/// arrives. Then every slot has the locator that it has in the longest block, and the search starts
/// as long after the first beat: just when that of the block before has ended.
///
/// The sums are valid in the clock after `end`, here and in the result.
pub(super) fn lengthen(config: &Config, end: Pulse, sums: Word) -> (Pulse, Word) {
    (0..config.lengthenings()).fold((end, sums), |(end, sums), stage| {
        section(
            "lengthening",
            "Steps the syndromes of a weaker block through the beats that it lacks, as if they were \
             zeros.",
        );
        let (layout, m) = (&config.layout, config.field.degree());
        let name = |part: &str| format!("lengthening{stage}_{part}");
        // A stage must be free again when the shortest block has come in.
        let most = layout.fewest_beats() - 1;
        let steps =
            |each: &BlockLayout| (layout.beats - each.beats).saturating_sub(stage * most).min(most);
        // The count of the steps that are left turns negative with the last.
        let width = width_for(layout.each().map(steps).max().unwrap_or(0)) + 1;
        let count = layout.at_strength(end.strength, |each| {
            Word::constant(steps(each).wrapping_sub(1) as u128, width)
        });
        let (busy, left) = (Bit::register(&name("busy")), Word::register(&name("left"), width));
        busy.clear_when(left.top()).set_when(end.high);
        left.drive_when(end.high | busy, end.high.mux(count, left - 1));
        let (load, step) =
            (end.high.registered(&name("load")), (busy & !left.top()).registered(&name("step")));

        let stepped = layout.strengths.iter().filter(|each| steps(&each.layout) > 0);
        let needed = config.roots.first + stepped.map(|each| 2 * each.t).max().unwrap_or(0);
        let hold = |(root, sum): (usize, Word)| {
            let held = Word::data_register(&name(&format!("syndrome{root}")), m);
            if root < needed {
                let next = config.times_alpha((root * layout.lanes) as i64, held);
                held.drive_when(load | step, load.mux(sum, next));
            } else {
                held.drive_when(load, sum);
            }
            held
        };
        let sums = summed_roots(config).zip(sums.lanes(m)).map(hold).collect();
        let strength = when(end.high, || end.strength.registered(&name("strength")));
        (Pulse { high: busy & left.top(), clock: end.clock + 1, strength }, sums)
    })
}

/// The strength that comes with a solver's start: (with `load`, from then until it is done).
pub(super) fn hold(strength: Word, load: Bit) -> (Word, Word) {
    if strength.is_empty() {
        return (strength, strength);
    }
    let loaded = strength.registered("loaded_strength");
    (loaded, when(load, || loaded.registered("held_strength")))
}

/// Of a folded solver, with `turn`: the coming round is that of a syndrome which the block's code
/// lacks. Those are the last rounds, or the first where the syndromes are reversed. The strength is
/// valid with `load`.
pub(super) fn skips_next(config: &Config, strength: Word, strobes: &Strobes) -> Bit {
    if strength.is_empty() {
        return Bit::ZERO;
    }
    let (&Strobes { load, turn, .. }, rounds) = (strobes, config.schedule.work.rounds);
    let first_part = |t: usize| if config.halved { t } else { rounds - 2 * t };
    // It turns negative with the first round of the second part.
    let left = Word::data_register("rounds_left", width_for(rounds) + 1);
    let initial = config.at_strength(strength, |t| {
        Word::constant(first_part(t).wrapping_sub(2) as u128, left.width())
    });
    left.drive_when(turn, load.mux(initial, left - 1));
    let has_none = config.at_strength(strength, |t| Bit::from(first_part(t) == 0).into()).bit(0);
    load.mux(has_none, left.top()) ^ config.is_reversed()
}
