//! A CRC on AXI4-Stream packets: the encoder appends it, the decoder checks it and takes it off.

mod check;
mod decoder;
mod encoder;
mod link;
mod properties;

use std::sync::Arc;

use super::word::DataWord;
use crate::algebra::Matrix;
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Names, Request, example};
use crate::error::Result;
use crate::families::crc::model::Crc;
use crate::optimize::Goal;
use check::Checks;
use link::Link;

#[derive(Debug)]
struct Packets {
    link: Link,
    end: End,
}

pub(super) fn cores(crc: Crc, width: usize, request: &mut Request) -> Result<Cores> {
    let link = Link::take(crc, width, request)?;
    // Both hold here without being asked for.
    (request.left.keep, request.left.byte_lanes) = (false, false);
    let ends = request.ends("crc --stream")?;
    Ok(ends.iter().map(|&end| Arc::new(Packets { link, end }) as _).collect())
}

impl Core for Packets {
    fn names(&self) -> Names {
        let title = self.end.pick("packet encoder", "packet decoder");
        Names::new(title, self.link.word().stem(&self.link.crc), self.end.suffix())
    }

    fn purpose(&self) -> &'static str {
        self.end.pick(
            "Appends its CRC to each packet on AXI4-Stream.",
            "Checks the CRC of each packet on AXI4-Stream and takes it off. The verdict comes \
             with the last beat.",
        )
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        let checks = Checks { link: Link { aborts: false, ..self.link }, end: self.end, job };
        example::packet(checks.example(&mut bench.random), bench)
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        let word = DataWord { byte_order: self.link.byte_order, ..self.link.word() };
        super::step::matrices(&self.link.crc, word)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        match self.end {
            End::Encoder => encoder::build(&self.link, goal),
            End::Decoder => decoder::build(&self.link, goal),
        }
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        self.end.pick(properties::encoder as fn(&_, &_), properties::decoder)(monitor, &self.link);
        Ok(())
    }

    fn plan(&self, job: &Job) -> Result<Plan<'_>> {
        let (link, end) = (self.link, self.end);
        let traffic =
            move |job: &Job, random: &mut _| Ok(Checks { link, end, job }.traffic(random));
        let usual = Plan::Stream(Box::new(traffic));
        if job.generated {
            return Ok(usual);
        }
        // Someone's own core may count bytes, as these never do.
        Ok(Plan::Driven(Box::new(move |job, bench| {
            let mut covered = usual.check(job, bench)?;
            covered.push(Checks { link, end, job }.send_long(bench)?);
            Ok(covered)
        })))
    }
}
