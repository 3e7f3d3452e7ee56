//! What a CRC step and a CRC engine must answer.

use fastrand::Rng;

use super::seed;
use super::word::DataWord;
use crate::check::drivers::delay_line::{DelayLine, Flight};
use crate::check::{Bench, Covered, Job, Sink, Values, below, one_in, random_bits};
use crate::error::Result;
use crate::families::crc::model::Crc;
use crate::options::ByteOrder;

/// Past every usual size of a jumbo frame.
pub(super) const JUMBO_BYTES: usize = 9601;
/// Its bytes overflow a count of 16 bits.
const MAX_LONG_BITS: usize = 1 << 20;

struct Sender {
    /// With a port `seed`, each message has its own start.
    crc: Crc,
    is_seeded: bool,
    /// The bits of `data_in`, in the order in which they enter.
    order: Vec<usize>,
    /// The width of `keep`; zero without it.
    lanes: usize,
    big_endian: bool,
    /// Whether to use what hdlgen's engine takes beyond the interface: a word without bytes, `keep`
    /// from either end, and no `start` after a reset.
    generated: bool,
    line: DelayLine,
    random: Rng,
}

impl Sender {
    fn new(job: &Job, crc: &Crc, word: DataWord, random: &mut Rng) -> Self {
        Self {
            crc: *crc,
            is_seeded: job.interface.width("seed") > 0,
            order: word.order(crc),
            lanes: job.interface.width("keep"),
            big_endian: word.byte_order == ByteOrder::Big,
            generated: job.generated,
            line: DelayLine::new(job.latency, job.interface.reset.unwrap_or_default(), true),
            random: random.fork(),
        }
    }

    /// A message's bits in the order of sending. Half of them end with their own CRC, and some of
    /// those then lose a bit.
    fn message(&mut self, index: usize) -> Vec<bool> {
        if self.is_seeded {
            self.crc = seed::any(&self.crc, &mut self.random);
        }
        let (crc, width, random) = (self.crc, self.order.len(), &mut self.random);
        let words = 1 + below(random, 3) + if random.bool() { crc.width / width } else { 0 };
        let missing = index.checked_rem(self.lanes).unwrap_or(0);
        let mut bits = random_bits(random, words * width - 8 * missing);
        if let Some(body) = bits.len().checked_sub(crc.width).filter(|_| random.bool()) {
            bits = crc.close(crc.start(), bits[..body].to_vec());
            if one_in(random, 3) {
                // Damage to the trailer alone leaves the register one bit from its residue.
                let error = crc.step_back(1 << below(random, crc.width), crc.width);
                for bit in 0..crc.width {
                    bits[body + crc.leaves_at(bit)] ^= error >> bit & 1 == 1;
                }
            }
        }
        bits
    }

    /// Bits that end with their own CRC, and do so on the way too: at each power of two of words,
    /// and a word later where there is room.
    fn long_message(&mut self, words: usize) -> Vec<bool> {
        let (crc, width) = (self.crc, self.order.len());
        let powers = (0..=words.ilog2()).flat_map(|log| [1 << log, (1 << log) + 1]);
        let on_the_way = powers.filter(|end| end * width + crc.width <= words * width);
        let (mut bits, mut register) = (Vec::new(), crc.start());
        for end in on_the_way.chain([words]) {
            let Some(count) = (end * width).checked_sub(bits.len() + crc.width) else { continue };
            bits.extend(crc.close(register, random_bits(&mut self.random, count)));
            register = crc.residue();
        }
        bits
    }

    /// The ports for up to a word of bits; bytes that are missing hold junk.
    fn word(&mut self, bits: &[bool], start: bool) -> Values {
        let mut data = random_bits(&mut self.random, self.order.len());
        self.order.iter().zip(bits).for_each(|(&at, &bit)| data[at] = bit);
        let values = Values::new().bit("start", start).word("data_in", data);
        if self.lanes == 0 {
            return values;
        }
        let mut keep: Vec<bool> = (0..self.lanes).map(|byte| 8 * byte < bits.len()).collect();
        if self.big_endian && (!self.generated || self.random.bool()) {
            keep.reverse();
        }
        values.word("keep", keep)
    }

    /// Sends the first words of a message, or all, with a gap in about one of `calm` clocks.
    fn send(&mut self, message: &[bool], (most_words, start): (usize, bool), calm: usize) {
        let mut words: Vec<&[bool]> = message.chunks(self.order.len()).collect();
        if self.generated && self.lanes > 0 && one_in(&mut self.random, 8) {
            let whole = message.len() / self.order.len();
            words.truncate(if one_in(&mut self.random, 4) { 0 } else { whole });
            words.push(&[]);
        }
        self.play(&words[..most_words.min(words.len())], start, calm);
    }

