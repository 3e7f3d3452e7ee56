//! The words that go into a decoder, and what it must answer.

use fastrand::Rng;

use super::blocks::{MIN_BLOCKS, blocks, shortened, shuffled, spread};
use super::framing::Framing;
use crate::algebra::{Poly, Symbol};
use crate::check::drivers::stream::{Packet, Traffic};
use crate::check::job::Job;
use crate::check::vectors::patterns::{
    Word, damaged, errors_at, phantom, random_positions, random_word,
};
use crate::check::vectors::suites::{self, Suite};
use crate::check::vectors::values::{Values, below, one_in};
use crate::code::{BlockCode, Correction, Decoder, Radius, Status};
use crate::cores::stream::settings::Settings;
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
    let room = checks.saturating_sub(erased) / 2;
    let wrong = [room, room, room + 1, below(random, room + 1)][index % 4];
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

/// What a decoder must answer.
struct Judge<'a> {
    job: &'a Job<'a>,
    framing: Framing<'a>,
    decoder: Decoder<'a>,
}

impl Judge<'_> {
    /// The outputs that go with a block's last beat.
    fn verdict(&self, found: Option<&Correction>) -> Values {
        let errors = found.map_or(&[][..], |found| &found.errors);
        let (failed, corrected) = (found.is_none(), !errors.is_empty());
        let number = |values: Values, port: &'static str, number: usize| {
            values.number(port, number as u128, self.job.interface.width(port))
        };
        let mut flags = Values::new()
            .bit("corrected", corrected)
            .bit("uncorrectable", failed)
            .word("m_axis_tuser", vec![failed, corrected]);
        if self.job.generated || !failed {
            flags = number(flags, "error_count", errors.len());
        }
        if self.framing.settings.locates {
            flags = number(flags, "error_position", errors.first().copied().unwrap_or(0));
        }
        flags
    }

    /// A word of any length that holds data.
    fn packet(&self, about: &str, word: &[Symbol], erasures: &[usize], random: &mut Rng) -> Packet {
        let (code, length) = (self.framing.code, word.len());
        // The shortened code's words are those that are zero further up.
        let mut whole = word.to_vec();
        whole.resize(code.n(), 0);
        let decoded = self.decoder.decode(&whole, erasures);
        let found = decoded.correction.filter(|found| found.errors.iter().all(|&at| at < length));
        let status = if found.is_some() { decoded.status } else { Status::Uncorrectable };
        let verdict = self.verdict(found.as_ref());
        let mut message = found.as_ref().map_or(Vec::new(), |found| found.message.clone());
        message.resize(length - code.redundancy(), 0);
        let erasures = self.framing.settings.erasures.then_some(erasures);
        Packet {
            about: format!("{about}; the model finds it {status}"),
            sent: self.framing.sent(word, erasures, length < code.n(), random),
            expected: self.framing.expected(&message, false, found.is_some(), &verdict),
        }
    }

    /// So few beats that they hold no data. Zeros would pass for a codeword.
    fn void(&self, beats: usize, random: &mut Rng) -> Packet {
        let (code, lanes) = (self.framing.code, self.framing.settings.lanes);
        let word = if random.bool() {
            code.dress(&vec![0; code.n()])
        } else {
            damaged(random, code, &[1])
        };
        let erasures = self.framing.settings.erasures.then_some(&[][..]);
        let mut sent = self.framing.sent(&word, erasures, true, random);
        let message = vec![0; (code.k() - 1) % lanes + 1];
        Packet {
            about: format!("a block of {beats} beats, which holds no data"),
            sent: sent.split_off(sent.len() - beats),
            expected: self.framing.expected(&message, false, false, &self.verdict(None)),
        }
    }

    /// Words of a shortened code, one of them with an error just outside it.
    fn short(
        &self,
        missing: usize,
        radius: Radius,
        count: usize,
        random: &mut Rng,
    ) -> Result<Vec<Packet>> {
        let short = shortened(self.framing, missing)?;
        let radius = radius.of_word().filter(|_| short.depth() == 1).unwrap_or(radius);
        let suites = suites::for_decoder(&short, radius, count, random);
        let mut cases: Vec<(Word, Vec<usize>)> = suites
            .into_iter()
            .flat_map(|suite| suite.inputs)
            .map(|word| (word, Vec::new()))
            .collect();
        if self.framing.settings.erasures {
            cases.extend((0..cases.len()).map(|index| with_erasures(&short, index, random)));
        }
        shuffle(random, &mut cases);
        cases.truncate(count.max(MIN_WORDS_A_LENGTH));
        let outside = below(random, missing * self.framing.settings.lanes) as isize;
        let position = [-1, -1 - outside, short.n() as isize + outside][below(random, 3)];
        let generator = short.polynomial.as_ref().expect("a code that streams has a polynomial");
        let errors = phantom(&short, generator, &Poly::one(), position);
        cases.push((damaged(random, &short, &errors), Vec::new()));
        let about = format!("{missing} beats short");
        Ok(cases
            .iter()
            .map(|(word, erasures)| self.packet(&about, word, erasures, random))
            .collect())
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
            _ => self.void(1, random),
        };
        packet.sent.extend(rest.sent);
        packet.expected.extend(rest.expected);
        packet
    }

    /// Blocks of other lengths than the full one, and lines for the report.
    fn other_lengths(
        &self,
        radius: Radius,
        random: &mut Rng,
    ) -> Result<(Vec<Packet>, Vec<String>)> {
        let (code, budget) = (self.framing.code, blocks(self.framing, self.job));
        let most = self.framing.beats_of(code.k()) - 1;
        let lengths = spread(self.job, most, budget / (MIN_WORDS_A_LENGTH + 1), random);
        let mut packets = Vec::new();
        for &missing in &lengths {
            packets.extend(self.short(missing, radius, budget / lengths.len(), random)?);
        }
        let voids =
            spread(self.job, self.framing.beats_of(code.n()) - most - 1, budget / 16, random);
        packets.extend(voids.iter().chain(&voids).map(|&beats| self.void(beats, random)));
        let slips = if most > 0 { (budget / 16).max(2) } else { 0 };
        packets.extend((0..slips).map(|index| self.slip(index % 2 == 1, random)));
        let covered = vec![
            format!("short lengths, the shortest among them: {} of {most}", lengths.len()),
            format!("lengths too short for data: {}; lost and extra beats: {slips}", voids.len()),
        ];
        Ok((packets, covered))
    }
}

