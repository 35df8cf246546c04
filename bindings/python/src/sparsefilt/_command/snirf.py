"""Reads the blocks of data in a SNIRF file as vendors write it, and writes them back in place."""

import mmap
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

from .._convert import Array
from . import limits
from .messages import Refusal, counted, quoted, tidy
from .spacing import Spacing, even_spacing, spacing_of

with suppress(ImportError):
    # Importing it teaches HDF5 bzip2, which the standard allows, and other kinds of compression.
    import_module("hdf5plugin")

PLUGIN = "Run: pip install hdf5plugin"
COMPRESSIONS = {
    305: (
        "LZO",
        "Save it again with gzip, as PyTables' ptrepack --complib zlib --complevel 1 does",
    ),
    307: ("bzip2", PLUGIN),
}
NOTE = "sparsefiltMotionCorrection"
INTENSITY, PROCESSED = 1, 99999
LABELS = ("dod", "hbo", "hbr", "hbt")
TYPES = {
    51: "fluorescence",
    101: "AC amplitude",
    102: "phase",
    201: "gated amplitude",
    301: "moments",
    401: "DCS",
    410: "DCS",
}
SECONDS = {"s": 1, "sec": 1, "second": 1, "ms": 1e-3, "msec": 1e-3, "millisecond": 1e-3}
SECONDS |= {"us": 1e-6, "μs": 1e-6, "microsecond": 1e-6, "ns": 1e-9, "min": 60, "minute": 60}
FIELDS = ("dataType", "dataTypeLabel", "sourceIndex", "detectorIndex", "wavelengthIndex")


class Stimulus(NamedTuple):
    """One trial of a condition, in seconds on the file's clock."""

    condition: str
    onset: float
    duration: float


class Block(NamedTuple):
    """The channels of one data group that can be corrected, with their offsets added."""

    path: str
    names: list[str]
    values: Array
    is_intensity: NDArray[np.bool_]
    seconds: Array
    spacing: Spacing
    columns: list[int]
    offsets: Array
    is_transposed: bool
    notes: list[str]
    # How many channels the group has, with those that cannot be corrected.
    width: int
    stimuli: list[Stimulus]


def member(group: Any, name: str) -> Any:
    """Return a member, or None. One that lives in another file would be changed there."""
    is_linked = isinstance(group.get(name, getlink=True), h5py.ExternalLink)
    item = None if is_linked else group.get(name)
    if is_linked or isinstance(item, h5py.Dataset) and (item.external or item.is_virtual):
        raise Refusal(f"its {name} is stored in another file. Save the recording as one file")
    return item


def numbered(group: Any, stem: str) -> list[Any]:
    """Return the groups such as data1 and data2, in the order of their numbers."""
    found = [match for name in group if (match := re.fullmatch(rf"{stem}(\d*)", name))]
    members = [member(group, m[0]) for m in sorted(found, key=lambda m: int(m[1] or 0))]
    return [item for item in members if isinstance(item, h5py.Group)]


def items(group: Any, name: str) -> list[Any]:
    """Return a small dataset as a list of numbers or texts, whether it is a scalar or an array."""
    dataset = member(group, name) if isinstance(group, h5py.Group) else None
    if not isinstance(dataset, h5py.Dataset) or not dataset.size:
        return []
    limits.check_size(dataset.size, limits.SNIRF_CHANNELS, f"values in {name}")
    values = np.ravel(dataset[()]).tolist()
    return [tidy(v.decode(errors="replace")) if isinstance(v, bytes) else v for v in values]


def data_groups(file: Any) -> Iterator[tuple[Any, Any]]:
    """Yield each group of data, after the recording that it is part of."""
    for nirs in numbered(file, "nirs"):
        for data in numbered(nirs, "data"):
            yield nirs, data


def read_channels(data: Any) -> list[dict[str, Any]]:
    """Return the fields of each measurement."""
    if groups := numbered(data, "measurementList"):
        return [{f: value for f in FIELDS for value in items(g, f)[:1]} for g in groups]
    lists = {name: items(member(data, "measurementLists"), name) for name in FIELDS}
    count = max(map(len, lists.values()))
    lists = {name: values * count if len(values) == 1 else values for name, values in lists.items()}
    return [{f: v[j] for f, v in lists.items() if len(v) == count} for j in range(count)]


