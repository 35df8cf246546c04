//! Robust wavelet denoising against dense solves, whose atoms come from their definitions.

mod common;

use common::{atoms, distance, noise};
use sparsefilt::Component::{Corrected, Denoised, Pulses, Residual};
use sparsefilt::Dictionary::{self, Cosine, Orthogonal, Packet, Undecimated};
use sparsefilt::{Algorithm, Channel, Edges, Method, Settings, Signals, Solver};
use std::f64::consts::PI;

const DICTIONARIES: [Dictionary; 4] = [Orthogonal, Packet, Undecimated, Cosine];
const N: usize = 32;
const LEVELS: usize = 2;
const LAMBDA: f64 = 1.7;
const TAU: f64 = 1.2;

fn db2() -> [f64; 4] {
    let r = 3f64.sqrt();
    [1.0 + r, 3.0 + r, 3.0 - r, 1.0 - r].map(|tap| tap / 32f64.sqrt())
}

fn translates(high: &[bool], spacing: usize, len: usize) -> Vec<Vec<f64>> {
    atoms::translates(&db2(), high, spacing, len)
}

fn cosines(window: usize, len: usize) -> Vec<Vec<f64>> {
    let atom = |index: usize| {
        let (start, frequency) = (index / window * window, (index % window) as f64 + 0.5);
        let value = |n: usize| {
            let t = (((n + len + window / 2 - start) % len) as f64 + 0.5) / window as f64;
            let bell = (0.5 * PI * t.min(2.0)).sin() * (2.0 / window as f64).sqrt();
            bell * (PI * frequency * (t - 0.5)).cos()
        };
        (0..len).map(value).collect()
    };
    (0..len).map(atom).collect()
}

fn atoms(dictionary: Dictionary, len: usize) -> Vec<Vec<f64>> {
    let bands: &[&[bool]] = match dictionary {
        Cosine => return [cosines(8, len), cosines(16, len)].concat(),
        Packet => &[
            &[],
            &[false],
            &[true],
            &[false, false],
            &[false, true],
            &[true, false],
            &[true, true],
        ],
        _ => &[&[true], &[false, true], &[false, false]],
    };
    let spacing = |band: &[bool]| {
        if dictionary == Undecimated {
            1
        } else {
            1 << band.len()
        }
    };
    bands
        .iter()
        .flat_map(|band| translates(band, spacing(band), len))
        .collect()
}

fn dense(
    y: &[Vec<f64>],
    penalised: &[Vec<f64>],
    free: &[Vec<f64>],
    tau: f64,
) -> (f64, Vec<Vec<f64>>) {
    atoms::minimise(y, penalised, free, LAMBDA, tau)
}

fn signal(len: usize, seed: u64) -> Vec<f64> {
    let shape = |n: usize| 6.0 * (0.3 * n as f64).sin() + f64::from(n > len / 2) * 7.0;
    let mut y: Vec<f64> = noise(len, 1.0, seed)
        .iter()
        .enumerate()
        .map(|(n, z)| shape(n) + z)
        .collect();
    y[len / 4] += 25.0;
    y
}

fn settings(dictionary: Dictionary, edges: Edges, tau: f64) -> sparsefilt::Result<Settings> {
    let mut settings = Settings::new();
    settings
        .dictionary(dictionary)?
        .wavelet("db2")?
        .levels(LEVELS)?
        .edges(edges)?;
    settings
        .lambda(&[LAMBDA])?
        .sigma(0.5)?
        .cutpoint(2.0 * tau)?
        .tolerance(1e-10)?;
    Ok(settings)
}

fn solve(method: Method, settings: &Settings, signals: Signals) -> sparsefilt::Result<Channel> {
    Ok(Solver::new(method, settings)?.solve(signals)?.channels()[0].clone())
}

fn assert_optimal(ours: &Channel, y: &[f64], (cost, fit): &(f64, Vec<Vec<f64>>), case: &str) {
    assert!(ours.converged(), "{case}: gap {}", ours.gap());
    assert!(
        (ours.cost() / cost - 1.0).abs() < 1e-9,
        "{case}: {} against {cost}",
        ours.cost()
    );
    let residual: Vec<f64> = y.iter().zip(&fit[0]).map(|(y, fit)| y - fit).collect();
    assert!(
        distance(ours.component(Residual).unwrap(), &residual) < 1e-3,
        "{case}"
    );
}

