//! Drives a stream circuit with random stalls, and holds what comes out against the model.

use fastrand::Rng;

use crate::algebra::Symbol;
use crate::circuit::Circuit;
use crate::code::{BlockCode, Code, Decoder, Kind, Radius, Status};
use crate::cores::stream::build;
use crate::cores::stream::settings::Settings;
use crate::netlist::{Evaluator, Netlist};

pub fn block(words: &str) -> Option<BlockCode> {
    match words.parse::<Code>().ok()?.kind {
        Kind::Block(block) => Some(std::sync::Arc::unwrap_or_clone(block)),
        _ => None,
    }
}

pub fn note<'a>(circuit: &'a Circuit, label: &str) -> &'a str {
    &circuit.header.iter().find(|note| note.0 == label).unwrap().1
}

/// The numbers in a note.
pub fn figures(circuit: &Circuit, label: &str) -> Vec<usize> {
    note(circuit, label).split(' ').filter_map(|word| word.parse().ok()).collect()
}

/// (tdata, tuser)
type Input = (Vec<bool>, Vec<bool>);

#[derive(Clone, Debug, PartialEq)]
struct Output {
    data: Vec<bool>,
    last: bool,
    /// (corrected, uncorrectable, error_count)
    verdict: (bool, bool, usize),
}

/// The clock in which each beat was taken, and each beat that came out with its clock.
struct Run {
    taken: Vec<usize>,
    sent: Vec<(usize, Output)>,
}

fn noise(rng: &mut Rng, width: usize) -> Vec<bool> {
    (0..width).map(|_| rng.bool()).collect()
}

fn observe(sim: &Evaluator, netlist: &Netlist) -> Output {
    let mut verdict = (false, false, 0);
    if netlist.output("corrected").is_some() {
        let count =
            sim.get("error_count").iter().rfold(0, |high, &bit| 2 * high + usize::from(bit));
        verdict = (sim.get("corrected")[0], sim.get("uncorrectable")[0], count);
        assert_eq!(sim.get("m_axis_tuser"), [verdict.1, verdict.0]);
    }
    Output { data: sim.get("m_axis_tdata"), last: sim.get("m_axis_tlast")[0], verdict }
}

/// Starts from random state and one clock of reset, and goes on a while after the last beat is due.
fn run(circuit: &Circuit, inputs: &[Input], outputs: usize, stalls: bool, rng: &mut Rng) -> Run {
    let netlist = &circuit.netlist;
    let mut sim = Evaluator::new(netlist);
    let state = netlist
        .registers
        .iter()
        .flat_map(|r| &r.q)
        .chain(netlist.memories.iter().flat_map(|m| &m.q));
    state.for_each(|&net| sim.set_net(net, u64::from(rng.bool()).wrapping_neg()));
    sim.settle();
    sim.clock(true);
    let mut run = Run { taken: Vec::new(), sent: Vec::new() };
    let (mut valid, mut waiting, mut odds, mut quiet) = (false, None, (8, 8), 0);
    for clock in 0.. {
        if stalls && rng.usize(..60) == 0 {
            odds = ([1, 4, 7, 8, 8][rng.usize(..5)], [1, 4, 7, 8, 8][rng.usize(..5)]);
        }
        valid |= run.taken.len() < inputs.len() && rng.usize(..8) < odds.0;
        let ready = rng.usize(..8) < odds.1;
        let idle = (noise(rng, inputs[0].0.len()), noise(rng, inputs[0].1.len()));
        let (data, user) = if valid { &inputs[run.taken.len()] } else { &idle };
        sim.set("s_axis_tdata", data);
        if netlist.input("s_axis_tuser").is_some() {
            sim.set("s_axis_tuser", user);
        }
        sim.set("s_axis_tvalid", &[valid]);
        sim.set("m_axis_tready", &[ready]);
        sim.settle();
        let shown = sim.get("m_axis_tvalid")[0].then(|| observe(&sim, netlist));
        assert!(waiting.is_none() || waiting == shown, "a stalled beat changed");
        quiet += 1;
        if valid && sim.get("s_axis_tready")[0] {
            run.taken.push(clock);
            (valid, quiet) = (false, 0);
        }
        waiting = shown.clone().filter(|_| !ready);
        if let Some(beat) = shown.filter(|_| ready) {
            run.sent.push((clock, beat));
            assert!(run.sent.len() <= outputs, "a beat too many");
            quiet = 0;
        }
        sim.clock(false);
        if quiet > circuit.latency + 200 {
            break;
        }
    }
    assert_eq!((run.taken.len(), run.sent.len()), (inputs.len(), outputs), "beats are missing");
    run
}

/// One code at one width. The beats are laid out here a second time, as the manual words it.
pub struct Bench {
    pub code: BlockCode,
    pub lanes: usize,
    pub rng: Rng,
}

impl Bench {
    /// The lanes of the beats of a word, with none in fill and padding.
    fn slots<T: Copy>(&self, word: &[T]) -> Vec<Option<T>> {
        let mut slots = vec![None; self.code.k().next_multiple_of(self.lanes) - self.code.k()];
        slots.extend(word.iter().rev().copied().map(Some));
        slots.resize(slots.len().next_multiple_of(self.lanes), None);
        slots
    }

