//! A short queue in flip-flops, for what passes beside a core with each frame.

use crate::hdl::{Bit, Signal, Word, when};

/// Gives the oldest word, from the clock after it came, and whether nothing more may come.
pub(crate) fn queue(name: &str, depth: usize, word: Word, push: Bit, pop: Bit) -> (Word, Bit) {
    let words = when(push, || word.data_history(name, depth));
    let filled = Word::register(&format!("{name}_filled"), depth);
    let (more, fewer) = (Word::from(Bit::ONE).append(filled), filled.slice(1..));
    filled.drive_when(push ^ pop, push.mux(more.resize(depth), fewer.resize(depth)));
    let places = filled.bits().zip(&words[1..]);
    (
        places
            .fold(Word::zeros(word.width()), |newer, (is_filled, &own)| is_filled.mux(own, newer)),
        filled.top(),
    )
}
