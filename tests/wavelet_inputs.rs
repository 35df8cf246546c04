//! The wavelet methods on input as people bring it.

mod common;

use common::{distance, noise, rmse};
use sparsefilt::Component::{Corrected, Denoised, Pulses, Residual};
use sparsefilt::Dictionary::{Cosine, Orthogonal, Packet, Undecimated};
use sparsefilt::Method::{RobustWavelet, RobustWavelet2, Watar, Waveshrink};
use sparsefilt::{
    Algorithm, Channel, Edges, ErrorKind, Method, Result, Settings, Signals, Solution, Solver,
};
use std::ops::ControlFlow;

/// Every method for signals, with each of its dictionaries.
fn variants() -> Result<Vec<(Method, Settings)>> {
    let robust = [Orthogonal, Packet, Undecimated, Cosine].map(|d| (RobustWavelet, d));
    let mut variants = vec![(Watar, Settings::new())];
    for (method, dictionary) in robust
        .into_iter()
        .chain([(Waveshrink, Orthogonal), (Waveshrink, Undecimated)])
    {
        variants.push((method, Settings::new().dictionary(dictionary)?.clone()));
    }
    Ok(variants)
}

/// The part that follows the signal: WATAR calls it the artifact.
fn fit_of(channel: &Channel) -> Vec<f64> {
    assert!(channel.converged(), "gap {}", channel.gap());
    channel
        .component(Denoised)
        .or(channel.component(Pulses))
        .unwrap()
        .to_vec()
}

fn fit(method: Method, settings: &Settings, y: &[f64]) -> Result<Vec<f64>> {
    Ok(fit_of(
        &Solver::new(method, settings)?
            .solve(Signals::single(y))?
            .channels()[0],
    ))
}

/// A curve whose ends are far apart, without and with noise of unit variance.
fn curve(len: usize) -> (Vec<f64>, Vec<f64>) {
    let at = |t: f64| 30.0 * t + 4.0 * (9.0 * t).sin();
    let f: Vec<f64> = (0..len).map(|n| at(n as f64 / len as f64)).collect();
    let y = f
        .iter()
        .zip(noise(len, 1.0, len as u64))
        .map(|(f, z)| f + z)
        .collect();
    (f, y)
}

#[test]
fn every_length_works() -> Result<()> {
    for (method, mut settings) in variants()? {
        for edges in [Edges::Free, Edges::Periodic] {
            let mut solver = Solver::new(method, settings.edges(edges)?)?;
            for len in (2..20).chain([33, 127]) {
                let y = noise(len, 1.0, len as u64);
                let fit = fit_of(&solver.solve(Signals::single(&y))?.channels()[0]);
                assert!(fit.iter().all(|x| x.abs() < 4.0), "{settings:?} {len}");
            }
        }
    }
    let (f, y) = curve(88373);
    for method in [RobustWavelet, Waveshrink, Watar] {
        assert!(
            rmse(&fit(method, &Settings::new(), &y)?, &f) < 0.1,
            "{method:?}"
        );
    }
    Ok(())
}

