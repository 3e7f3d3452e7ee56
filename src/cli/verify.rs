//! `hdlgen verify`.

use super::generate::Stats;
use crate::error::Result;
use crate::verify::{self, Rtl, Settings};
use crate::{Code, Design, Effort, Options, design, host};

#[derive(clap::Args)]
#[group(id = "simulation")]
pub(super) struct Args {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    stats: Stats,
}

/// The design to check. For someone's own files it only gives the ports, so it is hardly optimised.
pub(super) fn design(code: &Code, options: &Options, rtl: &Rtl, stats: &Stats) -> Result<Design> {
    crate::tool::clean_up_on_signals();
    if rtl.files.is_empty() {
        let design = Design::new(code, options)?;
        stats.show(&design);
        return Ok(design);
    }
    let quick = Options { effort: Some(Effort::Fast), max_depth: None, ..options.clone() };
    let design = Design::new(code, &quick)?;
    let shaping = options.tuning().given().into_iter().map(|option| option.flag);
    let note = |flag| format!("{flag} is for generated logic, and does not apply to --rtl");
    let idle = shaping.chain(stats.stats.then(|| "--stats".into()));
    host::notes(&Vec::from_iter(idle.map(note)));
    Ok(Design { command: design::command(code, options), ..design })
}

pub(super) fn run(code: &Code, options: &Options, arguments: &Args) -> Result<()> {
    let settings = &arguments.settings;
    let design = design(code, options, &settings.rtl, &arguments.stats)?;
    host::print(&verify::simulate(&design, settings)?.to_string())
}
