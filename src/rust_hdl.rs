//! Generated circuits as [RustHDL](https://docs.rs/rust-hdl/0.46) blocks. They simulate natively,
//! and their HDL is the Verilog that the command writes.
//!
//! RustHDL fixes widths at compile time, so each block has them as parameters, in bits.
//!
//! ```
//! use hdlgen::rust_hdl::Encoder;
//! use rust_hdl_core::prelude::*;
//!
//! let mut encoder = Encoder::<4, 7>::new(&"hamming --n 7 --k 4".parse()?)?;
//! encoder.data_in.next = 0b0001.into();
//! assert!(simulate(&mut encoder, 10));
//! assert_eq!(encoder.code_out.val(), 0b110_0001);
//! # Ok::<(), hdlgen::Error>(())
//! ```

use askama::Template;
use rust_hdl_core::prelude::{
    Bit, Bits, Block, In, Logic, Out, Probe, Signal, Synth, Verilog, Wrapper,
};
use sha2::{Digest, Sha256};

use crate::design::Design;
use crate::emit;
use crate::error::Result;
use crate::netlist::{Evaluator, Module};
use crate::options::Format;

/// The value on a port, lowest bit first.
fn unpack<const N: usize>(value: impl Into<Bits<N>>) -> Vec<bool> {
    let word = value.into();
    (0..N).map(|bit| word.get_bit(bit)).collect()
}

fn pack<const N: usize, T: From<Bits<N>>>(bits: &[bool]) -> T {
    (0..N).fold(Bits::default(), |word, bit| word.replace_bit(bit, bits[bit])).into()
}

/// RustHDL writes a block's text once for each instance, so the module stands inside a guard.
#[derive(Template)]
#[template(path = "guarded.v", escape = "none")]
struct Guarded<'a> {
    name: &'a str,
    digest: &'a str,
    text: &'a str,
}

/// What the blocks share. They simulate its gates, so that they agree with their Verilog also
/// where the software model leaves an output open.
struct Core {
    module: Module,
    wrapper: Wrapper,
}

fn listed<'a>(ports: impl Iterator<Item = (&'a str, usize)>) -> String {
    ports.map(|(name, width)| format!("{name}: {width}")).collect::<Vec<_>>().join(", ")
}

impl Core {
    fn new(design: &Design, title: &str, emit: &str, ports: &[(&str, usize)]) -> Result<Self> {
        refuse_if!(
            design.format.is_some_and(|format| format != Format::Verilog),
            "RustHDL writes Verilog only"
        )
        .hint("leave out --format")?;
        let part =
            design.parts.iter().find(|part| part.core.names().title == title).ok_or_else(|| {
                input_error!("`{}` has no {title}", design.command()).hint(format!("try {emit}"))
            })?;
        let mut module = part.module.clone();
        let netlist = &module.netlist;
        refuse_if!(netlist.is_clocked(), "the RustHDL blocks are combinational")
            .hint("leave out --pipeline and --register-inputs, and add a DFF")?;
        let own = netlist.inputs.iter().chain(&netlist.outputs);
        let own = listed(own.map(|port| (port.name.as_str(), port.bits.len())));
        let wanted = listed(ports.iter().copied());
        refuse_if!(own != wanted, "the circuit has ({own}), the block ({wanted})")
            .hint("give the block's type the circuit's widths, and leave out --with")?;
        let render = |module: &Module| emit::render(std::slice::from_ref(module), Format::Verilog);
        let hash = Sha256::digest(render(&module)?);
        let digest: String = hash[..4].iter().map(|byte| format!("{byte:02x}")).collect();
        // Two different codes of one size have the same default name.
        if design.stem == part.core.names().stem {
            module.name = format!("{}_{digest}", module.name);
        }
        let connections: Vec<_> =
            ports.iter().map(|(port, _)| format!(".{port}({port})")).collect();
        let code = format!("{} u_core ({});", module.name, connections.join(", "));
        let cores =
            emit::fill(&Guarded { name: &module.name, digest: &digest, text: &render(&module)? });
        Ok(Self { module, wrapper: Wrapper { code, cores } })
    }
}

