//! The traffic for the streaming encoder and decoder of a block code.

mod blocks;
pub(super) mod decoder;
pub(super) mod encoder;
mod framing;
