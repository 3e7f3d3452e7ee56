//! `info` and `list` for CRCs.

use serde_json::json;

use super::catalogue::{CATALOGUE, Entry};
use super::model::Crc;
use crate::family::Codec;
use crate::report::{Listing, columns};

pub(super) fn object(crc: &Crc) -> serde_json::Value {
    json!({
        "name": crc.name,
        "width": crc.width,
        "poly": crc.hex(crc.poly),
        "poly_reflected": crc.hex(crc.reflect(crc.poly)),
        "poly_koopman": crc.hex(crc.koopman()),
        "init": crc.hex(crc.init),
        "xor_out": crc.hex(crc.xor_out),
        "reflect_in": crc.reflect_in,
        "reflect_out": crc.reflect_out,
        "check": crc.hex(crc.check_value()),
        "residue": crc.hex(crc.finish(crc.residue()) ^ crc.xor_out),
        "fingerprint": crc.fingerprint(),
    })
}

pub(super) fn list() -> Listing {
    let row = |Entry { crc, names, check }: &Entry| {
        let reflects = ["-", "in", "out", "both"]
            [usize::from(crc.reflect_in) + 2 * usize::from(crc.reflect_out)];
        let [poly, init, xor_out, check] =
            [crc.poly, crc.init, crc.xor_out, *check].map(|value| crc.hex(value));
        [names[0].to_owned(), poly, init, reflects.to_owned(), xor_out, check, names[1..].join(" ")]
    };
    let with_aliases = |entry: &Entry| {
        let mut object = object(&entry.crc);
        object["aliases"] = json!(entry.names[1..]);
        object
    };
    let head = ["name", "poly", "init", "reflect", "xor out", "check", "aliases"];
    Listing {
        text: columns(head, CATALOGUE.iter().map(row)),
        objects: CATALOGUE.iter().map(with_aliases).collect(),
    }
}
