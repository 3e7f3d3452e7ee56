"""Ethernet frames through the 64-bit CRC encoder and decoder, against hdlgen's model and zlib.

With hdlgen installed by pip, and Icarus Verilog on the PATH:

    pip install cocotb cocotbext-axi
    python test_fcs.py
"""

import itertools
import random
import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
import hdlgen
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource

CODE = "crc --algorithm CRC-32"
MODEL = hdlgen.Code(CODE)


def frames() -> list[bytes]:
    """Frames without their FCS: every length of the last beat, and the longest."""
    noise = random.Random(1)
    return [noise.randbytes(length) for length in [*range(60, 77), 1514]]


def with_fcs(frame: bytes) -> bytes:
    packet = MODEL.encode(frame)
    assert packet == frame + zlib.crc32(frame).to_bytes(4, "little")
    return packet


def pauses(seed: int) -> Iterator[bool]:
    noise = random.Random(seed)
    return (noise.random() < 0.3 for _ in itertools.count())


async def connect(dut: Any, stalls: bool) -> tuple[AxiStreamSource, AxiStreamSink]:
    dut.rst.value = 1
    Clock(dut.clk, 6.4, "ns").start(start_high=False)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst)
    if stalls:
        source.set_pause_generator(pauses(1))
        sink.set_pause_generator(pauses(2))
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    return source, sink


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(stalls=[False, True])
async def encoder_appends_the_fcs(dut: Any, stalls: bool) -> None:
    source, sink = await connect(dut, stalls)
    for frame in frames():
        await source.send(frame)
    for frame in frames():
        assert bytes((await sink.recv()).tdata) == with_fcs(frame)


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(stalls=[False, True])
async def decoder_strips_the_fcs_and_flags_damage(dut: Any, stalls: bool) -> None:
    source, sink = await connect(dut, stalls)
    noise = random.Random(2)
    sent = []
    for frame, damage in itertools.product(frames(), [0, 0x10]):
        received = bytearray(with_fcs(frame))
        received[noise.randrange(len(received))] ^= damage
        await source.send(bytes(received))
        is_damaged = MODEL.decode(received).status == "uncorrectable"
        assert is_damaged == (damage != 0)
        sent.append((received[:-4], is_damaged))
    for payload, is_damaged in sent:
        got = await sink.recv()
        assert got.tdata == payload
        # tuser has a value for each byte, or one for all where they agree.
        verdict = got.tuser[-1] if isinstance(got.tuser, list) else got.tuser
        assert verdict == is_damaged


def main() -> int:
    """Generates the cores, and runs each one's tests in Icarus."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        design = hdlgen.Design(f"{CODE} --stream 64 --emit both --name fcs")
        (folder / "fcs.v").write_text(design.text())
        for module, tests in zip(design.modules, ["encoder_", "decoder_"]):
            top, runner = module.name, get_runner("icarus")
            runner.build(
                sources=[folder / "fcs.v"],
                hdl_toplevel=top,
                build_dir=folder / top,
                timescale=("1ns", "1ps"),
            )
            results = runner.test(Path(__file__).stem, hdl_toplevel=top, test_filter=tests)
            count, failed = get_results(results)
            if failed or not count:
                return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
