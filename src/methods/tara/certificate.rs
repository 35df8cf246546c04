//! Turns an interior iterate into a point with exact zeros, and bounds that point's excess cost.
//!
//! Take any whitened residual e whose gradient z, scaled by s, the penalties can balance. By weak
//! duality, a point x with whitened residual eₓ exceeds the minimum by at most
//!
//! ```text
//! ½‖eₓ − s e‖² + penalty(x) − s z·Dx
//! ```
//!
//! Nothing in that relies on how well the interior method has solved its equations.

use super::problem::{Point, Problem};
use crate::filter::quadratic::Quadratic;
use crate::linalg::reduce;
use crate::optimise::gap::relative_gap;
use crate::{Result, buffer};
use std::hint::select_unpredictable;

#[derive(Default)]
pub(super) struct Certifier {
    pub candidate: Point,
    pub scratch: Vec<f64>,
    pub e: Vec<f64>,
    z: Vec<f64>,
}

impl Certifier {
    pub(super) fn prepare(&mut self, n: usize) -> Result<()> {
        self.candidate.reset(n)?;
        let vectors = [&mut self.scratch, &mut self.e, &mut self.z];
        vectors
            .into_iter()
            .try_for_each(|vector| buffer::refill(vector, n, 0.0))
    }

    /// Gives the candidate a lane's pulses, not yet rounded.
    pub(super) fn take_pulses(&mut self, problem: &Problem, term: &dyn Quadratic, lane: usize) {
        if problem.model.pulses {
            term.pulses(lane, &mut self.candidate.pulses);
            if problem.starts_in_pulses {
                reduce::add_scaled(&mut self.candidate.pulses, 1.0, &problem.y);
            }
        }
    }

    /// Completes a candidate that has its pulses, from each `entry`'s value and weight v. An entry is
    /// inactive if the barrier holds it more firmly than the data do: if v is below 1 over its curvature.
    pub(super) fn round(
        &mut self,
        problem: &Problem,
        curvatures: [f64; 3],
        entry: impl Fn(usize) -> [f64; 2],
    ) {
        let (rows, n) = (problem.model.rows(), problem.y.len());
        let Point { pulses, steps, .. } = &mut self.candidate;
        if problem.model.steps {
            steps[0] = 0.0;
            for i in 1..n {
                let [value, freedom] = entry(i * rows - 1);
                steps[i] =
                    steps[i - 1] + select_unpredictable(curvatures[2] * freedom > 1.0, value, 0.0);
            }
        }
        if problem.model.pulses {
            let (mut start, mut sum, mut freedom) = (0, 0.0, 0.0);
            for i in 0..n {
                sum += pulses[i];
                freedom += entry(i * rows)[1];
                if i + 1 == n || curvatures[1] * entry(i * rows + 1)[1] > 1.0 {
                    let count = (i + 1 - start) as f64;
                    let active = curvatures[0] * freedom > count;
                    pulses[start..=i].fill(if active { sum / count } else { 0.0 });
                    (start, sum, freedom) = (i + 1, 0.0, 0.0);
                }
            }
        }
    }

    /// Takes a lane's dual point, and returns the largest s, up to 1, that makes it feasible.
    fn dual_scale(&mut self, problem: &Problem, term: &mut dyn Quadratic, lane: usize) -> f64 {
        let Self { e, z, .. } = self;
        if !term.dual(lane, e, z) || !reduce::dot(z, z).is_finite() {
            e.fill(0.0);
            z.fill(0.0);
        }
        z[e.len() - 1] = 0.0;
        let mut scale = 1.0;
        if problem.model.steps {
            for (z, weight) in z.iter().zip(&problem.weights[2]) {
                if scale * z.abs() > *weight {
                    scale = weight / z.abs();
                }
            }
        }
        if problem.model.pulses {
            // Dinkelbach's iteration, which converges superlinearly.
            while let Some(less) = violated(z, &problem.weights, scale) {
                scale = less;
            }
        }
        scale
    }

    /// Finds the candidate's misfit, and leaves its whitened residual in `scratch`. False if rounding
    /// forbids that.
    pub(super) fn measure(&mut self, problem: &Problem, term: &mut dyn Quadratic) -> bool {
        let Point {
            pulses,
            steps,
            misfit,
        } = &mut self.candidate;
        let parts = pulses.iter().zip(&*steps).zip(&problem.y);
        for (rest, ((pulses, steps), y)) in self.scratch.iter_mut().zip(parts) {
            *rest = y - (pulses + steps);
        }
        let is_whitened = term.whiten(&mut self.scratch).is_ok();
        *misfit = 0.5 * reduce::dot(&self.scratch, &self.scratch);
        is_whitened
    }

    /// Bounds the candidate's excess by a lane's dual point, and keeps it if it is the best yet.
    pub(super) fn judge(&mut self, problem: &mut Problem, term: &mut dyn Quadratic, lane: usize) {
        let scale = self.dual_scale(problem, term, lane);
        let penalty = problem.penalty(&self.candidate, &mut self.scratch);
        if !self.measure(problem, term) {
            return;
        }
        let Self {
            candidate,
            scratch,
            e,
            z,
        } = self;
        let parts = candidate.pulses.windows(2).zip(candidate.steps.windows(2));
        for (z, (pulses, steps)) in z.iter_mut().zip(parts) {
            *z *= (pulses[1] + steps[1]) - (pulses[0] + steps[0]);
        }
        let apart = reduce::sum_pairs(scratch, e, |ours, dual| (ours - scale * dual).powi(2));
        let excess = 0.5 * apart + (penalty - scale * reduce::sum(z, |work| work));
        let cost = candidate.misfit + penalty;
        let gap = relative_gap(excess, cost, z.len());
        if gap < problem.gap {
            (problem.gap, problem.excess) = (gap, gap * cost);
            std::mem::swap(&mut problem.best, candidate);
        }
    }
}

/// If the pulses' penalties cannot balance `scale` times the gradient, a lower scale that the
/// worst stretch of samples allows.
///
/// They can exactly if, on every stretch, the change in z is within the weights on its values plus
/// those on the two differences that bound it. Kadane's scan finds the worst stretch.
fn violated(z: &[f64], [values, jumps, _]: &[Vec<f64>; 3], scale: f64) -> Option<f64> {
    // For a rise and for a fall: z before the stretch, with that sign, and the weights so far.
    let mut open = [(0.0, 0.0); 2];
    let (mut worst, mut allowed) = (0.0, scale);
    for (n, ((&z, value), &jump)) in z.iter().zip(values).zip(jumps).enumerate() {
        let jump = if n + 1 == values.len() { 0.0 } else { jump };
        for ((before, weight), z) in open.iter_mut().zip([z, -z]) {
            *weight += value;
            let over = scale * (z - *before) - *weight;
            if over - jump > worst {
                (worst, allowed) = (over - jump, (*weight + jump) / (z - *before));
            }
            if over < -jump {
                (*before, *weight) = (z, jump);
            }
        }
    }
    (allowed < scale).then_some(allowed)
}
