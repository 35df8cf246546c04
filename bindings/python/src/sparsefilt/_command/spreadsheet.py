"""Writes a table that a spreadsheet opens as it was meant."""

import csv
import datetime
import io
import math
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .messages import OutputRefusal

SHEET_ROWS, SHEET_COLUMNS = 1_048_576, 16_384
CELLS_AT_ONCE = 100_000
MIDNIGHT = datetime.datetime.fromisoformat("2000-01-01")
MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|t?ember|o?ber)?"
)
# What a spreadsheet would run as a formula, or turn into a number or a date. A plain whole number
# comes to no harm.
CONVERTED = re.compile(
    rf"""(?![1-9]\d{{0,10}}$|0$)
    ( [-+=@'\uff0b\uff0d\uff1d\uff20].* | \(?[$€£]?[.,]?\d[-\d.,:/ ]*(e[-+]?\d+|%|[ap]m?)?\)?
    | {MONTH}[-/ ]?\d+ | \d+[-/ ]?{MONTH} | true | false )""",
    re.IGNORECASE | re.VERBOSE,
)


class Column(NamedTuple):
    """A column to write. If it `holds_names`, its cells are kept from being anything but text.

    A workbook gets its `moments`, if it has them: the dates or times that the cells spell.
    """

    name: str
    cells: Any
    holds_names: bool = False
    moments: NDArray[Any] | None = None


def as_text(name: str) -> str:
    return "'" + name if CONVERTED.fullmatch(name) else name


def is_workbook(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".xlsx"


def check_fit(path: Path | None, rows: int, columns: int) -> None:
    if is_workbook(path) and (rows >= SHEET_ROWS or columns > SHEET_COLUMNS):
        raise OutputRefusal(
            f"{path} would have {rows:,} rows and {columns:,} columns, which is more than a sheet "
            "holds. Write a .csv file instead"
        )


def text_form(names: Sequence[str]) -> tuple[str, Any]:
    """Return the encoding and the quoting of a text file that holds these names."""
    # Without a byte-order mark, Excel reads the file in its own code page.
    encoding = "utf-8" if all(name.isascii() for name in names) else "utf-8-sig"
    # Quotes keep a name in one cell where the spreadsheet expects another separator.
    is_risky = any(set(name) & {",", ";"} for name in names)
    return encoding, csv.QUOTE_NONNUMERIC if is_risky else csv.QUOTE_MINIMAL


def separator_of(path: Path) -> str:
    return "\t" if path.suffix.lower() in (".tsv", ".txt") else ","


def plain_cells(cells: Any) -> list[Any]:
    """Return cells as Python's own numbers and strings."""
    if not isinstance(cells, np.ndarray):
        return list(cells)
    return list(map(bytes.decode, cells.tolist()) if cells.dtype.kind == "S" else cells.tolist())


def spelled(cells: Any, separator: str, quotes_all: bool) -> list[str]:
    """Return cells as a text file has them. The csv module would take three times as long."""
    missing, risky = '""' * quotes_all, re.compile(f'[{separator}"\r\n]')

    def spell(cell: Any) -> str:
        if not isinstance(cell, str):
            return missing if math.isnan(cell) else str(cell)
        return '"' + cell.replace('"', '""') + '"' if quotes_all or risky.search(cell) else cell

    if isinstance(cells, np.ndarray) and cells.dtype.kind in "fi" and np.isfinite(cells).all():
        # Steps and pulses are mostly level, so a run of one number is spelled once.
        bits = cells.view(f"u{cells.itemsize}")
        is_new = np.append(True, bits[1:] != bits[:-1])
        texts = list(map(repr, cells[is_new].tolist()))
        return texts if is_new.all() else list(np.array(texts, object)[np.cumsum(is_new) - 1])
    return list(map(spell, plain_cells(cells)))


def write_text(columns: Sequence[Column], separator: str, file: BinaryIO) -> None:
    heads = [as_text(column.name) for column in columns]
    cells = [list(map(as_text, c.cells)) if c.holds_names else c.cells for c in columns]
    names = heads + [name for c in columns if c.holds_names for name in c.cells]
    encoding, quoting = text_form(names)
    spell = partial(spelled, separator=separator, quotes_all=quoting != csv.QUOTE_MINIMAL)
    text = io.TextIOWrapper(file, encoding, errors="backslashreplace", newline="")
    text.write(separator.join(spell(heads)) + os.linesep)
    height = max(1, CELLS_AT_ONCE // len(cells))
    for start in range(0, len(cells[0]), height):
        rows = zip(*(spell(own[start : start + height]) for own in cells))
        text.write(os.linesep.join(map(separator.join, rows)) + os.linesep)
    text.detach()


def dated_cells(moments: NDArray[Any]) -> tuple[list[Any], str]:
    """Return dates or times as openpyxl takes them, and a format that shows all of each."""
    clock = "hh:mm:ss" + ".000" * bool(np.any(moments.astype(np.int64) % 1000))
    if moments.dtype.kind == "M":
        has_clock = np.any(moments != moments.astype("datetime64[D]"))
        return moments.tolist(), "yyyy-mm-dd" + f" {clock}" * bool(has_clock)
    if np.any(moments >= np.timedelta64(1, "D")):
        return moments.tolist(), clock.replace("hh", "[hh]")
    return [(MIDNIGHT + lapse).time() for lapse in moments.tolist()], clock


def write_workbook(columns: Sequence[Column], file: BinaryIO) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("sparsefilt")
    cells, forms = [column.cells for column in columns], [""] * len(columns)
    for j, column in enumerate(columns):
        if column.moments is not None:
            cells[j], forms[j] = dated_cells(column.moments)
            # A date that does not fit its column is shown as ###.
            sheet.column_dimensions[get_column_letter(j + 1)].width = len(forms[j]) + 3

    def cell_of(value: Any, form: str) -> Any:
        if not isinstance(value, str) and not form:
            return None if math.isnan(value) else value
        cell = WriteOnlyCell(sheet, value)
        if isinstance(value, str):
            cell.data_type, cell.quotePrefix = "s", True
        else:
            cell.number_format = form
        return cell

    def append(row: Iterable[Any]) -> None:
        sheet.append(list(map(cell_of, row, forms)))

    # A sheet or an archive that is left half-written complains again at exit.
    try:
        append(column.name for column in columns)
        for row in zip(*map(plain_cells, cells)):
            append(row)
    except BaseException:
        with suppress(Exception):
            sheet.close()
        raise
    book.save(archive := io.BytesIO())
    file.write(archive.getbuffer())


def write_table(path: Path, columns: Sequence[Column], file: BinaryIO) -> None:
    """Write `columns` to `file`, in the form that the ending of `path` asks for."""
    check_fit(path, len(columns[0].cells), len(columns))
    if is_workbook(path):
        write_workbook(columns, file)
    else:
        write_text(columns, separator_of(path), file)
