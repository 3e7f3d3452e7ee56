//! The options that choose a field.

use clap::Args;

use crate::algebra::{Field, Poly};
use crate::error::Result;
use crate::input;

/// The field of the symbols.
#[derive(Args)]
pub(crate) struct FieldChoice {
    /// The number of symbols, a power of a prime [default: 2; reed-solomon: the least power of two above N]
    #[arg(long)]
    q: Option<usize>,
    /// The field polynomial, as x^3+x+1 or 0xB [default: the least primitive one]
    #[arg(long, value_name = "P")]
    field_poly: Option<String>,
}

impl FieldChoice {
    /// The field polynomial, and the order of the field that it makes.
    fn modulus(&self) -> Result<Option<(Poly, usize)>> {
        let Some(text) = &self.field_poly else { return Ok(None) };
        let p = self.of_symbols()?.characteristic();
        let modulus = input::parse_poly(text, &Field::new(p)?).map_err(|e| e.at("--field-poly"))?;
        let degree = modulus.degree().filter(|&degree| degree > 0);
        let order = degree.and_then(|degree| p.checked_pow(degree as u32)).ok_or_else(|| {
            input_error!("--field-poly {text:?} makes no field within the limit of 65536 elements")
                .hint("try x^8+x^4+x^3+x^2+1, or leave it out")
        })?;
        Ok(Some((modulus, order)))
    }

    /// Without `--q`, the field polynomial's degree tells the order, else `default` does.
    pub fn field_or(&self, default: usize) -> Result<Field> {
        match self.modulus()? {
            Some((modulus, order)) => Field::with_modulus(self.q.unwrap_or(order), &modulus),
            None => Field::new(self.q.unwrap_or(default)),
        }
    }

    /// The field of `--q` alone, for codes whose `--field-poly` is that of their roots.
    pub fn of_symbols(&self) -> Result<Field> {
        Field::new(self.q.unwrap_or(2))
    }

    /// The field of `--field-poly` alone.
    pub fn of_roots(&self) -> Result<Option<Field>> {
        self.modulus()?.map(|(modulus, order)| Field::with_modulus(order, &modulus)).transpose()
    }

    pub fn is_given(&self) -> bool {
        self.q.is_some() || self.field_poly.is_some()
    }

    pub fn field(&self) -> Result<Field> {
        self.field_or(2)
    }
}
