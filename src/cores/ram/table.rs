//! Holds each clock of a protected memory against a table of what each word must read as.
//!
//! The table knows nothing of the scrubber's timing. A damaged word may turn clean once the
//! scrubber has run, and must have after a quiet pass; no other word may ever change.

use std::collections::{BTreeMap, VecDeque};

use super::settings::Settings;
use crate::check::model::passed_through;
use crate::check::vectors::patterns::{Word, random_errors, random_word};
use crate::check::vectors::values::number_of;
use crate::check::{Bench, Sample, Step, Values, pack, random_bits};
use crate::code::{BlockCode, Decoder, Radius, Status};
use crate::error::{Error, Result};
use crate::options::Reset;

/// What a read must give.
#[derive(Clone)]
pub(super) struct Stored {
    /// None where the decoder promises no data.
    data: Option<Word>,
    pub status: Status,
    /// The scrubber has run since the write.
    exposed: bool,
}

pub(super) struct Memory<'a, 'b> {
    pub bench: &'a mut Bench<'b>,
    code: &'a BlockCode,
    decoder: Decoder<'a>,
    /// The most errors that are always corrected.
    pub reach: usize,
    pub words: usize,
    pub scrubs: bool,
    pub latency: usize,
    /// The words written since the reset.
    written: BTreeMap<usize, Stored>,
    /// The addresses written since the scrubber last ran.
    unexposed: Vec<usize>,
    /// For each of the last clocks, the address read and what it held.
    reads: VecDeque<Option<(usize, Stored)>>,
    /// What `data_out` keeps between reads.
    last_data: Option<Word>,
    /// `scrub_addr` in the last clock.
    pub sweep: usize,
    /// The clocks for which `ready` may still be low, after a partial write.
    merging: usize,
}

struct Write {
    data: Word,
    inject: Word,
    /// Empty without byte enables.
    strobe: Vec<bool>,
}

/// One clock's requests.
#[derive(Clone, Copy, Default)]
pub(super) struct Access {
    /// The address, and how many bits to flip.
    pub write: Option<(usize, usize)>,
    /// Whether the write may leave bytes out.
    pub partial: bool,
    pub read: Option<usize>,
    pub scrub: bool,
}

impl<'a, 'b> Memory<'a, 'b> {
    pub fn new(
        bench: &'a mut Bench<'b>,
        code: &'a BlockCode,
        radius: Radius,
        Settings { words, scrub, latency, .. }: Settings,
    ) -> Result<Self> {
        Ok(Self {
            bench,
            code,
            decoder: Decoder::new(code, radius)?,
            reach: code.guaranteed(radius),
            words,
            scrubs: scrub,
            latency,
            written: BTreeMap::new(),
            unexposed: Vec::new(),
            reads: VecDeque::new(),
            last_data: None,
            sweep: 0,
            merging: 0,
        })
    }

    /// From now on the word must read as clean, unless it is lost.
    pub fn expect_corrected(&mut self, address: usize) {
        if self.stored(address).status == Status::Corrected {
            self.written.entry(address).and_modify(|stored| stored.status = Status::Clean);
        }
    }

    pub fn address_bits(&self) -> usize {
        self.bench.interface.width("read_addr")
    }

    pub fn stored(&self, address: usize) -> Stored {
        let status = if address < self.words { Status::Clean } else { Status::Uncorrectable };
        let blank = Stored { data: Some(vec![0; self.code.k()]), status, exposed: false };
        self.written.get(&address).cloned().unwrap_or(blank)
    }

    /// Resets, and waits for `ready` with junk on the ports at both ends of the wait.
    pub fn reset(&mut self) -> Result<()> {
        let quiet = ["ready", "valid_out", "corrected", "uncorrectable"];
        let quiet = quiet.into_iter().fold(Values::new(), |all, port| all.bit(port, false));
        let at_once = self.bench.interface.reset == Some(Reset::AsyncLow) && self.bench.clocks > 0;
        let expect = if at_once { quiet.clone() } else { Values::new() };
        self.bench.play("reset", &[Step { reset: true, expect, ..Step::default() }])?;
        // Constant inputs cost an event-driven simulator nothing.
        let still = ["data_in", "inject"].into_iter().fold(Values::new(), |all, port| {
            all.word(port, vec![false; self.bench.interface.width(port)])
        });
        for start in (0..self.words).step_by(256) {
            let junk = start == 0 || start + 512 > self.words;
            let drive = if junk { Values::new() } else { still.clone() };
            let step = Step { drive, expect: quiet.clone(), ..Step::default() };
            self.bench.play("clearing", &vec![step; (self.words - start).min(256)])?;
        }
        (self.written, self.last_data) = (BTreeMap::new(), None);
        (self.reads, self.merging) = (vec![None; self.latency].into(), 0);
        Ok(())
    }

