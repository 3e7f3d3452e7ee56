//! The model of an array outside its controller. It promises no more than a macro does: its data is
//! junk in any clock but the one after a read.

use crate::check::vectors::values::number_of;
use crate::check::{Sample, Values};
use crate::error::{Error, Result};
use crate::options::External;

pub(super) struct Array {
    ports: External,
    /// None where nothing was written.
    pub words: Vec<Option<Vec<bool>>>,
    /// What it read in the last clock.
    read: Option<Vec<bool>>,
}

/// An output that must not be X.
pub(super) fn known(sample: &Sample, port: &str) -> Result<Vec<bool>> {
    let bits: Option<Vec<bool>> = sample.levels(port).iter().copied().collect();
    bits.ok_or_else(|| Error::check(format!("{port} is X")))
}

impl Array {
    pub fn new(ports: External, words: usize) -> Self {
        Self { ports, words: vec![None; words], read: None }
    }

    /// Its output in this clock.
    pub fn data(&mut self) -> Values {
        self.read
            .take()
            .into_iter()
            .fold(Values::new(), |all, word| all.word("mem_read_data", word))
    }

    /// Does what the controller asks in a clock. Gives the outputs that counted for that.
    pub fn serve(&mut self, sample: &Sample) -> Result<Values> {
        let level = |port| sample.bit(port).map(|level| (Values::new().bit(port, level), level));
        let (mut seen, [loads, stores], [from, to]) = match self.ports {
            External::OnePort => {
                let ((seen, enabled), (more, writes)) = (level("mem_en")?, level("mem_write")?);
                if writes && !enabled {
                    return Err(Error::check("mem_write is high without mem_en"));
                }
                (seen.and(&more), [enabled && !writes, writes], ["mem_addr"; 2])
            }
            External::TwoPorts => {
                let ((seen, loads), (more, stores)) =
                    (level("mem_read_en")?, level("mem_write_en")?);
                (seen.and(&more), [loads, stores], ["mem_read_addr", "mem_write_addr"])
            }
        };
        for (port, writes) in
            [loads.then_some((from, false)), stores.then_some((to, true))].into_iter().flatten()
        {
            let bits = known(sample, port)?;
            let address = number_of(&bits);
            let fault = |why| Error::check(format!("{port} = {address:#x} {why}"));
            let word = self
                .words
                .get_mut(address as usize)
                .ok_or_else(|| fault("is past the end of the array"))?;
            seen = seen.word(port, bits);
            if writes {
                seen = seen
                    .word("mem_write_data", word.insert(known(sample, "mem_write_data")?).clone());
            } else {
                self.read =
                    Some(word.clone().ok_or_else(|| fault("reads a word that was not cleared"))?);
            }
        }
        Ok(seen)
    }
}
