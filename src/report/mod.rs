//! The forms in which hdlgen tells about a code: columns, JSON and plots.

mod layout;
pub(crate) mod plot;

pub(crate) use layout::*;
