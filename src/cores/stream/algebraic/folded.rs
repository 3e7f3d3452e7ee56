//! The key equation, by the reformulated inversionless Berlekamp-Massey algorithm of Sarwate and
//! Shanbhag, folded.
//!
//! After r rounds `delta` is locator * (syndromes + x^N) / x^r, so its lowest coefficient is the next
//! discrepancy, and at the end it holds an evaluator with the locator above it. `theta` is the same
//! of x times the auxiliary polynomial. A round is, for every i:
//!
//! ```text
//! delta[i]     <- scale * delta[i + 1] + delta[0] * theta[i + 1]
//! theta[i + 1] <- swap ? delta[i + 1] : theta[i + 1]
//! ```
//!
//! Dividing the first line by the scale changes only a common factor, and saves a multiplier a unit.
//!
//! Every syndrome has its round, whatever the radius. A locator with as many roots in the word as
//! its length therefore explains them all, which rules out a false success.

use super::erasures::Queue;
use super::folding::{Folding, Strobes};
use super::outcome::{Outcome, track_slack};
use super::plan::{Element, Plan};
use super::products::Factors;
use crate::circuit::shell::stage;
use crate::cores::stream::layout::counted;
use crate::cores::stream::marks::Pulse;
use crate::netlist::{Builder, Net, RegisterHandle};

/// (delta from 0, theta from 1) before the first round. Without a theta, it is x * delta.
fn initial(
    plan: &Plan,
    folding: Folding,
    syndromes: &[Element],
) -> (Vec<Element>, Option<Vec<Element>>) {
    let Folding { rounds, terms, units, steps, .. } = folding;
    let vector = |given: Vec<Element>, one_at: usize| -> Vec<Element> {
        let constant = |at: usize| Net::word((at == one_at).into(), plan.field.degree());
        (0..units * steps)
            .map(|at| given.get(at).cloned().unwrap_or_else(|| constant(at)))
            .collect()
    };
    if !plan.halved {
        return (vector(syndromes.to_vec(), terms - 1), None);
    }
    // Two shifts a round never mix even and odd coefficients, and only even ones are discrepancies.
    // So only those are kept, with a second, odd power of x to collect the locator's odd terms.
    let every_other = |from: usize| syndromes.iter().skip(from).step_by(2).cloned();
    let delta = vector(every_other(0).collect(), rounds + plan.degree / 2);
    (delta, Some(vector(every_other(1).take(rounds - 1).collect(), terms - 1)))
}

/// A register that takes `initial` on load. A constant needs no multiplexer.
struct Coefficient {
    register: RegisterHandle,
    initial: Element,
}

impl Coefficient {
    fn new(b: &mut Builder, name: &str, initial: &Element) -> Self {
        let ones: Vec<bool> = initial.iter().map(|&bit| bit == Net::ONE).collect();
        Self { register: b.register_with(name, &ones, false), initial: initial.clone() }
    }

    /// Gives the value that the register takes.
    fn drive(&self, b: &mut Builder, next: &[Net], load: Net, enable: Net) -> Element {
        let taken = b.mux_words(load, &self.initial, next);
        if self.initial.iter().all(|bit| bit.is_constant()) {
            b.drive(&self.register, next, enable);
            b.clear_when(&self.register, load);
        } else {
            b.drive(&self.register, &taken, enable);
        }
        taken
    }
}

/// The coefficients from 1 up. At each step the lowest `units` of them pass through the
/// multipliers, the others move down, and the results join at the top.
struct Rings {
    /// Without the topmost, which is always zero.
    delta: Vec<Coefficient>,
    theta: Vec<Coefficient>,
    units: usize,
}

impl Rings {
    fn new(
        b: &mut Builder,
        plan: &Plan,
        units: usize,
        delta: &[Element],
        theta: Option<&[Element]>,
    ) -> Self {
        let zeros = vec![Net::word(0, plan.field.degree()); delta.len()];
        let mut ring = |name: &str, values: &[Element]| {
            let numbered = values.iter().zip(1..);
            numbered.map(|(value, at)| Coefficient::new(b, &format!("{name}{at}"), value)).collect()
        };
        let (delta, theta) = (ring("delta", &delta[1..]), ring("theta", theta.unwrap_or(&zeros)));
        Self { delta, theta, units }
    }

    fn delta(&self, index: usize) -> Element {
        let zero = || Net::word(0, self.theta[0].initial.len());
        self.delta.get(index).map_or_else(zero, |coefficient| coefficient.register.q.clone())
    }

    /// Gives what each register of delta takes. A product belongs one place below its operands, so
    /// the lowest of a step joins the step before; that of the first is the new discrepancy.
    fn drive_delta(
        &self,
        b: &mut Builder,
        products: &[Element],
        strobes: &Strobes,
        enable: Net,
    ) -> Vec<Element> {
        let moving = (self.units..self.delta.len()).map(|index| self.delta(index));
        let mut next: Vec<Element> = moving.collect();
        if self.theta.len() > self.units {
            next.push(b.mask(&products[0], !strobes.opening));
        }
        next.extend_from_slice(&products[1..]);
        let pairs = self.delta.iter().zip(&next);
        pairs.map(|(coefficient, next)| coefficient.drive(b, next, strobes.load, enable)).collect()
    }

