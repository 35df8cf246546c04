//! The baseline that BEADS chooses, and what it says when none will do.

use super::common::{minus, noise, plus, rmse};
use super::{attempt, curve, peaks, says, solve};
use sparsefilt::Component::Baseline;
use sparsefilt::Method::Beads;
use sparsefilt::{Channel, WarningKind};

const N: usize = 2000;
const NARROW: [[f64; 3]; 3] = [
    [500.0, 10.0, 60.0],
    [1300.0, 12.0, 30.0],
    [1700.0, 8.0, 100.0],
];

fn noisy(x: &[f64], seed: u64) -> Vec<f64> {
    plus(x, &noise(x.len(), 1.0, seed))
}

/// The share of a Gaussian band's area that is left above the baseline.
fn kept(got: &Channel, [at, width, height]: [f64; 3]) -> f64 {
    let near = got
        .detrended()
        .unwrap()
        .zip(0..)
        .filter(|&(_, t)| (f64::from(t) - at).abs() < 4.0 * width);
    near.map(|own| own.0).sum::<f64>() / (height * width * std::f64::consts::TAU.sqrt())
}

#[test]
fn a_broad_band_is_kept_on_a_decay_and_beside_a_spike() {
    for (seed, width) in (0..).zip([30.0, 45.0, 70.0]) {
        let band = [1200.0, width, 200.0];
        let decay = curve(N, |t| 1000.0 * (-t / 250.0).exp());
        let spike = curve(N, |t| 3000.0 * f64::from(t == 400.0));
        for (beside, count) in [(decay, 1), (spike, 2)] {
            let got = solve(Beads, &[], &noisy(&plus(&beside, &peaks(N, &[band])), seed));
            assert!(
                (kept(&got, band) - 1.0).abs() < 0.1,
                "{width}: {}",
                kept(&got, band)
            );
            assert_eq!(got.events().len(), count, "{width}");
        }
    }
}

#[test]
fn a_band_too_broad_for_a_steep_decay_is_right_or_warned_of() {
    let decay = curve(N, |t| 1000.0 * (-t / 250.0).exp());
    for (seed, width) in (0..).zip([90.0, 90.0, 110.0, 130.0]) {
        let band = [1200.0, width, 200.0];
        let got = solve(Beads, &[], &noisy(&plus(&decay, &peaks(N, &[band])), seed));
        let lost = (kept(&got, band) - 1.0).abs();
        assert!(lost < 0.2 || says(&got, "PeakWidth"), "{width}: {lost}");
    }
}

#[test]
fn a_band_that_the_baseline_takes_is_warned_of_and_peak_width_keeps_it() {
    let band = [1100.0, 100.0, 200.0];
    let y = noisy(&peaks(N, &[band, [200.0, 5.0, 500.0]]), 1);
    let got = solve(Beads, &[], &y);
    assert!(kept(&got, band) > 0.9 || says(&got, "PeakWidth"));
    let minutes = curve(N, |t| 30.0 - t / 100.0);
    let told = [
        solve(Beads, &[("PeakWidth", &[235.0])], &y),
        solve(Beads, &[("PeakWidth", &[2.35]), ("Times", &minutes)], &y),
        solve(Beads, &[("PeakWidth", &[47.0]), ("SampleRate", &[5.0])], &y),
    ];
    for got in &told {
        assert!((kept(got, band) - 1.0).abs() < 0.03 && got.warnings().is_empty());
        assert!((kept(got, band) - kept(&told[0], band)).abs() < 1e-4);
    }
    assert!(says(
        &solve(Beads, &[("PeakWidth", &[0.5])], &y),
        "under two samples"
    ));
    let both = attempt(Beads, &[("PeakWidth", &[9.0]), ("Cutoff", &[0.01])], &y);
    assert!(both.unwrap_err().to_string().contains("either"));
}

#[test]
fn a_wide_hump_under_small_peaks_is_baseline() {
    let hump = peaks(N, &[[1000.0, 350.0, 1000.0]]);
    let got = solve(Beads, &[], &noisy(&plus(&hump, &peaks(N, &NARROW)), 2));
    assert!(rmse(got.component(Baseline).unwrap(), &hump) < 0.6 && got.events().len() == 3);
}

#[test]
fn dips_do_not_stiffen_the_baseline_or_turn_the_list_over() {
    let wave = curve(N, |t| 40.0 * (t / 110.0).sin());
    for depth in [100.0, 1500.0] {
        let dips = peaks(N, &[[200.0, 5.0, -depth]]);
        let got = solve(
            Beads,
            &[],
            &noisy(&plus(&plus(&wave, &dips), &peaks(N, &NARROW)), 3),
        );
        assert!(
            rmse(&got.component(Baseline).unwrap()[400..], &wave[400..]) < 1.0,
            "{depth}"
        );
        let later = got
            .events()
            .iter()
            .filter(|peak| peak.apex > 400.0 && peak.size > 0.0);
        assert_eq!(later.count(), 3);
    }
}

