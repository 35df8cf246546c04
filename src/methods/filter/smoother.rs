//! Splits a signal into its low-pass and high-pass parts.

use crate::Result;
use crate::engine::Design;
use crate::filter::quadratic::Model;
use crate::optimise::routes::Routes;
use crate::signal::{Units, bridge, missing};

pub(crate) struct Smoother {
    pub design: Design,
    routes: Routes,
    missing: Vec<usize>,
}

impl Smoother {
    pub(crate) fn new(design: Design) -> Self {
        Self {
            design,
            routes: Routes::new(design, Model::default()),
            missing: Vec::new(),
        }
    }

    /// Changes a cut-off that was not given.
    pub(crate) fn tune(&mut self, fc: f64) {
        self.design = self.design.tuned(fc);
        self.routes.retune(self.design);
    }

    /// The baseline bridges the missing samples of `y`, and the residual is NaN there.
    pub(crate) fn split(
        &mut self,
        y: &[f64],
        baseline: &mut [f64],
        residual: &mut [f64],
    ) -> Result<()> {
        let units = Units::spanning(y);
        for (out, value) in baseline.iter_mut().zip(bridge::held(y)) {
            *out = units.normalise(value);
        }
        missing::list(y, &mut self.missing)?;
        self.routes
            .prepare(y.len(), &self.missing, 1, &mut || Ok(()))?;
        self.routes.filter(&self.missing, baseline, residual)?;
        restore_split(units, &self.missing, baseline, residual);
        bridge::straighten_overshoot(baseline, y, &self.missing);
        Ok(())
    }
}

/// Turns what [`Routes::filter`] leaves into baseline and residual, in the data's units.
pub(crate) fn restore_split(
    units: Units,
    missing: &[usize],
    signal: &mut [f64],
    residual: &mut [f64],
) {
    for (signal, residual) in signal.iter_mut().zip(&mut *residual) {
        *signal = units.restore(*signal - *residual);
        *residual *= units.scale;
    }
    missing.iter().for_each(|&n| residual[n] = f64::NAN);
}
