//! A named standard, and the transforms that lead away from it.

use super::transforms;
use super::traps::Traps;
use super::typed::Word;
use crate::code::{BlockCode, preset};
use crate::error::Result;
use crate::input::parse_integer;

const CCSDS_DEPTHS: [usize; 6] = [1, 2, 3, 4, 5, 8];

pub(super) fn build(name: &str, traps: &mut Traps) -> Result<BlockCode> {
    let code = transforms::apply(preset::find(name)?, &traps.typed.words)?;
    let (name, depth) = (name.to_lowercase(), code.depth());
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
    Ok(code)
}
