//! `info` for block codes.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;
use serde_json::json;

use super::tables::{Table, tables, yes_no};
use crate::algebra::{Field, Matrix, Poly, Symbol};
use crate::code::{BlockCode, Radius, digits, linear};
use crate::error::Result;
use crate::family::Inquiry;
use crate::input::joined;
use crate::options::Reach;
use crate::report::{MAX_TEXT_ENTRIES, Object, json, labelled, matrix_text};

const MAX_JSON_ENTRIES: usize = 1 << 25;
/// The dual's multipliers take n^2 steps.
const MAX_DUAL_LENGTH: usize = 4096;

pub(super) fn info(code: &BlockCode, inquiry: &Inquiry) -> Result<String> {
    let tables = tables(code, inquiry.tables)?;
    let asked = inquiry.reach.correct.is_some() || inquiry.reach.burst.is_some();
    let radius = asked.then(|| code.radius(inquiry.reach)).transpose()?;
    let t = radius.map_or_else(|| code.default_radius().0, |radius| code.guaranteed(radius));
    // A transform may have cost a code the burst that it was made for.
    let burst = code.burst(inquiry.reach).filter(|_| asked || code.radius(inquiry.reach).is_ok());
    let miscorrected = (burst == Some(2)).then(|| code.miscorrected_doubles()).flatten();
    let distance = code.distance();
    let singleton = code.redundancy() + 1;
    let mds = (distance.upper < singleton || distance.lower == singleton)
        .then_some(distance.lower == singleton);
    let perfect = code.corrects_every_word(Radius::Within((distance.lower - 1) / 2));
    let facts = Facts { code, inquiry, t, burst, miscorrected, perfect, mds, tables };
    Ok(if inquiry.json { facts.json() } else { facts.text() })
}

struct Facts<'a> {
    code: &'a BlockCode,
    inquiry: &'a Inquiry,
    /// The errors that the decoder is sure to correct.
    t: usize,
    burst: Option<usize>,
    /// Where two neighbours are corrected: so many, of the other double errors.
    miscorrected: Option<(usize, usize)>,
    perfect: bool,
    /// Unknown where the bounds on the distance leave it open.
    mds: Option<bool>,
    tables: Vec<Table>,
}

/// A long count by its size alone.
fn count(number: &BigUint) -> String {
    let text = number.to_string();
    match text.len() {
        ..=24 => text,
        digits => format!("{}.{}e{}", &text[..1], &text[1..4], digits - 1),
    }
}

