//! The messages that go into an encoder, and their codewords.

use fastrand::Rng;

use super::framing::Framing;
use crate::check::vectors::patterns::{Word, random_word};
use crate::check::vectors::suites::{self, Suite};
use crate::check::{Packet, Traffic, Values};
use crate::code::BlockCode;
use crate::error::Result;

pub(crate) fn example(framing: Framing, random: &mut Rng) -> Packet {
    let code = framing.code;
    let message = random_word(random, code.field.order(), code.k());
    let (k, n) = (code.k(), code.n());
    Packet {
        about: format!("A message goes in, and its codeword comes out: {k} and {n} symbols."),
        sent: framing.sent(&message, &[], true, random),
        expected: framing.expected(
            &code.encode(&message),
            code.pads_with_ones,
            true,
            &Values::new(),
        ),
    }
}

pub(crate) fn traffic(framing: Framing, random: &mut Rng) -> Result<Traffic> {
    let (code, blocks) = (framing.code, framing.blocks());
    let suites = suites::for_linear_map(&code.field, code.k(), blocks, random);
    let mut covered: Vec<String> = suites.iter().map(Suite::summary).collect();
    let packet = |about: &str, own: &BlockCode, message: Word, random: &mut Rng| Packet {
        about: about.into(),
        sent: framing.sent(&message, &[], own.k() < code.k(), random),
        expected: framing.expected(&own.encode(&message), own.pads_with_ones, true, &Values::new()),
    };
    let mut packets = Vec::new();
    for Suite { name, inputs, .. } in suites {
        packets.extend(inputs.map(|message| packet(&name, code, message, random)));
    }
    let most = framing.beats_of(code.k()) - 1;
    if framing.settings.framed && most > 0 {
        let lengths = framing.lengths(most, blocks, random);
        for &missing in &lengths {
            let short = framing.shortened(missing)?;
            for _ in 0..(blocks / lengths.len()).max(1) {
                let message = random_word(random, code.field.order(), short.k());
                packets.push(packet(&format!("{missing} beats short"), &short, message, random));
            }
        }
        covered
            .push(format!("short lengths, the shortest among them: {} of {most}", lengths.len()));
    }
    Ok(framing.shuffled(Traffic { packets, covered, ..Traffic::default() }, random))
}
