"""The papers' rules for their weights."""

from .._convert import number, whole
from ._call import SCALAR, filter_of, numbers, outputs_of


def lpftvd_lambda(d: int, fc: float, sigma: float) -> float:
    """Return the weight of `lpftvd` for white noise, by the three-sigma rule.

    Parameters
    ----------
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    sigma : float
        The noise's standard deviation.

    Returns
    -------
    lam : float
        The weight.

    Examples
    --------
    >>> round(paper.lpftvd_lambda(2, 0.022, 0.3), 2)
    1.12
    """
    given = *filter_of(d, fc), number("sigma", sigma)
    return float(outputs_of("spf_lpftvd_lambda", (SCALAR,), *given)[0])


def patv_lambda(d: int, N: int, sigma: float) -> float:
    """Return the weight of `patv_MM` for white noise, by the three-sigma rule.

    Parameters
    ----------
    d : int
        The degree of the polynomial.
    N : int
        The number of samples.
    sigma : float
        The noise's standard deviation.

    Returns
    -------
    lam : float
        The weight.

    Examples
    --------
    >>> round(paper.patv_lambda(2, 100, 0.3), 2)
    2.25
    """
    given = whole("d", d), whole("N", N), number("sigma", sigma)
    return float(outputs_of("spf_patv_lambda", (SCALAR,), *given)[0])


def lpfcsd_parameters(
    d: int, fc: float, N: int, theta: float, sigma: float, r0: float, r1: float
) -> tuple[float, float, float, float]:
    """Return the weights and non-convexities that `lpfcsd2` uses.

    Parameters
    ----------
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    N : int
        The number of samples.
    theta : float
        The share of the pulses' penalty on their values rather than their differences.
    sigma : float
        The noise's standard deviation.
    r0, r1 : float
        Each non-convexity as a fraction of its bound, from 0 to 1.

    Returns
    -------
    lam0, lam1 : float
        The weights.
    a0, a1 : float
        The non-convexities.

    Examples
    --------
    >>> lam0, lam1, a0, a1 = paper.lpfcsd_parameters(1, 0.05, 500, 0.3, 1, 0, 0)
    >>> round(lam0, 2), round(lam1, 2), a0
    (0.77, 1.47, 0.0)
    """
    given = *filter_of(d, fc), whole("N", N), *numbers(theta=theta, sigma=sigma, r0=r0, r1=r1)
    return outputs_of("spf_lpfcsd_parameters", 4 * (SCALAR,), *given)


def tara_parameters(
    d: int,
    fc: float,
    N: int,
    theta: float,
    beta: float,
    sigma: float,
    r0: float,
    r1: float,
    r2: float,
) -> tuple[float, float, float, float, float, float]:
    """Return the weights and non-convexities that `tara2` uses.

    Parameters
    ----------
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    N : int
        The number of samples.
    theta : float
        The share of the pulses' penalty on their values rather than their differences.
    beta : float
        The steps' weight over its three-sigma value, usually from 1 to 2.
    sigma : float
        The noise's standard deviation.
    r0, r1, r2 : float
        Each non-convexity as a fraction of its bound, from 0 to 1.

    Returns
    -------
    lam0, lam1, lam2 : float
        The weights.
    a0, a1, a2 : float
        The non-convexities.

    Examples
    --------
    >>> lam0, lam1, lam2, *_ = paper.tara_parameters(1, 0.05, 500, 0.05, 1.4, 1, 0, 0, 0)
    >>> round(lam0, 2), round(lam1, 2), round(lam2, 2)
    (0.13, 2.0, 2.95)
    """
    rule = numbers(theta=theta, beta=beta, sigma=sigma, r0=r0, r1=r1, r2=r2)
    return outputs_of("spf_tara_parameters", 6 * (SCALAR,), *filter_of(d, fc), whole("N", N), *rule)


def mtvd_parameters(N: int, sigma: float) -> tuple[float, float]:
    """Return the MTVD paper's choice: ``lam = √N sigma / 4`` and ``alpha = 0.7 / lam``.

    Parameters
    ----------
    N : int
        The number of samples.
    sigma : float
        The noise's standard deviation.

    Returns
    -------
    lam, alpha : float
        The arguments of `mtvd`.

    Examples
    --------
    >>> paper.mtvd_parameters(256, 0.5)
    (2.0, 0.35)
    """
    given = whole("N", N), number("sigma", sigma)
    return outputs_of("spf_mtvd_parameters", (SCALAR, SCALAR), *given)
