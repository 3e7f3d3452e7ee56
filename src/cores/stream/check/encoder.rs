//! The messages that go into an encoder, and their codewords.

use fastrand::Rng;

use super::blocks::{blocks, shortened, shuffled, spread};
use super::framing::Framing;
use crate::check::drivers::stream::{Packet, Traffic};
use crate::check::job::Job;
use crate::check::vectors::patterns::{Word, random_word};
use crate::check::vectors::suites::{self, Suite};
use crate::check::vectors::values::Values;
use crate::code::BlockCode;
use crate::cores::stream::settings::Settings;
use crate::error::Result;

pub(in crate::cores::stream) fn traffic(
    job: &Job,
    code: &BlockCode,
    settings: Settings,
    random: &mut Rng,
) -> Result<Traffic> {
    let framing = Framing { code, settings, junk: job.generated };
    let suites = suites::for_linear_map(&code.field, code.k(), blocks(framing, job), random);
    let mut covered: Vec<String> = suites.iter().map(Suite::summary).collect();
    let packet = |about: &str, code: &BlockCode, message: Word, random: &mut Rng| Packet {
        about: about.into(),
        sent: framing.sent(&message, None, code.k() < framing.code.k(), random),
        expected: framing.expected(
            &code.encode(&message),
            code.pads_with_ones,
            true,
            &Values::new(),
        ),
    };
    let mut packets = Vec::new();
    for Suite { name, inputs, .. } in suites {
        packets.extend(inputs.map(|message| packet(&name, code, message, random)));
    }
    let most = framing.beats_of(code.k()) - 1;
    if settings.framed && most > 0 {
        let lengths = spread(job, most, blocks(framing, job), random);
        for &missing in &lengths {
            let short = shortened(framing, missing)?;
            for _ in 0..(blocks(framing, job) / lengths.len()).max(1) {
                let message = random_word(random, code.field.order(), short.k());
                packets.push(packet(&format!("{missing} beats short"), &short, message, random));
            }
        }
        covered
            .push(format!("short lengths, the shortest among them: {} of {most}", lengths.len()));
    }
    Ok(shuffled(job, packets, covered, random))
}
