//! Entry points for the fuzz targets. Each must return, with a value or an error, on any bytes.

use std::sync::LazyLock;

use super::{
    Alphabet, Expected, equations, matrix, parse_digits, parse_poly, parse_received, parse_word,
    text, weights, word_list,
};
use crate::algebra::Field;

static FIELDS: LazyLock<[Field; 6]> =
    LazyLock::new(|| [2, 3, 4, 9, 11, 256].map(|q| Field::new(q).expect("a prime power")));

/// The first byte chooses the field and a switch, and the rest is the file.
fn case(data: &[u8]) -> Option<(String, &'static Field, bool)> {
    let (&choice, file) = data.split_first()?;
    let field = &FIELDS[usize::from(choice / 2) % FIELDS.len()];
    Some((text::decode(file.to_vec()).ok()?, field, choice % 2 == 1))
}

/// A matrix that is accepted lies in its field, and equations make a code.
pub fn matrix(data: &[u8]) {
    let Some((text, field, typed)) = case(data) else { return };
    if let Ok(found) = equations::parse(&text, &mut Vec::new()) {
        assert!(found.parity.height() > 0 && found.parity.width() > 0);
        assert_eq!(found.inversions.len(), found.parity.height() + found.parity.width());
    }
    if let Ok(matrix) = matrix::parse_matrix(text, field, typed, &mut Vec::new()) {
        assert!(matrix.height() > 0 && matrix.width() > 0);
        assert!(matrix.rows().flatten().all(|&entry| field.contains(entry)));
    }
}

/// A polynomial that is accepted reads the same once printed.
pub fn polynomial(data: &[u8]) {
    let Some((text, field, _)) = case(data) else { return };
    if let Some(poly) = parse_poly(&text, field).ok().filter(|poly| poly.degree() > Some(0)) {
        assert_eq!(parse_poly(&poly.to_string(), field), Ok(poly));
    }
}

/// A word that is accepted reads the same once printed in its own notation.
pub fn words(data: &[u8]) {
    let Some((text, field, msb_first)) = case(data) else { return };
    let names = ["a", "b,", "7"].map(str::to_owned);
    let alphabet = Alphabet::new(3, &names[..if msb_first { 3 } else { 0 }]);
    let expected = match data[0] % 5 {
        0 => Expected::Message(&alphabet),
        1 => Expected::Digits { radix: 3 },
        _ => Expected::Word { field, length: 7 },
    };
    for (_, line) in word_list::split_words(&text, expected, &mut Vec::new()).unwrap_or_default() {
        for length in [1, 3, 7] {
            let received = parse_received(&line, field, length, msb_first);
            let Ok((word, notation)) = parse_word(&line, field, length, msb_first) else {
                continue;
            };
            assert_eq!(received, Ok((word.clone(), notation)));
            let again = parse_word(&notation.format(&word, field), field, length, msb_first);
            assert_eq!(again.map(|(word, _)| word), Ok(word));
        }
        let symbols = alphabet.parse(&line);
        let digits = parse_digits(&line, 3);
        assert!([symbols, digits].iter().flatten().flatten().all(|&symbol| symbol < 3));
    }
}

/// Weights and lengths that are accepted have a name each, or none.
pub fn weights(data: &[u8]) {
    let Some((text, _, typed)) = case(data) else { return };
    let weights = weights::parse_weights(&text, typed, &mut Vec::new())
        .map(|l| (l.names.len(), l.values.len()));
    let lengths = weights::parse_lengths(&text, typed, &mut Vec::new())
        .map(|l| (l.names.len(), l.values.len()));
    for (names, values) in [weights, lengths].into_iter().flatten() {
        assert!(values > 0 && [0, values].contains(&names));
    }
}
