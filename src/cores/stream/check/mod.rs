//! The traffic for the streaming encoder and decoder of a block code.

pub(super) mod decoder;
pub(super) mod encoder;
mod framing;
mod strengths;

pub(super) use framing::Framing;
pub(super) use strengths::Strengths;
