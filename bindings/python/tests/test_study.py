"""`sparsefilt correct-motion` in a study: its report, bad channels, HbT, and other forms of file."""

from pathlib import Path

import h5py
import hdf5plugin
import mne
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.io import loadmat, savemat
from snirf_files import FS, SAMPLES, intensity, write_snirf
from support import run_command

import sparsefilt

SERIES = "nirs/data1/dataTimeSeries"
IN = Path("set/sub-01/nirs/sub-01_task-tap_nirs.snirf")
NAMES = [f"S{j // 2 + 1}_D1 {760 + j % 2 * 90}" for j in range(8)]


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(capsys):
    def command(*arguments, status=0):
        got, _, messages = run_command(capsys, "correct-motion", *arguments)
        assert got == status, messages
        return messages

    return command


def series(path):
    with h5py.File(path) as file:
        return file[SERIES][()]


def corrected_without(left):
    light, used = intensity(), np.setdiff1d(range(8), left)
    light[:, used] = np.exp(-sparsefilt.correct_motion(-np.log(light[:, used]), FS).corrected)
    return light


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_the_report_has_the_library_s_figures_for_each_file_and_channel(command, ending):
    light = intensity()
    light[1050:1300] *= np.exp(np.random.default_rng(1).normal(0, 0.1, (250, 8)).cumsum(axis=0))
    with h5py.File(write_snirf(Path("runs/a.snirf"), light), "r+") as file:
        trials = [[66.0, 5, 1], [100, 5, 1], [900, 5, 1]]
        file.create_group("nirs/stim2").update(name="rest", data=trials)
    write_snirf(Path("runs/b.snirf"), intensity()[:30])
    command("runs", "--report", f"r{ending}", "--exclude", "S4_D1", status=1)
    report = (pd.read_csv if ending == ".csv" else pd.read_excel)(f"r{ending}")
    assert list(report.file) == ["a.snirf"] * 8 + ["b.snirf"] and list(report.channel[:8]) == NAMES
    assert list(report.status[5:7]) == ["corrected", "left uncorrected: --exclude names it"]
    assert "too short" in report.status[8] and report.iloc[6:, 4:].isna().all(axis=None)
    r = sparsefilt.correct_motion(-np.log(light[:, :6]), FS)
    for name in ("time_in_motion", "variance_removed", "motion_left"):
        np.testing.assert_allclose(report[name][:6], getattr(r, name))
    severities = [event.severity for event in r.events if event.channel == 0]
    assert report.events[0] == len(severities)
    assert report.worst_severity[0] == pytest.approx(max(severities))
    assert list(report.loc[0, "trials":]) == [3, 2, 1]


@pytest.mark.parametrize(
    ("names", "left"),
    [(["S2_D1"], [2, 3]), (["s1-d1 850,S4_*"], [1, 6, 7]), (["S3", "* 760"], [0, 2, 4, 5, 6])],
)
def test_excluded_channels_are_neither_used_nor_changed(command, names, left):
    command(write_snirf(IN), "-o", "o.snirf", *(f"--exclude={name}" for name in names))
    np.testing.assert_allclose(series("o.snirf"), corrected_without(left), rtol=1e-12)
    np.testing.assert_array_equal(series("o.snirf")[:, left], intensity()[:, left])


def test_a_name_that_excludes_nothing_or_everything_is_pointed_out(command):
    assert 'no channel is "S1_D" of' in command(write_snirf(IN), "-o", "o", "--exclude", "S1_D")
    assert "every channel is left out" in command(IN, "-o", "p", "--exclude", "*", status=1)


@pytest.mark.parametrize(
    ("place", "columns"),
    [
        ("sub-01/nirs/sub-01_task-tap_channels.tsv", {"name": NAMES}),
        ("task-tap_channels.tsv", {"name": [name[:5].replace("_", "-") for name in NAMES]}),
        ("sub-01/sub-01_channels.tsv", {"name": list("abcdefgh")}),
    ],
)
def test_bad_channels_of_bids_are_left_alone(command, place, columns):
    write_snirf(IN)
    Path("set/dataset_description.json").write_text("{}")
    Path("set/sub-01/nirs/sub-01_task-rest_channels.tsv").write_text("name\tstatus\nS1_D1\tbad\n")
    status = np.where(np.isin(range(8), [3, 4]), "bad", "good")
    table = {"type": "NIRSCWAMPLITUDE", "wavelength_nominal": [760.0, 850] * 4, "status": status}
    pd.DataFrame(columns | table).to_csv(Path("set", place), sep="\t", index=False)
    for source, output in (("set", Path("out", *IN.parts[1:])), (IN, Path("out", IN.name))):
        assert "S2_D1 850, S3_D1 760 uncorrected: channels.tsv" in command(source, "-o", "out")
        np.testing.assert_allclose(series(output), corrected_without([3, 4]), rtol=1e-12)


@pytest.mark.parametrize(
    "text", ["Channels\nname\tstatus\nS1_D1\tbad\n", "name,status\nS1_D1,bad\n"]
)
def test_a_table_of_channels_that_cannot_be_read_is_pointed_out(command, text):
    write_snirf(IN).with_name("sub-01_channels.tsv").write_text(text)
    assert "channels.tsv was not used: its first line" in command(IN, "-o", "o.snirf")


