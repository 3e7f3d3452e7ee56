//! `hdlgen info` for source codes.

use itertools::Itertools;
use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::ToPrimitive;

use super::model::{Method, PrefixCode, SourceCode, block_weights, merges};
use crate::algebra::Symbol;
use crate::family::{Codec, Workings};
use crate::input::format_digits;
use crate::report::{Object, columns, labelled};

pub(super) fn info(source: &SourceCode, workings: Workings, as_json: bool) -> String {
    let weights = block_weights(&source.weights, source.block);
    let report = Report { source, table: &source.table, total: weights.iter().sum(), weights };
    let steps = workings.explain.then(|| ("steps", report.steps()));
    let tree = workings.tree.then(|| ("tree", report.tree(&source.table.ranked, 0, "", "")));
    let parts = steps.into_iter().chain(tree);
    if !as_json {
        return parts
            .fold(report.text(), |text, (_, lines)| text + "\n" + &lines.join("\n") + "\n");
    }
    let mut object = report.object();
    parts.for_each(|(key, lines)| object.put(key, lines));
    object.finish()
}

/// Symbols as `hdlgen encode` takes them.
pub(super) fn symbols(source: &SourceCode, symbols: impl IntoIterator<Item = Symbol>) -> String {
    let name = |symbol: Symbol| match source.name(symbol) {
        name if name.chars().all(|c| c.is_alphanumeric() || "_-+.*!?/<>".contains(c)) => name,
        name => format!("\"{}\"", name.replace('"', "\"\"").replace(char::is_control, "\u{FFFD}")),
    };
    symbols.into_iter().map(name).join(",")
}

fn share(part: &BigUint, whole: &BigUint) -> f64 {
    Ratio::new_raw(part.clone(), whole.clone()).to_f64().unwrap_or(0.0)
}

/// Without the last places, in which machines' logarithms differ.
fn rounded(value: f64) -> f64 {
    (value * 1e10).round() / 1e10 + 0.0
}

struct Report<'a> {
    source: &'a SourceCode,
    table: &'a PrefixCode,
    /// Of each entry; none where the codewords or their lengths were given.
    weights: Vec<BigUint>,
    total: BigUint,
}

