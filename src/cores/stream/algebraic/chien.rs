//! The Chien search: the locator and the evaluator at every position, a beat a clock.

use super::banks::Solutions;
use super::forney;
use super::plan::{Element, Plan};
use super::schedule::Solver;
use crate::circuit::field;
use crate::circuit::shell::stage;
use crate::cores::stream::findings::{Findings, RootCount};
use crate::cores::stream::lanes::register_lanes;
use crate::cores::stream::marks::Marks;
use crate::netlist::{Builder, Net};

/// A register that steps one term of a polynomial from beat to beat.
struct Term {
    power: i64,
    /// At each of the next I slots, counted from `skew` before the beat.
    values: Vec<Element>,
}

/// The power of x that goes with each coefficient: the locator's, then the evaluator's in Forney's
/// formula.
fn powers(plan: &Plan) -> impl Iterator<Item = i64> + use<> {
    let lowest = match plan.schedule.solver {
        Solver::Folded(_) => plan.roots.first + plan.algebra.checks,
        Solver::Serial => plan.roots.first,
    } as i64;
    (0..=plan.degree as i64).chain((lowest..).take(if plan.halved { 0 } else { plan.degree }))
}

/// The row of a lane's slot, against the one whose locator is 1.
fn row(plan: &Plan, lane: usize) -> i64 {
    ((lane + plan.skew) / plan.words) as i64 - plan.origin
}

/// Dividing both polynomials by a power of x changes neither roots nor error values. This one, of
/// a few that are tried, gives the sparsest constants.
fn sparsest_shift(plan: &Plan) -> i64 {
    let lanes = plan.layout.lanes;
    let ones = |power: i64| -> usize {
        let column = |bit: usize| plan.field.mul(plan.alpha(power), 1 << bit).count_ones() as usize;
        (0..plan.field.degree()).map(column).sum()
    };
    let cost = |&shift: &i64| -> usize {
        let strides = (0..plan.words).map(|slot| ((slot + lanes) / plan.words) as i64);
        let steps = || (0..lanes).map(|lane| row(plan, lane)).chain(strides.clone());
        powers(plan).flat_map(|power| steps().map(move |step| ones((power - shift) * step))).sum()
    };
    let shifts = (0..=plan.degree as i64).step_by(plan.degree / 32 + 1);
    shifts.min_by_key(cost).unwrap_or(0)
}

/// The sum of the terms in each lane, registered.
fn evaluate<'a>(
    b: &mut Builder,
    plan: &Plan,
    name: &str,
    terms: impl Iterator<Item = &'a Term>,
    room: Net,
) -> Vec<Element> {
    let (m, terms) = (plan.field.degree(), terms.collect::<Vec<_>>());
    let lane = |lane: usize| -> Element {
        let scaled = terms.iter().map(|term| {
            let factor = plan.alpha(term.power * row(plan, lane));
            field::scale(b, plan.field, factor, &term.values[(lane + plan.skew) % plan.words])
        });
        let scaled: Vec<Element> = scaled.collect();
        field::sum(b, &scaled)
    };
    let sums: Vec<Net> = (0..plan.layout.lanes).flat_map(lane).collect();
    stage(b, &format!("{name}_sum"), &sums, room).chunks(m).map(Vec::from).collect()
}

pub(super) fn search(b: &mut Builder, plan: &Plan, solution: &Solutions, room: Net) -> Findings {
    b.section(
        "chien",
        "Searches for the locator's roots, which mark the errors. Each register holds one term of \
         a polynomial, and a constant factor steps it from beat to beat.",
    );
    let (layout, m) = (&plan.layout, plan.field.degree());
    let (walk, _) = Marks::walk(b, layout, solution.done, room);
    let moves = b.or(solution.done.net, walk.valid);
    let (moves, shift) = (b.and(room, moves), sparsest_shift(plan));
    let term = |(index, power): (usize, i64)| {
        let name = match index.checked_sub(plan.degree + 1) {
            None => format!("locator{index}"),
            Some(index) => format!("evaluator{index}"),
        };
        let (power, register) = (power - shift, b.data_register(&name, plan.words * m));
        let values: Vec<Element> = register.q.chunks(m).map(Vec::from).collect();
        let mut next = Vec::new();
        for slot in 0..plan.words {
            let (rows, from) =
                ((slot + layout.lanes) / plan.words, (slot + layout.lanes) % plan.words);
            let stepped =
                field::scale(b, plan.field, plan.alpha(power * rows as i64), &values[from]);
            next.extend(match solution.words.get(slot) {
                Some(word) => b.mux_words(solution.fresh, &word[index], &stepped),
                None => stepped,
            });
        }
        b.drive(&register, &next, moves);
        Term { power, values }
    };
    let terms: Vec<Term> = powers(plan).enumerate().map(term).collect();
    let (locator, evaluator) = terms.split_at(plan.degree + 1);

    let summed = walk.delayed(b, "evaluated", room);
    let (values, odd) = match plan.halved {
        true => (evaluate(b, plan, "locator", locator.iter(), room), Vec::new()),
        false => {
            let even = evaluate(b, plan, "even", locator.iter().step_by(2), room);
            let odd = evaluate(b, plan, "odd", locator.iter().skip(1).step_by(2), room);
            (even.iter().zip(&odd).map(|(even, odd)| b.xor_words(even, odd)).collect(), odd)
        }
    };
    let zeros: Vec<Net> = values.iter().map(|value| !b.or_all(value)).collect();
    let empty: Vec<Net> = (0..layout.lanes).map(|lane| summed.is_empty(b, layout, lane)).collect();
    let mut roots = register_lanes(b, "is_root", &zeros, &empty, room);
    let mut marks = summed.delayed(b, "searched", room);

    let (errors, misfit) = if plan.halved {
        (roots.clone(), Net::ZERO)
    } else {
        let numerators = evaluate(b, plan, "evaluator", evaluator.iter(), room);
        forney::values(b, plan, (&numerators, &odd), (&mut marks, &mut roots), room)
    };
    let (mut expected, mut too_many) = (solution.length.clone(), solution.too_many);
    for age in 1..=marks.clock - walk.clock {
        expected = stage(b, &format!("length_after{age}"), &expected, room);
        too_many = stage(b, &format!("too_many_after{age}"), &[too_many], room)[0];
    }
    // The locator is the shortest, so only at an erasure can an error be zero.
    let changed = match plan.erasures {
        true => errors.chunks(layout.bits).map(|error| b.or_all(error)).collect(),
        false => roots.clone(),
    };
    Findings {
        marks,
        errors,
        hopeless: b.or(too_many, misfit),
        roots: Some(RootCount { found: roots, expected }),
        changed,
        most: plan.degree * plan.words,
    }
}
