"""Prints the microseconds that hdlgen and reedsolo take for a word of RS(204,188).

Usage: decoding.py ERRORS
"""

import random
import sys
import time
from collections.abc import Callable

import hdlgen
import reedsolo

noise = random.Random(1)
code, peer = hdlgen.Code("preset dvb-rs"), reedsolo.RSCodec(16)
packets = [noise.randbytes(188) for _ in range(500)]
words = [peer.encode(packet) for packet in packets]
for word in words:
    for at in noise.sample(range(204), int(sys.argv[1])):
        word[at] ^= noise.randrange(1, 256)


def microseconds(decode: Callable[[bytearray], object]) -> float:
    start = time.process_time()
    messages = [decode(word) for word in words]
    seconds = time.process_time() - start
    assert messages == packets
    return 1e6 * seconds / len(words)


for decode in (lambda word: code.decode(word).message, lambda word: peer.decode(word)[0]):
    print(sorted(microseconds(decode) for _ in range(5))[2])
