//! `--format html`, as a browser shows it.

use crate::browser::Browser;
use crate::command::{self, command, stdout};
use crate::tools::{folder_with, run};

const PHONE: usize = 375;

fn sheet(words: &str) -> String {
    stdout(&format!("{words} --format html"))
}

fn row(browser: &Browser, id: &str) -> String {
    browser.text(&format!("#{id} .digit"))
}

fn click(browser: &Browser, id: &str, position: usize) {
    browser.click(&format!("#{id} button[title='position {position}']"));
}

#[test]
fn a_small_code_answers_to_clicks() {
    let browser = Browser::start();
    // The textbook's code: the syndrome of an error is its position, counted from 1.
    browser.open(&sheet("hamming --k 4 --layout positional"), 1200);
    browser.fill("#message input", "0b0001");
    click(&browser, "message", 2);
    click(&browser, "message", 3);
    assert_eq!([row(&browser, "message"), row(&browser, "codeword")], ["1011", "0110011"]);
    assert_eq!(browser.text(".raised"), "");
    click(&browser, "received", 4);
    let rows = ["received", "syndrome", "leader", "correction", "decoded"];
    assert_eq!(rows.map(|id| row(&browser, id)), ["0110111", "101", "0000100", "0110011", "1011"]);
    assert_eq!(browser.text(".raised"), "corrected");
    click(&browser, "received", 0);
    assert!(browser.text("#verdict").contains("2 errors: silently wrong"));
    browser.fill("#message input", "0x1f");
    assert_eq!(browser.evaluate("document.querySelector('input').checkValidity()"), false);

    // Pipelines, inversion, and fields other than GF(2), beside the software model.
    for (code, options) in [
        ("secded --k 16 --invert auto", "--emit decoder --pipeline 2 --register-inputs"),
        ("hamming --q 3 --k 2", "--emit both"),
        ("reed-solomon --q 8 --n 6 --k 3", "--parallel --with inject --pipeline 1"),
        ("reed-muller --r 1 --m 3", ""),
    ] {
        browser.open(&sheet(&format!("{code} {options}")), PHONE);
        let port = |id: &str| browser.text(&format!("#{id} output"));
        click(&browser, "message", 1);
        for (position, flag) in [(1, "corrected"), (3, "uncorrectable")] {
            click(&browser, "received", position);
            let model = command::json(&format!("decode {code} {}", port("received")));
            assert_eq!(browser.text(".raised"), model["status"].as_str().unwrap(), "{code}");
            assert_eq!(port("leader") == "none", model["status"] == "uncorrectable");
            // The ternary code is perfect.
            assert!(model["status"] == flag || code.contains("--q 3"), "{code}");
            if position == 1 {
                assert_eq!(port("correction"), port("codeword"), "{code}");
                assert_eq!(
                    stdout(&format!("encode {code} {}", port("decoded"))).trim(),
                    port("codeword")
                );
            }
        }
        browser.click("#clear");
        assert_eq!(port("received"), port("codeword"));
        browser.click("#random");
        browser.click("#damage");
        assert_eq!(browser.text("#verdict"), "1 error, corrected.");
    }
    assert!(browser.complaints().is_empty());
}