    fn play(&mut self, words: &[&[bool]], start: bool, calm: usize) {
        let crc = self.crc;
        let (mut register, mut sent) = (crc.start(), 0);
        for (index, bits) in words.iter().enumerate() {
            while one_in(&mut self.random, calm) {
                self.line.advance(Values::new(), None);
            }
            let mut drive = self.word(bits, start && index == 0);
            if self.is_seeded && index == 0 {
                drive = drive.number("seed", crc.init, crc.width);
            }
            let cause = drive.clone().number("after a CRC of", crc.finish(register), crc.width);
            register = crc.step(register, bits.iter().copied());
            sent += bits.len();
            let mut expect = Values::new().number("crc_out", crc.finish(register), crc.width);
            if self.generated || sent >= crc.width {
                expect = expect.bit("crc_ok", register == crc.residue());
            }
            self.line.advance(drive, Some(Flight { cause, expect }));
        }
    }
}

pub(super) fn example(job: &Job, crc: &Crc, word: DataWord, bench: &mut Bench) -> Result<String> {
    let mut sender = Sender::new(job, crc, word, &mut bench.random);
    let bits = |&byte: &u8| {
        let byte = if crc.reflect_in { byte } else { byte.reverse_bits() };
        (0..8).map(move |bit| byte >> bit & 1 == 1)
    };
    let (message, what) = match word.keep || [8, 24, 72].contains(&word.width) {
        true => (b"123456789".iter().flat_map(bits).collect(), "The text 123456789"),
        false => (random_bits(&mut bench.random, 3 * word.width), "A message of three words"),
    };
    sender.play(&message.chunks(word.width).collect::<Vec<_>>(), true, usize::MAX);
    sender.line.flush(&Values::new());
    bench.play(what, &sender.line.steps)?;
    let value = crc.hex(crc.finish(crc.step(crc.start(), message)));
    Ok(format!("{what}. Its CRC, {value}, then stays on crc_out."))
}

pub(super) fn steps(
    job: &Job,
    crc: &Crc,
    word: DataWord,
    random: &mut Rng,
    sink: Sink,
) -> Result<Covered> {
    let (width, latency) = (word.width, job.latency);
    let mut sender = Sender::new(job, crc, word, random);
    let clocks_each = 3 + crc.width / width / 2;
    let messages = (job.size / 4 / clocks_each).max(sender.lanes).max(16);
    let mut covered = Vec::new();
    for (suite, calm) in [("messages back to back", usize::MAX), ("messages with gaps", 3)] {
        for index in 0..messages {
            let message = sender.message(index);
            sender.send(&message, (usize::MAX, true), calm);
            if sender.line.steps.len() > 1024 || index + 1 == messages {
                sender.line.flush(&Values::new());
                sink(suite, &std::mem::take(&mut sender.line.steps))?;
            }
        }
        covered.push(format!("{suite}, whole, damaged and without a CRC: {messages}"));
    }
    // Someone's own engine may count bytes, so it meets a jumbo frame whatever the budget.
    let least = if job.generated { 0 } else { (8 * JUMBO_BYTES).div_ceil(width) };
    let words = (job.size / 8).min(MAX_LONG_BITS / width).max(least).max(4 + crc.width / width);
    let message = sender.long_message(words);
    sender.play(&message.chunks(width).collect::<Vec<_>>(), true, usize::MAX);
    sender.line.flush(&Values::new());
    for steps in std::mem::take(&mut sender.line.steps).chunks(1024) {
        sink("a long message", steps)?;
    }
    let bytes = message.len() / 8;
    covered.push(format!("the longest message, checked at every word: {bytes} bytes"));
    let resets = (job.size / 16 / (latency + clocks_each)).clamp(16, 256);
    for index in 0..resets {
        sender.line.reset();
        for part in 0..=below(random, latency + 2) {
            let message = sender.message(index + part);
            let start = part > 0 || !job.generated || random.bool();
            sender.send(&message, (1 + below(random, 2 * clocks_each), start), 4);
        }
    }
    sender.line.flush(&Values::new());
    sink("resets", &sender.line.steps)?;
    if sender.lanes > 0 {
        covered.push(format!("last words of every length up to {} bytes", sender.lanes));
    }
    covered.extend(sender.is_seeded.then(|| "a seed for each message, zero among them".into()));
    covered.push(format!("latency {latency}; resets in mid-flight: {resets}"));
    Ok(covered)
}
