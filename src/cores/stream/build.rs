//! From settings to a stream core, and its header.

use super::layout::{BlockLayout, counted};
use super::settings::Settings;
use super::{decoder, encoder};
use crate::circuit::Circuit;
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::netlist::Netlist;

/// Of `tdata`.
const MAX_WIDTH: usize = 4096;

pub(super) fn layout(code: &BlockCode, settings: Settings) -> Result<BlockLayout> {
    let (lanes, most) = (settings.lanes, MAX_WIDTH / code.field.symbol_bits());
    if lanes > most {
        let cause = format!("--stream {lanes} is past the limit of {MAX_WIDTH} bits a beat");
        return Err(Error::input(cause).try_with(format!("--stream {most}")));
    }
    let layout = BlockLayout::new(code, settings);
    let in_bytes = match layout.bits {
        1 => layout.bus.width().is_multiple_of(8),
        _ => layout.bus.pitch().is_multiple_of(8),
    };
    let masks_data = |mask: &Vec<_>| code.data_positions.iter().any(|&at| mask[at] != 0);
    Err(if settings.keep && !settings.packed {
        let cause = "--keep needs a block that starts in lane 0";
        Error::input(cause).try_with("--packed").try_without("--keep")
    } else if settings.keep && !in_bytes {
        let cause = "--keep marks bytes, and these lanes are not whole bytes";
        Error::input(cause).try_with("--byte-lanes").try_without("--keep")
    } else if settings.framed && code.offset.as_ref().is_some_and(masks_data) {
        let cause = "with --framing tlast the position of a data symbol is not known as it passes, so it cannot be inverted";
        Error::input(cause).try_without("--framing").hint("invert check symbols only")
    } else {
        return Ok(layout);
    })
}

/// `short` tells what becomes of a block that ends early.
fn describe(
    netlist: Netlist,
    layout: &BlockLayout,
    latency: usize,
    period: usize,
    short: &str,
) -> Circuit {
    let pace = match period - layout.beats {
        0 => "back to back".into(),
        rest => format!("s_axis_tready is low for {rest} of them while the solver works"),
    };
    let clocks = match layout.strengths.is_empty() {
        true => counted(period, "clock"),
        false => format!("{} clocks, by its strength", layout.by_strength(|each| each.beats)),
    };
    let fill = (layout.fill > 0).then(|| {
        let fill = counted(layout.fill, "symbol");
        format!(
            "with --stream {} a block opens with {fill} of fill, which the core ignores: a plain \
             packet would lose its first {fill}; with --packed it starts in lane 0",
            layout.lanes
        )
    });
    let framing = layout.framed.then(|| {
        format!(
            "a block ends with s_axis_tlast or at its full length; each beat that it lacks \
             shortens the code by {}. {short}",
            counted(layout.lanes, "symbol")
        )
    });
    let (notes, shallow) = (Vec::from_iter(fill), layout.settings.stages > 0);
    Circuit { notes, shallow, ..Circuit::new(netlist, latency) }
        .says("bit order", layout.describe())
        .says("beats", layout.describe_block())
        .says("rate", format!("a block every {clocks}: {pace}"))
        .may_say("framing", framing)
}

pub(super) fn encoder(code: &BlockCode, settings: Settings) -> Result<Circuit> {
    encoder_in(code, &layout(code, settings)?)
}

pub(super) fn encoder_in(code: &BlockCode, layout: &BlockLayout) -> Result<Circuit> {
    let short = "A short block takes a clock for each beat of its codeword";
    let layout = &encoder::cut(code, layout);
    let netlist = encoder::build(code, layout)?;
    Ok(describe(netlist, layout, encoder::latency(layout), layout.beats, short))
}

pub(super) fn decoder(code: &BlockCode, radius: Radius, settings: Settings) -> Result<Circuit> {
    decoder_in(code, radius, &layout(code, settings)?)
}

pub(super) fn decoder_in(
    code: &BlockCode,
    radius: Radius,
    layout: &BlockLayout,
) -> Result<Circuit> {
    let built = decoder::build(code, layout, radius)?;
    let varies = layout.data_beats == 1 && layout.fewest_beats() < layout.beats;
    let latency = format!(
        "{} from the first beat in to the first out, {} from last to last, without stalls{}",
        counted(built.latency, "clock"),
        built.delay,
        if varies { "; a weaker block's only beat may come sooner" } else { "" },
    );
    let mut short = "A short block takes as many clocks as a full one: s_axis_tready is low for \
                     each beat that it lacks, and its last beat comes out when a full one's would"
        .to_owned();
    if layout.check_beats() > 0 {
        let beats = counted(layout.check_beats(), "beat");
        short += &format!(
            ". One of at most {beats} holds no data, and gives one beat, with uncorrectable"
        );
    }
    let mut circuit = describe(built.netlist, layout, built.latency, built.period, &short);
    if let (true, Radius::Within(most)) = (layout.settings.erasures, radius) {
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