    /// Empty lanes hold noise where `dirty`, else zeros.
    fn beats(&mut self, word: &[Symbol], dirty: bool) -> Vec<Vec<bool>> {
        let (bits, lanes) = (self.code.field.symbol_bits(), self.lanes);
        let slots = self.slots(word);
        let beat = |slots: &[Option<Symbol>]| {
            let mut beat = vec![false; lanes * bits];
            for (lane, slot) in slots.iter().enumerate() {
                let symbol = slot.unwrap_or(if dirty { self.rng.u16(..) } else { 0 });
                let lowest = match bits {
                    1 if lanes % 8 == 0 => lane ^ 7,
                    1 => lanes - 1 - lane,
                    _ => lane * bits,
                };
                (0..bits).for_each(|bit| beat[lowest + bit] = symbol >> bit & 1 == 1);
            }
            beat
        };
        slots.chunks(lanes).map(beat).collect()
    }

    fn message(&mut self) -> Vec<Symbol> {
        (0..self.code.k()).map(|_| self.rng.usize(..self.code.field.order()) as Symbol).collect()
    }

    /// A codeword with `errors` wrong symbols and, elsewhere, erasures that may be wrong.
    pub fn damaged(&mut self, errors: usize, erasures: usize) -> (Vec<Symbol>, Vec<usize>) {
        let (message, n, q) = (self.message(), self.code.n(), self.code.field.order());
        let (mut word, mut places) = (self.code.encode(&message), (0..n).collect::<Vec<_>>());
        self.rng.shuffle(&mut places);
        if self.rng.usize(..4) == 0 {
            places.sort_by_key(|&at| ![0, n - 1, n - self.code.k()].contains(&at));
        }
        for (index, &at) in places.iter().enumerate().take(errors + erasures) {
            if index < errors || self.rng.usize(..4) > 0 {
                word[at] = self.code.field.add(word[at], self.rng.usize(1..q) as Symbol);
            }
        }
        (word, places.into_iter().skip(errors).take(erasures).collect())
    }

    pub fn check_encoder(&mut self, blocks: usize) {
        let circuit =
            build::encoder(&self.code, Settings { lanes: self.lanes, ..Settings::default() })
                .unwrap();
        let (mut inputs, mut expected) = (Vec::new(), Vec::new());
        for _ in 0..blocks {
            let message = self.message();
            inputs.extend(self.beats(&message, true).into_iter().map(|beat| (beat, Vec::new())));
            let beats = self.beats(&self.code.encode(&message), false);
            let count = beats.len();
            expected.extend(beats.into_iter().zip(1..).map(|(beat, at)| (beat, at == count)));
        }
        for stalls in [false, true] {
            let run = run(&circuit, &inputs, expected.len(), stalls, &mut self.rng);
            for (index, (clock, beat)) in run.sent.into_iter().enumerate() {
                assert_eq!((beat.data, beat.last), expected[index], "beat {index}");
                assert!(stalls || clock == index + circuit.latency, "a gap at beat {index}");
            }
        }
    }

    /// Sends the words unbroken, and again with stalls. Gives the circuit.
    pub fn check_decoder(
        &mut self,
        radius: Radius,
        erasures: bool,
        words: &[(Vec<Symbol>, Vec<usize>)],
    ) -> Circuit {
        let settings = Settings { lanes: self.lanes, erasures, ..Settings::default() };
        let circuit = build::decoder(&self.code, radius, settings).unwrap();
        let model = Decoder::new(&self.code, radius).unwrap();
        let decoded: Vec<_> =
            words.iter().map(|(word, erased)| model.decode(word, erased)).collect();
        let mut inputs = Vec::new();
        for (word, erased) in words {
            let flags: Vec<bool> = (0..word.len()).map(|at| erased.contains(&at)).collect();
            let flags: Vec<bool> =
                self.slots(&flags).iter().map(|f| f.unwrap_or(self.rng.bool())).collect();
            inputs.extend(
                self.beats(word, true).into_iter().zip(flags.chunks(self.lanes).map(Vec::from)),
            );
        }
        let (beats_in, beats_out) =
            (inputs.len() / words.len(), self.code.k().div_ceil(self.lanes));
        let (period, tail) = (figures(&circuit, "rate")[0], figures(&circuit, "latency")[1]);
        for stalls in [false, true] {
            let run = run(&circuit, &inputs, words.len() * beats_out, stalls, &mut self.rng);
            for (index, (sent, decoded)) in run.sent.chunks(beats_out).zip(&decoded).enumerate() {
                let count = decoded.correction.as_ref().map_or(0, |fix| fix.errors.len());
                let verdict = (count > 0, decoded.status == Status::Uncorrectable, count);
                let data = decoded.correction.as_ref().map(|fix| self.beats(&fix.message, false));
                for (at, (_, beat)) in sent.iter().enumerate() {
                    let last = at + 1 == beats_out;
                    let verdict = if last { verdict } else { (false, false, 0) };
                    assert_eq!((beat.last, beat.verdict), (last, verdict), "{:?}", words[index]);
                    assert!(
                        data.as_ref().is_none_or(|data| data[at] == beat.data),
                        "{:?}",
                        words[index]
                    );
                }
                if !stalls {
                    let taken = &run.taken[index * beats_in..][..beats_in];
                    assert_eq!(
                        (taken[0], taken[beats_in - 1] - taken[0]),
                        (index * period, beats_in - 1)
                    );
                    assert_eq!(sent[0].0, taken[0] + circuit.latency);
                    assert_eq!(sent[beats_out - 1].0, taken[beats_in - 1] + tail);
                }
            }
        }
        circuit
    }
}
