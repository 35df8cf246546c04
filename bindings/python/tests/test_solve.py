"""Options, figures, events and warnings, as Python sees them."""

import copy
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import signal
from support import assert_same, sample_levels, sample_signal

import sparsefilt
from sparsefilt import SparseFiltError, SparseFiltWarning

Y = sample_signal(400)


def test_options_reach_the_library_in_any_case():
    r = sparsefilt.tara(Y, cutoff=0.2, sample_rate=10, lambda_=[0.1, 1, 2], edges="pinned", order=1)
    assert r.lambda_.tolist() == [0.1, 1, 2] and r.sample_rate == 10
    assert abs(r.residual[0]) < 1e-9 < abs(r.residual[1])
    weights = np.array([0.1, 1, 2])
    other = sparsefilt.tara(Y, Cutoff=0.2, SampleRate=10, Lambda=weights, EDGES="Pinned", order=1.0)
    assert_same(other, r)


def test_a_changed_list_of_weights_is_read_again():
    weights = [1.0]
    sparsefilt.tvd(Y, lambda_=weights)
    weights[0] = 2.0
    assert sparsefilt.tvd(Y, lambda_=weights).lambda_ == [2]


@pytest.mark.parametrize(
    ("options", "pattern"),
    [
        ({"order": 9}, "^order is 9"),
        ({"max_iterations": 1.5}, "^max_iterations is 1.5"),
        ({"lambda_": [1, 2]}, "^lambda_ is"),
        ({"sigma": 1j}, "complex"),
        ({"sigma": object()}, "numeric"),
        ({"edges": "Open"}, "'Open'.*free"),
        ({"edges": "free\0"}, "must be a name"),
        ({"degree": 1}, "degree does not apply"),
    ],
)
def test_a_bad_option_is_named_by_its_keyword(options, pattern):
    with pytest.raises(SparseFiltError, match=pattern):
        sparsefilt.lpftvd(Y, cutoff=0.02, **options)


def test_a_matrix_has_figures_for_each_channel():
    r = sparsefilt.lpfcsd(
        np.column_stack([Y, 2 * Y, 4 * Y]), cutoff=0.02, sigma=None, lambda_=[1, 2]
    )
    assert r.lambda_.tolist() == [[1, 2]] * 3 and r.status == ["ok"] * 3
    np.testing.assert_allclose(r.sigma, r.sigma[0] * np.array([1, 2, 4]))
    assert r.converged.dtype == bool and r.converged.all() and r.iterations.dtype.kind == "i"


