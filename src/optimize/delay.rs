//! A model of delay on an FPGA, for choosing where registers pay. A count of LUT levels misses what
//! it adds: block RAMs, carry chains and fan-out.
//!
//! The figures are picoseconds, rounded from nextpnr's reports for an ECP5 of speed grade 8. Only
//! their proportions matter. No other family was measured.

use super::timing::Timing;
use crate::netlist::{Gate, Net, Netlist};

pub(super) const LUT_INPUTS: usize = 4;
const FLIP_FLOP: u32 = 400;
/// With the long wire out of its column.
const BLOCK_RAM: u32 = 4800;
const LUT: u32 = 200;
/// Into a carry chain and out of it, and along each of its bits.
const CHAIN: u32 = 500;
const CARRY: u32 = 30;
/// To one reader, and for each doubling of the readers.
const WIRE: u32 = 800;
const FAN_OUT: u32 = 120;

/// The levels of logic that take no longer than a block RAM alone.
pub(super) const LEVELS_OF_A_RAM: u32 = (BLOCK_RAM - FLIP_FLOP) / (LUT + WIRE);

/// The longest path between ports, flip-flops and memories.
pub(super) fn longest_path(netlist: &Netlist) -> u32 {
    let cuts = Timing::of(netlist, LUT_INPUTS).cuts;
    let mut readers = vec![0_u32; netlist.node_count()];
    netlist.roots().for_each(|net| readers[net.index()] += 1);
    for register in &netlist.registers {
        for pin in [register.enable, register.clear] {
            readers[pin.index()] += register.q.len() as u32;
        }
    }
    for node in (0..readers.len()).rev() {
        if readers[node] > 0 {
            cuts[node].leaves().for_each(|leaf| readers[leaf] += 1);
        }
    }
    let mut arrivals = vec![0; readers.len()];
    for (node, gate) in netlist.gates() {
        let latest = |nets: &mut dyn Iterator<Item = usize>| nets.map(|at| arrivals[at]).max();
        let driven = match gate {
            Gate::Zero => continue,
            Gate::Input { .. } | Gate::Reset | Gate::Flop { .. } => FLIP_FLOP,
            Gate::Read { .. } => BLOCK_RAM,
            Gate::Result { instance, .. } => {
                let bits = netlist.instances[instance as usize].operands().0.len() as u32;
                latest(&mut netlist.fanin(node).map(Net::index)).unwrap_or(0) + CHAIN + CARRY * bits
            }
            Gate::Xor(..) | Gate::And(..) | Gate::Mux { .. } | Gate::Lut(_) => {
                latest(&mut cuts[node.index()].leaves()).unwrap_or(0) + LUT
            }
        };
        arrivals[node.index()] = driven + WIRE + FAN_OUT * readers[node.index()].max(1).ilog2();
    }
    netlist.roots().map(|net| arrivals[net.index()]).max().unwrap_or(0)
}
