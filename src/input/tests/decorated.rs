//! Clean data under titles, beside labels, above totals and in several locales. A reader must give
//! the clean data, a note or a refusal; and where the decoration is plain, the clean data alone.

use std::fmt::Debug;

use fastrand::Rng;
use num_bigint::BigUint;

use super::gf;
use crate::algebra::Symbol;
use crate::error::{Notes, Result};
use crate::input::matrix::parse_matrix;
use crate::input::weights::parse_weights;
use crate::input::word_list::split_words;
use crate::input::{Expected, parse_word};

const CASES: usize = 3000;
const SEPARATORS: [&str; 6] = [" ", "  ", "\t", ",", ", ", ";"];
const PLAIN_TITLES: [&str; 3] = ["Measurements", "Values from the lecture", "# from run 12"];
const NUMBERED_TITLES: [&str; 10] = [
    "Exercise 5.3",
    "Table 1",
    "Homework 10",
    "# 2024",
    "Year 2020",
    "Page 101 of 110",
    "Hamming (7,4)",
    "2024-01-10",
    "n = 7, k = 4",
    "Problem 1: 2 parts",
];
const TOTALS: [&str; 6] = ["Total", "All", "Gesamt", "Итого", "合计", "Σ"];

fn pick<T: Copy>(random: &mut Rng, all: &[T]) -> T {
    all[random.usize(..all.len())]
}

/// The lines of a file, and whether any of them could mislead.
struct Page {
    random: Rng,
    separator: &'static str,
    lines: Vec<String>,
    tricky: bool,
}

impl Page {
    fn under_title(seed: usize) -> Self {
        let mut random = Rng::with_seed(seed as u64);
        let separator = pick(&mut random, &SEPARATORS);
        let mut page = Self { random, separator, lines: Vec::new(), tricky: false };
        if page.tricks() {
            let title = pick(&mut page.random, &NUMBERED_TITLES);
            page.lines.push(title.replacen(' ', pick(&mut page.random, &[" ", separator]), 1));
        } else if page.random.bool() {
            page.lines.push(pick(&mut page.random, &PLAIN_TITLES).to_owned());
        }
        page
    }

    /// Whether to add one more decoration that could mislead.
    fn tricks(&mut self) -> bool {
        let now = self.random.usize(..5) == 0;
        self.tricky |= now;
        now
    }

    fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        let cells: Vec<String> = cells.into_iter().map(|cell| cell.to_string()).collect();
        self.lines.push(cells.join(self.separator));
    }

    fn check<T: PartialEq + Debug>(&self, clean: T, read: impl Fn(&str, &mut Notes) -> Result<T>) {
        let (text, mut notes) = (self.lines.join("\n") + "\n", Notes::new());
        let found = read(&text, &mut notes);
        let sound = match self.tricky {
            true => found.as_ref().map_or(true, |found| *found == clean || !notes.is_empty()),
            false => found == Ok(clean) && notes.is_empty(),
        };
        assert!(sound, "{text}gives {found:?} and {notes:?}");
    }
}

#[test]
fn weights_are_never_misread_in_silence() {
    let alphabets = [
        ["a", "b", "c", "d", "e", "f"],
        ["s1", "s2", "s3", "s4", "s5", "s6"],
        ["sun", "rain", "snow", "fog", "hail", "wind"],
        ["Red", "Green", "Blue", "Cyan", "Black", "White"],
    ];
    for seed in 0..CASES {
        let mut page = Page::under_title(seed);
        let names = &pick(&mut page.random, &alphabets)[..page.random.usize(3..=6)];
        let most = pick(&mut page.random, &[9, 999, 30_000]);
        let mut counts: Vec<u32> = names.iter().map(|_| page.random.u32(1..=most)).collect();
        counts.sort_by(|a, b| b.cmp(a));
        let sum: u32 = counts.iter().sum();
        page.tricky |= [counts[0], counts[counts.len() - 1]].iter().any(|end| sum - end == 100);
        page.tricky |= (1900..2100).contains(&counts[0]);
        let locale = if page.tricks() { page.random.usize(1..=5) } else { 0 };
        let written = |count: u32| match (locale, count / 1000) {
            (1..=3, high @ 1..) => {
                format!("{high}{}{:03}", [".", ",", " "][locale - 1], count % 1000)
            }
            (4 | 5, _) => format!("{}{}{}", count / 10, [".", ","][locale - 4], count % 10),
            _ => count.to_string(),
        };
        let mut rows: Vec<[String; 2]> = names
            .iter()
            .zip(&counts)
            .map(|(&name, &count)| [name.into(), written(count)])
            .collect();
        if page.tricks() {
            rows.push([pick(&mut page.random, &TOTALS).into(), written(sum)]);
        }
        let sideways = page.random.usize(..4) == 0;
        if sideways || page.random.bool() {
            rows.insert(
                0,
                ["symbol".into(), pick(&mut page.random, &["count", "n", "Weight"]).into()],
            );
        }
        match sideways {
            true => (0..2).for_each(|at| page.row(rows.iter().map(|row| &row[at]))),
            false => rows.iter().for_each(|row| page.row(row)),
        }
        let clean: Vec<BigUint> = counts.iter().map(|&count| count.into()).collect();
        page.check(clean, |text, notes| {
            let values = parse_weights(text, false, notes)?.values;
            Ok(values
                .iter()
                .map(|value| value * counts[0] / (&values[0]).max(&1_u8.into()))
                .collect())
        });
    }
}

