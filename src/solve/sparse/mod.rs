//! LPF/TVD, LPF/CSD, TARA and PATV: one model, solved by one interior-point method.

mod certificate;
mod convex;
mod interior;
mod nested;
mod options;
mod problem;

use super::Component::{self, Corrected, Denoised, Pulses, Residual, Steps};
use super::engine::{Engine, Job, Tick, Traits};
use super::highpass::{split_off_residual, tame_bridges};
use super::noise::noise_level;
use super::solution::{Layout, Summary};
use super::units::find_gaps;
use super::{Method, Settings};
use crate::filter::butterworth::Norms;
use crate::filter::polynomial::PolynomialTerm;
use crate::filter::quadratic::{Model, Quadratic, require_refined};
use crate::linalg::simd;
use crate::{Penalty, Result};
use convex::{Convex, Goal};
use options::{Baseline, Options};
use problem::{Point, Problem};

/// The longest signals that share vectors with others, or that are retried on the chain. Either
/// takes several kilobytes a sample.
const MODEST_LENGTH: usize = 1 << 17;

pub(super) struct SparseEngine {
    options: Options,
    term: Box<dyn Quadratic>,
    /// The chain, for a problem that the sweep could not certify.
    fallback: Option<Box<dyn Quadratic>>,
    convex: Convex,
    /// One for each lane.
    problems: Vec<Problem>,
    gaps: Vec<usize>,
    norms: Norms,
    /// The point at which a non-convex penalty is linearised.
    anchor: Point,
}

impl SparseEngine {
    pub(super) fn new(method: Method, settings: &Settings) -> Result<Self> {
        let options = Options::new(method, settings)?;
        let (term, norms): (Box<dyn Quadratic>, _) = match options.baseline {
            Baseline::LowPass(design, norms) => (design.term(options.model), norms),
            Baseline::Polynomial(degree) => {
                (Box::new(PolynomialTerm::new(degree)), Norms::default())
            }
        };
        Ok(Self {
            term,
            fallback: options.swept().map(|design| design.on_chain(options.model)),
            options,
            convex: Convex::default(),
            problems: (0..simd::lanes()).map(|_| Problem::default()).collect(),
            gaps: Vec::new(),
            norms,
            anchor: Point::default(),
        })
    }

    /// Prepares for `lanes` signals with the length and the gaps of `y`.
    fn prepare(&mut self, y: &[f64], lanes: usize) -> Result<()> {
        find_gaps(y, &mut self.gaps)?;
        self.term.prepare(y.len(), &self.gaps, lanes)?;
        self.norms = self.term.measured_norms().unwrap_or(self.norms);
        self.convex.curvatures = self.norms.curvatures();
        Ok(())
    }

    /// Sets up a lane's problem. Returns its λ, in the data's units.
    fn load(&mut self, lane: usize, job: &mut Job) -> Result<[f64; 3]> {
        let Options {
            model, theta, beta, ..
        } = self.options;
        let sigma = match self.options.sigma {
            Some(sigma) => sigma,
            None => noise_level(&job.y, &mut self.convex.certifier.scratch)?,
        };
        let lambda = self
            .options
            .lambda
            .unwrap_or_else(|| self.norms.lambdas(sigma, theta, beta));
        job.out.summary.sigma = sigma;
        job.out.lambda.copy_from_slice(&lambda[model.terms()]);
        self.problems[lane].load(model, &job.y)?;
        self.problems[lane].set_lambda(lambda)?;
        Ok(lambda)
    }

    /// Solves the first problem with its present weights, to the relative `gap`.
    fn solve_weighted(&mut self, gap: f64, tick: Tick) -> Result<()> {
        let (problems, goal) = (
            &mut self.problems[..1],
            Goal {
                gap,
                ..self.options.goal
            },
        );
        self.convex
            .solve(self.term.as_mut(), problems, 1, goal, tick)?;
        let Problem {
            gap: reached,
            iterations,
            ref y,
            ..
        } = problems[0];
        if let Some(chain) = &mut self.fallback
            && reached > gap
            && iterations < goal.iterations
            && y.len() <= MODEST_LENGTH
        {
            chain.prepare(y.len(), &self.gaps, 1)?;
            self.convex.solve(chain.as_mut(), problems, 1, goal, tick)?;
        }
        // No gap at all means that no point could even be evaluated.
        require_refined(0.0 * problems[0].gap)
    }

