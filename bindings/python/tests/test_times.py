"""The events of the papers' methods, corners, and the caller's own time."""

import datetime
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from support import sample_signal

import sparsefilt

Y = sample_signal(400)
N = np.arange(400)
BENT = abs(N - 190) + Y * 1000 % 0.1
NOON = datetime.datetime(2020, 3, 29, tzinfo=datetime.UTC)
# Each with its gap in seconds. The clocks of Paris change within the hours.
TIMES = [
    (900 - 0.5 * N, 0.5),
    (np.datetime64("2020-01-01") + N, 86400),
    (N.astype("m8[us]"), 1e-6),
    ([NOON + datetime.timedelta(minutes=int(n)) for n in N], 60),
    (pd.date_range("2020-03-25", periods=400, freq="h", tz="Europe/Paris"), 3600),
    (pd.period_range("2020-01-01", periods=400, freq="D"), 86400),
    (pd.to_timedelta(N, "s"), 1),
]


def test_events_are_listed_unless_lambda_is_given():
    r = sparsefilt.tara(np.c_[Y, -Y])
    assert r.tested and [(e.kind, e.time) for e in r.events] == 2 * [("pulse", 100), ("step", 200)]
    assert all(abs(e.size - size) < 3 * e.error < 0.9 for e, size in zip(r.events, [5, 4, -5, -4]))
    r = sparsefilt.tvd(Y, lambda_=1)
    assert not r.tested and not r.events and "not listed" in repr(r)
    assert sparsefilt.tvd(Y, lambda_=1, events=True).events


def test_a_sample_rate_gives_seconds():
    assert [e.time for e in sparsefilt.tara(Y, sample_rate=8).events] == [12.5, 25]


@pytest.mark.parametrize("as_index", [False, True])
@pytest.mark.parametrize(("times", "gap"), TIMES)
def test_events_corners_and_plots_are_in_the_callers_unit(times, gap, as_index):
    def call(method, y):
        return method(pd.Series(y, times)) if as_index else method(y, times=times)

    r = pickle.loads(pickle.dumps(call(sparsefilt.tara, Y)))
    assert [e.time for e in r.events] == [times[100], times[200]]
    r = call(sparsefilt.trend_filter, BENT)
    (corner,) = r.corners
    assert corner.time == times[190] and corner.size * gap == pytest.approx(2, abs=0.01)
    figure = r.plot()
    drawn = figure.axes[0].lines[0].get_xydata()[:, 0]
    pyplot.close(figure)
    # Matplotlib counts dates in days.
    assert np.isclose(np.ptp(drawn) / 399 * np.array([1, 86400]), gap).any()


def test_an_uneven_index_is_fitted_or_warned_of():
    t = np.cumsum(np.random.default_rng(0).exponential(size=400))
    line = pd.Series(3 * t + Y * 1000 % 0.1, t)
    assert len(sparsefilt.trend_filter(line).events) <= 2
    with pytest.warns(sparsefilt.SparseFiltWarning, match="far from even"):
        sparsefilt.lowpass(line, cutoff=0.1)


@pytest.mark.parametrize("index", [N[::-1] % 7, [f"row {n}" for n in N], N])
def test_an_index_that_is_no_time_is_left_alone(index):
    r = sparsefilt.tara(pd.Series(Y, index))
    assert r.times is None and [e.time for e in r.events] == [100, 200]
