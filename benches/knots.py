"""Measure trend_filter and sass: time beside Clarabel, long records, default weights and warnings."""

import time
import warnings
from functools import partial
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import interpolate, signal
from timing import Array, best

import sparsefilt

# None of these seeds played a part in tuning.
SEEDS = range(300, 310)
# Clarabel's point is not exactly piecewise, so at degree 3 it costs about 1e-6 more than ours.
BELOW, ABOVE = -1e-7, 1e-5
# The samples, the mean spacing of the knots, and the signal's size over the noise.
CASES = [(200, 70, 5), (200, 15, 5), (2000, 600, 5), (2000, 40, 5), (2000, 150, 50)]
CASES += [(20_000, 300, 5)]
CALLS: list[tuple[str, dict[str, Any]]] = [("trend_filter", {"degree": k}) for k in range(4)]
CALLS += [("sass", {"degree": 1, "cutoff": 0.004})]


def spline(degree: int, n: int, spacing: int, size: float, seed: int) -> tuple[Array, Array]:
    """Return a piecewise polynomial with noise of deviation 1, and without."""
    random = np.random.default_rng(seed)
    inner = np.sort(random.choice(np.arange(1, n), n // spacing, replace=False))
    knots = np.concatenate([[0] * (degree + 1), inner, [n] * (degree + 1)])
    heights = size * random.normal(size=len(knots) - degree - 1)
    truth = interpolate.BSpline(knots, heights, degree)(np.arange(n))
    return truth + random.normal(size=n), truth


def solve(method: str, y: Array, **options: object) -> sparsefilt.Result:
    """Solve with a new solver: Clarabel starts cold too."""
    with sparsefilt.Solver(method, **options) as solver:
        return solver(y, progress=False)


def against_clarabel() -> None:
    for degree, lam in [(1, 30.0), (1, 1000.0), (2, 1000.0), (3, 1e4)]:
        y, x = spline(degree, 4000, 200, 5, SEEDS[0])[0], cp.Variable(4000)
        cost = cp.sum_squares(y - x) / 2 + lam * cp.norm1(cp.diff(x, degree + 1))
        problem, times = cp.Problem(cp.Minimize(cost)), []
        for _ in range(3):
            problem.solve(solver=cp.CLARABEL, tol_gap_rel=1e-8, warm_start=False)
            times.append(problem.solver_stats.solve_time)
        work = partial(solve, "trend_filter", y, degree=degree, lambda_=lam)
        ours, excess = best(work), problem.value / work().cost - 1
        if not BELOW < excess < ABOVE:
            raise AssertionError(f"Clarabel's cost differs from ours by {excess:.0e}")
        print(
            f"trend_filter, N = 4000, degree {degree}, lambda = {lam:g}, Clarabel / ours: "
            f"{min(times) / ours:.0f} ({1e3 * min(times):.0f} and {1e3 * ours:.2f} ms)"
        )


def long_record() -> None:
    n = 10**6
    y = spline(3, n, n // 10, 5, SEEDS[0])[0]
    residual = solve("trend_filter", y, degree=3, lambda_=1e300).residual
    most = np.abs(residual.cumsum().cumsum().cumsum().cumsum()).max()
    for lam in [*np.geomspace(0.1, 0.1 * most, 6), 0.999 * most]:
        start = time.perf_counter()
        r = solve("trend_filter", y, degree=3, lambda_=lam)
        if not r.converged:
            raise AssertionError(f"at lambda = {lam:g} it stopped at a gap of {r.gap:.0e}")
        print(
            f"trend_filter, N = 1e6, degree 3, lambda = {lam / most:.3g} of its maximum: "
            f"{r.iterations} iterations, {len(r.events)} knots, {time.perf_counter() - start:.1f} s"
        )


def regret(method: str, options: dict[str, Any], y: Array, truth: Array) -> float:
    """Return the default's RMS error over that of the best lambda."""
    chosen = solve(method, y, **options)
    factors = 1.5 ** ((options["degree"] + 1) / 2 * np.arange(-6, 7))
    fits = [solve(method, y, **options, lambda_=f * chosen.lambda_) for f in factors]
    each = [np.linalg.norm(fit.denoised - truth) for fit in [chosen, *fits]]
    return float(each[0] / min(each))


def defaults() -> None:
    print("default error / best, mean (worst), for each of", CASES)
    for method, options in CALLS:
        signals = [[spline(options["degree"], *case, seed) for seed in SEEDS] for case in CASES]
        table = [[regret(method, options, *pair) for pair in own] for own in signals]
        print(f"{method} {options}:", *(f"{np.mean(x):.2f} ({max(x):.2f})" for x in table))


def warning_rates() -> None:
    for method, options in [CALLS[1], CALLS[-1]]:
        counts = []
        for correlation in (0, 0.5):
            noises = np.random.default_rng(SEEDS[0]).normal(size=(2000, 200))
            y = signal.lfilter([1], [1, -correlation], noises, axis=0)
            y += 0.01 * np.abs(np.arange(2000) - 700)[:, None]
            counts.append(sum(map(bool, solve(method, y, **options).warnings)))
        print(f"{method} warns of {counts[0]} of 200 white and {counts[1]} of 200 AR(0.5) signals")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    against_clarabel()
    long_record()
    defaults()
    warning_rates()
