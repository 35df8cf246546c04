//! What a method implements to be run by the solver.

use super::channel::Channel;
use super::role::{Calibration, Role};
use crate::Result;
use crate::signal::Record;

/// One channel's samples and the place for its solution.
///
/// `y` holds finite values and NaN for missing ones, and has at least [`Engine::least`] that are
/// present. `out` comes with the method's components zeroed and of the length of `y`.
#[derive(Default)]
pub(crate) struct Job {
    pub y: Record,
    pub out: Channel,
    pub role: Role,
    /// In a stream: this channel's latest calibration, and the length of the opening stretch.
    pub calibration: Calibration,
    pub opening: Option<usize>,
}

impl Job {
    /// The share that `y` is of the record that the priors and `FalseAlarms` are for.
    pub(crate) fn share(&self) -> f64 {
        self.opening
            .map_or(1.0, |opening| self.y.len() as f64 / opening as f64)
    }

    /// What to take for known, if this is a stream's window.
    pub(crate) fn recalled(&self) -> Option<&Calibration> {
        matches!(self.role, Role::Window { .. }).then_some(&self.calibration)
    }
}

/// Called between iterations with the fraction of the present work that is done, from 0 to 1.
/// It is cheap, and fails once the caller has cancelled.
pub(crate) type Tick<'a> = &'a mut dyn FnMut(f64) -> Result<()>;

/// A method with its settings and workspace. Each thread has its own.
pub(crate) trait Engine: Send {
    /// The fewest samples, missing ones apart, that it can work on.
    fn least(&self) -> usize;

    /// How many channels it prefers to be given at once.
    fn group(&self) -> usize {
        1
    }

    /// Solves one channel in three steps: calibrate, which reads its units, noise and missing
    /// samples; solve, in normalised units; and restore, which writes the components.
    ///
    /// `BadData`, `TooShort` and `IllConditioned` fail that channel alone; any other error fails
    /// the call.
    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()>;

    /// Solves as many of up to [`group`](Self::group) live jobs as it can together, and sets their
    /// `converged`. The others then go to [`solve`](Self::solve).
    fn solve_together(&mut self, _jobs: &mut [Job], _tick: Tick) -> Result<()> {
        Ok(())
    }
}
