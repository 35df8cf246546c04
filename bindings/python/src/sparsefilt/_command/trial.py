"""Tries a recording in another process first, since HDF5 and SciPy hang or crash on some damage."""

import faulthandler
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import h5py

from . import homer, snirf
from .messages import Refusal

# The time allowed: a healthy file of any size takes a small part of it.
SECONDS, BYTES_A_SECOND = 30.0, 1e6


def check_readable(path: Path) -> None:
    """Refuse a file that stops its reader. Lesser faults are left for the real reading to name."""
    seconds = SECONDS + path.stat().st_size / BYTES_A_SECOND
    # -P keeps the user's own scripts from being imported in place of a library.
    command = [sys.executable, "-P", "-m", __name__, str(path), str(seconds)]
    child = subprocess.run(command, capture_output=True, check=False)
    # A process that never came to the file says nothing about it.
    if child.returncode and b"reading" in child.stdout:
        raise Refusal(
            f"it is damaged: {'SciPy' if snirf.is_homer(path) else 'HDF5'} hangs or crashes on it"
        )


def read_all(path: str) -> None:
    if snirf.is_homer(Path(path)):
        homer.as_snirf(Path(path).read_bytes())
        return
    with open(path, "rb") as content, h5py.File(content, "r") as file:
        for nirs, data in snirf.data_groups(file):
            with suppress(Exception):
                snirf.has_note(nirs)
                snirf.read_block(nirs, data, None)


if __name__ == "__main__":
    print("reading", flush=True)
    # This ends the process even if the one that started it has been killed.
    faulthandler.dump_traceback_later(float(sys.argv[2]), exit=True)
    with suppress(Exception):
        read_all(sys.argv[1])
