//! What the options say of a stream core.

pub(super) const FEWER_LANES: &str = "lower --stream, or use fewer check symbols";

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    /// Symbols a beat.
    pub lanes: usize,
    pub byte_lanes: bool,
    /// Of a decoder: it takes erasure flags.
    pub erasures: bool,
    /// Of a decoder: it has `error_position`.
    pub locates: bool,
}
