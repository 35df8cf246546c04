//! Ends what the sweeps began, by solving exactly on the atoms that they have put to use.
//!
//! Sweeps soon find those, but take thousands more to settle between two that are nearly alike. Each round
//! here minimises over a [`WorkingSet`] by the interior-point method, with direct solves. The next round's set
//! takes in whatever that has brought to its bound. A set that is too large is solved a [`Window`] at a time.

use super::domain::Domain;
use super::patch::Window;
use super::problem::{Certificate, Problem, progress};
use super::restricted::Restricted;
use super::sweep::Sweep;
use super::working_set::{Unknown, WorkingSet};
use crate::engine::Tick;
use crate::linalg::skyline::Size;
use crate::optimise::gap::Goal;
use crate::{Result, buffer};

/// The set has the atoms whose correlation is within this share of λ, and the samples within that of τ. A sample
/// is cheap, but in a smooth image thousands of atoms are within 1% of λ, and the work grows with their cube.
const NEAR_LAMBDA: f64 = 0.9999;
const NEAR_TAU: f64 = 0.95;

/// The gap is of the first order in a point's error, and its true excess of the second. So a round starts
/// from the gap's square. It aims at this share of that while the set may still change, and at the fourth power after
/// that. The last digits of the gradient need the excess far below the tolerance.
const AIM: f64 = 1e-4;
const FINEST: f64 = 1e-5;

/// Once the gap's square is within this share of the tolerance, a round that leaves it as it was is stuck in rounding.
const STUCK: f64 = 1e-2;

/// A window spans at least this many of the longest atoms, so that an error at its edge fades towards its middle.
const NARROWEST: usize = 3;

/// What a window leaves undone spoils the gradient in the one before it. So the finest rounds then aim this much lower.
const SEAMLESS: f64 = 1e-6;

/// The rounds that it usually takes, and the most.
const USUAL_ROUNDS: f64 = 5.0;
const MOST_ROUNDS: usize = 20;

/// The time of a round, in sweeps over one atom: for a product of the factorisation, an entry and a column.
const PRICES: [f64; 3] = [0.05, 2.0, 50.0];

/// It starts after this many sweeps at the earliest. It must then look quicker than `BOLDNESS` times the
/// sweeps so far, and than `SLOWING` times those that their present rate would still need.
const FEWEST_SWEEPS: usize = 10;
const BOLDNESS: f64 = 10.0;
const SLOWING: f64 = 2.0;

#[derive(Default)]
pub(super) struct Finish {
    set: WorkingSet,
    restricted: Restricted,
    /// The product of the loss's gradient with each atom of the coarse band.
    coarse_pulls: Vec<f64>,
    domain: Domain,
    /// The iterations and the gap when it was last offered a point.
    last_offer: (usize, f64),
    earliest: usize,
    /// Where the next round's first window starts: in the middle of one of the last round.
    seam: usize,
}

/// What a round may spend, and how far it goes.
struct Aim {
    allowed: f64,
    /// The excess cost at the start, and at the end.
    excess: [f64; 2],
    is_finest: bool,
}

pub(super) struct Scratch<'a> {
    pub sweep: &'a mut Sweep,
    /// Of the length of a point.
    pub correlation: &'a mut [f64],
}

impl Scratch<'_> {
    /// Leaves the residual of `point` in the sweep.
    pub fn certify(&mut self, problem: &mut Problem, point: &[f64]) -> Certificate {
        let Sweep {
            residual,
            influence,
            ..
        } = self.sweep;
        problem.certify_afresh(point, residual, influence, self.correlation)
    }
}

impl Finish {
    pub fn prepare(&mut self, problem: &Problem, domain: Domain) -> Result<()> {
        let Some(tree) = problem.atoms.with_extents() else {
            return Ok(());
        };
        (self.domain, self.last_offer, self.earliest) = (domain, (0, 1.0), FEWEST_SWEEPS);
        self.seam = 0;
        self.set.prepare(problem, tree, domain)?;
        self.restricted.reserve(self.set.most_unknowns())?;
        buffer::refill(&mut self.coarse_pulls, problem.coarse.len(), 0.0)
    }

