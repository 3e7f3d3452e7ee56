//! An encoder and a decoder whose every block chooses among codes of several strengths.

use std::sync::Arc;

use itertools::Itertools;

use super::layout::BlockLayout;
use super::settings::Settings;
use super::{build, check, properties};
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::code::{BlockCode, Radius};
use crate::cores::example;
use crate::cores::part::{Core, Cores, Frames, Names};
use crate::cores::request::{End, Request};
use crate::error::{Error, Result};
use crate::optimize::Goal;
use crate::options::ExtraPort;

#[derive(Debug)]
struct Switching {
    end: End,
    /// BCH or Reed-Solomon codes of one k, whose roots all start alike.
    codes: Vec<Arc<BlockCode>>,
    settings: Settings,
}

/// Refuses the options of a stream that these cores lack.
fn check_options(request: &mut Request, settings: Settings) -> Result<()> {
    let locates = request.port(ExtraPort::ErrorPosition);
    let left = &request.left;
    let lacking = [
        (settings.framed, "--framing", "--framing tlast"),
        (left.erasures, "--erasures", "--erasures"),
        (left.reach.correct.is_some(), "--correct", "--correct"),
        (left.reach.complete, "--complete", "--complete"),
        (left.reach.burst.is_some(), "--burst", "--burst"),
        (locates, "--with error_position", "--with error_position"),
    ];
    if let Some((_, flag, option)) = lacking.into_iter().find(|option| option.0) {
        return Err(
            input_error!("a stream of several --strengths takes no {option}").try_without(flag)
        );
    }
    if !settings.packed {
        return Err(Error::input("--strengths needs a packed stream").try_with("--packed"));
    }
    Ok(())
}

pub(crate) fn cores(codes: &[Arc<BlockCode>], request: &mut Request) -> Result<Cores> {
    let (code, ends) = (&codes[0], request.ends("a code of several strengths")?);
    refuse_if!(
        code.field.characteristic() != 2,
        "a stream of several --strengths needs a field of 2^m elements, not {}",
        code.field
    )
    .hint("pick one code with --strength 0")?;
    let lanes = request.left.stream.take().or(code.default_stream);
    let Some(lanes) = lanes.filter(|&lanes| lanes > 0 && !request.left.parallel) else {
        return Err(Error::input("--strengths needs a packed stream")
            .try_instead("--parallel", "--stream 8 --packed"));
    };
    let settings = Settings::take(code, lanes, request)?;
    check_options(request, settings)?;
    let core = |&end: &End| -> Arc<dyn Core> {
        let mut settings = settings;
        if end == End::Decoder {
            // This port is always there.
            request.port(ExtraPort::ErrorCount);
            settings.max_latency = request.left.max_latency.take();
        }
        Arc::new(Switching { end, codes: codes.to_vec(), settings })
    };
    Ok(ends.iter().map(core).collect())
}

impl Switching {
    fn reaches(&self) -> impl Iterator<Item = usize> {
        self.codes.iter().map(|code| code.default_radius().0)
    }

    /// Its index.
    fn strongest(&self) -> usize {
        self.reaches().position_max().unwrap_or(0)
    }
}

impl Core for Switching {
    fn names(&self) -> Names {
        let code = &self.codes[0];
        let stem = format!("{}_k{}_t{}", code.family, code.k(), self.reaches().join("_"));
        Names::new(self.end.pick("stream encoder", "stream decoder"), stem, self.end.suffix())
    }

    fn purpose(&self) -> &'static str {
        self.end.pick(
            "Turns messages on AXI4-Stream into codewords, each of the strength that it asks \
             for.",
            "Corrects blocks on AXI4-Stream, each at its own strength, and sends on their \
             messages.",
        )
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        let (code, random) = (&self.codes[0], &mut bench.random);
        let framing = check::Framing { job, code, settings: self.settings };
        let radius = Radius::Within(code.default_radius().0);
        let packet = match self.end {
            End::Encoder => check::encoder::example(framing, random),
            End::Decoder => check::decoder::example(framing, radius, random)?,
        };
        example::packet(packet, bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        let code = &self.codes[self.strongest()];
        let layout = build::layout(code, self.settings)?.with_strengths(&self.codes);
        let most = code.default_radius().0;
        let circuit = match self.end {
            End::Encoder => build::encoder_in(code, &layout)?,
            End::Decoder => build::decoder_in(code, Radius::Within(most), &layout)?,
        };
        let choice = format!(
            "the input strength counts with a block's first beat; an index past the list means t = {most}"
        );
        let promise = (self.end == End::Decoder).then(|| {
            "a word at distance t or less from a codeword of its strength; any other is uncorrectable".into()
        });
        Ok(circuit.opens_with("corrects", promise).opens_with("choice", Some(choice)))
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        let code = &self.codes[self.strongest()];
        let layout = build::layout(code, self.settings)?.with_strengths(&self.codes);
        if self.end == End::Decoder {
            return properties::decoder(
                monitor,
                code,
                &layout,
                Radius::Within(code.default_radius().0),
            );
        }
        properties::encoder(monitor, code, &layout);
        Ok(())
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Stream(Box::new(|job, random| {
            let strengths = check::Strengths { codes: &self.codes, strongest: self.strongest() };
            strengths.traffic(job, self.end, self.settings, random)
        })))
    }

    fn frames(&self) -> Frames {
        let layout = |index: usize| {
            let code = self.codes.get(index).unwrap_or(&self.codes[self.strongest()]);
            BlockLayout::new(code, self.settings)
        };
        let beats = (0..self.codes.len().next_power_of_two()).map(|index| layout(index).beats);
        self.end.pick(Frames::AtMost(layout(0).data_beats), Frames::ByStrength(beats.collect()))
    }
}
