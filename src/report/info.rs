//! `hdlgen info`: a code's parameters and matrices.

use super::block::{self, Extras};
use super::layout::{Object, json, labelled, matrix_text};
use super::source::{self, Workings};
use super::{crc, scrambler};
use crate::algebra::{Field, Matrix};
use crate::code::{Code, Kind};
use crate::error::Result;

fn xor_json(code: &Code, matrix: &Matrix) -> String {
    let mut object = Object::default();
    object.put("inputs", matrix.width());
    object.put("outputs", matrix.height());
    object.put("fingerprint", code.fingerprint());
    object.list("matrix", Some(matrix.rows().map(|row| json(&row))));
    object.finish()
}

fn xor_text(code: &Code, matrix: &Matrix) -> String {
    let size = (matrix.height(), matrix.width());
    let mut lines = code.identity();
    lines.push(("matrix".into(), matrix_text(&Field::binary(), size, |row| matrix[row].to_vec())));
    labelled(&lines)
}

pub(crate) fn render(
    code: &Code,
    extras: &Extras,
    workings: Workings,
    as_json: bool,
) -> Result<String> {
    Ok(match &code.kind {
        Kind::Block(block) => block::info(block, extras, as_json)?,
        Kind::Crc(crc) if as_json => format!("{}\n", crc::object(crc)),
        Kind::Crc(_) => labelled(&code.identity()),
        Kind::Xor(matrix) if as_json => xor_json(code, matrix),
        Kind::Xor(matrix) => xor_text(code, matrix),
        Kind::Scrambler(scrambler) => scrambler::info(scrambler, code.identity(), as_json),
        Kind::Source(source) => source::info(source, workings, as_json),
    })
}

impl Code {
    /// The parameters and matrices, as `hdlgen info` prints them for people.
    pub fn info(&self) -> Result<String> {
        render(self, &Extras::default(), Workings::default(), false)
    }

    /// The JSON object of `hdlgen info --json`.
    pub fn info_json(&self) -> Result<String> {
        render(self, &Extras::default(), Workings::default(), true)
    }
}
