//! What is left of each event once its mean is out, and how well that is known, by a disturbance smoother
//! (de Jong 1989).

use super::background::Background;
use super::backward::Belief;
use super::kalman::{BACKGROUND, Dynamics, LEVEL, NOISE, SLOPE, State, observe, sandwich};
use super::readings::{Reading, first_level};
use crate::linalg::simd::{Isa, Kernel, dispatch};
use crate::{Result, buffer};

/// A variance that leaves a size free. A larger one would cost its error digits.
pub(super) const FREE: f64 = 1e5;

/// A decay is well foreseen, so it hides only this share of the background.
const HIDDEN_BY_DECAY: f64 = 0.1;

/// A reading less the mean of its events.
#[derive(Clone, Copy, Default)]
pub(super) struct Cleaned {
    pub value: f64,
    /// The variances of what the events may have left: in the level and the slope from here on, and in this reading alone.
    pub shift_variance: f64,
    pub bend_variance: f64,
    pub pulse_variance: f64,
    pub precision: f64,
}

impl Cleaned {
    /// A sure event is left free, and an unlikely one counts as none.
    pub(super) fn new(value: f64, belief: &Belief) -> Self {
        let doubt = |probability: f64| {
            probability * probability / ((1.0 - probability).max(0.0) + 10.0 / FREE)
        };
        Self {
            value,
            shift_variance: doubt(belief.arrival),
            pulse_variance: doubt(
                belief.present - belief.arrival - (1.0 - HIDDEN_BY_DECAY) * belief.decaying,
            ),
            precision: belief.precision,
            bend_variance: 0.0,
        }
    }
}

/// The slope of the log likelihood in a size, and its curvature.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    pub slope: f64,
    curvature: f64,
}

impl Evidence {
    /// The unshrunken estimate of a size that had this variance in the model, and the variance of that estimate.
    pub(super) fn estimate(self, free: f64) -> (f64, f64) {
        let variance = (self.curvature.recip() - free).max(free / (FREE * FREE));
        (self.slope / self.curvature, variance)
    }

    /// Whether a size that is free, and has this `variance`, still bears on one here.
    pub(super) fn is_near(self, variance: f64) -> bool {
        self.curvature * variance < 1.0
    }

    /// What a size would be here, if it came from a place nearby that is free, and had this `variance` there. The
    /// estimates at the two places are taken to vary alike, so the curvature that is left gives their correlation.
    pub(super) fn moved(self, size: f64, variance: f64) -> f64 {
        size * (1.0 - self.curvature * variance).max(0.0).sqrt() + self.slope * variance
    }
}

/// The gain, the innovation and one over its variance.
type Trace = ([f64; BACKGROUND], f64, f64);

/// The filter keeps the traces of so many readings. For each earlier block it runs again, from the state that it had there.
const BLOCK: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Refit {
    traces: Vec<Trace>,
    starts: Vec<State<f64, BACKGROUND>>,
}

impl Refit {
    /// Gives `take` each reading's place, from the last, with the evidence of a shift there, a bend and a pulse. It also gets the
    /// square of the innovation over its variance, and how far that tells of the noise, up to 1.
    pub(super) fn run(
        &mut self,
        background: &Background,
        readings: &[Reading],
        cleaned: &[Cleaned],
        take: impl FnMut(usize, [Evidence; 3], (f64, f64)),
    ) -> Result<()> {
        buffer::clear_for(&mut self.traces, readings.len().min(BLOCK))?;
        buffer::clear_for(&mut self.starts, readings.len().div_ceil(BLOCK) + 1)?;
        self.starts
            .push(background.start(first_level(|t| readings[t].value), FREE));
        dispatch(Smoothing {
            refit: self,
            background,
            readings,
            cleaned,
            take,
        });
        Ok(())
    }
}

struct Smoothing<'a, F> {
    refit: &'a mut Refit,
    background: &'a Background,
    readings: &'a [Reading],
    cleaned: &'a [Cleaned],
    take: F,
}

