//! LPF/CSD: TARA's model without steps (Selesnick, Graber, Pfeil and Barbour 2014).

use super::tara::{THETA, engine, filter_options};
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual};
use crate::engine::{Entry, Feature};
use crate::filter::quadratic::Model;

pub(crate) const LPFCSD: Entry = Entry {
    name: "lpfcsd",
    number: 1,
    options: filter_options!(THETA),
    components: &[Baseline, Pulses, Residual, Denoised, Corrected],
    terms: Model::PULSES.rows(),
    features: &[Feature::Events, Feature::Errors],
    build: |options| engine::filtered(Model::PULSES, options),
};
