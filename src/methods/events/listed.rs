//! The events of the papers' methods, and the corners of trend filtering: their fit's jumps, tested and joined.

use super::background::Background;
use super::readings::{FEWEST, Reading, Sampling};
use super::regression::{Jump, Regression};
use super::stepwise::{BRIEF, Stepwise};
use crate::engine::Component::{Pulses, Steps};
use crate::engine::settings::{EVENTS, FALSE_ALARMS, LAMBDA};
use crate::engine::{Channel, Engine, Event, EventKind, Job, OptionInfo, Options, Role, Tick};
use crate::{Result, buffer};
use std::ops::Range;

pub(crate) const LISTS: OptionInfo =
    EVENTS.or_rule("true, unless Lambda is given and FalseAlarms is not");

/// A pulse spans the readings at which the fit has this share of its peak.
const FOOT: f64 = 0.1;

/// The trough between two pulses has edges too, but its peak is not this many errors from 0.
const CLEAR: f64 = 3.0;

/// What a method's jumps are read from, and where they are listed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    /// The steps and the pulses, into the events.
    Components,
    /// The knots of pieces of this degree, into the corners.
    Knots(usize),
}

struct Listed {
    engine: Box<dyn Engine>,
    source: Source,
    false_alarms: f64,
    sampling: Sampling,
    stepwise: Stepwise,
    pulses: Vec<Range<usize>>,
}

/// `engine`, with its events listed if the options ask for them.
pub(crate) fn listed(
    engine: impl Engine + 'static,
    source: Source,
    options: &Options,
) -> Box<dyn Engine> {
    let engine = Box::new(engine);
    let is_usual = options.given(LAMBDA).is_none() || options.given(FALSE_ALARMS).is_some();
    if !options.given(EVENTS).unwrap_or(is_usual) {
        return engine;
    }
    Box::new(Listed {
        engine,
        source,
        false_alarms: options.get(FALSE_ALARMS),
        sampling: Sampling::new(options),
        stepwise: Stepwise::default(),
        pulses: Vec::new(),
    })
}

impl Engine for Listed {
    fn least(&self) -> usize {
        self.engine.least()
    }

    fn group(&self) -> usize {
        self.engine.group()
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.engine.solve(job, tick)?;
        self.list(job, tick)
    }

    fn solve_together(&mut self, jobs: &mut [Job], tick: Tick) -> Result<()> {
        self.engine.solve_together(jobs, tick)?;
        let mut solved = jobs.iter_mut().filter(|job| job.out.converged());
        solved.try_for_each(|job| self.list(job, &mut |_| tick(0.0)))
    }
}

impl Listed {
    fn list(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let false_alarms = self.false_alarms * job.share();
        let (y, out, kept) = (&job.y.real, &mut job.out, &mut job.calibration.background);
        out.is_tested = self.sampling.count(y) >= FEWEST;
        let (is_wanted, known) = match job.role {
            Role::Record => (true, None),
            Role::Calibration { is_thorough, .. } => (is_thorough, None),
            Role::Window { wanted } => (has_jump(out, wanted), Some(Background(*kept))),
        };
        if !(out.is_tested && is_wanted) {
            return Ok(());
        }
        let model = &mut self.stepwise.regression;
        model.is_bent = matches!(self.source, Source::Knots(1..));
        model.readings.load(y, &self.sampling, f64::INFINITY)?;
        self.propose(out)?;
        let is_calibration = matches!(job.role, Role::Calibration { .. });
        if self.stepwise.candidates.is_empty() && !is_calibration {
            return Ok(());
        }
        self.stepwise.select(false_alarms, known, tick)?;
        *kept = self.stepwise.regression.background.0;
        buffer::start_list(&mut self.pulses, y.len())?;
        if let Some(pulses) = out.component(Pulses) {
            self.find_pulses(pulses)?;
        }
        if !self.stepwise.regression.is_bent {
            self.join();
        }
        self.stepwise.prune()?;
        self.write(out)
    }

