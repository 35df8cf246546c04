//! One sweep of block coordinate relaxation (Sardy, Tseng and Bruce 2001, section II-A): through the blocks and back.

use super::problem::Problem;
use super::vector::clip;
use crate::linalg::reduce::add_scaled;
use crate::linalg::simd::{Aligned, vectorised};
use crate::prox::soft;
use crate::wavelet::{Order, Subset};
use crate::{Result, buffer};

#[derive(Default)]
pub(super) struct Sweep {
    /// A sweep leaves the residual here. It needs nothing of either beforehand.
    pub residual: Aligned,
    pub influence: Aligned,
    pub subset: Subset,
    /// Whether it keeps to `subset`. All other atoms then have coefficients of 0.
    pub narrowed: bool,
    coarse_step: Vec<f64>,
}

impl Sweep {
    pub fn prepare(&mut self, problem: &Problem) -> Result<()> {
        self.narrowed = false;
        if let Some(tree) = problem.atoms.with_subsets() {
            self.subset.prepare(tree)?;
        }
        self.residual.reset(problem.y.len())?;
        self.influence.reset(problem.y.len())?;
        buffer::refill(&mut self.coarse_step, problem.coarse.len(), 0.0)
    }

    pub fn run(&mut self, problem: &mut Problem, point: &mut [f64]) {
        self.find_residual(problem, point);
        self.relax_atoms(problem, point, Order::Forward);
        self.relax_coarse(problem, point);
        self.relax_atoms(problem, point, Order::Backward);
    }

    fn find_residual(&mut self, problem: &mut Problem, point: &[f64]) {
        if !self.narrowed {
            return problem.residual(point, &mut self.residual);
        }
        self.residual.copy_from_slice(&problem.y);
        self.subset
            .add_to(&mut self.residual, |index| -point[index]);
        problem
            .coarse
            .add_to(&mut self.residual, -1.0, &point[problem.atoms.len()..]);
    }

    /// Minimises over the outliers w_b of equation (8), and then over each block of atoms.
    fn relax_atoms(&mut self, problem: &mut Problem, point: &mut [f64], order: Order) {
        let lambda = problem.lambda;
        problem.influence(&self.residual, &mut self.influence);
        add_scaled(&mut self.residual, -1.0, &self.influence);
        if self.narrowed {
            self.subset
                .walk(&mut self.influence, order, |index, product| {
                    let before = point[index];
                    point[index] = soft(before + product, lambda);
                    before - point[index]
                });
        } else {
            let shrink = if problem.parts == 1 {
                shrink::<1>
            } else {
                shrink::<2>
            };
            problem
                .atoms
                .walk(&mut self.influence, order, &mut |start, residual| {
                    shrink(&mut point[start..], residual, lambda);
                });
        }
        add_scaled(&mut self.residual, 1.0, &self.influence);
    }

    /// Minimises over the outliers, and then steps in β: to its minimum if nothing is unobserved.
    fn relax_coarse(&mut self, problem: &mut Problem, point: &mut [f64]) {
        problem.influence(&self.residual, &mut self.influence);
        problem
            .coarse
            .step_towards(&self.influence, &mut self.coarse_step);
        problem
            .coarse
            .add_to(&mut self.residual, -1.0, &self.coarse_step);
        add_scaled(&mut point[problem.atoms.len()..], 1.0, &self.coarse_step);
    }
}

/// Step 3 of the algorithm: the soft threshold that minimises over one orthonormal block.
fn shrink<const PARTS: usize>(alpha: &mut [f64], residual: &mut [f64], lambda: f64) {
    let pairs = alpha
        .as_chunks_mut::<PARTS>()
        .0
        .iter_mut()
        .zip(residual.as_chunks_mut::<PARTS>().0);
    vectorised(
        #[inline(always)]
        move || {
            for (alpha, r) in pairs {
                let sum: [f64; PARTS] = std::array::from_fn(|part| alpha[part] + r[part]);
                *r = clip(sum, lambda);
                *alpha = std::array::from_fn(|part| sum[part] - r[part]);
            }
        },
    );
}