impl<F: FnMut(usize, [Evidence; 3], (f64, f64))> Kernel for Smoothing<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self {
            refit: Refit { traces, starts },
            background,
            readings,
            cleaned,
            mut take,
        } = self;
        let over = background.dynamics();
        let mut dynamics = over(1.0);
        let block = |first: usize| {
            let own = first..readings.len().min(first + BLOCK);
            readings[own.clone()].iter().zip(&cleaned[own])
        };
        for first in (0..readings.len()).step_by(BLOCK) {
            let end = filter(starts[first / BLOCK], &over, block(first), traces);
            starts.push(end);
        }
        let (mut r, mut curvature) = ([0.0; BACKGROUND], [[0.0; BACKGROUND]; BACKGROUND]);
        for (t, reading) in readings.iter().enumerate().rev() {
            if (t + 1) % BLOCK == 0 && t + 1 < readings.len() {
                filter(starts[t / BLOCK], &over, block(t + 1 - BLOCK), traces);
            }
            let (gain, innovation, inverse) = traces[t % BLOCK];
            let by_gain = |[a, b, c, d]: [f64; BACKGROUND]| {
                (gain[0] * a + gain[1] * b) + (gain[2] * c + gain[3] * d)
            };
            let mut across = [0.0; BACKGROUND];
            for i in 0..BACKGROUND {
                across[i] = by_gain(curvature[i]);
            }
            let pulse = Evidence {
                slope: innovation * inverse - by_gain(r),
                curvature: inverse + by_gain(across),
            };
            // A reading sees only these two.
            let seen = [(LEVEL, 1.0), (NOISE, reading.spread)];
            for (i, weight) in seen {
                r[i] += weight * pulse.slope;
                across[i] -= 0.5 * weight * pulse.curvature;
            }
            for (i, weight) in seen {
                for j in 0..BACKGROUND {
                    curvature[i][j] -= weight * across[j];
                    curvature[j][i] -= weight * across[j];
                }
            }
            let [shift, bend] = [LEVEL, SLOPE].map(|i| Evidence {
                slope: r[i],
                curvature: curvature[i][i],
            });
            take(
                t,
                [shift, bend, pulse],
                (innovation * innovation * inverse, inverse.min(1.0)),
            );
            if reading.gap != dynamics.gap {
                dynamics = over(reading.gap);
            }
            r = dynamics.retreat(r);
            sandwich(&mut curvature, |x| dynamics.retreat(x));
        }
    }
}

