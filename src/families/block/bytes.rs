//! `hdlgen encode` and `hdlgen decode` on the bytes of a block code's packed stream.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::decoder::WordDecoder;
use super::words::{as_json, as_line};
use crate::algebra::Symbol;
use crate::code::{BlockCode, Packing, Status, explain};
use crate::error::{Error, Result};
use crate::family::{Question, Style};
use crate::host;
use crate::input::{self, Notation, joined};
use crate::options::BitOrder;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("bytes").conflicts_with("word")))]
pub(super) struct Bytes {
    /// One block as the bytes of a --packed stream, in hexadecimal, the first one first
    #[arg(long, value_name = "BYTES", group = "bytes")]
    hex: Option<String>,
    /// A file of such blocks, or stdin for `-`
    #[arg(long, group = "bytes")]
    file: Option<String>,
    /// With --hex or --file: write the bytes of the codewords, or of the messages, to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// With --hex or --file: which bit of a binary code's byte is sent first [default: msb-first]
    #[arg(long)]
    bit_order: Option<BitOrder>,
    /// With --hex or --file: each symbol takes whole bytes
    #[arg(long)]
    byte_lanes: bool,
}

impl Bytes {
    /// Whether bytes stand in place of words. Without them, their options are refused.
    pub fn are_given(&self) -> Result<bool> {
        let options = [
            (self.output.is_some(), "-o"),
            (self.bit_order.is_some(), "--bit-order"),
            (self.byte_lanes, "--byte-lanes"),
        ];
        let are_given = self.hex.is_some() || self.file.is_some();
        match options.into_iter().find(|&(is_set, _)| is_set && !are_given) {
            Some((_, flag)) => Err(input_error!("{flag} is for the bytes of --hex or --file")
                .hint("leave it out, or give the word with --hex")),
            None => Ok(are_given),
        }
    }

    /// Whole blocks of `size` bytes, each a `what`.
    fn read(&self, size: usize, what: &str) -> Result<Vec<u8>> {
        let Some(path) = &self.file else {
            let bytes = input::parse_hex_bytes(self.hex.as_deref().unwrap_or_default())
                .map_err(|error| error.at("--hex").hint("write two digits a byte"))?;
            let count = bytes.len();
            refuse_if!(count != size, "--hex has {count} bytes, where a {what} has {size}")
                .hint("give one, with its padding; --file takes several")?;
            return Ok(bytes);
        };
        let bytes = input::read_bytes(path)?;
        let is_text = |byte: &u8| byte.is_ascii_hexdigit() || b" \t\r\n,x".contains(byte);
        if bytes.len() >= 2 * size.max(8) && bytes.iter().all(is_text) {
            host::notes(&["--file is taken byte by byte; hexadecimal text goes to --hex".into()]);
        }
        let (count, is_whole) = (bytes.len(), bytes.len().is_multiple_of(size));
        refuse_if!(
            count == 0 || !is_whole,
            "--file has {count} bytes, where each {what} has {size}"
        )
        .hint("give whole blocks, with their padding")?;
        Ok(bytes)
    }
}

/// How the words of a code stand in bytes.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    pub packing: Packing,
    /// A codeword's last byte is filled up with ones.
    pub pads_with_ones: bool,
}

impl Wire {
    pub fn new(block: &BlockCode, order: Option<BitOrder>, byte_lanes: bool) -> Result<Self> {
        refuse_if!(!block.streams(), "this code has no stream, and so no order of bytes")
            .hint("give a WORD such as 0x51, the value of its port")?;
        let field = &block.field;
        refuse_if!(
            order.is_some() && !field.is_binary(),
            "--bit-order is for binary codes, not those over {field}"
        )
        .hint("leave it out")?;
        let packing = Packing::new(field, order.unwrap_or(BitOrder::MsbFirst), byte_lanes);
        // The bits above a symbol in its own bytes are zeros, as on the ports.
        let pads_with_ones = block.pads_with_ones && (field.is_binary() || !byte_lanes);
        Ok(Self { packing, pads_with_ones })
    }

    /// Whether `bytes` hold nothing beside their `word`. Erased flash leaves ones behind a codeword.
    pub fn is_padded(self, word: &[Symbol], bytes: &[u8], is_codeword: bool) -> bool {
        let is_padded = |ones: bool| self.packing.pack(word, ones) == bytes;
        is_padded(false) || is_codeword && is_padded(true)
    }
}

pub(super) const PADDING_NOTE: &str = "bits are set in the padding, which is ignored";

pub(super) fn erasures_note(flag: &str, block: &BlockCode) -> String {
    format!("{flag} names positions: the first symbol sent is {}, and the last 0", block.n() - 1)
}

