//! BEADS: from a channel to a problem with three terms, and back.

use super::cutoff::CutoffPath;
use super::peaks;
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual};
use crate::engine::Design;
use crate::engine::diagnostics;
use crate::engine::settings::{ASYMMETRY, LAMBDA, ORDER, SIGMA};
use crate::engine::{Edges, Engine, Job, Options, Tick};
use crate::filter::higher_order::Orders;
use crate::optimise::gap::Goal;
use crate::optimise::generalised_lasso::optimiser::Optimiser;
use crate::optimise::generalised_lasso::risk::{PRICE, TIE};
use crate::optimise::generalised_lasso::terms::Term;
use crate::optimise::interior::{QUIETEST, WIDEST_RANGE};
use crate::signal::colour::Colour;
use crate::signal::{Noise, NoiseEstimator, Sampled, Units, bridge, missing};
use crate::{Result, buffer};

/// The default weights, in σ. The first pushes the baseline up at every sample of a peak, so it is small. The
/// other two keep the noise out of the peaks.
const WEIGHTS: [f64; 3] = [0.01, 1.5, 3.0];

/// They also blunt peaks that are tall and narrow. So all three are halved, up to this many times, while that
/// lowers the estimated error. In that estimate a second difference counts as a knot from this many σ.
const MOST_HALVINGS: usize = 3;
const KNOT: f64 = 1e-3;

/// A larger first weight gives more exact zeros. So it grows by this factor, up to this many times, while
/// the baseline stays within this many σ of where it was.
const GROWTH: f64 = 3.5;
const MOST_GROWTHS: usize = 3;
const UNMOVED: f64 = 0.08;

/// The fit of a trial needs its baseline to a small share of σ.
const TRIAL: Goal = Goal {
    gap: 1e-6,
    iterations: 200,
};

/// The share of the time that the search for a cut-off takes, if there is one.
const SEARCH_SHARE: f64 = 0.8;

/// The noise shows its colour where the peaks are below this many σ.
const QUIET: f64 = 1.0;

/// What is chosen for a channel. The weights are in the data's units.
#[derive(Clone, Copy)]
struct Choice {
    design: Design,
    lambda: [f64; 3],
    /// In cycles a sample, if it is not given.
    fc: f64,
}

impl Choice {
    /// With these factors on the weights. A cut-off that is not given moves so that the baseline resists the
    /// first weight's push as it did.
    fn times(mut self, factors: [f64; 3]) -> Self {
        self.lambda = [0, 1, 2].map(|term| self.lambda[term] * factors[term]);
        if self.design.is_given {
            return self;
        }
        self.at(self.fc / factors[0].powf(0.25 / self.design.filter.d as f64))
    }

    fn at(self, fc: f64) -> Self {
        let design = self.design.tuned(fc);
        Self { design, fc, ..self }
    }
}

struct Beads {
    design: Design,
    asymmetry: f64,
    sigma: Option<f64>,
    lambda: Option<[f64; 3]>,
    goal: Goal,
    estimator: NoiseEstimator,
    optimiser: Optimiser,
    path: CutoffPath,
    missing: Vec<usize>,
    scratch: Vec<f64>,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    Ok(Box::new(Beads {
        design: Design::with(options, options.get(ORDER), Edges::Free)?,
        asymmetry: options.get(ASYMMETRY),
        sigma: options.given(SIGMA),
        lambda: options
            .given(LAMBDA)
            .map(|values| [values[0], values[1], values[2]]),
        goal: Goal::of(options),
        estimator: NoiseEstimator::default(),
        optimiser: Optimiser::default(),
        path: CutoffPath::default(),
        missing: Vec::new(),
        scratch: Vec::new(),
    }))
}

impl Beads {
    /// Solves, and writes the baseline and the peaks.
    fn fit(&mut self, choice: Choice, goal: Goal, job: &mut Job, tick: Tick) -> Result<()> {
        let optimiser = &mut self.optimiser;
        optimiser.load(
            (Some(choice.design.filter), Orders::UpToSecond),
            Sampled::evenly(&job.y.real),
        )?;
        let scale = optimiser.units.scale;
        let mut terms = [0, 1, 2].map(|order| Term::even(order, choice.lambda[order] / scale));
        terms[0].lower *= self.asymmetry;
        optimiser.minimise(&terms, goal, tick)?;
        let [baseline, pulses] = job.out.parts([Baseline, Pulses]);
        optimiser.denoise(baseline);
        for (n, x) in optimiser.best.point.x.iter().enumerate() {
            pulses[n] = scale * x;
            baseline[n] -= pulses[n];
        }
        Ok(())
    }

    /// Fits, and adds the fit to the path.
    fn climb(&mut self, choice: Choice, sigma: f64, job: &mut Job, tick: Tick) -> Result<()> {
        self.fit(choice, TRIAL, job, tick)?;
        let [baseline, pulses] = job.out.parts([Baseline, Pulses]);
        // Peaks that point down are judged as their mirror image.
        let unit = sigma.copysign(self.asymmetry - 1.0);
        self.path.add(&job.y.real, [baseline, pulses], unit)
    }

