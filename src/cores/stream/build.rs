//! From settings to a stream core, and its header.

use super::layout::{Layout, counted};
use super::settings::Settings;
use super::{decoder, encoder};
use crate::circuit::Circuit;
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::netlist::Netlist;

/// Of `tdata`.
const MAX_WIDTH: usize = 4096;

fn layout(code: &BlockCode, Settings { lanes, byte_lanes, .. }: Settings) -> Result<Layout> {
    let most = MAX_WIDTH / code.field.symbol_bits();
    if lanes > most {
        let cause = format!("--stream {lanes} is past the limit of {MAX_WIDTH} bits a beat");
        return Err(Error::input(cause).hint(format!("try --stream {most} or less")));
    }
    Ok(Layout::new(code, lanes, byte_lanes))
}

fn describe(netlist: Netlist, layout: &Layout, latency: usize, period: usize) -> Circuit {
    let pace = match period - layout.beats {
        0 => "back to back".into(),
        rest => format!("s_axis_tready is low for {rest} of them while the solver works"),
    };
    let fill = (layout.fill > 0).then(|| {
        let fill = counted(layout.fill, "symbol");
        format!(
            "with --stream {} a block opens with {fill} of fill, which the core ignores: a plain \
             packet would lose its first {fill}",
            layout.lanes
        )
    });
    Circuit { notes: Vec::from_iter(fill), ..Circuit::new(netlist, latency) }
        .says("bit order", layout.describe())
        .says("beats", layout.describe_block())
        .says("rate", format!("a block every {period} clocks: {pace}"))
}

pub(super) fn encoder(code: &BlockCode, settings: Settings) -> Result<Circuit> {
    let layout = layout(code, settings)?;
    Ok(describe(encoder::build(code, &layout)?, &layout, 1, layout.beats))
}

pub(super) fn decoder(code: &BlockCode, radius: Radius, settings: Settings) -> Result<Circuit> {
    let layout = layout(code, settings)?;
    let built = decoder::build(code, &layout, radius, settings)?;
    // The only beat of a short message is also its last, and waits for the verdict.
    let first = built.delay + if layout.data_beats == 1 { layout.beats - 1 } else { 0 };
    let latency = format!(
        "{} from the first beat in to the first out, {} from last to last, without stalls",
        counted(first, "clock"),
        built.delay
    );
    let mut circuit = describe(built.netlist, &layout, first, built.period);
    if let (true, Radius::Within(most)) = (settings.erasures, radius) {
        let reach = format!(
            "s_axis_tuser[i] flags symbol i of a beat; with f flags the reach is instead e other \
             errors, where 2e + f <= {} and e <= {most}",
            code.redundancy()
        );
        circuit = circuit.says("erasures", reach);
    }
    let verdict = "comes with m_axis_tlast; the data of an uncorrectable block means nothing";
    Ok(circuit.says("verdict", verdict).says("method", built.method).says("latency", latency))
}
