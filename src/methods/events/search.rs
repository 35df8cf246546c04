//! Finds the atoms and the spectrum of one window, by fitting each to what the other leaves.

use super::atom::Atom;
use super::bar::Bar;
use super::description::description;
use super::edit::Editor;
use super::model::Model;
use super::starts::{deflate, dense_steps, flatten_comb, level_steps, white_variance};
use crate::engine::Tick;
use crate::{Result, buffer};

/// Until the large events are out, the spectrum is too high and hides the rest. So the first rounds
/// take in whatever gains this much, and the later ones drop what was only noise.
const EAGER_BAR: f64 = 12.0;

/// Eager rounds go on while each shortens the description by this much.
const WORTH_A_ROUND: f64 = 40.0;

/// Each round uncovers events about a hundred times smaller than the last did.
const MOST_ROUNDS: usize = 8;

/// Among many atoms, one in this many is always on the verge of a change.
const RESTLESS: usize = 16;

/// A spectrum is worth deflating if that lowers it to this share somewhere; and this many times.
const INFLATED: f64 = 0.6;
const MOST_TRIES: usize = 3;

/// Dense steps are worth a search if their first guess is within this of the best description, for
/// each step that it adds.
const DENSE_SLACK: f64 = 2.0;
const FEWEST_DENSE: usize = 3;

/// The same for long levels, in all.
const LEVEL_SLACK: f64 = 3.0;

#[derive(Default)]
pub(super) struct Search {
    pub model: Model,
    editor: Editor,
    /// The atoms with the shortest description so far.
    best: Vec<Atom>,
    shortest: f64,
    guess: Vec<Atom>,
    sums: Vec<f64>,
    values: Vec<f64>,
}

impl Search {
    /// Fits the loaded model. Afterwards its metric and scores are those of its last fit.
    pub(super) fn run(&mut self, mut bar: Bar, tick: Tick) -> Result<Bar> {
        self.model.fit_spectrum();
        self.model.weigh()?;
        self.model.refit()?;
        self.model.fit_spectrum();
        self.explore(bar, tick)?;
        self.take_care(&mut bar, tick)?;
        self.try_steps(bar, tick)?;
        if flatten_comb(&mut self.model.spectrum.bands, &mut self.values)? {
            self.try_lowered(bar, tick)?;
        }
        for _ in 0..MOST_TRIES {
            let is_inflated =
                deflate(&mut self.model, &mut self.sums, &mut self.values)? < INFLATED;
            if !(is_inflated && self.try_lowered(bar, tick)?) {
                break;
            }
            self.take_care(&mut bar, tick)?;
        }
        self.model.recall_spectrum();
        self.model.weigh().map(|()| bar)
    }

    /// Raises the bar if the background is restless, and makes the fit that follows the best so far.
    fn take_care(&mut self, bar: &mut Bar, tick: Tick) -> Result<()> {
        let doubtful = self.editor.count_doubtful(&mut self.model, *bar)?;
        if let Some(raised) = bar.raised(doubtful, self.model.len()) {
            (*bar, self.model.step_cost) = (raised, raised.step_cost());
            self.settle(raised, tick)?;
        }
        self.shortest = f64::INFINITY;
        self.keep_if_better().map(drop)
    }

    /// Returns the number of changes.
    fn round(&mut self, bar: Bar, tick: Tick) -> Result<usize> {
        let (model, editor) = (&mut self.model, &mut self.editor);
        editor.changes = 0;
        tick(0.0)?;
        model.weigh()?;
        editor.revise(model, bar, tick)?;
        editor.merge(model, bar, tick)?;
        editor.add(model, bar, tick)?;
        model.refit()?;
        model.fit_spectrum();
        Ok(editor.changes)
    }

    fn explore(&mut self, bar: Bar, tick: Tick) -> Result<()> {
        let eager = Bar {
            gain: EAGER_BAR.min(bar.gain),
            is_strict: false,
            ..bar
        };
        for _ in 0..MOST_ROUNDS {
            let before = self.model.spectrum.deviance;
            self.round(eager, tick)?;
            let after = self.model.spectrum.deviance + bar.gain * self.editor.changes as f64 * 0.5;
            if before - after < WORTH_A_ROUND {
                break;
            }
        }
        self.settle(bar, tick)
    }

    fn settle(&mut self, bar: Bar, tick: Tick) -> Result<()> {
        for _ in 0..MOST_ROUNDS {
            if self.round(bar, tick)? <= self.model.atoms.len() / RESTLESS {
                break;
            }
        }
        Ok(())
    }

    /// Keeps the present atoms if they are the best so far, and otherwise goes back to those.
    fn keep_if_better(&mut self) -> Result<bool> {
        let length = description(&self.model);
        if length < self.shortest || self.shortest.is_infinite() {
            self.shortest = length;
            buffer::assign(&mut self.best, self.model.atoms.iter().copied())?;
            self.model.remember()?;
            return Ok(true);
        }
        self.model.recall(&self.best).map(|()| false)
    }

    /// Searches again from a spectrum that has been lowered. Returns whether that helped much.
    fn try_lowered(&mut self, bar: Bar, tick: Tick) -> Result<bool> {
        let before = self.shortest;
        self.round(
            Bar {
                is_strict: false,
                ..bar
            },
            tick,
        )?;
        self.explore(bar, tick)?;
        Ok(self.keep_if_better()? && self.shortest < before - WORTH_A_ROUND)
    }

    /// Searches again from the steps that white noise would show: many brief levels, and then long ones.
    fn try_steps(&mut self, bar: Bar, tick: Tick) -> Result<()> {
        let variance = white_variance(&self.model, &mut self.values)?;
        buffer::assign(&mut self.guess, self.best.iter().copied())?;
        dense_steps(
            &self.model,
            variance,
            &mut self.guess,
            &mut self.sums,
            &mut self.values,
        )?;
        let added = self.guess.len() - self.best.len();
        if added >= FEWEST_DENSE {
            self.try_guess(variance, DENSE_SLACK * added as f64, bar, tick)?;
        }
        if level_steps(&self.model, variance, &mut self.guess, &mut self.sums)? {
            self.try_guess(variance, LEVEL_SLACK, bar, tick)?;
        }
        Ok(())
    }

    /// Goes on from the guess if, fitted in white noise, it is within `slack` of the best description.
    fn try_guess(&mut self, variance: f64, slack: f64, bar: Bar, tick: Tick) -> Result<()> {
        let model = &mut self.model;
        if self.guess.len() > model.limits.most_atoms() {
            return Ok(());
        }
        model
            .spectrum
            .bands
            .iter_mut()
            .for_each(|band| band.power = variance);
        model.metric.set(&model.spectrum);
        model.restart(&self.guess)?;
        model.refit()?;
        model.fit_spectrum();
        if description(model) > self.shortest + slack {
            return model.recall(&self.best);
        }
        self.explore(bar, tick)?;
        self.keep_if_better().map(drop)
    }
}
