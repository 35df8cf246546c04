"""The progress display, and Ctrl-C."""

import ctypes
import os
import sys
import time
from collections.abc import Callable, Generator
from typing import TypeAlias

Progress: TypeAlias = bool | Callable[[float], object]

# How often the library calls back. Each call must win the GIL.
INTERVAL_SECONDS = 0.1
QUIET_SECONDS = 2.0
STEP_PERCENT = 10

# spf_progress, less its last argument, which every C calling convention lets a callee ignore.
CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double)


class Watch:
    """Follows one solver's solves, and keeps the exception that stopped one."""

    def __init__(self, method: str) -> None:
        self.method = method
        self.caught: BaseException | None = None
        self.begin(False)

    def begin(self, progress: Progress) -> None:
        self.progress = progress
        self.start = time.monotonic()
        self.shown: int | None = None

    def advance(self, fraction: float) -> None:
        if callable(self.progress):
            self.progress(fraction)
            return
        # The line is only ever added to, which reads as well in a log as in a terminal.
        percent = int(100 * fraction)
        if self.shown is None:
            is_wanted = self.progress and os.environ.get("SPARSEFILT_PROGRESS") != "0"
            if is_wanted and percent < 100 and time.monotonic() - self.start >= QUIET_SECONDS:
                self.shown = percent
                show(f"sparsefilt {self.method}: {percent}%")
        elif percent // STEP_PERCENT > self.shown // STEP_PERCENT and percent < 100:
            self.shown = percent
            show(f" {percent}%")

    def end(self, is_done: bool) -> None:
        progress, self.progress = self.progress, False
        if self.shown is not None:
            show(" 100%\n" if is_done else " stopped\n")
        elif is_done and callable(progress):
            progress(1.0)


def show(text: str) -> None:
    if sys.stderr is not None:
        print(text, end="", file=sys.stderr, flush=True)


def relay(watch: Watch) -> Generator[int, float, None]:
    """Answer the library's calls with 0, until an exception makes the answer 1, which cancels.

    A Ctrl-C is raised in the first Python code that runs after it. A function would get it before
    its ``try``, and ctypes would swallow it. A generator resumes inside the ``try``.
    """
    try:
        while True:
            watch.advance((yield 0))
    except GeneratorExit:
        raise
    except BaseException as problem:  # noqa: BLE001 - raised again once the library has returned
        watch.caught = problem
    yield 1


def new_callback(watch: Watch) -> object:
    """Return a C function for `watch`. It serves until it has cancelled a solve."""
    answers = relay(watch)
    next(answers)
    return CALLBACK(answers.send)
