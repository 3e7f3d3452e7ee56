//! Remembers where a block's erasures lie, and hands the solver one locator a round.

use super::folding::Strobes;
use super::plan::{Element, Plan};
use crate::circuit::field;
use crate::circuit::shell::flag;
use crate::cores::stream::intake::Beat;
use crate::netlist::{Builder, Net, RegisterHandle};

/// The latest beats that had erasures, each as the locator of its lane 0 and a flag a lane. One
/// entry more than the solver has rounds is enough to show that there were too many.
pub(super) struct Queue {
    locators: Vec<Element>,
    flags: Vec<Vec<Net>>,
}

pub(super) struct Erasures {
    /// The coming round takes in the erasure at `locator`.
    pub next: Net,
    pub locator: Element,
    /// This round takes one in. After the last round: there were too many.
    pub now: Net,
    /// Of those taken in.
    pub count: Vec<Net>,
}

fn registers(b: &mut Builder, name: &str, count: usize, width: usize) -> Vec<RegisterHandle> {
    (0..count).map(|index| b.data_register(&format!("{name}{index}"), width)).collect()
}

/// The queue is complete in the clock after the block's last beat.
pub(super) fn collect(b: &mut Builder, plan: &Plan, beat: &Beat, room: Net) -> Queue {
    b.section("erasure", "Queues the erased places for the solver, which takes in one each round.");
    let (m, lanes, entries) = (plan.field.degree(), plan.layout.lanes, plan.algebra.checks + 1);
    let step = b.and(room, beat.marks.valid);
    let initial: Vec<bool> = (0..m).map(|bit| plan.alpha(plan.origin) >> bit & 1 == 1).collect();
    let here = b.register_with("beat_locator", &initial, true);
    let next = field::scale(b, plan.field, plan.alpha(-(lanes as i64)), &here.q);
    b.drive(&here, &next, step);
    b.clear_when(&here, beat.marks.last);

    // The first beat always enters, to clear the rest. If it has no flag, it ends the queue.
    let enters = b.or_all(&[&beat.erased[..], &[beat.marks.first]].concat());
    let push = b.and(step, enters);
    let mut chain = |name: &str, input: &[Net], clear: Net| {
        let mut outputs: Vec<Vec<Net>> = Vec::new();
        for register in registers(b, name, entries, input.len()) {
            b.drive(&register, outputs.last().map_or(input, Vec::as_slice), push);
            b.clear_when(&register, if outputs.is_empty() { Net::ZERO } else { clear });
            outputs.push(register.q);
        }
        outputs
    };
    Queue {
        locators: chain("erased_beat", &here.q, Net::ZERO),
        flags: chain("erased_lanes", &beat.erased, beat.marks.first),
    }
}

impl Queue {
    /// Copies the queue in the clock of `fill`, the one before the solver loads.
    pub fn serve(
        &self,
        b: &mut Builder,
        plan: &Plan,
        fill: Net,
        strobes: &Strobes,
        room: Net,
    ) -> Erasures {
        b.section("erasure", "");
        let (m, lanes) = (plan.field.degree(), plan.layout.lanes);
        let locators = registers(b, "waiting_beat", self.flags.len(), m);
        let flags = registers(b, "waiting_lanes", self.flags.len(), lanes);
        let head = &flags[0].q;
        let mut locator = Net::word(0, m);
        let mut others = Vec::new();
        for (lane, &erased) in head.iter().enumerate() {
            let earlier = b.or_all(&head[..lane]);
            let (lowest, factor) = (b.and(erased, !earlier), plan.alpha(-(lane as i64)));
            let own = field::scale(b, plan.field, factor, &locators[0].q);
            let own = b.mask(&own, if lanes == 1 { Net::ONE } else { lowest });
            locator = b.xor_words(&locator, &own);
            others.push(b.and(erased, earlier));
        }
        let stays = b.or_all(&others);
        let [advance, serves] = [b.and(strobes.turn, !stays), strobes.turn].map(|when| {
            let either = b.or(fill, when);
            b.and(room, either)
        });
        for (waiting, filled) in [(&locators, &self.locators), (&flags, &self.flags)] {
            for (index, (register, filled)) in waiting.iter().zip(filled).enumerate() {
                let behind = waiting.get(index + 1).map_or(&[][..], |behind| &behind.q);
                let mut next = Net::resize(behind, filled.len());
                let is_head = register.q == *head;
                if is_head {
                    next = b.mux_words(stays, &others, &next);
                }
                let next = b.mux_words(fill, filled, &next);
                b.drive(register, &next, if is_head { serves } else { advance });
            }
        }
        let (next, turn) = (b.or_all(head), b.and(room, strobes.turn));
        let now = flag(b, "erasing", next, turn);
        let count = b.data_register("erasures", Net::width_for(plan.algebra.checks));
        let more = b.add(&count.q, &[now]);
        b.drive(&count, &more[..count.q.len()], turn);
        b.clear_when(&count, strobes.load);
        Erasures { next, locator, now, count: count.q }
    }
}
