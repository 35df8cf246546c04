"""The command's table reader: each file is read to its exact numbers, or refused with its cause."""

import dataclasses
import re

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from sparsefilt._command import limits
from sparsefilt._command.arguments import parse
from sparsefilt._command.messages import Refusal
from sparsefilt._command.table import Hints, read_table

N = 40
T = np.arange(N) / 2
A = np.round(1500 + 20 * np.random.default_rng(0).normal(size=N), 2)
B = np.round(np.random.default_rng(1).normal(size=N), 4)
AB = np.column_stack([A, B])
FRAME = pd.DataFrame({"time": T, "a": A, "b": B})
HOURS = pd.date_range("2024-01-30", periods=N, freq="7h")


def rows(form="{t},{a},{b}", **columns):
    columns = {"k": range(N), "t": T, "a": A, "b": B, **columns}
    return "".join(form.format(**dict(zip(columns, r))) + "\n" for r in zip(*columns.values()))


def commas(text):
    return text.translate(str.maketrans(".,", ",."))


def edited(text, line, new):
    lines = text.split("\n")
    lines[line - 1] = new
    return "\n".join(lines)


WELLS = {f"W{k}": B + k for k in range(96)}
PLATE = pd.DataFrame({"Cycle Nr.": range(1, N + 1), "Time [s]": T, **WELLS}).T
CSV = "time,a,b\n" + rows()


@pytest.fixture
def read(tmp_path):
    def read(content, *options):
        path = content if hasattr(content, "suffix") else tmp_path / "table.csv"
        if path is not content:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        given = parse(["decompose", str(path), *options])
        return read_table(path, Hints(*(getattr(given, f.name) for f in dataclasses.fields(Hints))))

    return read


def assert_table(table, values=AB, times=T, names=("a", "b")):
    np.testing.assert_array_equal(table.values, np.reshape(values, (len(values), -1)))
    np.testing.assert_array_equal(
        table.time.values, np.arange(len(values)) if times is None else times
    )
    assert table.time.is_count == (times is None)
    assert names is None or table.names == list(names)


