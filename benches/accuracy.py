"""accuracy.py [--quick] FOLDER: prints the tables of docs/accuracy.md for a folder of recordings.

With --quick it scores a part, and fails if a figure is worse than that page's.
"""

import argparse
import os
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

from scorers import events, listed, motion, outliers, peaks, streams
from scorers.added_steps import added_steps
from scorers.tables import Table

import sparsefilt

PAGE = Path(__file__).parents[1] / "docs/accuracy.md"
# One that is restless, one that is quiet, and the cleanest.
QUICK_RECORDINGS = ("homer_neuro04", "homer_tap1", "corti_tap")


def tables(folder: Path, is_quick: bool) -> Iterator[Table]:
    fnirs = sorted(folder.glob("fnirs/*.npz"))
    yield events.labelled(folder)
    yield listed.labelled(folder)
    if not is_quick:
        yield listed.on_real_backgrounds(folder)
        yield listed.generated()
        yield added_steps(folder)
        yield events.steadiness(folder)
    some = [path for path in fnirs if path.stem in QUICK_RECORDINGS or not is_quick]
    yield motion.recovered(some, not is_quick)
    yield motion.leak(fnirs)
    yield peaks.real_peaks(folder)
    yield streams.against_whole(folder)
    yield streams.labelled(folder, is_quick)
    if not is_quick:
        yield streams.recovered(fnirs)
        yield outliers.well_log(folder)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    if not os.path.isdir(options.folder):
        parser.error("give the folder of recordings, as in make accuracy DATA=folder")
    warnings.simplefilter("ignore", sparsefilt.SparseFiltWarning)
    os.environ["SPARSEFILT_PROGRESS"] = "0"
    scored = [table for table in tables(Path(options.folder), options.quick) if table.rows]
    if not scored:
        parser.error(f"{options.folder} has none of the files in docs/maintainers/recordings.md")
    print(*(table.markdown() for table in scored), sep="\n")
    page = PAGE.read_text(encoding="utf-8")
    faults = [fault for table in scored for fault in table.faults(page) if options.quick]
    for fault in faults:
        print(f"WORSE: {fault}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
