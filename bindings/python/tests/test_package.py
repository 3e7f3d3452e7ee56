"""Designs, the command, long work, and what the package says of itself."""

from __future__ import annotations

import doctest
import importlib.metadata
import multiprocessing
import re
import shlex
import signal
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import hdlgen
import pytest
from hdlgen import Code, Design

MANUAL = Path(__file__).parents[3] / "docs" / "python.md"
# It takes seconds even in an optimised build.
LONG_DESIGN = "crc --algorithm CRC-32 --data-width 2048 --emit step --effort high"


def command(words: str) -> subprocess.CompletedProcess[str]:
    line = ["hdlgen", *shlex.split(words)]
    return subprocess.run(line, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    "words",
    [
        "secded --k 8 --emit both",
        "secded --k 8 --emit decoder --pipeline 2 --reset async-low",
        "secded --k 4 --emit ram --words 4",
        "crc --algorithm CRC-8 --stream 16 --emit both --axi-names",
        "chain 'crc --algorithm CRC-8' 'scrambler --algorithm ccsds'",
    ],
)
def test_a_design_is_the_command_s_and_tells_its_ports(words: str) -> None:
    design = Design(words)
    text = design.text()
    assert text == command(words).stdout
    assert len(design.modules) == 1 + ("both" in words)
    for module in design.modules:
        header, body = text.split(f"module {module.name} (\n")
        declared = re.findall(r"(?m)^  (\w+) +\w+ +(?:\[(\d+):0\] +)?(\w+)", body.split("\n);")[0])
        ports = [(port.direction, port.width, port.name) for port in module.ports]
        assert ports == [(way, int(top or 0) + 1, name) for way, top, name in declared]
        latency = re.findall(r"// latency: +(?:about )?(\d*)", header)
        assert module.latency == int(latency and latency[-1] or 0)


@pytest.mark.parametrize("words", ["hamming --n 7 --k 5", "secded --k 8 --emit step"])
def test_a_refusal_has_the_command_s_message(words: str) -> None:
    with pytest.raises(ValueError) as raised:
        Design(words)
    assert raised.type is hdlgen.Error
    run = command(words)
    assert (run.returncode, run.stderr) == (2, f"error: {raised.value}\n")
    assert "\nhint: " in run.stderr


def test_notes_are_the_command_s_and_warn_the_caller() -> None:
    words = "scrambler --poly x^4+x+1 --init 3"
    with pytest.warns(hdlgen.Note) as heard:
        notes = Design(words).notes
    assert [(str(it.message), it.filename) for it in heard] == [(it, __file__) for it in notes]
    assert command(words).stderr == "".join(f"note: {note}\n" for note in notes)
    with warnings.catch_warnings(), pytest.raises(hdlgen.Note):
        warnings.simplefilter("error")
        Code(words)


def test_the_command_has_its_streams_and_its_status(tmp_path: Path) -> None:
    line = [sys.executable, "-m", "hdlgen", "decode", "parity", "--k", "2"]
    run = subprocess.run(line, input=b"110\n100\n", capture_output=True, check=False)
    assert run.returncode == 1
    assert [answer.split()[0] for answer in run.stdout.splitlines()] == [b"clean", b"uncorrectable"]
    # Bytes with no line's end are flushed too.
    piped = "hdlgen encode scrambler --algorithm pcie --hex 00 >&-; hdlgen encode sync "
    piped += "--marker 1ACFFC1D --k 1 --hex 41 -o -"
    assert subprocess.check_output(piped, shell=True).hex() == "1acffc1d41"
    odd_name = bytes(tmp_path) + b"/\xff.v"
    subprocess.run([b"hdlgen", b"parity", b"--k", b"2", b"-o", odd_name], check=True)
    assert len(list(tmp_path.iterdir())) == 1
    assert command("--no-such-flag").returncode == 2


def test_all_tell_one_version() -> None:
    assert command("--version").stdout == f"hdlgen {hdlgen.__version__}\n"
    assert importlib.metadata.version("hdlgen") == hdlgen.__version__


def test_ctrl_c_ends_the_command() -> None:
    # A shell starts its background jobs with the signal ignored, and a child would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    line = ["hdlgen", "encode", "parity", "--k", "2"]
    pipe = subprocess.PIPE
    with subprocess.Popen(line, stdin=pipe, stdout=pipe, stderr=pipe) as child:
        assert child.stdin and child.stdout and child.stderr
        child.stdin.write(b"10\n")
        child.stdin.flush()
        assert child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(30) == -signal.SIGINT
        assert not child.stderr.read()


@pytest.mark.parametrize(
    "work",
    [
        f"hdlgen.Design({LONG_DESIGN!r})",
        "code.decode(b'U' * 1_000_000)",
    ],
)
def test_long_work_lets_other_threads_run_and_ends_at_ctrl_c(work: str) -> None:
    script = f"""if True:
        import os, signal, threading, time, hdlgen
        signal.signal(signal.SIGINT, signal.default_int_handler)
        code = hdlgen.Code("convolutional --generators 561,753")
        small = hdlgen.Code("hamming --k 4")
        # Short words, which stay on the caller's thread, must not vouch for long ones.
        [code.decode(b"UUUU") for _ in range(5)]
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        start = time.process_time()
        try:
            {work}
        except KeyboardInterrupt:
            print(time.process_time() - start, small.decode(1).status)
    """
    seconds, status = subprocess.check_output([sys.executable, "-c", script], timeout=120).split()
    assert float(seconds) < 1.5 and status == b"corrected"


def test_threads_share_a_code() -> None:
    code = Code("hamming --n 15 --k 11")
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda it: code.decode(code.encode(it) ^ 1 << it % 15).message, range(200))
        assert list(found) == list(range(200))


def text_of(words: str) -> str:
    return Design(words).text()


def test_a_forked_process_generates_too() -> None:
    expected = text_of("secded --k 8")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(text_of, ["secded --k 8"]).get(120) == expected


def test_everything_has_a_docstring_whose_examples_run() -> None:
    classes = [getattr(hdlgen, name) for name in hdlgen.__all__]
    members = [member for it in classes for name, member in vars(it).items() if name[0] != "_"]
    texts = [it.__doc__ or "" for it in [hdlgen, *classes, *members]]
    assert all(texts)
    texts += re.findall(r"(?s)```pycon\n(.*?)```", MANUAL.read_text())
    examples = doctest.DocTestParser().get_doctest("\n\n".join(texts), {**vars(hdlgen)}, "", "", 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert not failed and tried > 20
