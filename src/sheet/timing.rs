//! Runs a module's own checks on its netlist, and picks the clocks that show it best.

use std::cmp::Reverse;

use fastrand::Rng;
use itertools::Itertools;

use super::waves;
use crate::check::bench::{Moment, Recording};
use crate::check::drivers::stream;
use crate::check::{Bench, InProcess, Interface, Job, Packet, Pin, Plan, Traffic, Values};
use crate::cores::Part;
use crate::error::Result;

/// The vectors that the checks are asked for, and the clocks after which they are cut off: enough
/// for a large memory to clear itself first.
const VECTORS: usize = 256;
const MAX_CLOCKS: u64 = 1_100_000;
/// The different beats that make a packet worth showing; beyond them, shorter is better.
const VARIED_BEATS: usize = 6;

pub(super) struct Timing {
    pub picture: String,
    pub caption: String,
}

fn record(
    job: &Job,
    limit: u64,
    run: impl FnOnce(&mut Bench) -> Result<Vec<String>>,
) -> Result<Vec<Moment>> {
    let simulation = Box::new(InProcess::new(&job.module.netlist, job.interface.reset, 0));
    let mut bench = Bench::new(simulation, &job.interface, (0, true));
    bench.recording = Some(Recording { moments: Vec::new(), limit });
    let outcome = run(&mut bench);
    if bench.clocks < limit {
        outcome?;
    }
    Ok(bench.recording.map_or(Vec::new(), |recording| recording.moments))
}

/// The clocks at which a port differs from the clock before.
fn changes<'a>(
    moments: &'a [Moment],
    interface: &'a Interface,
) -> impl Iterator<Item = (&'a Pin, Vec<usize>)> {
    let at = |differ: &dyn Fn(&Moment, &Moment) -> bool| {
        (1..moments.len()).filter(|&at| differ(&moments[at - 1], &moments[at])).collect()
    };
    let inputs = interface.inputs.iter().map(move |pin| {
        let name = &pin.name;
        (pin, at(&|a, b| a.drive.get(name).zip(b.drive.get(name)).is_some_and(|(a, b)| a != b)))
    });
    let outputs = interface.outputs.iter().map(move |pin| {
        (pin, at(&|a, b| a.outputs[pin.bits.clone()] != b.outputs[pin.bits.clone()]))
    });
    inputs.chain(outputs)
}

/// The run without a reset in which most ports move; of those, the one in which most data does.
fn liveliest<'a>(moments: &'a [Moment], interface: &Interface, length: usize) -> &'a [Moment] {
    let score = |run: &&[Moment]| {
        let (mut moving, mut data) = (0, 0);
        for (pin, changes) in changes(run, interface) {
            moving += changes.len().min(2);
            data += if pin.scalar { 0 } else { changes.len() };
        }
        (run.iter().all(|moment| !moment.reset), moving, data)
    };
    let runs = moments.windows(length.min(moments.len())).take(4096);
    runs.min_by_key(|run| Reverse(score(run))).unwrap_or(moments)
}

/// One whose last beat raises many flags, with varied data, and then a short one.
fn showiest(traffic: &Traffic) -> Option<&Packet> {
    traffic.packets.iter().min_by_key(|packet| {
        let varied = |beats: &[Values]| {
            let beats = beats.iter().take(4 * VARIED_BEATS).map(Values::to_string);
            beats.unique().count().min(VARIED_BEATS)
        };
        let last = packet.expected.last().into_iter().flat_map(Values::iter);
        let raised = last.filter(|(_, bits)| bits.contains(&true)).count();
        let beats = packet.sent.len() + packet.expected.len();
        (Reverse(varied(&packet.sent) + varied(&packet.expected) + raised), beats)
    })
}

/// From the reset to the end of one packet, with a second behind it.
fn of_stream(job: &Job, traffic: &Traffic) -> Result<(Vec<Moment>, String)> {
    let packets: Vec<Packet> = showiest(traffic).into_iter().cloned().collect();
    let traffic = Traffic {
        packets: [&packets[..], &packets[..]].concat(),
        needs_reset: traffic.needs_reset,
        ..Traffic::default()
    };
    let limit = 4 * traffic.span(job.latency) + 64;
    let mut moments =
        record(job, limit as u64, |bench| stream::check(bench, &traffic, job.latency))?;
    let Packet { about, sent, expected } = &packets[0];
    let is_high = |moment: &Moment, port| {
        let mut named = job.interface.outputs.iter().filter(|pin| pin.name == port);
        moment.drive.get(port) == Some(&[true])
            || named.any(|pin| moment.outputs[pin.bits.start] == Some(true))
    };
    // A moment stands for all the clocks since the one before.
    let last_beat = |[valid, ready]: [&'static str; 2], beats: usize| {
        let mut moved = 0;
        (1..moments.len()).find(|&at| {
            if is_high(&moments[at], valid) && is_high(&moments[at], ready) {
                moved += moments[at].clock - moments[at - 1].clock;
            }
            moved >= beats as u64
        })
    };
    let last_in = last_beat(["s_axis_tvalid", "s_axis_tready"], sent.len());
    let last_out = last_beat(["m_axis_tvalid", "m_axis_tready"], expected.len());
    moments.truncate(last_out.map_or(moments.len(), |last| last + 3));
    // A long run is shown only around its events.
    if moments.len() > waves::columns_on_a_page(&job.interface) + 6 {
        let edges = changes(&moments, &job.interface).filter(|(pin, _)| pin.scalar);
        let edges = edges.flat_map(|(_, changes)| changes.into_iter().take(2));
        let events: Vec<usize> = edges.chain([1]).chain(last_in).chain(last_out).collect();
        let near = |at: usize| events.iter().any(|&event| (event..event + 5).contains(&(at + 2)));
        let shown = |&(at, _): &(usize, Moment)| near(at) || at > 0 && near(at - 1) && near(at + 1);
        moments = moments.into_iter().enumerate().filter(shown).map(|(_, moment)| moment).collect();
    }
    let beats = format!("{} beats in and {} out", sent.len(), expected.len());
    Ok((moments, format!("From the reset on, the same packet twice, with {beats} ({about}).")))
}

pub(super) fn simulate(part: &Part) -> Result<Timing> {
    let (job, plan) = part.checks(1, true)?;
    let job = Job { size: VECTORS, single_bits: VECTORS, ..job };
    let interface = &job.interface;
    let (moments, caption) = if let Plan::Stream(traffic) = &plan {
        of_stream(&job, &traffic(&job, &mut Rng::with_seed(0))?)?
    } else {
        let moments = record(&job, MAX_CLOCKS, |bench| plan.check(&job, bench))?;
        let length = waves::columns_on_a_page(interface).max(job.latency + 5);
        let caption = match interface.reset {
            Some(_) => "A stretch from the middle of its checks.",
            None => "Some vectors of its checks. There is no clock: the outputs follow the inputs.",
        };
        (liveliest(&moments, interface, length).to_vec(), caption.into())
    };
    Ok(Timing { picture: waves::draw(&moments, interface), caption })
}
