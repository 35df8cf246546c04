"""What the commands that solve a table print about it."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from .._result import Result
from .messages import counted, quoted, say
from .table import Table

# The summary lists at most this many items of a channel, and of all channels.
MOST_LISTED, MOST_LINES = 20, 100

Item = TypeVar("Item")


def shown(time: float | str) -> str:
    return time if isinstance(time, str) else f"{time:.15g}"


def with_error(size: float, error: float) -> str:
    """Return a size to the precision that its error allows."""
    if not error > 1e-9 * abs(size):
        return f"{size:+.4g}"
    digits = 1 + math.floor(math.log10(max(abs(size), error)))
    digits += 1 - math.floor(math.log10(error))
    return f"{float(f'{size:.{digits}g}'):+.12g} +/- {float(f'{error:.2g}'):.12g}"


def extent(table: Table) -> str:
    time, (samples, channels) = table.time, table.values.shape
    span = f"from {shown(time.at(0))} to {shown(time.at(samples - 1))}"
    unit = "sample numbers" if time.is_count else f"those of {quoted(time.title)}"
    return (
        f"{counted(samples, 'sample')} of {counted(channels, 'channel')}. Times are {unit}, {span}."
    )


def heading(table: Table, result: Result, channel: int, found: str) -> str:
    if result.message[channel]:
        return f"{table.titles[channel]}: not solved"
    missing = int(np.isnan(table.values[:, channel]).sum())
    gaps = f", {counted(missing, 'sample')} missing" if missing else ""
    return f"{table.titles[channel]}: {found}, noise {result.sigma[channel]:.3g}{gaps}"


def report_outcomes(table: Table, result: Result, reword: Callable[[str], str] = str) -> bool:
    """Give each channel's doubts and failure, and return whether all were solved."""
    for name, message, doubts in zip(table.names, result.message, result.warnings):
        for doubt in doubts:
            say(f"note: {name}: {reword(doubt.message)}")
        if message:
            say(f"error: {name} was not solved, and its components are empty: {message}")
    return not any(result.message)


def summary(
    table: Table,
    result: Result,
    lists: Sequence[list[Item]],
    *,
    tally: Callable[[list[Item]], str],
    size: Callable[[Item], float],
    describe: Callable[[Item], str],
    flag: str,
) -> list[str]:
    """Return the largest items of each channel's list, in order. The option `flag` writes all."""
    lines, most = [extent(table)], min(MOST_LISTED, MOST_LINES // len(lists))
    for j, own in enumerate(lists):
        lines.append(heading(table, result, j, tally(own)))
        largest = sorted(range(len(own)), key=lambda k: -abs(size(own[k])))[:most]
        lines += [describe(own[k]) for k in sorted(largest)]
        if 0 < most < len(own):
            lines.append(f"  and {len(own) - most} smaller, which {flag} lists")
    return lines
