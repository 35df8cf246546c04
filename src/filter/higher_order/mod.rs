//! The data term ½‖H(y − x)‖², or ½ Σ w (y − x)², under penalties on differences of x of any order.
//!
//! It is the [sweep](super::sweep) with its jump in a higher state. It takes one channel at a time, and runs
//! in double-double where `f64` is not enough.

mod cost;
mod point;
mod riccati;

use super::butterworth::Butterworth;
use super::causal::{Causal, MAX_STATES, run_backward, run_forward};
use super::quadratic::{Movable, Rows};
use super::sweep::SweepTerm;
use crate::linalg::precision::{Double, Precision};
use crate::linalg::reduce;
use crate::linalg::simd::{Lanes, MAX_LANES};
use crate::{Result, buffer};
use cost::Layout;
use riccati::{Factors, Problem};

/// The highest order of a filter whose solves start in `f64`.
const HIGHEST_QUICK: usize = 4;

pub(crate) use point::Point;

/// A projection that changes the whitened residual by less than this share has settled.
const SETTLED: f64 = 1e-8;
const MOST_PROJECTIONS: usize = 5;

/// The orders of difference that have a penalty, and so a row at each sample.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Orders {
    /// One order, from 1 up to the filter's degree.
    Only(usize),
    /// The values, and their first and second differences. It needs a filter.
    UpToSecond,
}

/// The filter and the factors in one precision.
struct Route<T> {
    filter: Causal<T>,
    factors: Factors<T>,
}

impl<T: Precision> Route<T> {
    fn new(filter: Butterworth) -> Self {
        Self {
            filter: Causal::new(filter),
            factors: Factors::new(),
        }
    }
}

/// All that a solve needs, apart from the point that it starts from.
pub(crate) struct OrderSweep {
    layout: Layout,
    quick: Route<f64>,
    precise: Route<Double>,
    is_precise: bool,
    gains: Vec<f64>,
    /// Where the samples are. It is empty if they are evenly spaced.
    pub places: Vec<f64>,
    missing: Vec<usize>,
    zeros: Vec<f64>,
    /// What the last solve found.
    pub step: Point,
}

impl Default for OrderSweep {
    fn default() -> Self {
        let stand_in = Butterworth::new(1, 0.25);
        Self {
            layout: Layout::new(None, Orders::Only(1)),
            quick: Route::new(stand_in),
            precise: Route::new(stand_in),
            is_precise: false,
            gains: Vec::new(),
            places: Vec::new(),
            missing: Vec::new(),
            zeros: Vec::new(),
            step: Point::default(),
        }
    }
}

impl Layout {
    fn new(filter: Option<Butterworth>, orders: Orders) -> Self {
        let states = filter.map(|filter| 2 * filter.d);
        let (states, jump) = match orders {
            Orders::Only(order) => (states.unwrap_or(order), order - 1),
            Orders::UpToSecond => states.map_or((1, 2), |states| (states, states + 1)),
        };
        Self {
            states,
            jump,
            is_filtered: filter.is_some(),
            has_values: orders == Orders::UpToSecond,
            is_uneven: false,
        }
    }

    /// Without the states that a component of zeros has no use for.
    fn plain(self) -> Self {
        Self {
            jump: if self.has_values { 0 } else { self.jump },
            has_values: false,
            ..self
        }
    }
}

impl OrderSweep {
    /// Prepares for `y`, whose missing samples are NaN. With no filter, its samples may have `weights` and
    /// `places`, and its first one must count.
    pub(crate) fn prepare(
        &mut self,
        (filter, orders): (Option<Butterworth>, Orders),
        y: &[f64],
        [weights, places]: [Option<&[f64]>; 2],
    ) -> Result<()> {
        self.layout = Layout::new(filter, orders);
        self.layout.is_uneven = places.is_some();
        buffer::assign(&mut self.places, places.unwrap_or_default().iter().copied())?;
        self.gains.clear();
        self.missing.clear();
        if let Some(filter) = filter {
            (self.quick.filter, self.precise.filter) = (Causal::new(filter), Causal::new(filter));
            for n in (0..y.len()).filter(|&n| y[n].is_nan()) {
                buffer::push(&mut self.missing, n)?;
            }
        } else {
            let gain = |n: usize| match y[n].is_nan() {
                true => 0.0,
                false => weights.map_or(1.0, |weights| weights[n].sqrt()),
            };
            buffer::assign(&mut self.gains, (0..y.len()).map(gain))?;
        }
        buffer::refill(&mut self.zeros, y.len(), 0.0)?;
        let mut step = std::mem::take(&mut self.step);
        self.clear(&mut step)?;
        self.step = step;
        self.set_precise(
            !filter
                .is_none_or(|filter| filter.d <= HIGHEST_QUICK && SweepTerm::suits(filter, false)),
        )
    }

    pub(crate) fn is_precise(&self) -> bool {
        self.is_precise
    }

    pub(crate) fn set_precise(&mut self, is_precise: bool) -> Result<()> {
        let (layout, n, missing) = (self.layout, self.zeros.len(), self.missing.len());
        self.is_precise = is_precise;
        match is_precise {
            true => self.precise.factors.make_room(layout, n, missing),
            false => self.quick.factors.make_room(layout, n, missing),
        }
    }

