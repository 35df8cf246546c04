//! From the beliefs to a staircase whose levels all last long enough, and the outliers beside it.

use crate::engine::EventKind;
use crate::methods::events::{Belief, Findings, Found, Group, Groups, Survey};
use crate::{Result, buffer};
use std::ops::Range;

/// A few outliers in a row are a level only if they are this many deviations out. Real noise has many lesser runs.
const CLEAR: f64 = 6.0;

/// The samples that some readings span.
fn length(survey: &Survey, span: &Range<usize>) -> usize {
    survey.readings.all[span.end - 1].last + 1 - survey.readings.all[span.start].first
}

pub(super) struct Levels {
    min_length: usize,
    /// Where the level changes.
    pub edges: Groups,
    /// The mean of the steps and pulses together.
    whole: Vec<f64>,
    /// The probability that the level changes at each reading.
    changes: Vec<f64>,
    is_outlier: Vec<bool>,
}

impl Levels {
    pub(super) fn new(min_length: usize) -> Self {
        Self {
            min_length,
            edges: Groups::default(),
            whole: Vec::new(),
            changes: Vec::new(),
            is_outlier: Vec::new(),
        }
    }

    pub(super) fn list(&mut self, survey: &mut Survey, findings: &mut Findings) -> Result<()> {
        findings.draw(survey, |_, _| [1.0; 3])?;
        let (beliefs, n, has_outliers) =
            (&survey.beliefs, survey.beliefs.len(), self.min_length > 1);
        buffer::assign(
            &mut self.whole,
            (0..n).map(|t| findings.steps[t] + findings.pulses[t]),
        )?;
        buffer::assign(
            &mut self.is_outlier,
            beliefs
                .iter()
                .map(|own| has_outliers && own.present - own.staying > 0.5),
        )?;
        let edge = |own: &Belief| if has_outliers { own.staying } else { own.edge };
        buffer::assign(&mut self.changes, beliefs.iter().map(edge))?;
        self.restore_levels(survey, findings);
        self.changes[0] = 0.0;
        self.edges.gather(n, survey.rate(), |t| self.changes[t])?;
        self.join(survey, findings)?;
        // Each step that noise could explain goes, and the rest are measured again without it.
        loop {
            let count = findings.events.len();
            self.stack(survey, findings, false)?;
            findings.events.retain(|step| step.is_significant(survey));
            if findings.events.len() == count {
                break;
            }
        }
        self.stack(survey, findings, true)
    }

    /// A buffer of the record's length, which is free once the list is made.
    pub(super) fn scratch(&mut self) -> &mut Vec<f64> {
        &mut self.whole
    }

    /// The model takes a brief level that returns for a pulse. It is a level if it lasts, and is clear of the noise.
    fn restore_levels(&mut self, survey: &Survey, findings: &mut Findings) {
        let mut first = 0;
        for run in self.is_outlier.chunk_by_mut(|a, b| a == b) {
            let span = first..first + run.len();
            let pulses = &findings.pulses[span.clone()];
            let mean = pulses.iter().sum::<f64>() / run.len() as f64;
            let is_level = pulses.iter().all(|pulse| (pulse / mean - 1.0).abs() < 0.5);
            let is_clear = mean * mean * survey.beliefs[first].precision > CLEAR * CLEAR;
            if run[0] && is_level && is_clear && length(survey, &span) >= self.min_length {
                run.fill(false);
                findings.steps[span.clone()]
                    .iter_mut()
                    .for_each(|level| *level += mean);
                self.changes
                    .iter_mut()
                    .skip(first)
                    .step_by(run.len())
                    .take(2)
                    .for_each(|change| *change = 1.0);
            }
            first = span.end;
        }
    }