    /// Improves `point` if that looks quicker than sweeping on, given its certificate and its residual. Adds to
    /// the `iterations`, which stay below the goal's.
    pub fn offer(
        &mut self,
        (problem, point): (&mut Problem, &mut [f64]),
        mut scratch: Scratch,
        (certificate, iterations): (&mut Certificate, &mut usize),
        goal: Goal,
        tick: Tick,
    ) -> Result<()> {
        if problem.atoms.with_extents().is_none() {
            return Ok(());
        }
        let (then, before) =
            std::mem::replace(&mut self.last_offer, (*iterations, certificate.strict_gap));
        let rate = (before / certificate.strict_gap).ln().max(0.0) / (*iterations - then) as f64;
        let left = (certificate.strict_gap / goal.gap).ln() / rate;
        let budget =
            (BOLDNESS * *iterations as f64).min(SLOWING * left) * problem.unknowns() as f64;
        for round in 0..if *iterations < self.earliest {
            0
        } else {
            MOST_ROUNDS
        } {
            let gap = certificate.strict_gap;
            if gap <= goal.gap || *iterations + Restricted::PATIENCE + 1 >= goal.iterations {
                break;
            }
            // Once under way, it only gives up on a set that has grown a great deal.
            let allowed = budget / if round == 0 { USUAL_ROUNDS } else { 1.0 };
            let wanted = gap * gap * AIM.min(gap * gap);
            let (is_finest, aim) = (wanted <= FINEST * goal.gap, wanted.max(FINEST * goal.gap));
            let excess = [aim.max(gap * gap), aim].map(|share| share * certificate.strict_cost);
            let (spent, cost) = (*iterations, certificate.strict_cost);
            let mut report = |excess: f64| tick(progress(goal, spent, (excess / cost).sqrt()));
            let aim = Aim {
                allowed,
                excess,
                is_finest,
            };
            let Some(steps) = self.round((problem, point), &mut scratch, aim, &mut report)? else {
                break;
            };
            *iterations += steps;
            self.earliest = 2 * *iterations;
            if !is_finest {
                // This brings in the atoms that the round has left beyond λ, and so saves rounds.
                scratch.sweep.narrowed = false;
                scratch.sweep.run(problem, point);
                *iterations += 1;
            }
            *certificate = scratch.certify(problem, point);
            self.last_offer = (*iterations, certificate.strict_gap);
            if gap * gap <= STUCK * goal.gap
                && (0.5 * gap..2.0 * gap).contains(&certificate.strict_gap)
            {
                break;
            }
        }
        Ok(())
    }

    /// Minimises over each window in turn, taking them as wide as there is room for. Returns the most iterations that one
    /// took, unless none could be afforded.
    fn round(
        &mut self,
        (problem, point): (&mut Problem, &mut [f64]),
        scratch: &mut Scratch,
        aim: Aim,
        tick: Tick,
    ) -> Result<Option<usize>> {
        let grid = self.domain.outer;
        let side = [grid.rows, grid.columns][grid.axes() - 1];
        let (start, width, mut steps) = (self.seam, side, None);
        let mut window = Window { start, width, side };
        self.find_gradients(problem, scratch);
        while window.start < start + side {
            let Some(size) = self.select(problem, point, scratch, window)? else {
                window.width = window.width.div_ceil(2);
                match window.width < NARROWEST * self.set.longest {
                    true => break,
                    false => continue,
                }
            };
            if steps.is_none() && self.price(size) > window.share() * aim.allowed {
                break;
            }
            self.set.multiply()?;
            let mut excess = aim.excess.map(|excess| excess * window.share());
            if window.width < side && aim.is_finest {
                excess[1] *= SEAMLESS;
            }
            steps = steps.max(Some(self.minimise(problem, scratch, point, excess, tick)?));
            self.apply(point, !aim.is_finest);
            self.seam = (window.start + window.width / 2) % side;
            window.start += window.width;
            if window.width < side {
                problem.residual(point, &mut scratch.sweep.residual);
                self.find_gradients(problem, scratch);
            }
        }
        Ok(steps)
    }

