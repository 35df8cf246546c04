//! From channels to weighted ℓ₁ problems, and back.

use super::nested::{match_noise, reweight};
use super::plan::{Baseline, Plan};
use super::problem::{Point, Problem};
use super::weighted::{MODEST_LENGTH, Weighted};
use crate::Result;
use crate::engine::Component::{self, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::settings::DEGREE;
use crate::engine::{Engine, Job, Options, Summary, Tick};
use crate::filter::quadratic::Model;
use crate::linalg::simd::MAX_LANES;
use crate::methods::filter::{Design, restore_split};
use crate::prox::Penalty;
use crate::signal::{bridge, missing, noise};

/// The fewest channels that are worth solving abreast. A step on whole vectors takes between two
/// and three times as long as one on a channel.
const FEWEST_ABREAST: usize = 3;

struct SparseEngine {
    plan: Plan,
    weighted: Weighted,
    /// The point at which a non-convex penalty is linearised.
    anchor: Point,
}

pub(super) fn filtered(model: Model, options: &Options) -> Result<Box<dyn Engine>> {
    Plan::new(model, Baseline::LowPass(Design::new(options)?), options).map(build)
}

pub(super) fn polynomial(options: &Options) -> Result<Box<dyn Engine>> {
    Plan::new(
        Model::STEPS,
        Baseline::Polynomial(options.get(DEGREE)),
        options,
    )
    .map(build)
}

fn build(plan: Plan) -> Box<dyn Engine> {
    Box::new(SparseEngine {
        weighted: Weighted::new(&plan),
        plan,
        anchor: Point::default(),
    })
}

impl SparseEngine {
    /// Sets up a lane's problem, and records σ and λ. Returns λ, by TARA's three terms.
    fn calibrate(&mut self, lane: usize, job: &mut Job) -> Result<[f64; 3]> {
        let (plan, weighted, y) = (&self.plan, &mut self.weighted, &job.y.real);
        let sigma = match plan.sigma {
            Some(sigma) => sigma,
            None => noise::from_differences(y, &mut weighted.convex.certifier.scratch)?,
        };
        let by_rule = || weighted.norms.lambdas(sigma, plan.theta, plan.beta);
        let lambda = plan.lambda.unwrap_or_else(by_rule);
        job.out.summary.sigma = sigma;
        job.out.lambda.copy_from_slice(&lambda[plan.model.terms()]);
        weighted.problems[lane].load(plan.model, y)?;
        weighted.problems[lane].set_lambda(lambda)?;
        Ok(lambda)
    }

    /// Solves the first problem. Returns its normalised cost, and whether its λ has settled.
    fn minimise(&mut self, lambda: [f64; 3], job: &mut Job, tick: Tick) -> Result<(f64, bool)> {
        let Self {
            plan,
            weighted,
            anchor,
        } = self;
        if plan.penalty != Penalty::L1 {
            return Ok((reweight(weighted, plan, anchor, tick)?, true));
        }
        if !plan.matches_noise {
            weighted.solve_alone(plan.goal, tick)?;
            return Ok((weighted.cost(0), true));
        }
        let (factor, settled) = match_noise(weighted, plan.goal, lambda, job.out.sigma(), tick)?;
        job.out
            .lambda
            .iter_mut()
            .for_each(|lambda| *lambda *= factor);
        Ok((weighted.cost(0), settled))
    }

    /// Writes a lane's best point, whose normalised cost is `cost`, and all that follows from it.
    fn restore(&mut self, lane: usize, cost: f64, job: &mut Job) -> Result<()> {
        let Weighted {
            term,
            problems,
            missing,
            ..
        } = &mut self.weighted;
        let Problem {
            units,
            y,
            best,
            gap,
            iterations,
            ..
        } = &problems[lane];
        let [baseline, residual, denoised, corrected, pulses, steps] = job.out.parts([
            Component::Baseline,
            Residual,
            Denoised,
            Corrected,
            Pulses,
            Steps,
        ]);
        for n in 0..y.len() {
            baseline[n] = y[n] - (best.pulses[n] + best.steps[n]);
        }
        term.filter(baseline, residual)?;
        restore_split(*units, missing, baseline, residual);
        if let Baseline::LowPass(..) = self.plan.baseline {
            bridge::straighten_wild(baseline, &job.y.real, missing);
        }
        for n in 0..y.len() {
            let sparse = units.scale * (best.pulses[n] + best.steps[n]);
            (denoised[n], corrected[n]) = (baseline[n] + sparse, job.y.real[n] - sparse);
        }
        for (out, normalised) in [(pulses, &best.pulses), (steps, &best.steps)] {
            out.iter_mut()
                .zip(normalised)
                .for_each(|(out, x)| *out = units.scale * x);
        }
        job.out.summary = Summary {
            cost: units.restore_cost(cost),
            gap: *gap,
            iterations: *iterations,
            converged: *gap <= self.plan.goal.gap,
            ..job.out.summary
        };
        Ok(())
    }
}

impl Engine for SparseEngine {
    fn least(&self) -> usize {
        self.plan.least()
    }

    fn group(&self) -> usize {
        let plan = &self.plan;
        match plan.swept().is_some() && plan.penalty == Penalty::L1 && !plan.matches_noise {
            true => self.weighted.problems.len(),
            false => 1,
        }
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.weighted.prepare(&job.y.real, 1)?;
        let lambda = self.calibrate(0, job)?;
        let (cost, settled) = self.minimise(lambda, job, tick)?;
        self.restore(0, cost, job)?;
        job.out.summary.converged &= settled;
        Ok(())
    }

    fn solve_together(&mut self, jobs: &mut [Job], tick: Tick) -> Result<()> {
        let lanes = self.weighted.problems.len();
        let Some(first) = jobs.iter().position(|job| job.out.error.is_none()) else {
            return Ok(());
        };
        let (mut members, mut count) = ([0; MAX_LANES], 0);
        for (index, job) in jobs.iter().enumerate().skip(first) {
            if job.out.error.is_none()
                && (index == first || missing::coincide(&jobs[first].y.real, &job.y.real))
            {
                members[count] = index;
                count += 1;
            }
        }
        if count < lanes.min(FEWEST_ABREAST) || jobs[first].y.len() > MODEST_LENGTH {
            return Ok(());
        }
        self.weighted.prepare(&jobs[first].y.real, lanes)?;
        for (lane, &index) in members[..count].iter().enumerate() {
            self.calibrate(lane, &mut jobs[index])?;
        }
        self.weighted.solve_abreast(count, self.plan.goal, tick)?;
        for (lane, &index) in members[..count].iter().enumerate() {
            // The others go on to `solve`, which has the chain to fall back on.
            if self.weighted.problems[lane].gap <= self.plan.goal.gap {
                let cost = self.weighted.cost(lane);
                self.restore(lane, cost, &mut jobs[index])?;
            }
        }
        Ok(())
    }
}
