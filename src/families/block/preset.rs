//! A named standard, and the transforms that lead away from it.

use super::family::{BlockFamily, STREAMS, WORDS};
use super::list;
use crate::code::{BlockCode, preset};
use crate::error::Result;
use crate::family::{Catalogue, Traps, Word};
use crate::input::parse_integer;

const CCSDS_DEPTHS: [usize; 6] = [1, 2, 3, 4, 5, 8];

/// A named standard
#[derive(clap::Args)]
pub(crate) struct Preset {
    /// One of `hdlgen list presets`
    #[arg(id = "preset", value_name = "NAME")]
    name: String,
}

impl BlockFamily for Preset {
    const EXAMPLE: [&str; 4] = ["preset mipi-header", "--emit decoder", "0x1f037", "0x3f01f036"];
    const OPTIONS: &[&str] = &[WORDS, STREAMS, "--erasures"];
    const CATALOGUE: Option<Catalogue> = Some(Catalogue {
        subject: ["presets", "The named standards"],
        list: list::presets,
        meant_by: |word| {
            preset::PRESETS.iter().any(|it| it.name == word).then(|| format!("preset {word}"))
        },
    });

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        preset::find(&self.name)
    }

    fn review(code: &BlockCode, traps: &mut Traps) {
        let named = traps.typed.words.iter().find(|word| word.name.is_none());
        let name = named.and_then(|word| word.value.as_deref()).unwrap_or_default().to_lowercase();
        let depth = code.depth();
        if name == "dvb-rs" && depth > 1 {
            traps.notes.push(format!(
            "--interleave weaves {depth} words into one block; that is not DVB's interleaver, which \
             is convolutional and stands behind a plain `preset dvb-rs`"
        ));
        } else if name.starts_with("ccsds") && !CCSDS_DEPTHS.contains(&depth) {
            traps.notes.push(format!("CCSDS interleaves 1 to 5 or 8 words, and not {depth}"));
        } else if name.starts_with("ccsds") && !code.n().is_multiple_of(depth) {
            let what = format!("n = {} is no CCSDS frame, whose words are equally long", code.n());
            let words = traps.typed.words.iter();
            let counts: Vec<usize> = (words.filter(|word| word.name.as_deref() == Some("shorten")))
                .filter_map(|word| parse_integer(word.value.as_ref()?).ok())
                .collect();
            match counts[..] {
                [count] if count * depth < code.k() + count => traps.point_out(
                    format!("{what}; for {count} of fill in each"),
                    &[Word::option("shorten", count * depth)],
                ),
                _ => traps.notes.push(format!("{what}: shorten by a multiple of {depth}")),
            }
        }
    }
}
