//! The pass backwards, which gives each reading's regimes and disturbance in the light of the later readings.
//!
//! It sends each regime's probability back through the mixing (Kim 1994), together with the vector r of a
//! Kalman smoother (Durbin and Koopman 2012, section 4.4).

use super::background::Background;
use super::chain::Chain;
use super::forward::{Filter, Trace, across, mix};
use super::kalman::{Dynamics, LEVEL, NOISE, PULSE, WHOLE};
use super::prior::Counts;
use super::readings::{Reading, first_level};
use super::regimes::{DECAYING, MOVING, ONSET, REGIMES, RETURNED, Row, STAYED};
use crate::engine::Tick;
use crate::linalg::simd::{Isa, Kernel, Vector, ln};
use crate::{Error, ErrorKind, Result};

/// The filter keeps this many traces. It goes back over them when they are full, and again later over the last `LAG`.
pub(super) const WINDOW: usize = 4096;
const LAG: usize = 1024;

/// The rows that go back, each times its regime's probability. The first few are r.
const PROBABILITY: usize = WHOLE;
/// That the present disturbance will stay, and the step that it will then leave.
const WILL_STAY: usize = WHOLE + 1;
const WILL_SHIFT: usize = WHOLE + 2;
const ROWS: usize = WHOLE + 3;
const _: () = assert!(ROWS.is_multiple_of(2));

/// What the whole record says of one reading.
#[derive(Clone, Copy, Default)]
pub(crate) struct Belief {
    /// The probabilities that a disturbance begins here, and that one does which will stay.
    pub onset: f64,
    pub step_onset: f64,
    /// Those that one is present, that one is which will stay, and that one is which decays.
    pub present: f64,
    pub staying: f64,
    pub decaying: f64,
    /// That it is at its last reading before it stays.
    pub arrival: f64,
    /// That it jumps, moves or vanishes.
    pub edge: f64,
    /// The means of the step that arrives here, of the rest of the disturbance, and of the step that this will leave.
    pub shift: f64,
    pub pulse: f64,
    pub coming: f64,
    /// One over the variance of the background's innovations.
    pub precision: f64,
}

/// Both passes over a stretch of readings. It returns the log evidence, and adds to the counts.
pub(super) struct Pass<'a> {
    pub chain: &'a Chain,
    pub background: &'a Background,
    pub readings: &'a [Reading],
    /// The variance of the first innovations, and the least of any.
    pub variance: f64,
    pub floor: f64,
    /// As many as there are readings, up to a window.
    pub traces: &'a mut [Trace],
    pub beliefs: &'a mut [Belief],
    pub counts: &'a mut Counts,
    pub tick: Tick<'a>,
}

impl Kernel for Pass<'_> {
    type Output = Result<f64>;

    #[inline(always)]
    fn run<I: Isa>(mut self) -> Result<f64> {
        let (n, level) = (self.readings.len(), first_level(|t| self.readings[t].value));
        let mut filter = Filter::new(
            self.chain,
            self.background,
            level,
            self.variance,
            self.floor,
        );
        let mut motion = Motion::<I::Wide, _>::new(self.chain, self.background.dynamics());
        let (mut filtered, mut settled) = (0, 0);
        while settled < n {
            let end = n.min(settled + WINDOW);
            for t in filtered..end {
                motion.cross(self.readings[t].gap);
                filter.take(
                    &self.readings[t],
                    &motion.dynamics,
                    &motion.decay,
                    &mut self.traces[t % WINDOW],
                );
            }
            let sure = if end == n { n } else { end - LAG };
            self.go_back(&mut motion, settled..sure, end);
            (filtered, settled) = (end, sure);
            (self.tick)(settled as f64 / n as f64)?;
        }
        let message =
            "rounding has overwhelmed the filter, as the events are too large for the noise";
        match filter.log_evidence.is_finite() {
            true => Ok(filter.log_evidence),
            false => Err(Error::new(ErrorKind::IllConditioned, message)),
        }
    }
}

/// The dynamics over the last gap, which is usually the next one too.
struct Motion<'a, V, F> {
    chain: &'a Chain,
    over: F,
    gap: f64,
    dynamics: Dynamics<V>,
    decay: Row,
}

