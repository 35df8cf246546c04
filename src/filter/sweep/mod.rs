//! The filter as a fixed-size sweep: the fast route of layer 2, and of layer 1 at low cut-offs.
//!
//! Steps and pulses add to the first state of the [`Causal`] filter, and a missing sample makes its
//! innovation free. A weighted solve is then a linear-quadratic control problem, which [`riccati`]
//! solves. docs/maintainers/sweeps.md derives it.

mod cost;
mod gains;
mod riccati;

use super::butterworth::Butterworth;
use super::causal::{Causal, run_backward, run_forward};
use super::quadratic::{Model, Movable, Pause, Quadratic, Rows, require_refined, total};
use crate::linalg::reduce;
use crate::linalg::simd::{Aligned, Floats, Isa, Kernel, Lanes, Vector, dispatch};
use crate::{Result, buffer};
use gains::Gains;
use riccati::{Problem, Workspace, with_states};

/// Above fc = 1/4 the sweep keeps ten digits while the filter's stiffness is below this.
const STIFFEST: f64 = 1e6;

/// Pinned edges weigh their samples up to 1/g^(2d − 2) times as much as the rest, and a solve loses that
/// factor. Up to this it keeps five digits, which is enough for refinement.
const HEAVIEST: f64 = 1e11;

/// In a record shorter than about one period of the cut-off, the pins at its end bear so hard on the initial
/// state that they hide the other samples from it. A pinned record must span the horizon over this.
const SHORTEST_PINNED: usize = 12;

/// A projection that changes the whitened residual by less than this share has settled. Each one
/// gains several digits or none, so a few are enough.
const SETTLED: f64 = 1e-10;
const MOST_PROJECTIONS: usize = 5;

/// The data term on the sweep, for one channel or for one in each vector lane.
pub(crate) struct SweepTerm {
    filter: Gains,
    model: Model,
    n: usize,
    channels: usize,
    missing: Vec<usize>,
    /// The whitened residual and the pulses at the present point, indexed by sample, then lane.
    e: Aligned,
    x: Aligned,
    full: Workspace,
    /// For the filter alone, on one channel.
    plain: Workspace,
    scratch: Vec<f64>,
}

impl SweepTerm {
    /// Whether the sweep is accurate for this filter. Its running sums suit low cut-offs, and lose
    /// a factor g^4d above fc = 1/4.
    pub(crate) fn suits(filter: Butterworth, pinned: bool) -> bool {
        match filter.g <= 1.0 {
            true => !pinned || filter.g.powi(2 - 2 * filter.d as i32) < HEAVIEST,
            false => filter.stiffness() < STIFFEST,
        }
    }

    /// Whether it is also accurate for a record of `n` samples.
    pub(crate) fn suits_record(filter: Butterworth, pinned: bool, n: usize) -> bool {
        let is_long = || n >= Causal::<f64>::new(filter).horizon / SHORTEST_PINNED;
        Self::suits(filter, pinned) && (!pinned || is_long())
    }

    /// Whether it can have a channel in each vector lane.
    pub(crate) fn runs_abreast(filter: Butterworth) -> bool {
        2 * filter.d <= riccati::MOST_ABREAST
    }

    pub(crate) fn new(filter: Butterworth, pinned: bool, model: Model) -> Self {
        Self {
            filter: Gains::new(Causal::new(filter), pinned),
            model,
            n: 0,
            channels: 1,
            missing: Vec::new(),
            e: Aligned::default(),
            x: Aligned::default(),
            full: Workspace::default(),
            plain: Workspace::default(),
            scratch: Vec::new(),
        }
    }

    /// The samples that the initial state and the missing samples can reach.
    fn reach(&self) -> usize {
        let last = self.missing.last().copied().unwrap_or(0);
        last.saturating_add(self.filter.steady.horizon).min(self.n)
    }

    /// Minimises ‖e‖ over the initial state and the missing samples, which it corrects in `signal`.
    fn project(&mut self, e: &mut [f64], signal: Option<&mut [f64]>) {
        let problem = Problem {
            filter: &self.filter,
            missing: &self.missing,
            e: &e[..self.reach()],
            rows: Rows {
                v: &[],
                h: &[],
                z: &[],
                dz: &mut [],
            },
            refactor: true,
            keeps_step: true,
        };
        riccati::solve(problem, Model::default(), 1, &mut self.plain);
        reduce::add_scaled(&mut e[..self.reach()], 1.0, &self.plain.de);
        if let Some(signal) = signal {
            for (&sample, fill) in self.missing.iter().zip(self.plain.fills.iter()) {
                signal[sample] += fill;
            }
        }
    }

