//! The key equation, by Berlekamp-Massey without inversion, a coefficient a clock on three
//! multipliers. It is the smallest solver, where a block is long enough for it.
//!
//! Pass p goes through the coefficients up to p or t, and makes
//!
//! ```text
//! locator[i]  <- scale * locator[i] + discrepancy * previous[i - 1]
//! previous[i] <- swap ? locator[i] : previous[i - 1]
//! sum         <- sum + locator[i] * syndrome[p - i]
//! ```
//!
//! The sum is the next pass's discrepancy. After the last round, passes 0 to t - 1 come again with
//! the locator at rest, and their sums are the evaluator.

use super::outcome::{Outcome, track_slack};
use super::plan::{Element, Plan};
use super::products::Multiples;
use crate::circuit::shell::{flag, latch, recent, stage, stage_or_zero};
use crate::cores::stream::marks::Pulse;
use crate::netlist::{Builder, Net, WritePort};

/// The control, in the clock in which a coefficient's address stands.
struct Passes {
    load: Net,
    reading: Net,
    coefficient: Vec<Net>,
    syndrome: Vec<Net>,
    /// No earlier pass has written this coefficient.
    is_new: Net,
    /// The clock after each pass, in which its sum catches up.
    pause: Net,
    /// From the pause after the last round on.
    evaluating: Net,
    /// The pause after the last pass.
    finished: Net,
}

fn sequence(b: &mut Builder, plan: &Plan, tag: &str, start: Net, room: Net) -> Passes {
    b.section(
        &format!("schedule{tag}"),
        "Steps the solver through its passes: one for each syndrome, then one for each \
         coefficient of the evaluator. These counters are binary.",
    );
    let (rounds, degree) = (plan.schedule.work.rounds, plan.degree);
    let (load, width) = (flag(b, "solver_load", start, room), Net::width_for(rounds));
    let (reading, evaluating) = (b.register("reading", 1), b.register("evaluating", 1));
    let coefficient = b.data_register("coefficient_index", Net::width_for(degree));
    let syndrome = b.data_register("syndrome_index", width);
    let next_pass =
        b.register_with("next_pass", &Vec::from_iter((0..width).map(|bit| bit == 0)), false);

    let (lowest, highest) =
        (!b.or_all(&syndrome.q), b.equals_constant(&coefficient.q, degree as u64));
    let ends = b.or(lowest, highest);
    let pauses = b.and(reading.q[0], ends);
    let pause = flag(b, "pause", pauses, room);
    let is_last = b.equals_constant(&next_pass.q, degree as u64);
    let finished = b.and_all(&[pause, evaluating.q[0], is_last]);
    let goes_on = b.and(pause, !finished);
    let begins = b.or(load, goes_on);
    latch(b, &reading, begins, ends, room);

    let higher = b.increment(&coefficient.q);
    b.drive(&coefficient, &higher, room);
    b.clear_when(&coefficient, !reading.q[0]);
    let lower = b.subtract(&syndrome.q, &[Net::ONE]);
    let next = b.mux_words(pause, &next_pass.q, &lower);
    b.drive(&syndrome, &next, room);
    b.clear_when(&syndrome, load);

    let turns = b.or(load, pause);
    let turns = b.and(room, turns);
    let (later, wraps) =
        (b.increment(&next_pass.q), b.equals_constant(&next_pass.q, rounds as u64));
    let next = b.mask(&later, !wraps);
    b.drive(&next_pass, &next, turns);
    b.clear_when(&next_pass, load);
    let wrapped = !b.or_all(&next_pass.q);
    let next = b.or(evaluating.q[0], wrapped);
    b.drive(&evaluating, &[next], turns);
    b.clear_when(&evaluating, load);
    Passes {
        load,
        reading: reading.q[0],
        coefficient: coefficient.q,
        syndrome: syndrome.q,
        is_new: b.and(lowest, !evaluating.q[0]),
        pause,
        evaluating: evaluating.q[0],
        finished,
    }
}

