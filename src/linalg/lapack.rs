//! The one call of LAPACK.
//!
//! `dgbtrf` keeps narrow bands on its stack-only path, so any number of threads may call it. Its
//! partner `dgbtrs` is not called: through `dtbsv` it takes a large buffer from OpenBLAS's
//! allocator, which the thread-free build does not lock and which never reports failure.

use openblas_src as _;

/// Factors a square band matrix in place, with an entry of `pivots` for each row. It fails with the
/// first unknown that has no pivot, counting from 1.
pub(super) fn factor(
    entries: &mut [f64],
    half_width: usize,
    pivots: &mut [i32],
) -> Result<(), usize> {
    let height = 3 * half_width + 1;
    assert!(entries.len() == pivots.len() * height && entries.len() <= i32::MAX as usize);
    let (n, k, mut info) = (pivots.len() as i32, half_width as i32, 0);
    // SAFETY: the buffers have the sizes passed, which fit an `i32`.
    unsafe { lapack::dgbtrf(n, n, k, k, entries, height as i32, pivots, &mut info) };
    match info {
        0 => Ok(()),
        _ => Err(info as usize),
    }
}
