//! Keeps those of a fit's jumps that noise cannot explain, by stepwise regression.

use super::background::Background;
use super::regression::{Jump, MEMORY, Regression};
use crate::engine::Tick;
use crate::{Result, buffer};
use std::ops::Range;

/// A level or a slope is none if it lasts fewer readings than this.
pub(super) const BRIEF: usize = 3;

/// At first there is at most one jump in this many readings, or too few would be left to show the background.
const CROWDED: usize = 8;

/// Steps are dense if there is one in this many readings.
const DENSE: usize = 50;

/// A round drops about half of the weak jumps, so this many are enough for any record.
const MOST_ROUNDS: usize = 40;

/// The steps of the background's fit before the first round. Each round adds one.
const FIRST_STEPS: usize = 3;

/// Those of a fit that starts from much drift. They stop short, so that jumps are chosen on the safe side.
const STIRRED_STEPS: usize = 6;

/// A jump moves if that gains this much in log likelihood.
const WORTH_MOVING: f64 = 0.5;

/// Beyond the threshold z, a normal variable lies with about this share of exp(−z²/2).
const TAIL: f64 = 0.2;

#[derive(Default)]
pub(super) struct Stepwise {
    pub regression: Regression,
    /// The fit's own jumps, in order of time. No other is added.
    pub candidates: Vec<Jump>,
    /// The least strength that is listed.
    pub threshold: f64,
    /// Whether each jump has changed in this round, or has gone.
    fates: Vec<Fate>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    Changed,
    Dropped,
}

impl Stepwise {
    /// Chooses among the candidates. Pure background keeps at most about `false_alarms`, by Bonferroni's bound.
    /// The background is learnt beside them, unless it is `known`.
    pub(super) fn select(
        &mut self,
        false_alarms: f64,
        known: Option<Background>,
        tick: Tick,
    ) -> Result<()> {
        let model = &mut self.regression;
        let n = model.readings.all.len();
        // The noise level is an estimate, so the tail is Student's.
        let freedom = (n as f64 - 2.0).min(3.0 * MEMORY);
        let odds = 1.0 + TAIL * n as f64 / false_alarms;
        self.threshold = freedom * (odds.powf(2.0 / freedom) - 1.0);

        buffer::start_list(&mut self.fates, n)?;
        buffer::start_list(&mut model.jumps, n)?;
        buffer::assign(&mut model.jumps, self.candidates.iter().copied())?;
        if model.jumps.len() > n / CROWDED + 1 {
            let larger = |a: &Jump, b: &Jump| b.size.abs().total_cmp(&a.size.abs());
            model.jumps.select_nth_unstable_by(n / CROWDED, larger);
            model.jumps.truncate(n / CROWDED + 1);
        }
        if model.is_bent {
            // The first slope is free.
            buffer::push(&mut model.jumps, Jump::at(0, 0.0))?;
        }
        model.jumps.sort_unstable_by_key(|jump| jump.last);
        if model.is_bent {
            model.jumps.dedup_by(|next, jump| {
                let is_near = next.last < jump.last + BRIEF;
                jump.size += next.size * f64::from(is_near);
                is_near
            });
        }
        model.start(known)?;
        model.measure()?;
        if known.is_some() {
            return self.run_rounds(tick);
        }
        for _ in 0..FIRST_STEPS {
            model.measure()?;
            model.learn(2);
        }
        self.run_rounds(tick)?;
        // Corners and dense steps stand in for the drift, and once its variance is near 0 the fit cannot raise it again.
        let may_hide_drift = self.regression.is_bent || self.candidates.len() > n / DENSE;
        if may_hide_drift && self.regression.jumps.len() > 1 {
            self.regression.background.stir();
            self.regression.learn(STIRRED_STEPS);
            self.run_rounds(tick)?;
            self.regression.learn(2 * STIRRED_STEPS);
        }
        Ok(())
    }

    fn run_rounds(&mut self, tick: Tick) -> Result<()> {
        let mut quiet = 0;
        for _ in 0..MOST_ROUNDS {
            tick(1.0)?;
            self.regression.measure()?;
            self.drop_weak()?;
            self.move_and_add()?;
            quiet = if self.settle() { quiet + 1 } else { 0 };
            // A round that learns nothing needs no second to confirm it.
            if quiet + usize::from(self.regression.is_known) == 2
                || self.regression.jumps.is_empty()
            {
                break;
            }
            self.regression.learn(1);
        }
        Ok(())
    }

    /// Measures, and drops weak jumps until none is left.
    pub(super) fn prune(&mut self) -> Result<()> {
        loop {
            self.regression.measure()?;
            self.drop_weak()?;
            if self.settle() {
                return Ok(());
            }
        }
    }

    /// Whether nothing has changed at the jump `k` or beside it. Neighbours stand in for each other, so only one
    /// of them changes in a round.
    fn is_calm(&self, k: usize) -> bool {
        let near = &self.fates[k.saturating_sub(1)..self.fates.len().min(k + 2)];
        near.iter().all(|&fate| fate == Fate::Kept)
    }

