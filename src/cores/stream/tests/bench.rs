//! Drives a stream circuit with random stalls, and holds what comes out against the model.

use fastrand::Rng;

use crate::algebra::Symbol;
use crate::circuit::Circuit;
use crate::code::{BlockCode, Code, Decoder, Kind, Radius, Status, transform};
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

struct Input {
    data: Vec<bool>,
    user: Vec<bool>,
    last: bool,
}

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
        let (data, user) = (noise(rng, inputs[0].data.len()), noise(rng, inputs[0].user.len()));
        let idle = Input { data, user, last: rng.bool() };
        let Input { data, user, last } = if valid { &inputs[run.taken.len()] } else { &idle };
        sim.set("s_axis_tdata", data);
        if netlist.input("s_axis_tuser").is_some() {
            sim.set("s_axis_tuser", user);
        }
        if netlist.input("s_axis_tlast").is_some() {
            sim.set("s_axis_tlast", &[*last]);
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
        if quiet > 2 * circuit.latency + 200 {
            break;
        }
    }
    assert_eq!((run.taken.len(), run.sent.len()), (inputs.len(), outputs), "beats are missing");
    run
}

/// One code at one width. The beats are laid out here a second time, as the manual words it.
pub(super) struct Bench {
    pub code: BlockCode,
    pub settings: Settings,
    pub rng: Rng,
}

impl Bench {
    /// The lanes of the beats of a word, with none in fill and padding.
    fn slots<T: Copy>(&self, word: &[T]) -> Vec<Option<T>> {
        let Settings { lanes, packed, .. } = self.settings;
        let fill = if packed { 0 } else { self.code.k().next_multiple_of(lanes) - self.code.k() };
        let mut slots = vec![None; fill];
        slots.extend(word.iter().rev().copied().map(Some));
        slots.resize(slots.len().next_multiple_of(lanes), None);
        slots
    }

    /// The code of a block: with `--framing tlast`, mostly one that is some beats shorter.
    fn any_length(&mut self) -> BlockCode {
        let most = (self.code.k() - self.code.depth()) / self.settings.lanes;
        let missing = self.rng.usize(..=most) * self.settings.lanes;
        match self.settings.framed && self.rng.usize(..4) > 0 {
            true => self.of_length(self.code.n() - missing),
            false => self.code.clone(),
        }
    }

    fn of_length(&self, n: usize) -> BlockCode {
        transform::shorten(self.code.clone(), self.code.n() - n).unwrap()
    }

    /// A full block ends with or without `s_axis_tlast`.
    fn inputs(&mut self, word: &[Symbol], erased: &[usize], full: bool) -> Vec<Input> {
        let flags: Vec<bool> = (0..word.len()).map(|at| erased.contains(&at)).collect();
        let flags: Vec<bool> =
            self.slots(&flags).iter().map(|f| f.unwrap_or(self.rng.bool())).collect();
        let beats = self.beats(word, true).into_iter().zip(flags.chunks(self.settings.lanes));
        let mut inputs: Vec<_> =
            beats.map(|(data, user)| Input { data, user: user.into(), last: false }).collect();
        inputs.last_mut().unwrap().last = !full || self.rng.bool();
        inputs
    }

