//! PATV by majorisation-minimisation (Selesnick 2013, Table 1).

use super::split::{integrate, minus};
use super::{input, route};
use crate::filter::polynomial::{Basis, Sweep, sums_after};
use crate::filter::quadratic::Rows;
use crate::linalg::folded::{fold, folded_len, unfold};
use crate::linalg::reduce;
use crate::linalg::simd::{Aligned, vectorised};
use crate::{Penalty, Result, buffer, check};

/// The result of [`patv_mm`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Patv {
    /// The steps, which start at 0.
    pub x: Vec<f64>,
    /// The polynomial.
    pub p: Vec<f64>,
    /// The objective after each iteration.
    pub cost: Vec<f64>,
    /// D x
    pub u: Vec<f64>,
    /// S'(y − x − p), which at the optimum is λφ'(u).
    pub v: Vec<f64>,
}

/// Polynomial approximation with total variation denoising: `nit` steps from Dx = 1 towards a
/// minimiser of ½‖y − p − x‖² + λ Σ φ(Dx; a), where p is a polynomial of degree `d`.
///
/// The author's program has [`Penalty::L1`], which ignores `a`.
pub fn patv_mm(y: &[f64], d: usize, lam: f64, nit: usize, pen: Penalty, a: f64) -> Result<Patv> {
    input::signal(y, d.saturating_add(1).max(2), "patv")?;
    let (lam, nit) = (check::positive("lambda", lam)?, input::iterations(nit)?);
    let (pen, a) = (pen.not_mc("pen")?, check::non_negative("a", a)?);
    let n = y.len();
    let (mut basis, mut sweep) = (Basis::default(), Sweep::default());
    basis.build(d, n, &[], &mut || Ok(()))?;
    sweep.prepare(&basis)?;
    let mut residual = buffer::collect(y.iter().copied())?;
    basis.detrend(&mut residual);
    fold(&residual, &mut sweep.residual);

    let [mut zeros, mut v, mut dz, mut magnitudes] = <[Aligned; 4]>::default();
    for vector in [&mut zeros, &mut v, &mut dz, &mut magnitudes] {
        vector.reset(folded_len(n))?;
    }
    magnitudes.fill(1.0);
    let mut cost = buffer::with_room(nit)?;
    for k in 0..nit {
        let (weights, gain) = (v.iter_mut().zip(magnitudes.iter()), 1.0 / lam);
        let (linear, square) = pen.flatness_terms(a);
        vectorised(
            #[inline(always)]
            || {
                weights.for_each(|(v, s)| {
                    *v = route::flushed(gain * s * (1.0 + linear * s * (1.0 + square * s)))
                })
            },
        );
        // Each step is taken from x = 0, so that it is the new iterate itself: u = v Δz.
        sweep.direction(
            Rows {
                v: &v,
                h: &zeros,
                z: &zeros,
                dz: &mut dz,
            },
            true,
        );
        let rows = magnitudes.iter_mut().zip(dz.iter_mut().zip(v.iter()));
        vectorised(
            #[inline(always)]
            || rows.for_each(|(s, (dz, v))| (*s, *dz) = ((v * *dz).abs(), v * *dz)),
        );
        let misfit = reduce::sum_pairs(&sweep.residual, &sweep.step, |e, step| (e + step).powi(2));
        cost.push(0.5 * misfit + lam * pen.total(&magnitudes, a));
        route::require_descent(&cost[k..])?;
    }
    let (mut u, mut v) = (buffer::zeros(n - 1)?, buffer::zeros(n - 1)?);
    unfold(&dz, &mut u);
    let x = integrate(&u)?;
    let rest = minus(y, &x)?;
    residual.copy_from_slice(&rest);
    basis.detrend(&mut residual);
    sums_after(&residual, &mut v);
    Ok(Patv {
        p: minus(&rest, &residual)?,
        x,
        cost,
        u,
        v,
    })
}
