"""The models, against other libraries, the standards, mathematics and the circuits."""

from __future__ import annotations

import binascii
import itertools
import json
import pickle
import random
import struct
import subprocess
import zlib
from pathlib import Path
from typing import Any

import hdlgen
import numpy
import pytest
import reedsolo
from hdlgen import Code

BLOCK_CODES = [
    "hamming --n 7 --k 4",
    "hamming --n 4 --k 2 --q 3",
    "secded --k 72",
    "secded --k 16 --address-bits 4 --address 9",
    "sec-daec --k 16",
    "ssc-dsd --k 8 --q 16",
    "parity --k 8",
    "repetition --n 5",
    "linear --check 1110100;0111010;1101001",
    "golay --n 24",
    "cyclic --n 7 --poly x^3+x+1",
    "reed-muller --r 1 --m 3",
    "bch --n 15 --t 2",
    "reed-solomon --n 7 --k 3",
    "grs --q 7 --k 3 --locators 0,1,2,3,4",
    "preset teletext-8-4",
]
BYTE_CODES = [
    "crc --algorithm CRC-16/XMODEM",
    "scrambler --algorithm pcie",
    "convolutional --algorithm wifi --termination zero-tail",
    "sync --marker 1ACFFC1D --k 4",
    "chain 'crc --algorithm CRC-8' 'convolutional --algorithm gsm'",
    "bch --k 32 --t 2",
    "bch --k 32 --t 2 --bit-order lsb-first",
]
# The codeword of 1011 and two zeros, in every textbook.
SEVEN_FIVE = "convolutional --generators 7,5 --termination zero-tail"
MESSAGE, CODEWORD = [1, 0, 1, 1], [1, 1, 1, 0, 0, 0, 0, 1, 0, 1, 1, 1]


def command(words: str) -> Any:
    run = subprocess.run(f"hdlgen {words} --json", shell=True, capture_output=True, check=False)
    assert run.stdout, run.stderr
    return json.loads(run.stdout)


def noise(count: int, seed: int = 0) -> bytes:
    source = random.Random(seed)
    return bytes(source.randrange(256) for _ in range(count))


def port(lanes: list[int], bits: int = 1) -> int:
    return sum(lane % (1 << bits) << bits * at for at, lane in enumerate(lanes))


def bits_of(data: bytes) -> list[int]:
    return [byte >> at & 1 for byte in data for at in reversed(range(8))]


@pytest.mark.parametrize("words", BLOCK_CODES)
def test_a_block_code_answers_as_the_command_in_lists_and_ints(words: str) -> None:
    code, quoted = Code(words), words.replace(";", r"\;")
    info = code.info()
    assert info == command(f"info {quoted}")
    assert (code.n, code.k) == (info["n"], info["k"])
    q, bits = info["q"], (info["q"] - 1).bit_length()
    message = [byte % q for byte in noise(info["k"])]
    word = code.encode(message)
    assert code.encode(port(message, bits)) == port(word, bits)
    assert code.decode(word) == hdlgen.Decoded("clean", message, word, [], [])
    word[1] = (word[1] + 1) % q
    expected = command(f"decode {quoted} {','.join(map(str, word))}")
    got = code.decode(word)
    assert (got.status, got.codeword) == (expected["status"], expected.get("codeword"))
    on_port = code.decode(port(word, bits))
    if words.startswith("parity"):
        assert got == hdlgen.Decoded("uncorrectable", None, None, None, [])
        assert (on_port.status, on_port.message) == ("uncorrectable", None)
    else:
        assert (got.status, got.message, got.errors) == ("corrected", message, [1])
        assert (on_port.message, on_port.errors) == (port(message, bits), [1])


@pytest.mark.parametrize("words", BYTE_CODES)
def test_bytes_come_back(words: str) -> None:
    code = Code(words)
    word = code.encode(b"wxyz")
    assert word != b"wxyz"
    for form in (word, bytearray(word), memoryview(word)):
        got = code.decode(form)
        assert (got.status, got.message) == ("clean", b"wxyz")


def test_reed_solomon_agrees_with_reedsolo() -> None:
    code, peer, source = Code("preset dvb-rs"), reedsolo.RSCodec(16), random.Random(1)
    for errors, erasures in [(0, 0), (1, 0), (8, 0), (0, 16), (5, 6)]:
        packet = noise(188, errors)
        sent = code.encode(packet)
        assert sent == peer.encode(packet)
        word, places = bytearray(sent), source.sample(range(204), errors + erasures)
        for at in places:
            word[203 - at] ^= source.randrange(1, 256)
        if erasures:
            with pytest.warns(hdlgen.Note, match="the first symbol sent is 203"):
                got = code.decode(word, places[errors:])
        else:
            got = code.decode(word)
        assert (got.message, got.codeword, got.errors) == (packet, sent, sorted(places))
        assert code.decode(list(word[::-1]), places[errors:]).codeword == list(sent[::-1])
    assert code.decode(noise(204)).status == "uncorrectable"


