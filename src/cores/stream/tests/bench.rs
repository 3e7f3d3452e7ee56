//! Runs a stream circuit through the checks' own driver, and holds it to its header's timing.

use fastrand::Rng;

use crate::algebra::Symbol;
use crate::check::drivers::stream::{self, patience};
use crate::check::{InProcess, Packet, Traffic, Values};
use crate::check::{bench::Bench, job::Job};
use crate::circuit::{Circuit, tests::block};
use crate::code::{BlockCode, Decoder, Radius, transform};
use crate::cores::stream::check::{Framing, decoder, encoder};
use crate::cores::stream::{build, settings::Settings};
use crate::netlist::{Evaluator, all_lanes};

/// The numbers in a line of the header.
pub fn figures(circuit: &Circuit, label: &str) -> Vec<usize> {
    circuit.note(label).split(' ').filter_map(|word| word.parse().ok()).collect()
}

/// Sends the packets with stalls and resets, and then unbroken from random state. Of that run it
/// gives each beat that went in, and each that came out, with its clock.
fn run<'a>(job: &Job, traffic: &'a Traffic, rng: &mut Rng) -> [Vec<(usize, &'a Values)>; 2] {
    let netlist = &job.module.netlist;
    let simulation = Box::new(InProcess::new(netlist, job.interface.reset, rng.u64(..)));
    let mut bench = Bench::new(simulation, &job.interface, (rng.u64(..), true));
    stream::check(&mut bench, traffic, job.latency).unwrap_or_else(|error| panic!("{error}"));

    let mut sim = Evaluator::new(netlist);
    let state = netlist.registers.iter().map(|r| &r.q).chain(netlist.memories.iter().map(|m| &m.q));
    state.flatten().for_each(|&net| sim.set_net(net, all_lanes(rng.bool())));
    sim.settle();
    sim.clock(true);
    sim.set("m_axis_tready", &[true]);
    let mut unsent = traffic.packets.iter().flat_map(|packet| &packet.sent).peekable();
    let (mut taken, mut sent, mut clock) = (Vec::new(), Vec::new(), 0);
    let patience = patience(traffic.span(job.latency));
    for Packet { about, expected, .. } in &traffic.packets {
        let (mut due, deadline) = (expected.iter().peekable(), clock + patience);
        while due.peek().is_some() {
            assert!(clock < deadline, "{about}: the core hangs");
            sim.set("s_axis_tvalid", &[unsent.peek().is_some()]);
            unsent
                .peek()
                .iter()
                .flat_map(|beat| beat.iter())
                .for_each(|(p, bits)| sim.set(p, bits));
            sim.settle();
            taken.extend(unsent.next_if(|_| sim.get("s_axis_tready")[0]).map(|beat| (clock, beat)));
            if let Some(beat) = due.next_if(|_| sim.get("m_axis_tvalid")[0]) {
                beat.iter().for_each(|(p, bits)| assert_eq!(sim.get(p), bits, "{p}: {about}"));
                sent.push((clock, beat));
            }
            sim.clock(false);
            clock += 1;
        }
    }
    [taken, sent]
}

fn is_high(beat: &Values, port: &str) -> bool {
    beat.get(port) == Some(&[true])
}

/// One code on one kind of stream.
pub struct Link {
    pub code: BlockCode,
    pub settings: Settings,
    pub rng: Rng,
}

impl Link {
    pub fn new(words: &str, lanes: usize) -> Self {
        // Shown when a test fails.
        println!("{words} --stream {lanes}");
        let settings = Settings { lanes, ..Settings::default() };
        Self { code: block(words), settings, rng: Rng::with_seed(lanes as u64) }
    }

    /// Both circuits, on the traffic of `hdlgen verify`. Gives the decoder.
    pub fn check(&mut self, radius: Radius) -> Circuit {
        let (code, settings) = (&self.code, Settings { erasures: false, ..self.settings });
        let circuit = build::encoder(code, settings).unwrap();
        let module = circuit.module();
        let job = &Job { brief: !settings.framed, ..Job::new(&module, circuit.latency, true) };
        let traffic = encoder::traffic(Framing { job, code, settings }, &mut self.rng).unwrap();
        let [_, sent] = run(job, &traffic, &mut self.rng);
        assert!(sent.iter().zip(job.latency..).all(|(beat, due)| beat.0 == due), "a gap");
        self.check_decoder(radius, |framing, rng| decoder::traffic(framing, radius, rng).unwrap())
    }

    /// Holds the decoder against the model of the code that is shortened to each word's length.
    /// Tells how many words were correctable.
    pub fn check_words(
        &mut self,
        radius: Radius,
        words: &[Vec<Symbol>],
        erased: &[usize],
    ) -> usize {
        let mut accepted = 0;
        self.check_decoder(radius, |framing, rng| {
            let mut packets = Vec::new();
            for words in words.chunk_by(|a, b| a.len() == b.len()) {
                let missing = framing.code.n() - words[0].len();
                let code = transform::shorten(framing.code.clone(), missing).unwrap();
                let model = Decoder::new(&code, radius).unwrap();
                for word in words {
                    let found = model.decode(word, erased).correction;
                    accepted += usize::from(found.is_some());
                    packets.push(Packet {
                        about: format!("{word:?}, erased at {erased:?}"),
                        sent: framing.sent(word, erased, missing > 0, rng),
                        expected: decoder::answer(framing, word.len(), found.as_ref()),
                    });
                }
            }
            Traffic { packets, exact_latency: true, ..Traffic::default() }
        });
        accepted
    }

    fn check_decoder(
        &mut self,
        radius: Radius,
        traffic: impl FnOnce(Framing, &mut Rng) -> Traffic,
    ) -> Circuit {
        let (code, settings) = (&self.code, self.settings);
        println!("  {radius:?}, {settings:?}, {:?}", code.offset);
        let circuit = build::decoder(code, radius, settings).unwrap();
        let (period, tail) = (figures(&circuit, "rate")[0], figures(&circuit, "latency")[1]);
        // About forty blocks, and fewer of a long code.
        let (module, size) = (circuit.module(), 48 * (period + circuit.latency).min(512));
        let job = &Job { size, ..Job::new(&module, circuit.latency, true) };
        let framing = Framing { job, code, settings };
        let (mut traffic, full) = (traffic(framing, &mut self.rng), framing.beats_of(code.n()));
        assert!(!settings.packed || period == full, "a packed core keeps the line's rate");
        // Before a block's last beat the verdict is zero.
        let beats = traffic.packets.iter_mut().flat_map(|packet| &mut packet.expected);
        for beat in beats.filter(|beat| !is_high(beat, "m_axis_tlast")) {
            for port in ["corrected", "uncorrectable", "m_axis_tuser", "error_count"] {
                *beat = std::mem::take(beat).number(port, 0, job.interface.width(port));
            }
        }

        let [taken, sent] = run(job, &traffic, &mut self.rng);
        let (mut block, mut index) = (0, 0);
        for (clock, beat) in taken {
            assert_eq!(clock, block * period + index, "beat {index} into block {block}");
            let is_last = index + 1 == full || is_high(beat, "s_axis_tlast");
            (block, index) = if is_last { (block + 1, 0) } else { (block, index + 1) };
        }
        let blocks = sent.split_inclusive(|(_, beat)| is_high(beat, "m_axis_tlast"));
        for (block, beats) in blocks.enumerate() {
            let due = (job.latency..).take(beats.len() - 1).chain([full - 1 + tail]);
            assert!(beats.iter().map(|beat| beat.0 - block * period).eq(due), "block {block}");
        }
        circuit
    }
}
