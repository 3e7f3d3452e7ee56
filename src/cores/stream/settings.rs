//! What the options say of a stream core.

use std::mem::take;

use super::cuts::Cuts;
use crate::code::BlockCode;
use crate::cores::request::Request;
use crate::error::{Error, Result};
use crate::options::{BitOrder, Framing, MaxLatency};

/// The way out of a core on so many lanes that is too large.
pub(super) fn fewer_lanes(lanes: usize) -> impl FnOnce(Error) -> Error {
    move |error| {
        error.try_with(format!("--stream {}", lanes.div_ceil(2))).hint("use fewer check symbols")
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    /// Symbols a beat.
    pub lanes: usize,
    pub byte_lanes: bool,
    /// Of a binary code: the first bit of each byte is its lowest.
    pub lsb_first: bool,
    /// Blocks start in lane 0, have no gap before their check symbols, and follow back to back.
    pub packed: bool,
    /// There is an `m_axis_tkeep`.
    pub keep: bool,
    /// There is an `s_axis_tlast`.
    pub framed: bool,
    /// The most that `--pipeline` adds to each part, and what a core has taken of that.
    pub stages: usize,
    pub cuts: Cuts,
    pub max_latency: Option<MaxLatency>,
    /// Of a decoder: it takes erasure flags.
    pub erasures: bool,
    /// Of a decoder: it has `error_position`.
    pub locates: bool,
}

impl Settings {
    /// Takes the options that both ends share.
    pub(super) fn take(code: &BlockCode, lanes: usize, request: &mut Request) -> Result<Self> {
        Ok(Self {
            lanes,
            stages: request.pipeline()?.unwrap_or(0),
            byte_lanes: take(&mut request.left.byte_lanes),
            packed: take(&mut request.left.packed),
            keep: take(&mut request.left.keep),
            framed: request.left.framing.take() == Some(Framing::Tlast),
            lsb_first: code.field.is_binary()
                && request.left.bit_order.take() == Some(BitOrder::LsbFirst),
            ..Self::default()
        })
    }
}
