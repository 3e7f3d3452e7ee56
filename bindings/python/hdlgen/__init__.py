"""Turns error-correcting codes into hardware.

A `Code` is a code's software model, and a `Design` its circuits. Both take the words of the
command line. A refusal raises `Error`, and a note is a warning of the class `Note`.

>>> code = Code("preset dvb-rs")
>>> word = bytearray(code.encode(bytes(188)))
>>> word[5] ^= 0xFF
>>> code.decode(word).status
'corrected'
"""

from ._native import Code, Decoded, Design, Error, Module, Note, Port
from ._native import __version__ as __version__

__all__ = ["Code", "Decoded", "Design", "Error", "Module", "Note", "Port"]