/// Runs the Kalman filter over some readings, and leaves their `traces`. `over` gives the dynamics of a gap.
#[inline(always)]
fn filter<'a>(
    mut state: State<f64, BACKGROUND>,
    over: impl Fn(f64) -> Dynamics<f64>,
    readings: impl Iterator<Item = (&'a Reading, &'a Cleaned)>,
    traces: &mut Vec<Trace>,
) -> State<f64, BACKGROUND> {
    let usual = over(1.0);
    let mut dynamics = usual;
    traces.clear();
    for (reading, cleaned) in readings {
        if reading.gap != dynamics.gap {
            dynamics = over(reading.gap);
        }
        state.predict(&dynamics);
        state.widen(LEVEL, cleaned.shift_variance);
        state.widen(SLOPE, cleaned.bend_variance);
        let (cross, variance) = state.forecast(reading.spread, usual.white);
        let inverse = (variance + cleaned.pulse_variance).recip();
        let innovation = cleaned.value - observe(state.mean, reading.spread);
        traces.push((
            state.update(cross, inverse, innovation),
            innovation,
            inverse,
        ));
    }
    state
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::dense;

    /// Generalised least squares with the whole covariance matrix, which comes from the model's definition.
    #[test]
    fn a_free_step_gets_its_least_squares_size_and_variance() {
        let (n, at) = (40, 17);
        let ([level, slope, tilt, renewal, white], [a, b]) =
            ([0.02f64, 1e-4, 0.01, 0.6, 0.3], [0.9, -0.5]);
        let [p, q, r, s, t] = [level, slope, tilt, renewal, white].map(f64::ln);
        let background = Background([p, q, r, s, t, f64::atanh(a / (1.0 - b)), f64::atanh(b)]);
        let readings = Vec::from_iter((0..n).map(|t| Reading {
            value: ((t * t) as f64).sin() + 5.0 * f64::from(t >= at),
            gap: [1.0, 1.0, 3.0, 1.0, 6.0][t % 5],
            spread: [1.0, 2.0, 0.5][t % 3],
            first: t,
            last: t,
        }));
        let times =
            Vec::from_iter((0..n).map(|t| readings[..=t].iter().map(|own| own.gap).sum::<f64>()));
        let mut response = vec![1.0, a];
        (2..400).for_each(|k| response.push(a * response[k - 1] + b * response[k - 2]));
        let mut matrix = Vec::from_iter((0..n * n).map(|entry| {
            let (i, j) = (entry / n, entry % n);
            let (early, late) = (times[i.min(j)], times[i.max(j)]);
            let coloured = renewal * dense::inner(&response[(late - early) as usize..], &response);
            let drift = level * early
                + tilt * early * late
                + slope * early * early * (3.0 * late - early) / 6.0;
            let noise =
                readings[i].spread * readings[j].spread * (coloured + white * f64::from(i == j));
            background.start(0.0, FREE).covariance[LEVEL][LEVEL] + drift + noise
        }));
        dense::factor(&mut matrix, n);
        let mut dual = Vec::from_iter((0..n).map(|t| f64::from(t >= at)));
        dense::solve(&matrix, &mut dual);
        let variance = dual[at..].iter().sum::<f64>().recip();
        let size = variance
            * (0..n)
                .map(|t| dual[t] * (readings[t].value - first_level(|t| readings[t].value)))
                .sum::<f64>();

        let mut cleaned = Vec::from_iter(readings.iter().map(|own| Cleaned {
            value: own.value,
            ..Cleaned::default()
        }));
        cleaned[at].shift_variance = FREE;
        let mut estimates = vec![(0.0, 0.0); n];
        Refit::default()
            .run(&background, &readings, &cleaned, |t, [shift, ..], _| {
                estimates[t] = shift.estimate(FREE)
            })
            .unwrap();
        let (got, doubt) = estimates[at];
        assert!(
            (got - size).abs() < 1e-4 && (doubt / variance - 1.0).abs() < 1e-3,
            "{got} {size}, {doubt} {variance}"
        );
    }

    /// The smoother forgets, so the evidence near the end of a block is that of a short record around it.
    #[test]
    fn the_end_of_a_block_leaves_no_mark() {
        let background = Background([-2.0, -5.0, -4.0, -0.5, -1.0, 0.7, -0.5]);
        let readings = Vec::from_iter((0..2 * BLOCK + 500).map(|t| Reading {
            value: (t as f64).powi(2).sin(),
            gap: [1.0, 1.0, 3.0][t % 3],
            spread: 1.0,
            first: t,
            last: t,
        }));
        let slopes = |readings: &[Reading]| {
            let clean = |own: &Reading| Cleaned {
                value: own.value,
                ..Cleaned::default()
            };
            let (cleaned, mut slopes) = (
                Vec::from_iter(readings.iter().map(clean)),
                vec![0.0; readings.len()],
            );
            let take = |t: usize, [shift, ..]: [Evidence; 3], _| slopes[t] = shift.slope;
            Refit::default()
                .run(&background, readings, &cleaned, take)
                .unwrap();
            slopes
        };
        let whole = slopes(&readings);
        for end in [BLOCK, 2 * BLOCK] {
            let near = slopes(&readings[end - 500..end + 500]);
            for (got, want) in whole[end - 50..end + 50].iter().zip(&near[450..]) {
                assert!((got - want).abs() < 1e-8, "{got} {want}");
            }
        }
    }
}
