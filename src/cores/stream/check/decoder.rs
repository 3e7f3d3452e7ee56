//! The words that go into a decoder, and what it must answer.

use fastrand::Rng;

use super::framing::{Framing, MIN_BLOCKS};
use crate::algebra::{Poly, Symbol};
use crate::check::vectors::patterns::{
    Word, damaged, errors_at, phantom, random_positions, random_word,
};
use crate::check::vectors::suites::{self, Suite};
use crate::check::{Packet, Traffic, Values, below, one_in};
use crate::code::{BlockCode, Correction, Decoder, Radius, Status};
use crate::cores::stream::remainder::generator;
use crate::error::Result;
use crate::random::shuffle;

/// The fewest words of each short length.
const MIN_WORDS_A_LENGTH: usize = 3;

/// A word and its erasures, at the edge of the decoder's reach more often than not.
fn with_erasures(code: &BlockCode, index: usize, random: &mut Rng) -> (Word, Vec<usize>) {
    let checks = code.redundancy();
    let erased = match index % 8 {
        1 => checks,
        3 if random.bool() => checks + 1,
        3 => checks + 1 + below(random, code.k()),
        _ => 1 + below(random, checks.max(1)),
    };
    let reach = checks.saturating_sub(erased) / 2;
    let wrong = [reach, reach, reach + 1, below(random, reach + 1)][index % 4];
    let mut positions = random_positions(random, code, erased + wrong);
    let unflagged = positions.split_off(erased.min(positions.len()));
    let mut errors = errors_at(random, code, &unflagged);
    // An erased symbol may well be right.
    if !one_in(random, 8) {
        let values = random_word(random, code.field.order(), positions.len());
        positions.iter().zip(values).for_each(|(&at, value)| errors[at] = value);
    }
    (damaged(random, code, &errors), positions)
}

/// The outputs that go with a block's last beat.
fn verdict(Framing { job, settings, .. }: Framing, found: Option<&Correction>) -> Values {
    let errors = found.map_or(&[][..], |found| &found.errors);
    let (failed, corrected) = (found.is_none(), !errors.is_empty());
    let mut flags = Values::new()
        .bit("corrected", corrected)
        .bit("uncorrectable", failed)
        .word("m_axis_tuser", vec![failed, corrected]);
    if job.generated || !failed {
        flags =
            flags.number("error_count", errors.len() as u128, job.interface.width("error_count"));
    }
    if settings.locates {
        let position = errors.first().copied().unwrap_or(0) as u128;
        flags = flags.number("error_position", position, job.interface.width("error_position"));
    }
    flags
}

/// The beats that must come out for a word of so many symbols.
pub(crate) fn answer(framing: Framing, length: usize, found: Option<&Correction>) -> Vec<Values> {
    let mut message = found.map_or(Vec::new(), |found| found.message.clone());
    message.resize(length - framing.code.redundancy(), 0);
    framing.expected(&message, false, found.is_some(), &verdict(framing, found))
}

/// Makes the packets of a check, each with the software decoder's answer.
struct Reference<'a> {
    framing: Framing<'a>,
    decoder: Decoder<'a>,
    radius: Radius,
}