    /// Makes a candidate of each of the fit's jumps.
    fn propose(&mut self, out: &Channel) -> Result<()> {
        let (readings, candidates) = (
            &self.stepwise.regression.readings,
            &mut self.stepwise.candidates,
        );
        buffer::start_list(candidates, readings.all.len())?;
        let mut add = |t: usize, size: f64| match candidates.last() {
            _ if size == 0.0 || t == 0 || t >= readings.all.len() => Ok(()),
            Some(before) if before.last >= t => Ok(()),
            _ => buffer::push(candidates, Jump::at(t, size / readings.unit)),
        };
        if self.source != Source::Components {
            return out.events.iter().try_for_each(|knot| {
                let size = knot.size / (knot.end + 1 - knot.start) as f64;
                (knot.start..=knot.end).try_for_each(|sample| {
                    add(readings.all.partition_point(|own| own.first < sample), size)
                })
            });
        }
        let parts = [Steps, Pulses].map(|which| out.component(which));
        for (t, pair) in readings.all.windows(2).enumerate() {
            let change = |part: &&[f64]| part[pair[1].first] - part[pair[0].first];
            add(t + 1, parts.iter().flatten().map(change).sum())?;
        }
        Ok(())
    }

    /// Each run of the fit's `pulses` that holds a jump is a pulse, unless it only leads to a new level.
    fn find_pulses(&mut self, pulses: &[f64]) -> Result<()> {
        let model = &mut self.stepwise.regression;
        let (all, mut end) = (&model.readings.all, 0);
        let drawn = |t: usize| pulses[all[t].first];
        let sign = |sample: usize| pulses[sample].partial_cmp(&0.0);
        let (mut taken, mut calm) = (0, 0);
        for run in all.chunk_by(|a, b| sign(a.first) == sign(b.first)) {
            let start = end;
            end += run.len();
            let [from, to] = [start, end + 1]
                .map(|t| model.jumps.partition_point(|jump| jump.last < t).max(taken));
            let own = &model.jumps[from..to];
            if drawn(start) == 0.0 || own.is_empty() {
                continue;
            }
            let peak = (start..end)
                .map(drawn)
                .fold(0.0, |a: f64, b| a.max(b.abs()));
            let mut tall = (start..end).filter(|&t| drawn(t).abs() >= FOOT * peak);
            let first = tall.clone().next().unwrap_or(start).min(own[0].last);
            let last = tall.next_back().map_or(end, |t| t + 1);
            let span = first..last.max(own[own.len() - 1].last);
            let towards = |jump: &Jump| jump.size * drawn(start) > 0.0;
            let returns = own
                .iter()
                .skip_while(|jump| !towards(jump))
                .any(|jump| !towards(jump));
            // With one edge alone, the other may be too gentle for a jump. Then the signal has come most of the way back
            // to where it was last calm.
            let near = |span: Range<usize>| {
                let count = span.len() as f64;
                all[span].iter().map(|own| own.value).sum::<f64>() / count
            };
            if self
                .pulses
                .last()
                .is_none_or(|before| before.end < span.start)
            {
                calm = span.start;
            }
            let across = near(span.end.min(all.len() - 1)..all.len().min(span.end + FEWEST))
                - near(calm.saturating_sub(FEWEST)..calm.max(1));
            let net: f64 = own.iter().map(|jump| jump.size).sum();
            let is_edge = towards(&own[0]) && own[0].last < span.end || own[0].last > span.start;
            if returns || (is_edge && (across / net).abs() < 0.5) {
                buffer::push(&mut self.pulses, span)?;
                taken = to;
            }
        }
        Ok(())
    }

    /// Makes one jump of those that have no level between them, and of those of a pulse. The readings that it
    /// spans are left free.
    fn join(&mut self) {
        let Stepwise {
            regression: model,
            candidates,
            ..
        } = &mut self.stepwise;
        let (all, pulses) = (&model.readings.all, &self.pulses);
        let pulse_at = |t: usize| {
            let later = &pulses[pulses.partition_point(|span| span.end < t)..];
            later.first().filter(|span| span.start <= t)
        };
        let is_moving = |span: Range<usize>, heading: f64| {
            let [from, to] =
                [span.start, span.end].map(|t| candidates.partition_point(|jump| jump.last <= t));
            let own = &candidates[from..to];
            let mut places = own.iter().map(|jump| jump.last).chain([span.end]);
            let goes_on = |before: usize, t: usize| (t - before < BRIEF).then_some(t);
            places.try_fold(span.start, goes_on).is_some()
                && own.iter().all(|jump| jump.size * heading > 0.0)
        };
        for jump in &mut model.jumps {
            if let Some(span) = pulse_at(jump.last) {
                (jump.first, jump.last) = (span.start, span.end.min(all.len() - 1));
            }
        }
        let mut heading = 0.0;
        model.jumps.dedup_by(|next, jump| {
            heading = if heading == 0.0 { jump.size } else { heading };
            let is_one = jump.last > 0
                && (next.first < jump.last + BRIEF
                    || next.size * heading > 0.0 && is_moving(jump.last..next.first, heading));
            if is_one {
                (jump.last, jump.size) = (next.last, jump.size + next.size);
                jump.variance = jump.variance.max(next.variance);
            }
            heading = next.size;
            is_one
        });
        let spans = model.jumps.iter().map(|jump| jump.first..jump.last);
        for t in spans.chain(pulses.iter().cloned()).flatten() {
            model.points[t].is_free = true;
        }
    }

