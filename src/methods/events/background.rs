//! The Gaussian background: a level and a slope that both wander, an autoregression of order 2, and white noise.

use super::kalman::{BACKGROUND, Dynamics, LAGGED, LEVEL, NOISE, SLOPE, State};

/// The innovations' variance is taken after this many readings. Slower drift adds next to nothing to it.
const SETTLED: usize = 60;

pub(super) const PARAMETERS: usize = 7;

/// The first few parameters are variances.
const VARIANCES: usize = 5;

/// The logarithms of five variances: of the level's and the slope's changes, the first slope, the autoregression's
/// innovations and the white noise. Then the inverse hyperbolic tangents of the two partial autocorrelations, so
/// that any values are stationary. The unit is the noise level, which is followed apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Background(pub [f64; PARAMETERS]);

impl Background {
    /// Next to no drift, and noise that is nearly white.
    pub(super) const CALM: Self = Self([-8.0, -16.0, -4.0, -2.0, -0.3, 0.3, 0.0]);

    /// The model whose smoother is the low-pass filter of order 2, with this cut-off in radians (Harvey and Trimbur 2003).
    pub(super) fn of_spline(cutoff: f64, first_slope: f64) -> Self {
        let none = f64::NEG_INFINITY;
        Self([
            none,
            4.0 * cutoff.ln(),
            first_slope.ln(),
            none,
            0.0,
            0.0,
            0.0,
        ])
    }

    /// Raises the drift to about the most that leaves the noise in view.
    pub(super) fn stir(&mut self) {
        (self.0[0], self.0[1]) = (self.0[0].max(-2.0), self.0[1].max(-8.0));
        self.normalise();
    }

    fn variances(&self) -> [f64; VARIANCES] {
        std::array::from_fn(|i| self.0[i].exp())
    }

    fn correlations(&self) -> [f64; 2] {
        [self.0[VARIANCES].tanh(), self.0[VARIANCES + 1].tanh()]
    }

    fn coefficients(&self) -> [f64; 2] {
        let [first, second] = self.correlations();
        [first * (1.0 - second), second]
    }

    /// The autoregression's variance, and its covariance with the sample before.
    fn stationary(&self) -> [f64; 2] {
        let ([first, second], [.., renewal, _]) = (self.correlations(), self.variances());
        let variance = renewal / ((1.0 - first * first) * (1.0 - second * second));
        [variance, variance * first]
    }

    /// What is known before the first reading, if the first few are within the variance `doubt` of `level`.
    pub(super) fn start(&self, level: f64, doubt: f64) -> State<f64, BACKGROUND> {
        let [variance, covariance] = self.stationary();
        let mut p = [[0.0; BACKGROUND]; BACKGROUND];
        // Their middle one is three gaps away.
        (p[LEVEL][LEVEL], p[SLOPE][SLOPE]) =
            (doubt + 9.0 * self.variances()[2], self.variances()[2]);
        (p[NOISE][NOISE], p[LAGGED][LAGGED]) = (variance, variance);
        (p[NOISE][LAGGED], p[LAGGED][NOISE]) = (covariance, covariance);
        State {
            mean: [level, 0.0, 0.0, 0.0],
            covariance: p,
        }
    }

    /// Gives the dynamics over any gap, in usual gaps. The autoregression moves by whole samples.
    pub(super) fn dynamics(&self) -> impl Fn(f64) -> Dynamics<f64> + use<> {
        let ([level, slope, _, _, white], [variance, covariance]) =
            (self.variances(), self.stationary());
        let once = [self.coefficients(), [1.0, 0.0]];
        move |gap| {
            let turn = power(once, (gap + 0.5) as u32);
            // What is not carried over is new.
            let kept = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
                variance * (a * c + b * d) + covariance * (a * d + b * c)
            };
            let bend = slope * gap;
            Dynamics {
                gap,
                turn,
                drift: [gap * (level + bend * gap / 3.0), bend * gap / 2.0, bend],
                renewal: [
                    variance - kept(turn[0], turn[0]),
                    covariance - kept(turn[0], turn[1]),
                    variance - kept(turn[1], turn[1]),
                ],
                white,
            }
        }
    }

    /// Scales the variances so that the innovations have a variance of 1. Returns the logarithm of what it was.
    pub(super) fn normalise(&mut self) -> f64 {
        let (dynamics, mut variance) = (self.dynamics()(1.0), 1.0);
        let mut state = State {
            mean: [0.0; BACKGROUND],
            covariance: [[0.0; BACKGROUND]; BACKGROUND],
        };
        for _ in 0..SETTLED {
            state.predict(&dynamics);
            let cross;
            (cross, variance) = state.forecast(1.0, dynamics.white);
            state.update(cross, variance.recip(), 0.0);
        }
        self.0[..VARIANCES]
            .iter_mut()
            .for_each(|own| *own -= variance.ln());
        variance.ln()
    }

    /// Gives the spectrum at a frequency in radians.
    pub(super) fn spectrum(&self) -> impl Fn(f64) -> f64 + use<> {
        let ([level, slope, _, renewal, white], [a, b]) = (self.variances(), self.coefficients());
        move |frequency| {
            let difference = (2.0 * (0.5 * frequency).sin()).powi(2);
            let real = (1.0 - b) * frequency.cos() - a;
            let imaginary = (1.0 + b) * frequency.sin();
            (level + slope / difference) / difference
                + renewal / (real * real + imaginary * imaginary)
                + white
        }
    }

    /// The variance of the mean of `count` readings, drift apart.
    pub(super) fn variance_of_mean(&self, count: usize) -> f64 {
        let ([a, b], [mut before, mut now]) = (self.coefficients(), self.stationary());
        let mut sum = before + self.variances()[4];
        for lag in 1..count {
            sum += 2.0 * (1.0 - lag as f64 / count as f64) * now;
            (before, now) = (now, a * now + b * before);
            if now.abs() + before.abs() < f64::EPSILON * sum {
                break;
            }
        }
        sum / count as f64
    }
}

/// A matrix to a power of at least 1, by squaring.
fn power(matrix: [[f64; 2]; 2], exponent: u32) -> [[f64; 2]; 2] {
    if exponent <= 1 {
        return matrix;
    }
    let times = |a: [[f64; 2]; 2], b: [[f64; 2]; 2]| {
        a.map(|[x, y]| [0, 1].map(|j| x * b[0][j] + y * b[1][j]))
    };
    let even = power(times(matrix, matrix), exponent / 2);
    if exponent % 2 == 1 {
        times(even, matrix)
    } else {
        even
    }
}
