"""A memory in Amaranth, between a SECDED encoder and decoder of hdlgen's.

With hdlgen installed, this writes the whole design, and bench.v tries it:

    pip install 'amaranth[builtin-yosys]'
    python ecc_ram.py > ecc_ram.v
    iverilog ecc_ram.v bench.v && vvp a.out
"""

# Amaranth's ports are beyond a type checker.
# mypy: disable-error-code="valid-type, attr-defined"

from typing import Any

import hdlgen
from amaranth import Instance, Module
from amaranth.back import verilog
from amaranth.lib import memory, wiring
from amaranth.lib.wiring import In, Out

ECC = hdlgen.Design("secded --k 32 --emit both --name ecc")


class Core(wiring.Component):
    """Any module of hdlgen's, with its ports as signals. Drive `clk` and `rst` if it has them."""

    def __init__(self, module: hdlgen.Module) -> None:
        self.module = module
        flow = {"input": In, "output": Out}
        super().__init__({port.name: flow[port.direction](port.width) for port in module.ports})

    def elaborate(self, platform: Any) -> Instance:
        ports = [(it.direction[0], it.name, getattr(self, it.name)) for it in self.module.ports]
        return Instance(self.module.name, *ports)


class EccRam(wiring.Component):
    address: In(8)
    write: In(1)
    data_in: In(32)
    flip: In(39)  # Bits to spoil in the word that is written, for a test
    data_out: Out(32)
    corrected: Out(1)
    uncorrectable: Out(1)

    def elaborate(self, platform: Any) -> Module:
        if platform is not None:
            platform.add_file("ecc.v", ECC.text())
        m = Module()
        m.submodules.encoder = encoder = Core(ECC.modules[0])
        m.submodules.decoder = decoder = Core(ECC.modules[1])
        m.submodules.ram = ram = memory.Memory(shape=len(encoder.code_out), depth=256, init=[])
        writer, reader = ram.write_port(), ram.read_port()
        m.d.comb += [
            encoder.data_in.eq(self.data_in),
            writer.addr.eq(self.address),
            writer.en.eq(self.write),
            writer.data.eq(encoder.code_out ^ self.flip),
            reader.addr.eq(self.address),
            decoder.code_in.eq(reader.data),
            self.data_out.eq(decoder.data_out),
            self.corrected.eq(decoder.corrected),
            self.uncorrectable.eq(decoder.uncorrectable),
        ]
        return m


if __name__ == "__main__":
    print(ECC.text(), verilog.convert(EccRam(), name="ecc_ram"), sep="\n")