impl Report<'_> {
    fn name(&self, entry: usize) -> String {
        symbols(self.source, self.source.symbols_of(entry))
    }

    /// Exact where that is short.
    fn fraction(&self, weight: &BigUint) -> String {
        match self.total.bits() {
            ..=32 => format!("{weight}/{}", self.total),
            _ => format!("{:.4e}", share(weight, &self.total)),
        }
    }

    /// The entropy and the average length, in digits a source symbol, where the weights are known.
    fn figures(&self) -> Option<(f64, f64)> {
        let Self { source, table, weights, .. } = self;
        weights.first()?;
        let total: BigUint = source.weights.iter().sum();
        let shares = source.weights.iter().map(|weight| share(weight, &total)).filter(|&p| p > 0.0);
        let entropy =
            shares.map(|p| -p * libm::log2(p)).sum::<f64>() / libm::log2(table.radix as f64);
        let digits = weights.iter().zip(table.lengths()).map(|(weight, length)| weight * length);
        Some((entropy, share(&digits.sum(), &(&self.total * source.block))))
    }

    fn object(&self) -> Object {
        let (source, table, figures) = (self.source, self.table, self.figures());
        let codewords = table.codewords.iter().map(|word| format_digits(word, table.radix));
        let mut object = Object::default();
        object.put("symbols", source.alphabet);
        object.put("radix", table.radix);
        object.put("block", source.block);
        object.put("entropy", figures.map(|(entropy, _)| rounded(entropy)));
        object.put("average_length", figures.map(|(_, average)| average));
        object.put("redundancy", figures.map(|(entropy, average)| rounded(average - entropy)));
        object.put("kraft_sum", table.kraft_sum().to_f64());
        object.put("names", Some(&source.names).filter(|names| !names.is_empty()));
        object.put("lengths", table.lengths().collect_vec());
        object.put("codewords", codewords.collect_vec());
        object.put("fingerprint", source.fingerprint());
        object
    }

    fn text(&self) -> String {
        let (table, mut lines) = (self.table, self.source.describe());
        let mut add = |label: &str, text: String| lines.push((label.to_owned(), text));
        let unit = if table.radix == 2 { "bits" } else { "digits" };
        let each = |value: f64| format!("{:.4} {unit} a symbol", rounded(value));
        if let Some((entropy, average)) = self.figures() {
            add("entropy", each(entropy));
            add("average length", each(average));
            add("redundancy", each(average - entropy));
        }
        add("Kraft sum", table.kraft_sum().to_string());
        add("fingerprint", self.source.fingerprint());
        let row = |(entry, word): (usize, &Vec<Symbol>)| {
            let probability = match self.weights.get(entry).map(|part| share(part, &self.total)) {
                Some(tiny) if tiny < 1e-4 => format!("{tiny:.2e}"),
                Some(p) => format!("{p:.6}"),
                None => "-".into(),
            };
            [
                self.name(entry),
                probability,
                word.len().to_string(),
                format_digits(word, table.radix),
            ]
        };
        let rows = table.codewords.iter().enumerate().filter(|(_, word)| !word.is_empty()).map(row);
        labelled(&lines) + "\n" + &columns(["symbol", "probability", "length", "codeword"], rows)
    }

    fn steps(&self) -> Vec<String> {
        let Self { source: SourceCode { method, .. }, table, weights, .. } = self;
        let used = weights.iter().positions(|weight| weight.bits() > 0).collect_vec();
        let leaf = |entry: usize| (self.name(entry), self.fraction(&weights[entry]));
        let (radix, mut steps) = (table.radix, Vec::new());
        if *method == Method::ShannonFano {
            steps.extend(used.iter().map(|&entry| {
                let ((name, p), length) = (leaf(entry), table.codewords[entry].len());
                format!("{name}: length {length} is the least with {radix}^-length <= {p}")
            }));
        } else if *method != Method::Given {
            let merges = merges(&used.iter().map(|&at| weights[at].clone()).collect_vec(), radix);
            let node = |node: usize| match node.checked_sub(used.len()) {
                Some(at) => (format!("merge {}", at + 1), self.fraction(&merges[at].weight)),
                None => leaf(used[node]),
            };
            for (index, merge) in merges.iter().enumerate() {
                let parts = merge.children.iter().map(|&child| node(child));
                let parts = parts.map(|(name, p)| format!("{name} ({p})"));
                let sum = parts.pad_using(radix, |_| "padding (0)".into()).join(" + ");
                steps.push(format!(
                    "merge {}: {sum} = {}",
                    index + 1,
                    self.fraction(&merge.weight)
                ));
            }
        }
        if let Method::Limited(limit) = method {
            steps.push(format!(
                "that tree is deeper than {limit}: package-merge gives the best lengths that are not"
            ));
        }
        let order = if table.follows_entries() { "of the symbols" } else { "given" };
        steps.extend(table.runs().iter().map(|run| {
            let [first, last] = [run.first, run.last].map(|word| format_digits(word, radix));
            format!("length {}: codewords {first} to {last}, in the order {order}", run.length)
        }));
        steps
    }

    /// Draws the node above `entries`, which share the `depth` digits on the way from the root.
    /// `branch` leads to it, and `indent` stands before all that hangs from it.
    fn tree(&self, entries: &[usize], depth: usize, branch: &str, indent: &str) -> Vec<String> {
        let PrefixCode { codewords, radix, .. } = self.table;
        let weight: BigUint = entries.iter().filter_map(|&entry| self.weights.get(entry)).sum();
        let share = (!self.weights.is_empty()).then(|| self.fraction(&weight));
        let codeword = &codewords[entries[0]];
        if codeword.len() == depth {
            let (name, digits) = (self.name(entries[0]), format_digits(codeword, *radix));
            let share = share.map_or(String::new(), |share| share + "  ");
            return vec![format!("{branch}{share}{name} = {digits}")];
        }
        let mut lines = vec![format!("{branch}{}", share.unwrap_or("•".into()))];
        let digit = |entry: usize| codewords[entry][depth];
        for child in entries.chunk_by(|&a, &b| digit(a) == digit(b)) {
            let is_last = child.last() == entries.last();
            let (fork, stem) = if is_last { ('└', ' ') } else { ('├', '│') };
            let digit = format_digits(&[digit(child[0])], *radix);
            let below = format!("{indent}{stem}{}", " ".repeat(digit.len() + 3));
            lines.extend(self.tree(child, depth + 1, &format!("{indent}{fork}─{digit}─ "), &below));
        }
        lines
    }
}
