"""The ``sparsefilt`` command. Only NumPy is needed until its arguments have been read."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from .arguments import parse
from .messages import FAILURES, explain, say

# The extra "cli" of pyproject.toml.
LIBRARIES = ("chardet", "h5py", "matplotlib", "openpyxl", "pandas", "scipy", "tqdm")
DONE, FAILED, SIGNALLED = 0, 1, 128


def leave(number: int, _: object) -> None:
    raise SystemExit(SIGNALLED + number)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = parse(arguments)
    if missing := [name for name in LIBRARIES if not find_spec(name)]:
        say(
            f"error: the command needs the extra sparsefilt[cli]. To add what is missing, run\n"
            f"  {sys.executable} -m pip install {' '.join(missing)}"
        )
        return FAILED
    # As an exception, a request to end removes unfinished files on its way out.
    usual = signal.signal(signal.SIGTERM, leave)
    try:
        module = "stream" if options.stream else options.command.replace("-", "_")
        is_done = import_module(f"{__name__}.{module}").run(options)
        sys.stdout.flush()
        return DONE if is_done else FAILED
    except KeyboardInterrupt:
        say("stopped")
        return SIGNALLED + signal.SIGINT
    except BrokenPipeError:
        # The reader, such as `head`, has gone. Python would flush to it once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except FAILURES as problem:
        say(f"error: {explain(problem, options.input or Path('standard input'))}")
        return FAILED
    finally:
        signal.signal(signal.SIGTERM, usual)
