//! The tables that a course draws up for a small block code.

use serde_json::{Value, json};

use crate::algebra::{Poly, Symbol, cyclotomic_cosets, weight};
use crate::code::cosets::{Cosets, Leader};
use crate::code::explain::Powers;
use crate::code::{BlockCode, digits};
use crate::error::{Error, Result};
use crate::family::Tables;
use crate::input::joined;
use crate::report::aligned;

/// In a list of codewords or a standard array.
const MAX_WORDS: usize = 1 << 16;
/// In all the words of a table.
const MAX_SYMBOLS: usize = 1 << 23;

/// A table for people, and its rows under a JSON key.
pub(super) struct Table {
    pub key: &'static str,
    /// Its head first.
    cells: Vec<Vec<String>>,
    legend: String,
    pub objects: Vec<String>,
}

impl Table {
    /// `legend` is a whole line, or empty.
    fn new(key: &'static str, head: &[&str], legend: &str) -> Self {
        let cells = vec![head.iter().map(|&cell| cell.to_owned()).collect()];
        Self { key, cells, legend: legend.into(), objects: Vec::new() }
    }

    fn push(&mut self, cells: impl IntoIterator<Item = String>, object: &Value) {
        self.cells.push(cells.into_iter().collect());
        self.objects.push(object.to_string());
    }

    pub fn text(&self) -> String {
        format!("\n{}{}", self.legend, aligned(&self.cells))
    }
}

pub(super) fn tables(code: &BlockCode, asked: Tables) -> Result<Vec<Table>> {
    let tables = [
        asked.field_table.then(|| Ok(field_table(code))),
        asked.cyclotomic_cosets.then(|| minimal_polynomials(code)),
        asked.list_codewords.then(|| codewords(code)),
        asked.table.then(|| leader_table(code)),
        asked.standard_array.then(|| standard_array(code)),
    ];
    tables.into_iter().flatten().collect()
}

pub(super) fn yes_no(fact: bool) -> String {
    if fact { "yes" } else { "no" }.into()
}

/// q^`exponent`, where so many words fit in a table.
fn count(code: &BlockCode, exponent: usize, most: usize, what: &str, hint: &str) -> Result<usize> {
    let (q, n) = (code.field.order(), code.n());
    let fits = |&count: &usize| count <= most && count <= MAX_SYMBOLS / n;
    q.checked_pow(exponent as u32).filter(fits).ok_or_else(|| {
        input_error!("a table of {q}^{exponent} {what} of length {n} is past the limit").hint(hint)
    })
}

fn leaders(code: &BlockCode) -> Result<Vec<Leader>> {
    let hint = "leave out --table; `hdlgen decode --explain` shows one word's leader";
    count(code, code.redundancy(), MAX_SYMBOLS, "coset leaders", hint)?;
    let cosets = Cosets::new(code).ok_or_else(|| {
        Error::input("the search for the coset leaders is past the limit").hint(hint)
    })?;
    Ok(cosets.leaders().collect())
}

fn leader_table(code: &BlockCode) -> Result<Table> {
    let mut table = Table::new("table", &["syndrome", "leader", "weight"], "");
    for Leader { word, tied } in leaders(code)? {
        let (syndrome, mark) =
            (code.check.apply(&code.field, &word), if tied { "tie" } else { "" });
        let cells = [digits(&syndrome), digits(&word), weight(&word).to_string(), mark.into()];
        table.push(cells, &json!({"syndrome": syndrome, "leader": word, "tie": tied}));
    }
    Ok(table)
}

/// In dictionary order.
fn messages(code: &BlockCode, count: usize) -> impl Iterator<Item = Vec<Symbol>> {
    let digits = |index| Poly::from_digits(index, code.field.order()).padded(code.k());
    (0..count).map(move |index| digits(index).into_iter().rev().collect())
}

