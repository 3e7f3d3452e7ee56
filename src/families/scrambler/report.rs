//! `info` and `list` for scramblers and test patterns.

use serde_json::{Value, json};

use super::catalogue::{STANDARDS, Standard};
use super::model::{Form, Mode, Scrambler};
use crate::family::Codec;
use crate::options::spelled;
use crate::report::{Listing, columns, labelled};

fn opening_bytes(code: &Scrambler) -> String {
    code.hex(&code.zeros_become(code.init, 64)).join(" ")
}

fn object(code: &Scrambler) -> Value {
    let drawn = |form: Form| {
        let (poly, seed) = form.of(code);
        let stated = json!({"poly": poly.to_string(), "seed": format!("{seed:#x}")});
        (code.mode != Mode::SelfSync).then_some(stated)
    };
    json!({
        "name": code.name,
        "poly": code.poly().to_string(),
        "degree": code.degree(),
        "init": format!("{:#x}", code.init),
        "fibonacci": drawn(Form::Fibonacci),
        "galois": drawn(Form::Galois),
        "self_sync": code.mode == Mode::SelfSync,
        "inverted": code.is_inverted(),
        "bit_order": spelled(&code.bit_order),
        "maximal": code.is_maximal(),
        "zeros_become": opening_bytes(code),
        "fingerprint": code.fingerprint(),
    })
}

pub(super) fn info(code: &Scrambler, as_json: bool) -> String {
    if as_json {
        return format!("{}\n", object(code));
    }
    let period = format!("2^{} - 1 bits", code.degree());
    let maximal = match code.is_maximal() {
        true => format!("yes: the sequence repeats after {period}"),
        false => format!("no: the sequence repeats sooner than after {period}"),
    };
    let zeros = format!("{}, {}", opening_bytes(code), spelled(&code.bit_order));
    let more = vec![("maximal".into(), maximal), ("zeros become".into(), zeros)];
    labelled(&[code.identity(), more].concat())
}

pub(super) fn list() -> Listing {
    let row = |standard: &Standard| {
        let code = standard.scrambler();
        let drawn = standard.drawn_as().map_or(String::new(), |poly| format!("; drawn as {poly}"));
        let kind = code.kind().trim_end_matches(" scrambler").to_owned();
        let (names, used_by) = (standard.names.join(" "), standard.used_by.to_owned() + &drawn);
        let init = format!("{:#x}", code.init);
        [names, code.poly().to_string(), init, kind, spelled(&code.bit_order), used_by]
    };
    let entry = |standard: &Standard| {
        let mut entry = object(&standard.scrambler());
        entry["aliases"] = json!(standard.names[1..]);
        entry
    };
    let head = ["name", "poly", "init", "kind", "bit order", "used by"];
    Listing {
        text: columns(head, STANDARDS.iter().map(row)),
        objects: STANDARDS.iter().map(entry).collect(),
    }
}