impl Reference<'_> {
    /// A word of any length that holds data.
    fn packet(&self, about: &str, word: &[Symbol], erasures: &[usize], random: &mut Rng) -> Packet {
        let (code, length) = (self.framing.code, word.len());
        // The shortened code's words are those that are zero further up.
        let mut whole = word.to_vec();
        whole.resize(code.n(), 0);
        let decoded = self.decoder.decode(&whole, erasures);
        let found = decoded.correction.filter(|found| found.errors.iter().all(|&at| at < length));
        let status = if found.is_some() { decoded.status } else { Status::Uncorrectable };
        Packet {
            about: format!("{about}; the model finds it {status}"),
            sent: self.framing.sent(word, erasures, length < code.n(), random),
            expected: answer(self.framing, length, found.as_ref()),
        }
    }

    /// So few beats that they hold no data. Zeros would pass for a codeword.
    fn runt(&self, beats: usize, random: &mut Rng) -> Packet {
        let (code, lanes) = (self.framing.code, self.framing.settings.lanes);
        let zero = code.encode(&vec![0; code.k()]);
        let word = if random.bool() { zero } else { damaged(random, code, &[1]) };
        let mut sent = self.framing.sent(&word, &[], true, random);
        Packet {
            about: format!("a block of {beats} beats, which holds no data"),
            sent: sent.split_off(sent.len() - beats),
            expected: answer(self.framing, code.redundancy() + (code.k() - 1) % lanes + 1, None),
        }
    }

    /// Words of a shortened code, one of them with an error just outside it.
    fn short(&self, missing: usize, count: usize, random: &mut Rng) -> Result<Vec<Packet>> {
        let short = self.framing.shortened(missing)?;
        let radius = self.radius.of_word().filter(|_| short.depth() == 1).unwrap_or(self.radius);
        let suites = suites::for_decoder(&short, radius, count, random);
        let words = suites.into_iter().flat_map(|suite| suite.inputs);
        let mut cases: Vec<(Word, Vec<usize>)> = words.map(|word| (word, Vec::new())).collect();
        if self.framing.settings.erasures {
            cases.extend((0..cases.len()).map(|index| with_erasures(&short, index, random)));
        }
        shuffle(random, &mut cases);
        cases.truncate(count.max(MIN_WORDS_A_LENGTH));
        let outside = below(random, missing * self.framing.settings.lanes) as isize;
        let position = [-1, -1 - outside, short.n() as isize + outside][below(random, 3)];
        let errors = phantom(&short, generator(&short), &Poly::one(), position);
        cases.push((damaged(random, &short, &errors), Vec::new()));
        let about = format!("{missing} beats short");
        let packets = cases.iter().map(|(word, erased)| self.packet(&about, word, erased, random));
        Ok(packets.collect())
    }

    /// A codeword that loses a beat, or gains one.
    fn slip(&self, gains: bool, random: &mut Rng) -> Packet {
        let (code, lanes) = (self.framing.code, self.framing.settings.lanes);
        let mut word = damaged(random, code, &[]);
        let at = below(random, code.n() - lanes + 1);
        if !gains {
            word.drain(at..at + lanes);
            return self.packet("a lost beat", &word, &[], random);
        }
        word.splice(at..at, random_word(random, code.field.order(), lanes));
        // The block ends at its full length, and the beat that is left over is one of its own.
        let mut packet = self.packet("an extra beat", &word[lanes..], &[], random);
        let rest = match self.framing.beats_of(code.n()) - self.framing.beats_of(code.k()) {
            0 => self.packet("", &word[..(code.n() - 1) % lanes + 1], &[], random),
            _ => self.runt(1, random),
        };
        packet.sent.extend(rest.sent);
        packet.expected.extend(rest.expected);
        packet
    }

    /// Adds blocks of other lengths than the full one.
    fn other_lengths(&self, traffic: &mut Traffic, random: &mut Rng) -> Result<()> {
        let (framing, Traffic { packets, covered, .. }) = (self.framing, traffic);
        let (budget, most) = (framing.blocks(), framing.beats_of(framing.code.k()) - 1);
        let lengths = framing.lengths(most, budget / (MIN_WORDS_A_LENGTH + 1), random);
        for &missing in &lengths {
            packets.extend(self.short(missing, budget / lengths.len(), random)?);
        }
        let check_beats = framing.beats_of(framing.code.n()) - most - 1;
        let runts = framing.lengths(check_beats, budget / 16, random);
        packets.extend(runts.iter().chain(&runts).map(|&beats| self.runt(beats, random)));
        let slips = if most > 0 { (budget / 16).max(2) } else { 0 };
        packets.extend((0..slips).map(|index| self.slip(index % 2 == 1, random)));
        covered.extend([
            format!("short lengths, the shortest among them: {} of {most}", lengths.len()),
            format!("lengths too short for data: {}; lost and extra beats: {slips}", runts.len()),
        ]);
        Ok(())
    }
}

pub(crate) fn example(framing: Framing, radius: Radius, random: &mut Rng) -> Result<Packet> {
    let (code, n) = (framing.code, framing.code.n());
    let errors = errors_at(random, code, &[n - 1]);
    let word = damaged(random, code, &errors);
    let found = Decoder::new(code, radius)?.decode(&word, &[]).correction;
    let outcome = match &found {
        Some(found) if found.errors == [n - 1] => "Its message comes out corrected",
        Some(_) => "It is taken for another codeword",
        None => "It is flagged",
    };
    Ok(Packet {
        about: format!("A block of {n} symbols goes in, the first of them wrong. {outcome}."),
        sent: framing.sent(&word, &[], true, random),
        expected: answer(framing, n, found.as_ref()),
    })
}

pub(crate) fn traffic(framing: Framing, radius: Radius, random: &mut Rng) -> Result<Traffic> {
    let (Framing { code, settings, .. }, blocks) = (framing, framing.blocks());
    let reference = Reference { framing, decoder: Decoder::new(code, radius)?, radius };
    let erased_blocks = if settings.erasures { blocks.div_ceil(2) } else { 0 };
    let suites = match blocks < MIN_BLOCKS {
        true => vec![suites::around_the_reach(code, radius, blocks, random)],
        false => suites::for_decoder(code, radius, blocks - erased_blocks, random),
    };
    let mut covered: Vec<String> = suites.iter().map(Suite::summary).collect();
    let mut packets = Vec::new();
    for Suite { name, inputs, .. } in suites {
        packets.extend(inputs.map(|word| reference.packet(&name, &word, &[], random)));
    }
    for index in 0..erased_blocks {
        let (word, erased) = with_erasures(code, index, random);
        let about = format!("{} erasures", erased.len());
        packets.push(reference.packet(&about, &word, &erased, random));
    }
    if settings.erasures {
        covered.push(format!("erasures with errors, within reach and beyond: {erased_blocks}"));
    }
    let mut traffic = Traffic { packets, covered, ..Traffic::default() };
    if settings.framed {
        reference.other_lengths(&mut traffic, random)?;
    }
    Ok(framing.shuffled(traffic, random))
}