/// Rows of symbols, some with a first one in a spelling that no reader knows.
fn symbols(page: &mut Page, q: usize, width: usize) -> (Vec<Vec<Symbol>>, Vec<Vec<String>>) {
    let random = &mut page.random;
    let height = random.usize(2..5);
    let mut row = |_| (0..width).map(|_| random.u16(..q as Symbol)).collect::<Vec<_>>();
    let rows: Vec<Vec<Symbol>> = (0..height).map(&mut row).collect();
    let mut cells: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(Symbol::to_string).collect()).collect();
    if page.tricks() {
        for _ in 0..page.random.usize(1..width) {
            let slip = pick(&mut page.random, &["O", "l", "?", "g", "γ", "no", "n/a", "u+1"]);
            cells[0][page.random.usize(..width)] = slip.into();
        }
    }
    (rows, cells)
}

#[test]
fn matrices_are_never_misread_in_silence() {
    for seed in 0..CASES {
        let mut page = Page::under_title(seed);
        let (q, width) = (pick(&mut page.random, &[2, 2, 3, 4, 16]), page.random.usize(4..9));
        let (rows, mut cells) = symbols(&mut page, q, width);
        // Such rows may as well be an index, a header or a total.
        let counts = |list: Vec<Symbol>| list[0] < 2 && list.windows(2).all(|p| p[1] == p[0] + 1);
        let sums = |rows: &[Vec<Symbol>]| -> Vec<Symbol> {
            (0..width).map(|at| rows.iter().map(|row| row[at]).sum()).collect()
        };
        page.tricky |= counts(rows[0].clone()) || counts(rows.iter().map(|row| row[0]).collect());
        page.tricky |= sums(&rows[..rows.len() - 1]) == rows[rows.len() - 1];
        let (labelled, totalled) = (page.random.bool(), page.tricks());
        if labelled {
            (0..).zip(&mut cells).for_each(|(at, row)| row.insert(0, format!("s{at}")));
        } else if page.random.usize(..4) == 0 && page.separator == " " {
            cells[0].insert(0, "H =".into());
        }
        if labelled && totalled {
            let sums = sums(&rows).into_iter().map(|sum| sum.to_string());
            cells.push([pick(&mut page.random, &TOTALS).into()].into_iter().chain(sums).collect());
        }
        if page.random.bool() {
            let names = (0..width).map(|at| format!("bit{at}"));
            page.row(labelled.then(|| "name".into()).into_iter().chain(names));
        }
        cells.iter().for_each(|row| page.row(row));
        page.check(rows, |text, notes| {
            let matrix = parse_matrix(text.to_owned(), &gf(q), false, notes)?;
            Ok(matrix.rows().map(<[Symbol]>::to_vec).collect())
        });
    }
}

#[test]
fn words_are_never_misread_in_silence() {
    for seed in 0..CASES {
        let mut page = Page::under_title(seed);
        let (q, length) = (pick(&mut page.random, &[2, 2, 3, 16]), page.random.usize(4..9));
        let (words, cells) = symbols(&mut page, q, length);
        let separator = if q < 10 && page.random.bool() { "" } else { page.separator };
        let (label, labelled) = match page.tricks() {
            true => (pick(&mut page.random, &["Received: ", "word ", "rx,", "w1 = ", "1) "]), 1),
            false => (pick(&mut page.random, &["", "", "Received: ", "r = "]), cells.len()),
        };
        let line = |(at, row): (usize, &Vec<String>)| {
            format!("{}{}", if at < labelled { label } else { "" }, row.join(separator))
        };
        page.lines.extend(cells.iter().enumerate().map(line));
        page.check(words, |text, notes| {
            let field = &gf(q);
            let lines = split_words(text, Expected::Word { field, length }, notes)?;
            lines.iter().map(|(_, line)| Ok(parse_word(line, field, length, false)?.0)).collect()
        });
    }
}
