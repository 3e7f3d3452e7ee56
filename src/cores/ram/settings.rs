//! What the options say of a protected memory.

use std::mem::take;

use crate::cores::request::Request;
use crate::error::{Error, Result};

const MAX_WORDS: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub words: usize,
    pub scrub: bool,
}

impl Settings {
    pub fn take(request: &mut Request) -> Result<Self> {
        request.left.parallel = false;
        let words = match request.left.words.take() {
            Some(words @ 2..=MAX_WORDS) => words,
            Some(_) => {
                return Err(Error::input(format!(
                    "--words must be from 2 to the limit of {MAX_WORDS}"
                )));
            }
            None => return Err(Error::input("--emit ram needs its size").hint("add --words N")),
        };
        Ok(Self { words, scrub: take(&mut request.left.scrub) })
    }
}
