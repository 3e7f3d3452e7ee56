//! Comments that stay comments, and lines that stay short.

use std::fmt::Write;

const COLUMNS: usize = 100;
/// What a comment's text may take, after its indent and its marker.
const COMMENT_COLUMNS: usize = 92;

/// What a long word may be broken after, the weakest bond first.
const SEPARATORS: [&str; 3] = [";,", "+-", "*)/|&:="];

/// A comment that opens with one of these is a command to some tool.
const PRAGMAS: &str = "verilator synopsys synthesis pragma ambit cadence altera xilinx lattice \
    exemplar rtl_synthesis translate_ psl coverage spyglass lint_ verilog_ vcs surefire leda slang";

/// Printable ASCII that can neither close a comment nor call a macro.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match (escaped.chars().next_back(), c) {
            (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?') => escaped.extend(['\\', c]),
            (_, '`') => escaped.push_str("\\x60"),
            (_, ' '..='~') => escaped.push(c),
            _ => escaped.extend(c.escape_default()),
        }
    }
    escaped
}

/// Breaks ASCII text at spaces, and a word that is too long between its items or terms. Only one
/// name or number that fills a line is broken anywhere.
pub(super) fn fold(mut text: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while text.len() > columns {
        let space = text[..=columns].rfind(' ').filter(|&at| at > 0);
        let after = |marks: &&str| text[..columns].rfind(|c| marks.contains(c)).map(|at| at + 1);
        let end = space.or_else(|| SEPARATORS.iter().find_map(after)).unwrap_or(columns);
        lines.push(&text[..end]);
        text = text[end..].trim_start();
    }
    lines.push(text);
    lines
}

fn defuse(line: &str) -> String {
    let opening = line.trim_start_matches([' ', '/', '-', '*']).to_ascii_lowercase();
    let mut line = line.trim_end().to_owned();
    if PRAGMAS.split(' ').any(|pragma| opening.starts_with(pragma)) {
        line.insert_str(line.len() - line.trim_start().len(), "> ");
    }
    // A final backslash would join the next line to the comment.
    if line.ends_with('\\') {
        line.push('$');
    }
    line
}

/// The lines of a comment, without their markers.
pub(super) fn comment(text: &str) -> Vec<String> {
    fold(&escape(text), COMMENT_COLUMNS).into_iter().map(defuse).collect()
}

/// The lines of a file's opening comment: a table of labels and texts.
pub(crate) fn header(entries: &[(String, String)]) -> Vec<String> {
    let labels: Vec<String> = entries.iter().map(|(label, _)| escape(label)).collect();
    let indent = labels.iter().map(|label| label.len() + 2).max().unwrap_or(0).min(32);
    let mut lines = Vec::new();
    for (label, (_, text)) in labels.iter().zip(entries) {
        if label.is_empty() {
            lines.extend(comment(text));
            continue;
        }
        let mut margin = format!("{label}: ");
        for line in fold(&escape(text), COMMENT_COLUMNS - indent.max(margin.len()).min(64)) {
            lines.push(defuse(&format!("{:indent$}{line}", std::mem::take(&mut margin))));
        }
    }
    lines
}

/// The space at which to break code: the last of the least nested ones in the line's second half.
fn break_point(code: &str, columns: usize) -> Option<usize> {
    let mut depth = 0;
    let mut best = None;
    for (at, pair) in code.as_bytes()[..=columns].windows(2).enumerate() {
        match pair[0] {
            b'(' | b'{' => depth += 1,
            b')' | b'}' => depth -= 1,
            _ => {}
        }
        if pair[1] == b' ' {
            let after_operator = b",^&|?:=".contains(&pair[0])
                || [" xor", " and", " or"].iter().any(|word| code[..=at].ends_with(word));
            best = best.max(Some((at > columns / 3, after_operator, -depth, at + 1)));
        }
    }
    best.map(|(.., at)| at)
}

/// Breaks every line of code that is too long. Comments are short already.
pub(super) fn wrap(text: &str) -> String {
    let mut wrapped = String::with_capacity(text.len() + text.len() / 16);
    for line in text.lines().map(str::trim_end) {
        let mut code = line.trim_start();
        let first = line.len() - code.len();
        let mut indent = first;
        while indent + code.len() > COLUMNS {
            let Some(end) = break_point(code, COLUMNS - indent) else { break };
            let _ = writeln!(wrapped, "{:indent$}{}", "", &code[..end]);
            (code, indent) = (code[end..].trim_start(), first + 4);
        }
        let _ = writeln!(wrapped, "{:indent$}{code}", "");
    }
    wrapped
}

/// Hexadecimal digits of a value whose lowest bit comes first.
pub(crate) fn hex(bits: &[bool]) -> String {
    let digit = |nibble: &[bool]| nibble.iter().rev().fold(0, |sum, &bit| sum << 1 | bit as usize);
    bits.chunks(4).rev().map(|nibble| char::from(b"0123456789abcdef"[digit(nibble)])).collect()
}

/// Binary digits of a value whose lowest bit comes first.
pub(super) fn binary(bits: impl DoubleEndedIterator<Item = bool>) -> String {
    bits.rev().map(|bit| if bit { '1' } else { '0' }).collect()
}

/// Fills a template in. The text ends with one newline.
pub(crate) fn fill(template: &impl askama::Template) -> String {
    let mut text = template.render().expect("a template of plain values cannot fail");
    text.truncate(text.trim_end().len());
    text.push('\n');
    text
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn a_long_word_is_broken_between_its_terms() {
        for separator in ["+", "-", ",", ";", "/"] {
            let terms: Vec<String> = (0..40).map(|i| format!("{}x^{}", 7 * i, 5 * i)).collect();
            let text = terms.join(separator);
            for columns in 10..100 {
                let lines = fold(&text, columns);
                assert!(lines.iter().all(|line| line.len() <= columns));
                let pieces = lines.iter().flat_map(|line| line.split_terminator(separator));
                assert!(pieces.eq(&terms), "{lines:?}");
            }
        }
    }
}
