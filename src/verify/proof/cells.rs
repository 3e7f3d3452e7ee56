//! What each of Yosys's cells computes.

use super::ternary::{self, Operand, Trit};
use crate::tool::yosys_json::{Bit, Cell};

/// The part of a cell that can be evaluated on its own: a bit of a `case`, a port of a ROM, or else
/// all of it. One part may feed another without a loop.
pub(super) struct Part<'a> {
    pub cell: &'a Cell,
    pub operands: Vec<Vec<Bit>>,
    pub outputs: &'a [Bit],
}

pub(super) fn parts(cell: &Cell) -> Vec<Part<'_>> {
    let part = |operands, outputs| Part { cell, operands, outputs };
    let pins = |names: &[&str]| names.iter().map(|pin| cell.bits(pin).to_vec()).collect();
    match &*cell.kind {
        "$pmux" => {
            let (default, outputs) = (cell.bits("A"), cell.bits("Y"));
            let bit = |bit: usize| {
                let choices = cell.bits("B").iter().skip(bit).step_by(default.len()).copied();
                let operands = vec![vec![default[bit]], choices.collect(), cell.bits("S").to_vec()];
                part(operands, &outputs[bit..=bit])
            };
            (0..outputs.len()).map(bit).collect()
        }
        "$mem_v2" => {
            let addresses = cell.bits("RD_ADDR").chunks(cell.number("ABITS").max(1));
            let words = cell.bits("RD_DATA").chunks(cell.number("WIDTH").max(1));
            addresses.zip(words).map(|(address, word)| part(vec![address.to_vec()], word)).collect()
        }
        "$_DLATCH_P_" | "$_DLATCH_N_" => vec![part(pins(&["D", "E"]), cell.bits("Q"))],
        _ => vec![part(pins(&["A", "B", "S"]), cell.bits("Y"))],
    }
}

pub(super) fn constant(bit: Bit) -> Trit {
    match bit {
        Bit::Constant(digit @ ('0' | '1')) => Trit::known((digit == '1').into()),
        Bit::Constant(_) | Bit::Wire(_) => Trit::X,
    }
}

impl Part<'_> {
    pub fn kind(&self) -> &str {
        &self.cell.kind
    }

    fn gate(&self, operands: &[Trit]) -> Option<Trit> {
        Some(match (self.kind(), operands) {
            ("$_BUF_", &[x]) => x,
            ("$_NOT_", &[x]) => !x,
            ("$_AND_", &[x, y]) => x & y,
            ("$_OR_", &[x, y]) => !(!x & !y),
            ("$_XOR_", &[x, y]) => x ^ y,
            ("$_XNOR_", &[x, y]) => !(x ^ y),
            ("$_MUX_", &[zero, one, select]) => select.select(one, zero),
            // What a closed latch holds depends on the past, or at power-up is X.
            ("$_DLATCH_P_", &[data, open]) => open.select(data, Trit::X),
            ("$_DLATCH_N_", &[data, closed]) => closed.select(Trit::X, data),
            _ => return None,
        })
    }

    fn read_rom(&self, address: &[Trit]) -> Option<Vec<Trit>> {
        let contents: Vec<Trit> = self.cell.constant("INIT").into_iter().map(constant).collect();
        let words: Vec<_> = contents.chunks(self.outputs.len()).map(<[Trit]>::to_vec).collect();
        let first = i32::try_from(self.cell.number("OFFSET")).ok()?;
        let is_rom = self.cell.number("WR_PORTS") == 0 && self.cell.number("RD_CLK_ENABLE") == 0;
        is_rom.then(|| ternary::look_up(&words, first as u64, address))
    }

    fn operator(&self, left: &[Trit], right: &[Trit]) -> Option<Vec<Trit>> {
        let width = self.outputs.len();
        let [x, y] = [(left, "A_SIGNED"), (right, "B_SIGNED")]
            .map(|(bits, flag)| Operand { bits, signed: self.cell.number(flag) != 0 });
        let (wide, distance) = (x.extended(width.max(left.len())), Operand { signed: false, ..y });
        Some(match self.kind() {
            "$neg" => ternary::calculate("$sub", [Operand { bits: &[], ..x }, x], width)?,
            "$gt" => ternary::calculate("$lt", [y, x], width)?,
            "$ge" => ternary::calculate("$le", [y, x], width)?,
            "$eqx" | "$nex" => {
                let answer = ternary::identical([x, y]).invert_if(self.kind() == "$nex");
                Operand { bits: &[answer], signed: false }.extended(width)
            }
            "$shl" | "$sshl" => ternary::shift(&wide, (distance, true), Trit::ZERO, width),
            "$shr" => ternary::shift(&wide, (distance, false), Trit::ZERO, width),
            "$sshr" => ternary::shift(&wide, (distance, false), x.top(), width),
            "$shift" => ternary::shift(&wide, (y, false), Trit::ZERO, width),
            "$shiftx" => ternary::shift(left, (y, false), Trit::X, width),
            kind => ternary::calculate(kind, [x, y], width)?,
        })
    }

    /// Its outputs, unless it is of an unknown kind.
    pub fn evaluate(&self, operands: &[Vec<Trit>]) -> Option<Vec<Trit>> {
        match (self.kind(), operands) {
            ("$mem_v2", [address]) => self.read_rom(address),
            // The first item of a `case` comes last, and wins.
            ("$pmux", [default, choices, selects]) => {
                let items = choices.iter().zip(selects);
                Some(vec![items.fold(default[0], |rest, (&bit, item)| item.select(bit, rest))])
            }
            (kind, _) if kind.starts_with("$_") => Some(vec![self.gate(&operands.concat())?]),
            (_, [left, right, _]) => self.operator(left, right),
            _ => None,
        }
    }
}
