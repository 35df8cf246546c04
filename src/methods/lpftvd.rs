//! LPF/TVD: TARA's model without pulses (Selesnick, Graber, Pfeil and Barbour 2014).

use super::tara::{engine, filter_options};
use crate::engine::Component::{Baseline, Corrected, Denoised, Residual, Steps};
use crate::engine::{Entry, Feature};
use crate::filter::quadratic::Model;

pub(crate) const LPFTVD: Entry = Entry {
    name: "lpftvd",
    number: 0,
    options: filter_options!(),
    components: &[Baseline, Steps, Residual, Denoised, Corrected],
    terms: Model::STEPS.rows(),
    features: &[Feature::Events, Feature::Errors],
    build: |options| engine::filtered(Model::STEPS, options),
};
