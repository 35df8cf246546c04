"""Time TARA against Clarabel, and exact TV denoising against condat-tv."""

from functools import partial

import condat_tv
import cvxpy as cp
import numpy as np
from scipy import sparse
from timing import Array, best

import sparsefilt
from sparsefilt.paper import tvd

WEIGHTS = [0.03, 1.1, 1.5]
# Each solver stops at a relative gap of 1e-8, and Clarabel's point is feasible only to its tolerance.
SAME_COST = 1e-7
LAMBDAS = [0.01, 0.3, 3.0, 30.0, 1e3, 1e5]


def recording(n: int) -> Array:
    """Slow waves, a step and a pulse in every 190 samples, and noise of 0.3."""
    random, t = np.random.default_rng(0), np.arange(n)
    steps = np.cumsum(random.uniform(-4, 4, n) * (t % 190 == 110))
    waves = np.sin(0.02 * t) + 2 * np.cos(0.003 * t)
    return np.asarray(waves + steps + 4 * (t % 190 >= 186) + 0.3 * random.normal(size=n))


def clarabel(y: Array, d: int, fc: float) -> tuple[float, float]:
    """Return Clarabel's own solve time for TARA with free edges, and its cost."""
    n = len(y)
    b = (-1) ** d * np.poly(np.ones(2 * d))
    a = b + np.tan(np.pi * fc) ** (2 * d) * np.poly(-np.ones(2 * d))
    numerator, denominator = (
        sparse.diags(taps, range(2 * d + 1), (n - 2 * d, n)) for taps in (b, a)
    )
    pulses, steps, residual = (cp.Variable(n) for _ in range(3))
    terms = [pulses, cp.diff(pulses), cp.diff(steps)]
    penalty = sum(weight * cp.norm1(term) for weight, term in zip(WEIGHTS, terms))
    problem = cp.Problem(
        cp.Minimize(cp.sum_squares(residual) / 2 + penalty),
        [denominator @ residual == numerator @ (y - pulses - steps), steps[0] == 0],
    )
    times = []
    for _ in range(3):
        problem.solve(solver=cp.CLARABEL, tol_gap_rel=1e-8, warm_start=False)
        times.append(problem.solver_stats.solve_time)
    return min(times), float(problem.value)


def tara(y: Array, d: int, fc: float) -> float:
    """Return the cost, from a new solver: Clarabel starts cold too."""
    with sparsefilt.Solver("tara", order=d, cutoff=fc, lambda_=WEIGHTS) as solver:
        return float(solver(y).cost)


def against_clarabel() -> None:
    y = recording(1900)
    for d, fc in [(1, 0.03), (2, 0.05)]:
        ours, (theirs, cost) = best(partial(tara, y, d, fc)), clarabel(y, d, fc)
        excess = cost / tara(y, d, fc) - 1
        if not abs(excess) < SAME_COST:
            raise AssertionError(f"Clarabel's cost differs from ours by {excess:.0e}")
        print(
            f"tara, d = {d}, fc = {fc}, Clarabel / ours: {theirs / ours:.0f} "
            f"({1e3 * theirs:.0f} and {1e3 * ours:.2f} ms; "
            f"costs differ by {excess:.0e})"
        )


def against_condat() -> None:
    n = 10**6
    random, t = np.random.default_rng(0), np.arange(n)
    noise = random.normal(size=n)
    signals = {
        "noise": noise,
        "steps and noise": np.repeat(3 * random.normal(size=n // 500), 500) + noise,
        "random walk": np.cumsum(noise),
        "sine and noise": 10 * np.sin(t / 3000) + noise,
        "ramp and noise": t / 1000 + noise,
        "ramp": t / 10_000,
        "sawtooth": t % 5000 / 50,
        "sine": 10 * np.sin(t / 3000),
    }
    print(f"tvd, N = 1e6, condat-tv / ours, at lambda = {LAMBDAS}")
    for name, y in signals.items():
        ratios = []
        for lam in LAMBDAS:
            ours, theirs = partial(tvd, y, lam), partial(condat_tv.tv_denoise, y, lam)
            np.testing.assert_allclose(ours(), theirs(), atol=1e-6)
            ratios.append(best(theirs) / best(ours))
        print(f"  {name:16}", *(f"{ratio:5.1f}" for ratio in ratios))


if __name__ == "__main__":
    against_clarabel()
    against_condat()
