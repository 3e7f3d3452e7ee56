"""Holds the named links against GNU Radio's DVB blocks and gr-satellites, both ways.

Usage: interop.py HDLGEN. For each line of tests/suite/pump/signals.txt, their transmitter must give
the signal whose SHA-256 stands there. Our receiver must find the frames in that signal, and their
receiver those in ours. Both of ours are circuits, in Verilator.
"""

import hashlib
import importlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PUMP = Path(__file__).resolve().parent.parent / "tests/suite/pump"
# GNU Radio's blocks work on large portions, and leave the last one undone.
FRAMES = 192
LEAST_FOUND = 32
HASHED_BITS = 64000
MARKER = bytes.fromhex("1acffc1d")
SECONDS_TO_WAIT = 20

# These have no types, and are not there where this file is only linted.
gr, blocks, digital, dtv, fec, pdu = (
    importlib.import_module(f"gnuradio.{name}")
    for name in ["gr", "blocks", "digital", "dtv", "fec", "pdu"]
)
pmt, satellites, hier = map(importlib.import_module, ["pmt", "satellites", "satellites.hier"])


def bits_of(values: Iterable[int], width: int) -> list[int]:
    return [value >> at & 1 for value in values for at in reversed(range(width))]


def numbers_of(bits: Sequence[int], width: int) -> list[int]:
    starts = range(0, len(bits) - width + 1, width)
    return [int("".join(map(str, bits[at : at + width])), 2) for at in starts]


def cut(data: Sequence[int], size: int) -> list[bytes]:
    return [bytes(data[at : at + size]) for at in range(0, len(data) - size + 1, size)]


def through(data: Iterable[float], *stages: Any, is_soft: bool = False) -> list[int]:
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    source = blocks.vector_source_f if is_soft else blocks.vector_source_b
    graph.connect(source(list(data)), *stages, sink)
    graph.run()
    return list(sink.data())


def each_through(frames: Sequence[bytes], block: Any) -> list[bytes]:
    graph, framer = gr.top_block(), pdu.tagged_stream_to_pdu(gr.types.byte_t, "length")
    source, store = blocks.vector_source_b(list(b"".join(frames))), blocks.message_debug()
    graph.connect(source, blocks.stream_to_tagged_stream(1, 1, len(frames[0]), "length"), framer)
    graph.msg_connect((framer, "pdus"), (block, "in"))
    graph.msg_connect((block, "out"), (store, "store"))
    # A graph with messages does not end by itself.
    deadline = time.monotonic() + SECONDS_TO_WAIT
    graph.start()
    while store.num_messages() < len(frames) and time.monotonic() < deadline:
        time.sleep(0.05)
    graph.stop()
    graph.wait()
    stored = map(store.get_message, range(store.num_messages()))
    return [bytes(pmt.u8vector_elements(pmt.cdr(message))) for message in stored]


@dataclass
class Dvb:
    rate: Any
    size = 188

    def send(self, packets: Sequence[bytes]) -> list[int]:
        pairs = through(
            b"".join(packets),
            dtv.dvbt_energy_dispersal(1),
            dtv.dvbt_reed_solomon_enc(2, 8, 0x11D, 255, 239, 8, 51, 8),
            dtv.dvbt_convolutional_interleaver(136, 12, 17),
            dtv.dvbt_inner_coder(1, 1512, dtv.MOD_QPSK, dtv.NH, self.rate),
            blocks.vector_to_stream(1, 1512),
        )
        return bits_of(pairs, 2)

    def receive(self, bits: Sequence[int]) -> list[bytes]:
        decoded = through(
            numbers_of(bits, 2), dtv.dvbt_viterbi_decoder(dtv.MOD_QPSK, dtv.NH, self.rate, 768)
        )
        packets = through(
            decoded,
            dtv.dvbt_convolutional_deinterleaver(136, 12, 17),
            dtv.dvbt_reed_solomon_dec(2, 8, 0x11D, 255, 239, 8, 51, 8),
            dtv.dvbt_energy_descramble(8),
        )
        return cut(packets, self.size)


