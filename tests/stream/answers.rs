//! A stream against the whole record.

use crate::common::{differences, distance, minus, noise, peak, plus, recording, rmse};
use crate::{filter, lagged, served, stream_all, stream_one};
use sparsefilt::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use sparsefilt::{Channel, EventKind, Method, Settings, Signals, Solver, Stream};

fn whole(method: Method, settings: &Settings, y: &[f64]) -> Channel {
    let mut solver = Solver::new(method, settings).unwrap();
    solver.solve(Signals::single(y)).unwrap().channels()[0].clone()
}

#[test]
fn the_default_lag_gives_the_whole_records_answer_with_no_seam() {
    let y = recording(3000, 3);
    for method in [Method::Lpftvd, Method::Lpfcsd, Method::Tara] {
        for cutoff in [0.01, 0.04] {
            let mut settings = filter(cutoff);
            let expected = whole(method, &settings, &y);
            settings.lambda(expected.lambda()).unwrap();
            let found = stream_one(method, &settings, &y);
            let part = |which| expected.component(which).unwrap();
            let size = rmse(part(Denoised), &y);
            let error = rmse(found.part(Denoised), part(Denoised)) / size;
            let seam = peak(&differences(&minus(found.part(Corrected), part(Corrected)))) / size;
            assert!(
                error < 0.01 && seam < 0.1,
                "{method:?} {cutoff}: {error} {seam}"
            );
        }
    }
}

#[test]
fn tvd_keeps_one_baseline_and_the_whole_records_levels() {
    let levels = Vec::from_iter((0..3000).map(|t| f64::from(t / 70 % 3) * 2.0));
    let y = plus(&levels, &noise(3000, 0.3, 1));
    let expected = whole(Method::Tvd, Settings::new().lambda(&[2.0]).unwrap(), &y);
    let found = stream_one(Method::Tvd, lagged(200).lambda(&[2.0]).unwrap(), &y);
    for which in [Baseline, Steps, Denoised] {
        assert!(distance(found.part(which), expected.component(which).unwrap()) < 1e-9);
    }
}

#[test]
fn the_components_add_up_across_gaps() {
    let mut y = [recording(1200, 1), recording(1200, 2)];
    y[0][500..510].fill(f64::NAN);
    for (method, settings) in served() {
        let found = &stream_all(method, &settings, &y)[0];
        let at = |which, t: usize| *found.part(which).get(t).unwrap_or(&0.0);
        let sum = |parts: &[_]| {
            Vec::from_iter((0..1200).map(|t| parts.iter().map(|&which| at(which, t)).sum()))
        };
        assert!(
            distance(&sum(&[Corrected, Steps, Pulses]), &y[0]) < 1e-9,
            "{method:?}"
        );
        if method != Method::CorrectMotion {
            let denoised = found.part(Denoised);
            assert!(denoised.iter().all(|x| x.is_finite()), "{method:?}");
            assert!(distance(&sum(&[Baseline, Steps, Pulses]), denoised) < 1e-9);
            assert!(distance(&sum(&[Denoised, Residual]), &y[0]) < 1e-9);
        }
    }
}

/// Windows come every 20 samples, so the steps fall at each place in and around a seam.
#[test]
fn a_step_is_listed_once_wherever_it_falls() {
    let places = Vec::from_iter((0..20).map(|k| 300 + 101 * k));
    let level = |t: usize| 3.0 * (places.partition_point(|&own| own <= t) % 2) as f64;
    let y = plus(&Vec::from_iter((0..2400).map(level)), &noise(2400, 0.2, 5));
    for method in [
        Method::Lpftvd,
        Method::Tvd,
        Method::FindSteps,
        Method::Decompose,
    ] {
        let mut settings = lagged(60);
        if method == Method::Lpftvd {
            settings.cutoff(0.04).unwrap();
        }
        let found = stream_one(method, settings.sample_rate(1.0).unwrap(), &y);
        assert_eq!(found.starts(), places, "{method:?}");
        for event in &found.events {
            assert_eq!(
                (event.kind, event.time),
                (EventKind::Step, event.start as f64)
            );
            assert!(
                (event.size.abs() - 3.0).abs() < 4.0 * event.error,
                "{method:?} {event:?}"
            );
        }
    }
}

#[test]
fn a_segment_may_be_longer_than_any_window() {
    let mut y = noise(7000, 1.0, 2);
    y[6000..].iter_mut().for_each(|y| *y += 10.0);
    let mut stream = Stream::new(Method::FindSteps, &Settings::new(), 1).unwrap();
    let parts = [crate::push(&mut stream, &y), stream.finish().unwrap()];
    let found = Vec::from_iter(parts.iter().flat_map(|part| part.channels()[0].segments()));
    assert_eq!(
        Vec::from_iter(found.iter().map(|own| (own.start, own.end))),
        [(0, 5999), (6000, 6999)]
    );
    for own in found {
        let count = (own.end + 1 - own.start) as f64;
        let mean = y[own.start..=own.end].iter().sum::<f64>() / count;
        assert!((own.level - mean).abs() < 0.01);
        assert!((0.7..2.0).contains(&(own.error * count.sqrt())), "{own:?}");
    }
}

#[test]
fn correct_motion_takes_out_a_shared_jolt() {
    let quiet = Vec::from_iter((0..6).map(|seed| crate::common::correlated(1500, 0.9, seed)));
    let moved = |(c, own): (usize, &Vec<f64>)| {
        let shift =
            |t: usize| (40.0 + 10.0 * c as f64) * ((t as f64 - 900.0) / 4.0).clamp(0.0, 1.0);
        plus(own, &Vec::from_iter((0..1500).map(shift)))
    };
    let y = Vec::from_iter(quiet.iter().enumerate().map(moved));
    let settings = Settings::new().sample_rate(10.0).unwrap().clone();
    for (c, found) in stream_all(Method::CorrectMotion, &settings, &y)
        .iter()
        .enumerate()
    {
        let left = rmse(found.part(Corrected), &quiet[c]) / rmse(&y[c], &quiet[c]);
        assert!(left < 0.2, "{left}");
        let near = found
            .events
            .iter()
            .filter(|own| (own.start..=own.end).contains(&902));
        assert_eq!(near.count(), 1);
    }
}
