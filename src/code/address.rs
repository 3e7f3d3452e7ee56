//! SECDED whose checks also cover the word's address, which is not stored.
//!
//! To flag any two wrong bits of word and address, and to tell a wrong address from them, the two
//! together must have distance 4. So they form the SECDED code of their joint length, and no code
//! has fewer checks. The matrix is stored data: that code's first message bits are the data, and
//! its last the address.

use std::sync::Arc;

use super::block::{Address, BlockCode};
use super::secded::{self, Construction};
use super::{Distance, linear, transform};
use crate::algebra::{Matrix, Symbol};
use crate::error::Result;

const MAX_BITS: usize = 64;

/// With a `value`, it is the code of the words at that address.
pub(crate) fn new(
    k: usize,
    bits: usize,
    value: Option<u64>,
    construction: Construction,
) -> Result<BlockCode> {
    refuse_if!(
        !(1..=MAX_BITS).contains(&bits),
        "--address-bits {bits} is outside the limits of 1 to {MAX_BITS}"
    )
    .hint("give the width of the address, or leave it out")?;
    if let Some(value) = value.filter(|&value| u128::from(value) >> bits != 0) {
        return Err(input_error!("--address {value:#x} does not fit into {bits} bits")
            .hint(format!("the last address is {:#x}", (1_u64 << bits) - 1)));
    }
    linear::check_size(k, k)?;
    let joint = secded::new(k + bits, construction)?;
    let (field, n) = (&joint.field, k + joint.redundancy());
    let on_data = joint.parity.select_columns(&Vec::from_iter(0..k));
    let stored = linear::systematic(field, (0..k).collect(), on_data);
    let whole =
        linear::systematic(field, (0..k).chain(n..n + bits).collect(), joint.parity.clone());
    let whole = Arc::new(whole.named("secded", Distance::at_least(4)));
    let code = BlockCode {
        address: Some(Address { whole, value }),
        ..stored.named("secded", Distance::at_least(4))
    };
    let mask = code.address_mask(value.unwrap_or(0));
    Ok(transform::invert(code, &mask))
}

impl BlockCode {
    /// Zero where the checks cover no address.
    pub fn address_bits(&self) -> usize {
        self.address.as_ref().map_or(0, |address| address.whole.n() - self.n())
    }

    /// The check bits gain this times the address.
    pub fn address_checks(&self) -> Matrix {
        let Some(Address { whole, .. }) = &self.address else {
            return Matrix::zero(self.redundancy(), 0);
        };
        whole.parity.select_columns(&Vec::from_iter(self.k()..whole.k()))
    }

    /// What an address adds to a codeword. It is linear in the address.
    pub fn address_mask(&self, address: u64) -> Vec<Symbol> {
        let bits =
            Vec::from_iter((0..self.address_bits()).map(|bit| (address >> bit & 1) as Symbol));
        self.assemble(&vec![0; self.k()], &self.address_checks().apply(&self.field, &bits))
    }

    /// Whether one wrong bit of the address gives this syndrome; none without an address.
    pub fn is_address_error(&self, syndrome: &[Symbol]) -> Option<bool> {
        let whole = &self.address.as_ref()?.whole;
        Some((self.k()..whole.k()).any(|bit| whole.parity.column(bit) == syndrome))
    }

    /// Refuses to work on a word whose address is not known.
    pub fn check_address(&self) -> Result<()> {
        let is_missing = self.address.as_ref().is_some_and(|address| address.value.is_none());
        refuse_if!(is_missing, "with --address-bits, a codeword depends on its address")
            .hint("name that, as in --address 0")
    }
}