#[test]
fn both_algorithms_reach_the_dense_optimum() -> sparsefilt::Result<()> {
    let coarse = translates(&[false; LEVELS], 1 << LEVELS, N);
    for dictionary in DICTIONARIES {
        for (tau, penalise) in [
            (TAU, true),
            (TAU, false),
            (f64::INFINITY, true),
            (f64::INFINITY, false),
        ] {
            let mut y = signal(N, 1);
            y[20] = f64::NAN;
            let free = if penalise { &[] } else { &coarse[..] };
            let optimum = dense(&[y.clone()], &atoms(dictionary, N), free, tau);
            for algorithm in [Algorithm::Bcr, Algorithm::Interior] {
                let mut settings = settings(dictionary, Edges::Periodic, tau)?;
                settings.penalise_coarse(penalise)?.algorithm(algorithm)?;
                let ours = solve(Method::RobustWavelet, &settings, Signals::single(&y))?;
                assert_optimal(&ours, &y, &optimum, &format!("{settings:?}"));
            }
        }
    }
    Ok(())
}

#[test]
fn free_edges_cut_the_atoms_off_at_the_ends() -> sparsefilt::Result<()> {
    let y = signal(37, 2);
    for dictionary in DICTIONARIES {
        let cut: Vec<_> = atoms(dictionary, 96)
            .iter()
            .map(|atom| atom[..37].to_vec())
            .collect();
        let mut settings = settings(dictionary, Edges::Free, TAU)?;
        let ours = solve(
            Method::RobustWavelet,
            settings.penalise_coarse(true)?,
            Signals::single(&y),
        )?;
        assert_optimal(
            &ours,
            &y,
            &dense(std::slice::from_ref(&y), &cut, &[], TAU),
            &format!("{dictionary:?}"),
        );
    }
    Ok(())
}

#[test]
fn a_complex_signal_reaches_the_dense_optimum() -> sparsefilt::Result<()> {
    let y = [signal(N, 3), noise(N, 3.0, 4)];
    let coarse = translates(&[false; LEVELS], 1 << LEVELS, N);
    for dictionary in DICTIONARIES {
        let signals = Signals::single(&y[0]).with_imaginary(&y[1])?;
        let ours = solve(
            Method::RobustWavelet,
            &settings(dictionary, Edges::Periodic, TAU)?,
            signals,
        )?;
        let optimum = dense(&y, &atoms(dictionary, N), &coarse, TAU);
        assert_optimal(&ours, &y[0], &optimum, &format!("{dictionary:?}"));
        assert!(distance(ours.imaginary(Denoised).unwrap(), &optimum.1[1]) < 1e-3);
    }
    Ok(())
}

#[test]
fn an_image_reaches_the_dense_optimum() -> sparsefilt::Result<()> {
    let (rows, columns) = (12, 8);
    let products = |down: &[bool], across: &[bool], spacing: usize| {
        let mut atoms: Vec<Vec<f64>> = Vec::new();
        for a in translates(down, spacing, rows) {
            for b in translates(across, spacing, columns) {
                atoms.push(
                    (0..rows * columns)
                        .map(|n| a[n % rows] * b[n / rows])
                        .collect(),
                );
            }
        }
        atoms
    };
    let mut atoms = products(&[false; 2], &[false; 2], 1);
    for (down, across) in [(false, true), (true, false), (true, true)] {
        atoms.extend(products(&[down], &[across], 1));
        atoms.extend(products(&[false, down], &[false, across], 1));
    }
    let mut y = signal(rows * columns, 5);
    y[50] = f64::NAN;
    let optimum = dense(
        &[y.clone()],
        &atoms,
        &products(&[false; 2], &[false; 2], 4),
        TAU,
    );
    for algorithm in [Algorithm::Bcr, Algorithm::Interior] {
        let mut settings = settings(Undecimated, Edges::Periodic, TAU)?;
        let ours = solve(
            Method::RobustWavelet2,
            settings.algorithm(algorithm)?,
            Signals::columns(&y, columns)?,
        )?;
        assert_optimal(&ours, &y, &optimum, &format!("{algorithm:?}"));
    }
    Ok(())
}

