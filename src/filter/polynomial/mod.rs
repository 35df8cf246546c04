//! The high-pass operator of PATV: H removes the least-squares polynomial.

mod basis;
mod sweep;

pub(crate) use basis::{Basis, sums_after};
pub(crate) use sweep::Sweep;

use super::butterworth::Norms;
use super::quadratic::{Movable, Pause, Quadratic, Rows};
use crate::Result;
use crate::linalg::folded::{fold, folded_len, unfold};
use crate::linalg::reduce;
use crate::linalg::simd::{Aligned, Lanes};

/// PATV's data term, for one channel at a time.
#[derive(Default)]
pub(crate) struct PolynomialTerm {
    degree: usize,
    basis: Basis,
    sweep: Sweep,
    /// The rows' v, h, z and Δz, folded.
    rows: [Aligned; 4],
}

impl PolynomialTerm {
    pub(crate) fn new(degree: usize) -> Self {
        Self {
            degree,
            ..Self::default()
        }
    }
}

impl Movable for PolynomialTerm {
    fn direction(&mut self, rows: Rows, refactor: bool) -> Result<()> {
        let (n, [v, h, z, dz]) = (self.basis.present.len(), &mut self.rows);
        fold(&rows.h[..n], h);
        fold(&rows.z[..n], z);
        if refactor {
            fold(&rows.v[..n], v);
        }
        self.sweep.direction(Rows { v, h, z, dz }, refactor);
        unfold(dz, &mut rows.dz[..n]);
        Ok(())
    }

    fn advance(&mut self, length: &Lanes) -> Lanes {
        let Sweep { residual, step, .. } = &mut self.sweep;
        reduce::add_scaled(residual, length[0], step);
        [0.5 * reduce::dot(residual, residual); _]
    }
}

impl Quadratic for PolynomialTerm {
    fn prepare(
        &mut self,
        n: usize,
        missing: &[usize],
        _channels: usize,
        pause: Pause,
    ) -> Result<()> {
        self.basis.build(self.degree, n, missing, pause)?;
        self.sweep.prepare(&self.basis)?;
        self.rows
            .iter_mut()
            .try_for_each(|row| row.reset(folded_len(n)))
    }

    fn measured_norms(&mut self) -> Option<Norms> {
        // H is a projection, so H'H = H.
        let norm = [self.basis.largest_step_norm(); 2];
        Some(Norms { h: norm, p: norm })
    }

    fn restart(&mut self) {
        self.sweep.residual.fill(0.0);
    }

    fn pulses(&self, _lane: usize, x: &mut [f64]) {
        x.fill(0.0);
    }

    fn dual(&mut self, _lane: usize, e: &mut [f64], z: &mut [f64]) -> bool {
        unfold(&self.sweep.residual, e);
        self.basis.whiten(e);
        sums_after(e, z);
        true
    }

    fn whiten(&mut self, signal: &mut [f64]) -> Result<()> {
        self.basis.whiten(signal);
        Ok(())
    }

    fn filter(&mut self, signal: &mut [f64], residual: &mut [f64]) -> Result<()> {
        residual.copy_from_slice(signal);
        self.basis.detrend(residual);
        for (sample, &weight) in self.basis.present.iter().enumerate() {
            signal[sample] -= (1.0 - weight) * residual[sample];
            residual[sample] *= weight;
        }
        Ok(())
    }
}
