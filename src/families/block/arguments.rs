//! The options of the simpler families of block codes.

use clap::{Arg, ArgGroup, Args};

use super::family::{BlockFamily, STREAMS, WORDS};
use super::field::FieldChoice;
use super::transforms;
use crate::algebra::Symbol;
use crate::code::{
    BlockCode, address, cyclic, golay, hamming, linear, parity, reed_muller, reed_solomon,
    repetition, secded, transform,
};
use crate::error::Result;
use crate::family::Traps;
use crate::input;

/// Hamming codes: full, shortened or extended, over any field
#[derive(Args)]
pub(crate) struct Hamming {
    /// The length; alone, it must be a full one such as 7 or 15
    #[arg(long)]
    n: Option<usize>,
    /// The message symbols; with one check symbol more than they need, the code is extended
    #[arg(long, visible_alias = "width")]
    k: Option<usize>,
    /// Where the check symbols stand
    #[arg(long, default_value = "systematic")]
    layout: hamming::Layout,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for Hamming {
    const EXAMPLE: [&str; 4] = ["hamming --n 7 --k 4", "--emit decoder", "1010", "1000101"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        hamming::new(&self.field.field()?, self.n, self.k, self.layout)
    }
}

/// Correct one error and detect two, with the fewest check bits
#[derive(Args)]
pub(crate) struct Secded {
    /// The data bits
    #[arg(long, visible_alias = "width")]
    k: usize,
    /// The length, which follows from K; any other is refused
    #[arg(long)]
    n: Option<usize>,
    /// The rule that chooses the matrix
    #[arg(long, default_value = "compact")]
    construction: secded::Construction,
    /// Let the checks also cover an address of A bits, which is not stored
    #[arg(long, value_name = "A")]
    address_bits: Option<usize>,
    /// For encode and decode: the address of the words
    #[arg(long, value_name = "N", requires = "address_bits")]
    address: Option<u64>,
}

impl BlockFamily for Secded {
    const EXAMPLE: [&str; 4] = ["secded --k 32", "--emit both --pipeline 1", "0xdeadbeef", "0x1"];