@dataclass
class Ccsds:
    """The parts of gr-satellites' deframer, which as a whole does not load in Debian 12."""

    depth: int
    size: int
    is_randomised: bool

    def randomised(self, word: bytes) -> bytes:
        if not self.is_randomised:
            return word
        bits = through(bits_of(word, 8), digital.additive_scrambler_bb(0xA9, 0xFF, 7))
        return bytes(numbers_of(bits, 8))

    def send(self, frames: Sequence[bytes]) -> list[int]:
        words = each_through(frames, satellites.encode_rs(True, self.depth))
        marked = b"".join(MARKER + self.randomised(word) for word in words)
        code = fec.cc_encoder_make(8, 7, 2, [79, -109], 0, fec.CC_STREAMING, False)
        return through(bits_of(marked, 8), fec.encoder(code, 1, 1))

    def receive(self, bits: Sequence[int]) -> list[bytes]:
        values = [2.0 * bit - 1 for bit in bits]
        decoded = bytes(through(values, hier.ccsds_viterbi("CCSDS"), is_soft=True))
        words = decoded.split(bytes(bits_of(MARKER, 8)))[1:-1]
        plain = [self.randomised(bytes(numbers_of(word, 8))) for word in words]
        return each_through(plain, satellites.decode_rs(True, self.depth))


def peer(words: list[str]) -> Dvb | Ccsds:
    options = dict(zip(words[1::2], words[2::2], strict=True))
    if options["--algorithm"] == "dvb-s":
        return Dvb(getattr(dtv, "C" + options["--rate"].replace("/", "_")))
    depth, fill = int(options.get("--interleave", 1)), int(options.get("--shorten", 0))
    return Ccsds(depth, (223 - fill) * depth, options.get("--randomiser") != "none")


def pumped(words: list[str], beats: Iterable[int]) -> list[list[int]]:
    """The beats that a circuit gives: data, tlast and tuser."""
    with tempfile.TemporaryDirectory() as folder:
        verilate = "verilator --cc --exe --build -fno-const-bit-op-tree --top-module dut dut.v"
        quickly = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
        for command in [
            [str(Path(sys.argv[1]).resolve()), *words, "--name", "dut", "-o", "dut.v"],
            [*verilate.split(), *quickly, str(PUMP / "pump.cpp")],
        ]:
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        lines = "".join(f"{beat:x} 0\n" for beat in beats)
        printed = subprocess.check_output([f"{folder}/obj_dir/Vdut"], input=lines, text=True)
    return [[int(field, 16) for field in line.split()[:3]] for line in printed.splitlines()]


def compare(what: str, got: list[bytes], sent: list[bytes]) -> bool:
    """A receiver may lack the first frames and the last."""
    first = sent.index(got[0]) if got and got[0] in sent else 0
    is_right = len(got) >= LEAST_FOUND and got == sent[first : first + len(got)]
    print(f"  {what}: {len(got)} frames from frame {first} on, {'right' if is_right else 'WRONG'}")
    return is_right


def check(line: str) -> bool:
    digest, *words = line.split()
    print(*words, flush=True)
    theirs = peer(words)
    count = FRAMES * theirs.size
    data = [0x47 if at % theirs.size == 0 else at * at // 7 % 251 for at in range(count)]
    frames = cut(data, theirs.size)

    signal = theirs.send(frames)
    found = hashlib.sha256(bytes(numbers_of(signal[:HASHED_BITS], 8))).hexdigest()
    print(f"  their signal: {found}, {'as listed' if found == digest else 'NOT AS LISTED'}")

    # Ours begins late, and sees an inverted signal with an error in every 199 bits.
    heard = [1 ^ bit ^ (at % 199 == 0) for at, bit in enumerate(signal)]
    late = heard[1001 if isinstance(theirs, Ccsds) else 1000 :]
    pairs = [first | second << 1 for first, second in zip(late[::2], late[1::2], strict=False)]
    beats = pumped([*words, "--emit", "decoder"], pairs)
    verdicts = [user & 1 for _, last, user in beats if last]
    got = zip(cut([beat[0] for beat in beats], theirs.size), verdicts, strict=True)
    we_receive = compare("our receiver", [frame for frame, bad in got if not bad], frames)

    ours = [beat[0] >> at & 1 for beat in pumped(words, data) for at in range(2)]
    they_receive = compare("their receiver", theirs.receive(ours), frames)
    return found == digest and we_receive and they_receive


if __name__ == "__main__":
    gr.logging().set_default_level(gr.log_levels.err)
    results = [check(line) for line in (PUMP / "signals.txt").read_text().splitlines()]
    sys.exit(not all(results))
