//! The data term with its weighted ℓ₁ problems, and the choice of route for them.

use super::convex::Convex;
use super::plan::{Baseline, Plan};
use super::problem::Problem;
use crate::Result;
use crate::engine::Design;
use crate::engine::Tick;
use crate::filter::butterworth::Norms;
use crate::filter::polynomial::PolynomialTerm;
use crate::filter::quadratic::{Quadratic, require_refined};
use crate::linalg::simd;
use crate::optimise::gap::Goal;
use crate::optimise::routes::Routes;
use crate::signal::missing;

/// The longest signals that share vectors with others, or that are retried on the chain. Either
/// takes several kilobytes a sample.
pub(super) const MODEST_LENGTH: usize = 1 << 17;

pub(super) struct Weighted {
    pub routes: Routes,
    /// Whether the last solve of one problem ended on the reserve.
    used_reserve: bool,
    pub norms: Norms,
    pub convex: Convex,
    /// One for each vector lane.
    pub problems: Vec<Problem>,
    pub missing: Vec<usize>,
}

impl Weighted {
    pub(super) fn new(plan: &Plan) -> Self {
        let (routes, norms) = match plan.baseline {
            Baseline::LowPass(design) => (Routes::new(design, plan.model), design.filter.norms()),
            Baseline::Polynomial(degree) => {
                let term = Box::new(PolynomialTerm::new(degree));
                (Routes::only(term, plan.model), Norms::default())
            }
        };
        Self {
            routes,
            used_reserve: false,
            norms,
            convex: Convex::default(),
            problems: (0..simd::lanes()).map(|_| Problem::default()).collect(),
            missing: Vec::new(),
        }
    }

    pub(super) fn retune(&mut self, design: Design) {
        self.routes.retune(design);
        self.norms = design.filter.norms();
    }

    /// Prepares for `channels` signals with the length and the missing samples of `y`.
    pub(super) fn prepare(&mut self, y: &[f64], channels: usize, tick: Tick) -> Result<()> {
        missing::list(y, &mut self.missing)?;
        self.routes
            .prepare(y.len(), &self.missing, channels, &mut || tick(0.0))?;
        self.norms = self.routes.term.measured_norms().unwrap_or(self.norms);
        self.convex.curvatures = self.norms.curvatures();
        Ok(())
    }

    /// Solves the first problem with its present weights.
    pub(super) fn solve_alone(&mut self, goal: Goal, tick: Tick) -> Result<()> {
        let problems = &mut self.problems[..1];
        self.used_reserve = false;
        self.convex
            .solve(self.routes.term.as_mut(), problems, 1, goal, tick)?;
        let Problem {
            gap,
            iterations,
            ref y,
            ..
        } = problems[0];
        if let Some(chain) = &mut self.routes.reserve
            && gap > goal.gap
            && iterations < goal.iterations
            && y.len() <= MODEST_LENGTH
        {
            self.used_reserve = true;
            chain.prepare(y.len(), &self.missing, 1, &mut || tick(0.0))?;
            self.convex.solve(chain.as_mut(), problems, 1, goal, tick)?;
        }
        // No gap at all means that no point could even be evaluated.
        require_refined(0.0 * problems[0].gap)
    }

    /// The data term, its missing samples, the optimiser and the problem, as [`solve_alone`](Self::solve_alone) left them.
    pub(super) fn last_solve(
        &mut self,
    ) -> (&mut dyn Quadratic, &[usize], &mut Convex, &mut Problem) {
        let term = match &mut self.routes.reserve {
            Some(chain) if self.used_reserve => chain,
            _ => &mut self.routes.term,
        };
        (
            term.as_mut(),
            &self.missing,
            &mut self.convex,
            &mut self.problems[0],
        )
    }

    /// Solves the first `count` problems, in the `channels` that were prepared, with nothing to fall back on.
    pub(super) fn solve_lanes(
        &mut self,
        count: usize,
        channels: usize,
        goal: Goal,
        tick: Tick,
    ) -> Result<()> {
        let problems = &mut self.problems[..count];
        self.convex
            .solve(self.routes.term.as_mut(), problems, channels, goal, tick)
    }

    /// The cost at a lane's best point, with its present weights.
    pub(super) fn cost(&mut self, lane: usize) -> f64 {
        let problem = &self.problems[lane];
        problem.best.misfit + problem.penalty(&problem.best, &mut self.convex.certifier.scratch)
    }
}
