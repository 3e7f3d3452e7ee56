//! Drives any AXI4-Stream core: stalls on both sides, resets in mid-flight, and the handshake's
//! rules. What the beats mean is the business of whoever makes the [`Traffic`].

mod link;
pub(crate) mod long;
mod traffic;

pub(crate) use traffic::{Packet, Traffic, patience};

use crate::check::bench::Bench;
use crate::check::vectors::values::{Values, below};
use crate::error::{Error, Result};
use crate::options::Reset;
use link::{FULL_RATE, Link, PACES, Pace};

/// One clock of reset, in which the source may well offer a beat. Tells whether the core was ready
/// for one, which AXI allows and hdlgen's own cores rule out.
fn reset(bench: &mut Bench) -> Result<bool> {
    let (powered, generated) = (bench.clocks > 0, bench.strict);
    let offered = generated && bench.random.bool();
    let sample = bench.clock(&Values::new().bit("s_axis_tvalid", offered), true)?;
    if generated && sample.bit("s_axis_tready")? {
        return Err(Error::check("s_axis_tready is high during a reset, which loses the beat"));
    }
    if powered && bench.interface.reset == Some(Reset::AsyncLow) && sample.bit("m_axis_tvalid")? {
        return Err(Error::check(
            "m_axis_tvalid stays high until the clock: rst_n is not asynchronous",
        ));
    }
    Ok(powered && sample.levels("s_axis_tready") == [Some(true)])
}

impl Traffic {
    /// The packets that may follow each other.
    pub fn in_a_row(&self) -> usize {
        if self.needs_reset { 1 } else { usize::MAX }
    }

    fn prepare(&self, bench: &mut Bench) -> Result<()> {
        if self.needs_reset { reset(bench).map(drop) } else { Ok(()) }
    }
}

/// A reset of several clocks, and a packet after it. Tells whether the core was ready meanwhile.
fn long_reset(bench: &mut Bench, packet: &Packet, span: usize) -> Result<bool> {
    let mut ready = reset(bench)?;
    for take in [false, true, false, true] {
        let drive = Values::new().bit("s_axis_tvalid", false).bit("m_axis_tready", take);
        let sample = bench.clock(&drive, true)?;
        if sample.bit("m_axis_tvalid")? {
            return Err(Error::check("m_axis_tvalid is high during a reset, which AXI forbids"));
        }
        ready |= sample.bit("s_axis_tready")?;
    }
    let outcome = Link::new([packet], FULL_RATE, span).finish(bench);
    outcome.map(|()| ready).map_err(|error| error.at("after a reset of several clocks"))
}

/// Cuts runs short by a reset; what follows each must be untouched by what came before. Tells how
/// many resets there were, and whether the core was ready during any.
fn interrupt(bench: &mut Bench, traffic: &Traffic, span: usize) -> Result<(usize, bool)> {
    let packets = &traffic.packets;
    let (resets, mut ready) = ((packets.len() / 8).clamp(2, 300), false);
    for _ in 0..resets {
        let [first, second, third, after] =
            [(); 4].map(|()| &packets[below(&mut bench.random, packets.len())]);
        let pace = PACES[below(&mut bench.random, PACES.len())];
        traffic.prepare(bench)?;
        let mut link =
            Link::new([first, second, third].into_iter().take(traffic.in_a_row()), pace, span);
        for _ in 0..=below(&mut bench.random, 2 * span) {
            link.tick(bench)?;
        }
        ready |= reset(bench)?;
        let pace = PACES[below(&mut bench.random, 2)];
        let outcome = Link::new([after], pace, span).finish(bench);
        outcome.map_err(|error| error.at("after a reset in mid-flight"))?;
    }
    Ok((resets, ready))
}

/// What lies beyond the packets that were sent.
fn untried(packets: &[Packet]) -> String {
    let beats = packets.iter().map(|packet| packet.sent.len()).max().unwrap_or(0);
    let bytes = |packet: &Packet| {
        let keeps = packet.sent.iter().filter_map(|beat| beat.get("s_axis_tkeep"));
        keeps.flatten().filter(|&&kept| kept).count()
    };
    let bytes = packets.iter().map(bytes).max().filter(|&bytes| bytes > 0);
    let bytes = bytes.map(|bytes| format!(" or {bytes} bytes")).unwrap_or_default();
    let unit = if beats == 1 { "beat" } else { "beats" };
    format!("the longest packet: nothing of more than {beats} {unit}{bytes} was sent")
}

