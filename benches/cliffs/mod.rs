//! What one option or an ordinary input costs, over the usual case.

use super::timer::time;
use super::{N, common, each, peak_bytes};
use rand::Rng;
use sparsefilt::{Dictionary, Edges, Method, Penalty, Result, Settings, Signals, Solver, paper};

/// The time of a solve from a new solver, and its iterations.
fn cold(method: Method, settings: &Settings, signals: Signals) -> (f64, usize) {
    let mut iterations = 0;
    let seconds = time(|| {
        let solution = Solver::new(method, settings).and_then(|mut solver| solver.solve(signals));
        let solution = solution.expect("a valid problem");
        assert!(solution.channels()[0].converged());
        iterations = solution.channels()[0].iterations();
    });
    (seconds, iterations)
}

fn show(name: &str, (slow, more): (f64, usize), (fast, fewer): (f64, usize)) {
    let (ratio, ms) = (slow / fast, 1e3 * fast);
    println!("{name}: {ratio:.1} ({more} and {fewer} iterations; the second takes {ms:.2} ms)");
}

fn filter(d: usize, fc: f64) -> Result<Settings> {
    Ok(Settings::new().order(d)?.cutoff(fc)?.events(false)?.clone())
}

/// The usual recording, and one whose wandering background makes hundreds of events.
fn recordings(n: usize) -> [(&'static str, Vec<f64>); 2] {
    let y = common::recording(n, 0);
    let wander: Vec<f64> = common::correlated(n, 0.9, 1)
        .iter()
        .map(|x| 0.4 * x)
        .collect();
    [("calm", y.clone()), ("restless", common::plus(&y, &wander))]
}

fn penalties() -> Result<()> {
    for (name, y) in recordings(N) {
        let tara = |penalty| -> Result<_> {
            Ok(cold(
                Method::Tara,
                filter(2, 0.02)?.penalty(penalty)?,
                Signals::single(&y),
            ))
        };
        for penalty in [Penalty::Log, Penalty::Atan] {
            show(
                &format!("tara, {name}, {penalty:?} / L1"),
                tara(penalty)?,
                tara(Penalty::L1)?,
            );
        }
    }
    Ok(())
}

/// Shows the time a sample of the first signal over that of the second.
fn growth(name: &str, method: Method, settings: &Settings, [long, short]: [&[f64]; 2]) {
    let (seconds, iterations) = cold(method, settings, Signals::single(long));
    let scaled = seconds * short.len() as f64 / long.len() as f64;
    let name = format!(
        "{name}, a sample at N = {:e} / {:e}",
        long.len(),
        short.len()
    );
    show(
        &name,
        (scaled, iterations),
        cold(method, settings, Signals::single(short)),
    );
}

fn lengths() -> Result<()> {
    for ((name, long), (_, short)) in recordings(1_000_000).iter().zip(recordings(10_000)) {
        for method in [Method::Tara, Method::Lpfcsd] {
            for penalty in [Penalty::L1, Penalty::Log, Penalty::Atan] {
                let name = format!("{}, {name}, {penalty:?}", method.name());
                growth(
                    &name,
                    method,
                    filter(2, 0.02)?.penalty(penalty)?,
                    [long, &short],
                );
            }
        }
    }
    Ok(())
}

fn filters() -> Result<()> {
    let y = common::recording(N, 0);
    let tara = |settings: &Settings| cold(Method::Tara, settings, Signals::single(&y));
    for (d, fc) in [(1, 0.05), (2, 0.05), (2, 0.001), (4, 0.02)] {
        let pinned = tara(filter(d, fc)?.edges(Edges::Pinned)?);
        show(
            &format!("tara, d = {d}, fc = {fc}, pinned / free"),
            pinned,
            tara(&filter(d, fc)?),
        );
    }
    for d in [5, 6] {
        let settings = filter(d, 0.05)?;
        show(
            &format!("tara, d = {d} / d = 2"),
            tara(&settings),
            tara(&filter(2, 0.05)?),
        );
        println!("  {} bytes a sample", peak_bytes(|| tara(&settings)).0 / N);
    }
    let lpftvd = |d, fc| time(|| paper::lpftvd(&y, d, fc, 1.2, 30).expect("a valid call"));
    let (stiff, plain) = (lpftvd(3, 0.001), lpftvd(1, 0.02));
    let (ratio, ns) = (stiff / plain, each(stiff, N, 30));
    println!("the paper's lpftvd, d = 3, fc = 0.001 / d = 1: {ratio:.1} ({ns:.0} ns a sample)");
    Ok(())
}

/// MATLAB's test surface with this much noise, and with 1% of its pixels stuck at 20.
fn peaks(side: usize, noise: f64) -> Vec<f64> {
    let (mut draws, at) = (common::rng(1), |k: usize| {
        6.0 * k as f64 / (side - 1) as f64 - 3.0
    });
    let mut image = common::noise(side * side, noise, 2);
    for (index, pixel) in image.iter_mut().enumerate() {
        let (x, y) = (at(index / side), at(index % side));
        let hill = |a: f64, b: f64| (-(x - a).powi(2) - (y - b).powi(2)).exp();
        *pixel += 3.0 * (1.0 - x).powi(2) * hill(0.0, -1.0)
            - 10.0 * (x / 5.0 - x.powi(3) - y.powi(5)) * hill(0.0, 0.0)
            - hill(-1.0, 0.0) / 3.0;
        if draws.random_bool(0.01) {
            *pixel = 20.0;
        }
    }
    image
}

fn wavelets() {
    // The default depth grows with the length. This is that of the shorter signal.
    let (defaults, mut shallow) = (Settings::new(), Settings::new());
    shallow.levels(5).expect("a valid depth");
    for ((name, long), (_, short)) in recordings(100_000).iter().zip(recordings(1000)) {
        for (settings, depth) in [(&defaults, "default"), (&shallow, "5")] {
            let name = format!("robust_wavelet, {name}, {depth} levels");
            growth(&name, Method::RobustWavelet, settings, [long, &short]);
        }
    }
    let square = |n: usize| {
        let mut y = common::noise(n, 1e-3, 0);
        (0..n).for_each(|t| y[t] += 10.0 * (t / 300 % 2) as f64);
        y
    };
    // From 4096 samples, the default depth is 8.
    for (levels, lengths) in [(6, [32_000, 2000]), (8, [16_384, 4096])] {
        let mut settings = Settings::new();
        settings
            .dictionary(Dictionary::Undecimated)
            .and_then(|own| own.levels(levels))
            .expect("valid settings");
        let (name, [long, short]) = (
            format!("robust_wavelet, undecimated, a clean square wave, {levels} levels"),
            lengths.map(square),
        );
        growth(&name, Method::RobustWavelet, &settings, [&long, &short]);
    }
    for side in [48, 96] {
        let [clean, noisy] = [0.0, 0.3].map(|noise| {
            let image = peaks(side, noise);
            cold(
                Method::RobustWavelet2,
                &defaults,
                Signals::columns(&image, side).expect("a square"),
            )
        });
        show(
            &format!("robust_wavelet2, peaks({side}), no noise / 0.3"),
            clean,
            noisy,
        );
    }
}

pub const GROUPS: [(&str, fn()); 4] = [
    ("penalties", || penalties().expect("valid settings")),
    ("growth", || lengths().expect("valid settings")),
    ("filters", || filters().expect("valid settings")),
    ("wavelets", wavelets),
];
