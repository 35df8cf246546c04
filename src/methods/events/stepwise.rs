//! Keeps those of a fit's jumps that noise cannot explain, by stepwise regression.

use super::regression::{Jump, MEMORY, Regression};
use crate::engine::Tick;
use crate::{Result, buffer};

/// At first there is at most one jump in this many readings, or too few would be left to show the background.
const CROWDED: usize = 8;

/// A round drops about half of the weak jumps, so this many are enough for any record.
const MOST_ROUNDS: usize = 40;

/// The steps of the background's fit before the first round. Each round adds one.
const FIRST_STEPS: usize = 3;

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
    pub(super) fn select(&mut self, false_alarms: f64, tick: Tick) -> Result<()> {
        let model = &mut self.regression;
        let n = model.readings.all.len();
        // The noise level is an estimate, so the tail is Student's.
        let freedom = (n as f64 - 2.0).min(3.0 * MEMORY);
        let odds = 1.0 + TAIL * n as f64 / false_alarms;
        self.threshold = freedom * (odds.powf(2.0 / freedom) - 1.0);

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
        model.start()?;
        model.measure()?;
        for _ in 0..FIRST_STEPS {
            model.measure()?;
            model.learn(2);
        }
        let mut quiet = 0;
        for _ in 0..MOST_ROUNDS {
            tick(1.0)?;
            self.regression.measure()?;
            self.drop_weak(|_| true)?;
            self.move_and_add()?;
            quiet = if self.settle() { quiet + 1 } else { 0 };
            if quiet == 2 || self.regression.jumps.is_empty() {
                break;
            }
            self.regression.learn(1);
        }
        Ok(())
    }

    /// Measures, and drops weak jumps that `may_go`, until none is left.
    pub(super) fn prune(&mut self, may_go: impl Fn(&Jump) -> bool) -> Result<()> {
        loop {
            self.regression.measure()?;
            self.drop_weak(&may_go)?;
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
    fn drop_weak(&mut self, may_go: impl Fn(&Jump) -> bool) -> Result<()> {
        let (model, count) = (&self.regression, self.regression.jumps.len());
        buffer::refill(&mut self.fates, count, Fate::Kept)?;
        let strength = |k: usize| match model.jumps.get(k) {
            Some(jump) if jump.last > 0 && may_go(jump) => model.strength(jump),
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
            let from = place(k.wrapping_sub(1)).unwrap_or(0) + 1;
            if let Some(own) = place(k).filter(|&own| own > 0) {
                let Jump { size, variance, .. } = model.jumps[k];
                let by_size = size / (variance * model.noise(own));
                let gain =
                    |t: usize| by_size * (model.points[t].evidence.moved(size, variance) - size);
                let others = (from..place(k + 1).unwrap_or(n)).filter(|&t| t != own);
                if let Some(t) = best(others, gain, WORTH_MOVING) {
                    (model.jumps[k], self.fates[k]) = (Jump::at(t, size), Fate::Changed);
                    continue;
                }
            }
            let added = |t: usize| {
                let (size, variance) = model.points[t].evidence.estimate(0.0);
                Jump {
                    variance,
                    ..Jump::at(t, size)
                }
            };
            let first = self.candidates.partition_point(|jump| jump.last < from);
            let places = self.candidates[first..].iter().map(|jump| jump.last);
            let between = places.take_while(|&t| t < place(k).unwrap_or(n));
            if let Some(t) = best(between, |t| model.strength(&added(t)), self.threshold) {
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