fn codewords(code: &BlockCode) -> Result<Table> {
    let count =
        count(code, code.k(), MAX_WORDS, "codewords", "`hdlgen encode` gives any one of them")?;
    let mut table = Table::new("codewords", &["message", "codeword", "weight"], "");
    for message in messages(code, count) {
        let codeword = code.encode(&message);
        let cells = [digits(&message), digits(&codeword), weight(&codeword).to_string()];
        table.push(cells, &json!({"message": message, "codeword": codeword}));
    }
    Ok(table)
}

fn standard_array(code: &BlockCode) -> Result<Table> {
    count(code, code.n(), MAX_WORDS, "words", "--table lists only the leaders")?;
    let messages = messages(code, code.field.order().pow(code.k() as u32));
    let codewords: Vec<_> = messages.map(|message| code.encode_linear(&message)).collect();
    let legend = "Each row is its leader plus each codeword. * marks words that tie for leader.\n";
    let mut table = Table::new("standard_array", &["syndrome", "leader"], legend);
    for leader in leaders(code)? {
        let mut words = codewords.clone();
        words.iter_mut().for_each(|word| code.field.add_scaled(word, 1, &leader.word));
        let is_tied = |at: &usize| leader.tied && weight(&words[*at]) == weight(&leader.word);
        let tied: Vec<usize> = (0..words.len()).filter(is_tied).collect();
        let syndrome = code.check.apply(&code.field, &leader.word);
        let cell = |at: usize| digits(&words[at]) + if is_tied(&at) { "*" } else { "" };
        let cells = [digits(&syndrome)].into_iter().chain((0..words.len()).map(cell));
        table.push(cells, &json!({"syndrome": syndrome, "words": words, "tied": tied}));
    }
    Ok(table)
}

fn field_table(code: &BlockCode) -> Table {
    let field = code.alternant().map_or(&code.field, |algebra| &algebra.field);
    let (powers, head) = (Powers(field), ["power", "polynomial", "vector", "number"]);
    let legend = format!("{}. A vector begins with the constant term.\n", powers.legend());
    let mut table = Table::new("field_table", &head, &legend);
    let is_prime = field.degree() == 1;
    let base = if is_prime { field.primitive().to_string() } else { powers.letter().to_string() };
    for power in [None].into_iter().chain((0..field.order() - 1).map(Some)) {
        let element = power.map_or(0, |power| field.exp(power));
        let poly = Poly::from_digits(element.into(), field.characteristic());
        let (in_a, vector) = (poly.to_string().replace('x', "a"), poly.padded(field.degree()));
        let name = power.map_or("0".into(), |power| format!("{base}^{power}"));
        let object =
            json!({"power": power, "polynomial": in_a, "vector": vector, "number": element});
        table.push([name, in_a, digits(&vector), element.to_string()], &object);
    }
    table
}

fn minimal_polynomials(code: &BlockCode) -> Result<Table> {
    let refusal =
        || Error::input("--cyclotomic-cosets needs a BCH code").hint("try `bch --n 15 --t 2`");
    let algebra = code.alternant().ok_or_else(refusal)?;
    let roots = algebra.roots.filter(|roots| roots.alpha == algebra.field.primitive());
    let first = roots.ok_or_else(refusal)?.first;
    let (field, period) = (&algebra.field, algebra.field.order() - 1);
    let legend = format!("Exponents modulo {period}, in {}.\n", Powers(field).legend());
    let head = ["coset", "minimal polynomial", "factor of g(x)"];
    let mut table = Table::new("cyclotomic_cosets", &head, &legend);
    for coset in cyclotomic_cosets(&code.field, period).0 {
        let minimal = algebra.polynomial_of(coset.iter().copied()).to_string();
        let used = coset.iter().any(|&power| (power + period - first) % period < algebra.checks);
        let list = joined(&coset, ", ");
        let object = json!({"coset": coset, "minimal_poly": minimal, "in_generator": used});
        table.push([format!("{{{list}}}"), minimal, yes_no(used)], &object);
    }
    Ok(table)
}
