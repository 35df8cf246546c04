//! The data term ½‖H(y − pulses − steps)‖², as an optimiser sees it.

use super::butterworth::{Butterworth, Norms};
use crate::linalg::simd::{Lanes, MAX_LANES};
use crate::{Error, ErrorKind, Result};

/// The sparse components of a problem.
///
/// Each sample n has a penalty row for each of: the pulses' value at n, their difference from n to
/// n + 1, and the steps' difference, as far as the model has them and in that order. The last
/// sample's difference rows are tied to nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Model {
    pub pulses: bool,
    pub steps: bool,
}

impl Model {
    pub(crate) const STEPS: Self = Self {
        pulses: false,
        steps: true,
    };
    pub(crate) const PULSES: Self = Self {
        pulses: true,
        steps: false,
    };
    pub(crate) const BOTH: Self = Self {
        pulses: true,
        steps: true,
    };

    pub(crate) const fn rows(self) -> usize {
        2 * self.pulses as usize + self.steps as usize
    }

    /// Which of TARA's three penalty terms the rows are.
    pub(crate) fn terms(self) -> std::ops::Range<usize> {
        (if self.pulses { 0 } else { 2 })..(if self.steps { 3 } else { 2 })
    }

    /// A value for each row, or one for all, set out by TARA's terms.
    pub(crate) fn by_term(self, values: &[f64]) -> [f64; 3] {
        let mut all = [0.0; 3];
        let pairs = all[self.terms()].iter_mut().zip(values.iter().cycle());
        pairs.for_each(|(term, value)| *term = *value);
        all
    }
}

/// The penalty rows of a weighted solve, indexed by sample, then row, then lane.
///
/// With K the map from the components to the rows, the solve finds the step Δx that minimises the
/// data term plus Σ z·KΔx + (KΔx − h)² / 2v, and writes the Δz for which KΔx = h + vΔz.
pub(crate) struct Rows<'a> {
    pub v: &'a [f64],
    pub h: &'a [f64],
    pub z: &'a [f64],
    pub dz: &'a mut [f64],
}

/// Called now and then during long work. It fails once the caller has cancelled.
pub(crate) type Pause<'a> = &'a mut dyn FnMut() -> Result<()>;

/// A data term with a present point, which weighted solves move.
pub(crate) trait Movable {
    /// Finds a step. `refactor` must be set whenever `rows.v` has changed.
    fn direction(&mut self, rows: Rows, refactor: bool) -> Result<()>;

    /// Moves by `length` times the last step, which must have been found without `refactor`. Returns
    /// the data term there.
    fn advance(&mut self, length: &Lanes) -> Lanes;

    /// Finds a step for one channel and takes it whole. Returns the data term there.
    fn take_step(&mut self, rows: Rows, refactor: bool) -> Result<f64> {
        let Rows { v, h, z, dz } = rows;
        if refactor {
            self.direction(Rows { v, h, z, dz }, true)?;
        }
        self.direction(Rows { v, h, z, dz }, false)?;
        Ok(self.advance(&[1.0; _])[0])
    }
}

/// The data term of pulses and steps.
///
/// A *whitened residual* is any vector that is linear in the data and has the residual's norm.
pub(crate) trait Quadratic: Movable + Send {
    /// Prepares for signals of length `n` that lack the samples `missing`. `channels` is 1, or one
    /// for each vector lane. The sweep also takes 0, to certify a point that was found elsewhere: it then has next to no memory,
    /// and [`dual`](Self::dual) starts from the `e` that it is given.
    fn prepare(&mut self, n: usize, missing: &[usize], channels: usize, pause: Pause)
    -> Result<()>;

    /// Changes the cut-off of H, if it has one, to that of another filter of its order which its route
    /// suits. It must then be prepared again.
    fn retune(&mut self, _filter: Butterworth) {}

    /// The samples over which the effect of a step dies away to rounding, if it does.
    fn horizon(&self) -> usize {
        usize::MAX
    }

    /// The norms of H, if they depend on what was prepared.
    fn measured_norms(&mut self) -> Option<Norms> {
        None
    }

    /// Returns every lane to a point whose components explain all of its data. The data term then
    /// depends only on the distance moved, so the data themselves are not needed.
    fn restart(&mut self);

    /// How far a lane's pulses have moved.
    fn pulses(&self, lane: usize, x: &mut [f64]);

    /// A dual point near a lane's present one: a whitened residual `e`, and the gradient `z` that
    /// it puts on each first difference. False if rounding has left none.
    fn dual(&mut self, lane: usize, e: &mut [f64], z: &mut [f64]) -> bool;

    /// Overwrites `signal` with its whitened residual.
    fn whiten(&mut self, signal: &mut [f64]) -> Result<()>;

    /// Writes H `signal` to `residual`, and fills the missing samples of `signal` so as to minimise its norm.
    fn filter(&mut self, signal: &mut [f64], residual: &mut [f64]) -> Result<()>;
}

/// Adds up `sums` across the vector if they all belong to one channel.
pub(crate) fn total(sums: Lanes, channels: usize) -> Lanes {
    if channels == 1 {
        [sums.iter().sum(); MAX_LANES]
    } else {
        sums
    }
}

/// The most error that a filter's output may keep: that of the default `Tolerance`.
const REFINED: f64 = 1e-8;

/// Fails unless iterative refinement has brought a filter's output within a relative `error` that
/// is negligible.
pub(crate) fn require_refined(error: f64) -> Result<()> {
    if error <= REFINED {
        return Ok(());
    }
    let message = "the filter is beyond double precision for this order, cut-off, length and \
                   missing samples; lower the order, or split the signal where most are missing";
    Err(Error::new(ErrorKind::IllConditioned, message))
}