def whole(value: Any) -> int | None:
    try:
        return int(float(value))
    except (TypeError, ValueError, OverflowError):
        return None


def type_of(channel: dict[str, Any]) -> str:
    """Return "intensity", a label such as "HbO", or the name of a type that is not corrected."""
    number, label = whole(channel.get("dataType")), str(channel.get("dataTypeLabel", ""))
    # Some programs label processed data and leave its type as it was.
    if number in (INTENSITY, PROCESSED) and (label.lower() in LABELS or label.startswith("HRF")):
        return label
    if number == INTENSITY:
        return "intensity"
    if number == PROCESSED:
        return label or "processed data with no label"
    if number is None:
        return "data with no dataType"
    return f"{TYPES.get(number, 'data')} (dataType {number})"


def name_of(channel: dict[str, Any], kind: str, wavelengths: list[Any]) -> str:
    source, detector, index = (whole(channel.get(field)) or 0 for field in FIELDS[2:])
    if kind.lower() in ("intensity", "dod") and 1 <= index <= len(wavelengths):
        kind = str(whole(wavelengths[index - 1]))
    return f"S{source}_D{detector} {kind}"


def read_seconds(nirs: Any, data: Any, samples: int, notes: list[str]) -> Array:
    remedy = "Give --sample-rate"
    unit = str(next(iter(items(member(nirs, "metaDataTags"), "TimeUnit")), "")).casefold()
    scale = SECONDS.get(unit) or SECONDS.get(unit.removesuffix("s"))
    if unit in ("", "unknown"):
        notes.append("it has no TimeUnit, so its times were taken as seconds")
    elif not scale:
        raise Refusal(f'its TimeUnit is "{unit}", which is not known. {remedy}')
    dataset = member(data, "time")
    count = dataset.size or 0 if isinstance(dataset, h5py.Dataset) else 0
    if count not in (2, samples):
        raise Refusal(f"it has {counted(count, 'time')} for {samples} samples. {remedy}")
    check_filters(dataset)
    times = np.ravel(dataset[()]).astype(float)
    if count != samples:
        times = times[0] + times[1] * np.arange(samples)
    is_wrong = ~(np.diff(times) > 0) | np.isinf(times[1:])
    if is_wrong.any():
        raise Refusal(f"its time does not rise at sample {np.argmax(is_wrong) + 1}. {remedy}")
    seconds: Array = times * (scale or 1)
    return seconds


def read_stimuli(nirs: Any, notes: list[str]) -> list[Stimulus]:
    """They are in seconds, whatever the TimeUnit. A fault in them costs no data."""
    stimuli = []
    for group in numbered(nirs, "stim"):
        try:
            name, data = str(next(iter(items(group, "name")), "")), member(group, "data")
            if data is not None and data.size:
                limits.check_size(data.size, limits.SNIRF_STIMULI, "values")
                rows = np.atleast_2d(data[()]).astype(float)
                # MATLAB may write a single trial as a column.
                rows = rows.T if rows.shape[1] == 1 else rows
                stimuli += [Stimulus(name, row[0], row[1]) for row in rows if np.isfinite(row[0])]
        except (Refusal, AttributeError, IndexError, OSError, TypeError, ValueError):
            notes.append(f"the stimuli in {group.name} cannot be read, and count as no trials")
    return stimuli


def check_filters(dataset: Any) -> None:
    """Refuse a dataset whose compression HDF5 cannot undo, which it would call an error of reading."""
    properties = dataset.id.get_create_plist()
    for number, *_, name in map(properties.get_filter, range(properties.get_nfilters())):
        if not h5py.h5z.filter_avail(number):
            form, remedy = COMPRESSIONS.get(number, (quoted(name.decode(errors="replace")), PLUGIN))
            raise Refusal(
                f"its data is compressed with {form}, which h5py alone cannot read. {remedy}"
            )


def read_series(data: Any) -> Any:
    series = member(data, "dataTimeSeries")
    if not isinstance(series, h5py.Dataset) or not series.size:
        raise Refusal("it has no samples: dataTimeSeries is missing or empty")
    if series.dtype.kind not in "iuf" or series.ndim not in (1, 2):
        raise Refusal("its dataTimeSeries is not a matrix of real numbers")
    check_filters(series)
    limits.check_size(series.size, limits.SNIRF_VALUES, "values")
    limits.check_size(len(data) - 3, limits.SNIRF_CHANNELS, "channels")
    return series


