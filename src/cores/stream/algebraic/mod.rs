//! BCH and Reed-Solomon codes of characteristic 2: syndromes, key equation, Chien and Forney.
//!
//! Slot s of a block, counted in the order of travel with its fill, has the locator
//! alpha^(origin - s). That is the textbook's times a constant, which the syndromes absorb, so the
//! search of a shortened code starts without a jump.

mod chien;
mod erasures;
mod folding;
mod forney;
mod products;
mod solver;
mod syndromes;

use super::intake::Beat;
use super::layout::{Layout, counted};
use super::outlet::Findings;
use crate::algebra::{Field, Symbol};
use crate::circuit::check_gates;
use crate::circuit::shell::stage;
use crate::code::{Alternant, BlockCode, Radius, Roots, Structure};
use crate::error::Result;
use crate::netlist::{Builder, Net};
use folding::Folding;

/// A symbol of the field of the locators.
type Element = Vec<Net>;

/// The shape of a decoder, before any gate.
pub(super) struct Plan<'a> {
    code: &'a BlockCode,
    algebra: &'a Alternant,
    /// The field of the locators.
    field: &'a Field,
    roots: Roots,
    layout: Layout,
    radius: usize,
    erasures: bool,
    /// A binary code with the first root 1. Every second step of the solver would change nothing
    /// and is left out, and every error value is 1.
    halved: bool,
    /// The highest degree of a locator polynomial within reach.
    degree: usize,
    origin: i64,
    folding: Folding,
}

impl<'a> Plan<'a> {
    /// None where algebra does not decode this code to this radius.
    pub fn new(
        code: &'a BlockCode,
        layout: &Layout,
        radius: Radius,
        erasures: bool,
    ) -> Option<Self> {
        let (Structure::Alternant(algebra), Radius::Within(radius)) = (&code.structure, radius)
        else {
            return None;
        };
        let (field, roots, checks) = (&algebra.field, algebra.roots?, algebra.checks);
        let is_reed_solomon = field.order() == code.field.order();
        if field.characteristic() != 2 || 2 * radius > checks || erasures && !is_reed_solomon {
            return None;
        }
        let halved = code.field.is_binary() && roots.first == 1;
        let degree = if erasures { checks } else { radius };
        let (rounds, terms) = match halved {
            true => (checks.div_ceil(2), checks.div_ceil(2) + degree / 2 * 2 + 1),
            false => (checks, checks + degree + 1),
        };
        // Small powers of alpha are sparse in either direction, so the middle lane gets alpha^0.
        // A single lane of a whole period does better still: its symbols need no factor at all.
        let whole = layout.lanes == 1 && layout.n == field.order_of(roots.alpha);
        Some(Self {
            code,
            algebra,
            field,
            roots,
            layout: *layout,
            radius,
            erasures,
            halved,
            degree,
            origin: if whole { -1 } else { layout.lanes as i64 / 2 },
            folding: Folding::fit(rounds, terms, field.degree(), layout.beats),
        })
    }

    pub fn check_size(&self) -> Result<()> {
        let (m, lanes) = (self.field.degree(), self.layout.lanes);
        let syndromes = self.algebra.checks * (self.layout.width() + m) * m / 2;
        let solver = (4 * self.folding.units * m + 2 * self.folding.terms) * m;
        let polynomials = if self.halved { 1 } else { 2 };
        let search = polynomials * (self.degree + 1) * (lanes + 1) * m * m / 2;
        let values = if self.layout.bits > 1 { lanes * forney::cost(m) } else { 0 };
        check_gates(syndromes + solver + search + values, super::settings::FEWER_LANES)
    }

    pub fn period(&self) -> usize {
        self.layout.beats.max(self.folding.clocks() + 1)
    }

    pub fn describe(&self) -> String {
        let serial = match self.folding.digits {
            1 => String::new(),
            digits => format!(" that take {digits} clocks a product"),
        };
        format!(
            "Berlekamp-Massey without inversion in {}, on {} multipliers{serial}; Chien search{}",
            counted(self.folding.clocks(), "clock"),
            2 * self.folding.units,
            if self.halved { "" } else { "; Forney's formula" },
        )
    }

    fn alpha(&self, power: i64) -> Symbol {
        self.field.pow(self.roots.alpha, power)
    }

    pub fn build(&self, b: &mut Builder, beat: &Beat, room: Net) -> Findings {
        let (mut marks, mut symbols) = (beat.marks, beat.symbols.clone());
        let erased = self.erasures.then(|| {
            let queue = erasures::collect(b, self, beat, room);
            // The queue must be filled a clock before the solver starts.
            marks = marks.delayed(b, "late", room);
            symbols = stage(b, "late_data", &symbols, room);
            queue
        });
        let syndromes = syndromes::accumulate(b, self, &marks, &symbols, room);
        let start = marks.end(b, &self.layout);
        let solution = solver::solve(b, self, &syndromes, erased, start, room);
        chien::search(b, self, &solution, room)
    }
}
