//! What a user gets with the defaults.

use crate::common::{differences, distance, noise, peak, range, recording, rmse};
use crate::{FILTER_FAMILY, every_method, filter, part, solve};
use sparsefilt::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use sparsefilt::{
    Channel, Edges, ErrorKind, LambdaRule, Method, Penalty, Settings, Signals, Solution, Solver,
};
use std::ops::ControlFlow;

/// Under 1% of the samples change in a sparse component, by under 0.1% of the noise's energy.
fn assert_almost_empty(got: &Channel, noise: &[f64]) {
    let energy = |x: &[f64]| x.iter().map(|x| x * x).sum::<f64>();
    for changes in [Steps, Pulses].map(|sparse| differences(&part(got, sparse))) {
        assert!(changes.iter().filter(|&&change| change != 0.0).count() < noise.len() / 100);
        assert!(energy(&changes) < 1e-3 * energy(noise));
    }
}

#[test]
fn pure_noise_leaves_almost_nothing_in_steps_and_pulses() {
    let y = noise(5000, 2.0, 0);
    for (method, settings) in every_method() {
        let got = solve(method, &settings, &y);
        assert!((got.sigma() / 2.0 - 1.0).abs() < 0.05);
        assert_almost_empty(&got, &y);
    }
}

#[test]
fn events_can_be_listed_from_exact_zeros() {
    let mut y = noise(1000, 0.1, 1);
    y[300..].iter_mut().for_each(|y| *y += 3.0);
    y[700..703].iter_mut().for_each(|y| *y -= 4.0);
    let got = solve(Method::Tara, filter(2, 0.01).sigma(0.15).unwrap(), &y);
    let support = |x: &[f64]| (0..x.len()).filter(|&n| x[n] != 0.0).collect::<Vec<_>>();
    assert_eq!(support(&differences(&part(&got, Steps))), [299]);
    let pulses = support(&part(&got, Pulses));
    assert!(pulses.starts_with(&[700, 701, 702]) && pulses.iter().all(|&n| n < 710));
}

#[test]
fn constant_and_noiseless_signals_come_back_whole() {
    let ramp: Vec<f64> = (0..300).map(|n| 5.0 + 0.1 * f64::from(n)).collect();
    let stair: Vec<f64> = (0..300).map(|n| f64::from(n / 100)).collect();
    for (method, settings) in every_method() {
        for (y, error) in [
            (&vec![1e9; 300], 0.0),
            (&vec![0.0; 300], 0.0),
            (&ramp, 1e-9),
            (&stair, 0.25),
        ] {
            let got = solve(method, &settings, y);
            assert!(got.converged(), "{method:?}: {}", got.gap());
            assert!(distance(&part(&got, Denoised), y) <= error, "{method:?}");
        }
    }
}

#[test]
fn coarse_quantisation_counts_as_noise() {
    // Most differences are 0 here, and so is their median.
    let y: Vec<f64> = noise(4000, 0.3, 2).iter().map(|y| y.round()).collect();
    let got = solve(Method::Lpftvd, &filter(2, 0.02), &y);
    assert!(
        (got.sigma() / rmse(&y, &[0.0; 4000]) - 1.0).abs() < 0.1,
        "{}",
        got.sigma()
    );
    assert_almost_empty(&got, &y);
}

#[test]
fn ties_in_quantised_data_leave_no_jumps_of_rounding() {
    for seed in 0..100 {
        let y: Vec<f64> = recording(3000, seed).iter().map(|y| y.round()).collect();
        for method in [Method::Tvd, Method::Mtvd] {
            let got = solve(method, Settings::new().lambda(&[1.5]).unwrap(), &y);
            assert!(got.converged(), "{method:?}, seed {seed}");
            assert!(
                differences(&part(&got, Steps))
                    .iter()
                    .all(|&jump| jump == 0.0 || jump.abs() > 1e-12)
            );
        }
    }
}

#[test]
fn nonconvex_penalties_converge_beside_a_gross_outlier() {
    let mut y = recording(300, 5);
    y[40] = 1e7;
    for (method, mut settings) in every_method().into_iter().take(5) {
        assert!(
            solve(method, settings.penalty(Penalty::Atan).unwrap(), &y).converged(),
            "{method:?}"
        );
    }
}

