//! The model behind `decompose`, `find_steps` and the automatic cut-off: a Gaussian background, and a
//! disturbance that a Markov chain switches on and off.
//!
//! docs/maintainers/events.md has the equations. `background.rs` and `chain.rs` state the model,
//! `forward.rs` and `backward.rs` solve it, and `survey.rs` learns its parameters. `listed.rs` tests the
//! jumps of the papers' methods against the same background.

mod background;
mod backward;
mod chain;
mod components;
mod findings;
mod fit;
mod forward;
mod groups;
mod kalman;
mod listed;
mod prior;
mod profile;
mod readings;
mod refit;
mod regimes;
mod regression;
mod stepwise;
mod survey;

use crate::engine::{OptionInfo, settings};
pub(super) use backward::Belief;
pub(super) use components::{Components, poor_fit};
pub(super) use findings::{Findings, Found};
pub(super) use groups::{Group, Groups};
pub(super) use listed::{LISTS, Source, listed};
pub(super) use prior::{ANY_EVENTS, Prior};
pub(super) use readings::{FEWEST, Sampling};
pub(super) use survey::Survey;

/// One record in twenty gets a false event, which is the custom for a test.
pub(super) const FALSE_ALARMS: f64 = 0.05;
pub(super) const ALARMS: OptionInfo = settings::FALSE_ALARMS.or(FALSE_ALARMS);
