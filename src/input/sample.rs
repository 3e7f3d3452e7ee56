//! The weights of a source, from a sample of it.

use std::io::Read;

use num_bigint::BigUint;

use super::text::{is_larger, name_of, open, unreadable};
use crate::error::{Error, Result};

const MAX_SAMPLE_GIB: u64 = 1;

/// How often each byte occurs in a file.
pub(crate) fn count_bytes(argument: &str) -> Result<Vec<BigUint>> {
    let limit = MAX_SAMPLE_GIB << 30;
    let mut file = open(argument)?.take(limit + 1);
    let (mut counts, mut buffer) = ([0_u64; 256], vec![0; 1 << 16]);
    let too_large = || {
        Error::input(format!("the sample is past the limit of {MAX_SAMPLE_GIB} GiB"))
            .hint("a part of it will do")
    };
    if is_larger(argument, limit) {
        return Err(too_large());
    }
    loop {
        match file.read(&mut buffer).map_err(|error| unreadable(argument, &error))? {
            0 => break,
            length => buffer[..length].iter().for_each(|&byte| counts[usize::from(byte)] += 1),
        }
    }
    match counts.iter().sum::<u64>() {
        0 => Err(Error::input(format!("the sample {} is empty", name_of(argument)))),
        total if total > limit => Err(too_large()),
        _ => Ok(counts.map(BigUint::from).into()),
    }
}