SAME_TABLE = {
    "plain": CSV,
    "windows": CSV.replace("\n", "\r\n") + "\x1a",
    "old mac": CSV.replace("\n", "\r"),
    "tabs": CSV.replace(",", "\t"),
    "markdown": "| time | a | b |\n|---|---|---|\n" + rows("| {t} | {a} | {b} |"),
    "fenced": f"```csv\n{CSV}```\n",
    "aligned": "time (s)   a   b\n" + rows("{t:6} {a:10} {b:9}"),
    "padded": CSV.replace(",", ",\t"),
    "quoted": '"time","a","b"\n' + rows('"{t}","{a}","{b}"'),
    "decimal commas": "time;a;b\n" + commas(rows("{t};{a};{b}")),
    "decimal commas and spaces": "time a b\n" + commas(rows("{t} {a} {b}")),
    "quoted decimal commas": "time,a,b\n" + commas(rows('"{t}"."{a}"."{b}"')),
    "declared separator": "sep=^\n" + CSV.replace(",", "^"),
    "thousands commas": "time,a,b\n" + rows('{t},"{a:,}",{b}'),
    "thousands points": "time;a;b\n" + commas(rows("{t};{a:,};{b}")),
    "thousands spaces": "time;a;b\n" + rows("{t};{a:,};{b}").replace(",", "\u202f"),
    "swiss": "time;a;b\n" + rows("{t};{a:,};{b}").replace(",", "\u2019"),
    "minus signs": CSV.replace("-", "\u2212"),
    "brackets": "time,a,b\n" + rows(b=[f"({-b})" if b < 0 else b for b in B]),
    "fortran": "time,a,b\n" + rows("{t:E},{a:E},{b:E}").replace("E", "D"),
    "units in cells": "time,a,b\n" + rows("{t} s,{a} µV,{b}%"),
    "title": "Pond 7,,\n,,\n" + CSV,
    "details": "Rate,2\nDate,2024-01-31\nGain,10\n\n" + CSV,
    "long details": "".join(f"Setting {k},{k}\n" for k in range(30)) + CSV,
    "comments": '# "Run" 5, 2024\n' + edited(CSV, 2, f"# a note\n{T[0]},{A[0]},{B[0]}") + "# end\n",
    "numpy": "# time a b\n" + rows("{t:.18e} {a:.18e} {b:.18e}"),
    "units": "time,a,b\ns,mV,-\n" + rows(),
    "units in brackets": "Run 1\ntime,a,b\n[s],[widgets],[]\n" + rows(),
    "logger": "TOA5,site,CR1000\ntime,a,b\nsec,mV,degC\n,Avg,Smp\n" + rows(),
    "groups": "Details,Values,\n" + CSV,
    "totals": CSV + f"\nTotal,{A.sum()},{B.sum()}\nMean,{A.mean()},{B.mean()}\nn = 40\n",
    "totals labelled last": "a,b,time\n" + rows("{a},{b},{t}") + "1,2,Average\n",
    "totals unlabelled": CSV + f",{A.mean()},{B.mean()}\n",
    "empty rows and columns": ",time,a,b,\n" + rows(",{t},{a},{b},\n,,,,"),
    "labels": "site,time,a,b\n" + rows("#{k} North,{t},{a},{b}"),
    "remarks": "time,a,b,remark\n" + rows('{t},{a},{b},"one, two\nthree"'),
    "axon": 'ATF,1.0\n8,3,1\n"Mode=Gap free"\n' + CSV,
    "results below": CSV + "\nResults\n,1,2\nA,0.5,0.7\n",
    "numbered rows": '"#",time,a,b\n' + rows("{k},{t},{a},{b}"),
    "sums beside": "time,a,b,,\n" + rows("{t},{a},{b},,{k}", k=["mean", 1.5, 2.5] + [""] * N),
    "one date": "date,time,a,b\n" + rows("2024-01-31,{t},{a},{b}"),
    "doubled line ends": ("time,a,b\ns,mV,mV\n" + rows()).replace("\n", "\r\r\n"),
    "pandas": FRAME.to_csv(),
    "r": '"time" "a" "b"\n' + rows('"{k}" {t} {a} {b}', k=range(1, N + 1)),
    "newest first": FRAME[::-1].to_csv(index=False),
    "across": FRAME[["time", "a", "b"]].T.to_csv(header=False),
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_one_table_in_many_forms(read, form):
    assert_table(read(SAME_TABLE[form]))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [(e, "Größe µV") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")]
    + [
        ("cp1251", "Температура воды в пруду"),
        ("cp932", "水温の測定値"),
        ("gbk", "水的温度测量值"),
    ],
)
def test_encodings(read, encoding, name):
    assert_table(read(f"time,{name},b\n{rows()}".encode(encoding)), names=[name, "b"])


@pytest.mark.parametrize(
    ("text", "values", "times", "names"),
    [
        (rows(), AB, T, ["column 2", "column 3"]),
        (rows("{a}"), A, None, ["column 1"]),
        (rows("{t}"), T, None, ["column 1"]),
        (rows("{a} ").replace("\n", ""), A, None, ["column 1"]),
        ("Na\n" + commas(rows("{a}")), A, None, ["Na"]),
        (commas(rows("{b}")), B, None, ["column 1"]),
        ("a\n" + rows("{a:,}"), A, None, ["a"]),
        ("a\n" + rows("{a:,}").replace(",", " "), A, None, ["a"]),
        (rows("{k},{a:.0f}"), np.round(A), range(N), ["column 2"]),
        ("x,y\n" + rows("{a:.0f},{a:.0f}"), np.round([A, A]).T, None, ["x", "y"]),
        ("a\n" + rows("{b:.3f}", b=np.round(B + 5, 3)), np.round(B + 5, 3), None, ["a"]),
        ("a;b\n" + commas(rows("{a:,.0f};{b}")), np.column_stack([A.round(), B]), None, "ab"),
        ("time,760,850\n" + rows(), AB, T, ["760", "850"]),
        (",760,850\n" + rows(), AB, T, ["760", "850"]),
        ("0.5 mM,1 mM\n" + rows("{a},{b}"), AB, None, ["0.5 mM", "1 mM"]),
        (pd.DataFrame(AB).to_csv(index=False), AB, None, ["0", "1"]),
        (",left,right\ntime,x,x\n" + rows(), AB, T, ["left x", "right x"]),
        ("T,reaction time\n" + rows("{a},{b}"), AB, None, ["T", "reaction time"]),
        ("Time (s)  Cell count  b\n" + rows("{t}  {a}  {b}"), AB, T, ["Cell count", "b"]),
        ("ChannelTitle=,a,b\nRange=,2.5 V,2.5 V\n" + rows(), AB, T, "ab"),
        (
            "Time,a,b\n" + rows(t=[f"0:{k:02}:00" for k in range(N)]) + "0:00:00,,\n" * 3,
            AB,
            120 * T,
            "ab",
        ),
        (PLATE.to_csv(header=False), PLATE[2:].T, T, PLATE.index[2:]),
        ("Operator,Bob\ntime,A\n" + rows("{t},{a}"), A, T, "A"),
        ("Operator,Bob\n\nK,A\n" + rows("{a},{b}"), AB, None, "KA"),
        ("date,a\n" + rows("2024-01-31,{a}"), A, None, "a"),
        ("depth,a,b\n" + rows(), AB, T, "ab"),
        ("a,b\n" + rows("{a},{b}") + f"{A.sum():.2f},{B.sum():.4f}\n", AB, None, "ab"),
        ("group,a,b\n" + rows("mean,{a},{b}"), AB, None, "ab"),
        ("t1,a,t2,b\n" + rows("{t},{a},{t},{b}"), AB, T, "ab"),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "",
)
def test_tables_without_the_usual_names(read, text, values, times, names):
    assert_table(read(text), values, times, names)


@pytest.mark.parametrize("word", ["", "NaN", "n/a", "#DIV/0!", "#N/A", "-", "OVER", "-999"])
@pytest.mark.parametrize("row", [0, 7, N - 1])
def test_a_missing_sample_keeps_its_place(read, word, row):
    cells, values = list(A), AB.copy()
    cells[row], values[row, 0] = word, np.nan
    given = "--missing", "over", "--missing", "-999"
    assert_table(read("a,b\n" + rows("{a},{b}", a=cells), *given), values, None)
    if word not in ("", "-"):
        assert_table(read("a\n" + rows("{a}", a=cells), *given), values[:, 0], None, "a")


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("when", "%Y-%m-%dT%H:%M:%S.%fZ"),
        ("when", "%d.%m.%Y %H:%M"),
        ("when", "%m/%d/%y %I:%M:%S %p"),
        ("when", "%a %b %d %H:%M:%S %Y"),
        ("when", "%d-%B-%Y %H:%M:%S"),
        ("when", "%Y年%m月%d日 %H:%M"),
        ("day,clock", "%d/%m/%Y,%H:%M:%S"),
        ("when", "%H:%M"),
    ],
)
def test_dates_keep_their_spelling(read, head, form):
    stamps = [stamp.strftime(form) for stamp in HOURS]
    table = read(f"{head},a,b\n" + rows(t=stamps))
    assert_table(table, times=7 * 3600 * np.arange(N))
    assert table.time.at(9) == stamps[9].replace(",", " ") and not table.notes


