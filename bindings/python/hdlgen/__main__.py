"""The command `hdlgen`, in a process that is set up as a Rust program finds it."""

import os
import signal
import sys

from ._native import run_command


def main() -> int:
    # Python's own handler would run only after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # Else the next file that is opened would stand in for a closed stream.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
    return run_command(["hdlgen", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