    fn build(self, traps: &mut Traps) -> Result<BlockCode> {
        let code = match self.address_bits {
            None => secded::new(self.k, self.construction)?,
            Some(bits) => {
                let is_typed = |name: &&str| {
                    traps.typed.words.iter().any(|word| word.name.as_deref() == Some(name))
                };
                if let Some(name) =
                    transforms::arguments().iter().filter_map(Arg::get_long).find(is_typed)
                {
                    return Err(input_error!(
                        "--{name} does not apply to a code that covers an address"
                    )
                    .hint(format!("leave out --{name} or --address-bits")));
                }
                address::new(self.k, bits, self.address, self.construction)?
            }
        };
        let (k, due, n) = (self.k, code.n(), self.n.unwrap_or(code.n()));
        refuse_if!(n != due, "secded with k = {k} has n = {due}, not {n}").hint("leave out --n")?;
        Ok(code)
    }
}

/// One check symbol
#[derive(Args)]
pub(crate) struct Parity {
    /// The message symbols
    #[arg(long, visible_alias = "width")]
    k: usize,
    /// Make the number of ones odd
    #[arg(long)]
    odd: bool,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for Parity {
    const EXAMPLE: [&str; 4] = ["parity --k 8", "--emit decoder", "0x5a", "0x05a"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        parity::new(&self.field.field()?, self.k, self.odd)
    }
}

/// Each symbol several times in a row
#[derive(Args)]
pub(crate) struct Repetition {
    /// The length
    #[arg(long)]
    n: usize,
    /// The message symbols
    #[arg(long, default_value_t = 1)]
    k: usize,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for Repetition {
    const EXAMPLE: [&str; 4] = ["repetition --n 5", "--emit decoder", "1", "10110"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        repetition::new(&self.field.field()?, self.n, self.k)
    }
}

/// Any code, from its generator or parity-check matrix, or its encoder's equations
#[derive(Args)]
#[command(group(ArgGroup::new("matrix").required(true)))]
pub(crate) struct Linear {
    /// G: a file, `-`, or rows such as `110;011`. A tall one is read by columns
    #[arg(long, value_name = "M", group = "matrix")]
    generator: Option<String>,
    /// H, in the same forms. Its rows may be redundant
    #[arg(long, value_name = "M", group = "matrix")]
    check: Option<String>,
    /// The equations of the check bits, from RTL or a guide: a file, `-`, or `p0=d0^d1;p1=d1^d2`
    #[arg(long, value_name = "FILE", group = "matrix")]
    encoder: Option<String>,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for Linear {
    const EXAMPLE: [&str; 4] =
        ["linear --check '1110100;0111010;1101001'", "--emit decoder", "1010", "0100000"];

    fn build(self, traps: &mut Traps) -> Result<BlockCode> {
        let field = self.field.field()?;
        if let Some(argument) = &self.encoder {
            refuse_if!(!field.is_binary(), "--encoder reads equations of bits")
                .hint("leave out --q and --field-poly, or give G to --generator")?;
            let equations = input::read_equations(argument, &mut traps.notes)?;
            let (k, n) = (equations.parity.width(), equations.inversions.len());
            linear::check_size(n, k)?;
            let code = linear::systematic(&field, (0..k).collect(), equations.parity);
            return Ok(transform::invert(code, &equations.inversions));
        }
        let (flag, label, argument) = match &self.generator {
            Some(argument) => ("generator", "generator G", argument.as_str()),
            None => ("check", "check H", self.check.as_deref().unwrap_or_default()),
        };
        let (matrix, is_encoder) =
            input::read_with_doubt(argument, label, &field, &mut traps.notes)?;
        if is_encoder {
            let what = format!(
                "these masks are taken as the rows of the {label}; if they make check bits from data"
            );
            traps.point_to(what, flag, "encoder");
        }
        match self.generator {
            None => linear::from_check(&field, matrix),
            Some(_) if matrix.height() > matrix.width() => {
                linear::from_generator(&field, &matrix.transpose())
            }
            Some(_) => linear::from_generator(&field, &matrix),
        }
    }
}

/// The Golay codes (23,12) and (24,12)
#[derive(Args)]
pub(crate) struct Golay {
    /// The length: 23, or 24 for the extended code
    #[arg(long, default_value_t = 23)]
    n: usize,
}

impl BlockFamily for Golay {
    const EXAMPLE: [&str; 4] =
        ["golay --n 24", "--emit decoder --target lut4", "0x5a5", "0x000007"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        golay::new(self.n)
    }
}

/// The multiples of a polynomial
#[derive(Args)]
pub(crate) struct Cyclic {
    /// The length
    #[arg(long)]
    n: usize,
    /// The generator polynomial, as x^3+x+1 or 0xB. It need not divide x^N - 1
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    poly: String,
    /// Multiply the message by the polynomial
    #[arg(long)]
    non_systematic: bool,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for Cyclic {
    const EXAMPLE: [&str; 4] = ["cyclic --n 7 --poly x^3+x+1", "--emit both", "1001", "1001001"];
    const OPTIONS: &[&str] = &[WORDS, STREAMS];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        let field = self.field.field()?;
        let polynomial = input::parse_poly(&self.poly, &field).map_err(|e| e.at("--poly"))?;
        match self.non_systematic {
            true => cyclic::by_multiplication(&field, self.n, &polynomial),
            false => cyclic::new(&field, self.n, &polynomial),
        }
    }
}

/// Reed-Muller codes, decoded by majority logic
#[derive(Args)]
pub(crate) struct ReedMuller {
    /// The highest degree
    #[arg(long)]
    r: usize,
    /// The number of variables; the length is 2^M
    #[arg(long)]
    m: usize,
    /// Which variable changes fastest
    #[arg(long, default_value = "lsb-first")]
    variables: reed_muller::Variables,
}

impl BlockFamily for ReedMuller {
    const EXAMPLE: [&str; 4] =
        ["reed-muller --r 1 --m 3", "--emit decoder --pipeline 2", "0010", "00100011"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        reed_muller::new(self.r, self.m, self.variables)
    }
}

/// Generalised Reed-Solomon codes, with any locators and multipliers
#[derive(Args)]
pub(crate) struct Grs {
    /// The message symbols
    #[arg(long)]
    k: usize,
    /// Distinct elements, one per position, such as 0,1,a^3
    #[arg(long, value_name = "L")]
    locators: String,
    /// Non-zero elements, one per position [default: all 1]
    #[arg(long, value_name = "V")]
    multipliers: Option<String>,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for Grs {
    const EXAMPLE: [&str; 4] =
        ["grs --q 7 --k 3 --locators 1,2,3,4,5", "--emit decoder", "151", "24015"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        refuse_if!(!self.field.is_given(), "grs needs its field").hint("add --q, such as --q 7")?;
        let field = self.field.field()?;
        let elements = |flag: &str, list: &str| -> Result<Vec<Symbol>> {
            let items = list.split(',').flat_map(|item| item.trim().split(' '));
            items.map(|item| input::parse_element(item, &field).map_err(|e| e.at(flag))).collect()
        };
        let multipliers =
            self.multipliers.map(|list| elements("--multipliers", &list)).transpose()?;
        let locators = elements("--locators", &self.locators)?;
        reed_solomon::generalised(&field, self.k, locators, multipliers)
    }
}
