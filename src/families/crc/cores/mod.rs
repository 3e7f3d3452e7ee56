//! CRC circuits: the bare step, the clocked engine around it, and the cores on packets.

mod check;
mod engine;
mod packets;
mod schedule;
mod selftest;
mod step;
mod sum;
mod word;

use std::mem::take;
use std::sync::Arc;

use crate::algebra::Matrix;
use crate::check::job::Job;
use crate::check::plan::Plan;
use crate::circuit::Circuit;
use crate::circuit::selftest::Findings;
use crate::cores::Request;
use crate::cores::{Core, Cores, Part};
use crate::error::{Error, Result};
use crate::families::crc::firmware;
use crate::families::crc::model::Crc;
use crate::netlist::Module;
use crate::optimize::{Goal, Stages};
use crate::options::{Emit, Format};
use word::DataWord;

#[derive(Debug)]
struct Step {
    crc: Crc,
    word: DataWord,
    stages: Stages,
}

#[derive(Debug)]
struct Engine {
    crc: Crc,
    word: DataWord,
    stages: Stages,
    /// In C the engine is a table, which takes only its ports from the netlist.
    is_table: bool,
}

pub(super) fn cores(crc: Crc, request: &mut Request) -> Result<Cores> {
    if let Some(width) = request.left.stream.take() {
        return packets::cores(crc, width, request);
    }
    match request.emit {
        Emit::Step => {
            let (word, stages) = (DataWord::take(request, false)?, request.stages(0)?);
            Ok(vec![Arc::new(Step { crc, word, stages })])
        }
        Emit::Encoder | Emit::Testbench => {
            let (keep, is_table) = (take(&mut request.left.keep), request.format == Format::C);
            let (word, stages) = (DataWord::take(request, keep)?, request.stages(1)?);
            if let Some(flag) =
                request.tuning.clone().or(keep.then(|| "--keep".into())).filter(|_| is_table)
            {
                return Err(Error::input(format!("{flag} does not apply to a CRC in C, whose functions use a table and take any number of bytes")).try_without(flag));
            }
            Ok(vec![Arc::new(Engine { crc, word, stages, is_table })])
        }
        Emit::Decoder | Emit::Both | Emit::Ram => Err(request
            .unavailable("a crc without --stream")
            .try_with("--stream 8")
            .try_without("--emit")),
    }
}

impl Core for Step {
    fn title(&self) -> &'static str {
        "CRC step"
    }

    fn stem(&self) -> String {
        self.word.stem(&self.crc)
    }

    fn suffix(&self) -> &'static str {
        "_step"
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        step::matrices(&self.crc, self.word)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        step::build(&self.crc, self.word)
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Function(check::step_model(&self.crc, self.word)))
    }

    fn stages(&self) -> Option<Stages> {
        Some(self.stages)
    }
}

impl Core for Engine {
    fn title(&self) -> &'static str {
        "CRC engine"
    }

    fn stem(&self) -> String {
        self.word.stem(&self.crc)
    }

    fn suffix(&self) -> &'static str {
        ""
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        step::matrices(&self.crc, self.word)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let circuit = engine::build(&self.crc, self.word, self.stages, goal)?;
        Ok(Circuit { optimised: self.is_table, ..circuit })
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Steps(Box::new(|job, random, sink| {
            check::steps(job, &self.crc, self.word, random, sink)
        })))
    }

    fn has_c(&self) -> bool {
        true
    }

    fn c(&self, modules: &[Module]) -> Result<String> {
        firmware::render(&modules[0], &self.crc, self.word.byte_order)
    }

    fn instead_of_proof(&self) -> &'static str {
        "prove its logic with --emit step, and check the engine with hdlgen verify"
    }

    fn self_test(&self, [engine, _]: [&Part; 2]) -> Result<Findings> {
        Ok(selftest::test(&self.crc, engine, self.word.byte_order))
    }
}
