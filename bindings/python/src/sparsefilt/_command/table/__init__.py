"""Reads a table as people save it.

A file becomes a `Grid` of cells (text, workbook), then a `Body` of named columns (sections, layout,
arrays), and then a `Table` of channels with their time (numbers, timeline, channels).
"""

import io
import zipfile
from pathlib import Path
from typing import BinaryIO

from ..._collector import give_back, paused
from .. import limits
from ..messages import Refusal, reading
from .arrays import Variables, body_of_arrays, load_mat, load_mat_hdf5, load_npy, load_npz
from .cells import kind_of, missing_words
from .channels import table_of
from .decoding import decode
from .layout import find_body
from .model import Grid, Hints, Table
from .sections import find_sections, offer, up_to_its_end
from .text import read_text
from .workbook import read_workbook

__all__ = ["Hints", "Table", "read_table"]

OTHER_FORMS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. Save it as .xlsx without one",
    b"\x89HDF": "an HDF5 file, not a table. For SNIRF, use sparsefilt correct-motion",
    b"\x1f\x8b": "compressed. Unpack it first",
}


def table_of_arrays(variables: Variables, hints: Hints) -> Table:
    return table_of(body_of_arrays(variables, hints), hints)


def table_in(grid: Grid, hints: Hints) -> Table:
    """Read a grid's table. If it has several, every outcome says how to choose."""
    sections = find_sections(grid, missing_words(hints.missing))
    if len(sections) > 1 and grid.runs:
        return table_in(grid.in_full(), hints)
    if len(sections) < 2 or hints.channels == "rows":
        return table_of(find_body(grid, hints), hints)
    if hints.header_line is not None:
        table = table_of(find_body(up_to_its_end(grid, sections, hints.header_line), hints), hints)
        table.notes.append(f"read one of its {len(sections)} tables")
        return table
    try:
        table = table_of(find_body(grid, hints), hints)
    except Refusal as refusal:
        raise Refusal(f"{refusal}. {offer(grid, sections)}") from None
    table.notes.append(f"read {len(table.values)} samples. {offer(grid, sections)}")
    return table


def read_archive(file: BinaryIO, hints: Hints) -> Table:
    with reading("an .xlsx workbook"), zipfile.ZipFile(file) as archive:
        members = archive.infolist()
    limits.check_size(sum(m.file_size for m in members), limits.TABLE_BYTES, "bytes when unpacked")
    if all(member.filename.endswith(".npy") for member in members):
        return table_of_arrays(load_npz(file), hints)
    return table_in(read_workbook(file, hints), hints)


def read_content(data: bytes, ending: str, hints: Hints) -> Table:
    """Go by the content, since instruments often give a text file the ending .xls."""
    file = io.BytesIO(data)
    if data.startswith(b"\x93NUMPY"):
        return table_of_arrays(load_npy(file), hints)
    if data.startswith(b"PK\x03\x04"):
        return read_archive(file, hints)
    if data.startswith(b"MATLAB 7.3"):
        return table_of_arrays(load_mat_hdf5(file), hints)
    if data.startswith(b"MATLAB 5") or ending == ".mat" and b"\0" in data[:4]:
        return table_of_arrays(load_mat(file), hints)
    if data.startswith(b"# Created by Octave"):
        raise Refusal("it is in Octave's own form. Save it with save -v7")
    for start, form in OTHER_FORMS.items():
        if data.startswith(start):
            raise Refusal(f"it is {form}")
    text, notes = decode(data, hints.encoding)
    del data, file
    grid = read_text(text, hints)
    del text
    table = table_in(grid, hints)
    table.notes[:0] = notes
    return table


def content_of(path: Path) -> bytes:
    limits.check_size(path.stat().st_size, limits.TABLE_BYTES, "bytes")
    with path.open("rb") as file:
        # A pipe has no size to check beforehand.
        data = file.read(None if path.is_file() else limits.TABLE_BYTES + 1)
    limits.check_size(len(data), limits.TABLE_BYTES, "bytes")
    return data


def read_table(path: Path, hints: Hints) -> Table:
    with paused():
        table = read_content(content_of(path), path.suffix.lower(), hints)
    # A few cells from all over the table would keep the memory of them all from the system.
    kind_of.cache_clear()
    give_back()
    return table
