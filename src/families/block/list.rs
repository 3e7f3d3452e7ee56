//! `hdlgen list`: presets, and the cyclic codes of a length.

use rayon::prelude::*;
use serde_json::json;

use crate::algebra::{Field, Poly};
use crate::code::preset::{PRESETS, Preset};
use crate::code::{DISTANCE_WORK, Distance, cyclic};
use crate::error::Result;
use crate::report::{Listing, columns};

pub(crate) fn presets() -> Result<Listing> {
    let (mut rows, mut objects) = (Vec::new(), Vec::new());
    for preset @ Preset { name, definition, .. } in PRESETS {
        let code = preset.build()?;
        let (n, k, q) = (code.n(), code.k(), code.field.order());
        rows.push([name.to_string(), format!("({n},{k})"), definition.to_string()]);
        objects.push(json!({"name": name, "n": n, "k": k, "q": q, "definition": definition}));
    }
    Ok(Listing { text: columns(["name", "(n,k)", "definition"], rows), objects })
}

pub(crate) fn cyclic(field: &Field, n: usize) -> Result<Listing> {
    let divisors = cyclic::divisors(field, n)?;
    // The codes share the work of a few dozen single searches.
    let work = DISTANCE_WORK.min(DISTANCE_WORK * 32 / divisors.all.len());
    let dimension = |poly: &Poly| n - poly.degree().unwrap_or(0);
    let distance = |poly: &Poly| match dimension(poly) {
        0 => Ok(None),
        _ => cyclic::new(field, n, poly).map(|code| Some(code.distance_within(work))),
    };
    let distances: Vec<Option<Distance>> =
        divisors.all.par_iter().map(distance).collect::<Result<_>>()?;
    let (mut rows, mut objects) = (Vec::new(), Vec::new());
    for (poly, distance) in divisors.all.iter().zip(distances) {
        let (k, poly) = (dimension(poly), poly.to_string());
        let (d, d_lower) = (distance.and_then(Distance::exact), distance.map(|d| d.lower));
        let name = format!("({n},{k}) {poly}");
        objects
            .push(json!({"name": name, "n": n, "k": k, "d": d, "d_lower": d_lower, "poly": poly}));
        rows.push([k.to_string(), distance.map_or("-".into(), |d| d.to_string()), poly]);
    }
    let times = divisors.multiplicity;
    let power = if times > 1 { format!("^{times}") } else { String::new() };
    let factors: String = divisors.factors.iter().map(|it| format!("({it}){power}")).collect();
    let table = columns(["k", "d", "generator polynomial"], rows);
    Ok(Listing { text: format!("x^{n}-1 = {factors} over {field}\n\n{table}"), objects })
}
