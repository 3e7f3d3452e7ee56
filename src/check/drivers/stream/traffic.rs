//! What a stream core is sent, and what it must answer.

use std::fmt;

use crate::check::vectors::values::Values;
use crate::emit::text::hex;

/// Beats that go in, and those that must come out for them.
#[derive(Clone, Debug)]
pub(crate) struct Packet {
    /// Names the case in a report of failure.
    pub about: String,
    /// Every input but the handshake; one that is left out gets junk.
    pub sent: Vec<Values>,
    /// Any outputs but the handshake; one that is left out is not compared.
    pub expected: Vec<Values>,
}

/// Packets that a core must take in any order, each leaving it ready for the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Traffic {
    pub packets: Vec<Packet>,
    /// Lines for the report.
    pub covered: Vec<String>,
    /// Whether an idle core's first beat must come exactly its stated latency after the first input.
    pub exact_latency: bool,
    /// Whether, without stalls, the side with more beats must move one in every clock.
    pub back_to_back: bool,
    /// Whether the core remembers earlier packets, so that each must follow a reset.
    pub needs_reset: bool,
    /// A packet, and the most clocks that it may take each time when it is sent again and again.
    pub sustained: Option<(Packet, usize)>,
}

impl Traffic {
    /// The clocks that one packet spends in a core.
    pub fn span(&self, latency: usize) -> usize {
        let beats = self.packets.iter().map(|packet| packet.sent.len().max(packet.expected.len()));
        beats.max().unwrap_or(0) + latency
    }
}

/// The clocks for which a core may take or give nothing.
pub(crate) fn patience(span: usize) -> usize {
    1000 + 8 * span
}

/// The beats of a packet, port by port.
pub(super) struct Sent<'a>(pub &'a Packet);

impl fmt::Display for Sent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 1100;
        let beats = &self.0.sent;
        for (index, (port, _)) in beats.iter().take(1).flat_map(Values::iter).enumerate() {
            write!(f, "{}{port} =", if index == 0 { "" } else { "\n            " })?;
            for bits in beats.iter().take(SHOWN).filter_map(|beat| beat.get(port)) {
                write!(f, " {}", hex(bits))?;
            }
            f.write_str(if beats.len() > SHOWN { " ..." } else { "" })?;
        }
        Ok(())
    }
}
