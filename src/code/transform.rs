//! New codes from old: extending, shortening, puncturing, the dual, and inversion.

use super::{Alternant, BlockCode, Decoder, Distance, Status, Strand, Structure, linear};
use crate::algebra::{Matrix, Poly, Symbol, weight};
use crate::error::{Error, Result};
use crate::options::Reach;

/// Passes on what every transform keeps.
fn derived(parent: &BlockCode, child: BlockCode, known: Distance) -> BlockCode {
    BlockCode { basis: parent.basis.clone(), default_burst: parent.default_burst, ..child }
        .named(&parent.family, known)
}

fn pick(word: &[Symbol], positions: &[usize]) -> Vec<Symbol> {
    positions.iter().map(|&position| word[position]).collect()
}

/// Where `positions` stand once only the ascending `kept` remain.
fn renumber(positions: &[usize], kept: &[usize]) -> Vec<usize> {
    positions.iter().filter_map(|position| kept.binary_search(position).ok()).collect()
}

pub(crate) fn extend(code: BlockCode) -> Result<BlockCode> {
    let field = &code.field;
    linear::check_size(code.n() + 1, code.k())?;
    let sums = code.parity.combine_rows(field, &vec![1; code.redundancy()]);
    let row: Vec<Symbol> = sums.into_iter().map(|sum| field.neg(field.add(sum, 1))).collect();
    refuse_if!(
        weight(&row) == 0,
        "--extend would append a constant: all codewords have the same sum"
    )
    .hint("leave out --extend")?;
    let parity = Matrix::from_rows(code.k(), code.parity.rows().chain([&row[..]]));
    let mut child = linear::systematic(field, code.data_positions.clone(), parity);
    child.mixing = code.mixing.clone();
    child.offset = code.offset.clone().map(|mut offset| {
        offset.push(field.neg(field.sum(offset.iter().copied())));
        offset
    });
    child.structure = match code.structure.clone() {
        Structure::Alternant(alternant) if field.is_binary() => {
            Structure::Alternant(Alternant { extended: true, ..alternant })
        }
        golay @ Structure::Golay { .. } => golay,
        Structure::Unstructured
        | Structure::Repetition { .. }
        | Structure::ReedMuller(_)
        | Structure::Alternant(_)
        | Structure::Lines(_)
        | Structure::Quadric(_)
        | Structure::Interleaved(_) => Structure::Unstructured,
    };
    let Distance { lower, upper } = code.known;
    let known = match field.is_binary() {
        true => Distance { lower: lower + lower % 2, upper: upper.saturating_add(upper % 2) },
        false => Distance { lower, upper: upper.saturating_add(1) },
    };
    Ok(derived(&code, child, known))
}

pub(crate) fn shorten(code: BlockCode, count: usize) -> Result<BlockCode> {
    refuse_if!(count >= code.k(), "--shorten {count} leaves none of {} message symbols", code.k())
        .hint(match code.k() - 1 {
            0 => "leave out --shorten".into(),
            most => format!("shorten by at most {most}"),
        })?;
    let k = code.k() - count;
    let deleted = if code.is_systematic() {
        code.data_positions[k..].to_vec()
    } else {
        own_positions(&code, k)?
    };
    let kept = linear::others(code.n(), &deleted);
    let mut child = match &code.mixing {
        None => {
            let parity = code.parity.truncated(k);
            linear::systematic(&code.field, renumber(&code.data_positions, &kept), parity)
        }
        Some(_) => {
            let rows = (0..k).map(|row| pick(&code.generator_row(row), &kept));
            linear::from_generator(&code.field, &Matrix::from_rows(kept.len(), rows))?
        }
    };
    child.offset = code.offset.as_ref().map(|offset| pick(offset, &kept));
    (child.default_stream, child.pads_with_ones) = (code.default_stream, code.pads_with_ones);
    let loses_top = deleted.iter().all(|&position| position >= kept.len());
    child.polynomial = code.polynomial.clone().filter(|_| loses_top);
    child.structure = match code.structure.clone() {
        Structure::Alternant(mut alternant) => {
            let located = &kept[..kept.len() - usize::from(alternant.extended)];
            alternant.locators = pick(&alternant.locators, located);
            alternant.multipliers = pick(&alternant.multipliers, located);
            Structure::Alternant(alternant)
        }
        golay @ Structure::Golay { .. } => golay,
        Structure::Quadric(mut quadric) => {
            quadric.check = quadric.check.select_columns(&kept);
            Structure::Quadric(quadric)
        }
        Structure::Interleaved(strands) => Structure::Interleaved(shortened(strands, &kept)?),
        same if count == 0 => same,
        Structure::Unstructured
        | Structure::Repetition { .. }
        | Structure::ReedMuller(_)
        | Structure::Lines(_) => Structure::Unstructured,
    };
    Ok(derived(&code, child, Distance::at_least(code.known.lower)))
}

