//! What hdlgen tells about a code, as text for people and as JSON.

pub(crate) mod info;
mod layout;
pub(crate) mod list;
mod plot;
mod rates;
pub(crate) mod scrambler;
pub(crate) mod source;
pub(crate) mod tables;

pub(crate) use layout::Listing;
use layout::Object;
pub(crate) use layout::columns;
pub(crate) use layout::json;
pub(crate) use layout::labelled;
pub use rates::Rates;
