"""The command with --stream."""

import io
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from support import run_command

import sparsefilt

Y = np.round(np.repeat([0.0, 6.0, 2.0], 200) + np.random.default_rng(0).normal(0, 0.1, 600), 3)
ROWS = [f"{k / 2},{y}\n" for k, y in enumerate(Y)]
TEXT = "".join(["time,level\n", *ROWS])
FIND = ("find-steps", "--stream", "--lag", 60)


class Dribble(io.BytesIO):
    def read1(self, _):
        return super().read1(7)


@pytest.fixture
def feed(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(text, *arguments, pipe=io.BytesIO, encoding="utf-8"):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(pipe(text.encode(encoding))))
        return run_command(capsys, *arguments)

    return run


def streamed(method, y, **options):
    stream = sparsefilt.Stream(method, np.reshape(y, (len(y), -1)).shape[1], **options)
    return np.concatenate([stream.push(y).corrected, stream.finish().corrected])


def table(text):
    return pd.read_csv(io.StringIO(text), dtype=str).astype(float)


def test_it_writes_the_streams_parts_events_and_segments(feed, tmp_path):
    status, out, err = feed(TEXT, *FIND, "-o", "p.csv", "--events", "e.tsv", "--segments", "s.csv")
    assert (status, err) == (0, "")
    assert "at 100\n" in out and "at 200\n" in out and out.endswith("2 events.\n")
    parts = table((tmp_path / "p.csv").read_text())
    np.testing.assert_array_equal(parts.time, np.arange(600) / 2)
    np.testing.assert_array_equal(parts.level_data, Y)
    np.testing.assert_array_equal(parts.level_corrected, streamed("find_steps", Y, lag=60))
    events, segments = pd.read_csv("e.tsv", sep="\t"), pd.read_csv("s.csv")
    assert [*events.start, *events.first_sample] == [100, 200, 200, 400]
    assert [*segments.start, *segments.stop] == [0, 100, 200, 99.5, 199.5, 299.5]
    np.testing.assert_allclose(segments.level, [0, 6, 2], atol=0.03)

    (tmp_path / "in.csv").write_text(TEXT)
    files = ("-o", "p.csv", "--events", "e.csv", "--segments", "s.csv", "--force")
    assert feed("", "find-steps", "in.csv", *files)[0] == 0
    for name, own in (("p.csv", parts), ("e.csv", events), ("s.csv", segments)):
        assert list(pd.read_csv(name)) == list(own)


@pytest.mark.parametrize(
    ("text", "how"),
    [
        (TEXT, {"pipe": Dribble}),
        (TEXT.replace("\n", "\r\n"), {"pipe": Dribble, "encoding": "utf-16"}),
        (TEXT.replace(",", ";").replace(".", ","), {"encoding": "utf-8-sig"}),
        ("Logger 7\n\n" + TEXT.replace("\n150.0,", "\n# pump on\n\n150.0,").rstrip(), {}),
    ],
)
def test_the_form_of_the_rows_changes_nothing(feed, text, how):
    assert feed(text, *FIND, "-o", "-", **how) == feed(TEXT, *FIND, "-o", "-")


def test_bare_numbers_are_counted_and_dates_keep_their_spelling(feed):
    assert "at 200\n" in feed("\n".join(map(str, Y)), *FIND)[1]
    assert "at 50\n" in feed("\n".join(map(str, Y)), *FIND, "--sample-rate", 4)[1]
    dated = "".join(f"2024-03-31,10:{k // 60:02}:{k % 60:02},{y}\n" for k, y in enumerate(Y))
    status, out, err = feed("day,clock,level\n" + dated, *FIND)
    assert (status, err) == (0, "") and "at 2024-03-31 10:03:20\n" in out


@pytest.mark.parametrize("cell", ["OVER", "1,2", "6 mV", "1e999"])
def test_a_row_that_cannot_be_read_is_named_and_the_rest_go_on(feed, cell):
    status, out, err = feed(TEXT.replace(ROWS[300], f"150.0,{cell}\n"), *FIND, "-o", "-")
    assert status == 1 and "error: line 302 " in err
    y = np.where(np.arange(600) == 300, np.nan, Y)
    np.testing.assert_array_equal(table(out).level_corrected, streamed("find_steps", y, lag=60))


def test_a_row_without_its_time_is_still_a_sample(feed):
    status, out, err = feed(TEXT.replace("\n150.0,", "\n,") + "Done\n", *FIND, "-o", "-")
    assert status == 1 and "line 302 has no time" in err and "left out line 602" in err
    np.testing.assert_array_equal(table(out).level_data, Y)


def test_lost_rows_and_a_dead_channel_are_named(feed):
    rows = [row.replace("\n", ",NaN\n") for row in ROWS[:300] + ROWS[320:]]
    status, out, err = feed("".join(["time,level,spare\n", *rows]), *FIND)
    assert status == 1 and "at 200\n" in out
    assert "not evenly spaced, first after 149.5" in err and "spare was never solved" in err


def test_correct_motion_takes_rows_of_optical_density(feed):
    y = (
        np.random.default_rng(1).normal(size=(500, 3)).round(3)
        + 40 * (np.arange(500) > 350)[:, None]
    )
    text = "".join(",".join(map(repr, row)) + "\n" for row in y.tolist())
    status, out, _ = feed(text, "correct-motion", "--stream", "--sample-rate", 10, "-o", "-")
    want = streamed("correct_motion", y, sample_rate=10)
    assert status == 0 and np.abs(want - y).max() > 30
    np.testing.assert_array_equal(table(out).filter(like="corrected"), want)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("decompose", "give the input"),
        ("decompose in.csv --lag 9", "only with --stream"),
        ("decompose --stream --plot p.png", "whole record"),
        ("decompose --stream -o p.xlsx", "must end in"),
        ("correct-motion --stream", "--sample-rate"),
    ],
)
def test_options_that_do_not_fit_are_refused(feed, arguments, cause):
    status, _, err = feed(TEXT, *arguments.split())
    assert status == 2 and cause in err


def test_no_file_is_replaced_unasked(feed, tmp_path):
    (tmp_path / "in.csv").write_text(TEXT)
    assert "exists already" in feed(TEXT, *FIND, "-o", "in.csv")[2]
    assert "is an input" in feed("", *FIND, "in.csv", "-o", "in.csv", "--force")[2]
    assert (tmp_path / "in.csv").read_text() == TEXT


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal to send")
def test_an_event_is_printed_while_the_pipe_is_open_and_a_stop_loses_nothing(tmp_path):
    command = [sys.executable, "-m", "sparsefilt", *map(str, FIND), "-o", tmp_path / "p.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as run:
        # Under 4096 bytes pass through a pipe at once. The last row is not whole.
        run.stdin.write("".join(ROWS[:270]) + "135.0,6")
        run.stdin.flush()
        assert "60 rows behind" in run.stdout.readline()
        assert run.stdout.readline().endswith("at 100\n")
        run.send_signal(signal.SIGINT)
        assert run.wait(60) == 130
    assert len(pd.read_csv(tmp_path / "p.csv")) == 270