/// For each message symbol from the last down to `k`, the rightmost position that depends on it
/// alone once the later ones are zero.
fn own_positions(code: &BlockCode, k: usize) -> Result<Vec<usize>> {
    let generator = code.generator();
    let first_row: Vec<Option<usize>> =
        (0..code.n()).map(|at| generator.rows().position(|row| row[at] != 0)).collect();
    let own = |symbol: usize| {
        first_row.iter().rposition(|&row| row == Some(symbol)).ok_or_else(|| {
            input_error!("--shorten: message symbol {symbol} has no position of its own")
                .hint("shorten a systematic code, or delete positions with --puncture")
        })
    };
    (k..code.k()).rev().map(own).collect()
}

pub(crate) fn puncture(code: BlockCode, positions: &[usize]) -> Result<BlockCode> {
    linear::check_size(code.n(), code.k())?;
    let mut alive = vec![true; code.n()];
    for &position in positions {
        let fault = if position < code.n() { "is given twice" } else { "does not exist" };
        let was_alive = alive.get_mut(position).is_some_and(std::mem::take);
        refuse_if!(!was_alive, "--puncture: position {position} {fault}")
            .hint(format!("name distinct positions from 0 to {}", code.n() - 1))?;
    }
    let kept = linear::others(code.n(), positions);
    let mut child = if code.is_systematic() && code.data_positions.iter().all(|&at| alive[at]) {
        let rows: Vec<usize> =
            (0..code.redundancy()).filter(|&j| alive[code.check_positions[j]]).collect();
        let data = renumber(&code.data_positions, &kept);
        linear::systematic(&code.field, data, code.parity.select_rows(&rows))
    } else {
        linear::check_elimination(&code.field, code.k(), code.n())?;
        let generator = code.generator().select_columns(&kept);
        let rank = generator.independent_rows(&code.field).len();
        refuse_if!(rank < code.k(), "--puncture would give two messages the same codeword")
            .hint("delete fewer positions, or other ones")?;
        linear::from_generator(&code.field, &generator)?
    };
    child.offset = code.offset.as_ref().map(|offset| pick(offset, &kept));
    let lower = code.known.lower.saturating_sub(positions.len()).max(1);
    Ok(derived(&code, child, Distance { lower, upper: code.known.upper }))
}

pub(crate) fn dual(code: BlockCode) -> Result<BlockCode> {
    refuse_if!(code.redundancy() == 0, "the dual of a code without checks has no message symbols")
        .hint("leave out --dual")?;
    refuse_if!(code.offset.is_some(), "a code with inverted bits is not linear, so it has no dual")
        .hint("take the dual of the plain code, and add --invert")?;
    linear::check_size(code.n(), code.k())?;
    linear::check_size(code.n(), code.redundancy())?;
    let generator = match code.check.height() == code.redundancy() {
        true => Matrix::clone(&code.check),
        false => code.check.select_rows(&code.check.independent_rows(&code.field)),
    };
    let child = linear::from_generator(&code.field, &generator)?;
    let mds = code.known.lower == code.redundancy() + 1;
    let child = derived(&code, child, Distance::at_least(if mds { code.k() + 1 } else { 1 }));
    Ok(BlockCode { default_burst: None, ..child })
}