@pytest.mark.parametrize(
    "stamps",
    [
        pd.date_range("2024-10-26 12:00", periods=N, freq="h", tz="Europe/Paris").astype(str),
        pd.date_range("2024-02-01", periods=N, freq="h").strftime("%d/%m/%Y %H:%M"),
        pd.date_range("2020-01-01", periods=N, freq="MS").strftime("%d/%m/%Y"),
        pd.date_range("2020-01-01", periods=N, freq="MS").strftime("%b %Y"),
        pd.date_range("2024-01-20", periods=N).strftime("%Y%m%d"),
        pd.date_range("2024-01-01 00:59:50", periods=N, freq="500ms").strftime("%M:%S.%f"),
        pd.timedelta_range(0, periods=N, freq="2h").astype(str),
        np.round(np.arange(N) / 30, 2),
    ],
    ids=lambda stamps: str(stamps[1]),
)
def test_even_times_are_seen_to_be_even(read, stamps):
    table = read("date,a,b\n" + rows(t=stamps))
    np.testing.assert_array_equal(table.values, AB)
    assert table.time.at(9) == stamps[9] and not table.notes


def test_lost_rows_are_gaps_and_uneven_times_are_noted(read):
    table = read(FRAME.drop([5, 6, 20]).to_csv(index=False))
    assert table.time.spacing.slots.tolist() == [k for k in range(N) if k not in (5, 6, 20)]
    assert table.notes == ["time has 2 gaps, taken as missing samples"]
    assert read("time,a,b\n" + rows(t=T + 1e9 * (T > 9))).time.spacing.slots[-1] <= 2 * N
    assert "not evenly spaced" in read("time,a,b\n" + rows(t=T**2)).notes[0]


