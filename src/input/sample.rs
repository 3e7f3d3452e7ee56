//! The weights of a source, from a sample of it.

use std::io::Read;

use num_bigint::BigUint;

use super::text::{is_larger, name_of, open, unreadable};
use crate::error::Result;

const MAX_SAMPLE_GIB: u64 = 1;

/// How often each byte occurs in a file.
pub(crate) fn count_bytes(argument: &str) -> Result<Vec<BigUint>> {
    let limit = MAX_SAMPLE_GIB << 30;
    let mut file = open(argument)?.take(limit + 1);
    let (mut counts, mut buffer) = ([0_u64; 256], vec![0; 1 << 16]);
    let check_size = |is_too_large: bool| {
        refuse_if!(is_too_large, "the sample is past the limit of {MAX_SAMPLE_GIB} GiB")
            .hint("a part of it will do")
    };
    check_size(is_larger(argument, limit))?;
    while let length @ 1.. = file.read(&mut buffer).map_err(|error| unreadable(argument, &error))? {
        buffer[..length].iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    }
    let total: u64 = counts.iter().sum();
    refuse_if!(total == 0, "the sample {} is empty", name_of(argument)).without_hint()?;
    check_size(total > limit).map(|()| counts.map(BigUint::from).into())
}