#[test]
fn images_of_odd_sizes_work_with_a_hole() -> Result<()> {
    for (rows, columns) in [(2, 2), (3, 17), (37, 29)] {
        let f: Vec<f64> = (0..rows * columns)
            .map(|n| 0.3 * (n % rows) as f64 - 0.2 * (n / rows) as f64)
            .collect();
        let mut y: Vec<f64> = f
            .iter()
            .zip(noise(f.len(), 0.5, 1))
            .map(|(f, z)| f + z)
            .collect();
        for n in
            (0..y.len()).filter(|n| (10..22).contains(&(n % rows)) && (8..20).contains(&(n / rows)))
        {
            y[n] = f64::NAN;
        }
        for dictionary in [Undecimated, Orthogonal, Packet] {
            let mut solver = Solver::new(RobustWavelet2, Settings::new().dictionary(dictionary)?)?;
            let fit = fit_of(&solver.solve(Signals::columns(&y, columns)?)?.channels()[0]);
            assert!(
                rmse(&fit, &f) < if rows > 3 { 0.25 } else { 1.0 },
                "{rows} {dictionary:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn one_end_does_not_reach_the_other_unless_periodic() -> Result<()> {
    let (_, y) = curve(1024);
    let mut raised = y.clone();
    raised[1000..].iter_mut().for_each(|y| *y += 50.0);
    for (method, mut settings) in variants()? {
        settings.sigma(1.0)?.levels(4)?;
        let mut moved = |edges| -> Result<f64> {
            settings.edges(edges)?;
            Ok(distance(
                &fit(method, &settings, &y)?[..50],
                &fit(method, &settings, &raised)?[..50],
            ))
        };
        assert!(moved(Edges::Free)? < 1e-3, "{method:?}");
        assert!(moved(Edges::Periodic)? > 0.1, "{method:?}");
    }
    Ok(())
}

#[test]
fn missing_samples_are_bridged_and_do_not_spread() -> Result<()> {
    let (f, mut y) = curve(1000);
    for run in [0..7, 200..201, 400..480, 997..1000] {
        y[run].fill(f64::NAN);
    }
    for (method, settings) in variants()? {
        let solution = Solver::new(method, &settings)?.solve(Signals::single(&y))?;
        let channel = &solution.channels()[0];
        assert!(distance(&fit_of(channel), &f) < 3.0, "{settings:?}");
        for part in [Residual, Corrected]
            .into_iter()
            .filter_map(|c| channel.component(c))
        {
            assert!(part.iter().zip(&y).all(|(x, y)| x.is_nan() == y.is_nan()));
        }
    }
    Ok(())
}

#[test]
fn a_few_scattered_samples_are_bridged_without_wild_swings() -> Result<()> {
    let mut y = [f64::NAN; 318];
    for seed in 0..20 {
        let draws = noise(10, 1.0, seed);
        y.fill(f64::NAN);
        draws
            .chunks(2)
            .for_each(|z| y[(1e3 * z[0].abs()) as usize % 318] = z[1].signum());
        let fit = fit(RobustWavelet, Settings::new().wavelet("db2")?, &y)?;
        assert!(fit.iter().all(|x| x.abs() < 3.0), "{seed}");
    }
    Ok(())
}

#[test]
fn a_threshold_of_zero_returns_the_input() -> Result<()> {
    let (y, bridged) = (
        [1.0, 0.0, 0.0, f64::NAN, 4.0, -3.0],
        [1.0, 0.0, 0.0, 2.0, 4.0, -3.0],
    );
    for (method, mut settings) in variants()? {
        assert_eq!(fit(method, settings.lambda(&[0.0])?, &y)?, bridged);
    }
    Ok(())
}

#[test]
fn more_channels_than_samples_are_solved_one_by_one() -> Result<()> {
    let mut y = noise(8 * 50, 1.0, 1);
    y[8..16].fill(f64::NAN);
    for (method, settings) in variants()? {
        let solution = Solver::new(method, &settings)?.solve(Signals::columns(&y, 50)?)?;
        assert!(solution.channels()[1].error().is_some());
        for (channel, y) in solution.channels().iter().zip(y.chunks(8)).skip(2) {
            assert_eq!(fit_of(channel), fit(method, &settings, y)?);
        }
    }
    Ok(())
}

#[test]
fn answers_commute_with_scale_and_offset() -> Result<()> {
    let (_, y) = curve(300);
    for (method, settings) in variants()? {
        let plain = fit(method, &settings, &y)?;
        for (scale, offset) in [(1e-12, 0.0), (-1e12, 0.0), (1.0, 1e8)] {
            let moved: Vec<f64> = y.iter().map(|y| scale * y + offset).collect();
            let back: Vec<f64> = fit(method, &settings, &moved)?
                .iter()
                .map(|x| (x - offset) / scale)
                .collect();
            assert!(distance(&back, &plain) < 1e-5, "{settings:?} {scale}");
        }
    }
    Ok(())
}

#[test]
fn constant_and_quantised_signals_get_a_right_answer() -> Result<()> {
    let f: Vec<f64> = (0..2000)
        .map(|n| 0.1 + 0.1 * (n as f64 / 300.0).sin())
        .collect();
    let rounded: Vec<f64> = f
        .iter()
        .zip(noise(2000, 0.4, 1))
        .map(|(f, z)| (f + z).round())
        .collect();
    for (method, mut settings) in variants()? {
        let solution = Solver::new(method, &settings)?.solve(Signals::single(&rounded))?;
        let channel = &solution.channels()[0];
        assert!((channel.sigma() / rmse(&rounded, &f) - 1.0).abs() < 0.15);
        assert!(
            rmse(&fit_of(channel), &f) < 0.3 * rmse(&rounded, &f),
            "{settings:?}"
        );
        assert_eq!(fit(method, &settings, &[0.3; 50])?, [0.3; 50]);
        assert_eq!(
            fit(method, settings.lambda(&[1.0])?, &[0.3; 50])?,
            [0.3; 50]
        );
    }
    Ok(())
}

#[test]
fn the_size_of_an_outlier_does_not_matter_even_at_the_ends() -> Result<()> {
    let (f, mut y) = curve(1000);
    let mut with = |size: f64| {
        (y[0], y[400], y[999]) = (size, -size, size);
        fit(RobustWavelet, Settings::new().sigma(1.0)?, &y)
    };
    let modest = with(100.0)?;
    assert!(distance(&modest, &f) < 2.5);
    assert!(distance(&with(1e30)?, &modest) < 1e-3);
    Ok(())
}

#[test]
fn refusals_name_their_cause() -> Result<()> {
    let y = noise(64, 1.0, 1);
    let (real, complex) = (Signals::single(&y), Signals::single(&y).with_imaginary(&y)?);
    let refuses = |method, settings: &Settings, signals, words: &str| {
        let error = Solver::new(method, settings)
            .and_then(|mut solver| solver.solve(signals))
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    };
    refuses(
        Watar,
        Settings::new().wavelet("coif2")?,
        real,
        "known are: haar, db1",
    );
    refuses(
        Waveshrink,
        Settings::new().edges(Edges::Pinned)?,
        real,
        "'free' or 'periodic'",
    );
    refuses(
        Waveshrink,
        Settings::new().dictionary(Packet)?,
        real,
        "'orthogonal' or 'undecimated'",
    );
    refuses(
        RobustWavelet,
        Settings::new().levels(7)?,
        real,
        "Levels = 7 needs at least 128",
    );
    let error = Settings::new().levels(100).unwrap_err().to_string();
    assert_eq!(error, "Levels is 100, but must be from 1 to 30");
    let image = noise(512 * 512, 1.0, 1);
    refuses(
        RobustWavelet2,
        Settings::new().levels(9)?,
        Signals::columns(&image, 512)?,
        "use fewer",
    );
    refuses(
        RobustWavelet,
        Settings::new().lambda(&[1.0, 2.0])?,
        real,
        "one value",
    );
    refuses(
        RobustWavelet,
        Settings::new().lambda(&[1.0])?.sigma(0.0)?,
        real,
        "positive Sigma",
    );
    refuses(
        RobustWavelet,
        Settings::new().algorithm(Algorithm::Interior)?,
        complex,
        "use 'bcr'",
    );
    refuses(
        RobustWavelet2,
        Settings::new().dictionary(Cosine)?,
        real,
        "for an image",
    );
    refuses(RobustWavelet2, &Settings::new(), real, "64 x 1");
    Ok(())
}

#[test]
fn a_solve_can_be_cancelled_midway_and_repeated() -> Result<()> {
    let (_, y) = curve(500);
    for algorithm in [Algorithm::Bcr, Algorithm::Interior] {
        let mut settings = Settings::new();
        let mut solver = Solver::new(RobustWavelet, settings.algorithm(algorithm)?)?;
        let halfway = |done: f64| match (0.3..1.0).contains(&done) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let outcome = solver.solve_into(Signals::single(&y), &mut Solution::default(), halfway);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
        let again = fit_of(&solver.solve(Signals::single(&y))?.channels()[0]);
        assert_eq!(again, fit(RobustWavelet, &settings, &y)?);
    }
    Ok(())
}
