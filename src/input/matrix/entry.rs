//! One entry of a matrix, in the spelling of any of the programs that print them.

use std::cell::OnceCell;

use super::conway;
use super::declared::{leading_order, other_field};
use crate::algebra::{Field, Symbol, prime_power};
use crate::error::{Error, Result};
use crate::input::expression::{parse_element, parse_poly};
use crate::input::text::quoted;
use crate::input::titles::is_prose;

pub(super) struct Entries<'a> {
    pub field: &'a Field,
    conway_root: OnceCell<Symbol>,
    /// The matrix calls the field polynomial's root `a`, so no other letter is that root.
    names_alpha: bool,
}

pub(super) fn is_elision(text: &str) -> bool {
    text.contains("..") || text.contains(['…', '⋯', '⋮', '⋱']) || text.contains("dots")
}

pub(super) fn elided() -> Error {
    Error::input("entries are left out here")
        .hint("print the whole matrix; in numpy, with savetxt or set_printoptions(threshold=10**9)")
}

impl<'a> Entries<'a> {
    pub fn new(field: &'a Field, page: &str) -> Self {
        let has_a = |line: &str| line.split(|c: char| !c.is_alphabetic()).any(|word| word == "a");
        let names_alpha = field.degree() > 1
            && (page.contains('α')
                || page.contains("alpha")
                || page.lines().any(|line| has_a(line) && !is_prose(line)));
        Self { field, conway_root: OnceCell::new(), names_alpha }
    }

    pub fn parse(&self, cell: &str) -> Result<Symbol> {
        let field = self.field;
        match cell {
            "" => return Err(Error::input("the cell is empty").hint("write every zero")),
            "." | "False" | "FALSE" | "false" => return Ok(0),
            "True" | "TRUE" | "true" => return Ok(1),
            _ if is_elision(cell) => return Err(elided()),
            _ if cell.contains("Z(") => return self.gap_element(cell),
            _ => {}
        }
        if let Some((whole, fraction)) = cell.split_once(['.', ','])
            && field.order() > 1000
            && fraction == "000"
            && whole != "0"
        {
            return Err(input_error!("{} may be {whole} or {whole}000", quoted(cell))
                .hint("write whole numbers without separators"));
        }
        if field.degree() > 1 {
            let sage = format!("z{}", field.degree());
            let gap = if cell == "z" { "z" } else { "z^" };
            let names = [(&*sage, "x"), ("$.1", "x"), ("F.1", "x"), (gap, &gap.replace('z', "x"))];
            if let Some((name, variable)) = names.iter().find(|(name, _)| cell.contains(name)) {
                let poly = parse_poly(&cell.replace(name, variable), field)?;
                return Ok(poly.eval(field, self.conway_root()));
            }
        }
        parse_element(cell, field).or_else(|error| {
            let with_point = |_| parse_element(&cell.replacen(',', ".", 1), field);
            parse_element(&self.in_a(cell), field).or_else(with_point).or(Err(error))
        })
    }

    /// A cell with `a` for the other letters that books give the root. GF(4) is also written
    /// {0, 1, a, b} and {0, 1, ω, ω̄}.
    fn in_a(&self, cell: &str) -> String {
        let renamed = |cell: String, names: &[&str], to: &str| {
            names.iter().fold(cell, |cell, name| cell.replace(name, to))
        };
        let mut cell = cell.to_owned();
        if self.field.order() == 4 {
            cell = renamed(cell, &["\\bar{\\omega}", "\\bar\\omega", "ω\u{304}"], "(a^2)");
            cell = renamed(cell, &["\\omega", "ω", "w"], "a");
        }
        match (self.names_alpha, self.field.order()) {
            (true, 4) => renamed(cell, &["\\beta", "β", "b"], "(a^2)"),
            (false, _) if self.field.degree() > 1 => renamed(cell, &["\\beta", "β", "x"], "a"),
            _ => cell,
        }
    }

    fn conway_root(&self) -> Symbol {
        *self.conway_root.get_or_init(|| conway::root(self.field))
    }

    /// `0*Z(2)`, `Z(3)` or `Z(2^4)^7`. GAP names each element by the smallest field it lies in.
    fn gap_element(&self, cell: &str) -> Result<Symbol> {
        let field = self.field;
        let parts = || {
            let (order, power) =
                cell.trim_start_matches("0*").strip_prefix("Z(")?.split_once(')')?;
            let power: u32 =
                if power.is_empty() { 1 } else { power.strip_prefix('^')?.parse().ok()? };
            Some((leading_order(order).filter(|&order| order <= 1 << 20)?, power))
        };
        let (order, power) =
            parts().ok_or_else(|| input_error!("{} is no element", quoted(cell)))?;
        let is_subfield = prime_power(order)
            .is_some_and(|(p, m)| p == field.characteristic() && field.degree().is_multiple_of(m));
        if !is_subfield {
            return Err(other_field(order, field));
        }
        let power = ((field.order() - 1) / (order - 1)) as i64 * i64::from(power);
        Ok(if cell.starts_with("0*") { 0 } else { field.pow(self.conway_root(), power) })
    }

    /// Whether a cell is meant as an entry, be it a wrong one.
    pub fn resembles(&self, cell: &str) -> bool {
        let is_name = |c: char| c.is_alphabetic() || ":[(=".contains(c);
        let is_float =
            cell.starts_with(|c: char| c.is_ascii_digit()) && cell.parse::<f64>().is_ok();
        !cell.contains(is_name) || is_float || cell.starts_with("Z(") || self.parse(cell).is_ok()
    }
}
