"""`sparsefilt correct-motion` on SNIRF files as vendors write them, and on folders of them."""

import json
import os
import sys
from pathlib import Path

import h5py
import mne
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from snirf_files import FS, SAMPLES, SHIFT_SECONDS, intensity, shift_in, write_block, write_snirf
from support import run_command

import sparsefilt
from sparsefilt._command import trial

SERIES, NOTE = "nirs/data1/dataTimeSeries", "nirs/metaDataTags/sparsefiltMotionCorrection"
TIME = np.arange(SAMPLES) / FS
IN, OUT = Path("in.snirf"), Path("out.snirf")


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def datasets(path):
    found = {}
    with h5py.File(path) as file:
        file.visititems(
            lambda name, item: found.update({name: item[()]} if hasattr(item, "dtype") else {})
        )
    return found


def corrected(light):
    return np.exp(-sparsefilt.correct_motion(-np.log(light), FS).corrected)


@pytest.fixture
def correct(capsys):
    """Correct IN, check that only `changed` and the notes differ, and return data and messages."""

    def correct(*options, changed=(SERIES,)):
        content, before = IN.read_bytes(), datasets(IN)
        status, _, messages = run_command(capsys, "correct-motion", IN, "-o", OUT, *options)
        assert status == 0 and IN.read_bytes() == content, messages
        after = datasets(OUT)
        added = set(after) - set(before)
        assert added and all("/metaDataTags/sparsefiltMotionCorrection" in name for name in added)
        for name, old in before.items():
            new, old = np.asarray(after[name]), np.asarray(old)
            assert (new.dtype, new.shape) == (old.dtype, old.shape)
            is_same = np.array_equal(new, old, equal_nan=old.dtype.kind == "f")
            assert is_same == (name not in changed), name
        return after[changed[0]], messages

    return correct


def replace(group, name, value):
    del group[name]
    group[name] = value


def test_intensity_is_corrected_as_its_logarithm_and_mne_reads_it(correct):
    write_snirf(IN, chunks=(100, 4), compression="gzip")
    values, messages = correct("--events", "e.csv")
    np.testing.assert_allclose(values, corrected(intensity()), rtol=1e-12)
    assert np.abs(shift_in(np.log(values))).max() < 0.03 and not messages
    raw = mne.io.read_raw_snirf(OUT, verbose="error")
    np.testing.assert_array_equal(raw.get_data().T, values)
    with h5py.File(OUT) as file:
        assert file[SERIES].compression == "gzip"
        assert file[NOTE].shape == () and h5py.check_string_dtype(file[NOTE].dtype).length is None
        assert f"sparsefilt {sparsefilt.__version__}" in file[NOTE].asstr()[()]
    events = pd.read_csv("e.csv")
    heads = "channel start stop kind size first_sample last_sample file block severity"
    assert " ".join(events) == heads
    assert list(events.channel) == raw.ch_names and set(events.kind) == {"step"}
    assert (events.start <= SHIFT_SECONDS).all() and (events.stop >= SHIFT_SECONDS).all()
    np.testing.assert_allclose(events["size"], 0.4 * np.linspace(1, 2, 8), rtol=0.1)


@pytest.mark.parametrize(
    ("unit", "time", "options"),
    [
        ("ms", [0.0, 100], []),
        ("ms", 1000 * TIME.astype("f4")[:, None], []),
        ("unknown", TIME, []),
        (None, TIME + 1.7e9, []),
        ("s", np.r_[0, TIME[1:-1] + 0.01 * np.sin(np.arange(SAMPLES - 2) ** 2), TIME[-1]], []),
        ("ticks", [1, 1, 1], ["--sample-rate", FS]),
    ],
)
def test_time_in_any_form_gives_the_same_correction(correct, unit, time, options):
    write_snirf(IN, unit=unit, time=time)
    np.testing.assert_allclose(correct(*options)[0], corrected(intensity()), rtol=1e-9)


def as_arrays_of_one(file):
    replace(file, "nirs/metaDataTags/TimeUnit", np.array([b"s"], "S4"))
    for j in range(1, 9):
        replace(file, f"nirs/data1/measurementList{j}/dataType", [[1.0]])


def as_lists(file):
    for field in ("dataType", "sourceIndex", "detectorIndex", "wavelengthIndex"):
        values = [file[f"nirs/data1/measurementList{j}/{field}"][()] for j in range(1, 9)]
        file[f"nirs/data1/measurementLists/{field}"] = values
    for j in range(1, 9):
        del file[f"nirs/data1/measurementList{j}"]


@pytest.mark.parametrize("quirk", [as_arrays_of_one, as_lists])
def test_channels_described_in_other_ways(correct, quirk):
    with h5py.File(write_snirf(IN), "r+") as file:
        quirk(file)
    np.testing.assert_allclose(correct()[0], corrected(intensity()), rtol=1e-12)


