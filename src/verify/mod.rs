//! Checks circuits against the software model, by co-simulation or by proof.
//!
//! ```
//! use hdlgen::verify::{self, Settings, Simulator};
//! use hdlgen::{Design, Options};
//!
//! let design = Design::new(&"hamming --n 7 --k 4".parse()?, &Options::default())?;
//! let mut settings = Settings::default();
//! settings.simulator = Some(Simulator::Icarus);
//! let report = verify::simulate(&design, &settings)?;
//! assert!(report.to_string().contains("every input: 16"));
//! # Ok::<(), hdlgen::Error>(())
//! ```

#[cfg(test)]
mod mutation;
mod prove;
mod report;
mod session;
mod settings;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use report::Report;
pub use settings::Settings;

pub use crate::check::files::Rtl;
pub use crate::check::simulator::Simulator;
use crate::design::Design;
use crate::error::Result;
use session::Session;

/// Co-simulates every module of a design with the software model.
///
/// A mismatch is an error of the kind [`Check`](crate::ErrorKind::Check) that shows the input, the
/// values expected, those that came, and the command that repeats the run.
pub fn simulate(design: &Design, settings: &Settings) -> Result<Report> {
    let _progress = settings.progress.then(crate::progress::terminal::show);
    Session::new(design, settings)?.run()
}

/// Proves, for all inputs, that the Verilog of a parallel circuit or a CRC step agrees with the
/// software model. Yosys reads the text.
///
/// A wrong circuit is an error of the kind [`Check`](crate::ErrorKind::Check) that shows an input
/// on which it fails. So is one that could not be decided, whose error says `undecided`.
pub fn prove(design: &Design, rtl: &Rtl) -> Result<Report> {
    prove::prove(design, rtl)
}

/// Compiles a design with Verilator into a folder, for [`Settings::compiled`]. A build script can
/// so take the slow step out of the tests.
pub fn compile(design: &Design, folder: &Path) -> Result<()> {
    let settings = Settings { simulator: Some(Simulator::Verilator), ..Settings::default() };
    Session::new(design, &settings)?.compile(folder)
}
