//! The encoder and the Viterbi decoder, as AXI4-Stream cores.

mod check;
mod decoder;
mod encoder;
mod laps;
mod metrics;
mod properties;
mod settings;
mod steps;
mod survivors;

use std::mem::take;
use std::sync::Arc;

use super::model::Convolutional;
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Names, Request, example};
use crate::error::{Error, Result};
use crate::optimize::Goal;
use crate::options::ExtraPort;
use crate::soft::{MAX_BITS, Quantised};
use settings::Settings;

const MAX_LANES: usize = 64;

#[derive(Debug)]
struct Coder {
    settings: Settings,
    end: End,
}

/// Refuses a value outside its limits, and proposes the nearest.
fn within(flag: &str, value: usize, most: usize) -> Result<usize> {
    let way = format!("{flag} {}", value.clamp(1, most));
    let refusal =
        || input_error!("{flag} {value} is outside the limits of 1 to {most}").try_with(way);
    Some(value).filter(|value| (1..=most).contains(value)).ok_or_else(refusal)
}

pub(super) fn cores(code: &Convolutional, request: &mut Request) -> Result<Cores> {
    let ends = request.ends("a convolutional code")?;
    let lanes =
        within("--stream", request.left.stream.take().unwrap_or(code.outputs()), MAX_LANES)?;
    let most_bits = match code.most_bits.or(code.usual_bits) {
        _ if !code.is_tail_biting() => usize::MAX,
        Some(bits) => bits,
        None => {
            return Err(Error::input(
                "a tail-biting circuit stores its frame, and needs the length",
            )
            .hint("add --k with the message bits of the longest frame"));
        }
    };
    let byte_lanes = take(&mut request.left.byte_lanes);
    // The decoder's options are left for a refusal where there is none.
    let mut unused = Request::new(&Default::default());
    let request = if ends.contains(&End::Decoder) { request } else { &mut unused };
    let bits = within("--soft", request.left.soft.take().unwrap_or(1), MAX_BITS)?;
    let fold = within("--fold", request.left.fold.take().unwrap_or(1), code.states() / 2)?;
    if !fold.is_power_of_two() {
        return Err(input_error!("--fold {fold} is no power of two")
            .try_with(format!("--fold {}", 1 << fold.ilog2())));
    }
    let settings = Settings {
        code: code.clone(),
        lanes,
        byte_lanes,
        most_bits,
        soft: Quantised { bits, format: request.left.soft_format.take().unwrap_or_default() },
        erasures: take(&mut request.left.erasures),
        traceback: code
            .traceback(request.left.traceback.take().unwrap_or_else(|| code.default_traceback()))?,
        fold,
        counts_errors: request.port(ExtraPort::ErrorCount),
    };
    Ok(ends.iter().map(|&end| Arc::new(Coder { settings: settings.clone(), end }) as _).collect())
}

impl Core for Coder {
    fn names(&self) -> Names {
        let code = &self.settings.code;
        let name = code.name.clone().unwrap_or_else(|| code.spelled_generators().join("_"));
        let stem = format!(
            "convolutional_{}",
            name.to_lowercase().replace([' ', '/'], "_").replace('-', "n")
        );
        Names::new(
            self.end.pick("convolutional encoder", "Viterbi decoder"),
            stem,
            self.end.suffix(),
        )
    }

    fn purpose(&self) -> &'static str {
        self.end.pick(
            "Turns the bits of a frame into coded bits, for a noisy channel.",
            "Finds the likeliest message for the values that a demodulator gives. It cannot \
             tell when it is wrong.",
        )
    }

    fn example(&self, _: &Job, bench: &mut Bench) -> Result<String> {
        example::packet(check::example(&self.settings, self.end, &mut bench.random), bench)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let Settings { code, most_bits, .. } = &self.settings;
        let circuit = match self.end {
            End::Encoder => encoder::build(&self.settings),
            End::Decoder => decoder::build(&self.settings, goal.target),
        };
        let frames = format!(
            "{} to {most_bits} bits; a shorter one is filled up, and a longer one cut",
            code.memory()
        );
        Ok(circuit?.opens_with("frames", code.is_tail_biting().then_some(frames)))
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        match self.end {
            End::Encoder => properties::encoder(monitor, &self.settings),
            End::Decoder => monitor.leaves_out("what comes out, and that anything does"),
        }
        Ok(())
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Stream(Box::new(|job, random| {
            Ok(check::traffic(job, &self.settings, self.end, random))
        })))
    }
}
