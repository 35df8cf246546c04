//! The weights that suit a record's noise and peaks, and the cut-off that goes with them.

/// The weight on the peaks' slope, in deviations of the noise. That on their bend is also times the root of their width.
const SLOPE: f64 = 1.15;
const BEND: f64 = 0.33;

/// The first weight pushes the baseline up under a peak. Over one width, as a share of the second weight, that push is
/// `PUSH[0]`, and `PUSH[1]` more for each sample without a peak to one with. The trials take `TRIAL_PUSH`.
const PUSH: [f64; 2] = [0.06, 0.2];
const TRIAL_PUSH: f64 = 0.16;

/// The second weight pushes too, as this share of it would.
const OF_SLOPE: f64 = 0.1;

/// With no peaks the first weight is this many deviations, and nearly all of the fit is exactly 0.
const HIGHEST: f64 = 0.4;

/// A record as the rules see it.
#[derive(Clone, Copy)]
pub(super) struct Scales {
    /// The deviation of white noise that would hide a peak as well as the record's does.
    pub noise: f64,
    /// The peaks' typical width, in samples.
    pub width: f64,
    /// That of the widest that must be kept.
    pub widest: f64,
    pub asymmetry: f64,
}

impl Scales {
    /// That of the peaks which the asymmetry favours.
    pub(super) fn sign(self) -> f64 {
        1f64.copysign(self.asymmetry - 1.0)
    }

    /// For a record of which a share is `filled` with peaks, if that is known.
    pub(super) fn weights(self, filled: Option<f64>) -> [f64; 3] {
        let push = filled.map_or(TRIAL_PUSH, |filled| {
            PUSH[0] + PUSH[1] * (1.0 - filled) / filled
        });
        let first = (push * SLOPE / self.widest).min(HIGHEST) / self.asymmetry.min(1.0);
        [first, SLOPE, BEND * self.width.sqrt()].map(|weight| weight * self.noise)
    }

    /// The cut-off at which a filter of this `order` yields to these weights as it would to the trials' at `suppleness`
    /// cycles a width.
    pub(super) fn cutoff(self, suppleness: f64, lambda: [f64; 3], order: usize) -> f64 {
        let push = |lambda: [f64; 3]| {
            lambda[0] * self.asymmetry.min(1.0) * self.width + OF_SLOPE * lambda[1]
        };
        let ratio = (push(self.weights(None)) / push(lambda)).min(1e3);
        suppleness / self.width * ratio.powf(0.25 / order as f64)
    }
}
