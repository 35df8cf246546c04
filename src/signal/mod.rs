//! What is learnt from a record: its missing samples, units, noise and background.
//!
//! Where the methods need different rules, the rules stand side by side under their own names.

pub(crate) mod background;
pub(crate) mod bridge;
pub(crate) mod changes;
pub(crate) mod colour;
mod contrasts;
pub(crate) mod held;
mod idle;
pub(crate) mod lines;
pub(crate) mod means;
pub(crate) mod missing;
mod noise;
pub(crate) mod outliers;
mod record;
mod units;

pub(crate) use idle::Noise;
pub(crate) use noise::NoiseEstimator;
pub(crate) use record::{Record, Sampled};
pub(crate) use units::Units;