def read_block(nirs: Any, data: Any, sample_rate: float | None) -> Block:
    series, channels = read_series(data), read_channels(data)
    shape = (*series.shape, 1)[:2]
    if len(channels) not in shape or not channels:
        raise Refusal(
            f"its data is {shape[0]} x {shape[1]}, but it describes {counted(len(channels), 'channel')}"
        )
    is_transposed = shape[1] != len(channels)
    kinds = list(map(type_of, channels))
    columns = [j for j, kind in enumerate(kinds) if kind.lower() in ("intensity", *LABELS)]
    others = Counter(kind for kind in kinds if kind.lower() not in ("intensity", *LABELS))
    held = ", ".join(f"{counted(count, 'channel')} of {kind}" for kind, count in others.items())
    if not columns:
        raise Refusal(f"it has {held}, but only intensity, dOD, HbO, HbR and HbT can be corrected")
    notes = [f"left {held} uncorrected: the method is not made for such data"] if others else []

    values = series[()].reshape(shape)
    values = (values.T if is_transposed else values)[:, columns].astype(float)
    offsets = np.array(items(data, "dataOffset") or [0], dtype=float)
    if len(offsets) not in (1, len(channels)) or not np.isfinite(offsets).all():
        raise Refusal("its dataOffset is not one number for each channel")
    offsets = np.broadcast_to(offsets, len(channels))[columns]
    if len(values) < 2:
        raise Refusal("it is too short, with one sample")
    stimuli = read_stimuli(nirs, notes)
    if sample_rate:
        seconds = np.arange(len(values)) / sample_rate
        spacing = even_spacing(len(values), 1 / sample_rate)
    else:
        seconds = read_seconds(nirs, data, len(values), notes)
        spacing = spacing_of(seconds)
    wavelengths = items(member(nirs, "probe"), "wavelengths")
    return Block(
        path=data.name,
        names=[name_of(channels[j], kinds[j], wavelengths) for j in columns],
        values=values + offsets,
        is_intensity=np.array([kinds[j] == "intensity" for j in columns]),
        seconds=seconds,
        spacing=spacing,
        columns=columns,
        offsets=offsets,
        is_transposed=is_transposed,
        notes=notes + spacing.notes(),
        width=len(channels),
        stimuli=stimuli,
    )


def write_block(file: Any, block: Block, corrected: Array) -> None:
    """Put the samples that changed into a copy of the file. The others keep every bit."""
    series = file[block.path]["dataTimeSeries"]
    stored = series[()].reshape((*series.shape, 1)[:2])
    values, new = stored.T if block.is_transposed else stored, corrected - block.offsets
    is_changed = np.isfinite(corrected) & (corrected != block.values)
    is_whole = series.dtype.kind != "f"
    new = np.round(new) if is_whole else new
    room: Any = np.iinfo(series.dtype) if is_whole else np.finfo(series.dtype)
    if np.any(is_changed & ((new < room.min) | (new > room.max))):
        raise Refusal(
            f"the corrected data does not fit its type, {series.dtype}. Save it as doubles"
        )
    for k, j in enumerate(block.columns):
        values[is_changed[:, k], j] = new[is_changed[:, k], k]
    series[...] = stored.reshape(series.shape)


def has_note(nirs: Any) -> bool:
    return bool(items(member(nirs, "metaDataTags"), NOTE))


def is_homer(path: Path) -> bool:
    return path.suffix.lower() == ".nirs"


def is_uncorrected(path: Path) -> bool:
    """Say whether a file is a recording and has no note. HDF5 is not asked, as it may hang on damage."""
    if not path.stat().st_size or not (h5py.is_hdf5(path) or is_homer(path)):
        return False
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return content.find(NOTE.encode()) < 0


def add_note(nirs: Any, text: str) -> None:
    """Add a scalar string of variable length, as the standard asks. Earlier notes stay."""
    tags = nirs.require_group("metaDataTags")
    count = sum(name.startswith(NOTE) for name in tags)
    tags.create_dataset(f"{NOTE}{count + 1 if count else ''}", data=text, dtype=h5py.string_dtype())
