//! Public vectors of the named standards, held against the model and the circuits. A comment names
//! where each was published.

use hdlgen::{Code, Reach};

use crate::bench::{binary, parallel, stream};
use crate::command::json;

fn bits(value: u64, width: usize) -> Vec<u16> {
    (0..width).map(|bit| u16::from(bit < 64 && value >> bit & 1 == 1)).collect()
}

fn ramp(first: usize, step: usize, length: usize, bits: usize) -> Vec<u16> {
    (0..length).map(|index| ((first + step * index) % (1 << bits)) as u16).collect()
}

fn bytes(hex: &str) -> Vec<u16> {
    (0..hex.len()).step_by(2).map(|at| u16::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn reversed(word: &[u16]) -> Vec<u16> {
    word.iter().rev().copied().collect()
}

fn model_agrees(name: &str, message: &[u16], codeword: &[u16], damaged: &[u16]) {
    let code: Code = name.parse().unwrap();
    assert_eq!(code.encode(message).unwrap(), codeword, "{name}");
    let decoded = code.decoder(Reach::default()).unwrap().decode(damaged, &[]).unwrap();
    assert_eq!(decoded.correction.unwrap().message, message, "{name}");
}

/// Pairs of `data_in` and `code_out`.
fn short(name: &str, vectors: &[(u64, u64)]) {
    let info = json(&format!("info {name}"));
    let [n, k, t] = ["n", "k", "t"].map(|key| info[key].as_u64().unwrap() as usize);
    for (index, &(data, code)) in vectors.iter().enumerate() {
        let damaged = bits(code ^ ((1 << t) - 1) << (n - t - index), n);
        let (message, codeword) = (bits(data, k), bits(code, n));
        model_agrees(name, &message, &codeword, &damaged);
        assert_eq!(parallel(name, "data_in", &message, 1, &["code_out"]), [binary(&codeword, 1)]);
        if index == 0 {
            let got = parallel(
                &format!("{name} --emit decoder"),
                "code_in",
                &damaged,
                1,
                &["data_out", "corrected"],
            );
            assert_eq!(got, [binary(&message, 1), "1".into()], "{name}");
        }
    }
}

/// Message and check symbols in the order in which they are sent.
fn reed_solomon(name: &str, bits: usize, message: &[u16], checks: &[u16]) {
    let sent = [message, checks].concat();
    let mut damaged = sent.clone();
    damaged.iter_mut().step_by(2).take(checks.len() / 2).for_each(|symbol| *symbol ^= 0x5a);
    model_agrees(name, &reversed(message), &reversed(&sent), &reversed(&damaged));
    assert_eq!(stream(&format!("{name} --effort fast"), message, bits), sent, "{name}");
    assert_eq!(
        stream(&format!("{name} --effort fast --emit decoder"), &damaged, bits),
        message,
        "{name}"
    );
}

#[test]
fn binary_standards() {
    // Public forum posts and test benches
    short("preset mipi-header", &[(0x1f037, 0x3f01f037)]);
    // Constants in public HDMI transmitters
    short("preset hdmi-header", &[(0x50181, 0xf4050181)]);
    // Constants in public HDMI transmitters
    short("preset hdmi-packet", &[(0x201c45dd87d, 0x12000201c45dd87d)]);
    // Tables in public teletext software
    short(
        "preset teletext-8-4",
        &[
            (0x0, 0x15),
            (0x1, 0x2),
            (0x2, 0x49),
            (0x3, 0x5e),
            (0x4, 0x64),
            (0x5, 0x73),
            (0x6, 0x38),
            (0x7, 0x2f),
        ],
    );
    // Tables in public teletext software
    short("preset teletext-24-18", &[(0x134, 0x80932b), (0x136, 0x9332)]);
    // The sync and idle words
    short("preset pocsag", &[(0xf9a42, 0x7cd215d8)]);
    // Tables in diarmuidcwc/AcraNetwork and g4klx/MMDVMHost
    short(
        "preset irig106-golay",
        &[
            (0x800, 0x800c75),
            (0x400, 0x40063b),
            (0x200, 0x200f68),
            (0x100, 0x1007b4),
            (0x80, 0x803da),
            (0x40, 0x40d99),
            (0x20, 0x206cd),
            (0x10, 0x10367),
            (0x8, 0x8dc6),
            (0x4, 0x4a97),
            (0x2, 0x293e),
        ],
    );
    short("preset p25-golay", &[(0x800, 0x800c75)]);
    // Table in g4klx/MMDVMHost
    short("preset dmr-golay", &[(0x1, 0x18eb), (0x2, 0x293e)]);
    // Tests of zxing/zxing
    short("preset qr-format", &[(0x5, 0x40ce)]);
    // Tests of zxing/zxing
    short("preset qr-version", &[(0x7, 0x7c94), (0x8, 0x85bc), (0x9, 0x9a99)]);
}

#[test]
fn reed_solomon_standards() {
    // Tests of zxing/zxing; the HELLO WORLD tutorial example
    let message = bytes("10200c566180ec11ec11ec11ec11ec11");
    reed_solomon(
        "reed-solomon --q 256 --n 26 --k 16",
        8,
        &message,
        &[165, 36, 212, 193, 237, 54, 199, 135, 44, 85],
    );
    // Self-test of a public DAB receiver
    let message = ramp(1, 1, 188, 8);
    reed_solomon(
        "preset dvb-rs",
        8,
        &message,
        &[195, 231, 90, 194, 142, 112, 85, 171, 63, 242, 251, 154, 1, 82, 33, 222],
    );
    // Tests of aicodix/code
    let message = ramp(1, 1, 239, 8);
    reed_solomon(
        "preset g709",
        8,
        &message,
        &[1, 126, 147, 48, 155, 224, 3, 157, 29, 226, 40, 114, 61, 30, 244, 75],
    );
    // Tests of kplabs-pl/reed-solomon-ccsds
    let message = ramp(0, 1, 223, 8);
    reed_solomon(
        "preset ccsds-conventional",
        8,
        &message,
        &[
            47, 189, 79, 180, 116, 132, 148, 185, 172, 213, 84, 98, 114, 18, 238, 179, 235, 237,
            65, 25, 29, 225, 211, 99, 32, 234, 73, 41, 11, 37, 171, 207,
        ],
    );
    // Tests of kplabs-pl/reed-solomon-ccsds
    let message = bytes(
        "00070e151c232a31373e444a50555a5f64686c707376797b7c7e7f7f7f7f7f7e7c7a7875726f6b67635e\
         59544e48423c362f28211a130c05fef6efe8e1dad3cdc6c0bab4aea9a39f9a96928e8b88868482818080\
         808081828385888a8d9195999da2a7adb2b8bec5cbd2d8dfe6eef5fc030a111920272d343a41474d5258\
         5d62666a6e7275777a7c7d7e7f7f7f7f7e7d7b797774716d6965605c56514b453f39322c251e17100901\
         faf3ece5ded7d0c9c3bdb7b1aba6a19c9894908d8a87858381808080808081838486898c8f93979ba0a5\
         aaafb5bbc1c8ced5dce3eaf1f8",
    );
    reed_solomon(
        "preset ccsds",
        8,
        &message,
        &[
            66, 141, 255, 179, 68, 190, 95, 40, 109, 184, 102, 163, 81, 251, 182, 255, 244, 118,
            110, 43, 128, 128, 100, 134, 46, 135, 172, 228, 248, 99, 25, 81,
        ],
    );
    // Computed with reedsolo
    reed_solomon(
        "preset ccsds-239",
        8,
        &ramp(0, 1, 239, 8),
        &[151, 85, 19, 63, 39, 20, 163, 251, 224, 16, 30, 143, 14, 10, 193, 210],
    );
    // Three words from reedsolo, sent a symbol of each in turn
    let checks = bytes(
        "fcbba7793678072f95b86efe907bc433a9cc9186e32ef0457b04d84d9e5158159e7e821d61d175fe908fff4244c20c3f",
    );
    reed_solomon("preset ccsds-239 --interleave 3 --shorten 657", 8, &ramp(3, 7, 60, 8), &checks);
    // Computed with reedsolo; four check symbols of each agree with quoted task-force examples
    let message = ramp(1023, 1023, 514, 10);
    reed_solomon(
        "preset kr4",
        10,
        &message,
        &[451, 952, 674, 140, 539, 287, 460, 438, 559, 883, 542, 885, 930, 191],
    );
    // A public fixture, recomputed with reedsolo
    let message = ramp(19, 73, 514, 10);
    reed_solomon(
        "preset kp4",
        10,
        &message,
        &[
            556, 914, 992, 552, 268, 444, 316, 575, 195, 848, 590, 298, 12, 485, 306, 948, 337, 8,
            4, 773, 740, 232, 799, 605, 6, 452, 242, 31, 18, 569,
        ],
    );
}

/// The masks are the Linux driver's constant, and one computed with bchlib.
#[test]
fn erased_flash_is_a_codeword() {
    for (t, mask) in [(4, "0x2813cc3996ac7"), (8, "0xef512e09ed939ac29779e524b5")] {
        let name = format!("preset nand-bch{t}");
        let spelled: Code = format!("bch --k 4096 --t {t} --invert {mask}").parse().unwrap();
        assert_eq!(name.parse::<Code>().unwrap().fingerprint(), spelled.fingerprint());
        let erased = vec![1; 4096 + 13 * t];
        let mut damaged = erased.clone();
        damaged.iter_mut().step_by(500).take(t).for_each(|bit| *bit = 0);
        model_agrees(&name, &[1; 4096], &erased, &damaged);

        let pack = |word: &[u16]| -> Vec<u16> {
            let byte =
                |bits: &[u16]| bits.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum();
            reversed(word).chunks(8).map(byte).collect()
        };
        assert_eq!(stream(&name, &[0xff; 512], 8), vec![0xff; erased.len().div_ceil(8)]);
        assert_eq!(
            stream(&format!("{name} --effort fast --emit decoder"), &pack(&damaged), 8),
            [0xff; 512]
        );
    }
}

/// The standard gives g(x) as the product of these; the tests of aicodix/code list them.
#[test]
fn dvb_s2_keeps_one_field_for_all_lengths() {
    const FACTORS: [u64; 12] = [
        0x1002d, 0x10173, 0x10fbd, 0x15a55, 0x11f2f, 0x1f7b5, 0x1af65, 0x17367, 0x10ea1, 0x175a7,
        0x13a2d, 0x11ae3,
    ];
    for (n, k, t) in [(16200, 16008, 12), (32400, 32208, 12), (43200, 43040, 10), (58320, 58192, 8)]
    {
        let mut generator = bits(1, n);
        for factor in &FACTORS[..t] {
            let coefficient = |power: usize| {
                let terms = (0..=power.min(16)).filter(|shift| factor >> shift & 1 == 1);
                terms.fold(0, |sum, shift| sum ^ generator[power - shift])
            };
            generator = (0..n).map(coefficient).collect();
        }
        let mut damaged = generator.clone();
        damaged.iter_mut().step_by(1301).take(t).for_each(|bit| *bit ^= 1);
        model_agrees(&format!("bch --n {n} --k {k}"), &bits(1, k), &generator, &damaged);
    }
    let short = json("info bch --n 3240 --k 3072 --t 12");
    assert_eq!(short["root_field_poly"], "x^14+x^5+x^3+x+1");
}
