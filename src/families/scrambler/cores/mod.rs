//! Scramblers and descramblers, and the generator and the checker of a test pattern.

mod build;
mod check;
mod checker;
mod line;

use std::sync::Arc;

use crate::algebra::{Matrix, Symbol};
use crate::check::{Job, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Names, Request};
use crate::error::Result;
use crate::families::scrambler::model::{Mode, Scrambler};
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
    let bit_order = request.left.bit_order.take().unwrap_or(code.bit_order);
    let (line, ends) = (Line { code, width, bit_order }, request.ends("a scrambler or a pattern")?);
    Ok(ends.iter().map(|&end| Arc::new(Sequencer { line, end }) as _).collect())
}

impl Core for Sequencer {
    fn names(&self) -> Names {
        let Self { line: Line { code, width, .. }, end } = *self;
        let (title, stem) = if let Mode::Pattern { .. } = code.mode {
            (end.pick("pattern generator", "pattern checker"), format!("prbs{}", code.degree()))
        } else {
            let name = code.name.map_or(code.degree().to_string(), |name| name.replace('-', "_"));
            (end.pick("scrambler", "descrambler"), format!("scrambler_{name}"))
        };
        Names::new(title, format!("{stem}_d{width}"), end.suffix())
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
