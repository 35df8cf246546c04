"""The matrices of the high-pass filter."""

import ctypes
from typing import Any, TypeAlias

import numpy as np

from .._abi import MAX_TAPS
from .._convert import Array, whole
from .._library import check, quick
from ._call import filter_of

Matrices: TypeAlias = tuple[Any, Any, Any, Any, Array, Array, Array]


class Toeplitz(ctypes.Structure):
    """spf_toeplitz."""

    _fields_ = (
        ("rows", ctypes.c_size_t),
        ("columns", ctypes.c_size_t),
        ("first", ctypes.c_ssize_t),
        ("count", ctypes.c_size_t),
        ("room", ctypes.c_double * MAX_TAPS),
    )

    def taps(self) -> Array:
        return np.array(self.room[: self.count])

    def matrix(self) -> Any:
        rows, columns = self.rows, self.columns
        offsets = self.first + np.arange(self.count)
        inside = (offsets > -rows) & (offsets < columns)
        taps, offsets = self.taps()[inside], offsets[inside]
        try:
            from scipy import sparse
        except ImportError:
            diagonals = np.zeros(rows + columns - 1)
            diagonals[rows - 1 + offsets] = taps
            return np.lib.stride_tricks.sliding_window_view(diagonals, columns)[::-1]
        return sparse.csc_array(sparse.diags(taps, offsets, (rows, columns)))


def matrices(function: str, d: int, fc: float, N: int) -> Matrices:
    A, B, B1, D = all_four = [Toeplitz() for _ in range(4)]
    check(getattr(quick, function)(*filter_of(d, fc), whole("N", N), *map(ctypes.byref, all_four)))
    return A.matrix(), B.matrix(), B1.matrix(), D.matrix(), A.taps(), B.taps(), B1.taps()


def ABfilt(d: int, fc: float, N: int) -> Matrices:
    """Return the matrices of the zero-phase high-pass filter H = A⁻¹B.

    Its response is ``1 / (1 + (tan(π fc) / tan(ω / 2)) ** (2 d))``. A is square of size N - 2d,
    ``B = B1 @ D`` has N columns, and D is the first difference.

    Parameters
    ----------
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    N : int
        The number of samples.

    Returns
    -------
    A, B, B1, D : matrices
        Sparse arrays if SciPy is installed. Otherwise they are read-only NumPy arrays, whose
        rows share their memory.
    a, b, b1 : ndarray
        The diagonals of A, B and B1.

    Examples
    --------
    >>> A, B, B1, D, a, b, b1 = paper.ABfilt(1, 0.25, 10)
    >>> A.shape, B.shape, b
    ((8, 8), (8, 10), array([-1.,  2., -1.]))
    """
    return matrices("spf_abfilt", d, fc, N)


def BAfilt(d: int, fc: float, N: int) -> Matrices:
    """Return `ABfilt`'s matrices for the other order, H = BA⁻¹, where A is square of size N.

    Parameters
    ----------
    d : int
        The order of the filter, whose degree is 2d.
    fc : float
        The cut-off, in cycles a sample.
    N : int
        The number of samples.

    Returns
    -------
    A, B, B1, D : matrices
        Sparse arrays if SciPy is installed. Otherwise they are read-only NumPy arrays, whose
        rows share their memory.
    a, b, b1 : ndarray
        The diagonals of A, B and B1.

    Examples
    --------
    >>> A, B, *_ = paper.BAfilt(1, 0.25, 10)
    >>> A.shape, B.shape
    ((10, 10), (8, 10))
    """
    return matrices("spf_bafilt", d, fc, N)
