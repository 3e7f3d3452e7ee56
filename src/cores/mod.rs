//! What a core is, and the cores that every block code has.

mod block;
pub(crate) mod example;
pub(crate) mod parallel;
mod part;
pub(crate) mod ram;
mod request;
pub(crate) mod stream;
mod tagged;

pub(crate) use part::{Core, Cores, Frames, Names, Part, no_self_test};
pub(crate) use request::{End, Request, no_registers_in_c};
pub(crate) use tagged::Tagged;
