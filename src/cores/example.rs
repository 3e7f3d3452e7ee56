//! Plays the short, typical transaction of a timing diagram. Each function gives its caption.

use itertools::Itertools;

use crate::algebra::Symbol;
use crate::check::drivers::delay_line::{DelayLine, Flight};
use crate::check::drivers::function::{enabled, immediate};
use crate::check::vectors::patterns::{damaged, errors_at, random_word};
use crate::check::{Bench, Function, Job, Model, Packet, Plan, Values};
use crate::code::{BlockCode, Radius};
use crate::error::Result;

/// The inputs that a packet may leave out, and what they then get.
const SIDEBAND: [(&str, u128); 3] = [("s_axis_tuser", 0), ("strength", 0), ("s_axis_tid", 1)];

/// One codeword with ever more errors, up to one too many.
fn received(
    model: &Model,
    (code, radius): (&BlockCode, Radius),
    random: &mut fastrand::Rng,
) -> (Vec<Flight>, String) {
    let (sent, length, reach) =
        (damaged(random, code, &[]), model.ports[0].1, code.guaranteed(radius));
    let (mut flights, mut caption) =
        (vec![model.flight(&sent)], "One codeword, first as it was sent".to_owned());
    for count in [1, reach.max(1), reach + 1].into_iter().dedup().filter(|&it| it <= length) {
        let positions = (0..count).map(|index| index * length / count).collect_vec();
        let mut word = sent.clone();
        code.field.add_scaled(&mut word, 1, &errors_at(random, code, &positions));
        let flight = model.flight(&word);
        let outcome = match flight.expect.get("uncorrectable") {
            Some([true]) => "flagged",
            _ if flight.expect.get("data_out") == flights[0].expect.get("data_out") => "corrected",
            _ => "taken for another codeword",
        };
        let errors = if count == 1 { "error" } else { "errors" };
        caption += &format!("; with {count} {errors}, {outcome}");
        flights.push(flight);
    }
    (flights, caption + ".")
}

/// For a function of one word.
pub(crate) fn words(plan: &Plan, job: &Job, bench: &mut Bench) -> Result<String> {
    let Plan::Function(model) = plan else { unreachable!("other plans have no words") };
    let random = &mut bench.random.fork();
    let (flights, caption) = match model.function {
        Function::Decoder { code, radius } => received(model, (code, radius), random),
        Function::Linear => {
            let mut port = |&(name, length): &(&str, usize)| {
                random_word(random, if name == "inject" { 1 } else { model.field.order() }, length)
            };
            let inputs: [Vec<Symbol>; 4] =
                [(); 4].map(|()| model.ports.iter().flat_map(&mut port).collect());
            (inputs.iter().map(|input| model.flight(input)).collect(), "Four words.".into())
        }
    };
    let Some(reset) = job.interface.reset else {
        bench.play(&caption, &immediate(flights))?;
        return Ok(caption + " There is no clock: the outputs follow the inputs.");
    };
    let mut line = DelayLine::new(job.latency, reset, false);
    // Junk behind the last word would raise a decoder's flags.
    let calm = enabled(true).and(&flights[0].cause);
    flights.into_iter().for_each(|it| line.advance(enabled(true).and(&it.cause), Some(it)));
    line.flush(&calm);
    bench.play(&caption, &line.steps).map(|()| caption)
}

/// For a stream: a reset, and then a packet without stalls, until what it expects has come out.
pub(crate) fn packet(packet: Packet, bench: &mut Bench) -> Result<String> {
    let Packet { about, sent, expected } = packet;
    let mut sideband = Values::new();
    for (port, value) in SIDEBAND {
        let width = bench.interface.width(port);
        if width > 0 && sent.iter().all(|beat| beat.get(port).is_none()) {
            sideband = sideband.number(port, value, width);
        }
    }
    bench.clock(&Values::new().bit("s_axis_tvalid", false), true)?;
    let (mut taken, mut given) = (0, 0);
    loop {
        let is_over =
            if expected.is_empty() { taken == sent.len() } else { given == expected.len() };
        let beat = sent.get(taken).map(|beat| beat.clone().and(&sideband));
        let handshake = Values::new().bit("s_axis_tvalid", beat.is_some());
        let drive = handshake.bit("m_axis_tready", true).and(&beat.unwrap_or_default());
        let sample = bench.clock(&drive, false)?;
        if is_over {
            return Ok(about);
        }
        taken += usize::from(taken < sent.len() && sample.bit("s_axis_tready")?);
        if sample.bit("m_axis_tvalid")? && given < expected.len() {
            sample.check(&about, &drive, &expected[given])?;
            given += 1;
        }
    }
}
