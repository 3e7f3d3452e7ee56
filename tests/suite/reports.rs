//! `encode`, `decode`, `info`, `rates` and `list`: notation, exit status and known figures.

use serde_json::{Value, json};

use crate::command::{self, command, stdout};

#[test]
fn answers_come_in_the_notation_of_the_question() {
    let answers = stdout("encode hamming --k 4 1101 1,1,0,1 0xb 0b1011");
    assert_eq!(answers, "1101001\n1,1,0,1,0,0,1\n0x4b\n0b1001011\n");
    assert_eq!(stdout("encode hamming --k 4 --msb-first 1,0,1,1"), "1,0,0,1,0,1,1\n");
}

#[test]
fn an_uncorrectable_word_exits_with_one_after_all_answers() {
    let answers = "{\"status\":\"uncorrectable\",\"syndrome\":[1]}\n\
                   {\"status\":\"clean\",\"syndrome\":[0],\"message\":[1,0],\"codeword\":[1,0,1],\"errors\":[]}\n";
    command("decode parity --k 2 --json")
        .write_stdin("100\n101\n")
        .assert()
        .code(1)
        .stdout(answers);
}

#[test]
fn a_pattern_that_is_no_symbol_is_uncorrectable() {
    assert_eq!(command::json("decode repetition --q 3 --n 3 0x03")["status"], "uncorrectable");
}

#[test]
fn transforms_apply_in_the_order_typed() {
    let distance =
        |transforms: &str| command::json(&format!("info hamming --k 4 {transforms}"))["d"].clone();
    assert_eq!([distance("--extend --puncture 0"), distance("--puncture 0 --extend")], [3, 2]);
    assert_eq!(stdout("encode hamming --k 4 --invert 0x80 --extend 0000"), "00000001\n");
}

#[test]
fn the_table_marks_ties() {
    let table = command::json("info hamming --n 8 --k 4 --table")["table"].clone();
    let ties: Vec<bool> = table.as_array().unwrap().iter().map(|row| row["tie"] == true).collect();
    assert_eq!(ties, [&[false; 9][..], &[true; 7]].concat());
}

#[test]
fn explain_shows_each_vote() {
    let steps = stdout("decode reed-muller --r 1 --m 3 00100011 --explain");
    assert!(steps.contains("v2: 1011 gives 1") && steps.contains("v1: 0100 gives 0"), "{steps}");
}

#[test]
fn rates_of_the_extended_hamming_code() {
    // Every triple lies in one of the 14 words of weight four, and 56 of the 70 fours are no word.
    let rows = command::json("rates hamming --n 8 --k 4")["errors"].clone();
    let shares = |errors: usize| {
        ["corrected", "flagged", "wrong"].map(|key| rows[errors][key].as_f64().unwrap())
    };
    assert_eq!(
        [1, 2, 3, 4].map(shares),
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.8, 0.2]]
    );
}

#[test]
fn rates_by_formula_and_by_decoding_agree() {
    // A perfect code decodes alike with and without --complete, which is counted word by word.
    for code in ["hamming --k 4", "hamming --q 4 --n 5"] {
        let [formula, decoded] = ["", "--complete"].map(|reach| {
            let rows = command::json(&format!("rates {code} {reach}"))["errors"].clone();
            let shares =
                |row: &Value| ["corrected", "flagged", "wrong"].map(|key| row[key].clone());
            rows.as_array().unwrap().iter().map(shares).collect::<Vec<_>>()
        });
        assert_eq!(formula, decoded);
    }
    // RS(7,5) has 35 * 7 words of weight three, each next to three of the 21 * 49 double errors.
    assert_eq!(
        command::json("rates reed-solomon --n 7 --k 5")["errors"][2]["wrong"],
        json!(5.0 / 7.0)
    );
}

#[test]
fn rare_silent_errors_are_estimated() {
    // Five errors lie within four of a codeword about C(4143,4) / 2^52 of the time.
    let rates = command::json("rates preset nand-bch4 --p 1e-9");
    let (row, point) = (&rates["errors"][5], &rates["channel"][0]);
    assert_eq!((&row["exact"], &row["method"]), (&json!(false), &json!("binomial weights")));
    assert!((row["wrong"].as_f64().unwrap() / 0.002722 - 1.0).abs() < 0.001);
    assert!((point["wrong"].as_f64().unwrap() / 2.78e-32 - 1.0).abs() < 0.01);
    // Its heaviest rows are exact, and hardly count.
    assert_eq!(command::json("rates bch --k 32 --t 5")["channel"][0]["exact"], false);
}

#[test]
fn a_rate_is_zero_only_where_it_must_be() {
    for (code, first_wrong) in [
        ("preset nand-bch8", 9),
        ("reed-solomon --n 1023 --k 523", 251),
        ("reed-solomon --n 255 --k 247 --correct 0", 9),
        ("reed-muller --r 3 --m 7", 9),
        ("reed-muller --r 1 --m 6 --complete", 17),
    ] {
        let rates = command::json(&format!("rates {code} --p 1e-30,0.01"));
        let zero = |row: &&Value| row["wrong"] == 0.0;
        let rows = rates["errors"].as_array().unwrap();
        assert_eq!(rows.iter().take_while(zero).count(), first_wrong, "{code}");
        assert!(rows.iter().filter(zero).all(|row| row["exact"] == true || row["errors"] == 16));
        assert!(rates["channel"].as_array().unwrap().iter().all(|point| !zero(&point)), "{code}");
    }
    assert!(stdout("rates reed-solomon --n 255 --k 155").contains("<1e-300"));
    command("rates hamming --k 4 --p 1.5").assert().code(2);
}

#[test]
fn the_channel_weights_the_rows_binomially() {
    let curve = command::json("rates repetition --n 3")["channel"].clone();
    let point = curve.as_array().unwrap().iter().find(|point| point["error_rate"] == 0.1).unwrap();
    assert!((point["failure"].as_f64().unwrap() - 0.028).abs() < 1e-12);
}

#[test]
fn lists_name_their_entries() {
    for (subject, name) in [("presets", "kp4"), ("crcs", "CRC-82/DARC"), ("boards", "icestick")] {
        let entries = command::json(&format!("list {subject}"));
        assert!(entries.as_array().unwrap().iter().any(|entry| entry["name"] == name), "{subject}");
    }
    let golay = command::json("list cyclic --n 11 --q 3");
    assert!(golay.as_array().unwrap().iter().any(|code| code["k"] == 6 && code["d"] == 5));
}