#[test]
fn the_algorithms_agree_with_free_edges_and_many_missing_samples() -> sparsefilt::Result<()> {
    let mut y = signal(301, 6);
    y[100..140].fill(f64::NAN);
    for dictionary in DICTIONARIES {
        let mut settings = Settings::new();
        let bcr = solve(
            Method::RobustWavelet,
            settings.dictionary(dictionary)?,
            Signals::single(&y),
        )?;
        let interior = solve(
            Method::RobustWavelet,
            settings.algorithm(Algorithm::Interior)?,
            Signals::single(&y),
        )?;
        assert!(bcr.converged() && interior.converged(), "{dictionary:?}");
        assert!(
            (bcr.cost() / interior.cost() - 1.0).abs() < 1e-8,
            "{dictionary:?}"
        );
        let [a, b] = [&bcr, &interior].map(|channel| channel.component(Residual).unwrap());
        assert!(distance(a, b) < 0.02, "{dictionary:?}");
    }
    Ok(())
}

/// Sweeps alone take 1000 to 5000 iterations on these. The interior point shares none of their steps.
#[test]
fn nearly_clean_data_take_few_iterations() -> sparsefilt::Result<()> {
    let hill = |n: usize, side: usize| {
        let [x, y] = [n % side, n / side].map(|k| 4.0 * k as f64 / side as f64 - 2.0);
        8.0 * (x + 0.3) * (-x * x - y * y).exp() + 20.0 * f64::from(n % 97 == 50)
    };
    for (method, side, columns) in [
        (Method::RobustWavelet, 300, 1),
        (Method::RobustWavelet2, 20, 20),
    ] {
        let mut y: Vec<f64> = (0..side * columns).map(|n| hill(n, side)).collect();
        y[side / 3..][..4].fill(f64::NAN);
        for edges in [Edges::Free, Edges::Periodic] {
            let (mut settings, signals) = (Settings::new(), Signals::columns(&y, columns)?);
            let ours = solve(method, settings.edges(edges)?.sigma(0.01)?, signals)?;
            let case = format!("{method:?} {edges:?}: {}", ours.iterations());
            assert!(ours.converged() && ours.iterations() < 400, "{case}");
            let other = solve(
                method,
                settings.algorithm(Algorithm::Interior)?.tolerance(1e-5)?,
                signals,
            )?;
            let apart = 1.0 - ours.cost() / other.cost();
            assert!(
                other.converged() && (-1e-8..=other.gap()).contains(&apart),
                "{case}"
            );
        }
    }
    Ok(())
}

/// The first needs much room for its direct steps. The second has too little, and is finished by windows.
#[test]
fn a_clean_square_wave_takes_few_iterations() -> sparsefilt::Result<()> {
    for (dictionary, wavelet, n, levels) in [
        (Dictionary::Undecimated, "sym4", 4096, 7),
        (Dictionary::Packet, "sym10", 8192, 6),
    ] {
        let mut y = common::noise(n, 1e-3, 0);
        (0..n).for_each(|t| y[t] += 10.0 * (t / 300 % 2) as f64);
        let mut settings = Settings::new();
        settings
            .dictionary(dictionary)?
            .edges(Edges::Periodic)?
            .levels(levels)?
            .set_text("Wavelet", wavelet)?;
        let ours = solve(
            Method::RobustWavelet,
            settings.max_iterations(2000)?,
            Signals::single(&y),
        )?;
        assert!(ours.converged(), "{dictionary:?}: {}", ours.gap());
    }
    Ok(())
}

/// Its noise is the papers' estimate, as one from beneath the curve would take minutes to certify.
#[test]
fn a_clean_image_has_the_noise_of_its_haar_details() -> sparsefilt::Result<()> {
    let (side, bend) = (96, 1e-3);
    let pixel = |row: f64, column: f64| bend * row * column + (row / 9.0).sin();
    let y = Vec::from_iter((0..side * side).map(|n| pixel((n % side) as f64, (n / side) as f64)));
    let mut settings = Settings::new();
    let ours = solve(
        Method::RobustWavelet2,
        settings.max_iterations(1)?,
        Signals::columns(&y, side)?,
    )?;
    assert!(
        (ours.sigma() / (0.5 * bend / 0.6745) - 1.0).abs() < 1e-3,
        "{}",
        ours.sigma()
    );
    Ok(())
}

#[test]
fn a_long_wavelet_at_the_full_depth_takes_few_iterations() -> sparsefilt::Result<()> {
    let noise = common::noise(4096, 0.29, 0);
    let y = common::minus(&common::recording(4096, 0), &noise);
    let mut settings = Settings::new();
    settings.set_text("Wavelet", "sym10")?;
    let ours = solve(Method::RobustWavelet, &settings, Signals::single(&y))?;
    assert!(ours.converged());
    assert!(ours.iterations() < 400, "{}", ours.iterations());
    Ok(())
}