/// Defines a block from its core's title, the options that select that core, and its ports.
macro_rules! block {
    (
        $(#[$about:meta])* $name:ident<$($width:ident),+>, $title:literal, $emit:literal,
        inputs { $($(#[$input_about:meta])* $input:ident: $input_type:ty,)+ }
        outputs { $($(#[$output_about:meta])* $output:ident: $output_type:ty,)+ }
    ) => {
        $(#[$about])*
        pub struct $name<$(const $width: usize),+> {
            $($(#[$input_about])* pub $input: Signal<In, $input_type>,)+
            $($(#[$output_about])* pub $output: Signal<Out, $output_type>,)+
            core: Core,
        }

        impl<$(const $width: usize),+> $name<$($width),+> {
            #[doc = concat!("The block of a design with `", $emit, "`.")]
            /// A design with other widths, further ports or registers is refused.
            pub fn new(design: &Design) -> Result<Self> {
                let ports = [
                    $((stringify!($input), <$input_type>::BITS),)+
                    $((stringify!($output), <$output_type>::BITS),)+
                ];
                Ok(Self {
                    $($input: Signal::default(),)+
                    $($output: Signal::default(),)+
                    core: Core::new(design, $title, $emit, &ports)?,
                })
            }
        }

        impl<$(const $width: usize),+> Logic for $name<$($width),+> {
            fn update(&mut self) {
                let mut evaluator = Evaluator::new(&self.core.module.netlist);
                $(evaluator.set(stringify!($input), &unpack(self.$input.val()));)+
                evaluator.settle();
                $(self.$output.next = pack(&evaluator.get(stringify!($output)));)+
            }

            fn connect(&mut self) {
                $(self.$output.connect();)+
            }

            fn hdl(&self) -> Verilog {
                Verilog::Wrapper(self.core.wrapper.clone())
            }
        }

        impl<$(const $width: usize),+> Block for $name<$($width),+> {
            fn connect_all(&mut self) {
                self.connect();
            }

            fn update_all(&mut self) {
                self.update();
                $(self.$input.update_all();)+
                $(self.$output.update_all();)+
            }

            fn has_changed(&self) -> bool {
                $(self.$input.has_changed() ||)+ $(self.$output.has_changed())||+
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                probe.visit_start_scope(name, self);
                $(self.$input.accept(stringify!($input), probe);)+
                $(self.$output.accept(stringify!($output), probe);)+
                probe.visit_end_scope(name, self);
            }
        }
    };
}

block! {
    /// A parallel encoder from `K` bits to `N`.
    Encoder<K, N>, "parallel encoder", "--emit encoder --parallel",
    inputs {
        /// The message.
        data_in: Bits<K>,
    }
    outputs {
        /// Its codeword.
        code_out: Bits<N>,
    }
}

block! {
    /// A parallel decoder from `N` bits to `K`, with a syndrome of `S` bits.
    Decoder<N, K, S>, "parallel decoder", "--emit decoder --parallel",
    inputs {
        /// The received word.
        code_in: Bits<N>,
    }
    outputs {
        /// The message, after any correction.
        data_out: Bits<K>,
        /// H times the word.
        syndrome: Bits<S>,
        /// The word was no codeword, but within reach of one.
        corrected: Bit,
        /// No codeword is within reach.
        uncorrectable: Bit,
    }
}

block! {
    /// The bare shift register of a CRC of `W` bits, across `D` bits of data.
    CrcStep<W, D>, "CRC step", "crc --emit step",
    inputs {
        /// The register before the word.
        crc_in: Bits<W>,
        /// The word.
        data_in: Bits<D>,
    }
    outputs {
        /// The register after it.
        crc_out: Bits<W>,
    }
}
