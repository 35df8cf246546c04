//! Goes through a record in overlapping windows, and collects their events and spectra.

use super::artifact::Artifact;
use super::atom::Atom;
use super::bar::Bar;
use super::edge::is_edge_effect;
use super::floor::Floor;
use super::group::{Piece, gather};
use super::levels::split_levels;
use super::search::Search;
use super::wild::Wild;
use crate::engine::{Event, Tick};
use crate::signal::missing;
use crate::signal::spectrum::Band;
use crate::stats::median;
use crate::{Result, buffer};
use std::ops::Range;

/// The longest window. Each has its own spectrum, and the time for one is bounded.
pub(super) const WINDOW: usize = 8192;

/// Windows share at least this many samples. One lists the events that start before the last half of
/// those, and the next looks again from a quarter in, with the listed events taken out.
const OVERLAP: usize = 1024;

/// The fewest samples, missing ones apart, that a search can work on.
pub(crate) const FEWEST: usize = 5;

/// The steps and pulses of a record, and the spectrum of the rest.
#[derive(Default)]
pub(super) struct Pass {
    pub events: Vec<Event>,
    pub steps: Vec<f64>,
    pub pulses: Vec<f64>,
    /// The mean over the windows, in units of the floor.
    pub bands: Vec<Band>,
    unit: f64,
    search: Search,
    /// The window, and the same without its wild stretches.
    window: Vec<f64>,
    tame: Vec<f64>,
    wild: Wild,
    pieces: Vec<Piece>,
    scratch: Vec<f64>,
    spare: Vec<Atom>,
    artifact: Artifact,
}

impl Pass {
    /// An event must gain `gain` squared errors.
    pub(super) fn run(&mut self, y: &[f64], floor: Floor, gain: f64, tick: Tick) -> Result<()> {
        let n = y.len();
        self.events.clear();
        self.bands.clear();
        buffer::refill(&mut self.steps, n, 0.0)?;
        buffer::refill(&mut self.pulses, n, 0.0)?;
        self.unit = floor.sigma;
        if floor.sigma == 0.0 {
            return Ok(());
        }
        let bar = Bar {
            gain,
            is_strict: true,
            caution: 1.0,
            size: floor.size / floor.sigma,
        };

        let count = n.saturating_sub(OVERLAP).div_ceil(WINDOW - OVERLAP).max(1);
        let len = (n + (count - 1) * OVERLAP).div_ceil(count);
        let mut weight = 0.0;
        for index in 0..count {
            let first = index * (n - len) / (count - 1).max(1);
            let from = if index > 0 { OVERLAP / 4 } else { 0 };
            let to = if index + 1 < count {
                len - OVERLAP / 2
            } else {
                len
            };
            let live = self.load(y, first..first + len, floor)?;
            let tick: Tick = &mut |_| tick(index as f64 / count as f64);
            if missing::count_finite(&self.tame) < FEWEST {
                continue;
            }
            self.search.model.load(&self.tame)?;
            let bar = self.search.run(bar, tick)?;
            split_levels(&mut self.search.model, &mut self.spare)?;
            self.list(first, from..to, bar.gain * bar.caution)?;
            self.add_spectrum(weight, live as f64 + 1.0)?;
            weight += live as f64 + 1.0;
        }
        (1..n).for_each(|t| self.steps[t] += self.steps[t - 1]);
        Ok(())
    }

    /// Copies a window, less the events so far, in units of the floor. Returns its live samples.
    fn load(&mut self, y: &[f64], range: Range<usize>, floor: Floor) -> Result<usize> {
        let live = &mut self.search.model.live;
        floor.list_live(&y[range.clone()], live)?;
        let mut level = 0.0;
        let cleaned = range.map(|t| {
            level += self.steps[t];
            floor.beneath(y[t], self.pulses[t]) - level
        });
        buffer::assign(&mut self.window, cleaned)?;
        buffer::clear_for(&mut self.scratch, self.window.len())?;
        self.scratch.extend(missing::present(&self.window));
        let centre = median(&mut self.scratch);
        self.window
            .iter_mut()
            .for_each(|y| *y = (*y - centre) / floor.sigma);
        self.wild.find(&self.window, live)?;
        buffer::assign(&mut self.tame, self.window.iter().copied())?;
        self.wild
            .stretches
            .iter()
            .for_each(|stretch| self.tame[stretch.clone()].fill(f64::NAN));
        Ok(live.iter().filter(|&&live| live).count())
    }

    /// Adds the artifacts that start at the window's `own` samples. `steps` holds their changes.
    fn list(&mut self, offset: usize, own: Range<usize>, bar: f64) -> Result<()> {
        let (model, artifact, unit) = (&mut self.search.model, &mut self.artifact, self.unit);
        gather(model, &self.wild.stretches, &mut self.pieces)?;
        let artifacts = self.pieces.chunk_by(|a, b| a.label == b.label);
        for pieces in artifacts.filter(|pieces| own.contains(&pieces[0].span.0)) {
            artifact.describe(model, &self.window, pieces, bar)?;
            if is_edge_effect(model, artifact, &mut self.scratch)? {
                continue;
            }
            let mut before = 0.0;
            for (t, (&step, pulse)) in
                (offset + artifact.first..).zip(artifact.step.iter().zip(&artifact.pulse))
            {
                self.steps[t] += unit * (step - before);
                self.pulses[t] += unit * pulse;
                before = step;
            }
            for event in artifact.events.iter().flatten() {
                let (start, end) = (offset + event.start, offset + event.end);
                let (size, error) = (unit * event.size, unit * event.error);
                buffer::push(
                    &mut self.events,
                    Event {
                        start,
                        end,
                        size,
                        error,
                        ..*event
                    },
                )?;
            }
        }
        Ok(())
    }

    /// Takes the window's spectrum, with the weight `own`, into a mean that has the weight `before`.
    fn add_spectrum(&mut self, before: f64, own: f64) -> Result<()> {
        let bands = &self.search.model.spectrum.bands;
        if self.bands.is_empty() {
            return buffer::assign(&mut self.bands, bands.iter().cloned());
        }
        for (mean, band) in self.bands.iter_mut().zip(bands) {
            mean.power += own / (before + own) * (band.power - mean.power);
        }
        Ok(())
    }
}
