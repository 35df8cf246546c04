//! What a shape must show to be kept.

use super::evidence::{discounted, has_drift, inflation};
use super::model::Model;
use super::shape::{Form, Shape};
use super::site::Trial;

/// A slope at an end of the record is kept if it gains this much, or if the background drifts. On a level
/// background it would only make steps less certain.
const TREND_BAR: f64 = 6.0;

/// A gain this many times the bar is beyond any discount that a long record can give it.
const SAFE: f64 = 50.0;

/// A pulse is doubtful if it gains less than this times what it must. A record may have a few such.
pub(super) const DOUBTFUL: f64 = 2.0;
pub(super) const FEW_DOUBTFUL: f64 = 2.5;

/// That allowance doubles for a window of this many samples.
const DOUBLING: f64 = 8000.0;

/// Beyond this, plain steps would be lost too.
const MOST_CAUTION: f64 = 4.0;

/// See [`Bar::thrift`].
const EAGER_THRIFT: f64 = 0.6;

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
    pub(super) fn thrift(self) -> f64 {
        if self.is_strict { 1.0 } else { EAGER_THRIFT }
    }

    /// What a step must gain beyond a pulse.
    pub(super) fn step_cost(self) -> f64 {
        (self.caution - self.caution.sqrt()) * self.gain
    }

    pub(super) fn needed(self, model: &Model, shape: Shape) -> f64 {
        self.caution.sqrt() * self.gain + self.thrift() * model.cost(shape)
    }

    /// The bar for `n` samples that have this many doubtful pulses, if that is higher.
    ///
    /// Gaussian noise gives next to none, and plain events few. Many show a restless background, whose
    /// larger moves are no more events than its smaller ones.
    pub(super) fn raised(self, doubtful: usize, n: usize) -> Option<Self> {
        let excess = doubtful as f64 - FEW_DOUBTFUL * (1.0 + n as f64 / DOUBLING);
        let caution = (self.caution + excess / FEW_DOUBTFUL).min(MOST_CAUTION);
        (caution > self.caution).then_some(Self { caution, ..self })
    }

    pub(super) fn passes(self, model: &Model, trial: Trial) -> bool {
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
