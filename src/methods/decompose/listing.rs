//! From the beliefs to the components, and to one event for each disturbance.

use crate::engine::EventKind;
use crate::methods::events::{Belief, Findings, Found, Group, Groups, Survey};
use crate::{Result, buffer};

/// What is less likely than this is left out of the components, which are thus flat where nothing happens. It
/// counts in full from twice as much.
const HAZE: f64 = 0.1;

/// The probability of a step is summed over about this many readings on each side. A reading that has under
/// `TAIL` of it is no place for that step.
const NEARBY: f64 = 30.0;
const TAIL: f64 = 0.002;

/// A pulse is listed as ending where it falls below this share of its peak.
const SLIGHT: f64 = 0.1;

/// A step's way to its new level is a pulse too if it strays by this share of the step.
const OVERSHOOT: f64 = 0.5;

/// A pulse is the foot of the next if it has under this share of its size, may well last until then, and begins
/// within one over this of that pulse's lengths.
const FOOT: f64 = 0.25;

#[derive(Default)]
pub(super) struct Listing {
    groups: Groups,
}

impl Listing {
    pub(super) fn list(&mut self, survey: &mut Survey, findings: &mut Findings) -> Result<()> {
        let n = survey.beliefs.len();
        let mut all_nearby = std::mem::take(&mut survey.readings.scratch);
        sum_nearby(&survey.beliefs, &mut all_nearby)?;
        findings.draw(survey, |t, belief| {
            let (nearby, ramp) = (all_nearby[t], |over: f64| (over - 1.0).clamp(0.0, 1.0));
            let shifted = ramp(nearby / HAZE) * ramp(belief.arrival / (TAIL * nearby));
            [
                shifted,
                ramp((belief.present - belief.arrival) / HAZE),
                ramp(belief.staying / HAZE),
            ]
        })?;
        survey.readings.scratch = all_nearby;
        buffer::start_list(&mut findings.events, n)?;
        self.groups
            .gather(n, survey.rate(), |t| survey.beliefs[t].onset)?;
        for (k, &onset) in self.groups.all.iter().enumerate() {
            let next = self.groups.all.get(k + 1).map_or(n, |next| next.first);
            add(survey, findings, onset, next)?;
        }
        findings.measure(survey, |_, _| ())?;
        findings.events.retain(|event| event.is_significant(survey));
        Ok(())
    }
}

/// Writes the probability of a step near each reading.
fn sum_nearby(beliefs: &[Belief], all: &mut Vec<f64>) -> Result<()> {
    let (mut earlier, mut later, kept) = (0.0, 0.0, 1.0 - 1.0 / NEARBY);
    let up_to = |belief: &Belief| {
        earlier = kept * earlier + belief.arrival + f64::EPSILON;
        earlier
    };
    buffer::assign(all, beliefs.iter().map(up_to))?;
    for (nearby, belief) in all.iter_mut().zip(beliefs).rev() {
        *nearby += later;
        later = kept * (later + belief.arrival + f64::EPSILON);
    }
    Ok(())
}

