//! The changes to a model's list of atoms: move, drop, merge and add.

use super::carve::Carver;
use super::evidence::{comes_back, discounted, has_drift, inflation};
use super::model::{Atom, Model};
use super::scan::{Proposal, ROUGH, Scan, plain_gain, step_between};
use super::shape::{Form, LONGEST_HOLD, Shape};
use super::site::{Site, Trial};
use crate::engine::Tick;
use crate::{Result, buffer};

/// A slope at an end of the record is kept if it gains this much, or if the background drifts. On a level
/// background it would only make steps less certain.
const TREND_BAR: f64 = 6.0;

/// There is at most one atom for this many samples. The fit's time is cubic in their number.
const SAMPLES_EACH: usize = 8;

/// A gain this many times the bar is beyond any discount that a long record can give it.
const SAFE: f64 = 50.0;

/// A pulse is doubtful if it gains less than this times what it must. A record may have a few such.
const DOUBTFUL: f64 = 2.0;
const FEW_DOUBTFUL: f64 = 2.5;
const MOST_CAUTION: f64 = 4.0;

/// What an atom must show to be kept.
#[derive(Clone, Copy)]
pub(super) struct Bar {
    /// In squared errors.
    pub gain: f64,
    /// Whether the gain is first discounted for the doubt in the spectrum.
    pub is_strict: bool,
    /// A step must gain this many times as much, and a pulse its root.
    pub caution: f64,
    /// No smaller size counts, as it may be a converter's rounding.
    pub size: f64,
}

impl Bar {
    /// The share of a shape's cost that counts. While the spectrum is too high, it hides the slow
    /// return that tells a pulse from a step, so such shapes are let in more cheaply.
    fn thrift(self) -> f64 {
        if self.is_strict { 1.0 } else { 0.6 }
    }

    /// What a step must gain beyond a pulse.
    pub(super) fn step_cost(self) -> f64 {
        (self.caution - self.caution.sqrt()) * self.gain
    }

    fn needed(self, model: &Model, shape: Shape) -> f64 {
        self.caution.sqrt() * self.gain + self.thrift() * model.cost(shape)
    }

    /// The bar for `n` samples that have this many doubtful pulses, if that is higher.
    ///
    /// Gaussian noise gives next to none, and plain events few. Many show a restless background, whose
    /// larger moves are no more events than its smaller ones.
    pub(super) fn raised(self, doubtful: usize, n: usize) -> Option<Self> {
        let excess = doubtful as f64 - FEW_DOUBTFUL * (1.0 + n as f64 / 8000.0);
        let caution = (self.caution + excess / FEW_DOUBTFUL).min(MOST_CAUTION);
        (caution > self.caution).then_some(Self { caution, ..self })
    }

    fn passes(self, model: &Model, trial: Trial) -> bool {
        if trial.shape.form == Form::Trend {
            return trial.gain > TREND_BAR || has_drift(model);
        }
        let (gain, needed) = (
            trial.gain / inflation(model, trial.shape),
            self.needed(model, trial.shape),
        );
        let is_sure = || {
            !self.is_strict
                || gain > SAFE * needed
                || discounted(model, &trial.shape.bends(model.len()), gain) > needed
        };
        trial.size.abs() > self.size && gain > needed && is_sure()
    }
}

#[derive(Default)]
pub(super) struct Editor {
    site: Site,
    scan: Scan,
    /// The atoms that have been added, dropped or given another form.
    pub changes: usize,
}

impl Editor {
    /// The best shape near `shape`, at the open site.
    fn carve(&mut self, model: &Model, shape: Shape, bar: Bar) -> Option<Trial> {
        if shape.form == Form::Trend {
            return Some(self.site.try_shape(model, shape));
        }
        let variance = model.loudness.at(shape.span(model.len()).0);
        let mut carver = Carver {
            model,
            site: &mut self.site,
            variance,
            thrift: bar.thrift(),
        };
        let [step, pulse] = carver.carve(shape)?;
        let step = step
            .filter(|&step| pulse.is_none_or(|pulse| carver.merit(step) >= carver.merit(pulse)));
        step.filter(|step| !(bar.is_strict && comes_back(model, step.shape, step.size)))
            .or(pulse)
    }

    /// Gives each atom its best shape, or drops it.
    pub(super) fn revise(&mut self, model: &mut Model, bar: Bar, tick: Tick) -> Result<()> {
        for index in (0..model.atoms.len()).rev() {
            tick(0.0)?;
            let old = model.atoms[index];
            self.site.open(model, old.span, &[index])?;
            let is_hopeless = self.site.try_shape(model, old.shape).gain
                < 0.3 * bar.gain * model.loudness.at(old.span.0)
                && old.is_event();
            let kept = if is_hopeless {
                None
            } else {
                self.carve(model, old.shape, bar)
            };
            let kept = kept.filter(|&trial| bar.passes(model, trial));
            if kept.is_some_and(|trial| trial.shape == old.shape) {
                continue;
            }
            self.changes +=
                usize::from(kept.is_none_or(|trial| trial.shape.form != old.shape.form));
            match self.site.commit(model, kept) {
                Some(new) => model.atoms[index] = new,
                None => drop(model.atoms.swap_remove(index)),
            }
        }
        Ok(())
    }

