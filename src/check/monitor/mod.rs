//! What a clocked core claims for all time. A monitor is a circuit beside the core: it reads the
//! ports, keeps what it must remember, and says in which clocks which bits must be zero.
//!
//! A property speaks of the ports. An invariant reads the core's registers too, and is there only so
//! that the properties follow by induction. In a clock each claim may lean on those before it, and
//! on all claims in earlier clocks.

mod checker;
mod claims;
mod properties;
mod stream;

pub(crate) use checker::checker;
pub(crate) use claims::{ADDRESS, Claim, Frames, Monitor, REGISTER, Role, STORED, Streams, later};
pub(crate) use properties::Properties;
pub(crate) use stream::{Bounds, PROGRESS};
