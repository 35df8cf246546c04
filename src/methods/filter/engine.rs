//! Applies the filter alone.

use super::design::Design;
use crate::Result;
use crate::engine::Component::{Baseline, Residual};
use crate::engine::{Engine, Job, Options, Tick};
use crate::filter::quadratic::{Model, Quadratic};
use crate::signal::{Units, bridge, missing};

struct FilterEngine {
    design: Design,
    term: Box<dyn Quadratic>,
    missing: Vec<usize>,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    let design = Design::new(options)?;
    Ok(Box::new(FilterEngine {
        design,
        term: design.term(Model::default()),
        missing: Vec::new(),
    }))
}

impl FilterEngine {
    fn calibrate(&mut self, y: &[f64], normalised: &mut [f64]) -> Result<Units> {
        let units = Units::spanning(y);
        for (out, value) in normalised.iter_mut().zip(bridge::held(y)) {
            *out = units.normalise(value);
        }
        missing::list(y, &mut self.missing)?;
        self.term
            .prepare(y.len(), &self.missing, 1, &mut || Ok(()))
            .map(|()| units)
    }
}

impl Engine for FilterEngine {
    fn least(&self) -> usize {
        self.design.least()
    }

    fn solve(&mut self, job: &mut Job, _tick: Tick) -> Result<()> {
        let (y, [baseline, residual]) = (&job.y.real, job.out.parts([Baseline, Residual]));
        let units = self.calibrate(y, baseline)?;
        self.term.filter(baseline, residual)?;
        restore_split(units, &self.missing, baseline, residual);
        bridge::straighten_wild(baseline, y, &self.missing);
        (job.out.summary.gap, job.out.summary.converged) = (0.0, true);
        Ok(())
    }
}

/// Turns what [`Quadratic::filter`] leaves into baseline and residual, in the data's units.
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
