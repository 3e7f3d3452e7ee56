//! `--explain` and the tables of `info`, against worked examples of Lin and Costello's
//! Error Control Coding and of Tanenbaum's Computer Networks.

use serde_json::json;

use crate::command::{json, stdout};

/// The output has these texts, in this order.
fn shows(words: &str, texts: &[&str]) {
    let output = stdout(words);
    let mut rest = output.as_str();
    for text in texts {
        rest = rest.split_once(text).unwrap_or_else(|| panic!("no {text:?} in\n{output}")).1;
    }
}

#[test]
fn berlekamp_massey_on_a_bch_code() {
    let steps = [
        "r(x) = x^3 + x^5 + x^12",
        "S1 = r(a) = 1",
        "S3 = r(a^3) = a^10",
        "S6 = r(a^6) = a^5",
        "L(x) = 1 + x\n",
        "= a^5, so L(x) = 1 + x + a^5 x^2",
        "= a^10, so L(x) = 1 + x + a^5 x^3",
        "L(a^12) = 0",
        "at positions 3, 5, 12",
    ];
    shows("decode bch --n 15 --t 3 000101000000100 --explain", &steps);
    let mirrored = ["received    001000000101000", steps[0], "pattern     001000000101000"];
    shows("decode bch --n 15 --t 3 001000000101000 --msb-first --explain", &mirrored);
}

#[test]
fn forney_on_a_reed_solomon_code() {
    shows(
        "decode reed-solomon --n 15 --k 9 --first-root 1 0,0,0,a^7,0,0,a^3,0,0,0,0,0,a^4,0,0 --explain",
        &[
            "S1 = r(a) = a^12",
            "S5 = r(a^5) = 0",
            "locator     L(x) = 1 + a^7 x + a^4 x^2 + a^6 x^3",
            "= a^12 + a x,",
            "= a^7\n",
            "= a^3\n",
            "= a^4\n",
        ],
    );
}

#[test]
fn encoding_adds_rows_or_divides() {
    let code = "linear --generator '1101000;0110100;1110010;1010001'";
    let rows = ["row 0       1101000", "row 1       0110100", "row 3       1010001", "0001101"];
    shows(&format!("encode {code} 1101 --explain"), &rows);
    let division = ["x^3 m(x) = x^6 + x^3", "x^4", "remainder   x^2 + x", "\n0111001"];
    shows("encode cyclic --n 7 --poly x^3+x+1 1001 --explain", &division);
    let frame = ["11010110110000", "remainder   1110", "1101011011 1110", "0xe"];
    shows("encode crc --width 4 --poly x^4+x+1 --bits 1101011011 --explain", &frame);
}

#[test]
fn the_division_agrees_with_the_register_for_any_parameters() {
    for name in ["crc-32", "crc-5/usb", "crc-12/umts", "crc-16/dect-r", "crc-16/riello"] {
        let steps = stdout(&format!("encode crc --algorithm {name} --bits 1011001 --explain"));
        let sent = steps.split_once("sent        ").unwrap().1.split_once(',').unwrap().0;
        let check = format!("decode crc --algorithm {name} --bits '{sent}' --explain");
        shows(&check, &["which is zero", "\nclean"]);
    }
}

#[test]
fn the_tables_of_gf_16() {
    let info = json("info bch --n 15 --t 2 --field-table --cyclotomic-cosets");
    let element =
        json!({"power": 7, "polynomial": "a^3+a+1", "vector": [1, 1, 0, 1], "number": 11});
    assert_eq!(info["field_table"][8], element);
    let coset = |powers: &[u8], poly: &str, used: bool| json!({"coset": powers, "minimal_poly": poly, "in_generator": used});
    let cosets = [
        coset(&[0], "x+1", false),
        coset(&[1, 2, 4, 8], "x^4+x+1", true),
        coset(&[3, 6, 12, 9], "x^4+x^3+x^2+x+1", true),
        coset(&[5, 10], "x^2+x+1", false),
        coset(&[7, 14, 13, 11], "x^4+x^3+1", false),
    ];
    assert_eq!(info["cyclotomic_cosets"], json!(cosets));
}

#[test]
fn the_standard_array_holds_every_word_once_and_marks_ties() {
    let code = "info linear --generator '1011;0101'";
    shows(
        &format!("{code} --list-codewords"),
        &["00       0000", "01       0101", "11       1110"],
    );
    let array = stdout(&format!("{code} --standard-array"));
    let rows = array.split_once("syndrome  leader\n").unwrap().1.lines();
    let mut words: Vec<&str> = rows.flat_map(|row| row.split_whitespace().skip(1)).collect();
    words.sort_unstable();
    let tie = |word: u8| if [1, 4].contains(&word) { "*" } else { "" };
    assert_eq!(words, (0..16).map(|word| format!("{word:04b}{}", tie(word))).collect::<Vec<_>>());
}

#[test]
fn the_standard_form_moves_columns_only_where_it_must() {
    let form = |code: &str| json(&format!("info {code}"))["standard_form"].clone();
    let cyclic = form("cyclic --n 7 --poly x^3+x+1");
    assert_eq!(cyclic["columns"], json!([0, 1, 2, 3, 4, 5, 6]));
    assert_eq!(cyclic["rows"][0], json!([1, 0, 0, 0, 1, 1, 0]));
    let moved = json!({"rows": [[1, 0, 1, 0], [0, 1, 0, 1]], "columns": [0, 2, 1, 3]});
    assert_eq!(form("linear --generator '1100;0011'"), moved);
}

#[test]
fn a_received_word_is_divided_too() {
    let steps = [
        "r(x) = x^6 + x^5 + x^3 + x^2 + x\n",
        "x^3 g(x), which leaves x^5 + x^4 + x^2 + x\n",
        "remainder   x^2 + x + 1\n",
        "syndrome    111",
    ];
    shows("decode cyclic --n 7 --poly 0xB 0111011 --explain", &steps);
}

#[test]
fn a_shortened_code_names_its_full_length() {
    shows("info bch --n 21 --t 2", &["shortened", "from n = 31, k = 21"]);
    for (code, full) in [
        ("reed-solomon --n 10 --k 6", json!(15)),
        ("bch --n 21 --t 2 --extend", json!(32)),
        ("hamming --n 13 --k 8", json!(16)),
        ("hamming --q 3 --k 5", json!(13)),
        ("cyclic --n 20 --poly 0xC75", json!(23)),
        ("cyclic --n 23 --poly 0xC75", json!(null)),
        ("hamming --n 8 --k 4", json!(null)),
    ] {
        assert_eq!(json(&format!("info {code}"))["shortened_from"], full, "{code}");
    }
}