pub(crate) fn invert(mut code: BlockCode, mask: &[Symbol]) -> BlockCode {
    let mut offset = code.offset.take().unwrap_or_else(|| vec![0; mask.len()]);
    code.field.add_scaled(&mut offset, 1, mask);
    code.offset = (weight(&offset) > 0).then_some(offset);
    code
}

/// Inverts a code so that erased flash, all ones, is the codeword of a message of all ones. The
/// padding of a stream becomes ones too.
pub(crate) fn erased(code: BlockCode) -> Result<BlockCode> {
    let field = &code.field;
    refuse_if!(field.characteristic() != 2, "--invert erased: all ones are no symbol of {field}")
        .hint("take a field of 2^m elements, or give a mask")?;
    let ones = (field.order() - 1) as Symbol;
    let mask =
        Vec::from_iter(code.encode(&vec![ones; code.k()]).iter().map(|symbol| symbol ^ ones));
    Ok(invert(BlockCode { pads_with_ones: true, ..code }, &mask))
}

/// A mask on the check symbols under which a bus stuck at zeros or at ones is uncorrectable.
///
/// Stored data depends on the choice, so the order of the candidates must never change: ascending
/// where there are at most 2^16, else drawn from a fixed sequence.
pub(crate) fn stuck_bus_mask(code: &BlockCode) -> Result<Vec<Symbol>> {
    const ASCENDING: usize = 1 << 16;
    const DRAWN: usize = 1 << 10;
    let (field, q, r) = (&code.field, code.field.order(), code.redundancy());
    let radius = code.radius(Reach::default())?;
    let decoder = Decoder::new(code, radius)?;
    let masks = q.checked_pow(r as u32).filter(|&masks| masks <= ASCENDING);
    let mut state = 0_u64;
    let mut draw = |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (((state >> 32) * q as u64) >> 32) as Symbol
    };
    let candidate = |index: usize| -> Vec<Symbol> {
        let checks = match masks {
            Some(_) => Poly::from_digits(index, q).padded(r),
            None => (0..r).map(&mut draw).collect(),
        };
        code.assemble(&vec![0; code.k()], &checks)
    };
    let ones = ((1_u32 << field.symbol_bits()) - 1) as Symbol;
    let flags = |mask: &[Symbol], stuck: Symbol| {
        let word = || mask.iter().map(|&symbol| field.sub(stuck, symbol)).collect::<Vec<_>>();
        !field.contains(stuck) || decoder.decode(&word(), &[]).status == Status::Uncorrectable
    };
    let tries = if code.corrects_every_word(radius) { 0 } else { masks.unwrap_or(DRAWN) };
    let found = (0..tries).map(candidate).find(|mask| flags(mask, 0) && flags(mask, ones));
    let cause = "--invert auto: no mask makes both the all-zero and the all-one word uncorrectable";
    let hint = "the code needs spare syndromes: try --extend or --shorten, or give a mask";
    found.ok_or_else(|| Error::input(cause).hint(hint))
}

/// The strands once shortening has left only the ascending positions `kept`.
fn shortened(strands: Vec<Strand>, kept: &[usize]) -> Result<Vec<Strand>> {
    let mut shorter = Vec::new();
    for Strand { code, words } in strands {
        let words: Vec<_> = words.iter().map(|word| renumber(word, kept)).collect();
        for alike in words.chunk_by(|a, b| a.len() == b.len()) {
            let count = code.n() - alike[0].len();
            refuse_if!(count >= code.k(), "--shorten leaves an interleaved word without a message")
                .hint("keep a message symbol for each word, or lower --interleave")?;
            let code = shorten(code.clone(), count)?;
            shorter.push(Strand { code, words: alike.to_vec() });
        }
    }
    Ok(shorter)
}
