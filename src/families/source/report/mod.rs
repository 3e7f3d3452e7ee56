//! `hdlgen info` for source codes.

mod spelling;
mod tree;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub(crate) use spelling::symbols;
use spelling::{fraction, share};

use crate::algebra::Symbol;
use crate::families::source::model::Method;
use crate::families::source::model::SourceCode;
use crate::family::Workings;
use crate::input::format_digits;
use crate::report::{Object, columns, labelled};

/// Without the last places, in which machines' logarithms differ.
fn rounded(value: f64) -> f64 {
    (value * 1e10).round() / 1e10 + 0.0
}

/// The entropy and the average length, in digits a source symbol, where the weights are known.
fn figures(source: &SourceCode) -> Option<(f64, f64)> {
    source.weights.first()?;
    let total: BigUint = source.weights.iter().sum();
    let shares = source.weights.iter().map(|weight| share(weight, &total)).filter(|&p| p > 0.0);
    let entropy = shares.map(|p| -p * p.log2()).sum::<f64>() / (source.table.radix as f64).log2();
    let weights = source.entry_weights();
    let digits = weights.iter().zip(source.table.lengths()).map(|(weight, length)| weight * length);
    Some((entropy, share(&digits.sum(), &(total.pow(source.block as u32) * source.block))))
}

pub(crate) fn info(source: &SourceCode, workings: Workings, as_json: bool) -> String {
    let parts = [
        workings.explain.then(|| ("steps", steps(source))),
        workings.tree.then(|| ("tree", tree::lines(source))),
    ];
    let parts = parts.into_iter().flatten();
    if !as_json {
        return parts.fold(text(source), |text, (_, lines)| text + "\n" + &lines.join("\n") + "\n");
    }
    let mut object = object(source);
    parts.for_each(|(key, lines)| object.put(key, lines));
    object.finish()
}

fn object(source: &SourceCode) -> Object {
    let (table, figures) = (&source.table, figures(source));
    let codewords: Vec<String> =
        table.codewords.iter().map(|w| format_digits(w, table.radix)).collect();
    let mut object = Object::default();
    object.put("symbols", source.alphabet);
    object.put("radix", table.radix);
    object.put("block", source.block);
    object.put("entropy", figures.map(|(entropy, _)| rounded(entropy)));
    object.put("average_length", figures.map(|(_, average)| average));
    object.put("redundancy", figures.map(|(entropy, average)| rounded(average - entropy)));
    object.put("kraft_sum", table.kraft_sum().to_f64());
    object.put("names", Some(&source.names).filter(|names| !names.is_empty()));
    object.put("lengths", table.lengths().collect::<Vec<_>>());
    object.put("codewords", codewords);
    object.put("fingerprint", source.fingerprint());
    object
}

fn text(source: &SourceCode) -> String {
    let (table, mut lines) = (&source.table, source.describe());
    let unit = if table.radix == 2 { "bits" } else { "digits" };
    if let Some((entropy, average)) = figures(source) {
        let values =
            [("entropy", entropy), ("average length", average), ("redundancy", average - entropy)];
        lines.extend(values.map(|(label, value)| {
            (label.into(), format!("{:.4} {unit} a symbol", rounded(value)))
        }));
    }
    lines.push(("Kraft sum".into(), table.kraft_sum().to_string()));
    lines.push(("fingerprint".into(), source.fingerprint()));
    let weights = source.entry_weights();
    let total: BigUint = weights.iter().sum();
    let row = |(entry, codeword): (usize, &Vec<Symbol>)| {
        let probability = weights.get(entry).map(|weight| match share(weight, &total) {
            tiny if tiny < 1e-4 => format!("{tiny:.2e}"),
            p => format!("{p:.6}"),
        });
        [
            symbols(source, source.symbols_of(entry)),
            probability.unwrap_or("-".into()),
            codeword.len().to_string(),
            format_digits(codeword, table.radix),
        ]
    };
    let rows = table.codewords.iter().enumerate().filter(|(_, word)| !word.is_empty()).map(row);
    labelled(&lines) + "\n" + &columns(["symbol", "probability", "length", "codeword"], rows)
}

fn steps(source: &SourceCode) -> Vec<String> {
    let (table, weights) = (&source.table, source.entry_weights());
    let total: BigUint = weights.iter().sum();
    let used: Vec<usize> = (0..weights.len()).filter(|&entry| weights[entry].bits() > 0).collect();
    let name = |entry: usize| symbols(source, source.symbols_of(entry));
    let fraction = |weight: &BigUint| fraction(weight, &total);
    let mut steps = Vec::new();
    if source.method == Method::ShannonFano {
        steps.extend(used.iter().map(|&entry| {
            let (length, p) = (table.codewords[entry].len(), fraction(&weights[entry]));
            format!(
                "{}: length {length} is the least with {}^-length <= {p}",
                name(entry),
                table.radix
            )
        }));
    } else if source.method != Method::Given {
        let merges = source.merges();
        let node = |&node: &usize| match node.checked_sub(used.len()) {
            Some(merge) => format!("merge {} ({})", merge + 1, fraction(&merges[merge].weight)),
            None => format!("{} ({})", name(used[node]), fraction(&weights[used[node]])),
        };
        for (index, merge) in merges.iter().enumerate() {
            let mut parts: Vec<String> = merge.children.iter().map(node).collect();
            parts.resize(table.radix, "padding (0)".into());
            steps.push(format!(
                "merge {}: {} = {}",
                index + 1,
                parts.join(" + "),
                fraction(&merge.weight)
            ));
        }
    }
    if let Method::Limited(limit) = source.method {
        steps.push(format!(
            "that tree is deeper than {limit}: package-merge gives the best lengths that are not"
        ));
    }
    steps.extend(table.runs().iter().map(|run| {
        let [first, last] = [run.first, run.last].map(|word| format_digits(word, table.radix));
        let order = if table.follows_entries() { "of the symbols" } else { "given" };
        format!("length {}: codewords {first} to {last}, in the order {order}", run.length)
    }));
    steps
}
