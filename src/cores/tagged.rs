//! `--id-width`: a tag passes beside any core that gives one frame for each that it takes.

use std::sync::Arc;

use fastrand::Rng;

use super::part::{Core, Frames, Names};
use crate::check::{Bench, Job, Monitor, Packet, Plan, random_bits};
use crate::circuit::Circuit;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::queue::queue;
use crate::error::{Error, Result};
use crate::hdl::{Bit, Builder, Signal, Word, inline, section, when};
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
        "--id-width needs one frame out for each frame in, which this {} does not promise",
        core.names().title
    )
    .try_without("--id-width")
}

/// Whether the beat on offer is a frame's last.
fn frame_ends(lengths: &[usize], strength: Word, step: Bit, last: Bit) -> Bit {
    let Some(&most) = lengths.iter().max() else { return last };
    let counter =
        |when| Counter::jumping("tagged", "beats of a frame", most, step, Jump { when, to: 0 });
    if lengths.len() == 1 {
        return last | counter(last).last;
    }
    let ends = Bit::wire("tagged_ends");
    let beats = counter(ends);
    let is_first = beats.first();
    let strength =
        is_first.mux(strength, when(step & is_first, || strength.delayed("tagged_strength")));
    let at_end = |(index, length)| beats.at(&format!("end{index}"), length - 1).into();
    ends.drive(strength.choose(&Vec::from_iter(lengths.iter().enumerate().map(at_end))).any());
    ends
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

    /// The beats after which a frame ends without `tlast`, at each strength.
    fn lengths(&self) -> Vec<usize> {
        match self.core.frames() {
            Frames::AtMost(beats) => vec![beats],
            Frames::ByStrength(beats) => beats,
            Frames::None | Frames::ByLast => Vec::new(),
        }
    }

    /// Each frame gets a tag of its own; with its other beats comes junk.
    fn tag(&self, packet: &mut Packet, random: &mut Rng) {
        let (lengths, mut tags, mut left) = (self.lengths(), Vec::new(), 0);
        for beat in &mut packet.sent {
            let tag = random_bits(random, self.width);
            if left == 0 {
                let bits = beat.get("strength").filter(|_| lengths.len() > 1).unwrap_or_default();
                let strength = bits.iter().rfold(0, |high, &bit| 2 * high + usize::from(bit));
                left = lengths.get(strength).copied().unwrap_or(usize::MAX);
                tags.push(tag.clone());
            }
            left = if beat.get("s_axis_tlast") == Some(&[true]) { 0 } else { left - 1 };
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

    fn purpose(&self) -> &'static str {
        self.core.purpose()
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        self.core.example(job, bench)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let circuit = self.core.build(goal)?;
        let (has_last, lengths) = (circuit.netlist.input("s_axis_tlast").is_some(), self.lengths());
        if circuit.netlist.input("s_axis_tvalid").is_none() || !has_last && lengths.is_empty() {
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
            |name: &str| inputs.iter().find(|it| it.0 == name).map_or(Word::EMPTY, |it| it.1);
        let [valid, last, ready] =
            ["s_axis_tvalid", "s_axis_tlast", "m_axis_tready"].map(|name| input(name).any());
        let strength = input("strength");
        let tag = Word::input("s_axis_tid", self.width, "A tag, taken with a frame's first beat");

        // A core may answer a beat that it has not yet taken.
        section("tags", "A tag waits in a queue from the offer of its frame's first beat on");
        let (is_due, is_full) =
            (Bit::register_from("tag_is_due", Bit::ONE), Bit::wire("tags_full"));
        let goes = !(is_due & is_full);
        inputs.insert(0, ("s_axis_tvalid", (valid & goes).into()));
        let ports = inline("", &core, &inputs);
        let takes = ports.bit("s_axis_tready") & goes;
        let step = valid & takes;
        let ends = frame_ends(&lengths, strength, step, last);
        is_due.drive_when(valid & goes, takes & ends);
        let shortest = lengths.iter().copied().min().filter(|_| !has_last).unwrap_or(1);
        let depth = (circuit.latency / shortest + 3).min(MOST_IN_FLIGHT);
        let leaves = ports.bit("m_axis_tvalid") & ports.bit("m_axis_tlast") & ready;
        let (head, full) = queue("tags", depth, tag, valid & is_due & !is_full, leaves);
        is_full.drive(full);
        // So an offered tag stays whatever the core does, which a proof can see.
        let was_refused = (ports.bit("m_axis_tvalid") & !ready).registered("tag_was_refused");
        let offered = Word::data_register("offered_tag", self.width);
        let head = was_refused.mux(offered, head);
        offered.drive(head);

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

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        self.core.properties(monitor)?;
        let Some(frames) = monitor.counted() else { return Ok(()) };
        let (is_due, depth) =
            (Bit::register_from("tag_is_due", Bit::ONE), monitor.register("tags_filled").width());
        let begun = frames.in_flight.widening_add(!is_due);
        let is_offered = monitor.flag("s_axis_tvalid") & !(is_due & begun.equals(depth));
        is_due.drive_when(is_offered, frames.ends);
        monitor.twin().register("tag_is_due", is_due);
        monitor.invariant("a frame has a tag").holds(!(is_due & frames.taken.any()));
        let text = "a frame leaves with the tag that it came with";
        monitor.timing(text).holds(begun.at_most(depth));
        monitor
            .twin()
            .register("tags_filled", Word::from_iter((0..depth).map(|at| !begun.at_most(at))));
        if let Some(&most) = self.lengths().iter().max() {
            let end = |(index, length): (usize, usize)| (format!("end{index}"), length - 1);
            let ends = Vec::from_iter(self.lengths().into_iter().enumerate().map(end));
            monitor.counter("tagged", most, frames.taken, &ends);
        }
        let tags = when(is_offered & is_due, || monitor.port("s_axis_tid").history("tags", depth));
        let own = monitor.register("tags").lanes(self.width).zip(&tags[1..]);
        for (at, (own, &tag)) in own.enumerate() {
            monitor.invariant("a tag is in its place").when(!begun.at_most(at)).equal(own, tag);
        }
        let claim = monitor.property(text).when(monitor.streams().output.valid);
        claim.equal(monitor.port("m_axis_tid"), begun.choose(&tags));
        Ok(())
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
