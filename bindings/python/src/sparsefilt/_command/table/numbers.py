"""Reads columns of cells as numbers, whichever decimal mark they have."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..._convert import Array
from ..messages import quoted
from .cells import DIGITS, NUMBER, Kind, kind_of, main_kind, missing_words, plain
from .model import Body, Cell, Field, Hints

MARKS = {"point": ".", "comma": ","}
SIMPLE = {mark: re.compile(rf"[-+0-9eE \x1f{mark}]*") for mark in ".,"}
# The usual words for a missing sample, which make a column no less simple.
GAP = re.compile("\x1f(?:NaN|nan|NA)(?=\x1f|$)")


def read_cell(cell: Cell, mark: str) -> tuple[float, str] | None:
    """Return a cell's number and its unit, or None if it is no number with this decimal mark."""
    if not isinstance(cell, str):
        return cell, ""
    found = NUMBER.fullmatch(plain(cell))
    if not found or not DIGITS[mark].fullmatch(found["digits"]):
        return None
    signs = [found["open"], found["sign"] == "-", found["inner_sign"], found["minus"]]
    digits = re.sub(rf"[^\d{mark}]", "", found["digits"]).replace(",", ".")
    value = float(f"{digits}e{found['power'] or 0}")
    if sum(map(bool, signs)) > 1 or math.isinf(value):
        return None
    return -value if any(signs) else value, found["currency"] + (found["unit"] or "")


def read_cells(cells: Sequence[Cell], mark: str, missing: frozenset[str]) -> Array | int:
    """Return the numbers, or the position of the first cell that is none or has another unit."""
    # Most columns need no look at each cell.
    with suppress(TypeError, ValueError):
        joined = GAP.sub("\x1f", "\x1f" + "\x1f".join(cells))[1:]  # type: ignore[arg-type]
        if SIMPLE[mark].fullmatch(joined):
            texts = joined.replace(",", ".").split("\x1f")
            values = np.array([text or "nan" for text in texts], float)
            if len(values) == len(cells) and not np.isinf(values).any():
                return values
    values, unit = np.full(len(cells), np.nan), None
    for k, cell in enumerate(cells):
        if not isinstance(cell, str) or plain(cell).lower() not in missing:
            number = read_cell(cell, mark)
            if number is None or unit not in (None, number[1]):
                return k
            values[k], unit = number
    return values


def bad_cell(body: Body, field: Field, row: int, hints: Hints) -> str:
    cell = field.cells[row]
    start = f"{body.place(row, field)} is {quoted(cell)}"
    if not any(read_cell(cell, mark) for mark in ".,"):
        return (
            f"{start}, which is not a finite number. Mend it, or give --missing {quoted(cell)} if "
            f"the sample is missing{body.if_header(row)}"
        )
    if hints.decimal and not read_cell(cell, MARKS[hints.decimal]):
        return f"{start}, which does not fit --decimal {hints.decimal}"
    return f"{start}, which has another unit or decimal mark than those before it. Make them alike"


def usual_mark(readings: dict[str, Array], body: Body) -> str | None:
    """Return the decimal mark of a column such as 1.234, 5.678, if there is little doubt of it."""
    # The reading with the smaller numbers takes the mark as a decimal mark.
    mark = min(readings, key=lambda mark: np.nansum(np.abs(readings[mark])))
    is_unmarked = readings["."] == readings[","]
    # Beside 987, a 1.012 is more likely a thousand and twelve.
    if np.any(np.abs(readings[mark][is_unmarked]) >= 100):
        return None
    return mark if mark == body.decimal else None


def read_numbers(body: Body, hints: Hints) -> None:
    """Give each column of numbers its values, or its fault."""
    missing = missing_words(hints.missing)
    marks = MARKS[hints.decimal] if hints.decimal else ".,"
    shown: set[str] = set()
    doubtful = []
    for field in body.fields:
        if field.values is not None or main_kind(field.cells, missing) != Kind.NUMBER:
            continue
        tried = {mark: read_cells(field.cells, mark, missing) for mark in marks}
        readings = {mark: r for mark, r in tried.items() if not isinstance(r, int)}
        if not readings:
            field.fault = bad_cell(body, field, max(map(int, tried.values())), hints)
        elif len(readings) == 2 and not np.array_equal(
            readings["."], readings[","], equal_nan=True
        ):
            doubtful.append((field, readings))
        else:
            shown.update(readings if len(readings) == 1 else ())
            field.values = next(iter(readings.values()))
    for field, readings in doubtful:
        mark = min(shown) if len(shown) == 1 else None if shown else usual_mark(readings, body)
        if mark:
            field.values = readings[mark]
            continue
        row = int(np.argmax(np.abs(readings["."] - readings[","]) > 0))
        field.fault = (
            f"{body.place(row, field)} is {quoted(field.cells[row])}, which could be "
            f"{readings['.'][row]:g} or {readings[','][row]:g}. Give --decimal point or --decimal comma"
        )


def without_codes(values: Array, hints: Hints) -> Array:
    """Return `values` with NaN for each number, such as -999, that the user called missing."""
    words = (word for word in hints.missing if kind_of(word) == Kind.NUMBER)
    codes = []
    for word in words:
        with suppress(ValueError):
            codes.append(float(plain(word).replace(",", ".")))
    return np.where(np.isin(values, codes), np.nan, values)
