//! What the builder makes, against arithmetic; and what it rejects.

use fastrand::Rng;

use super::*;
use crate::netlist::{Cell, Evaluator, Netlist};

fn number(bits: &[bool]) -> u64 {
    bits.iter().rfold(0, |high, &bit| high << 1 | u64::from(bit))
}

/// The outputs in each clock after a reset, for these inputs.
fn run(netlist: &Netlist, clocks: &[Vec<u64>]) -> Vec<Vec<u64>> {
    let mut evaluator = Evaluator::new(netlist);
    evaluator.clock(true);
    let clock = |inputs: &Vec<u64>| {
        for (port, value) in netlist.inputs.iter().zip(inputs) {
            let bits: Vec<bool> = (0..port.bits.len()).map(|bit| value >> bit & 1 == 1).collect();
            evaluator.set(&port.name, &bits);
        }
        evaluator.settle();
        let outputs =
            netlist.outputs.iter().map(|port| number(&evaluator.get(&port.name))).collect();
        evaluator.clock(false);
        outputs
    };
    clocks.iter().map(clock).collect()
}

#[test]
fn operators_compute_what_numbers_do_whole_or_in_gates() {
    for width in [1, 3, 6] {
        let netlist = built(|| {
            let (a, b) = (Word::input("a", width, ""), Word::input("b", width, ""));
            let comparisons =
                Word::from_iter([a.less_than(b), a.at_most(b), a.equals(b), a.at_most(2)]);
            let results =
                [a + b, a - b, a + 1, a - 3, a.widening_add(b), a.count_ones(), comparisons];
            results.iter().enumerate().for_each(|(at, word)| word.output(&format!("y{at}"), ""));
        });
        let netlist = netlist.unwrap();
        assert_eq!(netlist.instances.is_empty(), width < 4);
        let size = 1_u64 << width;
        let pairs: Vec<Vec<u64>> =
            (0..size * size).map(|both| vec![both % size, both / size]).collect();
        for (pair, got) in pairs.iter().zip(run(&netlist, &pairs)) {
            let (a, b) = (pair[0], pair[1]);
            let wrapped =
                [a + b, a.wrapping_sub(b), a + 1, a.wrapping_sub(3)].map(|value| value % size);
            let others = [a + b, a.count_ones().into(), number(&[a < b, a <= b, a == b, a <= 2])];
            assert_eq!(got, [&wrapped[..], &others].concat(), "{a} and {b} in {width} bits");
        }
    }
}

#[test]
fn scopes_nest_and_a_set_wins_over_an_earlier_clear() {
    let netlist = built(|| {
        let [outer, inner, set, clear] =
            ["outer", "inner", "set", "clear"].map(|name| Bit::input(name, ""));
        let (count, flag) = (Word::register("count", 6), Bit::register("flag"));
        when(outer, || {
            count.clear_when(clear).drive_when(inner, count + 1);
            flag.clear_when(clear).set_when(set);
        });
        count.output("y", "");
        flag.output("z", "");
    });
    let mut random = Rng::with_seed(1);
    let clocks: Vec<Vec<u64>> = (0..200)
        .map(|_| [2, 2, 4, 9].map(|odds| u64::from(random.u8(..odds) == 0)).into())
        .collect();
    let (mut count, mut flag) = (0, 0);
    for (inputs, got) in clocks.iter().zip(run(&netlist.unwrap(), &clocks)) {
        assert_eq!(got, [count, flag]);
        if let [1, inner, set, clear] = inputs[..] {
            count = if inner == 1 { (count + 1) % 64 * (1 - clear) } else { count };
            flag = set | flag & (1 - clear);
        }
    }
}

const ACCUMULATOR: Submodule<1, 1> = Submodule {
    name: "accumulator",
    comment: "",
    inputs: [("term", "")],
    outputs: [("total", "")],
};

fn accumulators(terms: &[Word]) -> Vec<Word> {
    let uses: Vec<[Word; 1]> = terms.iter().map(|&term| [term]).collect();
    let totals = ACCUMULATOR.instances(&uses, |[term]| {
        let total = Word::register("sum", 8);
        total.drive(total + term);
        Ok([total])
    });
    totals.unwrap().concat()
}

