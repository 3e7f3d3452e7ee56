//! The Chien search: the locator and the evaluator at every position, a beat a clock.

use super::solver::Solution;
use super::{Element, Plan, forney};
use crate::circuit::field;
use crate::circuit::shell::stage;
use crate::cores::stream::intake::register_lanes;
use crate::cores::stream::marks::Marks;
use crate::cores::stream::outlet::{Findings, RootCount};
use crate::netlist::{Builder, Net};

/// A register that steps one term of a polynomial from beat to beat.
struct Term {
    power: i64,
    value: Element,
}

/// The power of x that goes with the evaluator's constant term in Forney's formula.
fn evaluator_power(plan: &Plan) -> i64 {
    (plan.roots.first + plan.algebra.checks) as i64
}

/// Dividing both polynomials by a power of x changes neither roots nor error values. This one, of
/// a few that are tried, gives the sparsest constants.
fn sparsest_shift(plan: &Plan, solution: &Solution) -> i64 {
    let lanes = plan.layout.lanes as i64;
    let ones = |power: i64| -> usize {
        let column = |bit: usize| plan.field.mul(plan.alpha(power), 1 << bit).count_ones() as usize;
        (0..plan.field.degree()).map(column).sum()
    };
    let cost = |&shift: &i64| -> usize {
        let evaluator = (evaluator_power(plan)..).take(solution.evaluator.len());
        let powers = (0..).take(solution.locator.len()).chain(evaluator);
        let steps = || (0..lanes).map(|lane| lane - plan.origin).chain([lanes]);
        powers.flat_map(|power| steps().map(move |step| ones((power - shift) * step))).sum()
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
    let lane = |lane: usize| {
        let scaled = terms.iter().map(|term| {
            let factor = plan.alpha(term.power * (lane as i64 - plan.origin));
            field::scale(b, plan.field, factor, &term.value)
        });
        let scaled: Vec<Element> = scaled.collect();
        let bit = |bit: usize| b.xor_all(&scaled.iter().map(|term| term[bit]).collect::<Vec<_>>());
        let sum: Element = (0..m).map(bit).collect();
        stage(b, &format!("{name}_in_lane{lane}"), &sum, room)
    };
    (0..plan.layout.lanes).map(lane).collect()
}

pub(super) fn search(b: &mut Builder, plan: &Plan, solution: &Solution, room: Net) -> Findings {
    b.section("chien", "Chien search: a root of the locator marks an error");
    let (layout, load) = (&plan.layout, solution.done.net);
    let (walk, _) = Marks::walk(b, layout, solution.done, room);
    let moves = b.or(load, walk.valid);
    let (moves, shift) = (b.and(room, moves), sparsest_shift(plan, solution));
    let mut terms = |name: &str, coefficients: &[Element], lowest: i64| -> Vec<Term> {
        let term = |(index, coefficient): (usize, &Element)| {
            let power = lowest + index as i64 - shift;
            let register = b.data_register(&format!("{name}{index}"), coefficient.len());
            let factor = plan.alpha(power * layout.lanes as i64);
            let stepped = field::scale(b, plan.field, factor, &register.q);
            let next = b.mux_words(load, coefficient, &stepped);
            b.drive(&register, &next, moves);
            Term { power, value: register.q }
        };
        coefficients.iter().enumerate().map(term).collect()
    };
    let locator = terms("locator", &solution.locator, 0);
    let evaluator = terms("evaluator", &solution.evaluator, evaluator_power(plan));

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
    let mut verdict = [&solution.length[..], &[solution.too_many]].concat();
    for age in 1..=marks.clock - walk.clock {
        verdict = stage(b, &format!("length{age}"), &verdict, room);
    }
    let (expected, too_many) = verdict.split_at(solution.length.len());
    // The locator is the shortest, so only at an erasure can an error be zero.
    let changed = match plan.erasures {
        true => errors.chunks(layout.bits).map(|error| b.or_all(error)).collect(),
        false => roots.clone(),
    };
    Findings {
        marks,
        errors,
        hopeless: b.or(too_many[0], misfit),
        roots: Some(RootCount { found: roots, expected: expected.to_vec() }),
        changed,
        most: plan.degree,
    }
}