def test_trials_come_from_bids_if_the_file_has_none_and_are_drawn(command, monkeypatch):
    drawn, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda f, *a, **k: (drawn.append(f), save(f, *a, **k)))
    with h5py.File(write_snirf(IN, time=[1000, 1 / FS]), "r+") as file:
        del file["nirs/stim1"]
    events = IN.with_name("sub-01_task-tap_events.tsv")
    events.write_text("onset\tduration\ttrial_type\n20\t5\ttap\n75\tn/a\ttap\n")
    command(IN, "--report", "r.csv", "--plot", "p.png")
    assert list(pd.read_csv("r.csv").loc[0, ["trials", "trials_touched"]]) == [2, 1]
    after = drawn[0].subfigs[0].axes[3]
    assert [line[0, 0] for line in after.collections[1].get_segments()] == [1020, 1075]
    assert after.get_legend().get_texts()[0].get_text().strip() == "tap"
    assert "is an input" in command(IN, "--events", events, "--force", status=1)


def test_hbt_stays_the_sum_of_its_pair(command):
    density = -np.log(intensity())
    totals = density[:, 0::2] + density[:, 1::2]
    totals[:, 3] *= 1000
    types = ["HbO", "HbR"] * 4 + ["HbT"] * 4
    with h5py.File(write_snirf(IN, np.hstack([density, totals]), types=types), "r+") as file:
        for k in range(4):
            file[f"nirs/data1/measurementList{9 + k}/sourceIndex"][()] = k + 1
    command(IN, "-o", "o.snirf", "--report", "r.csv")
    after = series("o.snirf")
    np.testing.assert_allclose(after[:, 8:11], after[:, 0:6:2] + after[:, 1:6:2], atol=1e-12)
    assert list(pd.read_csv("r.csv").status[10:]) == ["rebuilt from HbO and HbR", "corrected"]
    assert (np.ptp(after[:, 8:], axis=0) < 0.2 * np.ptp(totals, axis=0)).all()


def test_bzip2_is_read_and_lzo_is_named(command):
    command(write_snirf(IN, chunks=(100, 8), **hdf5plugin.BZip2()), "-o", "o.snirf")
    np.testing.assert_allclose(series("o.snirf"), corrected_without([]), rtol=1e-12)
    write_snirf(IN, chunks=(100, 8), compression=305, allow_unknown_filter=True)
    messages = command(IN, "-o", "p.snirf", status=1)
    assert "compressed with LZO" in messages and "damaged" not in messages


def write_nirs(path, compressed=False, **changes):
    listed = np.array([[j // 2 + 1, 1, 1, j % 2 + 1] for j in range(8)], float)
    sources = [[30.0, 0, 80], [0, 30, 80], [-30, 0, 80], [0, -30, 80]]
    probe = {"Lambda": [760.0, 850], "MeasList": listed, "MeasListAct": np.arange(8) != 5}
    probe |= {"SrcPos": sources, "DetPos": [[0.0, 0, 85]], "SpatialUnit": "mm"}
    marks = np.zeros((SAMPLES, 2))
    marks[200, 0], marks[750:800, 1], marks[1200, 0] = 1, 1, -1
    own = {"d": intensity(), "t": np.arange(SAMPLES)[:, None] / FS, "s": marks, "SD": probe}
    own |= {"aux": marks + 2, "CondNames": np.array(["left", "right"], object), "mine": np.int8(3)}
    path.parent.mkdir(exist_ok=True)
    own = {name: value for name, value in (own | changes).items() if value is not None}
    savemat(path, own, appendmat=False, do_compression=compressed)
    return path


@pytest.mark.parametrize("compressed", [False, True])
def test_a_file_of_homer_s_stays_one_or_becomes_snirf(command, compressed):
    source = write_nirs(Path("runs/a.nirs"), compressed)
    write_nirs(write_snirf(Path("runs/b.snirf")).with_suffix(".nirs"))
    assert "S3_D1 850 uncorrected: SD.MeasListAct" in command("runs", "-o", "out")
    assert sorted(path.name for path in Path("out").iterdir()) == ["a.nirs", "b.snirf"]
    before, after = (loadmat(path, appendmat=False) for path in (source, "out/a.nirs"))
    np.testing.assert_allclose(after.pop("d"), corrected_without([5]), rtol=1e-12)
    assert "correct-motion" in after.pop("sparsefiltMotionCorrection")[0]
    assert repr(after) == repr({name: own for name, own in before.items() if name != "d"})
    assert "corrected it before" in command("out/a.nirs", "-o", "again.nirs")

    command(source, "-o", "a.snirf")
    with pytest.warns(RuntimeWarning, match="date"), mne.use_log_level("warning"):
        raw = mne.io.read_raw_snirf("a.snirf")
    np.testing.assert_allclose(raw.get_data().T, corrected_without([5]), rtol=1e-12)
    assert raw.ch_names == NAMES and list(raw.annotations.description) == ["left", "right"]
    np.testing.assert_allclose(
        [raw.annotations.onset, raw.annotations.duration], [[20, 75], [0, 4.9]]
    )


def test_other_forms_are_refused_with_the_remedy(command):
    assert "lacks t" in command(write_nirs(Path("runs/a.nirs"), t=None), "-o", "o.nirs", status=1)
    Path("nirx").mkdir()
    Path("nirx/run.wl1").write_text("0.1 0.2\n")
    for source in ("nirx", "nirx/run.wl1"):
        assert "write_raw_snirf" in command(source, "-o", "out", status=1)
    assert "End its name in .snirf" in command(write_snirf(IN), "-o", "o.nirs", status=1)
