//! The library's side of `wavelets.py`, which runs it and reads its lines.
//!
//! The transforms are private to the crate, so their source is compiled in here.
#![allow(
    unused,
    missing_docs,
    reason = "only a part of the included modules is timed"
)]

#[path = "../src/buffer.rs"]
mod buffer;
#[path = "../src/check.rs"]
mod check;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/linalg/mod.rs"]
mod linalg;
#[path = "../examples/signals/mod.rs"]
mod signals;
mod timer;
#[path = "../src/wavelet/mod.rs"]
mod wavelet;

use error::{Error, ErrorKind, Result};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sparsefilt::{Algorithm, Channel, Dictionary, Edges, Method, Settings, Signals, Solver};
use std::hint::black_box;
use timer::time;
use wavelet::{Branching, Grid, Tree, Wavelet};

/// Also prints the coefficients' L1 norm, which shows that the peer computes the same ones.
fn transform(branching: Branching, rows: usize, columns: usize, levels: usize) -> Result<()> {
    let mut tree = Tree::new(&Wavelet::named("sym4")?, branching);
    tree.resize(
        Grid {
            rows,
            columns,
            parts: 1,
        },
        levels,
    )?;
    let mut signal: Vec<f64> = (0..rows * columns)
        .map(|n| (n as f64).powi(2).sin())
        .collect();
    let mut coefficients = vec![0.0; tree.len()];
    let forward = time(|| tree.analyse(black_box(&signal), &mut coefficients));
    let inverse = time(|| tree.synthesise(black_box(&coefficients), &mut signal));
    let norm: f64 = coefficients.iter().map(|c| c.abs()).sum();
    println!("transform {branching:?} {rows} {columns} {levels} {forward} {inverse} {norm}");
    Ok(())
}

/// The problem of the paper's Table I.
fn problem(dictionary: Dictionary, levels: usize) -> sparsefilt::Result<Settings> {
    let mut settings = Settings::new();
    settings.dictionary(dictionary)?.levels(levels)?;
    settings.edges(Edges::Periodic)?.penalise_coarse(true)?;
    Ok(settings)
}

fn solve(settings: &Settings, function: &str, n: usize) -> sparsefilt::Result<(f64, Channel)> {
    let f = signals::function(function, n);
    let y = signals::add_noise(&f, 'C', &mut ChaCha8Rng::seed_from_u64(1));
    let mut solver = Solver::new(Method::RobustWavelet, settings)?;
    let solution = solver.solve(Signals::single(&y))?;
    let seconds = time(|| assert!(solver.solve(Signals::single(&y)).is_ok()));
    Ok((seconds, solution.channels()[0].clone()))
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    for branching in [
        Branching::Orthogonal,
        Branching::Packet,
        Branching::Undecimated,
    ] {
        transform(branching, 1024, 1, 6)?;
        transform(branching, 1 << 16, 1, 8)?;
    }
    transform(Branching::Undecimated, 128, 128, 3)?;
    transform(Branching::Undecimated, 512, 512, 3)?;

    for dictionary in [Dictionary::Packet, Dictionary::Undecimated] {
        for (n, levels) in [(1024, 6), (4096, 8), (1 << 16, 8)] {
            // The first sweeps of a solve, with its set-up, momentum and checks of the gap.
            let mut settings = problem(dictionary, levels)?;
            let (seconds, channel) = solve(settings.max_iterations(50)?, "blocks", n)?;
            let each = seconds / channel.iterations() as f64;
            println!("sweep {dictionary:?} {n} {levels} {each}");
        }
    }

    for dictionary in [Dictionary::Packet, Dictionary::Undecimated] {
        for function in signals::FUNCTIONS {
            let mut settings = problem(dictionary, 6)?;
            let (bcr, first) = solve(&settings, function, 1024)?;
            let (interior, second) =
                solve(settings.algorithm(Algorithm::Interior)?, function, 1024)?;
            assert!(first.converged() && second.converged());
            let apart = (first.cost() / second.cost() - 1.0).abs();
            println!("race {dictionary:?} {function} {bcr} {interior} {apart}");
        }
    }
    Ok(())
}
