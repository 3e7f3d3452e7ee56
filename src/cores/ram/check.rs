//! Checks a protected memory against a table of what each word must read as.
//!
//! The table knows nothing of the scrubber's timing. A damaged word may turn clean once the
//! scrubber has run, and must have after a quiet pass; no other word may ever change.

use std::collections::{BTreeMap, VecDeque};

use super::settings::Settings;
use crate::check::bench::{Bench, Sample, Step};
use crate::check::job::Job;
use crate::check::model::passed_through;
use crate::check::vectors::patterns::{Word, random_errors, random_word};
use crate::check::vectors::values::{Values, below, number_of, one_in, pack, random_bits};
use crate::code::{BlockCode, Decoder, Radius, Status};
use crate::error::{Error, Result};
use crate::options::Reset;

/// The words ahead of the scrubber that a quiet pass covers.
const PASS_WORDS: usize = 24;

/// What a read must give.
#[derive(Clone)]
struct Stored {
    /// None where the decoder promises no data.
    data: Option<Word>,
    status: Status,
    /// The scrubber has run since the write.
    exposed: bool,
}

struct Memory<'a, 'b> {
    bench: &'a mut Bench<'b>,
    code: &'a BlockCode,
    decoder: Decoder<'a>,
    /// The most errors that are always corrected.
    reach: usize,
    words: usize,
    scrubs: bool,
    latency: usize,
    /// The words written since the reset.
    written: BTreeMap<usize, Stored>,
    /// The addresses written since the scrubber last ran.
    unexposed: Vec<usize>,
    /// For each of the last clocks, the address read and what it held.
    reads: VecDeque<Option<(usize, Stored)>>,
    /// What `data_out` keeps between reads.
    last_data: Option<Word>,
    /// `scrub_addr` in the last clock.
    sweep: usize,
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
struct Access {
    /// The address, and how many bits to flip.
    write: Option<(usize, usize)>,
    /// Whether the write may leave bytes out.
    partial: bool,
    read: Option<usize>,
    scrub: bool,
}

impl<'b> Memory<'_, 'b> {
    fn address_bits(&self) -> usize {
        self.bench.interface.width("read_addr")
    }

    fn below(&mut self, bound: usize) -> usize {
        below(&mut self.bench.random, bound)
    }

    fn stored(&self, address: usize) -> Stored {
        let status = if address < self.words { Status::Clean } else { Status::Uncorrectable };
        let blank = Stored { data: Some(vec![0; self.code.k()]), status, exposed: false };
        self.written.get(&address).cloned().unwrap_or(blank)
    }

    /// Resets, and waits for `ready` with junk on the ports at both ends of the wait.
    fn reset(&mut self) -> Result<()> {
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
    fn clock(&mut self, access: Access) -> Result<Sample<'b>> {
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
            return Err(Error::check(format!(
                "ready is low, and no partial write accounts for it (clock {})",
                self.bench.clocks
            )));
        }
        self.merging = if ready { 0 } else { self.merging - 1 };
        self.reads.push_back(
            access.read.filter(|_| ready).map(|address| (address, self.stored(address))),
        );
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

    fn idle(&mut self, clocks: usize) -> Result<()> {
        (0..clocks).try_for_each(|_| self.clock(Access::default()).map(drop))
    }

    fn errors(&mut self) -> usize {
        let (reach, kind) = (self.reach, self.below(6));
        [0, 1, reach, 1 + self.below(reach.max(1)), reach + 1, self.below(2 * reach + 4)][kind]
    }

    fn read_all(&mut self, addresses: &[usize]) -> Result<()> {
        for &address in addresses {
            self.clock(Access { read: Some(address), ..Access::default() })?;
        }
        self.idle(self.latency)
    }

    /// Writes all before reading any, so that two addresses of one word show.
    fn march(&mut self, addresses: &[usize]) -> Result<()> {
        for &address in addresses {
            let write = Some((address, self.errors()));
            self.clock(Access { write, ..Access::default() })?;
        }
        self.read_all(addresses)
    }

