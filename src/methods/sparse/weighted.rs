//! The data term with its weighted ℓ₁ problems, and the choice of route for them.

use super::convex::Convex;
use super::plan::{Baseline, Plan};
use super::problem::Problem;
use crate::Result;
use crate::engine::Tick;
use crate::filter::butterworth::{Butterworth, Norms};
use crate::filter::polynomial::PolynomialTerm;
use crate::filter::quadratic::{Quadratic, require_refined};
use crate::linalg::simd;
use crate::methods::gap::Goal;
use crate::signal::missing;

/// The longest signals that share vectors with others, or that are retried on the chain. Either
/// takes several kilobytes a sample.
pub(super) const MODEST_LENGTH: usize = 1 << 17;

pub(super) struct Weighted {
    pub term: Box<dyn Quadratic>,
    /// The chain, for a problem that the sweep could not certify.
    fallback: Option<Box<dyn Quadratic>>,
    pub norms: Norms,
    pub convex: Convex,
    /// One for each vector lane.
    pub problems: Vec<Problem>,
    pub missing: Vec<usize>,
}

impl Weighted {
    pub(super) fn new(plan: &Plan) -> Self {
        let (term, norms): (Box<dyn Quadratic>, _) = match plan.baseline {
            Baseline::LowPass(design) => (design.term(plan.model), design.filter.norms()),
            Baseline::Polynomial(degree) => {
                (Box::new(PolynomialTerm::new(degree)), Norms::default())
            }
        };
        Self {
            term,
            fallback: plan.swept().map(|design| design.on_chain(plan.model)),
            norms,
            convex: Convex::default(),
            problems: (0..simd::lanes()).map(|_| Problem::default()).collect(),
            missing: Vec::new(),
        }
    }

    pub(super) fn retune(&mut self, filter: Butterworth) {
        self.term.retune(filter);
        self.fallback
            .iter_mut()
            .for_each(|chain| chain.retune(filter));
        self.norms = filter.norms();
    }

    /// Prepares for `channels` signals with the length and the missing samples of `y`.
    pub(super) fn prepare(&mut self, y: &[f64], channels: usize, tick: Tick) -> Result<()> {
        missing::list(y, &mut self.missing)?;
        self.term
            .prepare(y.len(), &self.missing, channels, &mut || tick(0.0))?;
        self.norms = self.term.measured_norms().unwrap_or(self.norms);
        self.convex.curvatures = self.norms.curvatures();
        Ok(())
    }

    /// Solves the first problem with its present weights.
    pub(super) fn solve_alone(&mut self, goal: Goal, tick: Tick) -> Result<()> {
        let problems = &mut self.problems[..1];
        self.convex
            .solve(self.term.as_mut(), problems, 1, goal, tick)?;
        let Problem {
            gap,
            iterations,
            ref y,
            ..
        } = problems[0];
        if let Some(chain) = &mut self.fallback
            && gap > goal.gap
            && iterations < goal.iterations
            && y.len() <= MODEST_LENGTH
        {
            chain.prepare(y.len(), &self.missing, 1, &mut || tick(0.0))?;
            self.convex.solve(chain.as_mut(), problems, 1, goal, tick)?;
        }
        // No gap at all means that no point could even be evaluated.
        require_refined(0.0 * problems[0].gap)
    }

    /// Solves the first `count` problems, one in each vector lane, with nothing to fall back on.
    pub(super) fn solve_abreast(&mut self, count: usize, goal: Goal, tick: Tick) -> Result<()> {
        let (channels, problems) = (self.problems.len(), &mut self.problems[..count]);
        self.convex
            .solve(self.term.as_mut(), problems, channels, goal, tick)
    }

    /// The cost at a lane's best point, with its present weights.
    pub(super) fn cost(&mut self, lane: usize) -> f64 {
        let problem = &self.problems[lane];
        problem.best.misfit + problem.penalty(&problem.best, &mut self.convex.certifier.scratch)
    }
}
