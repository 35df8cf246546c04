"""The iterations that use the high-pass filter."""

from typing import Any, overload

from numpy.typing import ArrayLike

from .._convert import Array, number, whole
from .._errors import SparseFiltError
from ._call import SCALAR, filter_of, initial, numbers, outputs_of, penalty, signal


def lpftvd(y: ArrayLike, d: int, fc: float, lam: float, Nit: int) -> tuple[Array, Array, Array]:
    """Run the paper's iteration for a baseline and steps.

    It descends on ``|H(y - x)|² / 2 + lam |Dx|₁``, where H is the high-pass filter of `ABfilt`.

    Parameters
    ----------
    y : array_like
        One signal, with no missing samples.
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    lam : float
        The weight of the penalty.
    Nit : int
        The number of iterations.

    Returns
    -------
    x : ndarray
        The steps.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 2 * (t >= 120)
    >>> x, f, cost = paper.lpftvd(y, 2, 0.02, 0.1, 30)
    >>> int(np.argmax(np.diff(x))) + 1
    120
    """
    y, nit = signal("y", y, "lpftvd"), whole("Nit", Nit)
    n = len(y)
    return outputs_of("spf_lpftvd", (n, n, nit), y, n, *filter_of(d, fc), number("lam", lam), nit)


@overload
def lpfcsd(
    y: ArrayLike, d: int, fc: float, lam0: float, lam1: float, Nit: int, mu: float
) -> tuple[Array, Array, Array]: ...


@overload
def lpfcsd(
    y: ArrayLike,
    d: int,
    fc: float,
    lam0: float,
    lam1: float,
    pen: str,
    a0: float,
    a1: float,
    Nit: int,
    x_init: ArrayLike | None = None,
) -> tuple[Array, Array, Array]: ...


def lpfcsd(
    y: ArrayLike, d: int, fc: float, lam0: float, lam1: float, *rest: Any, **named: Any
) -> tuple[Array, Array, Array]:
    """Run one of the papers' two iterations for a baseline and pulses.

    ``lpfcsd(y, d, fc, lam0, lam1, Nit, mu)`` is ADMM on
    ``|H(y - x)|² / 2 + lam0 |x|₁ + lam1 |Dx|₁``, where H is the high-pass filter of `ABfilt`.

    ``lpfcsd(y, d, fc, lam0, lam1, pen, a0, a1, Nit, x_init=None)`` descends on
    ``|H(y - x)|² / 2 + lam0 Σφ(x; a0) + lam1 Σφ(Dx; a1)``, with the H of `BAfilt` and the φ of
    `tara`.

    Parameters
    ----------
    y : array_like
        One signal, with no missing samples.
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    lam0, lam1 : float
        The weights of the penalties.
    Nit : int
        The number of iterations.
    mu : float
        The step size of ADMM.
    pen : {"L1", "log", "atan"}
        The penalty φ.
    a0, a1 : float
        The non-convexity of each penalty.
    x_init : array_like, optional
        The pulses to start from.

    Returns
    -------
    x : ndarray
        The pulses.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 4 * (t == 50)
    >>> x, f, cost = paper.lpfcsd(y, 1, 0.05, 0.1, 0.1, "atan", 0.5, 0.5, 30)
    >>> np.flatnonzero(x > 1).tolist()
    [50]
    """
    y = signal("y", y, "lpfcsd")
    first = (y, len(y), *filter_of(d, fc), *numbers(lam0=lam0, lam1=lam1))
    count = 5 + len(rest) + len(named)
    if count == 7:
        return by_admm(first, *rest, **named)
    if count in (9, 10):
        return by_majorisation(first, *rest, **named)
    raise SparseFiltError(f"lpfcsd takes 7 arguments for ADMM, or else 9 or 10, but got {count}")


def by_admm(first: tuple[Any, ...], Nit: int, mu: float) -> tuple[Array, Array, Array]:
    n, nit = len(first[0]), whole("Nit", Nit)
    return outputs_of("spf_lpfcsd_admm", (n, n, nit), *first, nit, number("mu", mu))


def by_majorisation(
    first: tuple[Any, ...],
    pen: str,
    a0: float,
    a1: float,
    Nit: int,
    x_init: ArrayLike | None = None,
) -> tuple[Array, Array, Array]:
    n, nit, start = len(first[0]), whole("Nit", Nit), initial("x_init", x_init, first[0], "lpfcsd")
    shape = penalty(pen), *numbers(a0=a0, a1=a1)
    return outputs_of("spf_lpfcsd", (n, n, nit), *first, *shape, nit, start)


def lpfcsd2(
    y: ArrayLike,
    d: int,
    fc: float,
    theta: float,
    sigma: float,
    pen: str,
    r0: float,
    r1: float,
    Nit: int,
    x_init: ArrayLike | None = None,
) -> tuple[Array, Array, Array, float, float]:
    """Run the second form of `lpfcsd`, with the weights of `lpfcsd_parameters`.

    Parameters
    ----------
    y : array_like
        One signal, with no missing samples.
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    theta : float
        The share of the pulses' penalty on their values rather than their differences.
    sigma : float
        The noise's standard deviation.
    pen : {"L1", "log", "atan"}
        The penalty φ.
    r0, r1 : float
        Each non-convexity as a fraction of its bound, from 0 to 1.
    Nit : int
        The number of iterations.
    x_init : array_like, optional
        The pulses to start from.

    Returns
    -------
    x : ndarray
        The pulses.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.
    lam0, lam1 : float
        The weights.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 4 * (t == 50)
    >>> x, f, cost, lam0, lam1 = paper.lpfcsd2(y, 1, 0.05, 0.3, 0.1, "log", 0.5, 0.5, 30)
    >>> np.flatnonzero(x > 1).tolist()
    [50]
    """
    y, nit = signal("y", y, "lpfcsd"), whole("Nit", Nit)
    n, start = len(y), initial("x_init", x_init, y, "lpfcsd")
    weights = *numbers(theta=theta, sigma=sigma), penalty(pen), *numbers(r0=r0, r1=r1)
    lengths = (n, n, nit, SCALAR, SCALAR)
    return outputs_of("spf_lpfcsd2", lengths, y, n, *filter_of(d, fc), *weights, nit, start)
