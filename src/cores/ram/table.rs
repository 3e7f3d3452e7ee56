//! Holds each clock of a protected memory against a table of what each word must read as.
//!
//! The table knows nothing of the scrubber's timing. A damaged word may turn clean once the
//! scrubber has run, and must have after a quiet pass; no other word may ever change.

use std::collections::{BTreeMap, VecDeque};
use std::mem::take;

use super::outside::{Array, known};
use super::settings::Settings;
use crate::algebra::Symbol;
use crate::check::model::passed_through;
use crate::check::vectors::patterns::{Word, random_errors, random_word};
use crate::check::vectors::values::{number_of, unpack};
use crate::check::{Bench, Sample, Step, Values, below, one_in, pack, random_bits};
use crate::code::{BlockCode, Decoded, Decoder, Radius, Status};
use crate::error::{Error, Result};
use crate::options::Reset;

/// What a read must give.
#[derive(Clone)]
pub(super) struct Stored {
    /// None where the decoder promises no data.
    data: Option<Vec<bool>>,
    pub status: Status,
    syndrome: Word,
    /// The scrubber has run since the write.
    exposed: bool,
}

pub(super) struct Memory<'a, 'b> {
    pub bench: &'a mut Bench<'b>,
    code: &'a BlockCode,
    decoder: Decoder<'a>,
    /// The most errors that are always corrected.
    pub reach: usize,
    pub settings: Settings,
    array: Option<Array>,
    /// For a testbench: each clock, with the outputs that were checked or acted on.
    pub transcript: Option<Vec<Step>>,
    /// The words written since the reset.
    written: BTreeMap<usize, Stored>,
    /// The addresses written since the scrubber last ran.
    unexposed: Vec<usize>,
    /// For each of the last clocks, the address read and what it held.
    reads: VecDeque<Option<(usize, Stored)>>,
    /// What `data_out` keeps between reads.
    last_data: Option<Vec<bool>>,
    /// `scrub_addr` in the last clock.
    pub sweep: usize,
    /// The clocks for which `ready` may still be low, after a partial write or one that waits.
    merging: usize,
}

struct Write {
    data: Vec<bool>,
    inject: Word,
    /// Empty without byte enables.
    strobe: Vec<bool>,
}

