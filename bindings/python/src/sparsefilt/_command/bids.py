"""What the tables beside a BIDS recording say of its channels and its trials."""

import csv
import math
from contextlib import suppress
from pathlib import Path

from . import limits
from .folders import DESCRIPTION
from .messages import Refusal, tidy
from .snirf import Stimulus
from .table.decoding import wide_encoding

Row = dict[str, str]


def find_table(recording: Path, suffix: str) -> Path | None:
    """Return the table that applies by BIDS's inheritance: the nearest, with the most entities."""
    recording = recording.absolute()
    entities = set(recording.stem.split("_"))
    depth = next((k for k, top in enumerate(recording.parents) if (top / DESCRIPTION).is_file()), 0)
    for folder in recording.parents[: depth + 1]:
        paths = (
            path for path in folder.glob(f"*{suffix}.tsv") if path.stem.split("_")[-1] == suffix
        )
        if found := [path for path in paths if set(path.stem.split("_")[:-1]) <= entities]:
            return max(sorted(found), key=lambda path: path.stem.count("_"))
    return None


def read_rows(path: Path, key: str) -> list[Row]:
    """Return the cells under their heads, which are in lower case and must include `key`."""
    limits.check_size(path.stat().st_size, limits.TABLE_BYTES, "bytes")
    content = path.read_bytes()
    encoding = wide_encoding(content) or "utf-8-sig"
    lines = [line for line in content.decode(encoding, "replace").splitlines() if line.strip()]
    heads, *rows = [*csv.reader(lines, delimiter="\t", strict=True)] or [[]]
    if key not in (heads := [tidy(head).lower() for head in heads]):
        raise Refusal(f'its first line must name the columns, between tabs, with one for "{key}"')
    return [dict(zip(heads, map(tidy, row))) for row in rows]


def read_table(recording: Path, suffix: str, key: str, notes: list[str]) -> list[Row]:
    """A table that cannot be read adds to the `notes`, and has no rows."""
    try:
        return read_rows(path, key) if (path := find_table(recording, suffix)) else []
    except (Refusal, OSError, csv.Error) as problem:
        notes.append(f"its {suffix}.tsv was not used: {problem}")
        return []


def read_channels(recording: Path, notes: list[str]) -> list[Row]:
    return read_table(recording, "channels", "name", notes)


def read_trials(recording: Path, notes: list[str]) -> list[Stimulus]:
    """Their onsets count from the first sample."""

    def number(cell: str) -> float:
        with suppress(ValueError):
            return float(cell)
        return math.nan

    trials = (
        Stimulus(
            row.get("trial_type", ""), *(number(row.get(h, "")) for h in ("onset", "duration"))
        )
        for row in read_table(recording, "events", "onset", notes)
    )
    return [trial for trial in trials if math.isfinite(trial.onset)]