impl<'a, V: Vector, F: Fn(f64) -> Dynamics<f64>> Motion<'a, V, F> {
    #[inline(always)]
    fn new(chain: &'a Chain, over: F) -> Self {
        let dynamics = Dynamics::from_lanes(&[over(1.0); 8]);
        Self {
            chain,
            over,
            gap: 1.0,
            dynamics,
            decay: chain.decay(1.0),
        }
    }

    #[inline(always)]
    fn cross(&mut self, gap: f64) {
        if gap != self.gap {
            (self.gap, self.decay) = (gap, self.chain.decay(gap));
            self.dynamics = Dynamics::from_lanes(&[(self.over)(gap); 8]);
        }
    }
}

impl Pass<'_> {
    /// Goes back from the reading before `end`, and writes the `wanted` beliefs.
    #[inline(always)]
    fn go_back<V: Vector>(
        &mut self,
        motion: &mut Motion<V, impl Fn(f64) -> Dynamics<f64>>,
        wanted: std::ops::Range<usize>,
        end: usize,
    ) {
        let chain = self.chain;
        let mut reverse = [Row::default(); REGIMES];
        for from in 0..REGIMES {
            (0..REGIMES).for_each(|to| reverse[to].0[from] = chain.transitions[from].0[to]);
        }
        let (mut rows, mut arrival) = ([Row::default(); ROWS], (0.0, 0.0));
        rows[PROBABILITY] = self.traces[(end - 1) % WINDOW].weight;
        for t in (wanted.start..end).rev() {
            let (trace, reading) = (&self.traces[t % WINDOW], &self.readings[t]);
            motion.cross(reading.gap);
            let (sent, pulses) = smooth(
                chain,
                trace,
                &rows,
                reading.spread,
                &motion.dynamics,
                &motion.decay,
            );
            if t < wanted.end {
                self.beliefs[t] = believe(trace, &rows, &pulses, arrival);
            }
            arrival = (rows[PROBABILITY].0[STAYED], pulses.0[STAYED]);
            if t == wanted.start {
                break;
            }
            let before = &self.traces[(t - 1) % WINDOW];
            if t < wanted.end {
                let share = from_faded(chain, before);
                self.beliefs[t].onset += share * sent[PROBABILITY].0[MOVING];
                self.beliefs[t].step_onset += share * sent[WILL_STAY].0[MOVING];
            }
            if t <= wanted.end {
                count::<V>(
                    self.counts,
                    chain,
                    (before, trace),
                    &rows,
                    &sent[PROBABILITY],
                );
            }
            chain.route(&trace.routing, |from, to, share| {
                reverse[to].0[from] = share
            });
            for (half, product) in sent.as_chunks().0.iter().zip(rows.as_chunks_mut().0) {
                mix::<V, { ROWS / 2 }>(half, &reverse, product);
            }
            for lane in (0..REGIMES).step_by(V::COUNT) {
                for row in &mut rows {
                    row.set(lane, row.get::<V>(lane) * before.weight.get(lane));
                }
            }
        }
    }
}

