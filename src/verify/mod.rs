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

mod edges;
mod files;
mod macros;
#[cfg(test)]
mod mutation;
mod proof;
mod prove;
mod report;
mod session;
mod settings;
mod simulator;
#[cfg(test)]
mod tests;

pub use prove::prove;
pub(crate) use prove::prove_or_show;
pub use report::Report;
pub use session::{compile, simulate};
pub use settings::Settings;

pub use files::Rtl;
pub use simulator::Simulator;