    /// Empty lanes hold noise where `dirty`, else zeros.
    fn beats(&mut self, word: &[Symbol], dirty: bool) -> Vec<Vec<bool>> {
        let (bits, lanes) = (self.code.field.symbol_bits(), self.settings.lanes);
        let mut slots = self.slots(word);
        if self.code.pads_with_ones && word.len() == self.code.n() && !dirty {
            slots
                .iter_mut()
                .rev()
                .take_while(|slot| slot.is_none())
                .for_each(|slot| *slot = Some(1));
        }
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

    fn message(&mut self, code: &BlockCode) -> Vec<Symbol> {
        (0..code.k()).map(|_| self.rng.usize(..code.field.order()) as Symbol).collect()
    }

    pub fn codeword(&mut self) -> Vec<Symbol> {
        let code = self.any_length();
        code.encode(&self.message(&code))
    }

    /// A codeword with `errors` wrong symbols and, elsewhere, erasures that may be wrong. Of
    /// interleaved words one has that many errors, and the others up to `others`.
    pub fn damaged(
        &mut self,
        errors: usize,
        erasures: usize,
        others: usize,
    ) -> (Vec<Symbol>, Vec<usize>) {
        let (mut word, q, depth) = (self.codeword(), self.code.field.order(), self.code.depth());
        let (n, chosen, mut erased) = (word.len(), self.rng.usize(..depth), Vec::new());
        for own in 0..depth {
            let errors =
                if own == chosen { errors } else { others.min(self.rng.usize(..=2 * others)) };
            let mut places: Vec<usize> = (own..n).step_by(depth).collect();
            self.rng.shuffle(&mut places);
            if self.rng.usize(..4) == 0 {
                places.sort_by_key(|&at| ![0, n - 1, self.code.redundancy()].contains(&at));
            }
            for (index, &at) in places.iter().enumerate().take(errors + erasures) {
                if index < errors || self.rng.usize(..4) > 0 {
                    word[at] = self.code.field.add(word[at], self.rng.usize(1..q) as Symbol);
                }
            }
            erased.extend(places.into_iter().skip(errors).take(erasures));
        }
        (word, erased)
    }

    pub fn check_encoder(&mut self, blocks: usize) {
        let circuit = build::encoder(&self.code, self.settings).unwrap();
        let (mut inputs, mut expected) = (Vec::new(), Vec::new());
        for _ in 0..blocks {
            let code = self.any_length();
            let message = self.message(&code);
            inputs.extend(self.inputs(&message, &[], code.n() == self.code.n()));
            let beats = self.beats(&code.encode(&message), false);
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
        let circuit =
            build::decoder(&self.code, radius, Settings { erasures, ..self.settings }).unwrap();
        let (n, r) = (self.code.n(), self.code.redundancy());
        let model = Decoder::new(&self.code, radius).unwrap();
        let decode = |(word, erased): &(Vec<Symbol>, Vec<usize>)| match word.len() {
            length if length == n => model.decode(word, erased),
            length => Decoder::new(&self.of_length(length), radius).unwrap().decode(word, erased),
        };
        let decoded: Vec<_> = words.iter().map(decode).collect();
        let inputs =
            words.iter().flat_map(|(word, erased)| self.inputs(word, erased, word.len() == n));
        let inputs: Vec<Input> = inputs.collect();
        let beats = |length: usize| self.slots(&vec![0; length]).len() / self.settings.lanes;
        let sizes: Vec<_> =
            words.iter().map(|(word, _)| (beats(word.len()), beats(word.len() - r))).collect();
        let (full, outputs) = (beats(n), sizes.iter().map(|size| size.1).sum());
        let (period, tail) = (figures(&circuit, "rate")[0], figures(&circuit, "latency")[1]);
        assert!(!self.settings.packed || period == full, "a packed core keeps the line's rate");
        for stalls in [false, true] {
            let Run { mut taken, mut sent } =
                run(&circuit, &inputs, outputs, stalls, &mut self.rng);
            for (index, (decoded, &(beats_in, beats_out))) in decoded.iter().zip(&sizes).enumerate()
            {
                let (taken, sent): (Vec<_>, Vec<_>) =
                    (taken.drain(..beats_in).collect(), sent.drain(..beats_out).collect());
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
                    assert_eq!(
                        (taken[0], taken[beats_in - 1] - taken[0]),
                        (index * period, beats_in - 1)
                    );
                    assert!(
                        beats_out == 1 && beats_in < full
                            || sent[0].0 == taken[0] + circuit.latency
                    );
                    assert_eq!(sent[beats_out - 1].0, taken[0] + full - 1 + tail);
                }
            }
        }
        circuit
    }
}
