//! `--id-width`: a tag passes beside any core that gives one frame for each that it takes.

use std::sync::Arc;

use fastrand::Rng;

use super::part::{Core, Frames, Names};
use crate::check::{Job, Packet, Plan, random_bits};
use crate::circuit::Circuit;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::queue::queue;
use crate::error::{Error, Result};
use crate::hdl::{Bit, Builder, Signal, Word, inline, section};
use crate::netlist::Port;
use crate::optimize::Goal;

const MAX_WIDTH: usize = 64;
/// More frames than this wait at the input.
const MOST_IN_FLIGHT: usize = 16;

#[derive(Debug)]
pub(crate) struct Tagged {
    core: Arc<dyn Core>,
    width: usize,
}

fn unframed(core: &dyn Core) -> Error {
    input_error!(
        "--id-width needs one frame out for each frame in, which a {} does not promise",
        core.names().title
    )
    .try_without("--id-width")
}

impl Tagged {
    pub fn around(core: Arc<dyn Core>, width: usize) -> Result<Arc<dyn Core>> {
        if !(1..=MAX_WIDTH).contains(&width) {
            return Err(input_error!("--id-width is outside the limits of 1 to {MAX_WIDTH}")
                .try_with(format!("--id-width {}", width.clamp(1, MAX_WIDTH))));
        }
        if core.frames() == Frames::None || core.stages().is_some() {
            return Err(unframed(&*core));
        }
        Ok(Arc::new(Self { core, width }))
    }

    fn most_beats(&self) -> Option<usize> {
        if let Frames::AtMost(beats) = self.core.frames() { Some(beats) } else { None }
    }

    /// Each frame gets a tag of its own; with its other beats comes junk.
    fn tag(&self, packet: &mut Packet, random: &mut Rng) {
        let (mut tags, mut beats) = (Vec::new(), 0);
        for beat in &mut packet.sent {
            let tag = random_bits(random, self.width);
            tags.extend((beats == 0).then(|| tag.clone()));
            let ends =
                beat.get("s_axis_tlast") == Some(&[true]) || Some(beats + 1) == self.most_beats();
            beats = if ends { 0 } else { beats + 1 };
            *beat = std::mem::take(beat).word("s_axis_tid", tag);
        }
        let mut frame = 0;
        for beat in &mut packet.expected {
            *beat = std::mem::take(beat).word("m_axis_tid", tags[frame].clone());
            frame += usize::from(beat.get("m_axis_tlast") == Some(&[true]));
        }
    }
}

impl Core for Tagged {
    fn names(&self) -> Names {
        self.core.names()
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let circuit = self.core.build(goal)?;
        let has_last = circuit.netlist.input("s_axis_tlast").is_some();
        if circuit.netlist.input("s_axis_tvalid").is_none()
            || !has_last && self.most_beats().is_none()
        {
            return Err(unframed(&*self.core));
        }
        let core = circuit.netlist;
        let module = Builder::new();
        let declared = |port: &Port| match port.scalar {
            true => Bit::input(&port.name, &port.comment).into(),
            false => Word::input(&port.name, port.bits.len(), &port.comment),
        };
        let mut inputs: Vec<(&str, Word)> =
            core.inputs.iter().map(|it| (&it.name[..], declared(it))).collect();
        let input =
            |name: &str| inputs.iter().find(|it| it.0 == name).map_or(Bit::ZERO, |it| it.1.bit(0));
        let [valid, last, ready] = ["s_axis_tvalid", "s_axis_tlast", "m_axis_tready"].map(input);
        let tag = Word::input("s_axis_tid", self.width, "A tag, taken with a frame's first beat");

        section("tags", "The tags of the frames in flight wait in a queue");
        let (is_first, is_full) =
            (Bit::register_from("tag_is_due", Bit::ONE), Bit::wire("tags_full"));
        let goes = !(is_first & is_full);
        inputs.insert(0, ("s_axis_tvalid", (valid & goes).into()));
        let ports = inline("", &core, &inputs);
        let takes = ports.bit("s_axis_tready") & goes;
        let (step, anew) = (valid & takes, Jump { when: last, to: 0 });
        let counted = self
            .most_beats()
            .map(|beats| Counter::jumping("tagged", "beats of a frame", beats, step, anew));
        is_first.drive_when(step, last | counted.map_or(Bit::ZERO, |counter| counter.last));
        let shortest = self.most_beats().filter(|_| !has_last).unwrap_or(1);
        let depth = (circuit.latency / shortest + 3).min(MOST_IN_FLIGHT);
        let leaves = ports.bit("m_axis_tvalid") & ports.bit("m_axis_tlast") & ready;
        let (head, full) = queue("tags", depth, tag, step & is_first, leaves);
        is_full.drive(full);

        for Port { name, comment, scalar, .. } in &core.outputs {
            match name.as_str() {
                "s_axis_tready" => takes.output(name, comment),
                _ if *scalar => ports.bit(name).output(name, comment),
                _ => ports.word(name).output(name, comment),
            }
        }
        head.output("m_axis_tid", "The frame's tag, with each of its beats");
        let tags = format!("at most {depth} frames are in flight; a further one waits");
        Ok(Circuit { netlist: module.finish()?, optimised: false, ..circuit }.says("tags", tags))
    }

    fn plan(&self, job: &Job) -> Result<Plan<'_>> {
        let Plan::Stream(untagged) = self.core.plan(job)? else {
            return Err(unframed(&*self.core));
        };
        Ok(Plan::Stream(Box::new(move |job, random| {
            let mut traffic = untagged(job, random)?;
            let sustained = traffic.sustained.iter_mut().map(|sustained| &mut sustained.0);
            traffic.packets.iter_mut().chain(sustained).for_each(|packet| self.tag(packet, random));
            let shortest =
                traffic.packets.iter().map(|packet| packet.sent.len()).min().unwrap_or(1);
            traffic.back_to_back &= job.latency / shortest + 3 <= MOST_IN_FLIGHT;
            Ok(traffic)
        })))
    }
}
