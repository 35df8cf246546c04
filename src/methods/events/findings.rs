//! The steps and pulses of the readings, as components and as a list, and the refit of their sizes.

use super::backward::Belief;
use super::groups::Group;
use super::readings::FEWEST;
use super::refit::{Cleaned, FREE, Refit};
use super::survey::Survey;
use crate::engine::{Event, EventKind};
use crate::{Result, buffer};
use std::ops::RangeInclusive;

/// Mixing blurs a mean by up to about these shares, which for a large event is far above the noise. A smoother
/// mends that.
const STEP_BLUR: f64 = 0.15;
const PULSE_BLUR: f64 = 0.02;

/// An event, in readings and in their unit.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub kind: EventKind,
    /// Where it begins.
    pub onset: Group,
    pub last: usize,
    /// The reading at which its size is measured: where a step arrives, or a pulse's peak.
    pub measured: usize,
    pub size: f64,
    pub variance: f64,
    /// The probability that it is of this kind, if it is there.
    pub share: f64,
}

#[derive(Default)]
pub(crate) struct Findings {
    pub steps: Vec<f64>,
    pub pulses: Vec<f64>,
    /// In order of time.
    pub events: Vec<Found>,
    pub(super) refit: Refit,
}

impl Findings {
    /// Takes the means from the beliefs. `fade` gives the shares of a reading's shift, pulse and coming step that count.
    pub(crate) fn draw(
        &mut self,
        survey: &mut Survey,
        fade: impl Fn(usize, &Belief) -> [f64; 3],
    ) -> Result<()> {
        let (n, mut level) = (survey.beliefs.len(), 0.0);
        let Self {
            steps,
            pulses,
            refit,
            ..
        } = self;
        buffer::refill(steps, n, 0.0)?;
        buffer::refill(pulses, n, 0.0)?;
        for (t, belief) in survey.beliefs.iter().enumerate() {
            let [shifted, disturbed, _] = fade(t, belief);
            (steps[t], pulses[t]) = (shifted * belief.shift, disturbed * belief.pulse);
            level += steps[t];
            let [shift_variance, pulse_variance] = [STEP_BLUR * steps[t], PULSE_BLUR * pulses[t]]
                .map(|blur| blur * blur * belief.precision);
            let value = survey.readings.all[t].value - level - pulses[t];
            survey.cleaned[t] = Cleaned {
                value,
                shift_variance,
                pulse_variance,
                precision: belief.precision,
                bend_variance: 0.0,
            };
        }
        let cleaned = &survey.cleaned;
        refit.run(
            &survey.parameters.background,
            &survey.readings.all,
            cleaned,
            |t, [shift, _, pulse], _| {
                steps[t] += cleaned[t].shift_variance * shift.slope;
                pulses[t] += cleaned[t].pulse_variance * pulse.slope;
            },
        )?;
        level = 0.0;
        for (t, belief) in survey.beliefs.iter().enumerate() {
            level += steps[t];
            survey.cleaned[t] =
                Cleaned::new(survey.readings.all[t].value - level - pulses[t], belief);
            // What lies between the old level and the new is the step on its way.
            let rise = pulses[t]
                .max(belief.coming.min(0.0))
                .min(belief.coming.max(0.0))
                * fade(t, belief)[2];
            (steps[t], pulses[t]) = (level + rise, pulses[t] - rise);
        }
        Ok(())
    }

    /// The reading in a span at which the pulses are largest.
    pub(crate) fn peak(&self, span: RangeInclusive<usize>) -> usize {
        let first = *span.start();
        span.fold(first, |peak, t| {
            if self.pulses[t].abs() > self.pulses[peak].abs() {
                t
            } else {
                peak
            }
        })
    }

