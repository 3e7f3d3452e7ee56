//! The options of the codes that are defined by their roots: BCH and Reed-Solomon.

use clap::Args;

use super::family::{BlockFamily, STREAMS, WORDS};
use super::field::FieldChoice;
use super::strengths::StrengthList;
use crate::algebra::Field;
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
    #[command(flatten)]
    strengths: StrengthList,
}

impl Bch {
    /// `field` is that of the roots.
    fn code(&self, t: Option<usize>, field: Option<Field>) -> Result<BlockCode> {
        let distance = self.distance.or(t.map(|t| t.saturating_mul(2).saturating_add(1)));
        let Self { n, k, first_root, .. } = *self;
        bch::new(&self.field.of_symbols()?, &bch::Parameters { n, k, distance, first_root, field })
    }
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
        self.code(self.t, self.field.of_roots()?)
    }

    fn strengths(&self, _: &mut Traps) -> Result<Option<Vec<BlockCode>>> {
        let others = [("--t", self.t), ("--distance", self.distance), ("--n", self.n)]
            .map(|(flag, value)| (flag, value.is_some()));
        let Some((_, most, all)) = self.strengths.read(self.k, &others)? else { return Ok(None) };
        let strongest = self.code(Some(most), self.field.of_roots()?)?;
        let field = strongest.alternant().map(|algebra| &algebra.field);
        all.into_iter().map(|t| self.code(Some(t), field.cloned())).collect::<Result<_>>().map(Some)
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
    #[command(flatten)]
    strengths: StrengthList,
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

    /// The field and the roots of a code of this size.
    fn roots(&self, n: usize, k: usize, traps: &mut Traps) -> Result<(Field, Roots)> {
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
        let is_decimal = self.alpha.as_ref().is_some_and(|text| text.parse::<usize>().is_ok());
        if is_decimal && field.degree() > 1 && alpha != field.primitive() {
            let what = format!(
                "--alpha {alpha} is the element {alpha:#x}; for the power, as most libraries mean it"
            );
            traps.point_out(what, &[Word::option("alpha", format!("a^{alpha}"))]);
        }
        Ok((field, Roots { alpha, first: self.first_root }))
    }
}

impl BlockFamily for ReedSolomon {
    const EXAMPLE: [&str; 4] =
        ["reed-solomon --n 7 --k 5", "--emit decoder --parallel", "1,2,3,4,5", "0,0,6,0,0,0,0"];
    const OPTIONS: &[&str] = &[WORDS, STREAMS, "--erasures"];

    fn build(self, traps: &mut Traps) -> Result<BlockCode> {
        let [n, k] = self.size()?;
        let (field, roots) = self.roots(n, k, traps)?;
        reed_solomon::new(&field, n, k, roots)
    }

    fn strengths(&self, traps: &mut Traps) -> Result<Option<Vec<BlockCode>>> {
        let others = [("--t", self.t.is_some()), ("--n", self.n.is_some())];
        let Some((k, most, all)) = self.strengths.read(self.k, &others)? else { return Ok(None) };
        let length = |t: usize| k.saturating_add(t.saturating_mul(2));
        let (field, roots) = self.roots(length(most), k, traps)?;
        // Where only a weaker one is asked for, the strongest must still exist.
        let code = |t: usize| reed_solomon::new(&field, length(t), k, roots);
        code(most)?;
        all.into_iter().map(code).collect::<Result<_>>().map(Some)
    }
}
