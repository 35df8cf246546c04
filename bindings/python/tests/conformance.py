"""conformance.py FOLDER: runs every JSON case in FOLDER.

A case names a function (call), its signal (y) and its other arguments (args). It expects either
each output (outputs), or the optimal cost with the denoised signal.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np

import sparsefilt


def expect_close(got, want, bound, what):
    np.testing.assert_allclose(got, want, rtol=0, atol=bound, err_msg=what, strict=True)


def check_case(file):
    case = json.loads(file.read_text())
    package, _, name = case["call"].rpartition(".")
    y = np.array(case["y"], dtype=float)
    inputs = [argument["value"] for argument in case["args"]]
    spread = np.nanmax(y) - np.nanmin(y)
    if not package:
        results = getattr(sparsefilt.paper, name)(y, *inputs)
        results = results if isinstance(results, tuple) else (results,)
        for k, output in enumerate(case["outputs"]):
            want = np.array(output["values"], dtype=float, ndmin=1)
            # A signal may be nearly zero, so its error is weighed against the input's range too.
            scale = max(np.nanmax(np.abs(want)), spread * (output["size"][0] > 1))
            expect_close(np.atleast_1d(results[k]), want, case["tolerance"] * scale, f"output {k}")
        return
    r = getattr(sparsefilt, name)(y, **dict(zip(inputs[::2], inputs[1::2])))
    assert r.converged, f"it stopped at a gap of {r.gap}"
    expect_close(r.cost, case["cost"], 1e-7 * abs(case["cost"]), "cost")
    # A case leaves the bridge over missing samples open, but there must be one.
    assert np.isfinite(r.denoised).all(), "denoised is not finite"
    want = np.array(case["denoised"], dtype=float)
    known = ~np.isnan(want)
    expect_close(r.denoised[known], want[known], case["tolerance"] * spread, "denoised")


if __name__ == "__main__":
    warnings.simplefilter("ignore", sparsefilt.SparseFiltWarning)
    files, failed = sorted(Path(sys.argv[1]).glob("*.json")), 0
    for file in files:
        try:
            check_case(file)
        except (AssertionError, ValueError) as problem:
            failed += 1
            print(f"FAIL {file.name}: {problem}")
    print(f"Python, with {sparsefilt._library.PATH}: {len(files) - failed} passed, {failed} failed")
    sys.exit(failed > 0 or not files)