#[test]
fn every_core_has_a_sheet_that_fits_a_phone() {
    let browser = Browser::start();
    for words in [
        "secded --k 128 --emit both --pipeline 1 --reset async-low",
        "secded --k 8 --emit ram --words 1024 --scrub --byte-enables",
        "reed-solomon --n 15 --k 11 --emit both --erasures",
        "bch --k 256 --t 2 --stream 8 --emit decoder",
        "crc --algorithm CRC-32 --data-width 32 --keep",
        "crc --algorithm CRC-8/SMBUS --emit step",
        "crc --algorithm CRC-32 --stream 32 --emit both",
        "scrambler --algorithm pcie --emit both",
        "prbs --order 7 --emit both",
        "huffman --weights 5,3,2,1,1 --emit both",
        "xor --matrix '1101;0111'",
    ] {
        browser.open(&sheet(words), PHONE);
        assert_eq!(browser.text("#verilog"), stdout(words), "{words}");
        let [drawn, listed] = [".waves .port", "td code"].map(|ports| browser.text(ports).len());
        assert!(drawn == listed && !browser.text(".waves text.bus").is_empty(), "{words}");
        assert_eq!(browser.evaluate("document.querySelector('td:empty')"), serde_json::Value::Null);
        let overflow =
            "document.documentElement.scrollWidth - document.documentElement.clientWidth";
        assert_eq!(browser.evaluate(overflow), 0, "{words}");
        browser.click(".copy");
        assert_eq!(browser.complaints(), Vec::<serde_json::Value>::new(), "{words}");
    }
}

#[test]
fn the_instantiation_compiles() {
    let words = "reed-solomon --n 7 --k 5 --emit decoder --reset async-low";
    let page = sheet(words);
    let instance = page.split("<pre id=\"instance-1\">").nth(1).unwrap().split('<').next().unwrap();
    let folder =
        folder_with("top.v", &format!("{}module top;\n{instance}\nendmodule\n", stdout(words)));
    let warnings = run(folder.path(), "iverilog -Wportbind top.v");
    assert!(instance.contains(".rst_n ") && !warnings.contains("dangling"), "{warnings}");
}

#[test]
fn the_timing_diagram_shows_what_the_gates_do() {
    let page = sheet("hamming --k 4 --emit encoder");
    let values = |port: &str| -> Vec<String> {
        let row = page.split(&format!("data-port=\"{port}\"")).nth(1).unwrap();
        let labels = row.split("</g>").next().unwrap().split("<text class=\"bus\"").skip(1);
        labels.map(|label| format!("0x{}", label.split(['>', '<']).nth(1).unwrap())).collect()
    };
    let codewords = stdout(&format!("encode hamming --k 4 {}", values("data_in").join(" ")));
    assert!(values("data_in").len() >= 6);
    assert_eq!(codewords.lines().collect::<Vec<_>>(), values("code_out"));
}

#[test]
fn a_shift_register_shows_its_matrices() {
    let matrices = |words: &str| -> Vec<String> {
        let plain = sheet(words).replace("<b>", "").replace("</b>", "").replace(' ', "");
        let rows = |matrix: &str| matrix.split('<').next().unwrap().trim().replace('\n', ";");
        plain.split("<preclass=\"matrix\">").skip(1).map(rows).collect()
    };
    // Modulo x^3+x+1, A takes 1, x and x^2 to x^2, x + 1 and x^2 + x. B takes 1 and x to x^3 and x^4.
    let step = matrices("crc --width 3 --poly x^3+x+1 --data-width 2 --emit step");
    assert_eq!(step, ["010;011;101", "10;11;01"]);
    // s[n] = s[n-2] + s[n-3], so s[n+2] = s[n-1] + s[n-2] + s[n-3].
    assert_eq!(matrices("prbs --poly x^3+x^2+1 --inverted --data-width 3"), ["011;110;111"]);
}

#[test]
fn a_user_s_text_stays_text() {
    let (name, symbol) = ("<img src=x onerror=f()>'.txt", "</pre></script><img/src=x/onerror=f()>");
    let folder = folder_with(name, &format!("{symbol} 3\n&amp; 2\nc 1\n"));
    let mut generate = command("huffman -o sheet.html --weights");
    generate.arg(name).current_dir(&folder).assert().success();
    let browser = Browser::start();
    browser.open(&std::fs::read_to_string(folder.path().join("sheet.html")).unwrap(), 1200);
    assert_eq!(browser.evaluate("[document.images.length, document.scripts.length].join()"), "0,1");
    let text = browser.text("body");
    assert!(text.contains(symbol) && text.contains("&amp;") && text.contains(&name[..22]));
    assert!(browser.complaints().is_empty());
}
