//! The word that a CRC takes in a clock.

use crate::cores::Request;
use crate::error::Result;
use crate::families::crc::model::Crc;
use crate::hdl::Word;
use crate::options::ByteOrder;

const MAX_DATA_WIDTH: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub(super) struct DataWord {
    /// In bits.
    pub width: usize,
    pub byte_order: ByteOrder,
    /// Whether the last word of a message may lack bytes.
    pub keep: bool,
}

impl DataWord {
    pub fn take(request: &mut Request, keep: bool) -> Result<Self> {
        let width = request.data_width(8, MAX_DATA_WIDTH)?;
        let byte_order = request.left.byte_order.take();
        if !width.is_multiple_of(8) && (keep || byte_order.is_some()) {
            let flag = if keep { "--keep" } else { "--byte-order" };
            return Err(input_error!("{flag} needs whole bytes, and the data has {width} bits")
                .try_with(format!("--data-width {}", width.next_multiple_of(8)))
                .try_without(flag));
        }
        Ok(Self { width, byte_order: byte_order.unwrap_or_default(), keep })
    }

    /// The bits of the word, in the order in which they enter.
    pub fn order(self, crc: &Crc) -> Vec<usize> {
        crc.feed_order(self.width, self.byte_order)
    }

    pub fn in_order(self, crc: &Crc, data: Word) -> Word {
        data.select(&self.order(crc), 1)
    }

    pub fn describe(self, crc: &Crc) -> String {
        let first = if crc.reflect_in { "low" } else { "high" };
        if self.width == 8 || !self.width.is_multiple_of(8) {
            return format!("data_in enters {first} bit first");
        }
        let place = if self.byte_order == ByteOrder::Big { "last" } else { "first" };
        format!("data_in[7:0] is the {place} byte; each enters {first} bit first")
    }

    /// The name of a core that takes this word.
    pub fn stem(self, crc: &Crc) -> String {
        let name = crc.name.map_or(format!("crc_{}", crc.width), str::to_lowercase);
        format!("{}_d{}", name.replace(['-', '/'], "_"), self.width)
    }
}
