//! The options that shape a circuit. None of them changes the code.

mod given;
mod values;

use clap::{Args, FromArgMatches};

pub use crate::netlist::Reset;
pub(crate) use given::{Given, spelled};
use given::{Spell, given};
pub use values::{
    BitOrder, ByteOrder, Effort, Emit, External, ExtraPort, Format, Framing, MaxDepth, MaxLatency,
    SoftFormat, Target,
};

/// Which words a decoder corrects.
#[derive(Args, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// Correct up to T symbols; 0 only detects [default: all that the distance allows]
    #[arg(long, value_name = "T")]
    pub correct: Option<usize>,
    /// Correct every word whose coset has a single lightest member
    #[arg(long, conflicts_with = "correct")]
    pub complete: bool,
    /// Correct every pattern within B neighbouring bits
    #[arg(long, value_name = "B", conflicts_with_all = ["correct", "complete"])]
    pub burst: Option<usize>,
}

/// The circuit options of the command line. Start from `Options::default()` and set fields; an
/// option that does not apply to the circuit is refused, never ignored.
#[derive(Args, Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What to build [default: encoder]
    #[arg(long, value_name = "PART")]
    pub emit: Option<Emit>,
    /// The module's name; with `--emit both`, NAME_enc and NAME_dec
    #[arg(long)]
    pub name: Option<String>,
    /// The language [default: verilog, or by the extension of -o]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
    /// What to minimise [default: lut6]
    #[arg(long)]
    pub target: Option<Target>,
    /// With a LUT target: have synthesis keep hdlgen's own LUTs
    #[arg(long)]
    pub mapped: bool,
    /// The longest path allowed, in the target's cells
    #[arg(long, value_name = "D|none")]
    pub max_depth: Option<MaxDepth>,
    /// How hard to search [default: normal]
    #[arg(long)]
    pub effort: Option<Effort>,
    /// Latency N: a register on the outputs, the others placed to balance depth. For
    /// `crc --stream`, N more stages; for a block stream, up to N more in each part
    #[arg(long, value_name = "N")]
    pub pipeline: Option<usize>,
    /// Add a register on the inputs
    #[arg(long)]
    pub register_inputs: bool,
    /// The kind of reset [default: sync-high]
    #[arg(long)]
    pub reset: Option<Reset>,
    /// More ports
    #[arg(long, value_name = "PORTS", value_delimiter = ',')]
    pub with: Vec<ExtraPort>,
    /// A whole word at once
    #[arg(long, conflicts_with = "stream")]
    pub parallel: bool,
    /// An AXI4-Stream core that takes W symbols a clock; for a CRC or a scrambler, W bits
    #[arg(long, value_name = "W")]
    pub stream: Option<usize>,
    /// Streams: each symbol takes whole bytes of tdata
    #[arg(long)]
    pub byte_lanes: bool,
    /// Block streams: start in lane 0, with the check symbols right after the data
    #[arg(long)]
    pub packed: bool,
    /// Block streams: what ends a block [default: count]
    #[arg(long)]
    pub framing: Option<Framing>,
    /// Stream decoder: the smallest one that answers within N clocks
    #[arg(long, value_name = "N|none")]
    pub max_latency: Option<MaxLatency>,
    /// Which words the decoder corrects
    #[command(flatten)]
    pub reach: Reach,
    /// Reed-Solomon stream decoder, Viterbi decoder: take erasure flags on s_axis_tuser
    #[arg(long)]
    pub erasures: bool,
    /// Viterbi decoder: the bits of each received value [default: 1]
    #[arg(long, value_name = "B")]
    pub soft: Option<usize>,
    /// What those bits mean [default: signed]
    #[arg(long)]
    pub soft_format: Option<SoftFormat>,
    /// Viterbi decoder: the steps from a decision to its bit [default: a loss under 0.05 dB]
    #[arg(long, value_name = "D")]
    pub traceback: Option<usize>,
    /// Viterbi decoder: F clocks a step, with 1/F of the arithmetic [default: 1]
    #[arg(long, value_name = "F")]
    pub fold: Option<usize>,
    /// CRC, scrambler, PRBS: bits a clock [default: 8]. Source codes: digits a word [default: 32]
    #[arg(long, value_name = "W")]
    pub data_width: Option<usize>,
    /// CRC engine: add `keep`, for a partial last word. Packed streams: add `m_axis_tkeep`
    #[arg(long)]
    pub keep: bool,
    /// CRC: where the first byte of a word or a beat lies [default: little]
    #[arg(long)]
    pub byte_order: Option<ByteOrder>,
    /// Where the first bit of a byte lies [default: lsb-first; on a binary block stream, msb-first]
    #[arg(long)]
    pub bit_order: Option<BitOrder>,
    /// Protected memory: the number of words
    #[arg(long, value_name = "N")]
    pub words: Option<usize>,
    /// Protected memory: add a background scrubber
    #[arg(long)]
    pub scrub: bool,
    /// Protected memory: add `write_strobe`, a bit for each byte
    #[arg(long)]
    pub byte_enables: bool,
    /// Protected memory: only the controller, for an array with these ports
    #[arg(long, value_name = "PORTS")]
    pub external: Option<External>,
    /// Framed streams: N bits of `tid` go along with each frame
    #[arg(long, value_name = "N")]
    pub id_width: Option<usize>,
    /// Streams: `aclk`, `aresetn`, and the attributes by which Vivado finds interfaces
    #[arg(long)]
    pub axi_names: bool,
}

impl Spell<()> for Reach {
    fn spell(&self, _: &str) -> Vec<Given> {
        given!(self => Reach { correct complete burst })
    }
}

impl Options {
    /// The one that is asked for, or else that which goes with the ports' names.
    pub(crate) fn reset_kind(&self) -> Reset {
        self.reset.or(self.axi_names.then_some(Reset::SyncLow)).unwrap_or_default()
    }

    pub(crate) fn part(&self) -> Emit {
        self.emit.unwrap_or(Emit::Encoder)
    }

    /// Only the options that tune the optimiser.
    pub(crate) fn tuning(&self) -> Self {
        let Self { target, mapped, max_depth, effort, .. } = *self;
        Self { target, mapped, max_depth, effort, ..Self::default() }
    }

    /// The options that are set; `--with` once for each port.
    pub(crate) fn given(&self) -> Vec<Given> {
        given!(self => Options {
            emit name format target mapped max_depth effort pipeline register_inputs reset with
            parallel stream byte_lanes packed framing max_latency reach erasures soft soft_format traceback
            fold data_width keep
            byte_order bit_order words scrub byte_enables external id_width axi_names
        })
    }

    /// None where the words are no options, or exclude each other.
    pub(crate) fn parse(words: impl Iterator<Item = impl Into<String>>) -> Option<Self> {
        let command = Self::augment_args(clap::Command::new("").no_binary_name(true));
        Self::from_arg_matches(&command.try_get_matches_from(words.map(Into::into)).ok()?).ok()
    }

    pub(crate) fn of(options: &[Given]) -> Option<Self> {
        Self::parse(options.iter().map(|Given { flag, value }| match value {
            Some(value) => format!("{flag}={value}"),
            None => flag.clone(),
        }))
    }
}
