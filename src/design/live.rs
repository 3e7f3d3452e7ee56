//! Finds both ends of a code for the live part of its data sheet.

use crate::cores::Part;
use crate::error::Result;
use crate::family::Code;
use crate::options::{Effort, Emit, Format, Options};
use crate::sheet::Live;

/// `build` makes the end that the request lacks. Where that is refused, the sheet is not live.
pub(super) fn gates(
    code: &Code,
    options: &Options,
    parts: &[Part],
    build: impl Fn(&Options) -> Result<Vec<Part>>,
) -> Option<Live> {
    let block = code.block("").ok()?;
    let is_parallel = parts.iter().all(|part| part.core.stages().is_some());
    if options.format != Some(Format::Html) || !is_parallel || !Live::suits(block) {
        return None;
    }
    let other = |emit, reach| {
        let (emit, effort, parallel) = (Some(emit), Some(Effort::Fast), options.parallel);
        build(&Options { emit, effort, parallel, reach, ..Options::default() }).ok()
    };
    let ends = match options.part() {
        Emit::Encoder => [parts.to_vec(), other(Emit::Decoder, options.reach)?].concat(),
        Emit::Decoder => [other(Emit::Encoder, Default::default())?, parts.to_vec()].concat(),
        Emit::Both | Emit::Testbench | Emit::Ram | Emit::Step => parts.to_vec(),
    };
    let [encoder, decoder] = &ends[..] else { return None };
    let netlists = [&encoder.module.netlist, &decoder.module.netlist];
    Live::new(block, netlists, encoder.latency.max(decoder.latency))
}
