//! Registers and ports for a beat, some of whose lanes may be empty.

use super::layout::Layout;
use crate::circuit::shell::{Skid, stage, stage_or_zero};
use crate::netlist::{Builder, Net};

/// Registers a beat, with zeros in the lanes that are `empty`. Lanes that empty at different times
/// need registers of their own.
pub(super) fn register_lanes(
    b: &mut Builder,
    name: &str,
    beat: &[Net],
    empty: &[Net],
    enable: Net,
) -> Vec<Net> {
    let (bits, mut lane) = (beat.len() / empty.len(), 0);
    let mut registered = Vec::new();
    for run in empty.chunk_by(Net::eq) {
        let name = match run.len() == empty.len() {
            true => name.to_owned(),
            false => format!("{name}_from_lane{lane}"),
        };
        let lanes = &beat[lane * bits..][..run.len() * bits];
        registered.extend(stage_or_zero(b, &name, lanes, enable, run[0]));
        lane += run.len();
    }
    registered
}

/// As [`stage`], with one flip-flop for bits that are the same net, and none for constants.
pub(super) fn stage_distinct(b: &mut Builder, name: &str, d: &[Net], enable: Net) -> Vec<Net> {
    let mut distinct: Vec<Net> = d.iter().copied().filter(|net| !net.is_constant()).collect();
    distinct.sort_unstable();
    distinct.dedup();
    let staged = stage(b, name, &distinct, enable);
    d.iter().map(|net| distinct.binary_search(net).map_or(*net, |at| staged[at])).collect()
}

/// Declares the outputs of the bus. A block's last beat closes with `unused` empty lanes.
pub(super) fn offer(
    b: &mut Builder,
    layout: &Layout,
    skid: &Skid,
    (data, valid, last): (&[Net], Net, Net),
    unused: usize,
) {
    let last = skid.offer(b, &layout.bus, data, valid, last);
    if layout.keep {
        let in_use = (layout.lanes - unused) * layout.bits;
        let used: Vec<bool> = (0..layout.width()).map(|bit| bit < in_use).collect();
        let bytes = layout.bus.spread(&used, || false);
        let keep = bytes.chunks(8).map(|byte| if byte.contains(&true) { Net::ONE } else { !last });
        b.output("m_axis_tkeep", &keep.collect::<Vec<_>>());
    }
}