/// Lists the disturbance that begins at `onset`, and ends before the `next`.
fn add(survey: &mut Survey, findings: &mut Findings, mut onset: Group, next: usize) -> Result<()> {
    let beliefs = &survey.beliefs;
    let total = |of: fn(&Belief) -> f64| {
        beliefs[onset.first..=onset.last]
            .iter()
            .map(of)
            .sum::<f64>()
    };
    let staying = (total(|own| own.step_onset) / total(|own| own.onset)).min(1.0)
        * f64::from(onset.middle > 0);
    let until = |first: usize, goes_on: &dyn Fn(usize) -> bool| {
        (first + 1..next)
            .take_while(|&t| goes_on(t))
            .last()
            .unwrap_or(first)
    };
    let half = 0.5 * onset.probability;
    let last = until(onset.middle, &|t| {
        beliefs[t].present > half.min(beliefs[t - 1].present)
    });
    let first = visible_start(beliefs, findings, onset, last);
    (onset.middle, onset.latest) = (first, onset.latest.max(first));
    if staying <= 0.5 {
        let mut pulse = pulse_over(beliefs, findings, onset, last);
        // Whatever went to the steps on the way to its peak may be this pulse's too.
        let risen = (findings.steps[pulse.measured]
            - findings.steps[onset.first.saturating_sub(1)])
            / pulse.size;
        pulse.share = 1.0 - staying.min(1.0 - (1.0 + risen.max(0.0)).recip());
        pulse.size /= (pulse.share * beliefs[pulse.measured].present).clamp(0.5, 1.0);
        return add_pulse(beliefs, findings, pulse);
    }
    let is_on_its_way = |t: usize| beliefs[t].staying - beliefs[t].step_onset > half * staying;
    let arrives = until(first, &is_on_its_way);
    let excess = pulse_over(beliefs, findings, onset, arrives);
    let settled = until(arrives.max(onset.last), &|t| beliefs[t].staying > TAIL);
    let drawn = findings.steps[settled] - findings.steps[onset.first.saturating_sub(1)];
    let overshoots =
        arrives > first && staying * excess.size.abs() > (OVERSHOOT + 1.0 - staying) * drawn.abs();
    // Without an overshoot there is nothing to decay, and the step has arrived when it stops moving.
    let last = until(first, &|t| {
        is_on_its_way(t) && (overshoots || beliefs[t].decaying < half * staying)
    });
    if overshoots {
        add_pulse(beliefs, findings, excess)?;
    }
    findings.sharpen(survey, onset.first, settled, last);
    // If it may be a pulse, that has the rest of its size.
    let size = drawn
        * (1.0
            + (findings.pulses[last] / drawn)
                .max(0.0)
                .min(staying.recip() - 1.0));
    buffer::push(
        &mut findings.events,
        Found {
            kind: EventKind::Step,
            onset,
            last,
            measured: last,
            size,
            variance: 0.0,
            share: staying,
        },
    )
}

/// A disturbance may begin as a decay that is too slight to see. It is listed from the end of that.
fn visible_start(beliefs: &[Belief], findings: &Findings, onset: Group, last: usize) -> usize {
    let before = findings.steps[onset.first.saturating_sub(1)];
    let height = |t: usize| (findings.pulses[t] + findings.steps[t] - before).abs();
    let slight = SLIGHT * (onset.middle..=last).map(height).fold(0.0, f64::max);
    (onset.middle..last)
        .take_while(|&t| height(t) < slight)
        .filter(|&t| beliefs[t].decaying > 0.5 * onset.probability)
        .last()
        .map_or(onset.middle, |t| t + 1)
}

/// The pulse that is drawn from `onset` to `last`.
fn pulse_over(beliefs: &[Belief], findings: &Findings, onset: Group, last: usize) -> Found {
    let measured = findings.peak(onset.middle..=last);
    let is_seen = |&t: &usize| findings.pulses[t].abs() > SLIGHT * findings.pulses[measured].abs();
    // Once it has decayed out of sight, it is over.
    let last = (measured..=last)
        .take_while(|t| is_seen(t) || beliefs[*t].decaying < 0.5 * onset.probability)
        .filter(is_seen)
        .last()
        .unwrap_or(measured);
    // Its start may be unsure, and yet it is surely there.
    let probability = onset.probability.max(beliefs[measured].present.min(1.0));
    Found {
        kind: EventKind::Pulse,
        onset: Group {
            probability,
            ..onset
        },
        last,
        measured,
        size: findings.pulses[measured],
        variance: 0.0,
        share: 1.0,
    }
}

fn add_pulse(beliefs: &[Belief], findings: &mut Findings, mut pulse: Found) -> Result<()> {
    // A slight move that does not even double what a large event has left is only that event's end.
    let earlier = pulse
        .onset
        .middle
        .checked_sub(1)
        .map_or(0.0, |t| findings.pulses[t]);
    let is_slight = findings
        .events
        .iter()
        .rev()
        .take(2)
        .any(|own| pulse.size.abs() < FOOT * own.size.abs());
    if is_slight && earlier / findings.pulses[pulse.measured] > 0.5 {
        return Ok(());
    }
    let is_foot = |foot: &mut Found| {
        let is_joined = (foot.last..pulse.onset.middle).all(|t| beliefs[t].present > HAZE);
        let [lead, length] = [
            pulse.onset.middle - foot.onset.middle,
            pulse.last + 1 - pulse.onset.middle,
        ];
        let is_near = FOOT * (lead as f64) < length as f64;
        foot.kind == EventKind::Pulse
            && foot.size.abs() < FOOT * pulse.size.abs()
            && is_near
            && is_joined
    };
    if let Some(foot) = findings.events.pop_if(is_foot) {
        pulse.onset.earliest = foot.onset.earliest;
    }
    buffer::push(&mut findings.events, pulse)
}
