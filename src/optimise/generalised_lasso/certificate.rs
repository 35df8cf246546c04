//! Turns an interior iterate into a point with exact zeros, and bounds that point's excess cost.
//!
//! Take a whitened residual e and multipliers z that balance its gradient, and scale both by an s that brings z
//! within the weights. By weak duality, a point with the whitened residual eₓ and the rows u exceeds the
//! minimum by at most
//!
//! ```text
//! ½‖eₓ − s e‖² + penalty(u) − s z·u
//! ```
//!
//! The balance is not taken from the interior method, whose weights span many orders of magnitude. One solve
//! with even weights restores it.

use super::terms::Terms;
use crate::filter::higher_order::{OrderSweep, OrderTerm, Orders, Point};
use crate::filter::quadratic::Rows;
use crate::linalg::reduce;
use crate::optimise::gap::relative_gap;
use crate::optimise::interior::Iterate;
use crate::{Result, buffer};

/// It keeps the even weights positive when a fit is perfect.
const LEAST_COST: f64 = 1e-60;

/// A point with its rows, in normalised units.
#[derive(Default)]
pub(crate) struct Fit {
    pub point: Point,
    pub rows: Vec<f64>,
    pub cost: f64,
    pub gap: f64,
}

#[derive(Default)]
pub(crate) struct Certifier {
    pub candidate: Fit,
    /// Each row's weight v before the last step.
    before: Vec<f64>,
    v: Vec<f64>,
    h: Vec<f64>,
    dz: Vec<f64>,
}

impl Certifier {
    pub(crate) fn prepare(&mut self, rows: usize) -> Result<()> {
        [&mut self.before, &mut self.v, &mut self.h, &mut self.dz]
            .into_iter()
            .try_for_each(|vector| buffer::refill(vector, rows, 0.0))
    }

    pub(crate) fn note(&mut self, iterate: &Iterate) {
        let rows = self.before.len();
        self.before.copy_from_slice(&iterate.freedoms()[..rows]);
    }

    /// Makes the candidate, with 0 in the rows that are inactive if `is_sparse`. Returns whether it could.
    pub(crate) fn round(
        &mut self,
        (y, terms): (&[f64], &Terms),
        (iterate, term): (&Iterate, &mut OrderTerm),
        is_sparse: bool,
    ) -> Result<bool> {
        let Self {
            candidate,
            before,
            v,
            h,
            dz,
        } = self;
        buffer::refill(&mut candidate.rows, v.len(), 0.0)?;
        // Beyond this the data hold a row more firmly than the barrier does.
        let is_free = |row: usize| !is_sparse || iterate.freedom(0, row) > 1.0;
        if terms.orders() == Orders::UpToSecond {
            let (pulses, count) = (&mut h[..y.len()], terms.list().len());
            for (n, (pulse, &x)) in pulses.iter_mut().zip(&term.point.x).enumerate() {
                *pulse = if is_free(n * count) { x } else { 0.0 };
            }
            let is_sound = term.sweep.flatten((y, pulses), &mut candidate.point, dz)?;
            terms.differentiate(pulses, &[], &mut candidate.rows);
            return Ok(is_sound);
        }
        // A high difference moves all that follows it, so the other rows must make up for those that go. This
        // is the predictor with those pinned. An active row's v grows as the gap closes, whatever its scale.
        for row in 0..v.len() {
            let freedom = iterate.freedom(0, row);
            v[row] = if is_free(row) || freedom > before[row] {
                freedom
            } else {
                0.0
            };
            h[row] = -iterate.value(0, row);
        }
        let z = iterate.multipliers();
        term.sweep.solve(&term.point.e, Rows { v, h, z, dz }, true);
        candidate.point.copy(&term.point)?;
        candidate.point.advance(1.0, &term.sweep.step);
        let tied = y.len() - terms.list()[0].order;
        (0..tied).for_each(|row| candidate.rows[row] = v[row] * dz[row]);
        Ok(true)
    }

    /// Bounds the candidate's excess by the dual point nearest to `e` and `z`, and keeps it if it is the best.
    pub(crate) fn judge(
        &mut self,
        terms: &Terms,
        sweep: &mut OrderSweep,
        (e, z): (&[f64], &[f64]),
        best: &mut Fit,
    ) {
        let Self {
            candidate,
            v,
            h,
            dz,
            ..
        } = self;
        let penalty = terms.penalty(&candidate.rows);
        candidate.cost = candidate.point.misfit() + penalty;
        // Moving a multiplier by its whole weight then counts for as much as the whole cost.
        for (v, [upper, lower]) in v.iter_mut().zip(terms.weights()) {
            *v = candidate.cost.max(LEAST_COST) / (upper * lower);
        }
        h.fill(0.0);
        sweep.solve(e, Rows { v, h, z, dz }, true);
        let (mut most, mut work) = (1.0f64, 0.0);
        for (row, [upper, lower]) in terms.weights().take(dz.len()).enumerate() {
            let z = z[row] + dz[row];
            if z > most * upper || -z > most * lower {
                most = (z / upper).max(-z / lower);
            }
            work += z * candidate.rows[row];
        }
        let (scale, is_sound, dual) = (most.recip(), sweep.is_sound(), &mut sweep.step.e);
        reduce::add_scaled(dual, 1.0, e);
        let apart = reduce::sum_pairs(&candidate.point.e, dual, |ours, dual| {
            (ours - scale * dual).powi(2)
        });
        let excess = if is_sound {
            0.5 * apart + (penalty - scale * work)
        } else {
            f64::NAN
        };
        candidate.gap = relative_gap(excess, candidate.cost, e.len());
        if (candidate.gap, candidate.cost) < (best.gap, best.cost) {
            std::mem::swap(best, candidate);
        }
    }
}
