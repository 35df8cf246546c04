"""The four forms of the transient artifact reduction algorithm."""

from numpy.typing import ArrayLike

from .._convert import Array, whole
from ._call import SCALAR, filter_of, initial, numbers, outputs_of, penalty, signal


def state(y: Array, u1: ArrayLike | None, u2: ArrayLike | None) -> tuple[Array | None, ...]:
    return initial("u1_init", u1, y, "tara"), initial("u2_init", u2, y, "tara", 1)


def tara(
    y: ArrayLike,
    d: int,
    fc: float,
    lam0: float,
    lam1: float,
    lam2: float,
    pen: str,
    a0: float,
    a1: float,
    a2: float,
    Nit: int,
    u1_init: ArrayLike | None = None,
    u2_init: ArrayLike | None = None,
) -> tuple[Array, Array, Array, Array, Array, Array]:
    """Run the paper's iteration for a baseline, pulses and steps.

    It descends on ``|H(y - x1 - x2)|² / 2 + lam0 Σφ(x1; a0) + lam1 Σφ(Dx1; a1) + lam2 Σφ(Dx2; a2)``,
    where H is the high-pass filter of `BAfilt`. With ``s = sqrt(u² + 1e-10)``, φ(u; a) is s for
    "L1", ``log(1 + as) / a`` for "log", and ``2 / (a √3) (atan((1 + 2as) / √3) - π / 6)`` for
    "atan".

    Parameters
    ----------
    y : array_like
        One signal, with no missing samples.
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    lam0, lam1, lam2 : float
        The weights of the penalties.
    pen : {"L1", "log", "atan"}
        The penalty φ.
    a0, a1, a2 : float
        The non-convexity of each penalty.
    Nit : int
        The number of iterations.
    u1_init, u2_init : array_like, optional
        The `u1` and `u2` of an earlier call, to go on from.

    Returns
    -------
    x1, x2 : ndarray
        The pulses and the steps.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.
    u1, u2 : ndarray
        The state, from which another call can go on.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 4 * (t == 50) + 2 * (t >= 120)
    >>> x1, x2, *_ = paper.tara(y, 1, 0.03, 0.05, 0.2, 0.3, "log", 0.5, 0.5, 0.5, 50)
    >>> int(np.argmax(x1)), int(np.argmax(np.diff(x2))) + 1
    (50, 120)
    """
    y, nit = signal("y", y, "tara"), whole("Nit", Nit)
    n, start = len(y), state(y, u1_init, u2_init)
    weights = *numbers(lam0=lam0, lam1=lam1, lam2=lam2), penalty(pen), *numbers(a0=a0, a1=a1, a2=a2)
    lengths = (n, n, n, nit, n, n - 1)
    return outputs_of("spf_tara", lengths, y, n, *filter_of(d, fc), *weights, nit, *start)


def tara_L1(
    y: ArrayLike, d: int, fc: float, lam0: float, lam1: float, lam2: float, Nit: int
) -> tuple[Array, Array, Array, Array]:
    """Run `tara` with the L1 penalty.

    Parameters
    ----------
    y : array_like
        One signal, with no missing samples.
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    lam0, lam1, lam2 : float
        The weights of the penalties.
    Nit : int
        The number of iterations.

    Returns
    -------
    x1, x2 : ndarray
        The pulses and the steps.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 4 * (t == 50) + 2 * (t >= 120)
    >>> x1, x2, f, cost = paper.tara_L1(y, 1, 0.03, 0.05, 0.2, 0.3, 50)
    >>> int(np.argmax(x1)), int(np.argmax(np.diff(x2))) + 1
    (50, 120)
    """
    y, nit = signal("y", y, "tara"), whole("Nit", Nit)
    n, weights = len(y), numbers(lam0=lam0, lam1=lam1, lam2=lam2)
    return outputs_of("spf_tara_l1", (n, n, n, nit), y, n, *filter_of(d, fc), *weights, nit)


def tara2(
    y: ArrayLike,
    d: int,
    fc: float,
    theta: float,
    beta: float,
    sigma: float,
    pen: str,
    r0: float,
    r1: float,
    r2: float,
    Nit: int,
    u1_init: ArrayLike | None = None,
    u2_init: ArrayLike | None = None,
) -> tuple[Array, Array, Array, Array, Array, Array, float, float, float, float, float, float]:
    """Run `tara` with the weights of `tara_parameters`.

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
    beta : float
        The steps' weight over its three-sigma value, usually from 1 to 2.
    sigma : float
        The noise's standard deviation.
    pen : {"L1", "log", "atan"}
        The penalty φ.
    r0, r1, r2 : float
        Each non-convexity as a fraction of its bound, from 0 to 1.
    Nit : int
        The number of iterations.
    u1_init, u2_init : array_like, optional
        The `u1` and `u2` of an earlier call, to go on from.

    Returns
    -------
    x1, x2 : ndarray
        The pulses and the steps.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.
    u1, u2 : ndarray
        The state, from which another call can go on.
    lam0, lam1, lam2 : float
        The weights.
    a0, a1, a2 : float
        The non-convexities.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 4 * (t == 50) + 2 * (t >= 120)
    >>> x1, x2, *_ = paper.tara2(y, 1, 0.03, 0.05, 1.4, 0.1, "atan", 0.5, 0.5, 0.5, 50)
    >>> int(np.argmax(x1)), int(np.argmax(np.diff(x2))) + 1
    (50, 120)
    """
    y, nit = signal("y", y, "tara"), whole("Nit", Nit)
    n, start = len(y), state(y, u1_init, u2_init)
    rule = numbers(theta=theta, beta=beta, sigma=sigma)
    shape = penalty(pen), *numbers(r0=r0, r1=r1, r2=r2)
    lengths = (n, n, n, nit, n, n - 1) + 6 * (SCALAR,)
    return outputs_of("spf_tara2", lengths, y, n, *filter_of(d, fc), *rule, *shape, nit, *start)


def tara2_L1(
    y: ArrayLike, d: int, fc: float, theta: float, beta: float, sigma: float, Nit: int
) -> tuple[Array, Array, Array, Array, float, float, float]:
    """Run `tara_L1` with the weights of `tara_parameters`.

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
    beta : float
        The steps' weight over its three-sigma value, usually from 1 to 2.
    sigma : float
        The noise's standard deviation.
    Nit : int
        The number of iterations.

    Returns
    -------
    x1, x2 : ndarray
        The pulses and the steps.
    f : ndarray
        The baseline, with d NaNs at each end.
    cost : ndarray
        The objective after each iteration.
    lam0, lam1, lam2 : float
        The weights.

    Examples
    --------
    >>> t = np.arange(200)
    >>> y = np.sin(t / 30) + 4 * (t == 50) + 2 * (t >= 120)
    >>> x1, x2, *_ = paper.tara2_L1(y, 1, 0.03, 0.05, 1.4, 0.1, 50)
    >>> int(np.argmax(x1)), int(np.argmax(np.diff(x2))) + 1
    (50, 120)
    """
    y, nit = signal("y", y, "tara"), whole("Nit", Nit)
    n, rule = len(y), numbers(theta=theta, beta=beta, sigma=sigma)
    lengths = (n, n, n, nit) + 3 * (SCALAR,)
    return outputs_of("spf_tara2_l1", lengths, y, n, *filter_of(d, fc), *rule, nit)