    /// The pulses that only just pass the bar, apart from spikes and those that repeat the last one.
    pub(super) fn count_doubtful(&mut self, model: &mut Model, bar: Bar) -> Result<usize> {
        let mut count = 0;
        if model.atoms.len() as f64 <= FEW_DOUBTFUL {
            return Ok(count);
        }
        model.weigh()?;
        for (index, pair) in model.atoms.windows(2).enumerate() {
            let [atom, next] = [pair[0], pair[1]];
            let length = |atom: Atom| (atom.span.1 + 1 - atom.span.0) as f64;
            let is_like = |a: f64, b: f64| (a / b - 1.0).abs() < 0.3;
            let repeats = is_like(atom.size, next.size) && is_like(length(atom), length(next));
            if atom.is_event() && !atom.shape.is_step() && length(atom) > 1.0 && !repeats {
                self.site.open(model, atom.span, &[index])?;
                let gain =
                    self.site.try_shape(model, atom.shape).gain / inflation(model, atom.shape);
                count += usize::from(gain < DOUBTFUL * bar.needed(model, atom.shape));
            }
        }
        Ok(count)
    }

    /// Replaces neighbouring atoms with one, where that fits nearly as well.
    pub(super) fn merge(&mut self, model: &mut Model, bar: Bar, tick: Tick) -> Result<()> {
        model.sort();
        for index in (1..model.atoms.len()).rev() {
            let (a, b) = (model.atoms[index - 1], model.atoms[index]);
            let Some(shape) = joined(&a, &b).and_then(|shape| model.admitted(shape)) else {
                continue;
            };
            tick(0.0)?;
            self.site.open(
                model,
                (a.span.0, a.span.1.max(b.span.1)),
                &[index - 1, index],
            )?;
            let (apart, variance) = (self.site.gain_of_pair(model), model.loudness.at(b.span.0));
            let Some(trial) = self.carve(model, shape, bar) else {
                continue;
            };
            let saved =
                bar.gain + model.cost(a.shape) + model.cost(b.shape) - model.cost(trial.shape);
            if (apart - trial.gain) / variance < saved && bar.passes(model, trial) {
                model.atoms[index - 1] = self.site.commit(model, Some(trial)).unwrap_or(a);
                model.atoms.remove(index);
                self.changes += 1;
            }
        }
        Ok(())
    }

    /// Adds the atoms that pass the bar, best first.
    pub(super) fn add(&mut self, model: &mut Model, bar: Bar, tick: Tick) -> Result<()> {
        let n = model.len();
        for shape in [0, n - 1].map(Shape::trend) {
            if model.atoms.iter().all(|atom| atom.shape != shape) {
                self.offer(model, shape, bar)?;
            }
        }
        self.scan.run(model, bar.gain)?;
        for index in 0..self.scan.proposals.len() {
            let Proposal { shape, gain } = self.scan.proposals[index];
            let Some(shape) = model.admitted(shape) else {
                continue;
            };
            // An atom that was added since may explain it. What is left of it waits for the next scan.
            let now = plain_gain(model, shape) / inflation(model, shape);
            if now > ROUGH * bar.gain.max(0.3 * gain) {
                tick(0.0)?;
                self.offer(model, shape, bar)?;
            }
        }
        model.sort();
        let mut from = 0;
        for index in 0..=model.atoms.len() {
            let next = model.atoms.get(index).filter(|atom| atom.shape.is_step());
            let (to, after) = match next {
                Some(atom) => (atom.span.0.saturating_sub(1), atom.span.1),
                None if index + 1 < model.atoms.len() => continue,
                None => (n - 1, n),
            };
            if let Some(shape) =
                step_between(model, from, to).and_then(|shape| model.admitted(shape))
            {
                self.offer(model, shape, bar)?;
            }
            from = after;
        }
        Ok(())
    }

    fn offer(&mut self, model: &mut Model, shape: Shape, bar: Bar) -> Result<()> {
        if model.atoms.len() > model.len() / SAMPLES_EACH + 2 {
            return Ok(());
        }
        self.site.open(model, shape.span(model.len()), &[])?;
        let least = ROUGH * bar.needed(model, shape) * inflation(model, shape);
        if shape.form != Form::Trend && self.site.try_shape(model, shape).gain < least {
            return Ok(());
        }
        let trial = self
            .carve(model, shape, bar)
            .filter(|&trial| bar.passes(model, trial));
        if let Some(atom) = trial.and_then(|trial| self.site.commit(model, Some(trial))) {
            self.changes += usize::from(atom.is_event());
            buffer::push(&mut model.atoms, atom)?;
        }
        Ok(())
    }
}

/// One shape that might stand for the atom `a` and the next one, `b`.
fn joined(a: &Atom, b: &Atom) -> Option<Shape> {
    let (first, second) = (a.shape, b.shape);
    let between = b.span.0 as isize - a.span.1 as isize;
    let (top, end) = (first.foot + first.rise, b.span.1 as isize);
    let is_reversal = first.is_step() && second.is_step() && a.size * b.size < 0.0;
    if !b.is_event()
        || between
            > if is_reversal {
                LONGEST_HOLD
            } else {
                2 + first.rise.max(second.rise)
            }
    {
        return None;
    }
    Some(match (first.is_step(), second.is_step()) {
        _ if is_reversal => {
            let shoulder = second.foot.max(top);
            Shape::pulse(
                Form::Trapezium,
                first.foot,
                first.rise,
                shoulder - top,
                (end - shoulder).max(1),
            )
        }
        (true, true) => Shape::ramp(first.foot, end.max(top) - first.foot),
        (true, false) => first,
        (false, true) => second,
        (false, false) if a.size.abs() > b.size.abs() => first,
        (false, false) => second,
    })
}
