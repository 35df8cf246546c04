//! Runs the trials from which the cut-off and the first weight are chosen.

use super::choice::Scales;
use super::cutoff::{CutoffPath, TRIALS};
use super::fit::fit;
use crate::engine::{Design, Tick};
use crate::optimise::gap::Goal;
use crate::optimise::generalised_lasso::optimiser::Optimiser;
use crate::signal::means::Means;
use crate::{Result, buffer};

/// No cut-off is higher, in cycles a sample or a block.
pub(super) const HIGHEST: f64 = 0.25;

/// A trial needs its baseline to a small share of σ.
const TRIAL: Goal = Goal {
    gap: 1e-4,
    iterations: 200,
};

/// The share of the time that the trials take.
pub(super) const TRIALS_SHARE: f64 = 0.4;

pub(super) struct Trials {
    /// The filter and the weights, as far as they are given.
    design: Design,
    lambda: Option<[f64; 3]>,
    path: CutoffPath,
    scratch: Vec<f64>,
}

impl Trials {
    pub(super) fn new(design: Design, lambda: Option<[f64; 3]>) -> Self {
        Self {
            design,
            lambda,
            path: CutoffPath::default(),
            scratch: Vec::new(),
        }
    }

    /// Fits the blocks at this cut-off and these weights, both as for the whole record, and charges that fit.
    fn try_out(
        &mut self,
        optimiser: &mut Optimiser,
        scales: Scales,
        fc: f64,
        lambda: [f64; 3],
        suppleness: f64,
        tick: Tick,
    ) -> Result<()> {
        let (blocks, length) = (&self.path.blocks, self.path.length as f64);
        let design = self.design.tuned((fc * length).min(HIGHEST));
        let lambda =
            [0, 1, 2].map(|order| lambda[order] / scales.noise / length.powi(order as i32));
        buffer::refill(&mut self.scratch, blocks.len(), 0.0)?;
        fit(
            optimiser,
            (blocks, &mut self.scratch),
            (design, lambda, scales.asymmetry),
            TRIAL,
            tick,
        )?;
        self.path.add(suppleness, &self.scratch, scales.sign());
        Ok(())
    }

    /// Chooses the cut-off and the weights, as far as they are not given. `record` is in units of its noise.
    pub(super) fn choose(
        &mut self,
        optimiser: &mut Optimiser,
        record: &Means,
        scales: Scales,
        tick: Tick,
    ) -> Result<(Design, [f64; 3])> {
        if let (true, Some(lambda)) = (self.design.is_given, self.lambda) {
            return Ok((self.design, lambda));
        }
        let (order, lambda) = (
            self.design.filter.d,
            self.lambda.unwrap_or(scales.weights(None)),
        );
        self.path
            .start(record, scales.width, self.design.least(), &mut self.scratch)?;
        if self.design.is_given {
            self.try_out(
                optimiser,
                scales,
                self.design.fc(),
                lambda,
                1.0,
                &mut |_| tick(0.0),
            )?;
            return Ok((
                self.design,
                scales.weights(Some(self.path.verdict().filled)),
            ));
        }
        for trial in 0..TRIALS {
            let (suppleness, done) = (self.path.suppleness(trial), trial as f64 / TRIALS as f64);
            let fc = scales.cutoff(suppleness, lambda, order);
            self.try_out(optimiser, scales, fc, lambda, suppleness, &mut |_| {
                tick(TRIALS_SHARE * done)
            })?;
        }
        let verdict = self.path.verdict();
        let lambda = self.lambda.unwrap_or(scales.weights(Some(verdict.filled)));
        Ok((
            self.design.tuned(
                scales
                    .cutoff(verdict.suppleness, lambda, order)
                    .min(HIGHEST),
            ),
            lambda,
        ))
    }
}