    fn price(&self, size: Size) -> f64 {
        let counts = [size.products, size.entries, self.set.matrix.len()];
        counts
            .iter()
            .zip(PRICES)
            .map(|(&count, price)| count as f64 * price)
            .sum()
    }

    /// Leaves them in `scratch` and `coarse_pulls`, given the residual.
    fn find_gradients(&mut self, problem: &mut Problem, scratch: &mut Scratch) {
        let (residual, influence) = (&scratch.sweep.residual, &mut scratch.sweep.influence);
        problem.influence(residual, influence);
        let correlation = &mut scratch.correlation[..problem.atoms.len()];
        problem.atoms.analyse(influence, correlation);
        problem.coarse.correlate(influence, &mut self.coarse_pulls);
    }

    /// Chooses the set, given the gradients.
    fn select(
        &mut self,
        problem: &Problem,
        point: &[f64],
        scratch: &Scratch,
        window: Window,
    ) -> Result<Option<Size>> {
        let (residual, correlation) = (
            &scratch.sweep.residual,
            &scratch.correlation[..problem.atoms.len()],
        );
        let (near, large) = (NEAR_LAMBDA * problem.lambda, NEAR_TAU * problem.tau);
        let entries = correlation.iter().zip(point).enumerate();
        let atoms = entries.filter(|&(_, (c, &x))| (c.abs() > near) | (x != 0.0));
        let samples = self
            .domain
            .places()
            .filter(|&n| (problem.observed[n] == 0.0) | (residual[n].abs() > large));
        let atoms = atoms.map(|(index, _)| index);
        match problem.atoms.with_extents() {
            Some(tree) => self.set.select(problem, (tree, window), atoms, samples),
            None => Ok(None),
        }
    }

    /// Minimises over the set, to within `excess`. Returns the iterations.
    fn minimise(
        &mut self,
        problem: &Problem,
        scratch: &Scratch,
        point: &[f64],
        excess: [f64; 2],
        tick: Tick,
    ) -> Result<usize> {
        let WorkingSet {
            unknowns, matrix, ..
        } = &mut self.set;
        let (residual, influence) = (&scratch.sweep.residual, &scratch.sweep.influence);
        let starts = unknowns.iter().map(|&unknown| match unknown {
            Unknown::Atom(k) => (scratch.correlation[k], Some((point[k], problem.lambda))),
            Unknown::Coarse(k) => (self.coarse_pulls[k - problem.atoms.len()], None),
            // The size of a gross outlier does not move the minimiser.
            Unknown::Sample(n) if problem.observed[n] > 0.0 => (
                influence[n],
                Some((problem.cut_short(residual[n] - influence[n]), problem.tau)),
            ),
            Unknown::Sample(_) | Unknown::Padding => (0.0, None),
        });
        self.restricted.minimise(matrix, starts, excess, tick)
    }

    /// Moves `point` to that minimum. Rounding its idle atoms to 0 lets them leave the set, but spoils the last
    /// digits of the gradient.
    fn apply(&self, point: &mut [f64], rounds: bool) {
        if !self
            .restricted
            .changes()
            .all(|(change, _)| change.is_finite())
        {
            return;
        }
        for (&unknown, (change, is_idle)) in self.set.unknowns.iter().zip(self.restricted.changes())
        {
            if let Unknown::Atom(k) | Unknown::Coarse(k) = unknown {
                point[k] = if rounds && is_idle {
                    0.0
                } else {
                    point[k] + change
                };
            }
        }
    }
}
