//! Positive definite band systems, wider than the filters' and of any length up to a known one.

use super::simd::vectorised;

/// One more than the largest half-width.
pub(crate) const WIDTH: usize = 32;

/// Row i's entries (i, i + lag); once factored, 1/pivot and then the multipliers.
pub(crate) type Row = [f64; WIDTH];

/// L D L' of a band matrix of half-width `p`. Whole rows are combined, as that vectorises.
pub(crate) fn factor(rows: &mut [Row], p: usize) {
    vectorised(
        #[inline(always)]
        || {
            // The latest rows of D L', with zeros after them so that they can be read shifted.
            let mut recent = [[0.0; 2 * WIDTH]; WIDTH];
            for i in 0..rows.len() {
                let mut row = rows[i];
                for lag in (1..p.min(i).min(WIDTH - 1) + 1).rev() {
                    let multiplier = rows[i - lag][lag];
                    let above = &recent[(i - lag) % WIDTH][lag..lag + WIDTH];
                    for k in 0..WIDTH {
                        row[k] -= multiplier * above[k];
                    }
                }
                recent[i % WIDTH][..WIDTH].copy_from_slice(&row);
                let inverse = 1.0 / row[0];
                for k in 0..WIDTH {
                    rows[i][k] = row[k] * inverse;
                }
                rows[i][0] = inverse;
            }
        },
    );
}

/// Overwrites the right-hand side `x` with the solution, given the result of [`factor`].
pub(crate) fn substitute(rows: &[Row], p: usize, x: &mut [f64]) {
    let n = rows.len();
    // The nearest entry comes last in each sum, as it is the one being waited for.
    for i in 0..n {
        let first = i.saturating_sub(p);
        let above = rows[first..i].iter().zip(&x[first..i]).zip(first..i);
        x[i] -= above
            .map(|((row, x), k)| row[(i - k) % WIDTH] * x)
            .sum::<f64>();
    }
    for (i, row) in rows.iter().enumerate().rev() {
        let below = row[1..=p].iter().zip(&x[i + 1..n]).rev();
        x[i] = x[i] * row[0] - below.map(|(entry, x)| entry * x).sum::<f64>();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_band_solve_leaves_no_residual() {
        for (n, p) in [(1, 4), (3, 20), (90, 4), (90, WIDTH - 2)] {
            let entry = |i: usize, j: usize| match i.abs_diff(j) {
                0 => 2.0 * p as f64,
                lag if lag <= p && i.max(j) < n => ((i * j + i + j) as f64).sin(),
                _ => 0.0,
            };
            let row = |i| std::array::from_fn(|lag| entry(i, i + lag));
            let mut rows: Vec<Row> = (0..n).map(row).collect();
            let mut x: Vec<f64> = (0..n).map(|i| i as f64 + 1.0).collect();
            factor(&mut rows, p);
            substitute(&rows, p, &mut x);
            for i in 0..n {
                let product: f64 = (0..n).map(|j| entry(i, j) * x[j]).sum();
                assert!(
                    (product - i as f64 - 1.0).abs() < 1e-12,
                    "n {n}, p {p}, row {i}"
                );
            }
        }
    }
}
