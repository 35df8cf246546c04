"""Reads a column of dates or times of day as seconds."""

import datetime
import re
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._convert import Array
from .cells import MONTHS, split_stamp
from .model import Moments

DAY = 86400
# Spreadsheets disagree about the days before this.
FIRST_DAY = np.datetime64("1900-03-01")
# The orders in which each part of a date may come. B is a month's name.
ORDERS = {"dmy": "dmY dmy dBY dBy mY BY By", "mdy": "mdY mdy BdY Bdy", "ymd": "ymd"}
CERTAIN = ["Ymd", "YBd", "Ym", "YB"]

ZEROS = str.maketrans("123456789", "0" * 9)
# So many texts are taken apart at a time.
BATCH = 20_000
EPOCH = datetime.date(1970, 1, 1)


class BadStamp(Exception):
    """The position of a cell that is not a date or a time like the others."""


class Reading(NamedTuple):
    """The time of each sample: in seconds from any start, and as a workbook could hold it."""

    seconds: Array
    moments: Moments | None


def alike(texts: Sequence[str]) -> Iterator[tuple[NDArray[np.intp], NDArray[np.uint32]]]:
    """Yield the positions of texts that differ only in their digits, and a row of codes for each."""
    for start in range(0, len(texts), BATCH):
        batch = np.array(texts[start : start + BATCH], object)
        shapes = "\n".join(batch).translate(ZEROS).split("\n")
        numbers = {shape: k for k, shape in enumerate(dict.fromkeys(shapes))}
        which = np.array([numbers[shape] for shape in shapes])
        for k in numbers.values():
            at = np.flatnonzero(which == k)
            yield start + at, batch[at].astype(str).view(np.uint32).reshape(len(at), -1)


def number_in(codes: NDArray[np.uint32], span: tuple[int, int]) -> Array:
    """Return the number that each row spells over `span`, or 0 if that is empty."""
    digits = codes[:, slice(*span)] - float(ord("0"))
    return digits @ 10.0 ** np.arange(digits.shape[1])[::-1]


def clock_seconds(clock: re.Match[str], codes: NDArray[np.uint32], has_date: bool) -> Array:
    """Return the seconds since midnight in UTC, of times that are spelled like `clock`."""
    names = "days", "first", "second", "third", "hours", "minutes"
    days, first, second, third, hours, minutes = (number_in(codes, clock.span(n)) for n in names)
    fraction = number_in(codes, clock.span("fraction")) / 10.0 ** len(clock["fraction"] or "")
    if is_minutes(clock, has_date):
        return 60 * first + second + fraction
    if clock["half"]:
        first = first % 12 + 12 * (clock["half"].lower() == "p")
    zone = (-60 if clock["sign"] == "-" else 60) * (60 * hours + minutes)
    return 3600 * first + 60 * second + third + fraction - zone + DAY * days


def is_minutes(clock: re.Match[str], has_date: bool) -> bool:
    """Say whether a time's first number counts minutes, as in 12:30.5."""
    return clock["third"] is None and bool(clock["fraction"]) and not has_date


def unwrapped(seconds: Array, unit: int) -> Array:
    """Carry a clock without a date on past midnight, or past the hour if it shows only minutes."""
    period = DAY if unit == 3600 and seconds.max() < DAY else 60 * unit
    steps = np.diff(seconds)
    usual = np.median(np.abs(steps))
    # A clock that goes back by any other amount starts another record, and is refused later.
    turns = (np.abs(steps) > period / 2) & (period - np.abs(steps) <= 10 * usual)
    turned: Array = seconds - period * np.concatenate([[0], np.cumsum(np.sign(steps) * turns)])
    return turned


def dashed(date: str) -> str:
    parts = re.findall(
        r"\d+|[a-z]{3}", re.sub(r"(?<=\d)(st|nd|rd|th)|(?<=[a-z]{3})[a-z]+", "", date.lower())
    )
    return "-".join(f"M{MONTHS.index(part) + 1}" if part in MONTHS else part for part in parts)


def day_readings(dates: dict[str, int], order: str | None) -> list[Array]:
    """Return the start of each date in seconds, for each order of the parts that fits them all.

    `dates` has the first position of each.
    """
    texts = [(dashed(date), position) for date, position in dates.items()]
    allowed = [ORDERS[order]] if order else ORDERS.values()
    forms = CERTAIN + [form for group in allowed for form in group.split()]
    forms += [form for group in ORDERS.values() for form in group.split() if "B" in form] * bool(
        order
    )
    readings, furthest = [], 0
    for form in dict.fromkeys(forms):
        pattern = "-".join("M%m" if letter == "B" else f"%{letter}" for letter in form)
        days = []
        for text, position in texts:
            try:
                days.append(datetime.date(*time.strptime(text, pattern)[:3]) - EPOCH)
            except ValueError:
                furthest = max(furthest, position)
                break
        else:
            readings.append(np.array([day.total_seconds() for day in days]))
    if not readings:
        raise BadStamp(furthest)
    return readings


def is_plain(clock: re.Match[str], codes: NDArray[np.uint32], has_date: bool) -> bool:
    """Say whether times lose nothing in a workbook, which has milliseconds and no zones."""
    # 12:30 alone may be hours or minutes.
    is_clear = has_date or clock["third"] or clock["half"] or clock["fraction"]
    finer = codes[:, slice(*clock.span("fraction"))][:, 3:]
    return bool(is_clear) and not clock["zone"] and bool(np.all(finer == ord("0")))


def read_stamps(texts: Sequence[str], order: str | None) -> list[Reading]:
    """Return each reading of the texts. Only 01/02/2024 and its like have several."""
    has_date, clock = split_stamp(texts[0]) or ("", None)
    unit = 60 if clock and is_minutes(clock, bool(has_date)) else 3600
    # Each text is given the position of an earlier one with the same date, or its own.
    seconds, sources = np.zeros(len(texts)), np.zeros(len(texts), np.intp)
    are_plain = True
    for at, codes in alike(texts):
        stamp = split_stamp(texts[at[0]])
        if stamp is None or bool(stamp[0]) != bool(has_date):
            raise BadStamp(int(at[0]))
        if clock := stamp[1]:
            seconds[at] = clock_seconds(clock, codes, bool(has_date))
            are_plain = are_plain and is_plain(clock, codes, bool(has_date))
            codes[:, slice(*clock.span())] = 0
        is_new = np.append(True, (codes[1:] != codes[:-1]).any(axis=1))
        sources[at] = np.maximum.accumulate(at * is_new)
    lapses = np.round(1000 * seconds).astype("timedelta64[ms]")
    if not has_date:
        return [Reading(unwrapped(seconds, unit), lapses if are_plain else None)]
    dates: dict[str, int] = {}
    firsts = np.zeros(len(texts), np.intp)
    for k in np.flatnonzero(sources == np.arange(len(texts))).tolist():
        firsts[k] = dates.setdefault((split_stamp(texts[k]) or ("", None))[0], k)
    which, readings = np.searchsorted(list(dates.values()), firsts[sources]), []
    for starts in day_readings(dates, order):
        days = starts[which]
        moments = days.astype("datetime64[s]") + lapses
        is_held = are_plain and moments.min() >= FIRST_DAY
        readings.append(Reading(days - days[0] + seconds, moments if is_held else None))
    return readings
