//! Random codes, with their sizes at or beside the edges.

use fastrand::Rng;

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// One of `choices` once in `odds` times, else nothing.
fn maybe(random: &mut Rng, odds: u32, choices: &[&str]) -> String {
    if random.u32(..odds) == 0 { format!(" {}", pick(random, choices)) } else { String::new() }
}

fn matrix(random: &mut Rng, q: usize, height: usize, width: usize) -> String {
    let mut row = |_| (0..width).map(|_| random.usize(..q).to_string()).collect::<String>();
    (0..height).map(&mut row).collect::<Vec<_>>().join(";")
}

fn family(random: &mut Rng) -> String {
    let q = pick(random, &[2, 2, 2, 2, 2, 2, 3, 4, 5, 9]);
    let (k, r) = (
        random.usize(1..=if q == 2 { 12 } else { 3 }),
        random.usize(1..=if q == 2 { 7 } else { 3 }),
    );
    let n = k + r;
    match random.u8(..14) {
        0 => format!("hamming --q {q} --k {k}{}", maybe(random, 3, &["--layout positional"])),
        1 => format!(
            "secded --k {}{}",
            if random.bool() { random.usize(1..40) } else { 8 * random.usize(1..5) },
            maybe(random, 3, &["--construction hsiao"])
        ),
        2 => format!("parity --q {q} --k {k}{}", maybe(random, 3, &["--odd"])),
        3 => format!("repetition --q {q} --k {} --n {}", k % 2 + 1, (k % 2 + 1) * r),
        4 => format!("linear --q {q} --generator {}", matrix(random, q, k, n)),
        5 => format!("linear --q {q} --check {}", matrix(random, q, r, n)),
        6 => format!("golay --n {}", pick(random, &[23, 24])),
        7 | 8 => {
            let terms: String =
                (1..r).rev().map(|power| format!("+{}x^{power}", random.usize(..q))).collect();
            format!(
                "cyclic --q {q} --n {n} --poly x^{r}{terms}+1{}",
                maybe(random, 5, &["--non-systematic"])
            )
        }
        9 => {
            let m = random.usize(..6);
            format!(
                "reed-muller --m {m} --r {}{}",
                random.usize(..=m),
                maybe(random, 2, &["--variables msb-first"])
            )
        }
        10 => {
            let root = maybe(random, 3, &["--first-root 0", "--first-root 2", "--first-root 5"]);
            let most = if q == 2 { 8 } else { 3 };
            format!(
                "bch --q {q} --k {} --distance {}{root}",
                pick(random, &[k, 3 * k]),
                random.usize(2..=most)
            )
        }
        11 => {
            let (q, r) = (pick(random, &[7, 8, 8, 16, 16, 32]), random.usize(1..=5));
            let alpha = maybe(random, 3, &["--alpha a^2", "--alpha a^7"]);
            format!(
                "reed-solomon --q {q} --n {} --k {k} --first-root {}{alpha}",
                k + r,
                random.usize(..4)
            )
        }
        12 => {
            let q = pick(random, &[4, 5, 7, 8]);
            let mut locators: Vec<String> =
                (0..q).map(|locator: usize| locator.to_string()).collect();
            random.shuffle(&mut locators);
            let n = random.usize(3..=q);
            format!(
                "grs --q {q} --k {} --locators {}",
                n - random.usize(1..n.min(4)),
                locators[..n].join(",")
            )
        }
        _ => format!(
            "preset {}",
            pick(random, &["teletext-8-4", "teletext-24-18", "qr-format", "dmr-golay", "pocsag"])
        ),
    }
}

pub fn block_code(random: &mut Rng) -> String {
    let transforms =
        ["--extend", "--shorten 1", "--shorten 2", "--puncture 1", "--puncture 0,2", "--dual"];
    let inversions = ["--invert auto", "--invert 0x1", "--invert 0x5"];
    family(random)
        + &maybe(random, 3, &transforms)
        + &maybe(random, 6, &transforms)
        + &maybe(random, 5, &inversions)
}

/// One error or two in a short word, in a field of any characteristic.
pub fn short_cyclic(random: &mut Rng) -> String {
    let (q, poly, r, n) = pick(
        random,
        &[
            (2, "0xB", 3, 7),
            (2, "0x13", 4, 15),
            (2, "0x1D1", 8, 15),
            (3, "x^2+x+2", 2, 4),
            (2, "0x7", 2, 3),
        ],
    );
    format!("cyclic --q {q} --poly {poly} --n {}", pick(random, &[r + 1, n, n, n]))
}

pub fn burst_code(random: &mut Rng) -> String {
    let (poly, burst, r, n) =
        pick(random, &[("0x1D", 2, 4, 7), ("0x79", 3, 6, 15), ("0xB", 1, 3, 7)]);
    format!("cyclic --poly {poly} --n {} --burst {burst}", pick(random, &[r + 1, r + 2, n, n]))
}

pub fn bch(random: &mut Rng) -> String {
    let size = pick(random, &["--k 1", "--k 2", "--k 8", "--n 15", "--n 16", "--n 31"]);
    let roots = maybe(random, 4, &["--first-root 0", "--first-root 2"]);
    format!("bch {size} --t {}{roots}", pick(random, &[2, 2, 3]))
}

pub fn reed_solomon(random: &mut Rng) -> String {
    let (q, checks) = pick(random, &[(4, 2), (8, 2), (8, 3), (8, 4), (16, 2), (16, 4), (16, 5)]);
    let n = pick(random, &[checks + 1, checks + 2, q - 2, q - 1, q - 1]).clamp(checks + 1, q - 1);
    format!("reed-solomon --q {q} --n {n} --k {} --first-root {}", n - checks, random.usize(..3))
}

pub fn strengths(random: &mut Rng) -> String {
    let family = pick(random, &["bch", "bch", "bch --first-root 0", "reed-solomon"]);
    let (k, list) = (pick(random, &[2, 5, 8]), pick(random, &["1,2", "2,1", "1,3,2"]));
    format!("{family} --k {k} --strengths {list}")
}

/// Any width from one bit up, and whole bytes where a core needs them.
pub fn crc(random: &mut Rng, widths: &[usize]) -> String {
    let width = pick(random, widths);
    let [poly, init, xor_out] = [(); 3].map(|()| random.u128(..1 << width));
    format!("crc --width {width} --poly {:#x} --init {init:#x} --xor-out {xor_out:#x}", poly | 1)
        + &maybe(random, 2, &["--reflect-in"])
        + &maybe(random, 2, &["--reflect-out"])
}

pub fn sequence(random: &mut Rng, kinds: &[&str]) -> String {
    let degree = pick(random, &[1, 2, 4, 7, 9, 16, 31, 58, 70]);
    let terms: String = (1..degree)
        .rev()
        .filter(|_| random.usize(..degree) < 2)
        .map(|power| format!("+x^{power}"))
        .collect();
    let kind = pick(random, kinds);
    format!("{kind} --poly x^{degree}{terms}+1 --init {:#x}", random.u128(1..1 << degree))
}

pub fn xor(random: &mut Rng) -> String {
    let [height, width] = [(); 2].map(|()| pick(random, &[1, 2, 7, 11]));
    format!("xor --matrix {}", matrix(random, 2, height, width))
}

pub fn source(random: &mut Rng) -> String {
    let weights: Vec<String> = (0..pick(random, &[1, 2, 3, 4, 5, 11]))
        .map(|_| random.u32(..20).pow(2).to_string())
        .collect();
    format!("{} --weights {}", pick(random, &["huffman", "shannon-fano"]), weights.join(","))
}