def test_an_event_is_a_slice():
    t = np.arange(2000)
    quiet = np.sin(t / 15) + 0.1 * np.random.default_rng(0).normal(size=2000)
    y = np.stack([quiet, quiet - 30 * (t // 4 == 150) + 20 * (t >= 1200)])
    r = sparsefilt.remove_artifacts(y, 10, axis=1)
    pulse, step = (event for event in r.events if abs(event.size) > 5)
    assert (pulse.channel, pulse.kind, step.channel, step.kind) == (1, "pulse", 1, "step")
    assert step.start <= 1200 < step.stop
    assert (r.steps[1, step.stop - 1] - r.steps[1, step.start - 1]) == pytest.approx(step.size)
    assert pulse.start <= 600 and 604 <= pulse.stop < 640
    assert np.isnan(step.error)
    assert list(pd.DataFrame(r.events)) == ["channel", "start", "stop", "kind", "size", "error"]
    assert r.plot(1).axes[-1].get_xlabel() == "time (s)"


def test_decompose_lists_events_with_their_errors():
    r = sparsefilt.decompose(Y, sample_rate=100)
    assert [(e.kind, e.start, e.stop) for e in r.events] == [
        ("pulse", 100, 103),
        ("step", 200, 201),
    ]
    assert all(abs(e.size - size) < 3 * e.error < 0.6 for e, size in zip(r.events, (5, 4)))
    assert 0.1 < r.cutoff <= 5


def test_find_steps_lists_steps_and_segments():
    y, t = sample_levels(), np.sqrt(range(101, 401))
    r = sparsefilt.find_steps(np.c_[y, -y], times=t, weights=np.ones(300))
    events = [e for e in r.events if e.channel == 1]
    assert [(e.kind, e.start) for e in events] == [("pulse", 30), ("step", 100), ("step", 200)]
    assert all(e.probability > 0.9 and e.earliest == e.start == e.latest for e in events)
    assert [s[:3] for s in r.segments] == [(j, k, k + 100) for j in (0, 1) for k in (0, 100, 200)]
    np.testing.assert_allclose([s.level for s in r.segments], [0, 6, 2, 0, -6, -2], atol=0.05)
    assert all(0 < s.error < 0.1 for s in r.segments) and "segments    6" in repr(r)
    levels = [[(t[s.start], s.level), (t[s.stop - 1], s.level)] for s in r.segments[3:]]
    np.testing.assert_array_equal(r.plot(1).axes[0].collections[-1].get_segments(), levels)
    events = sparsefilt.find_steps(y, min_size=5, min_length=1).events
    assert events and all(e.kind == "step" and abs(e.size) >= 5 for e in events)
    with pytest.raises(SparseFiltError, match=r"^times is 6.0 at sample 7 \(counting from 0"):
        sparsefilt.find_steps(y, times=np.r_[0:7, 6:299])


def test_an_event_keeps_its_probability_beside_its_six_items():
    six = 0, 5, 6, "step", 2.0, 0.1
    event, plain = sparsefilt.Event(*six, 0.75, 4, 7), sparsefilt.Event(*six)
    assert event == plain == six and hash(event) == hash(six)
    assert np.isnan(plain.probability) and plain._replace(start=2).latest == 2
    nine = plain._asdict() | {"probability": 0.75, "earliest": 4, "latest": 7}
    pickled = [pickle.loads(pickle.dumps(event, k)) for k in range(pickle.HIGHEST_PROTOCOL + 1)]
    for again in [*pickled, copy.deepcopy(event), event._replace(), sparsefilt.Event(**nine)]:
        assert (again, again.probability, again.earliest, again.latest) == (six, 0.75, 4, 7)
    assert list(event._asdict().items()) == list(nine.items())
    assert repr(event).endswith("error=0.1, probability=0.75, earliest=4, latest=7)")
    assert repr(plain) == "Event(channel=0, start=5, stop=6, kind='step', size=2.0, error=0.1)"


def test_a_plot_shows_where_an_event_may_start():
    r = sparsefilt.decompose(Y, sample_rate=10)
    r.events = [sparsefilt.Event(0, 200, 201, "step", 4, 1, 0.8, 190, 220)]
    (band,) = r.plot().axes[0].collections[-1].get_segments()
    assert band[:, 0].tolist() == [19, 22]


def test_a_plot_takes_a_column_by_name():
    frame = pd.DataFrame({"a": Y, "b": -Y}, pd.Index(np.arange(400) / 4, name="minutes"))
    r = sparsefilt.tvd(frame, lambda_=1)
    figure = r.plot("b")
    np.testing.assert_allclose(figure.axes[0].lines[0].get_xydata(), frame["b"].reset_index())
    assert figure.axes[-1].get_xlabel() == "minutes"
    with pytest.raises(ValueError, match="from 0 to 1, or one of"):
        r.plot("c")


def test_a_list_of_masked_rows_keeps_its_masks():
    rows = [np.ma.masked_greater(Y, 5), np.ma.masked_less(Y, 0)]
    r = sparsefilt.tvd(rows, axis=1, lambda_=1)
    assert_same(np.isnan(r.residual), np.stack([Y > 5, Y < 0]))


def test_more_channels_than_samples_warn_unless_the_axis_is_given():
    y = np.stack([Y, Y, Y])
    with pytest.warns(SparseFiltWarning, match="3 samples and 400 channels.*axis=1") as caught:
        sparsefilt.tvd(y, lambda_=1)
    assert caught[0].filename == __file__
    assert len(sparsefilt.tvd(y, axis=0, lambda_=1).cost) == 400


def test_correlated_noise_warns_once_with_the_remedy():
    noise = signal.lfilter([1], [1, -0.7], np.random.default_rng(0).normal(size=(2, 2000)))
    with pytest.warns(
        SparseFiltWarning, match="2 of 2 channels.*not white.*larger sigma"
    ) as caught:
        r = sparsefilt.tara(noise.T, cutoff=0.01)
    assert [w.message.kind for w in caught] == ["correlated_noise"] == [r.warnings[1][0].kind]


def test_not_converging_warns():
    with pytest.warns(SparseFiltWarning, match="did not converge.*max_iterations"):
        assert not sparsefilt.lpftvd(Y, cutoff=0.02, lambda_=1, max_iterations=1).converged


def test_a_warning_may_be_made_an_error():
    with warnings.catch_warnings(action="error"), pytest.raises(SparseFiltWarning):
        sparsefilt.lpftvd(Y, cutoff=0.02, lambda_=1, max_iterations=1)


def test_an_error_pickles():
    with pytest.raises(SparseFiltError) as caught:
        sparsefilt.tvd([])
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.kind, str(again)) == ("too_short", str(caught.value))


def test_a_missing_component_names_those_there_are():
    with pytest.raises(AttributeError, match="tvd has no pulses, only baseline, steps"):
        _ = sparsefilt.tvd(Y, lambda_=1).pulses