    fn write(&self, out: &mut Channel) -> Result<()> {
        let (model, threshold) = (&self.stepwise.regression, self.stepwise.threshold);
        let readings = &model.readings;
        let list = match self.source {
            Source::Components => &mut out.events,
            Source::Knots(_) => &mut out.corners,
        };
        let mut add = |start, end, kind, (size, variance): (f64, f64), unit: f64| {
            let event = Event {
                error: unit * variance.sqrt(),
                ..Event::new(start, end, kind, unit * size)
            };
            buffer::push(list, event)
        };
        for jump in &model.jumps {
            if model.strength(jump) < threshold || jump.first == 0 {
                continue;
            }
            let size = (jump.size, jump.variance * model.noise(jump.last));
            if model.is_bent {
                let at = crossing(&readings.all, jump);
                add(
                    at,
                    at,
                    EventKind::Knot,
                    size,
                    readings.unit / readings.stride,
                )?;
            } else {
                let (start, end) = (
                    readings.after_previous(jump.first),
                    readings.all[jump.last].first,
                );
                add(start, end, EventKind::Step, size, readings.unit)?;
            }
        }
        for span in &self.pulses {
            let (start, end) = (readings.all[span.start], readings.all[span.end - 1]);
            let pulses = &out.real[Pulses as usize];
            let size = peak(model, span.clone(), |t| pulses[readings.all[t].first]);
            if size.0.powi(2) > CLEAR * CLEAR * size.1 {
                add(start.first, end.last, EventKind::Pulse, size, readings.unit)?;
            }
        }
        list.sort_unstable_by_key(|event| (event.start, event.end, event.kind as u8));
        Ok(())
    }
}

/// Whether the fit changes between two samples.
fn has_jump(out: &Channel, [from, to]: [usize; 2]) -> bool {
    let parts = [Steps, Pulses].map(|which| out.component(which));
    let changes = |part: &&[f64]| part[from..to].iter().any(|&own| own != part[from]);
    parts.iter().flatten().any(changes)
}

/// The sample at which a corner's lines cross, which may be a missing one beside its reading.
fn crossing(readings: &[Reading], corner: &Jump) -> usize {
    let (t, later) = (corner.last, -corner.lead / corner.size);
    let beside = if later > 0.0 { t + 1 } else { t - 1 }.min(readings.len() - 1);
    let share = later.abs() / readings[t.max(beside)].gap;
    let [own, other] = [t, beside].map(|t| readings[t].first as f64);
    (own + (other - own) * if share < 1.0 { share } else { 0.0 }).round() as usize
}

/// The peak of a pulse, and its variance. The fit has `drawn` it with a flat top. The readings there are shrunk
/// towards their mean as far as noise explains their scatter and the pulse has no shoulders, and the highest is the
/// peak.
fn peak(model: &Regression, span: Range<usize>, drawn: impl Fn(usize) -> f64) -> (f64, f64) {
    let larger = |a: f64, b: f64| if b.abs() > a.abs() { b } else { a };
    let height = span.clone().map(&drawn).fold(0.0, larger);
    let top = span.clone().filter(|&t| drawn(t) == height);
    let (apart, count) = (|t: usize| model.points[t].apart, top.clone().count());
    let mean = top.clone().map(apart).sum::<f64>() / count as f64;
    let scatter: f64 = top.clone().map(|t| (apart(t) - mean).powi(2)).sum();
    let highest = top
        .max_by(|&a, &b| (height * apart(a)).total_cmp(&(height * apart(b))))
        .expect("a pulse has a top");
    let [one, all] = [1, count].map(|count| model.background.variance_of_mean(count));
    let (own, noise) = (model.points[highest].variance, model.noise(highest));
    let by_chance = noise * (one - all) * (count as f64 + (2.0 * count as f64).sqrt());
    let area: f64 = span.map(|t| drawn(t) / height).sum();
    let kept = 1.0 - (by_chance / scatter).min(1.0) * count as f64 / area;
    let of_mean = (own - one + all).max(own / count as f64);
    (
        mean + kept * (apart(highest) - mean),
        noise * (kept * own + (1.0 - kept) * of_mean),
    )
}