impl Facts<'_> {
    /// G as [I | P], where it is small enough to show. Its leftmost independent columns make I, so
    /// columns move only where the first k will not do; the list has the position of each.
    fn standard_form(&self) -> Option<(Matrix, Vec<usize>)> {
        let (code, n) = (self.code, self.code.n());
        let mut reduced = (code.k() * n <= MAX_TEXT_ENTRIES).then(|| code.generator())?;
        let pivots = reduced.reduce(&code.field, 0..n);
        let columns = [&pivots[..], &linear::others(n, &pivots)].concat();
        Some((reduced.select_columns(&columns), columns))
    }

    fn dual_multipliers(&self) -> Option<Vec<Symbol>> {
        let algebra = self.code.alternant()?;
        (algebra.is_grs() && self.code.n() <= MAX_DUAL_LENGTH).then(|| algebra.dual_multipliers())
    }

    fn text(&self) -> String {
        let (code, field) = (self.code, &self.code.field);
        let (n, k, q, distance) = (code.n(), code.k(), field.order(), code.distance());
        let mut lines = code.describe();
        let mut add = |label: &str, text: String| lines.push((label.to_owned(), text));
        if let Some(full) = code.shortened_from() {
            let (word, each) = (code.word(), if code.depth() > 1 { "each word " } else { "" });
            let k = full - word.redundancy();
            add("shortened", format!("{each}from n = {full}, k = {k}"));
        }
        code.check_polynomial().into_iter().for_each(|h| add("h(x)", h.to_string()));
        let upper = distance.upper;
        let bounds =
            format!("{distance} and at most {upper}; the exact value is too costly to find");
        add("distance", distance.exact().map_or(bounds, |exact| exact.to_string()));
        let beyond = match (Reach { burst: self.burst, ..self.inquiry.reach }) {
            Reach { burst: Some(length), .. } => format!(", and any burst within {length} bits"),
            Reach { complete: true, .. } => ", and any word with a single nearest codeword".into(),
            _ => String::new(),
        };
        let each = match (code.depth(), self.burst) {
            (1, _) | (_, Some(_)) => String::new(),
            (depth, None) => format!(" in each of the {depth} words"),
        };
        add("corrects", format!("t = {}{each}{beyond}", self.t));
        if let Some((wrong, all)) = self.miscorrected {
            let percent = 100.0 * wrong as f64 / all as f64;
            add(
                "miscorrects",
                format!("{percent:.1}% of the other double errors: {wrong} of {all}"),
            );
        }
        add("rate", format!("{:.4}", k as f64 / n as f64));
        let sphere = count(&code.sphere_size(self.t));
        add("sphere size", format!("{sphere}: the words within t of a codeword"));
        add("Hamming bound", format!("{sphere} <= {q}^{} = {}", n - k, count(&code.coset_count())));
        add("Singleton bound", format!("d <= n - k + 1 = {}", n - k + 1));
        add("perfect", yes_no(self.perfect));
        add("MDS", self.mds.map_or("unknown".into(), yes_no));
        add("self-dual", yes_no(code.is_self_dual()));
        add("cyclic", yes_no(code.is_cyclic()));
        let weights = code.weights().map(|weights| weights_text(&weights));
        add("weights", weights.unwrap_or("too costly to count".into()));
        self.dual_multipliers().into_iter().for_each(|dual| add("dual multipliers", digits(&dual)));
        add("fingerprint", code.fingerprint());
        add("generator G", matrix_text(field, (k, n), |row| code.generator_row(row)));
        let checks = (code.check.height(), n);
        add("check H", matrix_text(field, checks, |row| code.check[row].to_vec()));
        if code.address.is_some() {
            let (columns, size) = (code.address_checks(), (n - k, code.address_bits()));
            add("address H", matrix_text(field, size, |row| columns[row].to_vec()));
        }
        if let Some((rows, columns)) = self.standard_form() {
            add("standard form", matrix_text(field, (k, n), |row| rows[row].to_vec()));
            if !columns.is_sorted() {
                add("its columns", joined(&columns, " "));
            }
        }
        match (&self.inquiry.equivalent_to, &self.inquiry.permutation) {
            (Some(other), Some(permutation)) => {
                add("equivalent", format!("yes, to {other}"));
                let entries = joined(permutation, " ");
                add("permutation", format!("{entries}\nposition i here is entry i there"));
            }
            (Some(other), None) => {
                add("equivalent", format!("no: no permutation of the columns gives {other}"))
            }
            (None, _) => {}
        }
        labelled(&lines) + &self.tables.iter().map(Table::text).collect::<String>()
    }

    fn json(&self) -> String {
        let (code, distance) = (self.code, self.code.distance());
        let mut object = Object::default();
        let counts = [("n", code.n()), ("k", code.k()), ("q", code.field.order())];
        counts.into_iter().for_each(|(key, value)| object.put(key, value));
        object.put("d", distance.exact());
        object.put("d_lower", distance.lower);
        object.put("t", self.t);
        object.put("burst", self.burst);
        let share = self.miscorrected.map(|(wrong, all)| wrong as f64 / all as f64);
        object.put("miscorrected_doubles", share);
        object.put("interleave", code.depth());
        object.put("shortened_from", code.shortened_from());
        object.put("perfect", self.perfect);
        object.put("mds", self.mds);
        object.put("self_dual", code.is_self_dual());
        object.put("cyclic", code.is_cyclic());
        object.put("systematic", code.is_systematic());
        object.put("fingerprint", code.fingerprint());
        object.raw("sphere_size", &number(&code.sphere_size(self.t)).unwrap_or("null".into()));
        let modulus = |field: &Field| (field.degree() > 1).then(|| field.modulus().to_string());
        object.put("field_poly", modulus(&code.field));
        object.put("generator_poly", code.polynomial.as_ref().map(Poly::to_string));
        object.put("check_poly", code.check_polynomial().as_ref().map(Poly::to_string));
        if let Some(algebra) = code.word().alternant() {
            let gained = usize::from(algebra.extended && algebra.checks % 2 == 0);
            object.put("designed_distance", algebra.checks + 1 + gained);
            object.put("root_field_poly", modulus(&algebra.field));
            object.put("first_root", algebra.roots.map(|roots| roots.first));
            object.put("alpha", algebra.roots.map(|roots| roots.alpha));
            object.put("dual_multipliers", self.dual_multipliers());
        }
        object.put("invert", &code.offset);
        if code.address.is_some() {
            object.put("address_bits", code.address_bits());
            object.put("address_check", code.address_checks().rows().collect_vec());
        }
        let weights = code.weights();
        let numbers = weights.as_ref().and_then(|all| all.iter().map(number).collect());
        if let (Some(weights), None) = (&weights, &numbers) {
            object.put("weights_as_text", weights.iter().map(BigUint::to_string).collect_vec());
        }
        object.list("weights", numbers.map(Vec::into_iter));
        let rows = (code.k() * code.n() <= MAX_JSON_ENTRIES).then_some(0..code.k());
        object.list("generator", rows.map(|rows| rows.map(|row| json(&code.generator_row(row)))));
        let dense = code.has_matrices().then_some(code);
        object.list("check", dense.map(|code| code.check.rows().map(|row| json(&row))));
        let form = |(form, columns): (Matrix, Vec<usize>)| json!({"rows": form.rows().collect_vec(), "columns": columns});
        object.put("standard_form", self.standard_form().map(form));
        // These two are the [I | P] whose I stands on the positions of the data.
        object.put("standard_columns", [&code.data_positions[..], &code.check_positions].concat());
        object
            .list("standard_parity", dense.map(|code| code.parity.columns().map(|row| json(&row))));
        if let Inquiry { equivalent_to: Some(_), permutation, .. } = self.inquiry {
            object.put("equivalent", permutation.is_some());
            object.put("permutation", permutation);
        }
        for table in &self.tables {
            object.list(table.key, Some(table.objects.iter().cloned()));
        }
        object.finish()
    }
}

/// A count as a JSON number, unless it is past a double's range: some parsers then refuse the
/// whole document.
fn number(count: &BigUint) -> Option<String> {
    (count.bits() < f64::MAX_EXP as u64).then(|| count.to_string())
}

fn weights_text(weights: &[BigUint]) -> String {
    const SHOWN: usize = 24;
    let present = weights.iter().enumerate().filter(|(_, number)| !number.is_zero());
    let mut terms: Vec<String> =
        present.take(SHOWN + 1).map(|(at, number)| format!("A{at} = {}", count(number))).collect();
    terms.iter_mut().skip(SHOWN).for_each(|term| *term = "and more: see --json".into());
    terms.chunks(4).map(|line| line.join(", ")).join(",\n")
}
