//! What the options say of a stream core.

use crate::options::MaxLatency;

pub(super) const FEWER_LANES: &str = "lower --stream, or use fewer check symbols";

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    /// Symbols a beat.
    pub lanes: usize,
    pub byte_lanes: bool,
    /// Blocks start in lane 0, have no gap before their check symbols, and follow back to back.
    pub packed: bool,
    /// There is an `m_axis_tkeep`.
    pub keep: bool,
    /// There is an `s_axis_tlast`.
    pub framed: bool,
    pub max_latency: Option<MaxLatency>,
    /// Of a decoder: it takes erasure flags.
    pub erasures: bool,
    /// Of a decoder: it has `error_position`.
    pub locates: bool,
}
