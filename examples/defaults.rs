//! Measures the defaults on seeded signals: the error at the default λ against the best λ's, and how
//! often correlated noise is warned of. It takes a few minutes.
//!
//!     cargo run --release --example defaults

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use sparsefilt::Method::{Lpfcsd, Lpftvd, Mtvd, Patv, Tara, Tvd, Waveshrink};
use sparsefilt::{
    Channel, Component, LambdaRule, Method, Result, Settings, Signals, Solver, WarningKind,
};

/// Each length, with its number of draws.
const LENGTHS: [(usize, u64); 5] = [
    (200, 60),
    (2000, 30),
    (20_000, 12),
    (200_000, 3),
    (1_000_000, 3),
];

/// The methods whose warning is counted.
const WARNING: [Method; 7] = [Lpftvd, Lpfcsd, Tara, Patv, Tvd, Mtvd, Waveshrink];

/// The tests use lower seeds.
const FIRST_SEED: u64 = 1000;

fn takes(method: Method, name: &str) -> bool {
    method.options().iter().any(|option| option.name() == name)
}

fn solve(method: Method, settings: &Settings, y: &[f64]) -> Result<Channel> {
    let mut settings = settings.clone();
    if takes(method, "Events") {
        settings.events(false)?;
    }
    Ok(Solver::new(method, &settings)?
        .solve(Signals::single(y))?
        .channels()[0]
        .clone())
}

/// Levels that last from half to 1.5 times `dwell`, and then jump by 2 to 8, either way.
fn steps(n: usize, dwell: usize, random: &mut ChaCha8Rng) -> Vec<f64> {
    let (mut x, mut level) = (Vec::new(), 0.0);
    while x.len() < n {
        x.resize(
            x.len() + random.random_range(dwell / 2..=3 * dwell / 2),
            level,
        );
        level += random.random_range(2.0..8.0) * if random.random() { 1.0 } else { -1.0 };
    }
    x.truncate(n);
    x
}

/// The RMS errors of the default, of the paper's rule, and of the best λ.
fn errors(method: Method, n: usize, dwell: usize, seed: u64) -> Result<[f64; 3]> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let x = steps(n, dwell, &mut random);
    let y: Vec<f64> = x
        .iter()
        .map(|x| x + random.sample::<f64, _>(StandardNormal))
        .collect();
    let error = |channel: &Channel| {
        let fit = channel.component(Component::Denoised).unwrap_or_default();
        (fit.iter()
            .zip(&x)
            .map(|(a, b)| (a - b).powi(2))
            .sum::<f64>()
            / n as f64)
            .sqrt()
    };
    let default = solve(method, &Settings::new(), &y)?;
    let paper = error(&solve(
        method,
        Settings::new().lambda_rule(LambdaRule::Paper)?,
        &y,
    )?);
    // Out from the default on each side, until the error is half as large again as the least.
    let mut best = error(&default).min(paper);
    for factor in [1.25, 0.8] {
        let mut lambda = default.lambda()[0];
        for _ in 0..16 {
            lambda *= factor;
            let here = error(&solve(method, Settings::new().lambda(&[lambda])?, &y)?);
            best = best.min(here);
            if here > 1.5 * best {
                break;
            }
        }
    }
    Ok([error(&default), paper, best])
}

fn report_lambda(method: Method) -> Result<()> {
    println!(
        "{}: mean error over the best lambda's; the worst draw; the paper's rule",
        method.name()
    );
    for (n, draws) in LENGTHS {
        print!("  N = {n:7}");
        for dwell in [10, 40, n / 3] {
            let (mut sums, mut worst) = ([0.0; 3], 0.0f64);
            for seed in FIRST_SEED..FIRST_SEED + draws {
                let each = errors(method, n, dwell, seed)?;
                sums = std::array::from_fn(|k| sums[k] + each[k]);
                worst = worst.max(each[0] / each[2]);
            }
            print!(
                " | every {dwell:6}: {:.2} {worst:.2} {:5.2}",
                sums[0] / sums[2],
                sums[1] / sums[2]
            );
        }
        println!();
    }
    Ok(())
}

/// Of so many signals of autoregressive noise, half of them with a step, how many raise the warning.
fn count_warnings(method: Method, signals: u64, n: usize, correlation: f64) -> Result<usize> {
    let mut settings = Settings::new();
    if takes(method, "Cutoff") {
        settings.cutoff(0.02)?;
    }
    let mut count = 0;
    for seed in FIRST_SEED..FIRST_SEED + signals {
        let (mut random, mut last) = (ChaCha8Rng::seed_from_u64(seed), 0.0);
        let sample = |i: usize| {
            last = correlation * last + random.sample::<f64, _>(StandardNormal);
            last + 5.0 * f64::from(seed % 2 == 0 && i > n / 2)
        };
        let channel = solve(method, &settings, &Vec::from_iter((0..n).map(sample)))?;
        count += channel
            .warnings()
            .iter()
            .filter(|w| w.kind() == WarningKind::CorrelatedNoise)
            .count();
    }
    Ok(count)
}

fn main() -> Result<()> {
    println!("Warnings in 1000 signals: white at N = 200 and 2000; correlation 0.5 at N = 2000");
    for method in WARNING {
        let cases = [(200, 0.0), (2000, 0.0), (2000, 0.5)];
        let counts = cases.map(|(n, correlation)| count_warnings(method, 1000, n, correlation));
        println!(
            "  {:14} {:?}",
            method.name(),
            counts.into_iter().collect::<Result<Vec<_>>>()?
        );
    }
    [Tvd, Mtvd, Patv].into_iter().try_for_each(report_lambda)
}

#[test]
fn each_method_can_be_measured() {
    for method in WARNING {
        assert_eq!(count_warnings(method, 2, 2000, 0.5).unwrap(), 2);
    }
}
