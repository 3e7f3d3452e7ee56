//! A drawing computes what its netlist does, and its wires join nothing but their own pins.

use super::diagram::Diagram;
use super::place::Placement;
use super::route::{Point, Routing};
use super::symbol::{Outlet, Shape, Symbol};
use crate::Design;
use crate::emit::layout::Operator;
use crate::emit::tests::random;
use crate::netlist::{Evaluator, Module};
use crate::options::Reset;

/// A symbol's output in 64 trials at once. The sources are the first symbols.
fn value(symbols: &[Symbol], inputs: &[u64], index: usize) -> u64 {
    let invert_if = |value: u64, inverted: bool| if inverted { !value } else { value };
    let symbol = &symbols[index];
    let pins = symbol.pins.iter();
    let pins: Vec<u64> =
        pins.map(|pin| invert_if(value(symbols, inputs, pin.from), pin.inverted)).collect();
    let plain = match (symbol.shape, &pins[..]) {
        (Shape::Source, _) => {
            inputs.get(index).map_or(invert_if(0, symbol.lines == ["1"]), |it| *it)
        }
        (Shape::Output | Shape::Buffer, &[only]) => only,
        (Shape::Gate(Operator::And), _) => pins.iter().fold(!0, |all, pin| all & pin),
        (Shape::Gate(Operator::Or), _) => pins.iter().fold(0, |any, pin| any | pin),
        (Shape::Gate(Operator::Xor), _) => pins.iter().fold(0, |sum, pin| sum ^ pin),
        (Shape::Mux, &[select, one, zero]) => select & one | !select & zero,
        _ => panic!("{symbol:?}"),
    };
    invert_if(plain, symbol.inverted)
}

#[test]
fn the_gates_drawn_compute_the_outputs() {
    // Odd seeds give no operators, which are drawn as blocks.
    for seed in (1..400).step_by(2) {
        let module = random::module(seed, 40, None);
        let (netlist, symbols) = (&module.netlist, Diagram::new(&module).symbols);
        let (mut rng, mut evaluator) = (fastrand::Rng::with_seed(seed), Evaluator::new(netlist));
        let mut inputs = Vec::new();
        for net in netlist.input_nets() {
            inputs.push(rng.u64(..));
            evaluator.set_net(net, inputs[inputs.len() - 1]);
        }
        evaluator.settle();
        let expected: Vec<u64> = netlist.output_nets().map(|net| evaluator.value(net)).collect();
        let drawn = (0..symbols.len()).filter(|&at| symbols[at].shape == Shape::Output);
        let drawn: Vec<u64> = drawn.map(|at| value(&symbols, &inputs, at)).collect();
        assert_eq!(drawn, expected, "seed {seed}");
    }
}

fn lies_on((x, y): Point, [a, b]: [Point; 2]) -> bool {
    (a.0..=b.0).contains(&x) && (a.1..=b.1).contains(&y)
}

fn assert_legible(module: &Module) {
    let placement = Placement::new(Diagram::new(module).symbols);
    let Placement { symbols, columns, heights, .. } = &placement;
    let routing = Routing::new(&placement);
    let left = |column: usize| 1000 * column as i32;
    let wire = |outlet: Outlet| {
        let start = (left(columns[outlet.symbol]) + 2, placement.start(outlet));
        let track_x = |column, track| left(column) - 900 + track;
        (outlet, routing.wire(outlet, start, track_x, left).pieces)
    };
    let wires: Vec<_> = (0..symbols.len()).flat_map(|at| placement.outlets(at)).map(wire).collect();
    let touching = |point: Point| -> Vec<Outlet> {
        let touched = wires.iter().filter(|wire| wire.1.iter().any(|&piece| lies_on(point, piece)));
        touched.map(|wire| wire.0).collect()
    };
    // Wires may cross, but none ends or turns on another.
    for (outlet, pieces) in &wires {
        pieces.iter().flatten().for_each(|&end| assert_eq!(touching(end), [*outlet]));
    }
    for (at, symbol) in symbols.iter().enumerate() {
        let (x, half) = (left(columns[at]), symbol.half_height());
        for (pin, y) in symbol.pins.iter().zip(symbol.pin_heights(heights[at])) {
            assert_eq!(touching((x, y)), [pin.wire()]);
        }
        assert!((-half..=half).all(|y| touching((x + 1, heights[at] + y)).is_empty()));
    }
}

#[test]
fn wires_meet_only_their_own_pins() {
    (0..20).for_each(|seed| assert_legible(&random::module(seed, 80, None)));
    (0..20).for_each(|seed| assert_legible(&random::module(seed, 300, Some(Reset::SyncHigh))));
    for words in [
        "crc --algorithm crc-5/usb --data-width 2",
        "secded --k 4 --emit decoder --pipeline 2",
        "cyclic --n 7 --poly 0xb --stream 1 --emit both",
    ] {
        words.parse::<Design>().unwrap().parts.iter().for_each(|part| assert_legible(&part.module));
    }
}

#[test]
fn separate_outputs_of_a_block_have_separate_wires() {
    for words in ["secded --k 64 --emit decoder", "reed-solomon --n 15 --k 11 --emit decoder"] {
        let design: Design = words.parse().unwrap();
        let module = &design.parts[0].module;
        assert_legible(module);
        let symbols = Diagram::new(module).symbols;
        let ports = symbols.iter().filter(|symbol| symbol.shape == Shape::Output);
        let wires: std::collections::BTreeSet<_> = ports.map(|port| port.pins[0].wire()).collect();
        assert_eq!(wires.len(), module.netlist.outputs.len(), "{words}");
    }
}

#[test]
fn the_hamming_decoder_is_drawn_as_textbooks_have_it() {
    let design: Design = "hamming --n 7 --k 4 --emit decoder".parse().unwrap();
    let diagram = Diagram::new(&design.parts[0].module);
    let gates = |name: &str| -> Vec<(Shape, usize)> {
        let inside =
            |symbol: &&Symbol| symbol.section.is_some_and(|id| diagram.section(id).name == name);
        diagram.symbols.iter().filter(inside).map(|gate| (gate.shape, gate.pins.len())).collect()
    };
    assert_eq!(gates("syndrome"), [(Shape::Gate(Operator::Xor), 4); 3]);
    assert_eq!(gates("lookup"), [(Shape::Gate(Operator::And), 3); 4]);
    assert_eq!(gates("correction"), [(Shape::Gate(Operator::Xor), 2); 4]);
}

#[test]
fn data_flows_from_left_to_right_through_each_stage() {
    for (words, stages) in
        [("golay --emit decoder", 0), ("bch --n 15 --t 2 --emit decoder --pipeline 3", 3)]
    {
        let design: Design = format!("{words} --effort fast").parse().unwrap();
        let module = &design.parts[0].module;
        assert_legible(module);
        let Placement { symbols, columns, .. } =
            Placement::new(Diagram::of_blocks(module, false).symbols);
        for (symbol, &column) in symbols.iter().zip(&columns) {
            // Golay's code is perfect, so its `uncorrectable` is a constant.
            assert_eq!(symbol.pins.is_empty(), symbol.shape == Shape::Source, "{symbol:?}");
            assert!(symbol.pins.iter().all(|pin| columns[pin.from] < column), "{symbol:?}");
        }
        let lines = symbols.iter().flat_map(|symbol| &symbol.lines);
        assert_eq!(lines.filter(|line| line.starts_with("stage ")).count(), stages);
    }
}
