//! `decompose`, and the background that it lends to the papers' methods.

#[path = "../common/mod.rs"]
mod common;

mod awkward;
mod papers;
mod rates;
mod shapes;

use sparsefilt::{Channel, Event, EventKind, Method, Settings, Signals, Solver};

const N: usize = 2000;

fn solve(method: Method, settings: &Settings, y: &[f64]) -> Channel {
    let solution = Solver::new(method, settings)
        .unwrap()
        .solve(Signals::single(y));
    solution.unwrap().channels()[0].clone()
}

fn decompose(y: &[f64]) -> Channel {
    solve(Method::Decompose, &Settings::new(), y)
}

fn events(y: &[f64]) -> Vec<Event> {
    decompose(y).events().to_vec()
}

/// The numbers of steps and of pulses.
fn counts(events: &[Event]) -> (usize, usize) {
    let steps = events
        .iter()
        .filter(|event| event.kind == EventKind::Step)
        .count();
    (steps, events.len() - steps)
}

fn curve(n: usize, value: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..n).map(|t| value(t as f64)).collect()
}

fn step_at(t: f64, first: f64) -> f64 {
    f64::from(t >= first)
}