/// One clock's requests.
#[derive(Clone, Copy, Default)]
pub(super) struct Access {
    /// The address, and how many symbols to spoil.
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
        settings: Settings,
    ) -> Result<Self> {
        Ok(Self {
            bench,
            code,
            decoder: Decoder::new(code, radius)?,
            reach: code.guaranteed(radius),
            settings,
            array: settings.external.map(|ports| Array::new(ports, settings.words)),
            transcript: None,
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

    fn bits(&self, symbols: &[Symbol]) -> Vec<bool> {
        pack(symbols, self.code.field.symbol_bits())
    }

    pub fn stored(&self, address: usize) -> Stored {
        self.written.get(&address).cloned().unwrap_or_else(|| Stored {
            data: Some(self.bits(&vec![0; self.code.k()])),
            status: if address < self.settings.words {
                Status::Clean
            } else {
                Status::Uncorrectable
            },
            syndrome: vec![0; self.code.check.height()],
            exposed: false,
        })
    }

    /// One clock of the controller, and of any array outside.
    fn step(&mut self, drive: Values) -> Result<Sample<'b>> {
        let drive = self.array.iter_mut().fold(drive, |drive, array| drive.and(&array.data()));
        let sample = self.bench.clock(&drive, false)?;
        let seen = self.array.as_mut().map(|array| array.serve(&sample)).transpose();
        let expect = seen.map_err(|error| error.at(format!("clock {}", self.bench.clocks)))?;
        if let Some(steps) = &mut self.transcript {
            steps.push(Step { drive, expect: expect.unwrap_or_default(), ..Step::default() });
        }
        Ok(sample)
    }

    /// Holds the last clock's outputs to `expect`.
    pub fn demand(
        &mut self,
        sample: &Sample,
        what: &str,
        cause: &str,
        expect: &Values,
    ) -> Result<()> {
        if let Some(step) = self.transcript.as_mut().and_then(|steps| steps.last_mut()) {
            step.expect = take(&mut step.expect).and(expect);
        }
        sample.check(&format!("{what}; clock {}", self.bench.clocks), &cause, expect)
    }

    fn play(&mut self, suite: &str, steps: &[Step]) -> Result<()> {
        self.transcript.iter_mut().for_each(|all| all.extend_from_slice(steps));
        self.bench.play(suite, steps)
    }

    /// Resets, and waits for `ready` with junk on the ports at both ends of the wait.
    pub fn reset(&mut self) -> Result<()> {
        let Settings { words, latency, external, .. } = self.settings;
        let quiet = ["ready", "valid_out", "corrected", "uncorrectable"];
        let quiet = quiet.into_iter().fold(Values::new(), |all, port| all.bit(port, false));
        let at_once = self.bench.interface.reset == Some(Reset::AsyncLow) && self.bench.clocks > 0;
        let expect = if at_once { quiet.clone() } else { Values::new() };
        self.play("reset", &[Step { reset: true, expect, ..Step::default() }])?;
        self.array = external.map(|ports| Array::new(ports, words));
        // Constant inputs cost an event-driven simulator nothing.
        let still = ["data_in", "inject"].into_iter().fold(Values::new(), |all, port| {
            all.word(port, vec![false; self.bench.interface.width(port)])
        });
        for start in (0..words).step_by(256) {
            let (junk, clocks) = (start == 0 || start + 512 > words, (words - start).min(256));
            let drive = if junk { Values::new() } else { still.clone() };
            if external.is_none() {
                let step = Step { drive, expect: quiet.clone(), ..Step::default() };
                self.play("clearing", &vec![step; clocks])?;
                continue;
            }
            for _ in 0..clocks {
                let sample = self.step(drive.clone())?;
                self.demand(&sample, "clearing", "junk", &quiet)?;
            }
        }
        (self.written, self.last_data) = (BTreeMap::new(), None);
        (self.reads, self.merging) = (vec![None; latency].into(), 0);
        Ok(())
    }

    /// Enters a word into the table, as it is without the share of its address.
    fn enter(&mut self, address: usize, word: &[Symbol]) {
        let Decoded { status, syndrome, correction } = self.decoder.decode(word, &[]);
        let data =
            correction.map(|found| found.message).or_else(|| passed_through(self.code, word));
        if address < self.settings.words {
            let data = data.map(|data| self.bits(&data));
            self.written.insert(address, Stored { data, status, syndrome, exposed: false });
            self.unexposed.push(address);
        }
    }

    /// A lost word that keeps some of its bytes stays lost.
    fn store(&mut self, address: usize, Write { mut data, inject, strobe }: Write) {
        if strobe.contains(&false) {
            self.merging = self.settings.latency + 1;
            let old = self.stored(address);
            let Some(kept) = old.data.filter(|_| old.status != Status::Uncorrectable) else {
                return;
            };
            (0..data.len()).filter(|bit| !strobe[bit / 8]).for_each(|bit| data[bit] = kept[bit]);
        }
        let mut word = self.code.encode(&unpack(&data, self.code.field.symbol_bits()));
        self.code.field.add_scaled(&mut word, 1, &inject);
        self.enter(address, &word);
    }

    /// One or two bits of an address.
    fn wrong_bits(&mut self, width: usize) -> u64 {
        let random = &mut self.bench.random;
        1 << below(random, width) | u64::from(one_in(random, 3)) << below(random, width)
    }

    /// Spoils so many symbols of a word in the array outside, which must be at rest. Now and then it
    /// first puts another address's word there, as a fault in the address would.
    pub fn upset(&mut self, address: usize, errors: usize) {
        let other = address ^ self.wrong_bits(self.address_bits()) as usize;
        let (code, random) = (self.code, &mut self.bench.random);
        let (strays, width) = (one_in(random, 3), code.field.symbol_bits());
        let Some(Array { words, .. }) =
            self.array.as_mut().filter(|array| address < array.words.len())
        else {
            return;
        };
        let Some(Some(bits)) = words.get(if strays { other } else { address }) else { return };
        let mut word = unpack(bits, width);
        code.field.add_scaled(
            &mut word,
            1,
            &random_errors(random, code, if strays { errors / 2 } else { errors }),
        );
        words[address] = Some(pack(&word, width));
        code.field.add_scaled(&mut word, 1, &code.address_mask(address as u64));
        self.enter(address, &word);
    }

    /// A random word with so many errors, or now and then with the checks of another address.
    fn write(&mut self, errors: usize, partial: bool) -> Write {
        let (code, covered) = (self.code, self.code.address_bits());
        let strays = covered > 0 && errors > 0 && one_in(&mut self.bench.random, 3);
        let stray = strays.then(|| code.address_mask(self.wrong_bits(covered)));
        let (bytes, random) = (self.bench.interface.width("write_strobe"), &mut self.bench.random);
        Write {
            data: pack(
                &random_word(random, code.field.order(), code.k()),
                code.field.symbol_bits(),
            ),
            inject: stray.unwrap_or_else(|| random_errors(random, code, errors)),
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
            drive = drive.word("data_in", data.clone()).word("inject", self.bits(inject));
            drive =
                if strobe.is_empty() { drive } else { drive.word("write_strobe", strobe.clone()) };
        }
        if self.settings.scrub {
            drive = drive.bit("scrub_en", access.scrub);
        }
        let sample = self.step(drive)?;
        let ready = sample.bit("ready")?;
        if !ready && self.merging == 0 {
            let cause = "ready is low, and no write accounts for it";
            return Err(Error::check(format!("{cause} (clock {})", self.bench.clocks)));
        }
        let read = access.read.filter(|_| ready);
        let waits = self.settings.has_one_port() && read.is_some() && write.is_some();
        self.merging = if ready { usize::from(waits) } else { self.merging - 1 };
        self.reads.push_back(read.map(|address| (address, self.stored(address))));
        if let Some((address, write)) = write.filter(|_| ready) {
            self.store(address, write);
        }
        if self.settings.scrub && access.scrub {
            for address in self.unexposed.drain(..) {
                self.written.entry(address).and_modify(|stored| stored.exposed = true);
            }
        }
        self.sweep = number_of(&known(&sample, "scrub_addr")?) as usize;
        self.answer(&sample, ready).map(|()| sample)
    }

    /// What `--with error_addr` shows with the flags of this word.
    pub fn log(&self, address: usize, stored: &Stored) -> Values {
        if !self.settings.logs || stored.status == Status::Clean {
            return Values::new();
        }
        let log = Values::new().number("error_addr", address as u128, self.address_bits());
        if self.code.redundancy() == 0 {
            log
        } else {
            log.word("syndrome", self.bits(&stored.syndrome))
        }
    }

    /// Holds the outputs to the read that is due.
    fn answer(&mut self, sample: &Sample, ready: bool) -> Result<()> {
        let due = self.reads.pop_front().flatten();
        let (mut cause, mut status, mut address_error) = ("no read".into(), Status::Clean, false);
        let mut expect = Values::new().bit("ready", ready).bit("valid_out", due.is_some());
        if let Some((address, stored)) = due {
            cause = format!("read_addr = {address:#x}");
            let is_repaired =
                stored.status == Status::Corrected && stored.exposed && !sample.bit("corrected")?;
            if !is_repaired {
                (status, expect) = (stored.status, expect.and(&self.log(address, &stored)));
            }
            address_error = self.code.is_address_error(&stored.syndrome) == Some(true);
            self.last_data = stored.data;
        }
        expect = expect
            .bit("uncorrectable", status == Status::Uncorrectable)
            .bit("corrected", status == Status::Corrected);
        if self.code.address.is_some() {
            expect = expect.bit("address_error", address_error);
        }
        if let Some(data) = &self.last_data {
            expect = expect.word("data_out", data.clone());
        }
        self.demand(sample, &format!("the model finds the word {status}"), &cause, &expect)
    }
}
