//! Scramblers and descramblers, and the generator and the checker of a test pattern.

mod build;
mod check;
mod checker;
mod line;
mod properties;
mod state;
mod stream;
mod traffic;

use std::sync::Arc;

use crate::algebra::{Matrix, Symbol};
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Names, Request, example};
use crate::error::Result;
use crate::families::scrambler::model::{Mode, Scrambler};
use crate::optimize::Goal;
use crate::options::ExtraPort;
use line::Line;

const MAX_WIDTH: usize = 2048;

#[derive(Debug)]
struct Sequencer {
    line: Line,
    end: End,
    is_stream: bool,
}

/// The width of `--stream`, if `tkeep` can describe it.
fn beat_width(width: usize) -> Result<usize> {
    let nearest = width.clamp(1, MAX_WIDTH);
    let nearest = if nearest > 8 { nearest.next_multiple_of(8) } else { nearest };
    if width != nearest {
        return Err(input_error!("--stream {width}: a scrambler's beat has 1 to 8 bits, or whole bytes up to the limit of {MAX_WIDTH} bits")
            .try_with(format!("--stream {nearest}")));
    }
    Ok(width)
}

pub(super) fn cores(code: Scrambler, request: &mut Request) -> Result<Cores> {
    let is_pattern = matches!(code.mode, Mode::Pattern { .. });
    let stream = request.left.stream.take_if(|_| !is_pattern);
    let width = stream.map_or_else(|| request.data_width(8, MAX_WIDTH), beat_width)?;
    let is_stream = stream.is_some();
    if is_stream && width.is_multiple_of(8) {
        // Both hold here without being asked for.
        (request.left.keep, request.left.byte_lanes) = (false, false);
    }
    let bit_order = request.left.bit_order.take().unwrap_or(code.bit_order);
    let (ends, reset) = (request.ends("a scrambler or a pattern")?, request.reset);
    // A pattern's checker takes its state from the line.
    let takes_seed = |end: End| !is_pattern || end == End::Encoder;
    let is_seeded = takes_seed(ends[0]) && request.port(ExtraPort::Seed);
    if is_seeded && code.mode == Mode::SelfSync {
        return Err(input_error!(
            "a self-synchronising scrambler has no port seed: its register holds the line's past"
        )
        .try_without("--with seed"));
    }
    let core = |&end: &End| {
        let line = Line { code, width, bit_order, is_seeded: is_seeded && takes_seed(end), reset };
        Arc::new(Sequencer { line, end, is_stream }) as _
    };
    Ok(ends.iter().map(core).collect())
}

impl Core for Sequencer {
    fn names(&self) -> Names {
        let Self { line: Line { code, width, .. }, end, is_stream } = *self;
        let (title, stem) = if let Mode::Pattern { .. } = code.mode {
            (end.pick("pattern generator", "pattern checker"), format!("prbs{}", code.degree()))
        } else {
            let name = code.name.map_or(code.degree().to_string(), |name| name.replace('-', "_"));
            let title = match is_stream {
                true => end.pick("stream scrambler", "stream descrambler"),
                false => end.pick("scrambler", "descrambler"),
            };
            (title, format!("scrambler_{name}"))
        };
        Names::new(title, format!("{stem}_d{width}"), end.suffix())
    }

    fn purpose(&self) -> &'static str {
        match self.line.code.mode {
            Mode::Pattern { .. } => self.end.pick(
                "Sends a pseudo-random test pattern, to measure the errors of a link.",
                "Locks on to a pseudo-random test pattern, and marks each bit that differs from \
                 it.",
            ),
            Mode::Additive => self.end.pick(
                "Adds a pseudo-random sequence to the data, to break up long runs and repetitions \
                 on the line.",
                "Takes the scrambler's sequence off the data again. Both must start at the same \
                 word.",
            ),
            Mode::SelfSync => self.end.pick(
                "Mixes the data with the bits that it sent before, to break up long runs and \
                 repetitions on the line.",
                "Undoes the scrambler. It falls into step by itself, from the bits on the line.",
            ),
        }
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        match (self.line.code.mode, self.end) {
            _ if self.is_stream => {
                example::packet(traffic::example(&self.line, self.end, &mut bench.random), bench)
            }
            (Mode::Pattern { .. }, End::Decoder) => check::checker_example(job, &self.line, bench),
            (_, end) => check::example(job, &self.line, end == End::Decoder, bench),
        }
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        let Line { code, width, .. } = self.line;
        let columns =
            Vec::from_iter((0..code.degree()).map(|bit| code.zeros_become(1 << bit, width)));
        let entry = |row: usize, at: usize| Symbol::from(columns[at][row] ^ code.is_inverted());
        let title = "A word of the sequence from its past: row j is s[n+j], column i is s[n-1-i]";
        vec![(title, Matrix::from_fn(width, columns.len(), entry))]
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        match (self.line.code.mode, self.end) {
            _ if self.is_stream => stream::build(&self.line, self.end),
            (Mode::Additive, _) => build::additive(&self.line),
            (Mode::SelfSync | Mode::Pattern { .. }, End::Encoder) => build::sender(&self.line),
            (Mode::SelfSync, End::Decoder) => build::self_sync_descrambler(&self.line),
            (Mode::Pattern { .. }, End::Decoder) => checker::build(&self.line),
        }
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        match (self.line.code.mode, self.end) {
            _ if self.is_stream => properties::stream(monitor, &self.line, self.end),
            (Mode::Pattern { .. }, End::Decoder) => properties::checker(monitor),
            _ => properties::words(monitor, &self.line, self.end),
        }
        Ok(())
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        if self.is_stream {
            return Ok(Plan::Stream(Box::new(|job, random| {
                Ok(traffic::traffic(job, &self.line, self.end, random))
            })));
        }
        Ok(Plan::Steps(Box::new(|job, random, sink| match (self.line.code.mode, self.end) {
            (Mode::Pattern { .. }, End::Decoder) => check::checker(job, &self.line, random, sink),
            (_, end) => check::words(job, &self.line, end == End::Decoder, random, sink),
        })))
    }
}
