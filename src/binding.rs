//! What the module for Python needs beyond the library. It changes with that module, and is no part
//! of the API.

use crate::cores::End;
use crate::error::{Error, Result};
use crate::family::Settings;
pub use crate::family::{Answer, Call, Coder, Data};
use crate::{Code, Design, Options, families, netlist, progress};

#[cfg(feature = "system")]
pub use crate::cli::main_on;

/// A code, with the options of `hdlgen encode` and `hdlgen decode` that hold for every word.
pub struct Model {
    /// The code alone.
    pub code: Code,
    settings: Settings,
}

impl Model {
    /// From words such as `convolutional --algorithm wifi --soft 3`.
    pub fn new(words: &str) -> Result<Self> {
        let (code, settings): (Code, Settings) = families::request(words).map_err(|error| {
            match families::request::<Options>(words) {
                Ok(_) => Error::input("a model has no circuit options")
                    .hint("leave them out, or give these words to `Design`"),
                Err(_) => error,
            }
        })?;
        settings.check(code.codec.heeds())?;
        Ok(Self { code, settings })
    }

    /// (n, k) of a block code.
    pub fn size(&self) -> Option<(usize, usize)> {
        self.code.block("").ok().map(|block| (block.n(), block.k()))
    }

    /// Its decoder, or its encoder.
    pub fn coder(&self, decodes: bool) -> Result<Coder<'_>> {
        let end = if decodes { End::Decoder } else { End::Encoder };
        self.code.codec.coder(end, self.settings)
    }

    /// A call of a coder or of `checksum`. It refuses what those would ignore.
    pub fn call(&self, word: Data, width: Option<usize>, erasures: Vec<usize>) -> Result<Call> {
        refuse_if!(
            width.is_some() && !matches!(word, Data::Port(_)),
            "only an integer needs a width"
        )
        .hint("leave it out")?;
        if !erasures.is_empty() && !self.code.codec.heeds().contains("--erasures") {
            return Err(Error::input("this code takes no erasures")
                .hint("leave them out; a soft value of zero holds no information either"));
        }
        Ok(Call { word, width: width.or(self.settings.data_width), erasures })
    }

    /// The CRC of a word.
    pub fn checksum(&self, call: &Call) -> Result<u128> {
        self.code.checksum_of(call)
    }
}

/// A top module of a design, from outside.
pub struct Module {
    /// As in the text.
    pub name: String,
    /// In clocks, as its header states them.
    pub latency: usize,
    /// In the order of their declaration.
    pub ports: Vec<Port>,
}

/// A port of a [`Module`].
pub struct Port {
    /// As in the text.
    pub name: String,
    /// `input` or `output`.
    pub direction: &'static str,
    /// In bits.
    pub width: usize,
}

/// The top modules of a design, the encoder first.
pub fn modules(design: &Design) -> Vec<Module> {
    let ports = |module: &netlist::Module| {
        let netlist = &module.netlist;
        let clocking = module.clocking().into_iter().filter(|_| netlist.is_clocked());
        let mut ports = Vec::from_iter(clocking.map(|name| Port {
            name: name.into(),
            direction: "input",
            width: 1,
        }));
        for (direction, list) in [("input", &netlist.inputs), ("output", &netlist.outputs)] {
            ports.extend(list.iter().map(|port| Port {
                name: port.name.clone(),
                direction,
                width: port.bits.len(),
            }));
        }
        ports
    };
    let parts = design.parts.iter();
    parts
        .map(|part| Module {
            name: part.module.name.clone(),
            latency: part.latency,
            ports: ports(&part.module),
        })
        .collect()
}

/// Has `hook` called from now on, by each thread whose long work advances. It may unwind.
pub fn on_progress(hook: fn()) {
    // A task that is just opening would never be closed.
    let watcher = move |now: Option<&progress::Status>| {
        if now.is_some_and(|task| task.done > 0) {
            hook();
        }
    };
    std::mem::forget(progress::watch(Box::new(watcher)));
}
