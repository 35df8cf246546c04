//! TARA (Selesnick and others 2014). LPF/TVD, LPF/CSD and PATV are cases of its model, and use its engine.

mod active_blocks;
mod certificate;
mod convex;
mod descent;
pub(super) mod engine;
mod noise_rule;
mod nonconvex;
mod plan;
mod problem;
mod selection;
mod weighted;
mod windows;

use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::{Entry, Feature, OptionInfo, settings};
use crate::filter::quadratic::Model;
pub(super) use plan::ITERATIONS;

/// The shape parameters that the TARA paper tuned for its NIRS recordings (section III-D).
pub(super) const THETA: OptionInfo = settings::THETA.or(0.05);
const BETA: OptionInfo = settings::BETA.or(1.4);

pub(super) const RULE: OptionInfo = settings::LAMBDA_RULE
    .among(&["paper", "noise", "spectrum"], "")
    .or_rule("'paper' if Cutoff or Sigma is given, and otherwise 'spectrum'");
pub(super) const PENALTY: OptionInfo = settings::PENALTY
    .among(&["l1", "log", "atan"], "only tvd takes 'mc'")
    .or_choice("l1");

/// Halfway to the bound, beyond which the objective is not convex even along one entry.
pub(super) const NONCONVEXITY: OptionInfo = settings::NONCONVEXITY.or(0.5);

/// The options of the filter family, with a method's own among them.
macro_rules! filter_options {
    ($($own:ident),*) => {{
        use crate::engine::{Design, usual::*};
        use crate::methods::{events, tara};
        &[
            Design::CHOSEN_CUTOFF, SAMPLE_RATE, Design::ORDER, Design::EDGES, SIGMA, LAMBDA, tara::RULE,
            $($own,)* tara::PENALTY, tara::NONCONVEXITY, TOLERANCE, tara::ITERATIONS, THREADS,
            TIMES, events::LISTS, events::ALARMS,
        ]
    }};
}
pub(super) use filter_options;

pub(crate) const TARA: Entry = Entry {
    name: "tara",
    number: 2,
    options: filter_options!(THETA, BETA),
    components: &[Baseline, Steps, Pulses, Residual, Denoised, Corrected],
    terms: Model::BOTH.rows(),
    features: &[Feature::Events, Feature::Errors],
    build: |options| engine::filtered(Model::BOTH, options),
};