/// Takes the `rows` back through a reading and its gap, and divides them by the prior probabilities. Also returns
/// each regime's share of the mean disturbance.
#[inline(always)]
fn smooth<V: Vector>(
    chain: &Chain,
    trace: &Trace,
    rows: &[Row; ROWS],
    spread: f64,
    dynamics: &Dynamics<V>,
    decay: &Row,
) -> ([Row; ROWS], Row) {
    let (mut sent, mut pulses, one) = ([Row::default(); ROWS], Row::default(), V::splat(1.0));
    for lane in (0..REGIMES).step_by(V::COUNT) {
        let (probability, has_stayed): (V, V) =
            (rows[PROBABILITY].get(lane), chain.has_stayed.get(lane));
        let mut r = [one; WHOLE];
        for i in 0..WHOLE {
            r[i] = rows[i].get(lane);
        }
        r[PULSE] = r[PULSE] + has_stayed * (r[LEVEL] - r[PULSE]);
        let mut error = probability * trace.scaled_innovation.get(lane);
        let mut pulse = probability * trace.pulse.get(lane);
        for i in 0..WHOLE {
            error = r[i].neg_mul_add(trace.gain[i].get(lane), error);
            pulse = r[i].mul_add(trace.with_pulse[i].get(lane), pulse);
        }
        pulses.set(lane, pulse);
        (r[LEVEL], r[NOISE], r[PULSE]) = (
            r[LEVEL] + error,
            r[NOISE] + V::splat(spread) * error,
            r[PULSE] + error,
        );
        r = dynamics.retreat(r);
        r[PULSE] = r[PULSE] * decay.get(lane);

        let inverse: V = trace.inverse_prior.get(lane);
        let goes_on = one - chain.is_quiet.get(lane);
        for i in 0..WHOLE {
            sent[i].set(lane, inverse * r[i]);
        }
        sent[PROBABILITY].set(lane, inverse * probability);
        sent[WILL_STAY].set(
            lane,
            inverse * (goes_on * rows[WILL_STAY].get(lane) + has_stayed * probability),
        );
        sent[WILL_SHIFT].set(
            lane,
            inverse * (goes_on * rows[WILL_SHIFT].get(lane) + has_stayed * pulse),
        );
    }
    (sent, pulses)
}

/// The probability of moving on from a decay that has faded below a usual jump, which is as good as an onset.
#[inline(always)]
fn from_faded(chain: &Chain, before: &Trace) -> f64 {
    let each = (DECAYING..REGIMES).map(|from| {
        let size = before.precision.0[from] * before.pulse.0[from].powi(2);
        before.weight.0[from] * chain.transitions[from].0[MOVING]
            / (1.0 + size / chain.fixed.0[ONSET])
    });
    each.sum()
}

/// `arrival` and `shift` are the probability and the mean of a step that has stayed at the next reading.
#[inline(always)]
fn believe(
    trace: &Trace,
    rows: &[Row; ROWS],
    pulses: &Row,
    (arrival, shift): (f64, f64),
) -> Belief {
    let (probability, disturbed) = (&rows[PROBABILITY].0, |row: &Row| {
        row.0[ONSET..].iter().sum::<f64>()
    });
    let (present, staying) = (disturbed(&rows[PROBABILITY]), disturbed(&rows[WILL_STAY]));
    let mut variances = Row::default();
    for lane in 0..REGIMES {
        variances.0[lane] = probability[lane] / trace.precision.0[lane];
    }
    Belief {
        onset: probability[ONSET],
        step_onset: rows[WILL_STAY].0[ONSET],
        present,
        staying,
        decaying: probability[DECAYING..].iter().sum(),
        arrival,
        edge: probability[ONSET] + probability[MOVING] + probability[RETURNED],
        shift,
        coming: disturbed(&rows[WILL_SHIFT]) - shift,
        pulse: disturbed(pulses) - shift,
        precision: across(variances, |a, b| a + b).recip(),
    }
}

/// Adds the transitions from one reading to the next. `favour` is the later one's probabilities over their priors.
#[inline(always)]
fn count<V: Vector>(
    counts: &mut Counts,
    chain: &Chain,
    (before, trace): (&Trace, &Trace),
    rows: &[Row; ROWS],
    favour: &Row,
) {
    for (from, seen) in (ONSET..).zip(&mut counts.next) {
        for lane in (0..REGIMES).step_by(V::COUNT) {
            let flow = V::splat(before.weight.0[from]) * chain.transitions[from].get(lane);
            seen.set(lane, flow.mul_add(favour.get(lane), seen.get(lane)));
        }
    }
    let (onset, quiet) = (
        rows[PROBABILITY].0[ONSET],
        1.0 - before.weight.0[ONSET..DECAYING].iter().sum::<f64>(),
    );
    let spontaneous = onset * (chain.rate * quiet * trace.inverse_prior.0[ONSET]).min(1.0);
    counts.spontaneous += spontaneous;
    counts.excited += onset - spontaneous;
    counts.log_jumps += onset * ln(1.0 + trace.jump);
    counts.steps += rows[PROBABILITY].0[STAYED];
}
