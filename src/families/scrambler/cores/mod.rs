//! Scramblers and descramblers, and the generator and the checker of a test pattern.

mod build;
mod check;
mod checker;
mod line;

use std::sync::Arc;

use crate::algebra::Matrix;
use crate::check::job::Job;
use crate::check::plan::Plan;
use crate::circuit::Circuit;
use crate::cores::{Core, Cores};
use crate::cores::{End, Request};
use crate::error::Result;
use crate::families::scrambler::model::Mode;
use crate::families::scrambler::model::Scrambler;
use crate::optimize::Goal;
use line::Line;

const MAX_WIDTH: usize = 2048;

#[derive(Debug)]
struct Sequencer {
    line: Line,
    end: End,
}

pub(super) fn cores(code: Scrambler, request: &mut Request) -> Result<Cores> {
    let width = request.data_width(8, MAX_WIDTH)?;
    let line =
        Line { code, width, bit_order: request.left.bit_order.take().unwrap_or(code.bit_order) };
    Ok(request
        .ends("a scrambler or a pattern")?
        .iter()
        .map(|&end| Arc::new(Sequencer { line, end }) as _)
        .collect())
}

impl Core for Sequencer {
    fn title(&self) -> &'static str {
        match self.line.code.mode {
            Mode::Additive | Mode::SelfSync => self.end.pick("scrambler", "descrambler"),
            Mode::Pattern { .. } => self.end.pick("pattern generator", "pattern checker"),
        }
    }

    fn stem(&self) -> String {
        let Line { code, width, .. } = self.line;
        match code.mode {
            Mode::Pattern { .. } => format!("prbs{}_d{width}", code.degree()),
            Mode::Additive | Mode::SelfSync => {
                format!(
                    "scrambler_{}_d{width}",
                    code.name.map_or(code.degree().to_string(), |name| name.replace('-', "_"))
                )
            }
        }
    }

    fn suffix(&self) -> &'static str {
        self.end.suffix()
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        vec![(
            "A word of the sequence from its past: row j is s[n+j], column i is s[n-1-i]",
            self.line.matrix(),
        )]
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        match (self.line.code.mode, self.end) {
            (Mode::Additive, _) => build::additive(&self.line),
            (Mode::SelfSync | Mode::Pattern { .. }, End::Encoder) => build::sender(&self.line),
            (Mode::SelfSync, End::Decoder) => build::self_sync_descrambler(&self.line),
            (Mode::Pattern { .. }, End::Decoder) => checker::build(&self.line),
        }
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Steps(Box::new(|job, random, sink| match (self.line.code.mode, self.end) {
            (Mode::Pattern { .. }, End::Decoder) => check::checker(job, &self.line, random, sink),
            (_, end) => check::words(job, &self.line, end == End::Decoder, random, sink),
        })))
    }
}