    /// The cost at a lane's best point, with its present weights.
    fn weighted_cost(&mut self, lane: usize) -> f64 {
        let problem = &self.problems[lane];
        problem.best.misfit + problem.penalty(&problem.best, &mut self.convex.certifier.scratch)
    }

    /// Writes a lane's best point, whose normalised cost is `cost`, and all that follows from it.
    fn deliver(&mut self, lane: usize, cost: f64, job: &mut Job) -> Result<()> {
        let Problem {
            units,
            y,
            best,
            gap,
            iterations,
            ..
        } = &self.problems[lane];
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
        split_off_residual(self.term.as_mut(), *units, &self.gaps, baseline, residual)?;
        if let Baseline::LowPass(..) = self.options.baseline {
            tame_bridges(baseline, residual, &self.gaps);
        }
        for n in 0..y.len() {
            let sparse = units.scale * (best.pulses[n] + best.steps[n]);
            (denoised[n], corrected[n]) = (baseline[n] + sparse, job.y[n] - sparse);
        }
        for (out, normalised) in [(pulses, &best.pulses), (steps, &best.steps)] {
            out.iter_mut()
                .zip(normalised)
                .for_each(|(out, x)| *out = units.scale * x);
        }
        job.out.summary = Summary {
            cost: cost * units.scale * units.scale,
            gap: *gap,
            iterations: *iterations,
            converged: *gap <= self.options.goal.gap,
            ..job.out.summary
        };
        Ok(())
    }

    fn shares_vectors(&self) -> bool {
        let options = &self.options;
        options.swept().is_some() && options.penalty == Penalty::L1 && !options.matches_noise
    }
}

impl Engine for SparseEngine {
    fn traits(&self) -> Traits {
        const ALL: &[Component] = &[
            Pulses,
            Component::Baseline,
            Residual,
            Denoised,
            Corrected,
            Steps,
        ];
        let Model { pulses, steps } = self.options.model;
        Traits {
            layout: Layout {
                components: &ALL[usize::from(!pulses)..ALL.len() - usize::from(!steps)],
                terms: self.options.model.rows(),
            },
            least: self.options.least(),
            takes_complex: false,
            group: if self.shares_vectors() {
                self.problems.len()
            } else {
                1
            },
        }
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.prepare(&job.y, 1)?;
        let lambda = self.load(0, job)?;
        let mut settled = true;
        let cost = if self.options.penalty != Penalty::L1 {
            self.reweight(tick)?
        } else if self.options.matches_noise {
            let factor;
            (factor, settled) = self.match_noise(lambda, job.out.sigma(), tick)?;
            job.out
                .lambda
                .iter_mut()
                .for_each(|lambda| *lambda *= factor);
            self.weighted_cost(0)
        } else {
            self.solve_weighted(self.options.goal.gap, tick)?;
            self.weighted_cost(0)
        };
        self.deliver(0, cost, job)?;
        job.out.summary.converged &= settled;
        Ok(())
    }

    fn solve_together(&mut self, jobs: &mut [Job], tick: Tick) -> Result<()> {
        let lanes = self.problems.len();
        let Some(first) = jobs.iter().position(|job| job.out.error.is_none()) else {
            return Ok(());
        };
        let same_gaps =
            |a: &Job, b: &Job| a.y.iter().zip(&b.y).all(|(a, b)| a.is_nan() == b.is_nan());
        let (mut members, mut count) = ([0; simd::MAX_LANES], 0);
        for index in first..jobs.len() {
            if jobs[index].out.error.is_none()
                && (index == first || same_gaps(&jobs[first], &jobs[index]))
            {
                members[count] = index;
                count += 1;
            }
        }
        // A step on whole vectors takes between two and three times as long as one on a channel.
        if count < lanes.min(3) || jobs[first].y.len() > MODEST_LENGTH {
            return Ok(());
        }
        self.prepare(&jobs[first].y, lanes)?;
        for (lane, &index) in members[..count].iter().enumerate() {
            self.load(lane, &mut jobs[index])?;
        }
        let (term, goal) = (self.term.as_mut(), self.options.goal);
        self.convex
            .solve(term, &mut self.problems[..count], lanes, goal, tick)?;
        for (lane, &index) in members[..count].iter().enumerate() {
            // The others go on to `solve`, which has the chain to fall back on.
            if self.problems[lane].gap <= goal.gap {
                let cost = self.weighted_cost(lane);
                self.deliver(lane, cost, &mut jobs[index])?;
            }
        }
        Ok(())
    }
}
