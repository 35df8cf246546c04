//! TV denoising of samples that have weights, which is trend filtering of degree 0.

use crate::engine::Component::{Baseline, Corrected, Denoised, Steps};
use crate::engine::settings::{LAMBDA_RULE, PENALTY};
use crate::engine::{Engine, Job, Options, Tick};
use crate::methods::events::{Source, listed};
use crate::methods::trend_filter::engine::Pieces;
use crate::{Penalty, Result, check};

struct Weighted(Pieces);

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    let penalty = options.get(PENALTY);
    check::that(
        penalty == Penalty::L1,
        "Penalty",
        penalty,
        "'l1' when Weights is given",
    )?;
    let pieces = Pieces::new(options, 0, options.get(LAMBDA_RULE));
    Ok(listed(Weighted(pieces), Source::Components, options))
}

impl Engine for Weighted {
    fn least(&self) -> usize {
        self.0.least()
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.0.fit(job, tick)?;
        let [baseline, steps, denoised, corrected] =
            job.out.parts([Baseline, Steps, Denoised, Corrected]);
        baseline.fill(denoised[0]);
        for (n, y) in job.y.real.iter().enumerate() {
            steps[n] = denoised[n] - denoised[0];
            corrected[n] = y - steps[n];
        }
        Ok(())
    }
}
