//! From channels to weighted ℓ₁ problems, and back.

use super::noise_rule::match_noise;
use super::nonconvex::Nonconvex;
use super::plan::{Baseline, Plan};
use super::problem::Problem;
use super::selection::Selection;
use super::weighted::{MODEST_LENGTH, Weighted};
use super::windows::Windows;
use crate::Result;
use crate::engine::Component::{self, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::Design;
use crate::engine::diagnostics;
use crate::engine::settings::DEGREE;
use crate::engine::{Engine, Job, Options, Role, Summary, Tick};
use crate::filter::quadratic::Model;
use crate::linalg::simd::MAX_LANES;
use crate::methods::events::{ANY_EVENTS, FALSE_ALARMS, Sampling, Source, Survey, listed};
use crate::methods::filter::restore_split;
use crate::optimise::interior::{QUIETEST, WIDEST_RANGE};
use crate::optimise::risk::SEARCHABLE;
use crate::prox::Penalty;
use crate::signal::colour::Colour;
use crate::signal::{Noise, NoiseEstimator, Sampled, bridge, missing};

/// The fewest channels that are worth solving together. A step on whole vectors takes between two
/// and three times as long as one on a channel.
const FEWEST_ABREAST: usize = 3;

/// Up to this degree a polynomial is a trend, which may be continued through missing samples.
const TAME_DEGREE: usize = 2;

/// The share of the time that the study of the background takes, if there is one.
const STUDY_SHARE: f64 = 0.7;

struct SparseEngine {
    plan: Plan,
    weighted: Weighted,
    windows: Windows,
    nonconvex: Nonconvex,
    estimator: NoiseEstimator,
    selection: Selection,
    survey: Survey,
    /// Of neighbouring samples of white noise, once filtered. It is worked out when first needed.
    white_correlation: Option<f64>,
}

pub(crate) fn filtered(model: Model, options: &Options) -> Result<Box<dyn Engine>> {
    build(model, Baseline::LowPass(Design::new(options)?), options)
}

pub(crate) fn polynomial(options: &Options) -> Result<Box<dyn Engine>> {
    let baseline = Baseline::Polynomial(options.get(DEGREE));
    build(Model::STEPS, baseline, options)
}

fn build(model: Model, baseline: Baseline, options: &Options) -> Result<Box<dyn Engine>> {
    let plan = Plan::new(model, baseline, options)?;
    let engine = SparseEngine {
        weighted: Weighted::new(&plan),
        windows: Windows::new(&plan),
        estimator: NoiseEstimator::default(),
        selection: Selection::default(),
        survey: Survey::new(ANY_EVENTS),
        white_correlation: None,
        plan,
        nonconvex: Nonconvex::default(),
    };
    Ok(listed(engine, Source::Components, options))
}

impl SparseEngine {
    /// Finds the background's spectrum if it is needed, and the cut-off if none was given.
    fn study(&mut self, job: &Job, tick: Tick) -> Result<()> {
        let Baseline::LowPass(design) = &mut self.plan.baseline else {
            return Ok(());
        };
        let recalled = job.recalled();
        if recalled.is_none() && (self.plan.by_spectrum || !design.is_given) {
            self.survey.learn(
                &job.y.real,
                &Sampling::default(),
                FALSE_ALARMS,
                &mut |fraction| tick(STUDY_SHARE * fraction),
            )?;
        }
        if !design.is_given {
            let best = || self.survey.profile().cutoff(design.filter.d);
            *design = match job.role {
                Role::Record => design.tuned(best()),
                Role::Calibration { lowest_cutoff, .. } => design.tuned(best().max(lowest_cutoff)),
                Role::Window { .. } => design.recalled(job.calibration.cutoff),
            };
            self.weighted.retune(*design);
            self.white_correlation = None;
        }
        Ok(())
    }

    /// Sets up a lane's problem, and records σ and λ. Returns the noise.
    fn calibrate(&mut self, lane: usize, job: &mut Job, tick: Tick) -> Result<Noise> {
        let (plan, weighted, y) = (&self.plan, &mut self.weighted, &job.y.real);
        // The pulses' values may feel the background more or less than the differences do.
        let (noise, for_values) = match (plan.sigma, plan.baseline) {
            (Some(sigma), _) => (Noise::white(sigma), 1.0),
            _ if job.recalled().is_some() => (Noise::white(job.calibration.sigma), 1.0),
            (None, Baseline::LowPass(design)) if plan.by_spectrum => {
                let [values, differences] = self.survey.profile().as_white(design.filter);
                (
                    Noise::white(differences),
                    if differences > 0.0 {
                        values / differences
                    } else {
                        1.0
                    },
                )
            }
            (None, _) => (self.estimator.by_changes(y)?, 1.0),
        };
        if let Baseline::LowPass(design) = plan.baseline {
            job.out.summary.cutoff = design.cutoff;
        }
        weighted.problems[lane].load(plan.model, y)?;
        let units = weighted.problems[lane].units;
        let floor = if plan.sigma.is_none() && noise.sigma == 0.0 {
            QUIETEST * units.scale
        } else {
            0.0
        };
        let by_rule = || {
            let [values, differences, steps] =
                weighted
                    .norms
                    .lambdas(noise.in_sums().max(floor), plan.theta, plan.beta);
            [for_values * values, differences, steps]
        };
        let recalled = job
            .recalled()
            .map(|known| plan.model.by_term(&known.lambda));
        let mut lambda = recalled.or(plan.lambda).unwrap_or_else(by_rule);
        weighted.problems[lane].set_lambda(lambda)?;
        if plan.by_risk && noise.sigma > floor && SEARCHABLE.contains(&(noise.sigma / units.scale))
        {
            let doubt;
            (lambda[2], doubt) = self.selection.least_risk(weighted, plan, y, noise, tick)?;
            weighted.problems[lane].set_lambda(lambda)?;
            job.out.warn(doubt)?;
        }
        job.out.summary.sigma = noise.sigma;
        job.out.lambda.copy_from_slice(&lambda[plan.model.terms()]);
        Ok(noise)
    }

    /// Adds the doubts that a restored channel gives rise to.
    fn review(&mut self, noise: Noise, job: &mut Job) -> Result<()> {
        if job.recalled().is_some() {
            return Ok(());
        }
        let plan = &self.plan;
        let wild = diagnostics::wild_sample(&job.y.real, noise, WIDEST_RANGE);
        job.out.warn(wild)?;
        let is_told = plan.sigma.is_some() || plan.lambda.is_some();
        if is_told || plan.by_spectrum || wild.is_some() {
            return Ok(());
        }
        let loudest = Sampled::evenly(&job.y.real).loudest(noise.sigma);
        job.out.warn(diagnostics::uneven_noise(loudest))?;
        if plan.by_risk {
            return diagnostics::review_outliers(&mut job.out, |_| noise.sigma);
        }
        let [residual] = job.out.parts([Residual]);
        let if_white = self
            .white_correlation
            .get_or_insert_with(|| match plan.baseline {
                Baseline::LowPass(design) => design.filter.white_correlation(),
                Baseline::Polynomial(_) => 0.0,
            });
        let doubt = diagnostics::correlated_noise(Colour::of(residual, noise, *if_white));
        job.out.warn(doubt)
    }

    /// Solves the first problem. Returns its normalised cost.
    fn minimise(&mut self, noise: Noise, job: &mut Job, tick: Tick) -> Result<f64> {
        let Self {
            plan,
            weighted,
            nonconvex,
            ..
        } = self;
        if plan.penalty != Penalty::L1 {
            return nonconvex.solve(weighted, plan, tick);
        }
        if plan.matches_noise && job.recalled().is_none() {
            let factor = match_noise(weighted, plan.goal, noise.sigma, tick)?;
            job.out
                .lambda
                .iter_mut()
                .for_each(|lambda| *lambda *= factor);
        } else {
            weighted.solve_alone(plan.goal, tick)?;
        }
        Ok(weighted.cost(0))
    }

    /// The same for a long record, which is solved whole only if its windows do not agree.
    fn minimise_by_windows(&mut self, y: &[f64], tick: Tick) -> Result<f64> {
        let (weighted, goal) = (&mut self.weighted, self.plan.goal);
        self.windows.solve(weighted, y, &self.plan, tick)?;
        let Problem {
            gap, iterations, ..
        } = weighted.problems[0];
        if gap > goal.gap && (iterations < goal.iterations || gap.is_infinite()) {
            weighted.problems[0].iterations = 0;
            weighted.prepare(y, 1, tick)?;
            weighted.solve_alone(goal, tick)?;
        }
        Ok(weighted.cost(0))
    }

    /// Writes a lane's best point, whose normalised cost is `cost`, and all that follows from it.
    fn restore(&mut self, lane: usize, cost: f64, job: &mut Job) -> Result<()> {
        let Weighted {
            routes,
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
        routes.filter(missing, baseline, residual)?;
        restore_split(*units, missing, baseline, residual);
        if !matches!(self.plan.baseline, Baseline::Polynomial(0..=TAME_DEGREE)) {
            bridge::straighten_overshoot(baseline, &job.y.real, missing);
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
        match self.plan.runs_abreast(MODEST_LENGTH) {
            true => self.weighted.problems.len(),
            false => 1,
        }
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.plan.check_work(job.y.len())?;
        self.study(job, tick)?;
        let is_long = self.windows.suit(&self.plan, job.y.len());
        self.weighted
            .prepare(&job.y.real, usize::from(!is_long), tick)?;
        let noise = self.calibrate(0, job, tick)?;
        let cost = match is_long {
            true => self.minimise_by_windows(&job.y.real, tick)?,
            false => self.minimise(noise, job, tick)?,
        };
        self.restore(0, cost, job)?;
        self.review(noise, job)
    }

    fn solve_together(&mut self, jobs: &mut [Job], tick: Tick) -> Result<()> {
        let lanes = self.weighted.problems.len();
        // In a stream a channel's route, and so its rounding, must not depend on what becomes of the others.
        let is_live = jobs[0].role != Role::Record;
        let is_eligible = |job: &Job| {
            job.out.error.is_none() && !(is_live && job.y.real.iter().any(|y| y.is_nan()))
        };
        let Some(first) = jobs.iter().position(is_eligible) else {
            return Ok(());
        };
        let (mut members, mut count) = ([0; MAX_LANES], 0);
        for (index, job) in jobs.iter().enumerate().skip(first) {
            if is_eligible(job)
                && (index == first || missing::coincide(&jobs[first].y.real, &job.y.real))
            {
                members[count] = index;
                count += 1;
            }
        }
        if !self.plan.runs_abreast(jobs[first].y.len())
            || if is_live { jobs.len() } else { count } < lanes.min(FEWEST_ABREAST)
            || jobs[first].y.len() > MODEST_LENGTH
        {
            return Ok(());
        }
        self.weighted.prepare(&jobs[first].y.real, lanes, tick)?;
        let mut noises = [Noise::white(0.0); MAX_LANES];
        for (lane, &index) in members[..count].iter().enumerate() {
            noises[lane] = self.calibrate(lane, &mut jobs[index], tick)?;
        }
        self.weighted
            .solve_lanes(count, lanes, self.plan.goal, tick)?;
        for (lane, &index) in members[..count].iter().enumerate() {
            // The others go on to `solve`, which has the chain to fall back on.
            if self.weighted.problems[lane].gap <= self.plan.goal.gap {
                let cost = self.weighted.cost(lane);
                // So does one that cannot be restored, to fail on its own.
                if self.restore(lane, cost, &mut jobs[index]).is_ok() {
                    self.review(noises[lane], &mut jobs[index])?;
                }
            }
        }
        Ok(())
    }
}