    /// Enters a write into the table. A lost word that keeps some of its bytes stays lost.
    fn store(&mut self, address: usize, Write { mut data, inject, strobe }: Write) {
        if strobe.contains(&false) {
            self.merging = self.latency + 1;
            let old = self.stored(address);
            let Some(kept) = old.data.filter(|_| old.status != Status::Uncorrectable) else {
                return;
            };
            (0..data.len()).filter(|bit| !strobe[bit / 8]).for_each(|bit| data[bit] = kept[bit]);
        }
        let mut word = self.code.encode(&data);
        self.code.field.add_scaled(&mut word, 1, &inject);
        let decoded = self.decoder.decode(&word, &[]);
        let read = decoded.correction.map(|found| found.message);
        let read = read.or_else(|| passed_through(self.code, &word));
        if address < self.words {
            self.written
                .insert(address, Stored { data: read, status: decoded.status, exposed: false });
            self.unexposed.push(address);
        }
    }

    /// A random word with so many errors.
    fn write(&mut self, errors: usize, partial: bool) -> Write {
        let (bytes, random) = (self.bench.interface.width("write_strobe"), &mut self.bench.random);
        Write {
            data: random_word(random, 2, self.code.k()),
            inject: random_errors(random, self.code, errors),
            strobe: if partial { random_bits(random, bytes) } else { vec![true; bytes] },
        }
    }

    /// The requests count only where `ready` turns out high.
    pub fn clock(&mut self, access: Access) -> Result<Sample<'b>> {
        let mut drive = Values::new()
            .bit("write_en", access.write.is_some())
            .bit("read_en", access.read.is_some());
        if let Some(address) = access.read {
            drive = drive.number("read_addr", address as u128, self.address_bits());
        }
        let write =
            access.write.map(|(address, errors)| (address, self.write(errors, access.partial)));
        if let Some((address, Write { data, inject, strobe })) = &write {
            drive = drive.number("write_addr", *address as u128, self.address_bits());
            drive = drive.word("data_in", pack(data, 1)).word("inject", pack(inject, 1));
            drive =
                if strobe.is_empty() { drive } else { drive.word("write_strobe", strobe.clone()) };
        }
        if self.scrubs {
            drive = drive.bit("scrub_en", access.scrub);
        }
        let sample = self.bench.clock(&drive, false)?;
        let ready = sample.bit("ready")?;
        if !ready && self.merging == 0 {
            let cause = "ready is low, and no partial write accounts for it";
            return Err(Error::check(format!("{cause} (clock {})", self.bench.clocks)));
        }
        self.merging = if ready { 0 } else { self.merging - 1 };
        let read = access.read.filter(|_| ready);
        self.reads.push_back(read.map(|address| (address, self.stored(address))));
        if let Some((address, write)) = write.filter(|_| ready) {
            self.store(address, write);
        }
        if self.scrubs && access.scrub {
            for address in self.unexposed.drain(..) {
                self.written.entry(address).and_modify(|stored| stored.exposed = true);
            }
        }
        let sweep: Option<Vec<bool>> = sample.levels("scrub_addr").iter().copied().collect();
        self.sweep = number_of(&sweep.ok_or_else(|| Error::check("scrub_addr is X"))?) as usize;
        self.answer(&sample).map(|()| sample)
    }

    /// Holds the outputs to the read that is due.
    fn answer(&mut self, sample: &Sample) -> Result<()> {
        let due = self.reads.pop_front().flatten();
        let mut expect = Values::new().bit("valid_out", due.is_some());
        let status = due.as_ref().map_or(Status::Clean, |(_, stored)| stored.status);
        expect = expect.bit("uncorrectable", status == Status::Uncorrectable);
        if status != Status::Corrected || due.as_ref().is_some_and(|(_, stored)| !stored.exposed) {
            expect = expect.bit("corrected", status == Status::Corrected);
        }
        let cause = due.as_ref().map_or("no read".into(), |(at, _)| format!("read_addr = {at:#x}"));
        if let Some((_, stored)) = due {
            self.last_data = stored.data;
        }
        if let Some(data) = &self.last_data {
            expect = expect.word("data_out", pack(data, 1));
        }
        let what = format!("clock {}; the model finds the word {status}", self.bench.clocks);
        sample.check(&what, &cause, &expect)
    }
}