#[test]
fn any_limit_on_the_iterations_holds() -> sparsefilt::Result<()> {
    let y = common::recording(600, 3);
    let mut settings = Settings::new();
    settings.sigma(0.05)?;
    let mut converged = 0;
    for limit in 60..140 {
        let settings = settings.max_iterations(limit)?;
        let ours = solve(Method::RobustWavelet, settings, Signals::single(&y))?;
        assert!(ours.iterations() <= limit, "{limit}: {}", ours.iterations());
        converged += usize::from(ours.converged());
    }
    // The limits span those that cut the direct solves short.
    assert!((1..80).contains(&converged), "{converged}");
    Ok(())
}

#[test]
fn the_gap_bounds_the_excess_cost_of_an_early_stop() -> sparsefilt::Result<()> {
    let y = signal(200, 7);
    for algorithm in [Algorithm::Bcr, Algorithm::Interior] {
        let mut settings = Settings::new();
        let best = solve(
            Method::RobustWavelet,
            settings.algorithm(algorithm)?,
            Signals::single(&y),
        )?;
        for limit in [1, 3, 10] {
            let early = solve(
                Method::RobustWavelet,
                settings.max_iterations(limit)?,
                Signals::single(&y),
            )?;
            assert!(!early.converged() && early.iterations() == limit);
            let excess = 1.0 - best.cost() / early.cost();
            assert!(
                0.0 < excess && excess <= early.gap(),
                "{algorithm:?} {limit}"
            );
        }
    }
    Ok(())
}

#[test]
fn the_pulses_are_the_residual_beyond_the_cutpoint() -> sparsefilt::Result<()> {
    let y = signal(200, 8);
    let ours = solve(Method::RobustWavelet, &Settings::new(), Signals::single(&y))?;
    let [fit, residual, pulses, corrected] =
        [Denoised, Residual, Pulses, Corrected].map(|c| ours.component(c).unwrap());
    let tau = 2.0 * ours.sigma();
    assert!(pulses[50] > 10.0);
    for n in 0..y.len() {
        assert_eq!(residual[n], y[n] - fit[n]);
        assert_eq!(pulses[n] == 0.0, residual[n].abs() <= tau);
        assert!((residual[n] - residual[n].clamp(-tau, tau) - pulses[n]).abs() < 1e-12);
        assert!((y[n] - pulses[n] - corrected[n]).abs() < 1e-12);
    }
    Ok(())
}

#[test]
fn shrinkage_is_the_mean_over_shifts_of_the_thresholded_expansion() -> sparsefilt::Result<()> {
    use sparsefilt::Shrinkage::{Garrote, Hard, Soft};
    let cases = [
        (Method::Waveshrink, Orthogonal, N),
        (Method::Waveshrink, Undecimated, 37),
        (Method::Watar, Undecimated, N),
    ];
    for (method, dictionary, len) in cases {
        let y = signal(len, 9);
        for function in [Soft, Hard, Garrote] {
            let mut expected = vec![0.0; len];
            for band in [&[true][..], &[false, true], &[false, false]] {
                let spacing = if dictionary == Orthogonal {
                    1 << band.len()
                } else {
                    1
                };
                for atom in translates(band, spacing, len) {
                    let c: f64 = atom.iter().zip(&y).map(|(a, y)| a * y).sum();
                    let kept = match function {
                        _ if band == [false, false] => c,
                        Soft => c * (1.0 - LAMBDA / c.abs()).max(0.0),
                        Hard => c * f64::from(c.abs() > LAMBDA),
                        _ => c * (1.0 - (LAMBDA / c).powi(2)).max(0.0),
                    };
                    let weight = spacing as f64 / f64::from(1 << band.len());
                    expected
                        .iter_mut()
                        .zip(atom)
                        .for_each(|(sum, a)| *sum += weight * kept * a);
                }
            }
            let mut settings = Settings::new();
            settings
                .wavelet("db2")?
                .levels(LEVELS)?
                .edges(Edges::Periodic)?;
            settings.lambda(&[LAMBDA])?.shrinkage(function)?;
            if method == Method::Waveshrink {
                settings.dictionary(dictionary)?;
            }
            let ours = solve(method, &settings, Signals::single(&y))?;
            let shrunk = ours.component(Denoised).or(ours.component(Pulses)).unwrap();
            assert!(
                distance(shrunk, &expected) < 1e-12,
                "{method:?} {settings:?}"
            );
        }
    }
    Ok(())
}