#[test]
fn the_baseline_holds_at_both_ends_of_a_tailing_peak() {
    let (bell, mut level) = (peaks(N, &[[700.0, 60.0, 1000.0]]), 0.0);
    let mut x = Vec::from_iter(bell.iter().map(|x| {
        level += (x - level) / 130.0;
        level
    }));
    for seed in 0..4 {
        x.reverse();
        let got = solve(Beads, &[], &noisy(&x, seed));
        let baseline = got.component(Baseline).unwrap();
        assert!(
            baseline[0].abs() < 3.0 && baseline[N - 1].abs() < 3.0 && got.events().len() == 1,
            "{seed}"
        );
    }
}

#[test]
fn the_cut_off_moves_little_as_a_baseline_grows() {
    let y = noisy(&peaks(N, &NARROW), 4);
    let with_wave = |k: i32| plus(&y, &curve(N, |t| 1.15f64.powi(k) * (t / 100.0).sin()));
    let cutoffs = Vec::from_iter((-8..28).map(|k| solve(Beads, &[], &with_wave(k)).cutoff()));
    assert!(cutoffs[35] > 2.0 * cutoffs[0], "{cutoffs:?}");
    assert!(
        cutoffs
            .windows(2)
            .all(|pair| (pair[1] / pair[0]).ln().abs() < 0.2),
        "{cutoffs:?}"
    );
}

#[test]
fn a_long_run_of_merged_peaks_is_warned_of_and_the_advice_mends_it() {
    let spread = noise(120, 1.0, 8);
    let each = Vec::from_iter((0..60).map(|k| {
        let at = 60.0 + 32.0 * k as f64 + 20.0 * spread[k];
        [at, 9.0, 150.0 * spread[60 + k].exp()]
    }));
    let (y, flat) = (noisy(&peaks(N, &each), 9), [0.0; N]);
    let [got, told] = [6.0, 100.0].map(|r| solve(Beads, &[("Asymmetry", &[r])], &y));
    let [error, mended] = [&got, &told].map(|own| rmse(own.component(Baseline).unwrap(), &flat));
    assert!(
        says(&got, "raise Asymmetry"),
        "{:?} {error} {mended}",
        got.warnings()
    );
    assert!(mended < 0.7 * error, "{mended} for {error}");
}

#[test]
fn peaks_that_all_point_down_are_taken_so() {
    let up = noisy(&peaks(N, &NARROW), 5);
    let down = minus(&[0.0; N], &up);
    let (got, mirror) = (solve(Beads, &[], &down), solve(Beads, &[], &up));
    assert!(says(&got, "point down") && mirror.warnings().is_empty() && got.events().len() == 3);
    assert!(
        got.events()
            .iter()
            .zip(mirror.events())
            .all(|(a, b)| (a.area / b.area + 1.0).abs() < 1e-3)
    );
    let told = solve(Beads, &[("Asymmetry", &[6.0])], &down);
    assert!(told.events().is_empty() && says(&told, "the other way"));
}

#[test]
fn a_jump_is_warned_of_with_its_place() {
    for (at, size) in [(900.0, 400.0), (900.0, -30.0), (560.0, 200.0)] {
        let got = solve(
            Beads,
            &[],
            &noisy(
                &plus(&peaks(N, &NARROW), &curve(N, |t| size * f64::from(t >= at))),
                6,
            ),
        );
        let is_near =
            (-4..=4).any(|off| says(&got, &format!("jumps near sample {} ", at + f64::from(off))));
        assert!(
            is_near && got.warnings()[0].kind() == WarningKind::PoorFit,
            "{:?}",
            got.warnings()
        );
    }
}

#[test]
fn peaks_that_fill_the_record_are_found_or_warned_of_and_sigma_finds_them() {
    for (width, apart) in [(0.7, 5.0), (1.0, 7.0), (1.3, 9.0), (2.0, 13.0)] {
        let each = Vec::from_iter((1..=40).map(|k| [apart * f64::from(k), width, 500.0]));
        let y = noisy(&peaks(41 * apart as usize, &each), 7);
        let got = solve(Beads, &[], &y);
        assert!(
            got.events().len() == 40 || says(&got, "fill the record"),
            "{width}"
        );
        assert_eq!(
            solve(Beads, &[("Sigma", &[1.0])], &y).events().len(),
            40,
            "{width}"
        );
    }
}