    /// Makes one step of the edges that have no lasting level between them.
    fn join(&mut self, survey: &Survey, findings: &mut Findings) -> Result<()> {
        let (readings, steps) = (&survey.readings.all, &mut findings.events);
        let levels = if self.min_length > 1 {
            &findings.steps
        } else {
            &self.whole
        };
        let is_brief = |first: usize, next: usize| length(survey, &(first..next)) < self.min_length;
        buffer::start_list(steps, readings.len())?;
        for &edge in &self.edges.all {
            let (at, size) = (
                edge.middle,
                levels[edge.last] - levels[edge.first.saturating_sub(1)],
            );
            match steps.last_mut() {
                // A filter spreads one step over neighbouring readings.
                Some(step)
                    if is_brief(step.last, at)
                        || (at == step.last + 1 && size * step.size > 0.0) =>
                {
                    self.is_outlier[step.last..at].fill(true);
                    (step.last, step.measured, step.size) = (at, at, step.size + size);
                    step.onset.probability = step.onset.probability.max(edge.probability);
                }
                _ => buffer::push(
                    steps,
                    Found {
                        kind: EventKind::Step,
                        onset: edge,
                        last: at,
                        measured: at,
                        size,
                        variance: 0.0,
                        share: 1.0,
                    },
                )?,
            }
        }
        let n = readings.len();
        steps.retain(|step| {
            let ends = [(0, step.onset.middle), (step.last, n)]
                .map(|(first, next)| is_brief(first, next).then_some(first..next));
            ends.iter()
                .flatten()
                .for_each(|brief| self.is_outlier[brief.clone()].fill(true));
            ends == [None, None]
        });
        Ok(())
    }

    /// Draws the staircase of the listed steps, and refits them. At last it lists the outliers too.
    fn stack(&mut self, survey: &mut Survey, findings: &mut Findings, is_last: bool) -> Result<()> {
        let (n, mut level) = (self.whole.len(), 0.0);
        findings.steps.fill(0.0);
        findings
            .events
            .iter()
            .for_each(|step| findings.steps[step.last] = step.size);
        // An outlier is first taken as far as it lies from the last reading that was none.
        let mut apart = self
            .is_outlier
            .iter()
            .position(|is| !is)
            .map_or(0.0, |t| self.whole[t]);
        for t in 0..n {
            level += findings.steps[t];
            apart = if self.is_outlier[t] {
                apart
            } else {
                self.whole[t] - level
            };
            (findings.steps[t], findings.pulses[t]) = (
                level,
                if self.is_outlier[t] {
                    self.whole[t] - level - apart + f64::MIN_POSITIVE
                } else {
                    0.0
                },
            );
        }
        findings.trust(survey);
        findings.measure(survey, |pulse, more| *pulse += more)?;
        if !is_last {
            return Ok(());
        }
        // What lies between a step's two levels is that step on its way.
        for step in &findings.events {
            for t in step.onset.middle..step.last {
                let rise = findings.pulses[t]
                    .max(step.size.min(0.0))
                    .min(step.size.max(0.0));
                (findings.steps[t], findings.pulses[t]) =
                    (findings.steps[t] + rise, findings.pulses[t] - rise);
            }
        }
        let mut first = 0;
        for run in findings.pulses.chunk_by(|a, b| (*a == 0.0) == (*b == 0.0)) {
            let last = first + run.len() - 1;
            let measured = findings.peak(first..=last);
            let probability = survey.beliefs[measured].present.clamp(0.5, 1.0);
            let onset = Group {
                first,
                last: first,
                probability,
                earliest: first,
                middle: first,
                latest: first,
            };
            if run[0] != 0.0 {
                let size = findings.pulses[measured];
                buffer::push(
                    &mut findings.events,
                    Found {
                        kind: EventKind::Pulse,
                        onset,
                        last,
                        measured,
                        size,
                        variance: 0.0,
                        share: 1.0,
                    },
                )?;
            }
            first = last + 1;
        }
        findings.trust(survey);
        findings.measure(survey, |_, _| ())
    }
}
