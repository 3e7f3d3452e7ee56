//! What hdlgen tells about a code, as text for people and as JSON.

pub(crate) mod block;
pub(crate) mod crc;
pub(crate) mod info;
mod layout;
pub(crate) mod list;
mod plot;
mod rates;
pub(crate) mod scrambler;
pub(crate) mod source;
pub(crate) mod tables;

pub(crate) use layout::{Listing, columns, json};
pub use rates::Rates;
