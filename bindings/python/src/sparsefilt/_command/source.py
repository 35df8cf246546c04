"""The input of a stream, which ends when the user asks the command to stop."""

import signal
import sys
from contextlib import ExitStack
from io import BufferedReader
from pathlib import Path
from typing import cast

BLOCK_BYTES = 65536


class Stopped(Exception):
    """The user asked the command to stop."""


class Source:
    """A file, or else standard input. Until `stack` closes, a signal interrupts only `read`."""

    def __init__(self, path: Path | None, stack: ExitStack) -> None:
        file = stack.enter_context(path.open("rb")) if path else sys.stdin.buffer
        self.file = cast(BufferedReader, file)
        self.is_waiting, self.signal = False, 0
        for number in (signal.SIGINT, signal.SIGTERM):
            stack.callback(signal.signal, number, signal.signal(number, self.stop))

    def stop(self, number: int, _: object) -> None:
        # Asked twice, it does not finish.
        if self.signal:
            raise KeyboardInterrupt
        self.signal = number
        if self.is_waiting:
            raise Stopped

    def read(self) -> bytes:
        """Wait for some bytes, and return all that have come."""
        try:
            self.is_waiting = True
            if self.signal:
                raise Stopped
            return self.file.read1(BLOCK_BYTES)
        finally:
            self.is_waiting = False
