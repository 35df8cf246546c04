"""Reads Homer's .nirs files, by turning them into SNIRF, and writes corrected data back."""

import io
from typing import Any

import h5py
import numpy as np

from . import limits
from .messages import Refusal, reading
from .snirf import NOTE

FORM = "a .nirs file of Homer's"
# The bytes before the first variable of a MAT-file.
HEADER = 128


def load(content: bytes) -> dict[str, Any]:
    """Return the variables, with the fields of SD among them as SD.Lambda and so on."""
    from scipy.io import loadmat, whosmat

    if content.startswith(b"MATLAB 7.3"):
        raise Refusal("it is a MAT-file of version 7.3. Save it with -v7, or as SNIRF from Homer3")
    for name, shape, _ in whosmat(io.BytesIO(content)):
        limits.check_size(
            int(np.prod(shape, dtype=float)), limits.SNIRF_VALUES, f"values in {name}"
        )
    wanted = ("d", "t", "s", "SD", "ml", "aux", "CondNames", NOTE)
    found: dict[str, Any] = loadmat(io.BytesIO(content), variable_names=wanted)
    if "SD" in found:
        found |= {f"SD.{name}": found["SD"][name].item() for name in found["SD"].dtype.names}
    if "ml" in found:
        found.setdefault("SD.MeasList", found["ml"])
    if lacking := [name for name in ("d", "t", "SD.MeasList", "SD.Lambda") if name not in found]:
        raise Refusal(f"it is not {FORM}: it lacks {' and '.join(lacking)}")
    return found


def texts(value: Any) -> list[str]:
    """Return the strings of a cell array, or a string alone."""
    return ["".join(map(str, np.ravel(item))) for item in np.ravel(value)]


def write_probe(probe: Any, found: dict[str, Any]) -> None:
    probe["wavelengths"] = np.ravel(found["SD.Lambda"]).astype(float)
    for own, theirs in (("source", "Src"), ("detector", "Det")):
        flat = found.get(f"SD.{theirs}Pos", np.empty((0, 3))).astype(float)
        solid = found.get(f"SD.{theirs}Pos3D", flat)
        probe[f"{own}Pos2D"] = flat[:, :2]
        if (solid := solid if solid.size else flat).shape[1] == 3:
            probe[f"{own}Pos3D"] = solid.astype(float)


def write_stimuli(nirs: Any, found: dict[str, Any], seconds: Any) -> None:
    """A run of marks in `s` is one trial. A negative mark is one that the user rejected."""
    marks, names = found.get("s", np.empty(0)), texts(found.get("CondNames", []))
    marks = marks.toarray() if hasattr(marks, "toarray") else marks
    for k, column in enumerate(marks.reshape(len(seconds), -1).T if marks.size else []):
        first, last = np.flatnonzero(np.diff(column > 0, prepend=0, append=0)).reshape(-1, 2).T
        rows = [seconds[first], seconds[last - 1] - seconds[first], np.ones(len(first))]
        name = names[k] if k < len(names) else str(k + 1)
        nirs.create_group(f"stim{k + 1}").update(name=name, data=np.column_stack(rows))


def as_snirf(content: bytes) -> tuple[io.BytesIO, list[int]]:
    """Return the recording as a SNIRF file, and the columns that SD.MeasListAct switches off."""
    converted = io.BytesIO()
    with reading(FORM), h5py.File(converted, "w") as file:
        found = load(content)
        seconds, listed = np.ravel(found["t"]).astype(float), found["SD.MeasList"].astype(int)
        limits.check_size(len(listed), limits.SNIRF_CHANNELS, "channels")
        file["formatVersion"] = "1.0"
        nirs = file.create_group("nirs")
        tags = dict.fromkeys(("SubjectID", "MeasurementDate", "MeasurementTime"), "unknown")
        tags |= {"TimeUnit": "s", "FrequencyUnit": "Hz"}
        tags["LengthUnit"] = "".join(texts(found.get("SD.SpatialUnit", []))) or "unknown"
        tags |= {NOTE: texts(found[NOTE])[0]} if NOTE in found else {}
        nirs.create_group("metaDataTags").update(tags)
        data = nirs.create_group("data1")
        data.update(dataTimeSeries=found["d"].astype(float, casting="same_kind"), time=seconds)
        for j, (source, detector, _, wavelength) in enumerate(listed[:, :4].astype(np.int32), 1):
            channel = data.create_group(f"measurementList{j}")
            channel.update(sourceIndex=source, detectorIndex=detector, wavelengthIndex=wavelength)
            channel.update(dataType=np.int32(1), dataTypeIndex=np.int32(1))
        write_probe(nirs.create_group("probe"), found)
        if len(seconds) in found["d"].shape:
            write_stimuli(nirs, found, seconds)
        if len(aux := found.get("aux", [])) == len(seconds):
            for k, column in enumerate(aux.reshape(len(seconds), -1).T, 1):
                own = {"name": f"aux{k}", "dataTimeSeries": column[:, None].astype(float)}
                nirs.create_group(f"aux{k}").update(own, time=seconds)
        active = np.ravel(found.get("SD.MeasListAct", []))
    return converted, np.flatnonzero(active == 0).tolist() if len(active) == len(listed) else []


def with_corrected(content: bytes, corrected: io.BytesIO) -> io.BytesIO:
    """Return the .nirs file with `d` and the note from a SNIRF file. Other variables keep every bit."""
    from scipy.io import savemat
    from scipy.io.matlab import varmats_from_mat

    if content[HEADER - 2 : HEADER] != b"IM":
        raise Refusal(
            "it is a MAT-file of a form that cannot be written back. Give a .snirf output"
        )
    with h5py.File(corrected, "r") as file:
        tags = file["nirs/metaDataTags"]
        note = " ".join(tags[name].asstr()[()] for name in tags if name.startswith(NOTE))
        new = {"d": file["nirs/data1/dataTimeSeries"][()], NOTE: note}
    savemat(written := io.BytesIO(), new)
    with reading(FORM):
        kept = [own for name, own in varmats_from_mat(io.BytesIO(content)) if name not in new]
    parts = (own.getvalue()[HEADER:] for own in [*kept, written])
    return io.BytesIO(content[:HEADER] + b"".join(parts))
