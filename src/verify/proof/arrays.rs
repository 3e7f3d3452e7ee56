//! Makes Yosys see an index that lies outside its array.
//!
//! Yosys's reader cuts an index down to the bits that the array needs, and forgets its sign. So
//! `table[5]` of four words becomes `table[1]`, where a simulator has X, and no later pass can tell.
//! The text is therefore read again, with each such index in a guard that makes it X.

use std::collections::BTreeSet;

/// A wire that nothing declares or drives. Yosys would take a constant X for the index 0.
const UNKNOWN: &str = "hdlgen_outside_its_array";
/// Words that open a declaration, in which brackets hold a size and not an index.
const DECLARING: [&str; 14] = [
    "reg",
    "wire",
    "logic",
    "bit",
    "byte",
    "int",
    "integer",
    "shortint",
    "longint",
    "tri",
    "input",
    "output",
    "localparam",
    "parameter",
];

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

/// The arrays in Yosys's list of memories, and of the wires that address arrays of registers.
pub(super) fn names(list: &str) -> BTreeSet<&str> {
    fn name(line: &str) -> Option<&str> {
        let path = match line.split_once("$mem2reg_") {
            Some((_, wire)) => wire.split_once("$\\")?.1.split('$').next()?,
            None => line,
        };
        path.rsplit(['/', '.']).next().filter(|name| !name.is_empty())
    }
    list.lines().filter_map(name).collect()
}

/// Words, single marks, and whole comments and strings.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            '/' if text.starts_with("/*") => text[2..].find("*/").map(|at| at + 4),
            '"' => text[1..].find(['"', '\n']).map(|at| at + 2),
            '\\' => text.find(char::is_whitespace),
            _ if is_word(first) => text.find(|c| !is_word(c)),
            _ => Some(first.len_utf8()),
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        tokens.push(token);
    }
    tokens
}

fn is_blank(token: &str) -> bool {
    token.trim().is_empty() || token.starts_with("/*")
}

/// What the brackets at the start of `tokens` hold, if that is an index and not a range.
fn index<'a, 'b>(tokens: &'a [&'b str]) -> Option<(&'a [&'b str], &'a [&'b str])> {
    let start = 1 + tokens.iter().position(|token| !is_blank(token))?;
    if tokens[start - 1] != "[" {
        return None;
    }
    let (mut depth, mut open_choices) = (0, 0);
    for (at, &token) in tokens.iter().enumerate().skip(start) {
        match token {
            "[" | "(" | "{" => depth += 1,
            "]" if depth == 0 => {
                return (open_choices == 0).then(|| (&tokens[start..at], &tokens[at + 1..]));
            }
            "]" | ")" | "}" => depth -= 1,
            "?" if depth == 0 => open_choices += 1,
            // Two colons name a package.
            ":" if depth == 0 && tokens[at - 1] != ":" && tokens.get(at + 1) != Some(&":") => {
                open_choices -= 1;
            }
            _ => {}
        }
    }
    None
}

fn guard_tokens(mut rest: &[&str], arrays: &BTreeSet<&str>, types: &BTreeSet<&str>) -> String {
    let (mut text, mut declaring, mut previous) = (String::new(), false, ";");
    // The name with the blocks that lead to it, as in `stage[1].table`.
    let (mut path_start, mut depth) = (0, 0);
    while let [token, after @ ..] = rest {
        if depth == 0 && token.starts_with(is_word) && previous != "." {
            path_start = text.len();
        }
        text += token;
        rest = after;
        if arrays.contains(token.trim_start_matches('\\')) && !declaring {
            let array =
                if previous == "." { text[path_start..].to_owned() } else { (*token).into() };
            let mut dimension = 0;
            while let Some((inside, after)) = index(rest) {
                (rest, dimension) = (after, dimension + 1);
                let i = guard_tokens(inside, arrays, types);
                let [low, high] =
                    ["low", "high"].map(|end| format!("${end}({array} , {dimension})"));
                let outside =
                    format!("({i}) < 1'sb0 || $unsigned({i}) < {low} || $unsigned({i}) > {high}");
                text += &format!(" [{outside} ? {UNKNOWN} : $unsigned({i})]");
            }
        }
        match *token {
            "[" => depth += 1,
            "]" => depth -= 1,
            ";" | "=" => declaring = false,
            word => declaring |= types.contains(word) && rest.first() != Some(&"'"),
        }
        previous = if is_blank(token) { previous } else { token };
    }
    text
}

/// Preprocessed Verilog, with a guard on each index of these arrays.
pub(super) fn guard(text: &str, arrays: &BTreeSet<&str>) -> String {
    let tokens = tokens(text);
    // The last word of a `typedef` opens declarations too.
    let defined = tokens.split(|&token| token == "typedef").skip(1).filter_map(|definition| {
        let end = definition.iter().position(|&token| token == ";")?;
        definition[..end].iter().copied().rfind(|token| !is_blank(token))
    });
    let types = defined.filter(|name| name.starts_with(is_word)).chain(DECLARING).collect();
    guard_tokens(&tokens, arrays, &types)
}
