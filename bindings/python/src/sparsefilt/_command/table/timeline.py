"""Recognises the column of time, and works out when each sample was taken."""

import re
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._convert import Array
from ..messages import Refusal, quoted
from ..spacing import even_spacing, is_smooth, spacing_of
from .axis import COUNTS, TIME, UNITS, is_even, is_monotonic, names_axis, spaced
from .cells import MISSING, Kind, main_kind, plain, split_stamp, spread
from .choice import bare, choose
from .dates import BadStamp, Reading, read_stamps
from .header import as_name
from .model import Body, Cell, Field, Hints, Time

Rows: TypeAlias = NDArray[np.intp]

# The claims that a column may have to be the time, the best first.
DATED, NAMED, HINTED, EVEN, UNEVEN, COUNTER = range(6)


def is_dated(field: Field) -> bool:
    if field.values is None:
        return main_kind(field.cells) == Kind.STAMP
    # Such as 20240131.
    compact = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
    is_named = re.search(rf"{TIME}|day", bare(field.name))
    cells = spread(field.cells)
    return bool(is_named and cells and all(re.fullmatch(compact, as_name(c)) for c in cells))


def claim_of(field: Field, is_first: bool) -> int | None:
    if is_dated(field):
        return DATED
    name = spaced(field.name) if field.is_named else ""
    is_time = re.fullmatch(rf"({TIME})( ?({UNITS}))?", name)
    if field.values is None:
        return NAMED if is_time and field.fault else None
    known = field.values[np.isfinite(field.values)]
    steps = np.diff(known)
    if not steps.any():
        return None
    if is_time:
        return NAMED
    if 2 * known.size < field.values.size:
        return None
    is_ordered = abs(np.sign(steps[steps != 0]).mean()) >= 0.8
    is_hinted = re.search(rf"\b({TIME})|({TIME})\b|^({UNITS}) ?\d*$", name)
    # T, S and H may as well be temperature, salinity and humidity.
    is_clear = name[1:2].isalpha() or field.name[0] == "t" or is_even(known)
    if is_hinted and is_ordered and is_clear:
        return HINTED
    if is_even(known):
        is_counter = np.median(steps) == 1 and (known[0] in (0, 1) or re.fullmatch(COUNTS, name))
        return COUNTER if is_counter else EVEN
    is_rising = np.all(steps > 0) and (is_first and not name or re.fullmatch(COUNTS, name))
    if is_rising and spacing_of(known).is_even:
        return EVEN
    # A signal may only rise too, as a meter's does, so an uneven axis must show two more signs.
    signs = is_first, is_smooth(known), names_axis(name) if name else is_first
    return UNEVEN if is_monotonic(known) and sum(signs) >= 2 else None


def with_clock(dates: Field, clocks: Field) -> Field:
    cells = [f"{d}".removesuffix(" 00:00:00") + f" {c}" for d, c in zip(dates.cells, clocks.cells)]
    return Field(f"{dates.name} {clocks.name}", [cell.strip() for cell in cells])


def joined_dates(dated: list[Field]) -> Field | None:
    """Return a column of dates and one of times of day as one, if that is what `dated` holds."""
    found: dict[bool, Field] = {}
    for field in dated:
        texts = (plain(str(cell)).removesuffix(" 00:00:00") for cell in spread(field.cells))
        stamps = [stamp for stamp in map(split_stamp, texts) if stamp]
        if stamps and not any(date and clock for date, clock in stamps):
            found.setdefault(bool(stamps[0][0]), field)
    return with_clock(found[True], found[False]) if len(found) == 2 else None


def check_one_clock(times: list[Field]) -> None:
    """Refuse a table in which each signal has a time of its own, as in t1, y1, t2, y2."""
    first: dict[str, Field] = {}
    for field in times:
        other = first.setdefault(re.sub(r"[\W\d_]", "", field.name.lower()), field)
        if field.is_named and field.cells != other.cells:
            raise Refusal(
                f"the columns {quoted(other.name)} and {quoted(field.name)} have different times. "
                "Give one with --time, and its signals with --column"
            )


def varies(cells: list[Cell]) -> bool:
    first = next((cell for cell in cells if cell != ""), "")
    return any(cell not in ("", first) for cell in cells)


def find_time(body: Body, wanted: list[Field], hints: Hints) -> tuple[list[Field], list[Field]]:
    """Return the columns that could be the time, the best first, and all that are no channels."""
    fields = [f for f in body.fields if f not in wanted]
    numeric = [f for f in body.fields if f.values is not None or f.fault]
    claims = [(claim_of(field, field in numeric[:1]), field) for field in fields]
    ranked = sorted(((c, f) for c, f in claims if c is not None), key=lambda pair: pair[0])
    if len(numeric) == 1:
        # A lone column of numbers is the signal, however straight.
        ranked = [(claim, f) for claim, f in ranked if claim <= NAMED]
    # One unnamed ramp may be the time, but a second is a signal.
    named = [f for claim, f in ranked if claim <= HINTED]
    counters = [f for claim, f in ranked if claim == COUNTER]
    shapes = (EVEN, UNEVEN) if len(numeric) > len(counters) + 1 else (EVEN,)
    ramps = [f for claim, f in ranked if claim in shapes][: not named]
    others = named + ramps + counters
    if hints.time is not None:
        chosen = body.fields[choose(hints.time, [f.name for f in body.fields], "column")]
        return [chosen], [chosen, *named, *counters]
    if hints.no_time or hints.sample_rate:
        return [], others
    check_one_clock(named)
    joined = joined_dates([f for claim, f in ranked if claim == DATED])
    # The one date of a whole record is not its time.
    named = [f for f in named if not f.cells or varies(f.cells)]
    # A row number rises even where the time shows several records in one table.
    return [*filter(None, [joined]), *(named or ramps + counters)], others