K = np.arange(N)
UNEVEN_AXES = {
    "calibrated": 400 + 2 * K - K**2 / 90,
    "falling": 4000 - 3 * K - K**2 / 20,
    "logarithmic": np.round(10 ** (K / 10), 4),
    "reciprocal": np.round(1e7 / (250 + 8 * K), 2),
    "scattered": np.round(np.cumsum(np.random.default_rng(2).exponential(size=N) + 0.01), 3),
}


@pytest.mark.parametrize("head", ["", "Raman shift (cm-1),a,b\n", "m/z,a,b\n", "Stage,a,b\n"])
@pytest.mark.parametrize("shape", UNEVEN_AXES)
def test_an_uneven_axis_is_no_channel(read, shape, head):
    axis, order = UNEVEN_AXES[shape], np.argsort(UNEVEN_AXES[shape])
    text = head + rows(t=axis)
    table = read(text)
    if (shape, head[:5]) == ("scattered", "Stage"):
        assert table.notes == [
            '"Stage" was taken as a signal. If it is the axis, give --time "Stage"'
        ]
        table = read(text, "--time", "Stage")
    assert_table(table, AB[order], axis[order], None)
    assert not table.time.spacing.gaps and "not evenly spaced" in table.notes[-1]


def test_an_axis_need_not_come_first_and_a_rising_signal_is_none(read):
    axis, meter = UNEVEN_AXES["calibrated"], UNEVEN_AXES["scattered"]
    assert_table(read("pixel,Wavelength,a,b\n" + rows("{k},{t},{a},{b}", t=axis)), times=axis)
    assert_table(read("a,b,depth\n" + rows("{a},{b},{t}", t=axis)), times=axis)
    assert read("a,b\n" + rows(" {a},{b}", b=axis)).names == ["a", "b"]
    assert read("frame,x,y\n" + rows("{k},{a},{b}", a=meter)).names == ["x", "y"]
    assert read("n,depth\n" + rows("{k},{a}", a=axis)).names == ["depth"]
    assert read("x,a,b\n" + rows(t=axis), "--column", "x").names == ["x"]


UNNAMED = ["column 2"]
HEADS = {
    ",254.0\n": ["254.0"],
    "NaN,254.5\n": ["254.5"],
    "0,254.5\n": ["254.5"],
    "Run 7\n,254.5\n": ["254.5"],
    "Time (min),254.5\n": ["254.5"],
    "Gain,2\nnm,254\n": ["254"],
    "Stage,760\n": ["760"],
    "time,a\nDATA\n": ["a"],
    "Highest,140.2\nLowest,97.7\nDATA\n": UNNAMED,
    "Highest,140.2\nLowest,97.7\n": UNNAMED,
    "Gain,2\nPoints,40\n": UNNAMED,
    "Gain,2.5\n": UNNAMED,
    "Gain,2\nDate,2024-01-31\n": UNNAMED,
    "Gain,2\nOperator,Bob\n>>>Begin<<<\n": UNNAMED,
    "Operator:,Bob\n": UNNAMED,
    "Sample,Detector\n7,UV 254\n": UNNAMED,
    "Points,Rate\n40,2\n": UNNAMED,
    "40,2\n": UNNAMED,
    "40,2\n0.5,19.5\n": UNNAMED,
}


