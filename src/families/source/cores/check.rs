//! The messages that go through the streams of a source code.

use fastrand::Rng;

use super::shape::{Coder, Shape};
use crate::algebra::Symbol;
use crate::check::vectors::patterns::{Word, random_word};
use crate::check::{Job, Packet, Traffic, Values, below, one_in, pack};
use crate::cores::End;
use crate::families::source::model::SourceCode;

/// Enough to meet each pace of the bench with each kind of message.
const MIN_MESSAGES: usize = 42;

struct Source<'a> {
    code: &'a SourceCode,
    shape: Shape,
    /// hdlgen's own cores are also held to what the manual adds to the interface.
    generated: bool,
    flags_invalid: bool,
}

impl Source<'_> {
    /// The codewords of some entries of the table.
    fn digits(&self, entries: &[usize]) -> Word {
        entries.iter().flat_map(|&entry| &self.code.table.codewords[entry]).copied().collect()
    }

    /// A few words' worth of entries: the shortest, the longest, or every length alike.
    fn message(&self, random: &mut Rng) -> Vec<usize> {
        let (ranked, runs) = (&self.code.table.ranked, self.code.table.runs());
        let reach = if one_in(random, 3) { 1 } else { 3 * self.shape.word.max(self.shape.longest) };
        let (kind, mut left) = (below(random, 5), 1 + below(random, reach));
        let mut entries = Vec::new();
        while left > 0 {
            let run = [0, runs.len() - 1].get(kind).copied();
            let run = run.unwrap_or_else(|| below(random, runs.len()));
            let end = runs.get(run + 1).map_or(ranked.len(), |next| next.rank);
            entries.push(ranked[runs[run].rank + below(random, end - runs[run].rank)]);
            left = left.saturating_sub(runs[run].length);
        }
        entries
    }

    /// The bits of each word, and its count of digits. Pads the last word with `spare`.
    fn words(
        &self,
        digits: &[Symbol],
        mut spare: impl FnMut() -> Symbol,
    ) -> Vec<(Vec<bool>, usize)> {
        let Shape { word: size, digit_bits, digits: bus, .. } = self.shape;
        let word = |digits: &[Symbol]| {
            let mut padded = digits.to_vec();
            padded.resize_with(size, &mut spare);
            (bus.spread(&pack(&padded, digit_bits), || spare() & 1 == 1), digits.len())
        };
        digits.chunks(size).chain(digits.is_empty().then_some(digits)).map(word).collect()
    }

    fn block(&self, block: &[Symbol], spare: impl FnMut() -> bool) -> Vec<bool> {
        self.shape.symbols.spread(&pack(block, self.code.symbol_bits()), spare)
    }

    fn for_encoder(&self, about: &str, blocks: &[Word], random: &mut Rng) -> Packet {
        let sent = blocks.iter().enumerate().map(|(index, block)| {
            Values::new()
                .word("s_axis_tdata", self.block(block, || random.bool()))
                .bit("s_axis_tlast", index + 1 == blocks.len())
        });
        let digits: Word = blocks.iter().flat_map(|b| self.code.codeword(b)).copied().collect();
        let mut words = self.words(&digits, || 0);
        // A full word has left by the time a dropped symbol ends the message.
        let ends_dropped = self.code.codeword(&blocks[blocks.len() - 1]).is_empty();
        if ends_dropped && words[words.len() - 1].1 == self.shape.word {
            words.extend(self.words(&[], || 0));
        }
        let dropped = blocks.iter().any(|block| self.code.codeword(block).is_empty());
        let expected = words.iter().enumerate().map(|(index, (bits, count))| {
            let last = index + 1 == words.len();
            let beat = Values::new().word("m_axis_tdata", bits.clone());
            let mut beat = beat.bit("m_axis_tlast", last);
            if self.flags_invalid && (last || self.generated) {
                beat = beat.bit("invalid", last && dropped);
            }
            match last || self.generated {
                true => beat.number("m_axis_tuser", *count as u128, self.shape.count_bits()),
                false => beat,
            }
        });
        Packet { about: about.into(), sent: sent.collect(), expected: expected.collect() }
    }

    fn for_decoder(&self, about: &str, digits: &[Symbol], random: &mut Rng) -> Packet {
        let patterns = if self.generated { 1 << self.shape.digit_bits } else { 1 };
        let mut words = self.words(digits, || below(random, patterns) as Symbol);
        if self.generated && words[words.len() - 1].1 == self.shape.word && random.bool() {
            words.extend(self.words(&[], || below(random, patterns) as Symbol));
        }
        let sent = words.iter().enumerate().map(|(index, (bits, count))| {
            let last = index + 1 == words.len();
            let beat = Values::new().word("s_axis_tdata", bits.clone());
            let beat = beat.bit("s_axis_tlast", last);
            match last {
                true => beat.number("s_axis_tuser", *count as u128, self.shape.count_bits()),
                false => beat,
            }
        });
        let (mut symbols, fault) = self.code.decode_prefix(digits);
        let invalid = fault.is_some() || digits.is_empty();
        symbols.extend(vec![0; if invalid { self.code.block } else { 0 }]);
        let beats = symbols.len() / self.code.block;
        let expected = symbols.chunks(self.code.block).enumerate().map(|(index, block)| {
            let last = index + 1 == beats;
            let beat = Values::new().bit("m_axis_tlast", last).bit("invalid", last && invalid);
            match last && invalid && !self.generated {
                true => beat,
                false => beat.word("m_axis_tdata", self.block(block, || false)),
            }
        });
        let about = fault.map_or(about.into(), |fault| format!("{about}: {fault}"));
        Packet { about, sent: sent.collect(), expected: expected.collect() }
    }

    fn damaged(&self, random: &mut Rng) -> Word {
        let mut digits = self.digits(&self.message(random));
        let (at, patterns) = (below(random, digits.len()), 1 << self.shape.digit_bits);
        match below(random, 4) {
            0 => digits.truncate(at + usize::from(!self.generated)),
            1 => digits[at] = below(random, patterns) as Symbol,
            // An incomplete code leaves out the highest codewords.
            2 => digits[at..].fill(self.code.table.radix as Symbol - 1),
            _ => digits = random_word(random, self.code.table.radix, digits.len()),
        }
        digits
    }

    fn blocks(&self, entries: &[usize]) -> Vec<Word> {
        entries.iter().map(|&entry| self.code.symbols_of(entry).collect()).collect()
    }

    /// A message with any bit pattern in it, which may have no codeword.
    fn strayed(&self, random: &mut Rng) -> Vec<Word> {
        let mut blocks = self.blocks(&self.message(random));
        let stray = random_word(random, 1 << self.code.symbol_bits(), self.code.block);
        blocks.insert(below(random, blocks.len() + 1), stray);
        blocks
    }
}