/// `tag` tells one solver's sections from another's.
pub(super) fn solve(
    b: &mut Builder,
    plan: &Plan,
    tag: &str,
    syndromes: &[Element],
    start: Pulse,
    room: Net,
) -> Outcome {
    let passes = sequence(b, plan, tag, start.net, room);
    let (m, multiples) = (plan.field.degree(), Multiples::new(plan.field));
    b.section(
        &format!("solver{tag}"),
        "Solves the key equation by Berlekamp-Massey, a coefficient a clock: locator[i] = scale * \
         locator[i] + discrepancy * previous[i - 1]. Both polynomials are in a small RAM.",
    );
    let scale = b.register_with("scale", &multiples.of_one(), false);
    let discrepancy = b.data_register("discrepancy", scale.q.len());
    let may_swap = b.register("may_swap", 1);
    let misses = b.or_all(&discrepancy.q[..m]);
    let swap = b.and(misses, may_swap.q[0]);
    let (updating, is_new) =
        (flag(b, "updating", passes.reading, room), flag(b, "is_new", passes.is_new, room));
    // The first pass makes both polynomials 1.
    let seeding = flag(b, "seed_read", passes.load, room);
    let seeding = flag(b, "seeding", seeding, room);
    let address = stage(b, "updated_index", &passes.coefficient, room);
    let (reads, enable) = (b.and(room, passes.reading), b.and(room, updating));
    let write = WritePort { enable, address, data: Net::word(0, 2 * m), collision_free: true };
    let stored = b.ram("polynomials", plan.degree + 1, write, &passes.coefficient, reads);
    let mut locator = b.mask(&stored[..m], !is_new);
    locator[0] = b.or(locator[0], seeding);
    let below = stage_or_zero(b, "previous_below", &stored[m..], room, !updating);
    let updated = multiples.dot(b, &[(&scale.q, &locator), (&discrepancy.q, &below)]);
    let mut previous = b.mux_words(swap, &locator, &below);
    previous[0] = b.or(previous[0], seeding);
    b.write_into_last_ram(&[&updated[..], &previous].concat());
    let updated = stage(b, "updated", &updated, room);

    b.section(
        &format!("summer{tag}"),
        "Adds up locator[i] * syndrome[pass - i]: the next discrepancy, or in the last passes a \
         coefficient of the evaluator.",
    );
    let loads = b.and(room, passes.load);
    let held = stage(b, "held_syndromes", &syndromes.concat(), loads);
    let held: Vec<Element> = held.chunks(m).map(Vec::from).collect();
    let syndrome = b.choose(&passes.syndrome[..Net::width_for(held.len() - 1)], &held);
    let syndrome = stage(b, "chosen_syndrome", &syndrome, room);
    let syndrome = multiples.of(b, &syndrome);
    let syndrome = stage(b, "syndrome_multiples", &syndrome, room);
    let (summing, turn) =
        (flag(b, "summing", updating, room), flag(b, "solver_turn", passes.pause, room));
    let evaluated = flag(b, "summing_evaluator", passes.evaluating, room);
    let partial = b.register("partial_sum", m);
    let product = multiples.dot(b, &[(&syndrome, &updated)]);
    let (sum, sums) = (b.xor_words(&product, &partial.q), b.and(room, summing));
    b.drive(&partial, &sum, sums);
    b.clear_when(&partial, turn);

    // Outside the rounds the scale is 1 and the discrepancy 0, which leave the locator as it is.
    let (rests, turns) = (b.or(passes.load, passes.evaluating), b.or(passes.load, turn));
    let (coming, turns) = (multiples.of(b, &sum), b.and(room, turns));
    let changes = b.or(rests, swap);
    let changes = b.and(turns, changes);
    for (factor, next, enable) in
        [(&discrepancy, &coming, turns), (&scale, &discrepancy.q, changes)]
    {
        b.drive(factor, next, enable);
        b.clear_when(factor, rests);
    }
    let (seeded, round) = (flag(b, "seeded", seeding, room), b.and_all(&[room, turn, !evaluated]));
    let (slack, may) = track_slack(b, plan, (swap, Net::ZERO), (seeded, round));
    b.drive(&may_swap, &[may], round);

    let (finds, evaluates) = (b.and(sums, !evaluated), b.and_all(&[room, turn, evaluated]));
    let mut coefficients = recent(b, "found_locator", &updated, plan.degree + 1, finds);
    coefficients.extend(recent(b, "found_evaluator", &sum, plan.degree, evaluates));
    let clock = start.clock + plan.schedule.solver.clocks(plan.schedule.work);
    let done = Pulse { net: passes.finished, clock };
    let done = done.delayed(b, "solver_ending", room).delayed(b, "solver_done", room);
    Outcome { done, coefficients, slack, erased: Vec::new(), left_over: Net::ZERO }
}
