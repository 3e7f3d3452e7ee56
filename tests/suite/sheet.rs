//! `--format html`, as a browser shows and prints it.

use itertools::Itertools;

use crate::browser::Browser;
use crate::command::{self, command, output, stdout};
use crate::tools::{folder_with, run};

const PHONE: usize = 375;
const TAB: char = '\u{e004}';
const ENTER: char = '\u{e007}';
const RIGHT: char = '\u{e014}';

fn sheet(words: &str) -> String {
    stdout(&format!("{words} --format html"))
}

fn row(browser: &Browser, id: &str) -> String {
    browser.text(&format!("#{id} .digit"))
}

fn click(browser: &Browser, id: &str, position: usize) {
    browser.click(&format!("#{id} button[data-position='{position}']"));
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
    assert_eq!(browser.label("#received [data-position='4']"), "Received, position 4: 1, wrong");
    assert_eq!(browser.label("#codeword [data-position='1']"), "Codeword, position 1: 1, check");
    let shown = "getComputedStyle(document.querySelector('#decoded .digit'), '::after').content";
    assert_eq!(browser.evaluate(shown), "\"0\"");
    // The key has every colour that a mark gives a digit.
    let colours = |of: &str| {
        let all = format!("[...document.querySelectorAll('{of}')]");
        let colours = format!("new Set({all}.map(it => getComputedStyle(it).backgroundColor))");
        browser.evaluate(&format!("[...{colours}].sort()"))
    };
    click(&browser, "received", 0);
    assert_eq!(colours(".digit:is(.check, .wrong, .marked, .repaired)"), colours(".key i"));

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
fn the_message_box_reads_what_the_command_reads() {
    let browser = Browser::start();
    for (code, words) in [
        ("hamming --k 4", r#"0x5/1011/5/0x1f/4'h6/8'h5/x"7"/[1,1,0,0]/m = 0 0 1 1/10110"#),
        ("reed-solomon --q 8 --n 5 --k 3", "123/a,a^-1,a+1/0x1ff/1,2,8"),
        ("hamming --q 3 --k 2", "-1,0/0x3"),
    ] {
        let parallel = if code.starts_with("reed") { "--parallel" } else { "" };
        browser.open(&sheet(&format!("{code} {parallel}")), 1200);
        for word in words.split('/') {
            let before = row(&browser, "message");
            browser.fill("#message input", word);
            let encode = |word: &str| {
                let quoted = shlex::try_quote(word).unwrap();
                output(&format!("encode {code} --json -- {quoted}")).stdout
            };
            let (expected, refusal) = (encode(word), browser.text("#refusal"));
            assert_eq!(expected.is_empty(), refusal.starts_with("Not taken: "), "{word}");
            if expected.is_empty() {
                assert_eq!(row(&browser, "message"), before, "{word}");
            } else {
                browser.press(TAB);
                let port = browser.evaluate("document.querySelector('input').value");
                assert_eq!(encode(port.as_str().unwrap()), expected, "{word}");
            }
        }
    }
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
        "secded --k 4 --emit ram --words 2 --external 1rw",
        "bch --k 16 --strengths 1,2 --stream 8 --packed --id-width 2",
        "scrambler --algorithm ccsds --stream 16 --with seed",
        "convolutional --generators 7,5 --termination zero-tail --soft 2 --emit both",
        "sync --marker 1ACFFC1D --k 4 --emit both",
        "interleaver --branches 3 --delay 1 --emit both",
        "chain 'sync --marker 1ACFFC1D --k 4' 'convolutional --generators 7,5' --emit both",
    ] {
        browser.open(&sheet(words), PHONE);
        assert_eq!(browser.text("#verilog"), stdout(words), "{words}");
        let ports = [".example + .timing .port", "td code"];
        let [drawn, listed] = ports.map(|ports| browser.text(ports).len());
        assert!(drawn == listed && !browser.text(".waves text.bus").is_empty(), "{words}");
        let empty = "document.querySelectorAll(':is(td, .purpose, .example):empty').length";
        assert_eq!(browser.evaluate(empty), 0, "{words}");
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
    let instance =
        page.split("<pre id=\"instance-1\"").nth(1).unwrap().split(['>', '<']).nth(1).unwrap();
    let folder =
        folder_with("top.v", &format!("{}module top;\n{instance}\nendmodule\n", stdout(words)));
    let warnings = run(folder.path(), "iverilog -Wportbind top.v");
    assert!(instance.contains(".rst_n ") && !warnings.contains("dangling"), "{warnings}");
}

/// The values that count on a bus, in the first timing diagram that has it.
fn values(page: &str, port: &str) -> Vec<String> {
    let row = page.split(&format!("data-port=\"{port}\"")).nth(1).unwrap();
    let labels = row.split("</g>").next().unwrap().split("<text class=\"bus\"").skip(1);
    labels.map(|label| format!("0x{}", label.split(['>', '<']).nth(1).unwrap())).collect()
}

#[test]
fn the_timing_diagram_shows_what_its_caption_says() {
    let page = sheet("secded --k 8 --emit encoder");
    let codewords = stdout(&format!("encode secded --k 8 {}", values(&page, "data_in").join(" ")));
    assert!(page.contains(">Four words.") && codewords.lines().count() == 4);
    assert_eq!(codewords.lines().collect_vec(), values(&page, "code_out"));

    // One error too many misleads a perfect code, and not an extended one.
    for (n, outcome) in [(7, "taken for another codeword"), (8, "flagged")] {
        let page = sheet(&format!("hamming --n {n} --k 4 --emit decoder"));
        assert!(page.contains(&format!("with 1 error, corrected; with 2 errors, {outcome}.")));
        let words = values(&page, "code_in").into_iter();
        let words = words.map(|word| u8::from_str_radix(&word[2..], 16).unwrap()).collect_vec();
        let errors = words.iter().map(|word| (word ^ words[0]).count_ones());
        assert_eq!(errors.collect_vec(), [0, 1, 2]);
    }

    // The catalogue's check value is 0x31c3.
    let page = sheet("crc --algorithm CRC-16/XMODEM --stream 8");
    let bytes = b"123456789\x31\xc3".map(|byte| format!("{byte:#x}"));
    assert!(page.contains("The text 123456789 goes in, and comes out with its CRC"));
    assert_eq!(values(&page, "m_axis_tdata"), bytes);
}

#[test]
fn paper_has_all_of_it_legibly() {
    let browser = Browser::start();
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    // A wide matrix, waveform and block diagram; and tall gates behind a closed summary.
    for (code, options, closed) in [
        ("secded --k 128", "--emit decoder --pipeline 3 --effort fast", "exact (weights)"),
        ("secded --k 8", "--pipeline 1", "code_out[12]"),
    ] {
        let words = format!("{code} {options}");
        browser.open(&sheet(&words), 1200);
        let labels = "[...document.querySelectorAll('svg text')].map(it => it.firstChild.data)";
        let labels = browser.evaluate(labels);
        let [text, boxes] = browser.print(["-raw", "-bbox"]);
        let (text, verilog) = (squeezed(&text), squeezed(&stdout(&words)));
        let (above, _) = text.split_once(&verilog).expect("the whole Verilog");
        let labels = labels.as_array().unwrap().iter().map(|label| label.as_str().unwrap());
        for label in labels.chain([closed]) {
            assert!(above.contains(&squeezed(label)), "{words}: {label}");
        }
        let info = command::json(&format!("info {code}"));
        let rows = info["check"].as_array().unwrap().iter().map(|row| row.as_array().unwrap());
        for first in (0..info["n"].as_u64().unwrap() as usize).step_by(48) {
            let block = rows.clone().flat_map(|row| row.iter().skip(first).take(48)).join("");
            assert!(above.contains(&block), "{words}: H from column {first}");
        }
        for word in boxes.lines().filter(|line| line.contains("<word ")) {
            let numbers = word.split('"').skip(1).step_by(2).map(|it| it.parse::<f64>().unwrap());
            let (_, top, _, bottom) = numbers.take(4).collect_tuple().unwrap();
            // Type of six points has a box of seven.
            assert!(bottom - top > 6.9, "{words}: {word}");
        }
    }
}

#[test]
fn the_keyboard_scrolls_and_enlarges() {
    let browser = Browser::start();
    browser.open(&sheet("secded --k 100 --emit decoder --pipeline 3 --effort fast"), PHONE);
    let of_focus = |value: &str| browser.evaluate(&format!("document.activeElement.{value}"));
    let tab_to = |class: &str| {
        let is_reached = |_| {
            browser.press(TAB);
            of_focus(&format!("matches('.{class}')")) == true
        };
        assert!((0..20).any(is_reached), "{class}");
    };
    let scale = || {
        let [shown, drawn] = ["clientWidth", "viewBox.baseVal.width"]
            .map(|width| of_focus(&format!("firstElementChild.{width}")).as_f64().unwrap());
        shown / drawn
    };
    tab_to("timing");
    assert_eq!(scale(), 1.0);
    let has_scrolled = |_| {
        browser.press(RIGHT);
        of_focus("scrollLeft") != 0
    };
    assert!((0..100).any(has_scrolled));
    tab_to("drawing");
    assert!(scale() < 0.9);
    browser.press(ENTER);
    assert_eq!(scale(), 1.0);

    let is_light = |colour: &str| {
        let red = format!("getComputedStyle(document.body).{colour}.match(/\\d+/)[0] > 128");
        browser.evaluate(&red) == true
    };
    assert!(is_light("backgroundColor") && !is_light("color"));
    browser.prefer_dark();
    assert!(!is_light("backgroundColor") && is_light("color"));
}

#[test]
fn curves_that_coincide_say_so() {
    // A perfect code flags nothing.
    assert!(sheet("hamming --k 4").contains("silently wrong: the same curve"));
    assert!(!sheet("hamming --n 8 --k 4").contains("the same curve"));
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
