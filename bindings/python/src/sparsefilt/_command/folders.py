"""Finds the recordings in a folder, and the files that describe them in a BIDS data set."""

import json
import os
from pathlib import Path

from .._library import VERSION
from .outputs import identity
from .snirf import is_homer, is_uncorrected

DESCRIPTION = "dataset_description.json"
# In a BIDS data set, these hold no raw recordings.
NOT_RAW = ("derivatives", "sourcedata", "code")
SIDECARS = (".json", ".tsv", ".tsv.gz", "readme", "readme.md", "readme.txt", "changes", "license")
CONVERT = (
    "Convert a vendor's files first: MNE-Python reads those of NIRx, Hitachi and ISS, and "
    "mne_nirs.io.write_raw_snirf of MNE-NIRS writes SNIRF"
)


def find_recordings(top: Path, skipped: list[Path]) -> tuple[list[Path], list[OSError]]:
    """Return the recordings under `top`, and the errors of the folders that cannot be read."""
    found: list[Path] = []
    errors: list[OSError] = []
    # Links are followed, so a folder may come up twice.
    seen = set(map(identity, [top, *skipped]))
    for here, folders, names in os.walk(top, onerror=errors.append, followlinks=True):
        ignored = NOT_RAW if DESCRIPTION in names else ()
        wanted = sorted(f for f in folders if not f.startswith(".") and f not in ignored)
        folders.clear()
        for folder in wanted:
            if (key := identity(Path(here, folder))) not in seen:
                seen.add(key)
                folders.append(folder)
        # macOS leaves a ._name.snirf beside each file on some disks.
        paths = [Path(here, name) for name in sorted(names) if name[0] != "."]
        # Homer3 leaves a .nirs file beside the SNIRF file that it makes of it.
        snirf = [path for path in paths if path.suffix.lower() == ".snirf"]
        converted = {path.stem for path in snirf}
        found += sorted(snirf + [p for p in paths if is_homer(p) and p.stem not in converted])
    return found, errors


def passed_over(top: Path, output: Path, sources: list[Path]) -> list[Path]:
    """Return the recordings under `top` that lie in the folder `output`, but are not its results."""
    if not os.path.isdir(os.path.realpath(output)):
        return []
    taken = set(map(identity, sources))
    others = (path for path in find_recordings(top, [])[0] if identity(path) not in taken)
    return list(filter(is_uncorrected, others))


def find_sidecars(top: Path, recordings: list[Path]) -> list[Path]:
    """Return the files that describe the recordings, if `top` is a BIDS data set."""
    if not (top / DESCRIPTION).is_file():
        return []
    folders = {top / above for path in recordings for above in path.relative_to(top).parents}
    paths = (path for folder in folders for path in folder.iterdir())
    return sorted(p for p in paths if p.name.lower().endswith(SIDECARS) and p.name[0] != ".")


def sidecar_content(path: Path) -> bytes:
    """Return the bytes for the copy. The description says that the data is no longer raw."""
    content = path.read_bytes()
    if path.name != DESCRIPTION:
        return content
    try:
        description = json.loads(content)
        step = {"Name": "sparsefilt", "Version": VERSION, "Description": "correct-motion"}
        description["GeneratedBy"] = [step, *description.get("GeneratedBy", [])]
        description["DatasetType"] = "derivative"
    except (ValueError, TypeError, AttributeError):
        return content
    return json.dumps(description, indent=4).encode() + b"\n"