def test_the_reach_is_among_the_words() -> None:
    assert Code("hamming --n 7 --k 4").decode(1).status == "corrected"
    assert Code("hamming --n 7 --k 4 --correct 0").decode(1).status == "uncorrectable"


def test_a_crc_agrees_with_zlib_and_binascii() -> None:
    ethernet, xmodem, data = Code("crc --algorithm CRC-32"), Code(BYTE_CODES[0]), noise(99)
    assert ethernet.checksum(data) == zlib.crc32(data)
    assert ethernet.checksum(b"") == 0
    assert ethernet.encode(data) == data + struct.pack("<I", zlib.crc32(data))
    assert xmodem.encode(data) == data + struct.pack(">H", binascii.crc_hqx(data, 0))
    assert xmodem.encode(bits_of(data)) == bits_of(xmodem.encode(data))
    assert xmodem.checksum(bits_of(data)) == binascii.crc_hqx(data, 0)
    value = int.from_bytes(data, "little")
    assert xmodem.checksum(value, width=8 * 99) == binascii.crc_hqx(data, 0)
    assert Code("crc --algorithm CRC-32 --data-width 16").checksum(0x6261) == zlib.crc32(b"ab")
    assert ethernet.decode(data).status == "uncorrectable"
    assert (ethernet.n, ethernet.k) == (None, None)
    # The catalogue's check value, which is wider than a machine word.
    assert Code("crc --algorithm CRC-82/DARC").checksum(b"123456789") == 0x09EA83F625023801FD612


def test_a_scrambler_has_the_sequence_of_its_standard() -> None:
    assert Code("scrambler --algorithm pcie").encode(bytes(4)).hex() == "ff17c014"
    ccsds = Code("scrambler --algorithm ccsds")
    assert ccsds.encode(bytes(4)).hex() == "ff480ec0"
    assert ccsds.encode([0] * 20) == bits_of(bytes.fromhex("ff480e"))[:20]


def test_a_pattern_locks_and_shows_its_errors() -> None:
    code = Code("prbs --order 7")
    pattern = code.encode([0] * 254)
    assert pattern[:127] == pattern[127:] and sum(pattern) == 128
    pattern[50] ^= 1
    got = code.decode(pattern[10:])
    assert (got.status, got.errors) == ("locked", [40])
    assert code.decode(noise(40)).status == "unlocked"


def test_an_interleaver_delays_each_branch() -> None:
    code = Code("interleaver --branches 3 --delay 1")
    word = code.encode(bytes(range(1, 10)))
    assert list(word) == [1, 0, 0, 4, 2, 0, 7, 5, 3]
    assert code.decode(word).message == bytes([0] * 6 + [1, 2, 3])


def test_xor_is_its_matrix() -> None:
    code = Code("xor --matrix '110;011'")
    for a, b, c in itertools.product([0, 1], repeat=3):
        assert code.encode([a, b, c]) == [a ^ b, b ^ c]
        assert code.encode(port([a, b, c])) == port([a ^ b, b ^ c])


@pytest.mark.parametrize("family", ["huffman", "shannon-fano"])
def test_a_source_code_has_the_lengths_of_its_weights(family: str) -> None:
    code = Code(f"{family} --weights 4,2,1,1")
    assert [len(code.encode([symbol])) for symbol in range(4)] == [1, 2, 3, 3]
    word = code.encode([0, 3, 1, 2])
    assert code.decode(word).message == [0, 3, 1, 2]
    assert code.decode(word[:-1]).status == "uncorrectable"


def test_viterbi_takes_bits_and_erasures() -> None:
    code = Code(SEVEN_FIVE)
    assert code.encode(MESSAGE) == CODEWORD
    assert code.encode(port(MESSAGE), width=4) == port(CODEWORD)
    got = code.decode(port(CODEWORD) ^ 0b100, width=12)
    assert (got.status, got.message, got.errors) == ("corrected", port(MESSAGE), [2])
    # Three of the five places in which the nearest other codeword differs.
    word = [bit ^ (at < 3) for at, bit in enumerate(CODEWORD)]
    assert code.decode(word).message != MESSAGE
    assert code.decode(word, erasures=range(3)).message == MESSAGE