@pytest.mark.parametrize(("kind", "tolerance"), [("f4", 1e-4), (">f8", 1e-9), ("i2", 0.5)])
def test_the_type_and_the_offset_are_kept(correct, kind, tolerance):
    offset = np.arange(8) * 100.0 + 500
    stored = (intensity() - offset).astype(kind)
    with h5py.File(write_snirf(IN, stored), "r+") as file:
        file["nirs/data1/dataOffset"] = offset
    np.testing.assert_allclose(correct()[0], corrected(stored + offset) - offset, atol=tolerance)


def test_data_stored_with_a_channel_in_each_row(correct):
    with h5py.File(write_snirf(IN), "r+") as file:
        replace(file, SERIES, intensity().T)
    np.testing.assert_allclose(correct()[0].T, corrected(intensity()), rtol=1e-12)


def test_lost_samples_are_a_gap(correct):
    kept, light = np.r_[:300, 340:SAMPLES], intensity()
    write_snirf(IN, light[kept], time=TIME[kept])
    light[300:340] = np.nan
    values, messages = correct()
    np.testing.assert_allclose(values, corrected(light)[kept], rtol=1e-12)
    assert "1 gap" in messages


def test_samples_and_channels_that_cannot_be_corrected_stay(correct):
    light = intensity()
    light[[100, 900, 1000], 0] = np.nan, 0, -3
    light[:, 1], light[5, 2], light[:, 3] = np.nan, np.inf, -light[:, 3]
    write_snirf(IN, light)
    values, messages = correct("--plot", "p.png")
    np.testing.assert_array_equal(values[[100, 900, 1000], 0], [np.nan, 0, -3])
    np.testing.assert_array_equal(values[:, [1, 3]], light[:, [1, 3]])
    assert values[5, 2] == np.inf and np.abs(shift_in(np.log(values[:, 4:]))).max() < 0.03
    assert "left S1_D1 850 uncorrected" in messages and "left S2_D1 850 uncorrected" in messages


def test_each_block_is_corrected_or_left_by_its_types(correct):
    density = -np.log(intensity())
    mixed = np.column_stack([density, density[:, :4]])
    with h5py.File(write_snirf(IN), "r+") as file:
        file.move("nirs", "nirs1")
        types = ["HbO", "HbR", "HbT", "dOD"] * 2 + [102, 301, "HRF HbO", 410]
        write_block(file.create_group("nirs2/data1"), mixed, [0, 0.2], types)
        write_block(file.create_group("nirs2/data2"), density, types=[102] * 8)
    values, messages = correct(changed=("nirs2/data1/dataTimeSeries", "nirs1/data1/dataTimeSeries"))
    np.testing.assert_allclose(values[:, :8], sparsefilt.correct_motion(density, 5).corrected)
    np.testing.assert_array_equal(values[:, 8:], mixed[:, 8:])
    assert "1 channel of HRF HbO" in messages and "left /nirs2/data2 uncorrected" in messages


def test_a_second_correction_is_pointed_out_and_keeps_the_first_note(correct):
    write_snirf(IN)
    correct()
    with h5py.File(OUT.replace(IN), "r+") as file:
        file[SERIES][...] = intensity()
    assert "corrected it before" in correct()[1]


def stored_elsewhere(file):
    write_snirf(Path("other.snirf"))
    replace(file, SERIES, h5py.ExternalLink("other.snirf", SERIES))


def declared_huge(file):
    del file[SERIES]
    file.create_dataset(SERIES, (10**9, 8), "f8", chunks=True)


@pytest.mark.parametrize(
    ("given", "change", "cause"),
    [
        ({"values": intensity()[:30]}, None, "the data is too short"),
        ({"values": -intensity()}, None, "intensity is not positive"),
        ({"types": [102] * 8}, None, "8 channels of phase"),
        ({"types": [1] * 6}, None, "describes 6 channels"),
        ({"unit": "ticks"}, None, 'TimeUnit is "ticks"'),
        ({"time": 1000 * TIME}, None, "0.01 Hz"),
        ({"time": TIME[:-1]}, None, "1499 times for 1500 samples"),
        ({"time": TIME % 100}, None, "does not rise at sample 1000"),
        ({}, lambda file: file.pop(SERIES), "no samples"),
        ({}, lambda file: file.pop("nirs"), "not a SNIRF file"),
        ({}, stored_elsewhere, "another file"),
        ({}, declared_huge, "too large"),
    ],
)
def test_a_file_that_cannot_be_corrected_is_refused_with_its_cause(capsys, given, change, cause):
    with h5py.File(write_snirf(IN, **given), "r+") as file:
        if change:
            change(file)
    status, _, messages = run_command(capsys, "correct-motion", IN, "-o", OUT)
    assert status == 1 and cause in messages and not OUT.exists()