/// An action on the bytes of one code.
pub(super) struct Job<'a> {
    block: &'a BlockCode,
    bytes: &'a Bytes,
    wire: Wire,
    style: Style,
}

/// Of what is no part of a stream: the syndrome, and the words among the steps.
const ON_A_PORT: Notation = Notation::Port { radix: 16, sized: false, upper: false };

impl<'a> Job<'a> {
    pub fn new(block: &'a BlockCode, bytes: &'a Bytes, style: Style) -> Result<Self> {
        refuse_if!(
            style.msb_first,
            "--msb-first is for lists; bytes always stand in the order sent"
        )
        .hint("leave it out")?;
        refuse_if!(
            bytes.output.as_deref() == Some(Path::new("-")) && (style.json || style.explain),
            "bytes and text cannot share stdout"
        )
        .hint("give -o a file")?;
        bytes.output.as_deref().map_or(Ok(()), host::check_file)?;
        Ok(Self { block, bytes, wire: Wire::new(block, bytes.bit_order, bytes.byte_lanes)?, style })
    }

    fn hex(&self, bytes: &[u8]) -> String {
        let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        let typed = self.bytes.hex.as_deref().unwrap_or_default();
        if typed.contains(|c| matches!(c, 'A'..='F')) { digits.to_uppercase() } else { digits }
    }

    /// Gives `answer` each word of this length, and sends its text and its bytes on their ways.
    fn each(
        &self,
        (what, length): (&str, usize),
        mut answer: impl FnMut(usize, Vec<Symbol>) -> Result<(String, Vec<u8>)>,
    ) -> Result<()> {
        let (packing, size) = (self.wire.packing, self.wire.packing.size(length));
        let is_shown = self.bytes.output.is_none() || self.style.json || self.style.explain;
        let (mut text, mut written, mut has_noted) = (String::new(), Vec::new(), false);
        for (number, bytes) in (1..).zip(self.bytes.read(size, what)?.chunks(size)) {
            let word = packing.unpack(bytes, length);
            if !(has_noted || self.wire.is_padded(&word, bytes, what == "codeword")) {
                host::notes(&[format!("block {number}: {PADDING_NOTE}")]);
                has_noted = true;
            }
            let (line, bytes) =
                answer(number, word).map_err(|e| e.at(format!("block {number}")))?;
            text.extend([&line, "\n"].into_iter().filter(|_| is_shown));
            written.extend(bytes);
        }
        self.bytes.output.as_ref().map_or(Ok(()), |path| host::write_file(path, written))?;
        host::print(&text)
    }

    pub fn encode(&self) -> Result<()> {
        self.each(("message", self.block.k()), |_, message| {
            let codeword = self.block.encode(&message);
            let steps = self.style.steps(|| explain::encoding(self.block, &message, ON_A_PORT))?;
            let bytes = self.wire.packing.pack(&codeword, self.wire.pads_with_ones);
            let object = || json!({"codeword": codeword, "codeword_hex": self.hex(&bytes)});
            Ok((self.style.show(steps, || self.hex(&bytes), object), bytes))
        })
    }

    pub fn decode(&self, Question { reach, erasures, .. }: &Question) -> Result<()> {
        let decoder = WordDecoder::new(self.block, *reach)?;
        let (block, mut lost) = (self.block, Vec::new());
        let notation = self.style.explain.then_some(ON_A_PORT);
        if !erasures.is_empty() {
            host::notes(&[erasures_note("--erasures", block)]);
        }
        self.each(("codeword", block.n()), |number, word| {
            let (decoded, steps) = decoder.run(notation, &word, erasures)?;
            lost.extend((decoded.status == Status::Uncorrectable).then_some(number));
            // The data of a lost block keeps its place, as it came.
            let found = decoded.correction.as_ref();
            let word = found.map_or(&word, |found| &found.codeword);
            let message = self.wire.packing.pack(&word[block.redundancy()..], false);
            let codeword = self.wire.packing.pack(word, self.wire.pads_with_ones);
            let words = found.map(|_| [self.hex(&message), self.hex(&codeword)]);
            let object = || {
                let mut object = as_json(&decoded);
                if let Some([message, codeword]) = &words {
                    object["message_hex"] = json!(message);
                    object["codeword_hex"] = json!(codeword);
                }
                object
            };
            let line =
                || as_line(&decoded, words.clone(), |word| ON_A_PORT.format(word, &block.field));
            Ok((self.style.show(steps, line, object), message))
        })?;
        let first = joined(&lost[..lost.len().min(8)], ", ");
        Err(Error::check(match lost.len() {
            0 => return Ok(()),
            1 => format!("block {first} is uncorrectable"),
            2..=8 => format!("blocks {first} are uncorrectable"),
            count => format!("{count} blocks are uncorrectable: {first} and more"),
        }))
    }
}