@pytest.mark.parametrize("separator", ",\t;")
@pytest.mark.parametrize("head", HEADS)
def test_an_instrument_s_details_are_neither_names_nor_samples(read, head, separator):
    assert_table(read((head + rows("{t},{a}")).replace(",", separator)), A, T, HEADS[head])


def test_a_row_far_before_the_axis_is_a_sample_only_if_it_is_like_one(read):
    text = rows("{t},{a}", t=400 + T)
    assert_table(read(f"0,254.5\n{text}"), A, 400 + T, ["254.5"])
    assert_table(read(f"0,1500.5\n{text}"), [1500.5, *A], [0, *(400 + T)], UNNAMED)


def peak_table(count):
    lines = "".join(f"{k},{k / 4},{31 * k % 17}\n" for k in range(1, count + 1))
    return f"[Peaks]\nCount,{count}\nNo,Time,Area\n{lines}"


@pytest.mark.parametrize("between", ["", "\n"])
@pytest.mark.parametrize("peaks", [6, 3 * N])
@pytest.mark.parametrize("is_trace_first", [False, True])
def test_each_of_several_tables_can_be_chosen(read, is_trace_first, peaks, between):
    tables = [peak_table(peaks), "[Trace]\nPoints,40\ntime,a\n" + rows("{t},{a}")]
    text = between.join(tables[::-1] if is_trace_first else tables)
    try:
        said = " ".join(read(text).notes)
    except Refusal as refusal:
        said = str(refusal)
    lines = {name: n for n, name in re.findall(r'line (\d+) for the \d+ lines under "(\w+)', said)}
    assert_table(read(text, "--header-line", lines["time"]), A, T, "a")
    assert read(text, "--header-line", lines["No"]).values.shape == (peaks, 1)


THOUSANDS = "time\ta\n" + rows("{k}\t{a:,.0f}")
SKIPPED_DAYS = [
    f"{day:02}/{month:02}/2024" for day, month in zip([1, 2, 4, 5, 6, 7], [1, 2, 3, 4, 5, 7])
]


