//! What `verify` cannot see, since it takes the ports and the latency from the design itself.

use std::collections::HashMap;

use serde_json::Value;

use crate::command::stdout;

/// Yosys's cells, with the levels that each adds.
const GATES: [(&str, usize); 4] = [("$_XOR_", 1), ("$_AND_", 1), ("$_MUX_", 1), ("$_NOT_", 0)];

/// The longest path in gates, counted here from the netlist as Yosys reads it.
fn gate_depth(words: &str) -> usize {
    let design: Value = serde_json::from_str(&stdout(&format!("{words} --format json"))).unwrap();
    let depth = |module: &Value| {
        let mut levels: HashMap<String, usize> = HashMap::new();
        for cell in module["cells"].as_object().unwrap().values() {
            let Some(cost) = GATES.iter().find(|gate| cell["type"] == gate.0) else { continue };
            let net = |pin: &str| cell["connections"][pin][0].to_string();
            let deepest = ["A", "B", "S"].map(|pin| levels.get(&net(pin)).copied().unwrap_or(0));
            levels.insert(net("Y"), deepest.into_iter().max().unwrap() + cost.1);
        }
        levels.into_values().max().unwrap_or(0)
    };
    design["modules"].as_object().unwrap().values().map(depth).max().unwrap()
}

pub fn keeps_its_options(words: &str, design: &str, statistics: &str) -> Result<(), String> {
    let value = |flag: &str| words.split(' ').skip_while(|word| *word != flag).nth(1);
    let number = |flag: &str| value(flag).and_then(|value| value.parse::<usize>().ok());
    let require =
        |holds: bool, what: &str| holds.then_some(()).ok_or(format!("{what} is not kept"));
    let has_port = |port: &str| {
        let mut ports = design
            .lines()
            .filter(|line| line.starts_with("  input ") || line.starts_with("  output "));
        ports.any(|line| {
            line.split("//")
                .next()
                .unwrap()
                .trim_end_matches([',', ' '])
                .ends_with(&format!(" {port}"))
        })
    };
    if let Some(bound) = number("--max-depth") {
        let rows = statistics.lines().filter(|line| line.trim_start().starts_with("after"));
        let depths = rows.map(|row| row.rsplit(' ').next().unwrap().parse::<usize>().unwrap());
        let counted = (value("--target") == Some("gates")).then(|| gate_depth(words));
        require(depths.chain(counted).all(|depth| depth <= bound), "--max-depth")?;
    }
    let axi_names = words.contains("--axi-names");
    if let Some(reset) = value("--reset") {
        let reset_port = if axi_names { "aresetn" } else { "rst_n" };
        let asynchronous = design.contains(&format!("negedge {reset_port}"));
        require(has_port(reset_port) && asynchronous == (reset == "async-low"), "--reset")?;
    }
    require(
        has_port("aclk") == axi_names && design.contains("X_INTERFACE") == axi_names,
        "--axi-names",
    )?;
    require(has_port("m_axis_tid") == words.contains("--id-width"), "--id-width")?;
    let mut latencies = design
        .lines()
        .filter_map(|line| line.strip_prefix("// latency:"))
        .map(|line| line.split_whitespace().next().unwrap().parse::<usize>().unwrap());
    // A stream of blocks takes only the stages that pay.
    if let Some(stages) = number("--pipeline").filter(|_| !design.contains("a block every")) {
        let asked = stages + usize::from(words.contains("--register-inputs"));
        // On packets the stages come on top of the core's own.
        let holds =
            |clocks| if words.contains("--stream") { clocks > asked + 2 } else { clocks == asked };
        require(latencies.all(holds), "--pipeline")?;
    }
    require(!words.contains("--byte-enables") || has_port("write_strobe"), "--byte-enables")?;
    if let Some(bound) = number("--max-latency") {
        require(latencies.all(|clocks| clocks <= bound), "--max-latency")?;
    }
    if words.contains("--packed") {
        require(!design.contains("while the solver"), "--packed")?;
        require(has_port("m_axis_tkeep") == words.contains("--keep"), "--keep")?;
    }
    require(!words.contains("--framing tlast") || has_port("s_axis_tlast"), "--framing")?;
    if words.contains("--byte-lanes") {
        let tops = design.lines().filter(|line| line.contains("put ") && line.contains("_tdata"));
        // The stages within a chain have their own widths.
        let tops = tops.take(if words.starts_with("chain") { 2 } else { usize::MAX });
        let mut tops = tops.filter_map(|line| line.split(['[', ':']).nth(1)?.parse::<usize>().ok());
        require(tops.all(|top| top % 8 == 7), "--byte-lanes")?;
    }
    let ports = value("--with").unwrap_or_default().replace("abort", "s_axis_tuser");
    require(ports.split_terminator(',').all(has_port), "--with")
}
