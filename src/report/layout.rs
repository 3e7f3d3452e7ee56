//! Lines, columns, matrices and JSON objects.

use serde::Serialize;

use crate::algebra::{Field, Symbol};

pub(crate) const MAX_TEXT_ENTRIES: usize = 1 << 15;

pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("reports hold only what JSON can")
}

/// Lines of a label and its text. Further lines of a text stand under its first.
pub(crate) fn labelled(lines: &[(String, String)]) -> String {
    let width = lines.iter().map(|(label, _)| label.len()).max().unwrap_or(0) + 2;
    let line = |(label, text): &(String, String)| {
        format!("{label:width$}{}\n", text.replace('\n', &format!("\n{:width$}", "")))
    };
    lines.iter().map(line).collect()
}

/// Rows with their cells in aligned columns.
pub(crate) fn columns<const N: usize>(
    head: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    aligned(&[head.map(str::to_owned)].into_iter().chain(rows).collect::<Vec<_>>())
}

/// The same for rows of any lengths.
pub(crate) fn aligned(rows: &[impl AsRef<[String]>]) -> String {
    let (size, mut widths) = (|cell: &String| cell.chars().count(), Vec::new());
    for row in rows.iter().map(AsRef::as_ref) {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = size(cell).max(*width));
    }
    let line = |row: &[String]| {
        let cells = row.iter().zip(&widths);
        let cells = cells.map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - size(cell)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(|row| line(row.as_ref())).collect()
}

pub(crate) fn matrix_text(
    field: &Field,
    (height, width): (usize, usize),
    row: impl Fn(usize) -> Vec<Symbol>,
) -> String {
    match height * width {
        0 => "no rows".into(),
        entries if entries > MAX_TEXT_ENTRIES => format!("{height} x {width}; see --json"),
        _ => {
            let size = (field.order() - 1).to_string().len();
            let cells =
                |at| row(at).iter().map(|symbol| format!("{symbol:>size$}")).collect::<Vec<_>>();
            let gap = if size > 1 { " " } else { "" };
            (0..height).map(|at| cells(at).join(gap)).collect::<Vec<_>>().join("\n")
        }
    }
}

/// A JSON object whose values are written as they come, since matrices are large and weights
/// exceed 64 bits.
#[derive(Default)]
pub(crate) struct Object(String);

impl Object {
    pub(crate) fn raw(&mut self, key: &str, value: &str) {
        self.0.push(if self.0.is_empty() { '{' } else { ',' });
        self.0.extend([&json(&key), ":", value]);
    }

    pub(crate) fn put(&mut self, key: &str, value: impl Serialize) {
        self.raw(key, &json(&value));
    }

    pub(crate) fn list(&mut self, key: &str, items: Option<impl Iterator<Item = String>>) {
        let Some(items) = items else { return self.raw(key, "null") };
        self.raw(key, "[");
        items
            .enumerate()
            .for_each(|(index, item)| self.0.extend([if index == 0 { "" } else { "," }, &item]));
        self.0.push(']');
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// A list in both of its forms.
pub(crate) struct Listing {
    pub text: String,
    pub objects: Vec<serde_json::Value>,
}