#[test]
fn missing_samples_are_bridged_and_do_not_spread() {
    let whole = recording(3000, 3);
    let mut y = whole.clone();
    for run in [0..150, 500..503, 1000..1800, 2990..3000] {
        y[run].fill(f64::NAN);
    }
    let steep = FILTER_FAMILY.map(|method| (method, filter(4, 0.05)));
    for (method, settings) in every_method().into_iter().chain(steep) {
        let got = solve(method, &settings, &y);
        assert!(got.converged(), "{method:?}");
        for bridged in [Baseline, Denoised].map(|which| part(&got, which)) {
            assert!(
                bridged.iter().all(|x| x.abs() < 3.0 * range(&whole)),
                "{method:?}"
            );
        }
        for marked in [Residual, Corrected].map(|which| part(&got, which)) {
            assert!(marked.iter().zip(&y).all(|(x, y)| x.is_nan() == y.is_nan()));
        }
        assert!(
            distance(&part(&got, Denoised)[500..503], &whole[500..503]) < 2.5,
            "{method:?}"
        );
    }
}

#[test]
fn the_cutoff_halves_a_sinusoid_and_may_be_in_hertz() {
    let wave: Vec<f64> = (0..4000)
        .map(|n| (0.02 * std::f64::consts::TAU * f64::from(n)).cos())
        .collect();
    let got = solve(
        Method::Filter,
        filter(3, 0.4).sample_rate(20.0).unwrap(),
        &wave,
    );
    assert!((peak(&part(&got, Baseline)[1000..3000]) - 0.5).abs() < 1e-9);
}

#[test]
fn settings_that_cannot_work_are_refused_by_name() {
    let refusal = |method, settings: &Settings| {
        let error = Solver::new(method, settings).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
        error.to_string()
    };
    assert!(refusal(Method::Filter, &Settings::new()).contains("Cutoff is required"));
    assert!(refusal(Method::Tara, &filter(2, 0.5)).contains("SampleRate"));
    assert!(refusal(Method::Tara, filter(2, 6.0).sample_rate(10.0).unwrap()).contains("5.0 Hz"));
    assert!(
        refusal(Method::Tara, filter(2, 0.1).lambda(&[1.0]).unwrap()).contains("[lam0 lam1 lam2]")
    );
    assert!(
        refusal(Method::Tara, filter(2, 0.1).edges(Edges::Periodic).unwrap()).contains("Edges")
    );
    assert!(refusal(Method::Patv, &filter(2, 0.1)).contains("Order does not apply"));
    assert!(refusal(Method::Patv, Settings::new().penalty(Penalty::Mc).unwrap()).contains("'mc'"));
    let steep = Settings::new()
        .lambda(&[2.0])
        .unwrap()
        .alpha(0.6)
        .unwrap()
        .clone();
    assert!(refusal(Method::Mtvd, &steep).contains("not convex"));
}

#[test]
fn the_noise_rule_converges_or_reports_a_gap_that_says_why_not() {
    let clean: Vec<f64> = (0..1000)
        .map(|n| 0.01 * f64::from(n) + 3.0 * f64::from(n > 500))
        .collect();
    for (sigma, limit) in [(0.0, 20_000), (1e-13, 20_000), (1e-3, 20_000), (0.1, 25)] {
        let y = crate::common::plus(&clean, &noise(1000, sigma, 1));
        let mut settings = filter(2, 0.01);
        settings
            .lambda_rule(LambdaRule::Noise)
            .unwrap()
            .max_iterations(limit)
            .unwrap();
        let got = solve(Method::Lpftvd, &settings, &y);
        assert_eq!(
            (got.converged(), got.gap() <= 1e-8),
            (limit > 25, limit > 25),
            "{sigma}"
        );
    }
}

#[test]
fn a_high_degree_is_tame_where_samples_are_missing_and_can_be_cancelled() {
    let mut y = recording(1000, 6);
    y[800..].fill(f64::NAN);
    let got = solve(Method::Patv, Settings::new().degree(8).unwrap(), &y);
    assert!(peak(&part(&got, Denoised)) < 2.0 * peak(&y));

    assert!(
        Settings::new()
            .degree(1000)
            .unwrap_err()
            .to_string()
            .contains("from 0 to 500")
    );
    let mut solver = Solver::new(Method::Patv, Settings::new().degree(500).unwrap()).unwrap();
    let long = noise(50_000, 1.0, 1);
    assert_eq!(
        solver.solve(Signals::single(&long)).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
    // The basis alone reports more often than this.
    let mut calls = 0;
    let stop = |_| {
        calls += 1;
        if calls == 100 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let outcome = solver.solve_into(
        Signals::single(&long[..5000]),
        &mut Solution::default(),
        stop,
    );
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
}