#[test]
fn instances_share_a_definition_and_take_the_clock_enable() {
    let netlist = built(|| {
        let (enable, term, first) =
            (Bit::input("enable", ""), Word::input("term", 8, ""), Word::wire("first", 8));
        let totals = when(enable, || accumulators(&[term, first]));
        first.drive(totals[0]);
        totals[1].output("y", "");
    });
    let netlist = netlist.unwrap();
    assert_eq!(
        (netlist.definitions().len(), netlist.instances.len(), netlist.flop_count()),
        (1, 2, 0)
    );
    let clocks = [[1, 1], [1, 1], [0, 9], [1, 1], [1, 1], [1, 1]].map(Vec::from);
    assert_eq!(run(&netlist, &clocks).concat(), [0, 0, 1, 1, 3, 6]);
    let single = built(|| accumulators(&[Word::input("term", 8, "")])[0].output("y", "")).unwrap();
    assert!(single.instances.iter().all(|instance| matches!(instance.cell, Cell::Operator(_))));
}

#[test]
fn a_ram_can_write_what_it_has_read() {
    let netlist = built(|| {
        let address = Word::input("address", 1, "");
        let [ram, other] = ["ram", "other"].map(|name| Ram::new(name, 2, 4));
        ram.write(address.registered("written"), ram.read(address) + 1);
        other.write(address, other.read(address));
        ram.data.output("y", "");
    });
    let clocks = [1, 0, 1, 0, 1, 0].map(|address| vec![address]);
    assert_eq!(
        run(&netlist.unwrap(), &clocks).concat()[1..].iter().step_by(2).collect::<Vec<_>>(),
        [&0, &1, &2]
    );
}

#[test]
fn a_skid_buffer_loses_and_repeats_no_beat() {
    let netlist = built(|| {
        let input = Stream::input(StreamPorts { data: (8, ""), ..StreamPorts::default() });
        input.skid().skid().output("", "");
    });
    let netlist = netlist.unwrap();
    let (mut evaluator, mut random) = (Evaluator::new(&netlist), Rng::with_seed(2));
    evaluator.clock(true);
    let (mut sent, mut received, mut offering) = (0_u64, 0, false);
    while received < 200 {
        let takes = random.bool();
        offering |= random.bool();
        evaluator.set("s_axis_tdata", &Vec::from_iter((0..8).map(|bit| sent >> bit & 1 == 1)));
        evaluator.set("s_axis_tvalid", &[offering]);
        evaluator.set("m_axis_tready", &[takes]);
        evaluator.settle();
        if offering && evaluator.get("s_axis_tready")[0] {
            (sent, offering) = (sent + 1, false);
        }
        if takes && evaluator.get("m_axis_tvalid")[0] {
            assert_eq!(number(&evaluator.get("m_axis_tdata")), received);
            received += 1;
        }
        evaluator.clock(false);
    }
}

#[test]
fn what_is_driven_never_or_twice_or_by_itself_is_rejected() {
    let cases: [(fn(), &str); 8] = [
        (|| _ = Bit::register("r"), "the register `r` is never driven"),
        (|| _ = Word::wire("w", 3), "the wire `w` is never driven"),
        (|| Bit::ONE.registered("r").drive(Bit::ZERO), "the register `r` is driven twice"),
        (
            || [Bit::wire("w"); 2].iter().for_each(|wire| wire.drive(Bit::ONE)),
            "the wire `w` is driven twice",
        ),
        (|| _ = Ram::new("m", 2, 1).read(Word::zeros(1)), "the write port of `m` is never driven"),
        (
            || {
                let wire = Bit::wire("w");
                wire.drive(wire & Bit::input("a", ""));
            },
            "`w` is on a combinational loop",
        ),
        (
            || {
                let wire = Word::wire("w", 8);
                wire.drive(wire + Word::input("a", 8, ""));
            },
            "is on a combinational loop",
        ),
        (
            || {
                let wire = Word::wire("w", 1);
                let body = |[term]: [Word; 1]| Ok([term ^ term.registered("r")]);
                wire.drive(ACCUMULATOR.instances(&[[wire]; 2], body).unwrap()[0][0]);
            },
            "is on a combinational loop",
        ),
    ];
    for (body, cause) in cases {
        let error = built(body).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
#[should_panic(expected = "a signal of one module is used in another")]
fn a_submodule_cannot_reach_round_its_ports() {
    _ = built(|| {
        let outer = Word::input("a", 1, "");
        _ = ACCUMULATOR.instances(&[[outer]; 2], |[term]| Ok([term ^ outer]));
    });
}
