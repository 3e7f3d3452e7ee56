//! The kinds of reset.

use clap::ValueEnum;

/// The reset of a clocked circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Reset {
    /// `rst`, sampled at the clock
    #[default]
    SyncHigh,
    /// `rst_n`, asynchronous
    AsyncLow,
    /// `rst_n`, sampled at the clock: AXI's `aresetn`
    SyncLow,
}

impl Reset {
    pub(crate) fn port_name(self) -> &'static str {
        if self.is_active_high() { "rst" } else { "rst_n" }
    }

    pub(crate) fn describe(self) -> &'static str {
        match self {
            Reset::SyncHigh => "Synchronous reset, active high",
            Reset::AsyncLow => "Asynchronous reset, active low",
            Reset::SyncLow => "Synchronous reset, active low",
        }
    }

    pub(crate) fn is_active_high(self) -> bool {
        self == Reset::SyncHigh
    }

    pub(crate) fn is_synchronous(self) -> bool {
        self != Reset::AsyncLow
    }
}
