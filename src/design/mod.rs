//! The one way through: from a code and its options to optimised modules and their text.

mod header;
mod plan;

pub(crate) use plan::Role;

use crate::circuit::{self, Circuit};
use crate::code::{BlockCode, Code, Kind, Radius};
use crate::emit;
use crate::error::{Error, Notes, Result};
use crate::netlist::{Module, Netlist};
use crate::optimize::{self, Cost};
use crate::options::{ExtraPort, Format, MaxDepth, Options, Reach, spelled};

/// One module of a design.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub role: Role,
    pub module: Module,
    /// In clocks; zero for combinational logic.
    pub latency: usize,
    /// The cost before optimisation.
    pub before: Cost,
}

/// The optimised circuits of a code.
///
/// ```
/// use hdlgen::{Design, Emit, Options};
///
/// let mut options = Options::default();
/// options.emit = Some(Emit::Decoder);
/// let design = Design::new(&"secded --k 32".parse()?, &options)?;
/// assert!(design.text()?.contains("module secded_39_32_dec"));
/// # Ok::<(), hdlgen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) code: Code,
    pub(crate) options: Options,
    pub(crate) parts: Vec<Part>,
    pub(crate) notes: Notes,
}

impl Design {
    /// Builds and optimises the circuits, and checks each against its unoptimised form.
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        let roles = plan::roles(code, options)?;
        for &role in &roles {
            emit::check_name(
                &header::name(code, options, role),
                options.format.unwrap_or_default(),
            )?;
        }
        let decodes = roles
            .iter()
            .any(|role| matches!(role, Role::Decoder | Role::StreamDecoder { .. } | Role::Ram));
        let radius = match &code.kind {
            Kind::Block(block) if decodes || options.reach != Reach::default() => {
                Some(block.radius(options.reach)?)
            }
            _ => None,
        };
        if options.has(ExtraPort::ErrorPosition)
            && (radius != Some(Radius::Within(1)) || options.erasures)
        {
            return Err(Error::input("error_position needs a decoder that corrects one symbol")
                .hint("use --correct 1, or --with error_out on a parallel decoder"));
        }
        // Every circuit is built before any is optimised, so that a refusal comes at once.
        let circuits = roles.iter().map(|&role| build(code, options, role, radius));
        let circuits = circuits.collect::<Result<Vec<Circuit>>>()?;
        let mut notes: Notes = circuits.iter().flat_map(|circuit| circuit.notes.clone()).collect();
        notes.dedup();
        let part = |(role, mut circuit): (Role, Circuit)| {
            let before = optimize::measure(&circuit.netlist, options.target.unwrap_or_default());
            let netlist = match role {
                Role::Ram => optimize::tidy(&circuit.netlist),
                // In C the engine is a table, which takes only its ports from the netlist.
                Role::CrcEngine if options.format == Some(Format::C) => circuit.netlist.clone(),
                _ if role.is_parallel() => {
                    circuit.latency =
                        options.pipeline.unwrap_or(0) + usize::from(options.register_inputs);
                    optimize::pipeline(&optimize::run(&circuit.netlist, options)?, options)?
                }
                _ => optimize::run(&circuit.netlist, options)?,
            };
            let netlist = within_depth(netlist, options)?;
            let module = Module {
                name: header::name(code, options, role),
                header: header::lines(code, options, role, radius, &circuit),
                reset: options.reset.unwrap_or_default(),
                netlist,
            };
            Ok(Part { role, module, latency: circuit.latency, before })
        };
        let parts = roles.into_iter().zip(circuits).map(part).collect::<Result<_>>()?;
        Ok(Self { code: code.clone(), options: options.clone(), parts, notes })
    }

    /// The modules, in the format of the options.
    pub(crate) fn render(&self) -> Result<String> {
        let format = self.options.format.unwrap_or_default();
        if let (Kind::Crc(crc), Format::C, Role::CrcEngine) =
            (&self.code.kind, format, self.parts[0].role)
        {
            return emit::c_crc(&self.parts[0].module, crc, &self.options);
        }
        let modules: Vec<Module> = self.parts.iter().map(|part| part.module.clone()).collect();
        emit::render(&modules, format)
    }

    /// The code that the circuits implement.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Where the circuits may not be what was meant: a line for each trap, which the command prints
    /// on stderr. The code has [notes](Code::notes) of its own.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The names of the top modules, the encoder's first.
    pub fn module_names(&self) -> Vec<&str> {
        self.parts.iter().map(|part| part.module.name.as_str()).collect()
    }

    /// The words after `hdlgen` that make this design, quoted for a shell.
    pub fn command(&self) -> String {
        header::command(&self.code, &self.options)
    }

    /// The name that the modules share, before any `_enc` or `_dec`.
    pub(crate) fn stem(&self) -> String {
        header::stem(&self.code, &self.options)
    }

    /// A table for people: gates, cells, flip-flops and depth before and after optimisation.
    pub fn statistics(&self) -> String {
        let target = self.options.target.unwrap_or_default();
        let table = |part: &Part| {
            let row = |when: &str, Cost { gates, cells, flops, depth }: Cost| {
                format!("  {when:<7}{gates:>9}{cells:>9}{flops:>12}{depth:>7}\n")
            };
            let after = optimize::measure(&part.module.netlist, target);
            format!("{} (cells and depth for --target {})\n", part.module.name, spelled(&target))
                + "             gates    cells  flip-flops  depth\n"
                + &row("before", part.before)
                + &row("after", after)
        };
        self.parts.iter().map(table).collect()
    }
}