    fn next_theta(&self, b: &mut Builder, swap: Net) -> Vec<Element> {
        let (passing, moving) = self.theta.split_at(self.units);
        let mut next: Vec<Element> = moving.iter().map(|theta| theta.register.q.clone()).collect();
        for (unit, theta) in passing.iter().enumerate() {
            next.push(b.mux_words(swap, &self.delta(unit), &theta.register.q));
        }
        next
    }
}

/// `tag` tells one solver's sections from another's.
pub(super) fn solve(
    b: &mut Builder,
    (plan, folding): (&Plan, Folding),
    tag: &str,
    syndromes: &[Element],
    queue: Option<&Queue>,
    start: Pulse,
    room: Net,
) -> Outcome {
    let strobes = folding.sequence(b, tag, start, room);
    let (load, done) = (strobes.load, strobes.done);
    let [step, turn] = [strobes.step, strobes.turn].map(|net| b.and(room, net));
    let erased = queue.map(|queue| queue.serve(b, plan, start.net, &strobes, room));
    let erasing = erased.as_ref().map_or(Net::ZERO, |erased| erased.now);

    let round = match folding.divides {
        true => "delta[i + 1] + ratio * theta[i + 1], where ratio = discrepancy / scale",
        false => "scale * delta[i + 1] + discrepancy * theta[i + 1]",
    };
    let sentence = format!(
        "Solves the key equation by Berlekamp-Massey. Each round makes delta[i] = {round}. The \
         coefficients move round a ring, past the multipliers of {}.",
        counted(folding.units, "unit"),
    );
    b.section(&format!("solver{tag}"), &sentence);
    let (delta, theta) = initial(plan, folding, syndromes);
    let rings = Rings::new(b, plan, folding.units, &delta, theta.as_deref());
    let factors = Factors::new(b, plan.field, folding);
    let product = |unit: usize| {
        factors.combine(b, (&rings.delta(unit), &rings.theta[unit].register.q), &strobes, room)
    };
    let products: Vec<Element> = (0..rings.units).map(product).collect();
    let taken = rings.drive_delta(b, &products, &strobes, step);
    let opening = b.and(room, strobes.opening);
    let lowest = match folding.steps {
        1 => products[0].clone(),
        _ => stage(b, "next_discrepancy", &products[0], opening),
    };
    let lowest = b.mux_words(load, &delta[0], &lowest);

    let swap = b.register("swap", 1);
    let (slack, may_swap) = track_slack(b, plan, (swap.q[0], erasing), (load, turn));
    let misses = b.or_all(&lowest);
    let erases = erased.as_ref().map_or(Net::ZERO, |erased| erased.next);
    let swaps = b.and_all(&[misses, may_swap, !erases]);
    b.drive(&swap, &[swaps], turn);
    // With theta = x * delta, a round whose discrepancy is a locator multiplies in its factor.
    let coming =
        erased.as_ref().map_or(lowest.clone(), |e| b.mux_words(erases, &e.locator, &lowest));
    factors.drive(b, &coming, swap.q[0], &strobes, room);

    let mut next = rings.next_theta(b, swap.q[0]);
    if theta.is_some() {
        for (theta, next) in rings.theta.iter().zip(&next) {
            theta.drive(b, next, load, step);
        }
    } else {
        // Until the first true round is over, theta is x * delta, and is copied just before its use.
        let renews = b.or(load, erasing);
        let copying = stage(b, "copying", &[renews], turn)[0];
        let copies = b.mux(strobes.turn, renews, copying);
        let below = b.mux_words(strobes.turn, &lowest, &rings.delta(rings.units - 1));
        for (next, copy) in next[..rings.units].iter_mut().zip([below].iter().chain(&taken)) {
            *next = b.mux_words(copies, copy, next);
        }
        rings
            .theta
            .iter()
            .zip(&next)
            .for_each(|(theta, next)| b.drive(&theta.register, next, step));
    }

    let at = |index: usize| index.checked_sub(1).map_or(factors.discrepancy(), |i| rings.delta(i));
    let (degree, half) = (plan.degree, plan.degree / 2);
    let place = |power: usize| match plan.halved {
        true => half + power / 2 + power % 2 * (half + 1),
        false => degree + power,
    };
    let evaluator = (0..degree).filter(|_| !plan.halved);
    Outcome {
        done,
        coefficients: (0..=degree).map(place).chain(evaluator).map(at).collect(),
        slack,
        erased: erased.map_or(Vec::new(), |erased| erased.count),
        left_over: erasing,
    }
}