def test_soft_values_give_the_likeliest_message() -> None:
    code, source = Code(SEVEN_FIVE), random.Random(2)
    messages = [list(bits) for bits in itertools.product([0, 1], repeat=4)]
    for _ in range(20):
        values = [source.gauss(0, 1) for _ in CODEWORD]
        best = min(messages, key=lambda bits: numpy.dot(code.encode(bits), values))
        assert code.decode(values).message == best
        assert code.decode(numpy.array(values, numpy.float32)).message == best


@pytest.mark.parametrize(
    ("form", "sure", "unsure"),
    [("signed", (3, -4), (0, -1)), ("offset", (0, 7), (3, 4)), ("sign-magnitude", (3, 7), (0, 4))],
)
def test_quantised_values_count_by_their_confidence(
    form: str, sure: tuple[int, int], unsure: tuple[int, int]
) -> None:
    code = Code(f"{SEVEN_FIVE} --soft 3 --soft-format {form}")
    values = [unsure[1 - bit] if at < 3 else sure[bit] for at, bit in enumerate(CODEWORD)]
    assert (code.decode(values).message, code.decode(values).errors) == (MESSAGE, [0, 1, 2])
    assert code.decode(port(values, 3), width=36).message == port(MESSAGE)


def test_a_chain_finds_its_frames_in_noise() -> None:
    link = "chain --algorithm ccsds-tm --shorten 203"
    code, source = Code(link), random.Random(3)
    frames = [noise(20, seed) for seed in range(8)]
    signal = code.encode(b"".join(frames))
    assert signal.hex() == command(f"encode {link} --hex {b''.join(frames).hex()}")["codeword_hex"]
    values = [1 - 2 * bit + source.gauss(0, 0.6) for bit in bits_of(signal)]
    steps = [max(-4, min(3, int(value // 0.4))) for value in values]
    for got in [
        code.decode(signal),
        code.decode(values),
        Code(f"{link} --soft real").decode(struct.pack(f"<{len(values)}f", *values)),
        Code(f"{link} --soft 3").decode(steps),
        Code(f"{link} --soft 3").decode(bytes(step & 7 for step in steps)),
        Code(f"{link} --soft 1").decode(bits_of(signal)),
    ]:
        found = [bytes(frame.message or b"") for frame in got.frames]
        assert len(found) >= 5 and b"".join(found) in b"".join(frames)
        assert bytes(got.message or b"") == b"".join(found)
        assert got.status != "uncorrectable"
    assert code.decode(noise(500)) == hdlgen.Decoded("uncorrectable", None, None, None, [])


def test_each_frame_has_its_own_verdict() -> None:
    code = Code("chain 'crc --algorithm CRC-8' 'reed-solomon --n 9 --k 5 --q 256'")
    word = bytearray(code.encode(b"one.two.six."))
    word[10] ^= 1
    word[18:22] = b"lost"
    got = code.decode(word)
    assert [frame.status for frame in got.frames] == ["clean", "corrected", "uncorrectable"]
    assert (got.status, got.frames[1].message) == ("uncorrectable", b"two.")


@pytest.mark.parametrize(
    "words",
    [
        "hamming --n 4 --k 2 --q 4",
        "preset teletext-24-18",
        "scrambler --algorithm ccsds --data-width 16",
        "scrambler --algorithm ccsds --data-width 12",
        "scrambler --algorithm pcie --data-width 12",
        "crc --algorithm CRC-8 --data-width 24",
        "crc --algorithm CRC-8 --data-width 12",
        "crc --algorithm CRC-5/USB --data-width 12",
    ],
)
def test_an_int_is_the_value_of_the_port(words: str, tmp_path: Path) -> None:
    design = hdlgen.Design(f"{words} --name dut --effort fast")
    ports = {port.name: port for port in design.modules[0].ports}
    value = 0x5A3C97 % (1 << ports["data_in"].width)
    result = next(name for name in ["code_out", "data_out", "crc_out", "crc"] if name in ports)
    drivers = {"clk": "clk", "rst": "rst", "data_in": f"'d{value}"}
    inputs = [name for name, port in ports.items() if port.direction == "input"]
    wiring = ", ".join(f".{name}({drivers.get(name, 1)})" for name in inputs)
    bench = f"""module bench; reg clk = 0, rst = 1; dut dut({wiring});
        initial begin #1 clk = 1; #1 clk = 0; rst = 0; #1 clk = 1; #1 $display(dut.{result}); end
        endmodule"""
    (tmp_path / "all.v").write_text(design.text() + bench)
    simulation = "iverilog all.v 2>/dev/null && vvp a.out"
    got = int(subprocess.check_output(simulation, shell=True, cwd=tmp_path))
    code = Code(words)
    assert got == (code.checksum(value) if words.startswith("crc") else code.encode(value))


def test_numpy_s_numbers_are_words() -> None:
    code = Code("hamming --n 7 --k 4")
    assert code.encode(numpy.uint8(5)) == code.encode(5)
    assert code.encode(numpy.array([1, 0, 1, 0])) == code.encode((1, 0, 1, 0))


def test_codes_and_answers_can_be_pickled() -> None:
    code = Code("hamming --n 7 --k 4 --correct 0")
    assert pickle.loads(pickle.dumps(code)).decode(1) == pickle.loads(pickle.dumps(code.decode(1)))


@pytest.mark.parametrize(
    ("words", "call", "message"),
    [
        ("hamming --k 4", "encode(16)", "has 5 bits, where the port has 4"),
        ("hamming --k 4", "encode(-1)", "negative"),
        ("hamming --k 4", "encode(1, width=5)", "the port has 4 bits"),
        ("hamming --k 4", "encode([1, 0, 1])", "3 symbols, not 4"),
        ("hamming --k 4", "encode([1, 0, 1, 65536])", "position 3 holds 65536"),
        ("hamming --k 4", "encode([1, 0, 1, 2**70])", "too large"),
        ("hamming --k 4", "decode([0.5] * 7)", "decimals"),
        ("hamming --k 4", "decode(0, [1])", "erasures need"),
        ("hamming --k 4", "checksum(b'')", "only a CRC"),
        ("hamming --k 4 --soft 3", "n", "no --soft"),
        ("hamming --k 4 --emit both", "n", "`Design`"),
        ("", "n", "hamming"),
        ("preset dvb-rs", "encode(bytes(187))", "187 bytes, where a message has 188"),
        ("preset dvb-rs", "encode(bytes(188), width=8)", "only an integer"),
        ("preset dvb-rs", "decode(0, [204])", "outside the word"),
        ("preset dvb-rs", "decode(0, [-1])", "-1 is no position"),
        ("crc --algorithm CRC-32", "checksum(5)", "width=8"),
        ("crc --algorithm CRC-32", "checksum(5, width=2**40)", "limit"),
        ("crc --algorithm CRC-32", "decode(b'ab')", "32"),
        ("crc --algorithm CRC-32", "decode(bytes(9), [1])", "no erasures"),
        ("crc --algorithm CRC-5/USB", "encode(b'a')", "not whole bytes"),
        ("xor --matrix 11", "decode(0)", "no decoder"),
        ("chain --algorithm dvb-s", "encode(bytes(188))", "0x47"),
        (SEVEN_FIVE, "decode([1.0, 0.0] * 6)", "bits or soft values"),
        (SEVEN_FIVE, "decode([1, -1] * 6)", "--soft"),
        (SEVEN_FIVE, "decode([float('nan')] * 12)", "no number"),
        (f"{SEVEN_FIVE} --soft 3", "decode([4] * 12)", "-4 to 3"),
    ],
)
def test_bad_input_is_refused(words: str, call: str, message: str) -> None:
    with pytest.raises(hdlgen.Error, match=message):
        eval(f"Code(words).{call}")


@pytest.mark.filterwarnings("ignore::hdlgen.Note")
@pytest.mark.parametrize(
    "words",
    [
        *BYTE_CODES,
        "grs --q 7 --k 3 --locators 0,1,2,3,4",
        "prbs --order 7",
        "huffman --weights 4,2,1,1",
        "interleaver --branches 3 --delay 1",
        "chain --algorithm ccsds-tm --soft 3",
        "convolutional --algorithm lte --soft 2 --traceback 20",
        "convolutional --algorithm dvb --rate 7/8",
    ],
)
def test_no_odd_word_panics(words: str) -> None:
    code: Any = Code(words)
    calls: list[tuple[Any, int | None]] = []
    for size in [0, 1, 2, 3, 5, 8, 9, 16]:
        calls += [(word, None) for word in (noise(size), [1] * size, [7] * size, [-0.5] * size)]
        calls += [(0, size), (2**size - 1, size), (2**size - 1, None)]
    for method, (word, width) in itertools.product(
        [code.encode, code.decode, code.checksum], calls
    ):
        try:
            method(word, width=width)
        except hdlgen.Error:
            pass


def test_text_is_no_word() -> None:
    code: Any = Code("crc --algorithm CRC-32")
    for word in ["123", "", None, 1.5, [[1]]]:
        with pytest.raises(TypeError, match="a word is bytes, an int or a list"):
            code.checksum(word)