/// Holds a finished netlist to `--max-depth`, which its parts may each meet while the whole does not.
fn within_depth(netlist: Netlist, options: &Options) -> Result<Netlist> {
    let Some(MaxDepth::Cells(bound)) = options.max_depth else { return Ok(netlist) };
    let depth =
        |netlist: &Netlist| optimize::measure(netlist, options.target.unwrap_or_default()).depth;
    let netlist = if depth(&netlist) > bound { optimize::run(&netlist, options)? } else { netlist };
    match depth(&netlist) {
        reached if reached > bound => Err(Error::input(format!(
            "--max-depth {bound} is out of reach: the least depth reached is {reached}"
        ))
        .hint(format!("give --max-depth {reached}"))),
        _ => Ok(netlist),
    }
}

fn parallel_decoder(code: &BlockCode, radius: Radius, options: &Options) -> Result<Circuit> {
    circuit::majority::decoder(code, radius, options)
        .map_or_else(|| circuit::decoder::build(code, radius, options), Ok)
}

fn build(code: &Code, options: &Options, role: Role, radius: Option<Radius>) -> Result<Circuit> {
    match (&code.kind, role, radius) {
        (Kind::Block(code), Role::Decoder, Some(radius)) => parallel_decoder(code, radius, options),
        (Kind::Block(code), Role::StreamDecoder { lanes }, Some(radius)) => {
            circuit::stream::decoder(code, radius, lanes, options)
        }
        (Kind::Block(code), Role::Ram, Some(radius)) => {
            let decoder =
                optimize::run(&parallel_decoder(code, radius, options)?.netlist, options)?;
            let encoder = optimize::run(&circuit::encoder::build(code, options)?.netlist, options)?;
            circuit::ram::build(&encoder, &decoder, options)
        }
        (Kind::Block(code), Role::StreamEncoder { lanes }, _) => {
            circuit::stream::encoder(code, lanes, options)
        }
        (Kind::Block(code), ..) => circuit::encoder::build(code, options),
        (Kind::Crc(crc), Role::CrcStep, _) => circuit::crc::step(crc, options),
        (Kind::Crc(crc), ..) => circuit::crc::engine(crc, options, &|part: &Netlist, stages| {
            let options = Options {
                pipeline: Some(stages),
                register_inputs: false,
                max_depth: None,
                ..options.clone()
            };
            optimize::pipeline(&optimize::run(part, &options)?, &options)
        }),
        (Kind::Xor(matrix), ..) => circuit::xor::build(matrix),
        (Kind::Source(source), Role::SourceDecoder, _) => circuit::source::decoder(source, options),
        (Kind::Source(source), ..) => circuit::source::encoder(source, options),
    }
}
