"""Streams from Python. The core's tests have their accuracy."""

import pickle

import numpy as np
import pytest
from support import assert_same, sample_signal

import sparsefilt


def joined(parts, name, axis=0):
    return np.concatenate([getattr(part, name) for part in parts], axis=axis)


def test_blocks_give_the_whole_records_answer_and_its_events():
    y, options = sample_signal(1200), {"cutoff": 0.02, "lambda_": 1.5, "events": True}
    whole = sparsefilt.lpftvd(y, **options)
    with sparsefilt.Stream("lpftvd", **options) as stream:
        parts = [stream.push(block) for block in np.array_split(y, 37)] + [stream.finish()]
    lengths = [len(part.denoised) for part in parts]
    assert [part.offset for part in parts] == [0, *np.cumsum(lengths)[:-1]]
    assert lengths[0] == 0 and lengths[-1] <= stream.lag == 200
    assert np.std(joined(parts, "denoised") - whole.denoised) < 0.01 * np.std(whole.residual)
    assert [e.start for part in parts for e in part.events] == [e.start for e in whole.events]


def test_a_block_may_have_any_type_and_layout():
    y = np.round(100 * np.column_stack([sample_signal(600), sample_signal(600)[::-1]]))

    def run(blocks, axis=0):
        stream = sparsefilt.Stream("tara", channels=2, cutoff=2, sample_rate=100)
        parts = [stream.push(block, axis=axis) for block in blocks] + [stream.finish()]
        return joined(parts, "corrected", axis)

    want = run([y])
    assert_same(run(np.split(y.astype(np.int16), 6)), want)
    assert_same(run(np.split(y.T.astype(np.float32), 3, axis=1), axis=1), want.T)
    assert_same(run(y.tolist()), want)


def test_a_refused_block_leaves_the_stream_as_it_was():
    y = sample_signal(500)
    plain, troubled = (sparsefilt.Stream("tvd", lag=50) for _ in range(2))
    plain.push(y[:250]), troubled.push(y[:250])
    for block, cause in (([1, np.inf], "inf"), (np.ones((9, 2)), "2 channels"), ([1j], "complex")):
        with pytest.raises(ValueError, match=f"(?i){cause}"):
            troubled.push(block)
    assert_same(troubled.push(y[250:]).denoised, plain.push(y[250:]).denoised)


def test_a_dead_channel_is_reported_once():
    y = np.column_stack([sample_signal(1000), np.full(1000, np.nan)])
    stream = sparsefilt.Stream("lpftvd", channels=2, cutoff=0.05)
    with pytest.warns(sparsefilt.SparseFiltWarning) as caught:
        parts = [stream.push(block) for block in np.split(y, 20)]
    assert sum("channel 1: too few" in str(own.message) for own in caught) == 1
    assert np.isfinite(joined(parts, "corrected")[:, 0]).all()


def test_what_cannot_be_done_is_named():
    with pytest.raises(ValueError, match="patv needs the whole record"):
        sparsefilt.Stream("patv")
    with pytest.raises(ValueError, match="channels is 0"):
        sparsefilt.Stream("tvd", channels=0)
    stream = sparsefilt.Stream("tvd")
    with pytest.raises(TypeError, match="pickled"):
        pickle.dumps(stream)
    stream.finish()
    with pytest.raises(ValueError, match="finished"):
        stream.push([1.0])
    stream.close()
    with pytest.raises(ValueError, match="closed"):
        stream.push([1.0])
