//! Layer 2: the filter family and the total variation methods.

#[path = "../common/mod.rs"]
mod common;

mod batches;
mod defaults;
mod events;
mod long;
mod noise;
mod optimality;
mod risk;
mod symmetry;
mod warnings;

use sparsefilt::{Channel, Component, Method, Settings, Signals, Solver};

const FILTER_FAMILY: [Method; 3] = [Method::Lpftvd, Method::Lpfcsd, Method::Tara];

/// Every method here, with the least that it must be told.
fn every_method() -> Vec<(Method, Settings)> {
    let filtered = FILTER_FAMILY.map(|method| (method, filter(2, 0.02)));
    let plain = [Method::Patv, Method::Tvd, Method::Mtvd].map(|method| (method, Settings::new()));
    [filtered, plain].concat()
}

fn filter(d: usize, fc: f64) -> Settings {
    Settings::new()
        .order(d)
        .unwrap()
        .cutoff(fc)
        .unwrap()
        .clone()
}

fn solve(method: Method, settings: &Settings, y: &[f64]) -> Channel {
    let solution = Solver::new(method, settings)
        .unwrap()
        .solve(Signals::single(y))
        .unwrap();
    solution.channels()[0].clone()
}

/// A component, or zeros if the method has none.
fn part(channel: &Channel, which: Component) -> Vec<f64> {
    let len = channel.component(Component::Residual).unwrap().len();
    channel
        .component(which)
        .map_or(vec![0.0; len], <[f64]>::to_vec)
}