pub(super) fn example(coder: &Coder, random: &mut Rng) -> Packet {
    let Coder { ref code, shape, end, flags_invalid } = *coder;
    let source = Source { code, shape, generated: false, flags_invalid };
    let entries = Vec::from_iter(code.table.ranked.iter().copied().cycle().take(4));
    match end {
        End::Encoder => {
            let about = "A message of four beats goes in, and its codewords come out packed.";
            source.for_encoder(about, &source.blocks(&entries), random)
        }
        End::Decoder => {
            let about = "Four packed codewords go in, and a beat comes out for each.";
            source.for_decoder(about, &source.digits(&entries), random)
        }
    }
}

pub(super) fn traffic(coder: &Coder, job: &Job, random: &mut Rng) -> Traffic {
    let Coder { ref code, shape, end, flags_invalid } = *coder;
    let source = Source { code, shape, generated: job.generated, flags_invalid };
    let decodes = end == End::Decoder;
    let sound = |about: &str, entries: &[usize], random: &mut Rng| match decodes {
        true => source.for_decoder(about, &source.digits(entries), random),
        false => source.for_encoder(about, &source.blocks(entries), random),
    };
    let every = code.table.ranked.chunks(64);
    let mut packets: Vec<Packet> =
        every.map(|part| sound("every codeword", part, random)).collect();
    let (mut clocks, mut counts) = (0, [0; 2]);
    while clocks < job.size || counts[0] + counts[1] < MIN_MESSAGES {
        let odd = one_in(random, 3) && (decodes || job.generated || source.flags_invalid);
        let packet = match odd {
            false => sound("a random message", &source.message(random), random),
            true if decodes => source.for_decoder("damage", &source.damaged(random), random),
            true => source.for_encoder("a stray symbol", &source.strayed(random), random),
        };
        clocks += 2 * packet.sent.len().max(packet.expected.len()) + job.latency;
        counts[usize::from(odd)] += 1;
        packets.push(packet);
    }
    let mut covered = vec![
        format!("every codeword: {}", code.table.ranked.len()),
        format!("messages of short, long and mixed codewords: {}", counts[0]),
    ];
    let odd = if decodes { "cut or damaged messages" } else { "messages with any bit pattern" };
    covered.extend((counts[1] > 0).then(|| format!("{odd}: {}", counts[1])));
    Traffic { packets, covered, ..Traffic::default() }
}
