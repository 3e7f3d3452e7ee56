//! The optimiser's counts, held so that they cannot slip. Lower a figure when a change improves it.

use crate::command::{output, text};

/// Cells and depth, as `--stats` gives them.
pub fn size(words: &str) -> (usize, usize) {
    let output = output(&format!("{words} --stats"));
    let stats = text(&output.stderr);
    let after = stats.lines().find_map(|line| line.trim().strip_prefix("after"));
    let figures = after.unwrap_or_else(|| panic!("{words}\n{stats}")).split_whitespace();
    let figures: Vec<usize> = figures.map(|figure| figure.parse().unwrap()).collect();
    (figures[1], figures[3])
}

#[test]
fn crc_32_steps_keep_their_size() {
    let held = [
        (8, "lut4", 45, 2),
        (8, "lut6", 38, 2),
        (32, "gates", 229, 6),
        (32, "lut4", 132, 3),
        (32, "lut6", 89, 3),
        (64, "gates", 433, 7),
        (64, "lut4", 187, 4),
        (64, "lut6", 142, 3),
        (512, "lut4", 1041, 5),
        (512, "lut6", 702, 4),
    ];
    for (width, target, cells, depth) in held {
        let words = format!("crc --algorithm CRC-32 --emit step --data-width {width}");
        let found = size(&format!("{words} --target {target}"));
        assert!(found.0 <= cells && found.1 <= depth, "{width} bits, {target}: {found:?}");
    }
}

/// Multiplies by x in the field of AES.
fn twice(byte: u8) -> u8 {
    (byte << 1) ^ ((byte >> 7) * 0x1b)
}

#[test]
fn mix_columns_of_aes_needs_no_more_than_the_published_97_gates() {
    let entry = |row: usize, column: usize| {
        let byte = 1 << (column % 8);
        let products = [twice(byte), twice(byte) ^ byte, byte, byte];
        (products[(4 + column / 8 - row / 8) % 4] >> (row % 8) & 1).to_string()
    };
    let rows: Vec<String> = (0..32).map(|row| (0..32).map(|c| entry(row, c)).collect()).collect();
    let (gates, _) =
        size(&format!("xor --matrix '{}' --target gates --max-depth none", rows.join(";")));
    assert!(gates <= 97, "{gates}");
}

#[test]
fn stages_shorten_a_crc_with_a_partial_word_down_to_its_loop() {
    let engine = "crc --algorithm CRC-32 --data-width 64 --target lut4 --effort fast";
    let depths = [1, 2, 3, 5].map(|stages| size(&format!("{engine} --keep --pipeline {stages}")).1);
    assert!(depths.is_sorted_by(|a, b| a > b), "{depths:?}");
    assert!(depths[3] <= size(&format!("{engine} --pipeline 3")).1, "{depths:?}");
}

#[test]
fn mapped_circuits_keep_their_size() {
    for (words, cells, depth) in [
        ("secded --k 64", 30, 2),
        ("secded --k 64 --emit decoder", 110, 4),
        ("secded --k 64 --emit decoder --target lut4", 140, 5),
        ("crc --algorithm CRC-32 --emit step --data-width 64 --target lut4", 180, 4),
    ] {
        let found = size(&format!("{words} --mapped"));
        assert!(found.0 <= cells && found.1 <= depth, "{words}: {found:?}");
    }
}

#[test]
fn the_sections_add_up_to_the_whole() {
    let stats = output("preset dvb-rs --stream 3 --packed --emit decoder --effort fast --stats");
    let stats = text(&stats.stderr);
    let rows = Vec::from_iter(stats.lines().skip_while(|line| !line.contains("after")));
    let figures = |row: &str| Vec::from_iter(row.split(' ').flat_map(str::parse::<usize>));
    for column in 0..3 {
        let sum: usize = rows[1..].iter().map(|row| figures(row)[column]).sum();
        assert_eq!(sum, figures(rows[0])[column], "{stats}");
    }
    assert_eq!(rows.iter().filter(|row| row.contains("forney_lane")).count(), 1, "{stats}");
}
