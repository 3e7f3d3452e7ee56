//! Lists of soft values.

use super::text::quoted;
use crate::error::Result;

/// Numbers between commas or spaces, in brackets or not. Each is a whole number or a decimal.
pub(crate) fn parse_values(text: &str) -> Result<Vec<(&str, f64)>> {
    let list =
        text.trim().trim_matches(['[', ']', '(', ')', '{', '}']).trim().trim_end_matches(',');
    let has_commas = list.contains(',');
    let items = list.split(|c: char| if has_commas { c == ',' } else { c.is_whitespace() });
    (items.map(str::trim).filter(|item| has_commas || !item.is_empty()))
        .map(|item| match item.parse::<f64>() {
            Ok(value) if value.abs() < 1e15 => Ok((item, value)),
            _ => Err(input_error!("{} is no soft value", quoted(item))
                .hint("write numbers with commas between them, as 3,-4,0")),
        })
        .collect()
}
