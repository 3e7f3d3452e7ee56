//! A finished monitor.

use std::cell::{Cell, RefCell};

use super::claims::{Claim, Monitor, REGISTER, Role, STORED};
use crate::check::interface::Interface;
use crate::error::Result;
use crate::hdl::{Bit, Builder, Signal, section};
use crate::netlist::{Module, Netlist, Port};
use crate::optimize::{Goal, tidy};

/// For claim i, the netlist has the outputs `premise{i}`, `wrong{i}`, `scope{i}` and `cuts{i}`.
pub(crate) struct Properties {
    pub netlist: Netlist,
    pub claims: Vec<Claim>,
    /// What they leave out.
    pub gaps: Vec<String>,
    /// The clocks after a reset in which the core is not at work yet.
    pub warm_up: usize,
}

impl Properties {
    /// Those of any stream come first.
    pub fn of(
        module: &Module,
        (latency, goal): (usize, Goal),
        state: impl FnOnce(&Monitor) -> Result<()>,
    ) -> Result<Self> {
        let (builder, netlist) = (Builder::new(), &module.netlist);
        let registers = netlist.registers.iter().map(|it| (it.name.clone(), it.q.len()));
        let reads = netlist.memories.iter().map(|it| (format!("{}_q", it.name), it.q.len()));
        let widths = registers.chain(reads).collect();
        let monitor = Monitor {
            latency,
            goal,
            interface: Interface::of(module),
            widths,
            inputs: RefCell::default(),
            claims: RefCell::default(),
            gaps: RefCell::default(),
            data: Cell::default(),
            scope: Cell::new(Bit::ONE),
            warm_up: Cell::default(),
            streams: Cell::default(),
            frames: Cell::default(),
        };
        if netlist.input("s_axis_tvalid").is_some() {
            monitor.handshake();
        }
        section("model", "What the core should do");
        state(&monitor)?;
        monitor.data.get().output("data", "");
        let (netlist, mut claims) = (builder.finish()?, monitor.claims.take());
        for (at, claim) in claims.iter_mut().enumerate() {
            claim.is_at_ports = claim.role != Role::Invariant && reads_ports_alone(&netlist, at);
        }
        Ok(Self { netlist, claims, gaps: monitor.gaps.take(), warm_up: monitor.warm_up.get() })
    }
}

pub(super) fn is_inside(port: &Port) -> bool {
    [REGISTER, STORED].iter().any(|prefix| port.name.starts_with(prefix))
}

fn reads_ports_alone(monitor: &Netlist, claim: usize) -> bool {
    let (mut own, names) = (monitor.clone(), ["premise", "wrong"].map(|it| format!("{it}{claim}")));
    own.outputs.retain(|port| names.contains(&port.name));
    let own = tidy(&own);
    let fanouts = own.fanouts();
    own.inputs
        .iter()
        .filter(|port| is_inside(port))
        .flat_map(|port| &port.bits)
        .all(|net| fanouts[net.index()] == 0)
}
