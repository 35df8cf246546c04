//! Split a noisy signal into a smooth baseline, steps, pulses and noise.
//!
//! A [`Solver`] runs a [`Method`]. [`Method::Decompose`] needs no settings, and lists the events that it
//! finds. The papers' methods are solved to a certified optimum:
//!
//! ```
//! use sparsefilt::{Component, Method, Settings, Signals, Solver};
//!
//! let y: Vec<f64> = (0..400)
//!     .map(|n| (0.02 * n as f64).sin() + if n < 250 { 0.0 } else { 3.0 })
//!     .collect();
//! let mut solver = Solver::new(Method::Lpftvd, Settings::new().cutoff(0.02)?.sigma(0.1)?)?;
//! let solution = solver.solve(Signals::single(&y))?;
//! let steps = solution.channels()[0].component(Component::Steps).unwrap();
//! assert!((steps[250] - steps[249] - 3.0).abs() < 0.3);
//! # Ok::<(), sparsefilt::Error>(())
//! ```
//!
//! A [`Stream`] takes its samples block by block, as they are measured.
//!
//! [`Method::ALL`] is the catalogue: each method with its components and options.
//! The [`paper`] module holds the papers' own iterations, under their own names.

mod buffer;
mod check;
mod engine;
mod error;
mod ffi;
mod filter;
mod linalg;
mod methods;
mod optimise;
pub mod paper;
mod prox;
mod quiet_panics;
mod signal;
mod solve;
mod stats;
mod threads;
mod wavelet;

pub use engine::{
    Algorithm, Channel, Component, Dictionary, Edges, Event, EventKind, Feature, LambdaRule,
    MotionFigures, OptionDefault, OptionInfo, OptionKind, Segment, Settings, Shrinkage, Threshold,
    Warning, WarningKind,
};
pub use error::{Error, ErrorKind, Result};
pub use prox::Penalty;
pub use solve::{Method, Signals, Solution, Solver, Stream};
