//! Packets so long that each goes through once. Among the others they would set the length of
//! every stall, and of every run before a reset.

use super::link::{Link, PACES};
use super::traffic::Packet;
use crate::check::bench::Bench;
use crate::error::Result;

/// Sends them to an idle core, in turn at full rate and with short stalls.
pub(crate) fn send(
    bench: &mut Bench,
    packets: impl Iterator<Item = Packet>,
    latency: usize,
) -> Result<()> {
    packets.zip(PACES[..2].iter().cycle()).try_for_each(|(packet, &pace)| {
        Link::new([&packet], pace, packet.sent.len() + latency).finish(bench)
    })
}