    /// Whitens `e`. A projection solves normal equations, so it is repeated until it has no effect.
    fn whiten_filling(&mut self, e: &mut [f64], mut signal: Option<&mut [f64]>) -> Result<()> {
        with_states!(
            self.filter.steady.states,
            run_forward::<f64>(&self.filter, e)
        );
        let size = reduce::peak(e).max(f64::MIN_POSITIVE);
        let mut error = f64::INFINITY;
        for _ in 0..MOST_PROJECTIONS {
            self.project(e, signal.as_deref_mut());
            error = reduce::peak(&self.plain.de) / size;
            if error < SETTLED {
                break;
            }
        }
        require_refined(error)
    }

    fn solve(&mut self, rows: Rows, refactor: bool, keeps_step: bool) {
        let problem = Problem {
            filter: &self.filter,
            missing: &self.missing,
            e: &self.e[..self.n * self.channels],
            rows,
            refactor,
            keeps_step,
        };
        riccati::solve(problem, self.model, self.channels, &mut self.full);
    }

    /// The most that the last step changed the whitened residual.
    pub(crate) fn last_change(&self) -> f64 {
        reduce::peak(&self.full.de)
    }

    /// Writes one channel's residual at the present point.
    pub(crate) fn residual(&self, residual: &mut [f64]) {
        self.unwhiten(&self.e[..self.n], residual);
    }

    fn unwhiten(&self, e: &[f64], residual: &mut [f64]) {
        with_states!(
            self.filter.steady.states,
            run_backward::<f64, true>(&self.filter, e, residual)
        );
        residual[..self.filter.pinned].fill(0.0);
        residual[self.n - self.filter.pinned..].fill(0.0);
    }

    fn extract(&self, source: &[f64], lane: usize, out: &mut [f64]) {
        for (value, sample) in out.iter_mut().zip(source.chunks_exact(self.channels)) {
            *value = sample[lane];
        }
    }
}

struct Advance<'a>(&'a mut SweepTerm, &'a Lanes);

impl Kernel for Advance<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn run<I: Isa>(self) -> Lanes {
        let Self(SweepTerm { e, x, full, .. }, length) = self;
        let (length, mut squares) = (I::Wide::load(length), I::Wide::splat(0.0));
        for (e, &de) in I::Wide::view_mut(e).iter_mut().zip(I::Wide::view(&full.de)) {
            *e = length.mul_add(de, *e);
            squares = e.mul_add(*e, squares);
        }
        for (x, &dx) in I::Wide::view_mut(x).iter_mut().zip(I::Wide::view(&full.dx)) {
            *x = length.mul_add(dx, *x);
        }
        (squares * I::Wide::splat(0.5)).unpack()
    }
}

impl Movable for SweepTerm {
    fn direction(&mut self, rows: Rows, refactor: bool) -> Result<()> {
        self.solve(rows, refactor, !refactor);
        Ok(())
    }

    fn advance(&mut self, length: &Lanes) -> Lanes {
        total(dispatch(Advance(self, length)), self.channels)
    }

    fn take_step(&mut self, rows: Rows, refactor: bool) -> Result<f64> {
        self.solve(rows, refactor, true);
        Ok(self.advance(&[1.0; _])[0])
    }
}

impl Quadratic for SweepTerm {
    fn prepare(&mut self, n: usize, missing: &[usize], channels: usize, _: Pause) -> Result<()> {
        (self.n, self.channels) = (n, channels);
        self.filter.prepare(n)?;
        buffer::assign(&mut self.missing, missing.iter().copied())?;
        let (states, plain) = (self.filter.steady.states, Model::default());
        self.plain
            .reset(self.reach(), missing.len(), states, plain, 1)?;
        buffer::refill(&mut self.scratch, n, 0.0)?;
        if self.model != plain {
            self.full
                .reset(n, missing.len(), states, self.model, channels)?;
            self.e.reset(self.full.de.len())?;
            self.x.reset(self.full.dx.len())?;
        }
        Ok(())
    }

    fn retune(&mut self, filter: Butterworth) {
        self.filter.retune(Causal::new(filter));
    }

    fn horizon(&self) -> usize {
        self.filter.steady.horizon
    }

    fn restart(&mut self) {
        self.e.fill(0.0);
        self.x.fill(0.0);
    }

    fn pulses(&self, lane: usize, x: &mut [f64]) {
        self.extract(&self.x, lane, x);
    }

    fn dual(&mut self, lane: usize, e: &mut [f64], z: &mut [f64]) -> bool {
        if self.channels > 0 {
            self.extract(&self.e, lane, e);
        }
        self.project(e, None);
        with_states!(
            self.filter.steady.states,
            run_backward::<f64, false>(&self.filter, e, z)
        );
        true
    }

    fn whiten(&mut self, signal: &mut [f64]) -> Result<()> {
        self.whiten_filling(signal, None)
    }

    fn filter(&mut self, signal: &mut [f64], residual: &mut [f64]) -> Result<()> {
        let mut e = std::mem::take(&mut self.scratch);
        e.copy_from_slice(signal);
        let refined = self.whiten_filling(&mut e, Some(signal));
        self.unwhiten(&e, residual);
        self.scratch = e;
        refined
    }
}
