//! Learns the model's parameters from a record, and then what the model says of each reading.

use super::background::Background;
use super::backward::{Belief, Pass, WINDOW};
use super::chain::Chain;
use super::fit::{Fit, STRETCHES, spread_stretches};
use super::forward::Trace;
use super::prior::{Counts, Habits, Prior};
use super::profile::Profile;
use super::readings::{Readings, Sampling};
use super::refit::{Cleaned, FREE};
use crate::engine::Tick;
use crate::linalg::simd::dispatch;
use crate::stats::robust_deviation;
use crate::{Result, buffer};
use std::ops::Range;

/// The first start fits the background to all but the jumps of over about this many deviations.
const TAME: f64 = 5.6;

/// That fit begins from smooth noise, from a slow rhythm and from a quick one. In each the level wanders more than its
/// slope does, as a lively slope would take over the returns of slow pulses.
const COLOURS: [Background; 3] = [
    Background([-3.0, -13.0, -4.0, -1.0, -1.0, 0.5, 0.0]),
    Background([-3.0, -13.0, -4.0, -1.0, -1.0, 1.4, -1.5]),
    Background([-3.0, -13.0, -4.0, -1.0, -1.0, 0.0, -1.5]),
];

/// The second start has next to no drift, and this many events a reading, in case steps have passed for drift.
const DENSE: f64 = 0.01;

/// Starts are averaged by their evidence, tempered by this as neither has converged.
const TEMPERATURE: f64 = 2.0;

/// The steps of the fit in a round, and the most rounds after the starts.
const STEPS: usize = 3;
const ROUNDS: usize = 6;

/// The rounds have converged once the log evidence changes by under twice the sum of 1 and this for each reading.
const TOLERANCE: f64 = 1e-3;

/// The first noise level is that of this many readings.
const OPENING: usize = 20;

/// In a short record the noise level is unsure, and false events come more easily: as if it had this many more readings.
const SHORT: f64 = 600.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Parameters {
    pub background: Background,
    habits: Habits,
    /// The logarithm of the innovations' usual variance.
    scale: f64,
}

impl Parameters {
    fn values(&mut self) -> impl Iterator<Item = &mut f64> {
        self.background
            .0
            .iter_mut()
            .chain(self.habits.values())
            .chain([&mut self.scale])
    }

    /// Goes this `share` of the way to the `other`.
    fn towards(mut self, mut other: Self, share: f64) -> Self {
        self.values()
            .zip(other.values())
            .for_each(|(own, other)| *own += share * (*other - *own));
        self.scale += self.background.normalise();
        self
    }
}

/// The average of two, by their log evidence.
fn blend(one: (Parameters, f64), other: (Parameters, f64)) -> (Parameters, f64) {
    let share = (1.0 + ((one.1 - other.1) / TEMPERATURE).exp()).recip();
    (
        one.0.towards(other.0, share),
        one.1 + share * (other.1 - one.1),
    )
}

pub(crate) struct Survey {
    pub prior: Prior,
    pub readings: Readings,
    pub beliefs: Vec<Belief>,
    /// Whether the parameters had stopped changing.
    pub converged: bool,
    pub rounds: usize,
    pub(super) parameters: Parameters,
    pub(super) cleaned: Vec<Cleaned>,
    stretches: Vec<Range<usize>>,
    counts: Counts,
    traces: Vec<Trace>,
}

impl Survey {
    pub(crate) fn new(prior: Prior) -> Self {
        Self {
            prior,
            readings: Readings::default(),
            beliefs: Vec::new(),
            converged: false,
            rounds: 0,
            parameters: Parameters::default(),
            cleaned: Vec::new(),
            stretches: Vec::new(),
            counts: Counts::default(),
            traces: Vec::new(),
        }
    }

    /// Learns the parameters, and gives every reading its belief. Pure background gets about `false_alarms` events.
    pub(crate) fn run(
        &mut self,
        y: &[f64],
        sampling: &Sampling,
        false_alarms: f64,
        tick: Tick,
    ) -> Result<()> {
        let share = ((ROUNDS * STRETCHES * WINDOW) as f64 / y.len() as f64).min(1.0) * 0.5;
        self.learn(y, sampling, false_alarms, &mut |done| tick(share * done))?;
        if self.stretches.len() > 1 {
            let all = 0..self.beliefs.len();
            self.pass(self.parameters, all, &mut |done| {
                tick(share + (0.9 - share) * done)
            })?;
        }
        Ok(())
    }

    /// Only learns the parameters.
    pub(crate) fn learn(
        &mut self,
        y: &[f64],
        sampling: &Sampling,
        false_alarms: f64,
        tick: Tick,
    ) -> Result<()> {
        self.readings.load(y, sampling, self.prior.most_levels)?;
        let n = self.readings.all.len();
        buffer::refill(&mut self.beliefs, n, Belief::default())?;
        buffer::refill(&mut self.cleaned, n, Cleaned::default())?;
        buffer::resize_with(&mut self.traces, n.min(WINDOW), Trace::default)?;
        spread_stretches(n, &mut self.stretches)?;

        let rate = (self.prior.events * false_alarms / (n as f64 + SHORT)).min(0.2);
        let mut passes = 0.0;
        let mut tick = |_| {
            passes += 1.0;
            tick(passes / (passes + ROUNDS as f64))
        };
        let mut ends = self.starts(rate).map(|start| (start, 0.0));
        for (parameters, evidence) in &mut ends {
            self.expect(*parameters, &mut tick)?;
            *parameters = self.maximise(*parameters, rate);
            *evidence = self.expect(*parameters, &mut tick)?;
            *parameters = self.maximise(*parameters, rate);
        }
        let (mut parameters, mut evidence) = blend(ends[0], ends[1]);
        let tolerance = 1.0 + TOLERANCE * self.learnt_from().count() as f64;
        for round in 1..=ROUNDS {
            let now = self.expect(parameters, &mut tick)?;
            let change = (now - std::mem::replace(&mut evidence, now)).abs() / tolerance;
            (self.parameters, self.rounds, self.converged) = (parameters, round, change < 2.0);
            if change <= 1.0 || round == ROUNDS {
                break;
            }
            // The rounds fade out, as a sudden stop would make the answer jump.
            parameters =
                parameters.towards(self.maximise(parameters, rate), (change - 1.0).min(1.0));
        }
        Ok(())
    }

