//! The options of the codes that are defined by their roots: BCH and Reed-Solomon.

use clap::Args;

use super::family::{BlockFamily, STREAMS, WORDS};
use super::field::FieldChoice;
use crate::code::{BlockCode, Roots, bch, linear, reed_solomon};
use crate::error::{Error, Result};
use crate::family::{Traps, Word};
use crate::input;

/// BCH codes, parallel or as streams
#[derive(Args)]
pub(crate) struct Bch {
    /// The length; shortened unless it is q^m - 1
    #[arg(long)]
    n: Option<usize>,
    /// The message symbols; without --n, in the smallest field that fits
    #[arg(long, visible_alias = "width")]
    k: Option<usize>,
    /// The errors to correct
    #[arg(long)]
    t: Option<usize>,
    /// The designed distance, in place of --t
    #[arg(long, value_name = "D", conflicts_with = "t")]
    distance: Option<usize>,
    /// The exponent of the first root
    #[arg(long, value_name = "B", default_value_t = 1)]
    first_root: usize,
    #[command(flatten)]
    field: FieldChoice,
}

/// DVB-S2's shortest frame, as (n, k), is the one whose sizes also name a code in a smaller field.
const SHORTEST_DVB_S2: (usize, usize) = (3240, 3072);

impl BlockFamily for Bch {
    const EXAMPLE: [&str; 4] = ["bch --n 15 --t 2", "--emit decoder", "1011001", "0x0011"];
    const OPTIONS: &[&str] = &[WORDS, STREAMS];

    fn build(self, traps: &mut Traps) -> Result<BlockCode> {
        let is_bare = self.t.is_none() && self.distance.is_none() && !self.field.is_given();
        if self.n.zip(self.k) == Some(SHORTEST_DVB_S2) && is_bare {
            let what =
                "this code lies in GF(2^12) and corrects 14 errors; for DVB-S2's of the same size";
            traps.point_out(what.into(), &[Word::option("t", 12)]);
        }
        let parameters = bch::Parameters {
            n: self.n,
            k: self.k,
            distance: self.distance.or(self.t.map(|t| t.saturating_mul(2).saturating_add(1))),
            first_root: self.first_root,
            field: self.field.of_roots()?,
        };
        bch::new(&self.field.of_symbols()?, &parameters)
    }
}

/// Reed-Solomon codes, as streams or parallel
#[derive(Args)]
pub(crate) struct ReedSolomon {
    /// The length
    #[arg(long)]
    n: Option<usize>,
    /// The message symbols
    #[arg(long)]
    k: Option<usize>,
    /// The symbols to correct, in place of --n or --k: N = K + 2T
    #[arg(long)]
    t: Option<usize>,
    /// The exponent of the first root
    #[arg(long, value_name = "B", default_value_t = 0)]
    first_root: usize,
    /// The element whose powers are the roots, as 2 or a^11 [default: the least primitive one]
    #[arg(long, value_name = "A")]
    alpha: Option<String>,
    #[command(flatten)]
    field: FieldChoice,
}

impl ReedSolomon {
    /// n and k.
    fn size(&self) -> Result<[usize; 2]> {
        match (self.n, self.k, self.t.map(|t| t.saturating_mul(2))) {
            (Some(n), Some(k), Some(checks)) if n.saturating_sub(k) & !1 != checks => {
                let t = n.saturating_sub(k) / 2;
                Err(input_error!("with n = {n} and k = {k}, t is {t}").hint(
                    "give two of --n, --k and --t; --correct T holds a decoder to fewer errors",
                ))
            }
            (Some(n), Some(k), _) => Ok([n, k]),
            (Some(n), None, Some(checks)) => Ok([n, n.saturating_sub(checks)]),
            (None, Some(k), Some(checks)) => Ok([k.saturating_add(checks), k]),
            _ => Err(Error::input("reed-solomon needs two of --n, --k and --t")
                .hint("try --n 255 --k 239 or --n 255 --t 8")),
        }
    }
}

impl BlockFamily for ReedSolomon {
    const EXAMPLE: [&str; 4] =
        ["reed-solomon --n 7 --k 5", "--emit decoder --parallel", "1,2,3,4,5", "0,0,6,0,0,0,0"];
    const OPTIONS: &[&str] = &[WORDS, STREAMS, "--erasures"];

    fn build(self, traps: &mut Traps) -> Result<BlockCode> {
        let [n, k] = self.size()?;
        linear::check_polynomial_size(n, k)?;
        let field = self.field.field_or((n + 1).next_power_of_two())?;
        if !self.field.is_given() && n + 1 < field.order() && field.order() < 256 {
            let what = format!("the symbols have {} bits, the fewest for n = {n}", field.degree());
            traps.point_out(what + "; for bytes", &[Word::option("q", 256)]);
        }
        let alpha = match &self.alpha {
            Some(text) => input::parse_element(text, &field).map_err(|e| e.at("--alpha"))?,
            None => field.primitive(),
        };
        let is_decimal = self.alpha.is_some_and(|text| text.parse::<usize>().is_ok());
        if is_decimal && field.degree() > 1 && alpha != field.primitive() {
            let what = format!(
                "--alpha {alpha} is the element {alpha:#x}; for the power, as most libraries mean it"
            );
            traps.point_out(what, &[Word::option("alpha", format!("a^{alpha}"))]);
        }
        reed_solomon::new(&field, n, k, Roots { alpha, first: self.first_root })
    }
}