    /// Both ports at random, crowded around a few words. With a scrubber, those that it is at.
    fn crowd(&mut self, clocks: usize) -> Result<()> {
        let (base, patterns) = (self.below(self.words), 1 << self.address_bits());
        let [writes, reads, scrubs, partials] = [(); 4].map(|()| [1, 2, 4, 7, 8][self.below(5)]);
        let mut touched = Vec::new();
        for _ in 0..clocks {
            let [write, read] = [writes, reads].map(|rate| {
                let near = if self.scrubs { self.sweep } else { base };
                let address = match one_in(&mut self.bench.random, 16) {
                    true => self.below(patterns),
                    false => {
                        (near + self.words + [0, 1, 1, 1, 2, 2][self.below(6)] - 1) % self.words
                    }
                };
                (self.below(8) < rate).then_some(address)
            });
            touched.extend(write);
            let write = write.map(|address| (address, self.errors()));
            let (scrub, partial) = (self.below(4) < scrubs, self.below(8) < partials);
            self.clock(Access { write, partial, read, scrub })?;
        }
        touched.sort_unstable();
        touched.dedup();
        self.idle(self.latency + 1)?;
        self.read_all(&touched)
    }

    /// Damages the words ahead of the scrubber. It must report each in turn and mend what it can.
    fn quiet_pass(&mut self) -> Result<()> {
        let clocks = self.latency + 1;
        self.idle(clocks + 1)?;
        let ahead = (0..self.words.min(PASS_WORDS)).map(|step| (self.sweep + step) % self.words);
        let ahead: Vec<usize> = ahead.collect();
        self.march(&ahead)?;
        for &address in &ahead {
            let status = self.stored(address).status;
            for clock in 1..=clocks {
                let shown = if clock == clocks { status } else { Status::Clean };
                let expect = Values::new()
                    .number("scrub_addr", address as u128, self.address_bits())
                    .bit("scrub_corrected", shown == Status::Corrected)
                    .bit("scrub_uncorrectable", shown == Status::Uncorrectable);
                let sample = self.clock(Access { scrub: true, ..Access::default() })?;
                let what = format!("scrubbing; clock {}", self.bench.clocks);
                sample.check(&what, &format!("word {address:#x} is {status}"), &expect)?;
            }
            if status == Status::Corrected {
                self.written.entry(address).and_modify(|stored| stored.status = Status::Clean);
            }
        }
        self.read_all(&ahead)
    }
}

pub(super) fn check(
    job: &Job,
    code: &BlockCode,
    radius: Radius,
    settings: Settings,
    bench: &mut Bench,
) -> Result<Vec<String>> {
    let Settings { words, scrub, byte_enables, .. } = settings;
    let mut memory = Memory {
        bench,
        code,
        decoder: Decoder::new(code, radius)?,
        reach: code.guaranteed(radius),
        words,
        scrubs: scrub,
        latency: job.latency,
        written: BTreeMap::new(),
        unexposed: Vec::new(),
        reads: VecDeque::new(),
        last_data: None,
        sweep: 0,
        merging: 0,
    };
    let (bits, every) = (memory.address_bits(), words <= (job.size / 8).max(64));
    let addresses: Vec<usize> = match every {
        true => (0..1 << bits).collect(),
        false => (0..bits).map(|bit| 1 << bit).chain([0, words - 1, (1 << bits) - 1]).collect(),
    };
    memory.reset()?;
    memory.read_all(&addresses)?;
    memory.march(&addresses)?;
    let (rounds, clocks) = ((job.size / 256).max(4), 96);
    for round in 0..rounds {
        memory.crowd(clocks)?;
        if scrub && round % 2 == 0 {
            memory.quiet_pass()?;
        }
    }
    memory.clock(Access { write: Some((0, 1)), partial: true, read: Some(0), scrub: true })?;
    memory.reset()?;
    memory.read_all(&addresses)?;

    let reached = if every { "every address" } else { "every address bit" };
    let mut covered = vec![
        format!("{reached}, after each of two resets and written with errors: {}", addresses.len()),
        format!("clocks of reads and writes that meet at a word: {}", rounds * clocks),
    ];
    covered.extend(scrub.then(|| {
        format!("writes that race the scrubber; quiet stretches mended: {}", rounds.div_ceil(2))
    }));
    covered.extend(
        byte_enables
            .then(|| "partial writes among them, into clean, damaged and lost words".into()),
    );
    Ok(covered)
}