@pytest.mark.parametrize(
    ("text", "cause", "remedy"),
    [
        (THOUSANDS, r'line 2 of "a" is "1,503", which could be 1503 or 1.503', "--decimal point"),
        (commas(THOUSANDS).replace("\t", ";"), "could be 1.503 or 1503", "--decimal comma"),
        ("a\n" + rows("{a:,.0f}", a=A - 500).replace(",", "."), "could be", "--decimal comma"),
        (rows("{a:.0f},5"), "line 1 .* one number or two", "--separator none"),
        ("760,850\n" + rows("{b},{b}"), "line 1 .* names or samples", "--header-line 1"),
        (edited(rows("{b}"), 1, "<0.15"), "line 1 .* names or samples", "--header-line 1"),
        (f",{A[5]},{B[5]}\n" + rows(), "line 1 .* names or samples", "--header-line 1"),
        ("time,a,b\n9,1500,0\n" + rows(), "goes back.* --header-line 2", "--header-line 2"),
        (edited(CSV, 2, "0,OVER,1"), 'line 2 of "a" is "OVER"', "--missing OVER"),
        (edited(CSV, 9, "3.5,inf,1"), 'line 9 of "a" is "inf"', "--missing inf"),
        (edited(CSV, 9, "3.5,1_500,1"), 'line 9 of "a" is "1_500"', "--column b"),
        (edited(CSV, 9, "3.5,1.5 V,1"), "line 9 .* another unit", "--column 3"),
        (edited(CSV, 9, '3.5,"1500,5",1'), "line 9 .* decimal mark", "--column B"),
        (edited(CSV, 9, "3,1500,1"), "line 9 .* time repeats", "--no-time"),
        (edited(CSV, 9, ",1500,1"), "line 9 .* no time", "--sample-rate 2"),
        (pd.concat([FRAME] * 2, ignore_index=True).to_csv(), "line 42 .* goes back", "--no-time"),
        ("t1,a,t2,b\n" + rows("{t},{a},{k},{b}"), "different times", "--time t2 --column b"),
        ("date,a,b\n" + rows(t=SKIPPED_DAYS), "day or month first", "--date-order dmy"),
        (pd.DataFrame([B] * 6).to_csv(header=False, index=False), "either", "--channels rows"),
        (edited(CSV, 9, "3.5,1,500.5,1"), "line 9 has 4 cells", None),
        (edited(CSV, 9, "3.5,1").replace(",", " "), "line 9 has 2 cells", None),
        (edited(CSV, 9, '3.5,"1500,1'), "line 9 opens a quotation mark", None),
        ("time,a\n" + commas(rows("{t}.{a}")), "both separator and decimal mark", None),
        (PLATE[2:].set_axis(T, axis=1).to_csv(), "may be its time", "--channels rows"),
        (CSV + "\n" + CSV, "second table starts at line 43", None),
        ("a,b,note\n" + edited(rows("{a},{b},ok"), 8, "1,500.5,1,ok"), "line 9 has 4 cells", None),
        (edited(rows("x,{a},{b}"), 9, 'x,"1,2'), "line 9 opens a quotation mark", None),
        (CSV + CSV, 'line 42 of "a" is "a"', None),
        ("time,a,b\n" + rows(t=[f"{d}/02/2024" for d in range(1, 41)]), "line 31 .*30/02", None),
        ("time,a\n1,2.5\n2,3.5\n", "2 lines of numbers", None),
        ("time,site\n" + rows("{t},North"), "no column of signal", None),
        ("time,a\n", "no numbers", None),
        ("", "empty", None),
        (bytes(range(256)) * 4, "not a table", None),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as .xlsx", None),
        (b"PK\x03\x04 and no more", "damaged", None),
        (b"\x93NUMPY\x01", "damaged", None),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_what_is_unclear_is_refused_and_the_remedy_works(read, text, cause, remedy):
    with pytest.raises(Refusal, match=cause):
        read(text)
    if remedy:
        assert np.isfinite(read(text, *remedy.split()).values).sum() >= 6


def test_options_settle_the_numbers(read):
    assert_table(read(THOUSANDS, "--decimal", "point"), A.round(), range(N), "a")
    assert_table(read(THOUSANDS, "--decimal", "comma"), A.round() / 1000, range(N), "a")
    assert_table(read(CSV, "--sample-rate", "4"), times=T / 2)
    assert_table(read("1,2,3\nx,760,850\n" + rows(), "--header-line", "2"), names=["760", "850"])
    assert read(f"time,é,b\n{rows()}".encode("cp850"), "--encoding", "cp850").names == ["é", "b"]
    with pytest.raises(Refusal, match='no one column "c". Its columns are "time", "a", "b"'):
        read(CSV, "--column", "c")


def test_workbooks(read, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    book.active.append(["Notes on run", 5])
    sheet = book.create_sheet("data")
    for row in [["Pond"], [], [None, "when", "a", "b", None, "mean"], [None, None, "mV", "K"]]:
        sheet.append(row)
    for when, a, b in zip(HOURS, A, B):
        sheet.append([None, when, a, str(b).replace(".", ",")])
    sheet.append([None, "Total", A.sum(), B.sum()])
    sheet["F5"] = A.mean()
    book.save(path)
    table = read(path)
    assert_table(table, times=7 * 3600 * np.arange(N))
    assert table.time.at(1) == "2024-01-30 07:00:00" and table.titles == ["a (mV)", "b (K)"]
    other = book.create_sheet("again")
    for k, b in enumerate(B):
        other.append([k / 24, b])
        other.cell(k + 1, 1).number_format = "h:mm:ss" if k % 5 else "[h]:mm:ss"
    book.save(path)
    with pytest.raises(Refusal, match='"data", "again" .* --sheet'):
        read(path)
    assert_table(read(path, "--sheet", "Again"), B, 3600 * np.arange(N), None)


def test_numpy_files(read, tmp_path):
    path = tmp_path / "table.npy"
    for array in (FRAME.to_numpy(), FRAME.to_numpy().T, FRAME.to_records(index=False)):
        np.save(path, array)
        assert_table(read(path), names=None)
    np.savez(tmp_path / "table.npz", t=T, a=A, b=B, gain=2)
    assert_table(read(tmp_path / "table.npz"))
    for array, cause in [
        (np.array([{}] * 9), "Python objects"),
        (A * 1j, "not real numbers"),
        (np.zeros((6, 6, 6)), "shape"),
        (np.where(T == 3, np.inf, A), "sample 6 .* infinite"),
    ]:
        np.save(path, array)
        with pytest.raises(Refusal, match=cause):
            read(path)


def test_matlab_files(read, tmp_path):
    path = tmp_path / "table.mat"
    savemat(path, {"t": T, "y": AB.T, "fs": 2, "who": "a pond"}, do_compression=True)
    assert_table(read(path), names=["y 1", "y 2"])
    savemat(path, {"run": {"a": A, "short": B[:9]}})
    with pytest.raises(Refusal, match=r"run.a \(40\), run.short \(9\). .* --variable"):
        read(path)
    assert_table(read(path, "--variable", "run.a"), A, None, ["run.a"])
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array, kind in [
            ("t", T[None], "double"),
            ("y", AB.T, "double"),
            ("s", T, "char"),
        ]:
            file.create_dataset(name, data=array).attrs["MATLAB_class"] = np.bytes_(kind)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    assert_table(read(path), names=["y 1", "y 2"])


def test_a_table_past_a_limit_is_refused_before_it_is_read(read, tmp_path):
    path = tmp_path / "large.npy"
    with path.open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
        np.lib.format.write_array_header_1_0(file, header)
    with pytest.raises(Refusal, match="too large.* 20,000,000"):
        read(path)
    with pytest.raises(Refusal, match="too large.* 20,000,000"):
        read("1.5,2.5\n" + "," * limits.TABLE_CELLS)
    with path.open("wb") as file:
        file.truncate(limits.TABLE_BYTES + 1)
    with pytest.raises(Refusal, match="too large.* 500,000,000"):
        read(path)


LONG = 3300
LONG_TIMES = pd.date_range("2024-01-30", periods=LONG, freq="7min")
LONG_VALUES = np.round(np.random.default_rng(2).normal(size=(LONG, 2)), 3)


def long_lines(form="%Y-%m-%dT%H:%M:%S"):
    stamps = LONG_TIMES.strftime(form)
    return ["time,a,b", *(f"{t},{a},{b}" for t, (a, b) in zip(stamps, LONG_VALUES))]


@pytest.mark.parametrize("line", [1001, 1500, 1501, 1777])
@pytest.mark.parametrize("extra", ["", "# checked", "Total,5,6", "```"])
def test_a_long_table_loses_no_row_around_one_that_is_no_sample(read, line, extra):
    lines = long_lines()
    lines.insert(line - 1, extra)
    table = read("\n".join(lines))
    assert_table(table, LONG_VALUES, 420.0 * np.arange(LONG))
    assert any(f"line {line} " in note for note in table.notes) == extra.startswith("Total")


def test_a_fault_deep_in_a_long_table_is_named_by_its_line(read):
    lines = long_lines()
    for new, cause in [
        (lines[1776][:19] + ",OVER,1", 'line 1777 of "a" is "OVER"'),
        (lines[1775], 'line 1777 of "time" .* repeats'),
        ("2024-02-30T00:00:00,1,2", 'line 1777 of "time" .* not a date'),
        (lines[1776] + ",7", "line 1777 has 4 cells"),
    ]:
        with pytest.raises(Refusal, match=cause):
            read(edited("\n".join(lines), 1777, new))


def test_a_long_table_may_be_read_from_any_line(read):
    table = read("\n".join(long_lines()), "--header-line", "1777")
    np.testing.assert_array_equal(table.values, LONG_VALUES[1776:])


def test_dates_of_many_lengths_in_one_column(read):
    stamps = [
        f"{t.month}/{t.day}/{t.year} {t.hour % 12 or 12}:{t:%M} {'AP'[t.hour // 12]}M"
        for t in LONG_TIMES
    ]
    table = read("".join(f"{t},{a}\n" for t, a in zip(stamps, LONG_VALUES[:, 0])))
    np.testing.assert_array_equal(table.time.moments, LONG_TIMES.to_numpy())
    assert table.time.at(2000) == stamps[2000]