    /// Whether the last solve found all that the samples determine. Before the first that is present, they
    /// do not determine the filter's state.
    pub(crate) fn is_sound(&self) -> bool {
        let is_regular = match self.is_precise {
            true => self.precise.factors.is_regular,
            false => self.quick.factors.is_regular,
        };
        is_regular || self.missing.first() == Some(&0)
    }

    fn clear(&self, point: &mut Point) -> Result<()> {
        let (n, layout) = (self.zeros.len(), self.layout);
        let has_x = layout.has_values || !layout.is_filtered;
        buffer::refill(&mut point.e, n, 0.0)?;
        buffer::refill(&mut point.x, if has_x { n } else { 0 }, 0.0)?;
        buffer::refill(&mut point.fills, self.missing.len(), 0.0)
    }

    /// Makes `point` the one at which x is `y`, and so explains all of it.
    pub(crate) fn explain(&self, y: &[f64], point: &mut Point) -> Result<()> {
        self.clear(point)?;
        point.x.iter_mut().zip(y).for_each(|(x, y)| *x = *y);
        Ok(())
    }

    /// Makes `point` the best one for `y` less `pulses` at which every row is 0. Writes the multipliers of
    /// the highest order there, and returns whether rounding let it settle.
    pub(crate) fn flatten(
        &mut self,
        (y, pulses): (&[f64], &[f64]),
        point: &mut Point,
        multipliers: &mut [f64],
    ) -> Result<bool> {
        self.clear(point)?;
        point.e.copy_from_slice(y);
        reduce::add_scaled(&mut point.e[..pulses.len()], -1.0, pulses);
        match (self.layout.is_filtered, self.is_precise) {
            (true, true) => run_forward::<MAX_STATES, _>(&self.precise.filter, &mut point.e),
            (true, false) => run_forward::<MAX_STATES, _>(&self.quick.filter, &mut point.e),
            (false, _) => (point.e.iter_mut().zip(&self.gains)).for_each(|(e, gain)| *e *= gain),
        }
        let (size, zeros) = (reduce::peak(&point.e), std::mem::take(&mut self.zeros));
        self.step.x.fill(0.0);
        let has_settled = (0..MOST_PROJECTIONS).any(|round| {
            let [v, h, z] = [&zeros[..]; 3];
            let dz = &mut *multipliers;
            self.solve_as(
                self.layout.plain(),
                &point.e,
                Rows { v, h, z, dz },
                round == 0,
            );
            point.advance(1.0, &self.step);
            round > 0 && reduce::peak(&self.step.e) <= SETTLED * size
        });
        self.zeros = zeros;
        point.x[..pulses.len()].copy_from_slice(pulses);
        Ok(has_settled && self.is_sound())
    }

    /// Finds the step from the whitened residual `e`. `refactor` must be set whenever `rows.v` has changed.
    pub(crate) fn solve(&mut self, e: &[f64], rows: Rows, refactor: bool) {
        self.solve_as(self.layout, e, rows, refactor);
    }

    fn solve_as(&mut self, layout: Layout, e: &[f64], rows: Rows, refactor: bool) {
        let (gains, places, missing) = (&self.gains[..], &self.places[..], &self.missing[..]);
        macro_rules! on {
            ($route:ident, $solve:path) => {{
                let Route { filter, factors } = &mut self.$route;
                let problem = Problem {
                    layout,
                    filter,
                    gains,
                    places,
                    missing,
                    e,
                    rows,
                    refactor,
                };
                $solve(problem, factors, &mut self.step)
            }};
        }
        match self.is_precise {
            true => on!(precise, riccati::solve_precisely),
            false => on!(quick, riccati::solve),
        }
    }

    /// Writes `y` less the residual at a `point` that a whole step has led to. It bridges missing samples.
    pub(crate) fn denoise(&self, y: &[f64], point: &Point, denoised: &mut [f64]) {
        if !self.layout.is_filtered {
            return denoised.copy_from_slice(&point.x);
        }
        match self.is_precise {
            true => run_backward::<MAX_STATES, _, true>(&self.precise.filter, &point.e, denoised),
            false => run_backward::<MAX_STATES, _, true>(&self.quick.filter, &point.e, denoised),
        }
        denoised.iter_mut().zip(y).for_each(|(x, y)| *x = y - *x);
        for (&n, fill) in self.missing.iter().zip(&point.fills) {
            denoised[n] += fill;
        }
    }
}

/// The sweep with a present point.
#[derive(Default)]
pub(crate) struct OrderTerm {
    pub sweep: OrderSweep,
    pub point: Point,
}

impl Movable for OrderTerm {
    fn direction(&mut self, rows: Rows, refactor: bool) -> Result<()> {
        self.sweep.solve(&self.point.e, rows, refactor);
        Ok(())
    }

    fn advance(&mut self, length: &Lanes) -> Lanes {
        self.point.advance(length[0], &self.sweep.step);
        [self.point.misfit(); MAX_LANES]
    }
}