    /// Readies the drawn step over these readings to be refitted as one that `arrives` at once.
    pub(crate) fn sharpen(&self, survey: &mut Survey, first: usize, last: usize, arrives: usize) {
        let (before, after) = (self.steps[first.saturating_sub(1)], self.steps[last]);
        for t in first..=last {
            survey.cleaned[t].value += self.steps[t] - if t < arrives { before } else { after };
            survey.cleaned[t].shift_variance = 0.0;
        }
    }

    /// Takes the components for exact, but for the sizes of the listed steps and of each sample of a pulse.
    pub(crate) fn trust(&self, survey: &mut Survey) {
        for (t, cleaned) in survey.cleaned.iter_mut().enumerate() {
            cleaned.value = survey.readings.all[t].value - self.steps[t] - self.pulses[t];
            (cleaned.shift_variance, cleaned.pulse_variance) =
                (0.0, FREE * f64::from(self.pulses[t] != 0.0));
        }
    }

    /// Refits the listed steps without shrinkage, and gives every event its variance. `correct` gets what the refit
    /// would add to each pulse that it left free.
    pub(crate) fn measure(
        &mut self,
        survey: &mut Survey,
        mut correct: impl FnMut(&mut f64, f64),
    ) -> Result<()> {
        let cleaned = &mut survey.cleaned;
        for event in &self.events {
            if event.kind == EventKind::Step {
                cleaned[event.onset.middle..event.measured]
                    .iter_mut()
                    .for_each(|own| own.pulse_variance = FREE);
                cleaned[event.measured].shift_variance = FREE;
            } else {
                cleaned[event.measured].pulse_variance = FREE;
            }
        }
        self.events.sort_unstable_by_key(|event| event.measured);
        let mut later = self.events.iter_mut().rev().peekable();
        self.refit.run(
            &survey.parameters.background,
            &survey.readings.all,
            cleaned,
            |t, [shift, _, pulse], _| {
                if cleaned[t].pulse_variance == FREE {
                    correct(&mut self.pulses[t], pulse.estimate(FREE).0);
                }
                while let Some(event) = later.next_if(|event| event.measured == t) {
                    let (more, variance) = if event.kind == EventKind::Step {
                        shift.estimate(FREE)
                    } else {
                        (0.0, pulse.estimate(FREE).1)
                    };
                    // The noise may have changed with the event, and the louder side counts.
                    let around = &cleaned[event.onset.middle.saturating_sub(1)
                        ..cleaned.len().min(event.last + FEWEST)];
                    event.size += more;
                    event.variance = variance
                        / around
                            .iter()
                            .fold(f64::INFINITY, |least, own| own.precision.min(least));
                }
            },
        )?;
        self.events
            .sort_unstable_by_key(|event| (event.onset.middle, event.last, event.kind as u8));
        Ok(())
    }
}

impl Found {
    /// A disturbance may stay and yet leave no step to speak of.
    pub(crate) fn is_significant(&self, survey: &Survey) -> bool {
        self.kind != EventKind::Step
            || self.size.powi(2) > survey.prior.significant.powi(2) * self.variance
    }

    /// In samples and the data's unit.
    pub(super) fn event(&self, survey: &Survey) -> Event {
        let readings = &survey.readings;
        let (first, last) = (|t: usize| readings.all[t].first, readings.all[self.last]);
        let (start, end, earliest) = match self.kind {
            EventKind::Step => (
                readings.after_previous(self.onset.middle),
                last.first,
                readings.after_previous(self.onset.earliest),
            ),
            _ => (
                first(self.onset.middle),
                last.last,
                first(self.onset.earliest),
            ),
        };
        // If it is of the other kind, its size as this kind is 0. The passes blur a share by about 1%, which is let go.
        let doubt = (0.99 - self.share).max(0.0) * self.size.powi(2);
        Event {
            error: readings.unit * (self.variance + doubt).sqrt(),
            probability: self.onset.probability * self.share,
            earliest,
            latest: first(self.onset.latest),
            ..Event::new(start, end, self.kind, readings.unit * self.size)
        }
    }
}