def spellings(cells: list[Cell]) -> list[str]:
    """Return the cells as plain text."""
    with suppress(TypeError):
        # Most columns are that already.
        joined = "|".join(["", *cells, ""])  # type: ignore[list-item]
        is_spaced = " " in joined and any(gap in joined for gap in ("  ", " |", "| "))
        if joined.isascii() and joined.isprintable() and not is_spaced:
            return cells  # type: ignore[return-value]
    return [plain(as_name(cell)) for cell in cells]


def has_time(field: Field) -> NDArray[np.bool_]:
    if field.values is not None:
        return ~np.isnan(field.values)
    return ~np.fromiter(map(MISSING.__contains__, map(str.lower, spellings(field.cells))), bool)


def in_utf8(texts: list[str]) -> NDArray[np.bytes_]:
    return np.array(texts if all(map(str.isascii, texts)) else list(map(str.encode, texts)), bytes)


def disorder(values: Array) -> int | None:
    """Return the first row at which time stands still or turns round."""
    steps = np.diff(values)
    is_wrong = steps * (1 if np.median(steps) >= 0 else -1) <= 0
    return int(np.argmax(is_wrong)) + 1 if is_wrong.any() else None


def best_reading(readings: list[Reading], where: str) -> Reading:
    """Choose among the orders of day and month, by which gives the evenest times."""
    ordered = [reading for reading in readings if disorder(reading.seconds) is None]
    if not ordered:
        return max(readings, key=lambda reading: disorder(reading.seconds) or 0)
    spacings = [spacing_of(np.sort(reading.seconds)) for reading in ordered]
    faults = [s.gaps if s.is_even else len(s.slots) for s in spacings]
    best = int(np.argmin(faults))
    seconds, moments = ordered[best]
    for rival, spacing, count in zip(ordered, spacings, faults):
        if count > 2 * faults[best]:
            continue
        is_same_way = (rival.seconds[1] > rival.seconds[0]) == (seconds[1] > seconds[0])
        if not is_same_way or not np.array_equal(spacing.slots, spacings[best].slots):
            raise Refusal(
                f"{where}, which could be day or month first. Give --date-order dmy or mdy"
            )
        # The fit is the same either way, but the date is not known.
        if moments is not None and (rival.moments is None or np.any(rival.moments != moments)):
            moments = None
    return Reading(seconds, moments)


def read_time(
    body: Body, field: Field, rows: Rows, present: NDArray[np.bool_], hints: Hints
) -> tuple[Time, Rows]:
    """Return the time of `rows`, and those rows with the earliest first.

    `present` says which rows of the table have a time.
    """

    def where(k: int) -> str:
        cell = field.cells[rows[k]] if field.values is None else field.values[rows[k]]
        return f"{body.place(rows[k], field)} is {quoted(as_name(cell))}"

    remedy = "Mend it, or give --no-time to take the rows as they come"
    if field.fault:
        raise Refusal(field.fault)
    for row in rows[~present[rows]][:1]:
        raise Refusal(f"{body.place(row, field)} has no time. {remedy}{body.if_header(row)}")
    texts = moments = None
    if field.values is not None and not is_dated(field):
        values = field.values[rows]
    else:
        texts = spellings(np.array(field.cells, object)[rows].tolist())
        if all(text.endswith(" 00:00:00") for text in texts):
            texts = [text.removesuffix(" 00:00:00") for text in texts]
        spelled = texts
        if any(map(str.isdecimal, texts)):
            spelled = [f"{t[:4]}-{t[4:6]}-{t[6:]}" if t.isdecimal() else t for t in texts]
        try:
            values, moments = best_reading(read_stamps(spelled, hints.date_order), where(0))
        except BadStamp as bad:
            raise Refusal(
                f"{where(bad.args[0])}, which is not a date or time that fits. {remedy}"
            ) from None
    if (k := disorder(values)) is not None:
        fault = "repeats" if values[k] == values[k - 1] else "goes back"
        raise Refusal(
            f"{where(k)}, so time {fault}. If the table holds several records, give each its own "
            "column. Otherwise sort it, or give --no-time to take the rows as they come"
            + body.if_header(rows[k - 1])
        )
    order = slice(None, None, 1 if values[1] > values[0] else -1)
    name, title = (field.name, field.title) if field.is_named else ("time", field.name)
    time = Time(name, title, values[order], spacing_of(values[order]))
    if texts is not None:
        time = time._replace(texts=in_utf8(texts)[order])
    return time if moments is None else time._replace(moments=moments[order]), rows[order]


def counted_time(count: int, sample_rate: float | None) -> Time:
    samples = np.arange(float(count))
    if sample_rate:
        return Time("time", "time (s)", samples / sample_rate, even_spacing(count))
    return Time("sample", "sample", samples, even_spacing(count), is_count=True)
