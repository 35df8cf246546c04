"""sparsefilt.mne, with MNE itself."""

from datetime import UTC, datetime

import mne
import numpy as np
import pytest
from mne.preprocessing.nirs import beer_lambert_law, optical_density
from snirf_files import FS, SHIFT_SECONDS, intensity, shift_in, write_snirf

import sparsefilt
from sparsefilt.mne import correct_motion

mne.set_log_level("error")


@pytest.fixture
def raw(tmp_path):
    return mne.io.read_raw_snirf(write_snirf(tmp_path / "run.snirf"))


def haemoglobin(density):
    return beer_lambert_law(density, ppf=6)


@pytest.mark.parametrize("stage", range(3), ids=["intensity", "density", "haemoglobin"])
def test_a_shift_is_gone_from_haemoglobin_wherever_it_is_corrected(raw, tmp_path, stage):
    def finish(recording, steps):
        for step in steps:
            recording = step(recording)
        return recording.get_data().T

    steps = [optical_density, haemoglobin]
    still = mne.io.read_raw_snirf(write_snirf(tmp_path / "still.snirf", intensity(shift=0)))
    before, wanted = finish(raw, steps), finish(still, steps)
    after = finish(raw, [*steps[:stage], correct_motion, *steps[stage:]])
    assert np.abs(shift_in(after - wanted)).max() < 0.1 * np.abs(shift_in(before - wanted)).max()


def test_it_returns_a_copy_with_the_library_s_numbers(raw):
    assert not raw.preload
    assert correct_motion(raw).preload and not raw.preload
    density = optical_density(raw)
    before = density.get_data()
    after = correct_motion(density)
    np.testing.assert_array_equal(density.get_data(), before)
    wanted = sparsefilt.correct_motion(before, density.info["sfreq"], axis=1).corrected
    np.testing.assert_allclose(after.get_data(), wanted, atol=1e-12)
    assert after.annotations == density.annotations and after.ch_names == density.ch_names


def test_bad_and_other_channels_are_neither_used_nor_changed(raw):
    density = optical_density(raw)
    info = mne.create_info(["pulse"], density.info["sfreq"], "misc")
    density.add_channels([mne.io.RawArray(density.get_data([0]), info)], force_update_info=True)
    density.info["bads"] = density.ch_names[2:4]
    out, good = [2, 3, 8], [0, 1, 4, 5, 6, 7]
    after = correct_motion(density, annotate=True, min_severity=0, min_share=0)
    np.testing.assert_array_equal(after.get_data(out), density.get_data(out))
    alone = correct_motion(density.copy().pick(good))
    np.testing.assert_array_equal(after.get_data(good), alone.get_data())
    assert set(sum(after.annotations.ch_names, ())) == set(alone.ch_names)
    assert after.info["bads"] == density.info["bads"]


@pytest.mark.parametrize("date", [None, datetime(2020, 1, 1, tzinfo=UTC)])
@pytest.mark.parametrize("cut", [0, 30])
def test_marks_fall_on_the_motion_of_a_cropped_recording(raw, date, cut):
    cropped = optical_density(raw).set_meas_date(date).crop(cut)
    after = correct_motion(cropped, annotate=True, min_severity=0, min_share=0)
    assert list(after.annotations.description) == ["tap", "BAD_motion"]
    marked = np.flatnonzero(np.isnan(after.get_data([0], reject_by_annotation="NaN")[0]))
    events = sparsefilt.correct_motion(cropped.get_data().T, cropped.info["sfreq"]).events
    assert marked.tolist() == list(range(min(e.start for e in events), max(e.stop for e in events)))
    assert (SHIFT_SECONDS - cut) * FS in marked
    ranges = [np.ptp(haemoglobin(r).get_data(), axis=1).max() for r in (after, cropped)]
    assert ranges[0] < 0.2 * ranges[1]


def test_only_what_is_left_in_many_channels_is_marked():
    y = -np.log(intensity(shift=0))
    y[300:] += 0.15
    shaken = np.random.default_rng(1).normal(0, 0.1, (200, 8)).cumsum(axis=0)
    y[650:850, 0] += shaken[:, 0]
    y[1100:1300] += shaken
    names = [f"S{j // 2 + 1}_D1 {760 + j % 2 * 90}" for j in range(8)]
    density = mne.io.RawArray(y.T, mne.create_info(names, FS, "fnirs_od"))

    def marked(**limits):
        after = correct_motion(density, annotate=True, **limits)
        is_marked = np.isnan(after.get_data([0], reject_by_annotation="NaN")[0])
        return is_marked[[300, 500, 750, 1150]].tolist()

    assert marked() == [False, False, False, True]
    assert marked(min_share=0) == [False, False, True, True]
    assert marked(min_severity=0) == [True, False, False, True]
    assert marked(min_severity=np.inf) == [False] * 4
    with pytest.raises(ValueError, match="min_share is 20"):
        marked(min_share=20)


def test_a_dead_channel_stays_as_it_was_and_is_named(raw):
    raw.load_data()[1, :] = 0
    with pytest.warns(sparsefilt.SparseFiltWarning, match=f"left {raw.ch_names[1]} uncorrected"):
        after = correct_motion(raw).get_data()
    assert not after[1].any() and abs(shift_in(np.log(after[0]))) < 0.03


def test_what_cannot_be_corrected_is_refused(raw):
    with pytest.raises(TypeError, match="must be an MNE Raw"):
        correct_motion(raw.get_data())
    with pytest.raises(ValueError, match="too short"):
        correct_motion(raw.copy().crop(0, 3))
    raw.info["bads"] = raw.ch_names
    with pytest.raises(ValueError, match="not marked as bad"):
        correct_motion(raw)


def test_a_star_import_does_not_hide_mne():
    assert "mne" not in sparsefilt.__all__
