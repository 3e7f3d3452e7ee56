use super::gf;
use crate::input::word_list::split_words;
use crate::input::{
    Alphabet, Expected, parse_element, parse_integer, parse_poly, parse_received, parse_word,
};

pub(super) const POLYNOMIALS: &[&str] = &[
    "x^3+x+1",
    "1 + X + X**3",
    "g(D) = D^{3} + D + 1",
    "z³+z+1",
    "𝑥³ + 𝑥 + 1",
    "x3 + x + 1",
    "0xB",
    "0b1011",
    "4'hb",
    "x(x+1)^2 + 1",
    "x^3 − x − 1",
];

#[test]
fn polynomials_are_read_as_typed() {
    for text in POLYNOMIALS {
        assert_eq!(parse_poly(text, &gf(2)).unwrap().coefficients(), [1, 1, 0, 1], "{text}");
    }
    assert_eq!(parse_poly("-1 + 2*x - x^2", &gf(5)).unwrap().coefficients(), [4, 2, 4]);
    assert_eq!(parse_poly("(x-a)(x-a^2)", &gf(8)).unwrap().coefficients(), [3, 6, 1]);
    assert_eq!(parse_poly("x^65536+1", &gf(2)).unwrap().degree(), Some(65536));
    let slips = ["", "1011", "x^3+x^3+1", "x^3 x+1", "x^3+D", "x^-1", "2x+1", "x^1 0", "x+"];
    let past_limits = ["x^65537", &"(".repeat(100_000)];
    for text in slips.into_iter().chain(past_limits) {
        assert!(parse_poly(text, &gf(2)).is_err(), "{text}");
    }
}

#[test]
fn elements_are_numbers_or_powers() {
    for (text, value) in
        [("29", 29), ("0x1D", 29), ("a^8", 29), ("α⁸", 29), ("a^-247", 29), ("a+1", 3)]
    {
        assert_eq!(parse_element(text, &gf(256)), Ok(value), "{text}");
    }
    for text in ["256", "1a", "aa", "a3", "1e2", "010", "1.5", ""] {
        assert!(parse_element(text, &gf(256)).is_err(), "{text}");
    }
}

#[test]
fn answers_follow_the_notation_of_the_word() {
    let field = gf(2);
    for (text, answer) in [
        ("1000101", "11000"),
        ("100|0101", "11000"),
        ("[1, 0, 0, 0, 1, 0, 1]", "1,1,0,0,0"),
        ("1 0 0 0 1 0 1", "1 1 0 0 0"),
        ("0x51", "0x03"),
        ("0b101_0001", "0b00011"),
        ("7'h51", "5'h03"),
    ] {
        let (word, notation) = parse_word(text, &field, 7, false).unwrap();
        assert_eq!(word, [1, 0, 0, 0, 1, 0, 1], "{text}");
        assert_eq!(notation.format(&[1, 1, 0, 0, 0], &field), answer);
    }
    assert_eq!(parse_word("0x0102FF", &gf(256), 3, false).unwrap().0, [255, 2, 1]);
    assert_eq!(parse_word("1,2,255", &gf(256), 3, true).unwrap().0, [255, 2, 1]);
    for text in ["100010", "0x80", "8'h51", "1000102", "1,0,,0,1,0,1"] {
        assert!(parse_word(text, &field, 7, false).is_err(), "{text}");
    }
    assert!(parse_word("13", &gf(3), 2, false).is_err());
    assert_eq!(parse_received("13", &gf(3), 2, false).unwrap().0, [1, 3]);
}

#[test]
fn answers_keep_the_letter_case_of_the_word() {
    let field = gf(256);
    for (text, answer) in [
        ("0x01ab", "0xcdef"),
        ("0x0102", "0xcdef"),
        ("16'h1AB", "16'hCDEF"),
        ("0x1,0xA", "0xEF,0xCD"),
    ] {
        let (_, notation) = parse_word(text, &field, 2, false).unwrap();
        assert_eq!(notation.format(&[0xEF, 0xCD], &field), answer);
    }
}

#[test]
fn titles_are_skipped_but_slips_are_not() {
    let field = gf(2);
    let split =
        |text| split_words(text, Expected::Word { field: &field, length: 4 }, &mut Vec::new());
    let lines =
        |text| -> Vec<usize> { split(text).unwrap().into_iter().map(|(line, _)| line).collect() };
    assert_eq!(lines("Test words\nb0,b1\n# none\n1,0\n,\n0,1 # two\n"), [4, 6]);
    for text in ["m2,m1,m0\n1,1,0", "about 1,1,0,1\n0,1,1,1", "Sent: 110\n0111", "Sent 0x3\n0x1"] {
        assert!(split(text).is_err(), "{text}");
    }
    for text in [
        "O101\n0101",
        "deadbeef\n0x01",
        "a^2,alpha\n1,1",
        "#N/A\n01",
        "NaN,1\n0,1",
        "Received: 1101\nr = 0,1,1,1",
        "one\ntwo",
    ] {
        assert_eq!(lines(text), [1, 2], "{text}");
    }
}

#[test]
fn messages_are_lists_or_text() {
    let names = ["a", " ", "b"].map(str::to_owned);
    for text in ["ab a", "a,b,\" \",a", "0,2,1,0"] {
        assert_eq!(Alphabet::new(3, &names).parse(text), Ok(vec![0, 2, 1, 0]), "{text}");
    }
    assert_eq!(Alphabet::new(3, &[]).parse("021"), Ok(vec![0, 2, 1]));
    assert_eq!(Alphabet::new(30, &[]).parse("21"), Ok(vec![21]));
    assert!(Alphabet::new(2, &["1".into(), "2".into()]).parse("0").is_err());
}

#[test]
fn a_number_may_have_any_base() {
    let plain = ["4660", "4_660", "0x1234", "0X12_34", "0o11064", "0b1001000110100"];
    let of_hdls = ["16'h1234", "'d4660", "x\"1234\""];
    for text in plain.into_iter().chain(of_hdls) {
        assert_eq!(parse_integer(text), Ok(0x1234_u16), "{text}");
    }
    for text in ["", "-1", "1.000", "1,000", "12AB", "8'h1234", "0x", "0x10000"] {
        assert!(parse_integer::<u16>(text).is_err(), "{text}");
    }
}
