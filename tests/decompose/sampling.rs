//! `Times` and `Weights`.

use super::common::{distance, noise, plus, recording, rmse, rng};
use super::{N, counts, curve, solve, step_at, steps, times};
use rand::Rng;
use sparsefilt::Component::{Baseline, Corrected, Denoised, Residual};
use sparsefilt::{Method, Result, Settings, Signals, Solver};

const BOTH: [Method; 2] = [Method::Decompose, Method::FindSteps];

/// About one apart, but for a few long pauses.
fn uneven(seed: u64) -> Vec<f64> {
    let (mut draws, mut now) = (rng(seed), 0.0);
    let next = |k: usize| {
        now += if k % 300 == 150 {
            80.0
        } else {
            draws.random_range(0.2..1.8)
        };
        now
    };
    (0..N).map(next).collect()
}

#[test]
fn a_slope_across_a_pause_is_no_step() -> Result<()> {
    let at = uneven(0);
    let line = times(0.3, &at);
    let y = plus(
        &plus(&line, &curve(N, |t| 8.0 * step_at(t, 900.0))),
        &noise(N, 1.0, 0),
    );
    for method in BOTH {
        assert!(steps(&solve(method, &Settings::new(), &y)).len() > 5);
        for direction in [1e-3, -3600.0] {
            let got = solve(method, Settings::new().times(&times(direction, &at))?, &y);
            let step = got.events()[0];
            assert!(
                counts(got.events()) == (1, 0)
                    && step.start == 900
                    && (step.size - 8.0).abs() < 3.0 * step.error,
                "{:?}",
                got.events()
            );
            assert!(
                rmse(got.component(Baseline).unwrap(), &line) < 0.4,
                "{method:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn even_times_and_equal_weights_change_nothing() -> Result<()> {
    let y = recording(500, 1);
    for method in BOTH {
        let told = solve(
            method,
            Settings::new()
                .times(&curve(500, |t| 1e3 + 0.1 * t))?
                .weights(&[0.3; 500])?,
            &y,
        );
        let plain = solve(method, &Settings::new(), &y);
        let mut dated = plain.events().to_vec();
        for event in &mut dated {
            event.time = 1e3 + 0.1 * event.start as f64;
        }
        assert_eq!(
            (told.events(), told.component(Denoised)),
            (&dated[..], plain.component(Denoised))
        );
    }
    Ok(())
}

#[test]
fn leaving_samples_out_with_their_times_is_like_marking_them_missing() -> Result<()> {
    let (y, is_kept) = (recording(900, 2), |t: &usize| {
        t % 9 != 4 && !(600..640).contains(t)
    });
    let holed = Vec::from_iter((0..900).map(|t| if is_kept(&t) { y[t] } else { f64::NAN }));
    let (at, kept): (Vec<f64>, Vec<f64>) =
        (0..900).filter(is_kept).map(|t| (t as f64, y[t])).unzip();
    for method in BOTH {
        let (a, b) = (
            solve(method, &Settings::new(), &holed),
            solve(method, Settings::new().times(&at)?, &kept),
        );
        let present = Vec::from_iter(
            (0..900)
                .filter(is_kept)
                .map(|t| a.component(Corrected).unwrap()[t]),
        );
        assert!(
            !a.events().is_empty() && distance(&present, b.component(Corrected).unwrap()) < 1e-3,
            "{method:?}"
        );
    }
    Ok(())
}

#[test]
fn a_loud_sample_of_little_weight_is_no_pulse() -> Result<()> {
    let (z, spread) = (
        noise(N, 1.0, 3),
        |t: f64| if t % 23.0 == 0.0 { 30.0 } else { 1.0 },
    );
    let y = curve(N, |t| {
        spread(t) * z[t as usize] + 3.0 * step_at(t, 1000.0) + 10.0 * f64::from(t == 500.0)
    });
    for method in BOTH {
        assert!(counts(solve(method, &Settings::new(), &y).events()).1 > 30);
        let got = solve(
            method,
            Settings::new().weights(&curve(N, |t| spread(t).powi(-2)))?,
            &y,
        );
        assert_eq!(counts(got.events()), (1, 1), "{method:?}");
        assert!(rmse(got.component(Baseline).unwrap(), &[0.0; N]) < 0.2);
    }
    Ok(())
}

#[test]
fn a_sample_of_no_weight_counts_as_missing_but_keeps_its_value() -> Result<()> {
    let (mut y, mut weights) = (recording(400, 4), [1.0; 400]);
    (y[250], weights[250]) = (f64::NAN, 0.0);
    for method in BOTH {
        let missing = solve(method, &Settings::new(), &y);
        let wild = Vec::from_iter(y.iter().map(|&y| if y.is_nan() { 1e6 } else { y }));
        let got = solve(method, Settings::new().weights(&weights)?, &wild);
        assert_eq!(
            (got.events(), got.component(Denoised)),
            (missing.events(), missing.component(Denoised))
        );
        assert!(got.component(Residual).unwrap()[250] > 9e5);
    }
    Ok(())
}

#[test]
fn a_wrong_count_is_refused_by_name() -> Result<()> {
    let (y, mut few) = (noise(50, 1.0, 5), [0.0; 50]);
    few[..4].fill(1.0);
    let cases = [
        (
            Settings::new().times(&[1.0, 2.0, 4.0])?.clone(),
            "Times has 3 values",
        ),
        (
            Settings::new().weights(&[1.0; 51])?.clone(),
            "Weights has 51 values",
        ),
        (Settings::new().weights(&few)?.clone(), "positive at only 4"),
    ];
    for ((settings, words), method) in cases
        .iter()
        .flat_map(|case| BOTH.map(|method| (case, method)))
    {
        let error = Solver::new(method, settings)?
            .solve(Signals::single(&y))
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    Ok(())
}