pub(in crate::cores::stream) fn traffic(
    job: &Job,
    code: &BlockCode,
    radius: Radius,
    settings: Settings,
    random: &mut Rng,
) -> Result<Traffic> {
    let framing = Framing { code, settings, junk: job.generated };
    let judge = Judge { job, framing, decoder: Decoder::new(code, radius)? };
    let blocks = blocks(framing, job);
    let erased_blocks = if settings.erasures { blocks.div_ceil(2) } else { 0 };
    let suites = match blocks < MIN_BLOCKS {
        true => vec![suites::around_the_reach(code, radius, blocks, random)],
        false => suites::for_decoder(code, radius, blocks - erased_blocks, random),
    };
    let mut covered: Vec<String> = suites.iter().map(Suite::summary).collect();
    let mut packets = Vec::new();
    for Suite { name, inputs, .. } in suites {
        packets.extend(inputs.map(|word| judge.packet(&name, &word, &[], random)));
    }
    for index in 0..erased_blocks {
        let (word, erasures) = with_erasures(code, index, random);
        packets.push(judge.packet(
            &format!("{} erasures", erasures.len()),
            &word,
            &erasures,
            random,
        ));
    }
    covered.extend(
        settings
            .erasures
            .then(|| format!("erasures with errors, within reach and beyond: {erased_blocks}")),
    );
    if settings.framed {
        let (others, lines) = judge.other_lengths(radius, random)?;
        packets.extend(others);
        covered.extend(lines);
    }
    Ok(shuffled(job, packets, covered, random))
}