/// Gives the clocks from the first beat in to the first out.
fn check_latency(link: &Link, traffic: &Traffic, latency: usize) -> Result<usize> {
    let measured = link.output.first.saturating_sub(link.input.first);
    if traffic.exact_latency && measured != latency {
        return Err(Error::check(format!(
            "the latency is {measured} clocks; the header says {latency}"
        )));
    }
    Ok(measured)
}

fn pace_of(link: &Link, traffic: &Traffic, latency: usize) -> Result<String> {
    let measured = check_latency(link, traffic, latency)?;
    let (beats, clocks) = (link.input.beats, link.input.clocks());
    let (beats_out, clocks_out) = (link.output.beats, link.output.clocks());
    if traffic.back_to_back && beats < clocks && beats_out < clocks_out {
        return Err(Error::check(format!(
            "without stalls, {beats} beats took {clocks} clocks to go in, and {beats_out} took {clocks_out} to come out"
        )));
    }
    Ok(format!(
        "at full rate: {beats} beats in over {clocks} clocks, the first out after {measured}"
    ))
}

fn sustain(bench: &mut Bench, packet: &Packet, most: usize, latency: usize) -> Result<String> {
    const TIMES: usize = 4;
    let mut link = Link::new([packet; TIMES], FULL_RATE, most + latency);
    link.finish(bench)?;
    let (beats, clocks) = (packet.sent.len(), link.input.clocks().div_ceil(TIMES));
    let rate = format!("without stalls, a packet of {beats} beats takes {clocks} clocks");
    if clocks > most { Err(Error::check(format!("{rate}, not {most} or fewer"))) } else { Ok(rate) }
}

/// Sends every packet once, in groups at different paces, and some again around resets.
pub(crate) fn check(bench: &mut Bench, traffic: &Traffic, latency: usize) -> Result<Vec<String>> {
    let (packets, span) = (&traffic.packets, traffic.span(latency));
    if packets.is_empty() {
        return Err(Error::check("there is nothing to send"));
    }
    let mut covered = traffic.covered.clone();
    reset(bench)?;
    let group = (packets.len() / PACES.len()).clamp(2, 64).min(traffic.in_a_row());
    for (index, (packets, &pace)) in packets.chunks(group).zip(PACES.iter().cycle()).enumerate() {
        traffic.prepare(bench)?;
        let mut link = Link::new(packets, pace, span);
        link.finish(bench)?;
        if index == 0 {
            covered.push(pace_of(&link, traffic, latency)?);
        }
    }
    if let Some((packet, clocks)) = &traffic.sustained {
        covered.push(sustain(bench, packet, *clocks, latency)?);
    }
    let (resets, mut ready) = interrupt(bench, traffic, span)?;
    if !bench.strict {
        ready |= long_reset(bench, &packets[0], span)?;
    }
    let mut idle = Link::new([], FULL_RATE, span);
    (0..span + 8).try_for_each(|_| idle.tick(bench))?;
    covered.push(format!(
        "stalls on both sides, with the handshake's rules; resets in mid-flight: {resets}"
    ));
    covered.push(untried(packets));
    if ready {
        covered.push(
            "warning: s_axis_tready is high during a reset, so a beat offered then is lost; none was offered"
                .into(),
        );
    }
    Ok(covered)
}

/// The shortest run with a reset, the full rate and stalls. A reset cuts the first packet short.
/// Then all go in at once, and stalls begin with the output.
pub(crate) fn glance(bench: &mut Bench, traffic: &Traffic, latency: usize) -> Result<Vec<String>> {
    let (packets, span) = (&traffic.packets, traffic.span(latency));
    reset(bench)?;
    let mut link = Link::new(packets.iter().take(1), FULL_RATE, span);
    (0..span.div_ceil(8).min(64) + 2).try_for_each(|_| link.tick(bench))?;
    reset(bench)?;
    let mut link = Link::new(packets.iter().take(traffic.in_a_row()), FULL_RATE, span);
    while link.output.beats == 0 && !link.is_done() {
        link.tick(bench)?;
    }
    check_latency(&link, traffic, latency)?;
    link.pace = Pace::Random { offer: 7, take: 7 };
    link.finish(bench)?;
    Ok(traffic.covered.clone())
}
