"""Corrects one recording, in memory."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

from .._convert import Array
from .._errors import SparseFiltError
from .._fnirs import correct_channels, describe_left
from .._library import VERSION
from .._reader import OF_MOTION
from . import bids, homer, limits, snirf
from .events import Listed, listed
from .exclusion import Exclusions, excluded, totals
from .folders import CONVERT
from .messages import Refusal, cause_of, counted, reading
from .trial import check_readable

LOWEST_RATE = 1


class Request(NamedTuple):
    """What the options and the tables beside a file say of it."""

    sample_rate: float | None
    exclusions: Exclusions
    # They count from the first sample, and stand in for the file's own if it has none.
    trials: list[snirf.Stimulus]


class Corrected(NamedTuple):
    """A block of data, with its corrected values. `others` says why a channel has no `figures`."""

    block: snirf.Block
    values: Array
    by_channel: list[list[Listed]]
    figures: Array
    others: dict[int, str]
    channels: int
    notes: list[str]

    @property
    def events(self) -> list[Listed]:
        return [event for own in self.by_channel for event in own]

    def summary(self) -> str:
        return (
            f"corrected {self.channels} of {counted(len(self.block.names), 'channel')}, "
            f"{len(self.values)} samples at {1 / self.block.spacing.step:.4g} Hz"
        )


class Recording(NamedTuple):
    """The bytes of the corrected file, and what was done to it."""

    content: io.BytesIO
    blocks: list[Corrected]
    notes: list[str]
    # Why each other block was not corrected.
    left: dict[str, str]


def correct_block(
    block: snirf.Block, request: Request, progress: Callable[[float], object]
) -> Corrected:
    spacing = block.spacing
    # Times that were rounded must not put a rate of 1 Hz under the limit.
    rate = float(f"{1 / spacing.step:.6g}")
    if rate < LOWEST_RATE:
        raise Refusal(
            f"its times give a rate of {rate:.3g} Hz, and {LOWEST_RATE} Hz is needed. If they are in "
            "another unit than the file says, give --sample-rate"
        )
    notes = list(block.notes)
    left = excluded(block, request.exclusions, notes)
    sums = {k: pair for k, pair in totals(block).items() if k not in left}
    used = [k for k in range(len(block.names)) if k not in left and k not in sums]
    if not used:
        raise Refusal(f"every channel is left out: {next(iter(left.values()))}")
    done = correct_channels(
        spacing.spread(block.values[:, used]), block.is_intensity[used], rate, progress
    )
    left |= {used[j]: reason for j, reason in done.left.items()}
    values, figures = block.values.copy(), np.full((len(block.names), len(OF_MOTION)), np.nan)
    values[:, used], figures[used] = done.values[spacing.slots], done.figures
    for k, pair in sums.items():
        with np.errstate(invalid="ignore"):
            values[:, k] += np.nansum(values[:, pair] - block.values[:, pair], axis=1)

    by_channel: list[list[Listed]] = [[] for _ in block.names]
    names = [block.names[k] for k in used]
    rows = listed(done.events, names, spacing, lambda k: round(float(block.seconds[k]), 9))
    for event, row in zip(done.events, rows):
        by_channel[used[event.channel]].append(row)
    notes += describe_left({block.names[k]: reason for k, reason in left.items()})
    notes += [doubt.message for doubt in done.doubts]
    others = {k: f"left uncorrected: {reason}" for k, reason in left.items()}
    others |= dict.fromkeys(sums, "rebuilt from HbO and HbR")
    trials = [trial._replace(onset=trial.onset + block.seconds[0]) for trial in request.trials]
    block = block._replace(stimuli=block.stimuli or trials)
    return Corrected(
        block, values, by_channel, figures, others, len(block.names) - len(left), notes
    )


def correct_blocks(
    file: Any, request: Request, progress: Callable[[float], object]
) -> tuple[list[Corrected], list[str], dict[str, str]]:
    """Return the blocks that could be corrected, the notes, and why the rest could not."""
    with reading("a SNIRF file"):
        groups = list(snirf.data_groups(file))
        is_again = any(snirf.has_note(nirs) for nirs, _ in groups)
    if not groups:
        raise Refusal("it is not a SNIRF file: it has no group /nirs/data1")
    blocks, notes, left = [], [], {}
    for k, (nirs, data) in enumerate(groups):
        where = f"{data.name}: " if len(groups) > 1 else ""

        def advance(fraction: float, done: int = k) -> None:
            progress((done + fraction) / len(groups))

        try:
            with reading("a SNIRF file"):
                block = snirf.read_block(nirs, data, request.sample_rate)
            blocks.append(correct_block(block, request, advance))
            notes += [where + note for note in blocks[-1].notes]
        except (Refusal, SparseFiltError) as problem:
            if getattr(problem, "kind", "") == "out_of_memory":
                raise
            left[data.name] = cause_of(problem)
            notes.append(f"left {data.name} uncorrected: " * bool(where) + cause_of(problem))
    if not blocks:
        raise Refusal("; ".join(notes))
    return blocks, ["sparsefilt had corrected it before"] * is_again + notes, left


def content_for(output: Path, source: Path, recording: Recording) -> memoryview:
    """A .nirs file stays one, unless the output ends in .snirf."""
    if snirf.is_homer(source) and output.suffix.lower() != ".snirf":
        return homer.with_corrected(source.read_bytes(), recording.content).getbuffer()
    return recording.content.getbuffer()


def correct_file(
    path: Path, sample_rate: float | None, exclude: list[str], progress: Callable[[float], object]
) -> Recording:
    """HDF5 is given only memory to work in, since it does not recover from a full disk."""
    limits.check_size(path.stat().st_size, limits.SNIRF_BYTES, "bytes")
    if not path.is_file():
        raise Refusal("it is not a file")
    check_readable(path)
    if snirf.is_homer(path):
        content, inactive = homer.as_snirf(path.read_bytes())
    elif path.suffix.lower() != ".snirf" and not h5py.is_hdf5(path):
        raise Refusal(f"it is damaged, or is not a SNIRF file. {CONVERT}")
    else:
        content, inactive = io.BytesIO(path.read_bytes()), []
    of_tables: list[str] = []
    exclusions = Exclusions(exclude, bids.read_channels(path, of_tables), inactive)
    request = Request(sample_rate, exclusions, bids.read_trials(path, of_tables))
    with reading("a SNIRF file"):
        original = h5py.File(content, "r")
    with original:
        blocks, notes, left = correct_blocks(original, request, progress)
    notes += of_tables
    with reading("a SNIRF file"), h5py.File(content, "r+") as copy:
        for done in blocks:
            snirf.write_block(copy, done.block, done.values)
        for nirs in snirf.numbered(copy, "nirs"):
            own = [done for done in blocks if done.block.path.startswith(f"{nirs.name}/")]
            if own:
                how = " Intensity was corrected as its logarithm." * any(
                    done.block.is_intensity.any() for done in own
                )
                what = "; ".join([f"{d.block.path}: {d.summary()}" for d in own] + notes)
                snirf.add_note(nirs, f"sparsefilt {VERSION} correct-motion. {what}.{how}")
    return Recording(content, blocks, notes, left)