    /// The events that a reading brings of itself.
    pub(crate) fn rate(&self) -> f64 {
        self.parameters.habits.rate
    }

    fn fit(&self) -> Fit<'_> {
        Fit {
            prior: &self.prior,
            readings: &self.readings.all,
            cleaned: &self.cleaned,
            stretches: &self.stretches,
        }
    }

    fn starts(&mut self, rate: f64) -> [Parameters; 2] {
        let slope = self.readings.slope();
        for stretch in &self.stretches {
            let (readings, mut level) = (&self.readings.all[stretch.clone()], 0.0);
            for (t, cleaned) in self.cleaned[stretch.clone()].iter_mut().enumerate() {
                let (own, before) = (readings[t], readings[t.saturating_sub(1)]);
                let change = own.value - before.value - slope * own.gap * f64::from(t > 0);
                let odds = (change / (TAME * own.spread.max(before.spread))).powi(4);
                let jump = change * odds / (1.0 + odds);
                level += jump;
                let shift_variance = (jump * change).min(FREE);
                *cleaned = Cleaned {
                    value: own.value - level,
                    shift_variance,
                    precision: 1.0,
                    ..Cleaned::default()
                };
            }
        }
        let habits = Habits {
            rate,
            ..Habits::learn(&self.prior, &Counts::default(), 1, rate)
        };
        let improved = |mut own: Parameters| {
            let evidence = self
                .fit()
                .improve(&mut own.background, &mut own.scale, STEPS + 1);
            (own, evidence)
        };
        let [smooth, slow, quick] = COLOURS.map(|background| {
            improved(Parameters {
                background,
                habits,
                scale: 0.0,
            })
        });
        let dense = Habits {
            rate: rate.max(DENSE),
            excitation: self.prior.excitation[1],
            ..habits
        };
        let restless = improved(blend(blend(smooth, slow), quick).0).0;
        let mut calm = Parameters {
            background: Background::CALM,
            habits: dense,
            scale: 0.0,
        };
        calm.scale += calm.background.normalise();
        [restless, calm]
    }

    /// Runs both passes over a stretch. Returns its log evidence.
    fn pass(&mut self, parameters: Parameters, stretch: Range<usize>, tick: Tick) -> Result<f64> {
        let readings = &self.readings.all[stretch.clone()];
        let mut changes = [0.0; OPENING];
        let pairs = changes.iter_mut().zip(readings.windows(2));
        let count = pairs
            .map(|(change, pair)| {
                *change = (pair[1].value - pair[0].value) / pair[1].spread.hypot(pair[0].spread)
            })
            .count();
        let loudness = robust_deviation(&mut changes[..count]).powi(2);
        dispatch(Pass {
            chain: &Chain::new(&self.prior, &parameters.habits, self.beliefs.len()),
            background: &parameters.background,
            readings,
            variance: parameters.scale.exp() * loudness.max(0.25),
            floor: self.readings.floor,
            traces: &mut self.traces,
            beliefs: &mut self.beliefs[stretch],
            counts: &mut self.counts,
            tick,
        })
    }

    /// Finds the beliefs and the counts in the stretches. Returns the log evidence.
    fn expect(&mut self, parameters: Parameters, tick: Tick) -> Result<f64> {
        self.counts = Counts::default();
        (0..self.stretches.len())
            .map(|k| self.pass(parameters, self.stretches[k].clone(), tick))
            .sum()
    }

    /// The parameters that suit those beliefs and counts, given the prior's `rate`.
    fn maximise(&mut self, mut parameters: Parameters, rate: f64) -> Parameters {
        for stretch in &self.stretches {
            let mut level = 0.0;
            for t in stretch.clone() {
                let belief = &self.beliefs[t];
                level += belief.shift;
                self.cleaned[t] =
                    Cleaned::new(self.readings.all[t].value - level - belief.pulse, belief);
            }
        }
        self.fit()
            .improve(&mut parameters.background, &mut 0.0, STEPS);
        let habits = Habits::learn(&self.prior, &self.counts, self.learnt_from().count(), rate);
        Parameters {
            habits,
            ..parameters
        }
    }

    fn learnt_from(&self) -> impl Iterator<Item = &Belief> {
        self.stretches
            .iter()
            .flat_map(|stretch| &self.beliefs[stretch.clone()])
    }

    /// The background's spectrum, at the record's mean noise level.
    pub(crate) fn profile(&self) -> Profile {
        let (readings, count) = (&self.readings, self.learnt_from().count() as f64);
        let variance = self
            .learnt_from()
            .map(|belief| belief.precision.recip())
            .sum::<f64>()
            / count;
        let spacing =
            readings.stride * count / (self.counts.steps + count / readings.all.len() as f64);
        let unit = if readings.unit > f64::MIN_POSITIVE {
            readings.unit
        } else {
            0.0
        };
        Profile::new(
            &self.parameters.background,
            unit * variance.sqrt(),
            readings.stride,
            spacing,
        )
    }

    /// The variance of the mean of `count` readings whose innovations have a variance of 1.
    pub(crate) fn variance_of_mean(&self, count: usize) -> f64 {
        self.parameters.background.variance_of_mean(count)
    }
}
