//! The reads, writes and resets that check a protected memory.

use super::settings::Settings;
use super::table::{Access, Memory};
use crate::check::{Job, Values, below, one_in};
use crate::code::Status;
use crate::error::Result;

/// The words ahead of the scrubber that a quiet pass covers.
const PASS_WORDS: usize = 24;

impl Memory<'_, '_> {
    fn below(&mut self, bound: usize) -> usize {
        below(&mut self.bench.random, bound)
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
        self.idle(self.settings.latency)
    }

    /// Writes all before reading any, so that two addresses of one word show. In between, an
    /// array outside suffers faults.
    fn march(&mut self, addresses: &[usize]) -> Result<()> {
        for &address in addresses {
            let write = Some((address, self.errors()));
            self.clock(Access { write, ..Access::default() })?;
        }
        if self.settings.external.is_some() {
            self.idle(self.settings.latency + 1)?;
            for &address in addresses {
                if self.bench.random.bool() {
                    let errors = self.errors();
                    self.upset(address, errors);
                }
            }
        }
        self.read_all(addresses)
    }

    /// Both ports at random, crowded around a few words. With a scrubber, those that it is at.
    fn crowd(&mut self, clocks: usize) -> Result<()> {
        let (base, patterns) = (self.below(self.settings.words), 1 << self.address_bits());
        let [writes, reads, scrubs, partials] = [(); 4].map(|()| [1, 2, 4, 7, 8][self.below(5)]);
        let mut touched = Vec::new();
        for _ in 0..clocks {
            let [write, read] = [writes, reads].map(|rate| {
                let near = if self.settings.scrub { self.sweep } else { base };
                let address = match one_in(&mut self.bench.random, 16) {
                    true => self.below(patterns),
                    false => {
                        (near + self.settings.words + [0, 1, 1, 1, 2, 2][self.below(6)] - 1)
                            % self.settings.words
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
        self.idle(self.settings.latency + 1)?;
        self.read_all(&touched)
    }

    /// Damages the words ahead of the scrubber. It must report each in turn and correct what it can.
    fn quiet_pass(&mut self) -> Result<()> {
        let clocks = self.settings.latency + 1;
        self.idle(clocks + 1)?;
        let ahead = (0..self.settings.words.min(PASS_WORDS))
            .map(|step| (self.sweep + step) % self.settings.words);
        let ahead: Vec<usize> = ahead.collect();
        self.march(&ahead)?;
        for &address in &ahead {
            let stored = self.stored(address);
            let status = stored.status;
            for clock in 1..=clocks {
                let shown = if clock == clocks { status } else { Status::Clean };
                let expect = Values::new()
                    .number("scrub_addr", address as u128, self.address_bits())
                    .bit("scrub_corrected", shown == Status::Corrected)
                    .bit("scrub_uncorrectable", shown == Status::Uncorrectable);
                let expect =
                    if clock == clocks { expect.and(&self.log(address, &stored)) } else { expect };
                let sample = self.clock(Access { scrub: true, ..Access::default() })?;
                self.demand(
                    &sample,
                    "scrubbing",
                    &format!("word {address:#x} is {status}"),
                    &expect,
                )?;
            }
            self.expect_corrected(address);
        }
        self.read_all(&ahead)
    }
}

pub(super) fn example(memory: &mut Memory) -> Result<String> {
    let recording = memory.bench.recording.take();
    memory.reset()?;
    memory.bench.recording = recording;
    for write in [(0, 0), (1, 1)] {
        memory.clock(Access { write: Some(write), ..Access::default() })?;
    }
    memory.read_all(&[0, 1])?;
    memory.idle(1)?;
    Ok(format!(
        "Once the memory has cleared itself, two words are written, the second with a fault on \
         inject. Both are read back: the first is clean, the second {}.",
        memory.stored(1).status
    ))
}

pub(super) fn check(job: &Job, memory: &mut Memory) -> Result<Vec<String>> {
    let Settings { words, scrub, byte_enables, external, .. } = memory.settings;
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
        } else if external.is_some() {
            let some = Vec::from_iter((0..words.min(PASS_WORDS)).map(|_| memory.below(words)));
            memory.march(&some)?;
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
    if scrub {
        let passes = rounds.div_ceil(2);
        covered.push(format!("writes that race the scrubber; quiet stretches corrected: {passes}"));
    }
    if byte_enables {
        covered.push("partial writes among them, into clean, damaged and lost words".into());
    }
    if external.is_some() {
        covered.push("upsets in the array outside, and words at a wrong address".into());
    }
    Ok(covered)
}
