//! The methods that a stream serves, and how many samples each needs.

use crate::engine::Settings;
use crate::engine::settings::{CUTOFF, SAMPLE_RATE, TIMES, WEIGHTS};
use crate::{Error, Method, Result};

/// The filter's memory, in periods of its cut-off. That is the default lag, and the history.
const PERIODS: f64 = 4.0;

/// Steps take up the level at which a window opens, so with them this share of the history is enough.
const WITH_STEPS: f64 = 0.75;

/// The default lag and the least history where no cut-off sets them, in samples.
const UNFILTERED: [f64; 2] = [1000.0, 2000.0];

/// The same for `correct_motion`, in seconds.
const MOTION: [f64; 2] = [5.0, 120.0];

/// The fewest samples of a calibration, once as many have come.
const OPENING: usize = 2048;

/// A cut-off that is learnt has at least this many periods in the lag, but need not be above `HIGHEST`.
const FEWEST_PERIODS: f64 = 2.0;
const HIGHEST: f64 = 0.05;

/// The samples by which an event may move from one window to the next.
const MARGIN: usize = 4;

/// What takes up the difference between two windows, so that the corrected signal has no jump there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seam {
    /// The steps, for good.
    Steps,
    /// The pulses, where there are no steps. It fades over a hop.
    Pulses,
    /// Nothing, as the baseline is a constant and must stay one.
    Baseline,
}

/// All counts are of samples.
#[derive(Clone, Copy)]
pub(super) struct Spans {
    pub lag: usize,
    /// From one window to the next.
    pub hop: usize,
    /// The length of a window, and of a calibration.
    pub window: usize,
    pub opening: usize,
    /// Whether there are calibrations. If not, each window learns for itself.
    pub is_calibrated: bool,
    pub lowest_cutoff: f64,
    pub seam: Seam,
    pub margin: usize,
    /// How far a seam may move on, to stay clear of an event.
    pub slack: usize,
    /// How long after its samples an event may still be listed.
    pub grace: usize,
    /// The samples in one unit of time.
    pub rate: f64,
}

const SERVED: [Method; 7] = {
    use Method::*;
    [
        Lpftvd,
        Lpfcsd,
        Tara,
        Tvd,
        Decompose,
        FindSteps,
        CorrectMotion,
    ]
};

/// Refuses what needs the whole record.
pub(super) fn check(method: Method, settings: &Settings) -> Result<()> {
    if !SERVED.contains(&method) {
        return Err(Error::argument(format!(
            "{} needs the whole record; a stream serves: {}",
            method.name(),
            SERVED.map(Method::name).join(", ")
        )));
    }
    if settings
        .value_of(TIMES)
        .or(settings.value_of(WEIGHTS))
        .is_some()
    {
        return Err(Error::argument(
            "a stream takes neither Times nor Weights; give SampleRate, and NaN for a sample that is missing",
        ));
    }
    Ok(())
}

fn lowest_cutoff(lag: f64) -> f64 {
    (FEWEST_PERIODS / lag).min(HIGHEST)
}

impl Spans {
    /// The settings have passed the method's checks. It needs `least` samples.
    pub(super) fn new(
        method: Method,
        settings: &Settings,
        lag: Option<usize>,
        least: usize,
    ) -> Result<Self> {
        let rate = settings.value_of(SAMPLE_RATE).unwrap_or(1.0);
        let memory = settings
            .value_of(CUTOFF)
            .map(|cutoff| PERIODS * rate / cutoff);
        let is_motion = method == Method::CorrectMotion;
        let is_calibrated = !is_motion && !matches!(method, Method::Decompose | Method::FindSteps);
        let [usual, history] = match (method, memory) {
            _ if is_motion => MOTION.map(|seconds| seconds * rate),
            (Method::Lpfcsd, Some(memory)) => [memory; 2],
            (Method::Lpftvd | Method::Tara, Some(memory)) => [memory, WITH_STEPS * memory],
            (Method::Lpftvd | Method::Lpfcsd | Method::Tara, None) => [
                UNFILTERED[0],
                PERIODS / lowest_cutoff(lag.map_or(UNFILTERED[0], |lag| lag as f64)),
            ],
            _ => UNFILTERED,
        };
        if usual.max(history) > 1e7 {
            return Err(Error::argument(format!(
                "a window would need {:.0e} samples, but a stream's may have 1e7; average blocks of samples first",
                usual.max(history)
            )));
        }
        let shortest = if is_motion { 0 } else { least - 1 };
        let lag = lag.unwrap_or((usual.round() as usize).max(shortest));
        crate::check::that(
            lag >= shortest,
            "Lag",
            lag,
            &format!("at least {shortest} for these settings"),
        )?;
        let hop = lag.div_ceil(3).max(1);
        let ahead = lag + 1 - hop;
        let window = (history as usize).max(ahead).max(2 * least) + lag + 1;
        Ok(Self {
            lag,
            hop,
            window,
            opening: if is_calibrated {
                window.max(OPENING)
            } else {
                window
            },
            is_calibrated,
            lowest_cutoff: lowest_cutoff(lag as f64),
            seam: match method {
                Method::Tvd => Seam::Baseline,
                Method::Lpfcsd => Seam::Pulses,
                _ => Seam::Steps,
            },
            margin: if is_motion { hop } else { MARGIN },
            slack: if is_motion { 0 } else { ahead / 2 },
            grace: if is_motion { lag } else { 0 },
            rate,
        })
    }

    /// The samples that a window has beyond those that must come out after it.
    pub(super) fn ahead(&self) -> usize {
        self.lag + 1 - self.hop
    }
}