    /// Chooses the cut-off and the weights, as far as they are not given.
    fn choose(&mut self, sigma: f64, job: &mut Job, tick: Tick) -> Result<Choice> {
        let mut usual = WEIGHTS.map(|weight| weight * sigma);
        usual[0] /= self.asymmetry.min(1.0);
        let (design, lambda) = (self.design, self.lambda.unwrap_or(usual));
        let (mut choice, trials) = (
            Choice {
                design,
                lambda,
                fc: f64::NAN,
            },
            self.path.start(job.y.len()),
        );
        if !design.is_given {
            for trial in 0..trials {
                choice = choice.at(self.path.cutoff(trial));
                let done = SEARCH_SHARE * trial as f64 / trials as f64;
                self.climb(choice, sigma, job, &mut |_| tick(done))?;
            }
            choice = choice.at(self.path.cutoff(self.path.best()));
        }
        if self.lambda.is_some() {
            return Ok(choice);
        }
        let tick: Tick = &mut |_| tick(0.0);
        let choice = self.sharpen(choice, sigma, job, tick)?;
        self.grow(choice, sigma, job, tick)
    }

    /// Stein's estimate of a fit's error, in σ² and up to a constant.
    fn risk(&mut self, choice: Choice, sigma: f64, job: &mut Job, tick: Tick) -> Result<f64> {
        self.fit(choice, TRIAL, job, tick)?;
        let (best, sigma) = (&self.optimiser.best, sigma / self.optimiser.units.scale);
        let knots = best
            .rows
            .as_chunks()
            .0
            .iter()
            .filter(|[_, _, bend]| bend.abs() > KNOT * sigma);
        Ok(2.0 * best.point.misfit() / (sigma * sigma) + PRICE * knots.count() as f64)
    }

    /// Lowers the weights while the peaks gain more than the noise costs.
    fn sharpen(
        &mut self,
        mut choice: Choice,
        sigma: f64,
        job: &mut Job,
        tick: Tick,
    ) -> Result<Choice> {
        // The estimate is for white noise, and would follow any other.
        if Sampled::evenly(&job.y.real)
            .of_correlated(&mut self.scratch)?
            .is_some()
        {
            return Ok(choice);
        }
        let mut least = self.risk(choice, sigma, job, tick)?;
        for _ in 0..MOST_HALVINGS {
            let next = choice.times([0.5; 3]);
            let risk = self.risk(next, sigma, job, tick)?;
            if risk > least - TIE {
                break;
            }
            (choice, least) = (next, risk);
        }
        Ok(choice)
    }

    /// Raises the first weight while the baseline stays put.
    fn grow(
        &mut self,
        mut choice: Choice,
        sigma: f64,
        job: &mut Job,
        tick: Tick,
    ) -> Result<Choice> {
        self.path.start(job.y.len());
        self.climb(choice, sigma, job, tick)?;
        for _ in 0..MOST_GROWTHS {
            let next = choice.times([GROWTH, 1.0, 1.0]);
            self.climb(next, sigma, job, tick)?;
            if self.path.first_to_last() > UNMOVED {
                break;
            }
            choice = next;
        }
        Ok(choice)
    }

    /// Writes the components that follow from the baseline and the peaks.
    fn restore(&mut self, job: &mut Job) -> Result<()> {
        let y = &job.y.real;
        let [baseline, pulses, denoised, residual, corrected] = job
            .out
            .parts([Baseline, Pulses, Denoised, Residual, Corrected]);
        missing::list(y, &mut self.missing)?;
        bridge::straighten_overshoot(baseline, y, &self.missing);
        for n in 0..y.len() {
            (denoised[n], corrected[n]) = (baseline[n] + pulses[n], y[n] - pulses[n]);
            residual[n] = y[n] - denoised[n];
        }
        Ok(())
    }

    fn review(&mut self, noise: Noise, choice: Choice, job: &mut Job) -> Result<()> {
        job.out
            .warn(diagnostics::wild_sample(&job.y.real, noise, WIDEST_RANGE))?;
        if self.sigma.is_some() || self.lambda.is_some() {
            return Ok(());
        }
        let [pulses, residual] = job.out.parts([Pulses, Residual]);
        let quiet = |n: usize| {
            if pulses[n].abs() < QUIET * noise.sigma {
                residual[n]
            } else {
                f64::NAN
            }
        };
        buffer::assign(&mut self.scratch, (0..pulses.len()).map(quiet))?;
        let colour = Colour::of(
            &self.scratch,
            noise,
            choice.design.filter.white_correlation(),
        );
        job.out.warn(diagnostics::correlated_noise(colour))
    }
}

impl Engine for Beads {
    fn least(&self) -> usize {
        self.design.least()
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let noise = match self.sigma {
            Some(sigma) => Noise::white(sigma),
            None => {
                let y = &job.y.real;
                Sampled::evenly(y).past_slopes(self.estimator.by_changes(y)?, &mut self.scratch)?
            }
        };
        let sigma = noise
            .in_sums()
            .max(QUIETEST * Units::spanning(&job.y.real).scale);
        let choice = self.choose(sigma, job, tick)?;
        let before = if self.design.is_given {
            0.0
        } else {
            SEARCH_SHARE
        };
        self.fit(choice, self.goal, job, &mut |done| {
            tick(before + (1.0 - before) * done)
        })?;
        self.restore(job)?;
        let out = &mut job.out;
        self.optimiser.report(self.goal, &mut out.summary);
        (out.summary.sigma, out.summary.cutoff) = (noise.sigma, choice.design.cutoff);
        out.lambda.copy_from_slice(&choice.lambda);
        peaks::list(&out.real[Pulses as usize], sigma, &mut out.events)?;
        self.review(noise, choice, job)
    }
}
