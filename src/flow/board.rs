//! The boards that a self-test is built for.

use serde::Serialize;

use super::device::{Device, Family};
use crate::error::Result;

/// A development board.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Board {
    /// What `--board` takes.
    pub name: &'static str,
    /// Its maker's name for it.
    pub title: &'static str,
    /// Its FPGA.
    pub fpga: &'static str,
    /// The frequency of its oscillator.
    pub clock_mhz: u32,
    /// The programs that build its bitstream.
    pub tools: &'static str,
    /// The command that loads a bitstream, before the file's name.
    pub loader: &'static str,
    #[serde(skip)]
    pub(super) constraints_name: &'static str,
    #[serde(skip)]
    pub(super) constraints: &'static str,
    #[serde(skip)]
    pub(super) leds_light_on_zero: bool,
    /// `None` where only the vendor's tools know the FPGA.
    #[serde(skip)]
    pub(super) device: Option<Device>,
}

const ICESTICK: Board = Board {
    name: "icestick",
    title: "Lattice iCEstick",
    fpga: "iCE40HX1K",
    clock_mhz: 12,
    tools: "yosys, nextpnr-ice40, icepack",
    loader: "iceprog",
    constraints_name: "selftest.pcf",
    constraints: include_str!("../../constraints/icestick.pcf"),
    leds_light_on_zero: false,
    device: None,
}
.on(Family::Ice40, "--hx1k --package tq144", (1280, 16));

const ICEBREAKER: Board = Board {
    name: "icebreaker",
    title: "1BitSquared iCEBreaker",
    fpga: "iCE40UP5K",
    constraints: include_str!("../../constraints/icebreaker.pcf"),
    leds_light_on_zero: true,
    ..ICESTICK
}
.on(Family::Ice40, "--up5k --package sg48", (5280, 30));

const ULX3S: Board = Board {
    name: "ulx3s",
    title: "Radiona ULX3S",
    fpga: "LFE5U-85F",
    clock_mhz: 25,
    tools: "yosys, nextpnr-ecp5, ecppack",
    loader: "openFPGALoader -b ulx3s",
    constraints_name: "selftest.lpf",
    constraints: include_str!("../../constraints/ulx3s.lpf"),
    leds_light_on_zero: false,
    device: None,
}
.on(Family::Ecp5, "--85k --package CABGA381", (83640, 208));

const ARTY_A7: Board = Board {
    name: "arty-a7",
    title: "Digilent Arty A7",
    fpga: "xc7a35ticsg324-1L",
    clock_mhz: 100,
    tools: "Vivado, which hdlgen does not run",
    loader: "openFPGALoader -b arty_a7_35t",
    constraints_name: "selftest.xdc",
    constraints: include_str!("../../constraints/arty-a7.xdc"),
    leds_light_on_zero: false,
    device: None,
};

static BOARDS: [Board; 7] = [
    ICESTICK,
    ICEBREAKER,
    ULX3S,
    Board { name: "ulx3s-45f", fpga: "LFE5U-45F", ..ULX3S }.on(
        Family::Ecp5,
        "--45k --package CABGA381",
        (43848, 108),
    ),
    Board { name: "ulx3s-12f", fpga: "LFE5U-12F", ..ULX3S }.on(
        Family::Ecp5,
        "--12k --package CABGA381",
        (24288, 56),
    ),
    ARTY_A7,
    Board {
        name: "arty-a7-100t",
        fpga: "xc7a100tcsg324-1",
        loader: "openFPGALoader -b arty_a7_100t",
        ..ARTY_A7
    },
];

/// Every board.
pub fn boards() -> &'static [Board] {
    &BOARDS
}

impl Board {
    const fn on(self, family: Family, arguments: &'static str, size: (usize, usize)) -> Self {
        let (logic_cells, ram_blocks) = size;
        Self {
            device: Some(Device { name: self.fpga, family, arguments, logic_cells, ram_blocks }),
            ..self
        }
    }

    /// The board of this name, in any case.
    pub fn named(name: &str) -> Result<&'static Board> {
        BOARDS.iter().find(|board| board.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<&str> = BOARDS.iter().map(|board| board.name).collect();
            input_error!("there is no board `{}`", name.escape_debug())
                .hint(format!("try {}", names.join(", ")))
        })
    }
}