def test_a_correction_that_overflows_the_type_is_refused(capsys):
    light = intensity()
    light[1200:] *= np.linspace(1, 1.4, 300)[:, None]
    write_snirf(IN, (60 * light).astype("u2"))
    status, _, messages = run_command(capsys, "correct-motion", IN, "-o", OUT)
    assert status == 1 and "does not fit its type, uint16" in messages and not OUT.exists()


def test_a_file_on_which_hdf5_hangs_is_refused(capsys, monkeypatch):
    content = bytearray(write_snirf(IN).read_bytes())
    # An entry of no length in the heap of strings, as a broken download can leave.
    heap = content.index(b"GCOL")
    content[heap + 16 : heap + 80] = bytes(64)
    IN.write_bytes(content)
    monkeypatch.setattr(trial, "SECONDS", 1)
    status, _, messages = run_command(capsys, "correct-motion", IN, "-o", OUT)
    assert status == 1 and "it is damaged" in messages and not OUT.exists()


def test_a_channel_whose_correction_would_be_infinite_stays(correct):
    light = intensity()
    light[:, 0] *= np.where(TIME < SHIFT_SECONDS, 1e-300, 1e300)
    write_snirf(IN, light)
    values, messages = correct()
    assert np.array_equal(values[:, 0], light[:, 0]) and "impossible jumps" in messages


def test_the_picture_has_before_and_after_on_one_scale(correct, monkeypatch):
    drawn, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda f, *a, **k: (drawn.append(f), save(f, *a, **k)))
    write_snirf(IN)
    correct("--plot", "p.png")
    map_before, map_after, before, after = drawn[0].subfigs[0].axes[:4]
    assert (map_before.get_title(), map_after.get_title()) == ("Before", "After")
    assert map_before.images[0].get_array().max() > 10 * map_after.images[0].get_array().max()
    assert before.get_ylim() == after.get_ylim()
    assert np.ptp(before.lines[0].get_ydata()) > 5 * np.ptp(after.lines[0].get_ydata())


def test_a_data_set_is_mirrored_and_one_bad_file_stops_no_other(capsys):
    good = ["sub-01/nirs/sub-01_nirs.snirf", "sub-03/nirs/sub-03_nirs.SNIRF"]
    for name in [*good, "derivatives/old/x.snirf", "sub-01/nirs/._x.snirf"]:
        write_snirf(Path("set", name))
    bad = write_snirf(Path("set/sub-02/nirs/sub-02_nirs.snirf"))
    bad.write_bytes(bad.read_bytes()[:5000])
    Path("set/dataset_description.json").write_text('{"Name": "Taps"}')
    Path("set/sub-01/nirs/sub-01_channels.tsv").write_text("name\n")
    out = Path("set/derivatives/sparsefilt")
    arguments = "correct-motion", "set", "-o", out, "--events", "e.csv", "--plot", "pictures"
    status, shown, messages = run_command(capsys, *arguments)
    assert status == 1 and shown.endswith("Corrected 2 of 3 files; 1 failed\n")
    assert messages.count("\n") == 1 and "sub-02_nirs.snirf: it is damaged" in messages
    written = {path.relative_to(out).as_posix() for path in out.rglob("*.*")}
    assert written == {*good, "dataset_description.json", "sub-01/nirs/sub-01_channels.tsv"}
    description = json.loads((out / "dataset_description.json").read_text())
    assert (description["Name"], description["GeneratedBy"][0]["Name"]) == ("Taps", "sparsefilt")
    assert list(pd.read_csv("e.csv").file.unique()) == good
    assert len(list(Path("pictures").rglob("*.png"))) == 2
    write_snirf(bad)
    status, shown, messages = run_command(capsys, *arguments[:4])
    assert status == 1 and messages.count("exists already") == 2 and "Corrected 1 of 3" in shown
    assert run_command(capsys, *arguments[:4], "--force")[0] == 0


def test_an_output_inside_the_folder_is_not_taken_as_input(capsys):
    write_snirf(Path("runs/a.snirf"))
    for _ in range(2):
        status, shown, _ = run_command(
            capsys, "correct-motion", "runs", "-o", "runs/new", "--force"
        )
        assert status == 0 and shown.endswith("Corrected 1 of 1 file\n")


@pytest.mark.parametrize("setting", ["1", "0"])
def test_a_terminal_gets_a_progress_bar(capsys, monkeypatch, setting):
    for name in "ab":
        write_snirf(Path(f"runs/{name}.snirf"))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setitem(os.environ, "SPARSEFILT_PROGRESS", setting)
    messages = run_command(capsys, "correct-motion", "runs", "-o", "new")[2]
    assert (" 50%|" in messages and "file 2 of 2" in messages) if setting == "1" else not messages
