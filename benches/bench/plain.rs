//! The baseline: a code as one masked XOR for each row of its matrix, left to synthesis.

use hdlgen::{Code, Reach};

use crate::Result;
use crate::tools::TOP;

type Matrix = Vec<Vec<u8>>;

fn literal(bits: &[u8]) -> String {
    format!("{}'b{}", bits.len(), bits.iter().rev().map(u8::to_string).collect::<String>())
}

fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix[0].len()).map(|column| matrix.iter().map(|row| row[column]).collect()).collect()
}

fn masked(output: &str, matrix: &Matrix, input: &str) -> String {
    let line = |(bit, row): (usize, &Vec<u8>)| {
        format!("  assign {output}[{bit}] = ^({input} & {});\n", literal(row))
    };
    matrix.iter().enumerate().map(line).collect()
}

/// A code over GF(2^m), whose symbols are m bits each.
struct Binary {
    code: Code,
    n: usize,
    k: usize,
    m: usize,
}

impl Binary {
    fn new(words: &str) -> Result<Self> {
        let code: Code = words.parse()?;
        let info: serde_json::Value = serde_json::from_str(&code.info_json()?)?;
        let size = |key: &str| serde_json::from_value::<usize>(info[key].clone());
        Ok(Self { n: size("n")?, k: size("k")?, m: size("q")?.ilog2() as usize, code })
    }

    fn bits(&self, symbols: &[u16]) -> Vec<u8> {
        symbols
            .iter()
            .flat_map(|symbol| (0..self.m).map(move |bit| (symbol >> bit & 1) as u8))
            .collect()
    }

    /// The matrix of a linear map on so many symbols.
    fn matrix(
        &self,
        length: usize,
        map: impl Fn(&[u16]) -> hdlgen::Result<Vec<u16>>,
    ) -> Result<Matrix> {
        let column =
            |bit: usize| Ok(self.bits(&map(&word(length, bit / self.m, &[1 << (bit % self.m)]))?));
        Ok(transposed(&(0..length * self.m).map(column).collect::<Result<_>>()?))
    }
}

/// Zeros, but for these symbols from position `at` on.
fn word(length: usize, at: usize, symbols: &[u16]) -> Vec<u16> {
    let mut word = vec![0; length];
    word[at..][..symbols.len()].copy_from_slice(symbols);
    word
}

pub fn encoder(code: &str) -> Result<String> {
    let binary = Binary::new(code)?;
    let rows = binary.matrix(binary.k, |message| binary.code.encode(message))?;
    let (k, n, body) = (rows[0].len(), rows.len(), masked("code_out", &rows, "data_in"));
    let ports = format!("input [{k}-1:0] data_in, output [{n}-1:0] code_out");
    Ok(format!("module {TOP} ({ports});\n{body}endmodule\n"))
}

/// For errors in one symbol or in two neighbouring bits, with the data in the low bits: the syndrome
/// is compared with that of every pattern which the code corrects.
pub fn decoder(code: &str) -> Result<String> {
    let binary = Binary::new(code)?;
    let (decoder, length) = (binary.code.decoder(Reach::default())?, binary.n);
    let check = binary.matrix(length, |word| Ok(decoder.decode(word, &[])?.syndrome))?;
    let (r, n, k) = (check.len(), check[0].len(), binary.k * binary.m);
    let singles = (0..length)
        .flat_map(|at| (1..1_u32 << binary.m).map(move |value| word(length, at, &[value as u16])));
    let pairs = (0..length - 1).map(|at| word(length, at, &[1, 1]));
    let (mut lookup, mut hits, mut count) = (String::new(), vec![Vec::new(); n], 0);
    for pattern in singles.chain(pairs) {
        let decoded = decoder.decode(&pattern, &[])?;
        if decoded.correction.is_some_and(|found| found.codeword.iter().all(|&symbol| symbol == 0))
        {
            let syndrome = literal(&binary.bits(&decoded.syndrome));
            lookup += &format!("  assign hit[{count}] = syndrome == {syndrome};\n");
            let wrong = hits.iter_mut().zip(binary.bits(&pattern)).filter(|(_, bit)| *bit == 1);
            wrong.for_each(|(hits, _)| hits.push(format!("hit[{count}]")));
            count += 1;
        }
    }
    for (bit, hits) in hits.iter().enumerate().take(k) {
        lookup += &format!("  assign error[{bit}] = {};\n", hits.join(" | "));
    }
    let syndrome = masked("syndrome", &check, "code_in");
    Ok(format!(
        "module {TOP} (input [{n}-1:0] code_in, output [{k}-1:0] data_out,
  output [{r}-1:0] syndrome, output corrected, output uncorrectable);
  wire [{count}-1:0] hit;
  wire [{k}-1:0] error;
{syndrome}{lookup}  assign data_out = code_in[{k}-1:0] ^ error;
  assign corrected = |hit;
  assign uncorrectable = |syndrome & ~corrected;
endmodule
"
    ))
}

pub fn crc32_step(width: usize) -> String {
    let shift =
        |crc: u32, bit: bool| (crc >> 1) ^ if (crc & 1 == 1) != bit { 0xEDB8_8320 } else { 0 };
    let column = |input: usize| {
        let start = 1u32.checked_shl(input as u32).unwrap_or(0);
        let crc = (0..width).map(|bit| input == 32 + bit).fold(start, shift);
        (0..32).map(|bit| (crc >> bit & 1) as u8).collect()
    };
    let rows = transposed(&(0..32 + width).map(column).collect());
    let body = masked("crc_out", &rows, "{data_in, crc_in}");
    let top = width - 1;
    let ports = format!("input [31:0] crc_in, input [{top}:0] data_in, output [31:0] crc_out");
    format!("module {TOP} ({ports});\n{body}endmodule\n")
}