    /// Those that are weaker than both their neighbours go first.
    fn drop_weak(&mut self) -> Result<()> {
        let (model, count) = (&self.regression, self.regression.jumps.len());
        buffer::refill(&mut self.fates, count, Fate::Kept)?;
        let strength = |k: usize| match model.jumps.get(k) {
            Some(jump) if jump.last > 0 => model.worth(jump),
            _ => f64::INFINITY,
        };
        for is_choosy in [true, false] {
            for k in 0..count {
                let is_least = || strength(k) <= strength(k.wrapping_sub(1)).min(strength(k + 1));
                if self.is_calm(k) && strength(k) < self.threshold && (!is_choosy || is_least()) {
                    self.fates[k] = Fate::Dropped;
                }
            }
        }
        Ok(())
    }

    /// Moves each jump to the likeliest place between its neighbours, or else adds the best candidate before it.
    fn move_and_add(&mut self) -> Result<()> {
        let (n, count) = (self.regression.points.len(), self.fates.len());
        for k in 0..=count {
            if !self.is_calm(k) {
                continue;
            }
            let model = &mut self.regression;
            let place = |k: usize| model.jumps[..count].get(k).map(|jump| jump.last);
            let least = if model.is_bent { BRIEF } else { 1 };
            let from = place(k.wrapping_sub(1)).unwrap_or(0) + least;
            let before = |jumps: &[Jump], k: usize| {
                (jumps[..count].get(k).map_or(n, |jump| jump.last) + 1).saturating_sub(least)
            };
            let places = from..before(&model.jumps, k + 1);
            if let Some(own) = model.jumps[..count].get(k).filter(|own| own.last > 0) {
                let (moved, gain) = match model.is_bent {
                    true => moved_corner(model, own, places, self.threshold),
                    false => moved_step(model, own, places),
                };
                model.jumps[k] = moved;
                if gain > WORTH_MOVING {
                    self.fates[k] = Fate::Changed;
                    continue;
                }
            }
            let end = before(&model.jumps, k);
            let added = |t: usize| {
                let (point, mut jump) = (&model.points[t], Jump::at(t, 0.0));
                if model.is_bent {
                    (jump.size, jump.variance) = point.bend.estimate(0.0);
                    (jump.lead, jump.lead_variance) = point.shift.estimate(0.0);
                } else {
                    (jump.size, jump.variance) = point.shift.estimate(0.0);
                }
                jump
            };
            let first = self.candidates.partition_point(|jump| jump.last < from);
            let places = self.candidates[first..].iter().map(|jump| jump.last);
            let between = places.take_while(|&t| t < end);
            if let Some(t) = best(between, |t| model.worth(&added(t)), self.threshold) {
                let jump = Jump::at(t, added(t).size);
                buffer::push(&mut model.jumps, jump)?;
                buffer::push(&mut self.fates, Fate::Changed)?;
                if k < count {
                    self.fates[k] = Fate::Changed;
                }
            }
        }
        Ok(())
    }

    /// Carries out the round's fates. Returns whether there were none.
    fn settle(&mut self) -> bool {
        let (jumps, mut fates) = (&mut self.regression.jumps, self.fates.iter());
        jumps.retain(|_| fates.next() != Some(&Fate::Dropped));
        jumps.sort_unstable_by_key(|jump| jump.last);
        self.fates.iter().all(|&fate| fate == Fate::Kept)
    }
}

/// A step at the likeliest of the `places`, and what that gains.
fn moved_step(model: &Regression, step: &Jump, places: Range<usize>) -> (Jump, f64) {
    let Jump { size, variance, .. } = *step;
    let by_size = size / (variance * model.noise(step.last));
    let gain = |t: usize| by_size * (model.points[t].shift.moved(size, variance) - size);
    // The gain holds only where this step, and no neighbour, stands in for one.
    let (own, is_near) = (step.last, |&t: &usize| {
        model.points[t].shift.is_near(variance)
    });
    let earlier = ((places.start + own) / 2..own).rev().take_while(is_near);
    let later = (own + 1..(own + places.end).div_ceil(2)).take_while(is_near);
    let others = earlier.chain(later);
    best(others, gain, WORTH_MOVING).map_or((*step, 0.0), |t| (Jump::at(t, size), gain(t)))
}

/// A corner at the one of the `places` nearest to where its two lines cross, and what that gains. It stays if that would worsen the fit by
/// more than `most`, as then there is a step.
fn moved_corner(model: &Regression, corner: &Jump, places: Range<usize>, most: f64) -> (Jump, f64) {
    let (mut moved, mut change) = (*corner, 0.0);
    loop {
        let (t, is_later) = (moved.last, moved.lead * moved.size < 0.0);
        let next = if is_later { t + 1 } else { t - 1 };
        if !places.contains(&next) {
            break;
        }
        let gap = model.readings.all[t.max(next)].gap;
        let lead = moved.lead + moved.size * if is_later { gap } else { -gap };
        if lead.abs() >= moved.lead.abs() {
            break;
        }
        let (passed, by) = if is_later {
            (t, -moved.lead)
        } else {
            (next, lead)
        };
        change += by * (by - 2.0 * model.points[passed].apart) / model.noise(t);
        (moved.first, moved.last, moved.lead) = (next, next, lead);
    }
    if change < most {
        (moved, -0.5 * change)
    } else {
        (*corner, 0.0)
    }
}

/// The place whose score is the highest, if that is above `least`.
fn best(
    places: impl Iterator<Item = usize>,
    score: impl Fn(usize) -> f64,
    least: f64,
) -> Option<usize> {
    let keep = |best: (Option<usize>, f64), t: usize| match score(t) {
        own if own > best.1 => (Some(t), own),
        _ => best,
    };
    places.fold((None, least), keep).0
}
