//! `remove_artifacts` on generated recordings whose artifacts are known.

mod common;

use common::{distance, held, noise, plus, rmse, rng};
use rand::Rng;
use sparsefilt::Component::{Corrected, Pulses, Steps};
use sparsefilt::{Channel, ErrorKind, EventKind, Method, Settings, Signals, Solution, Solver};
use std::f64::consts::TAU;
use std::ops::ControlFlow;

const RATES: [f64; 7] = [2.0, 3.9, 7.8, 14.9, 20.0, 50.0, 250.0];

fn solver(rate: f64) -> Solver {
    let mut settings = Settings::new();
    Solver::new(Method::RemoveArtifacts, settings.sample_rate(rate).unwrap()).unwrap()
}

fn solve(y: &[f64], rate: f64) -> Channel {
    solver(rate).solve(Signals::single(y)).unwrap().channels()[0].clone()
}

fn corrected(y: &[f64], rate: f64) -> Vec<f64> {
    solve(y, rate).component(Corrected).unwrap().to_vec()
}

/// Three minutes of a function of time.
fn sampled(rate: f64, f: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..(180.0 * rate) as usize)
        .map(|n| f(n as f64 / rate))
        .collect()
}

/// Slow waves, breathing and a pulse, each of wandering frequency, and white noise. Its standard
/// deviation is about 1.
fn background(rate: f64, seed: u64) -> Vec<f64> {
    let mut random = rng(seed);
    let waves = [
        (0.023, 0.8),
        (0.1, 0.6),
        (0.25, 0.2),
        (1.15, 0.4),
        (2.3, 0.1),
    ];
    let waves = waves.map(|(hz, size)| (hz, size, random.random_range(0.0..TAU)));
    let clean = sampled(rate, |t| {
        let wave = |&(hz, size, phase): &(f64, f64, f64)| {
            size * (TAU * hz * (t + 0.2 * (0.2 * t + phase).sin()) + phase).sin()
        };
        waves
            .iter()
            .filter(|wave| wave.0 < 0.5 * rate)
            .map(wave)
            .sum()
    });
    plus(&clean, &noise(clean.len(), 0.05, seed))
}

/// A spike of -12 at 40 s and a shift of 9 at 110 s.
fn motion(rate: f64) -> Vec<f64> {
    sampled(rate, |t| {
        9.0 * ((t - 110.0) / 0.3).clamp(0.0, 1.0) - 12.0 * (-((t - 40.0) / 0.4).powi(2)).exp()
    })
}

fn moved(rate: f64, seed: u64) -> Vec<f64> {
    plus(&background(rate, seed), &motion(rate))
}

/// The gamma-shaped response to a brief stimulus, with a peak of 1 after 5 s.
fn response(t: f64) -> f64 {
    (t.max(0.0) / 5.0).powi(5) * (5.0 - t.max(0.0)).exp()
}

#[test]
fn finds_a_spike_and_a_shift_at_every_rate() {
    for (seed, rate) in (0..).zip(RATES) {
        let out = solve(&moved(rate, seed), rate);
        let expected = [
            (EventKind::Pulse, 40.0, -12.0),
            (EventKind::Step, 110.1, 9.0),
        ];
        assert_eq!(out.events().len(), 2, "{rate} Hz: {:?}", out.events());
        for (event, (kind, time, size)) in out.events().iter().zip(expected) {
            let (start, end) = (event.start as f64 / rate, event.end as f64 / rate);
            assert_eq!(event.kind, kind, "{rate} Hz");
            assert!(
                start <= time && time <= end && end - start < 5.0,
                "{rate} Hz: {event:?}"
            );
            assert!((event.size - size).abs() < 1.0, "{rate} Hz: {event:?}");
        }
        let error = rmse(out.component(Corrected).unwrap(), &background(rate, seed));
        // With under four samples a beat, the pulse blurs the height of the shift.
        let allowed = if rate < 5.0 { 0.7 } else { 0.5 };
        assert!(error < allowed, "{rate} Hz: {error}");
    }
}

#[test]
fn removes_transients_of_any_shape() {
    let shapes: [fn(f64) -> f64; 6] = [
        |t| (1.0 - t.abs()).max(0.0),
        |t| f64::from(t.abs() < 0.7),
        |t| f64::from(t > 0.0) * (-t.abs() / 0.6).exp(),
        |t| 4.0 * t * (-3.0 * t * t).exp(),
        |t| (-t * t).exp() * (11.0 * t).sin(),
        |t| f64::from(t.abs() < 0.01),
    ];
    for (seed, shape) in (0..).zip(shapes) {
        for rate in [10.0, 25.0, 100.0] {
            let clean = background(rate, seed);
            let y = plus(&clean, &sampled(rate, |t| 15.0 * shape(t - 60.0)));
            let left = distance(&corrected(&y, rate), &clean);
            assert!(left < 2.0, "shape {seed} at {rate} Hz: {left}");
        }
    }
}

#[test]
fn touches_nothing_outside_events() {
    for (seed, rate) in (0..).zip(RATES) {
        let clean = background(rate, seed);
        assert_eq!(distance(&corrected(&clean, rate), &clean), 0.0, "{rate} Hz");

        let y = moved(rate, seed);
        let out = solve(&y, rate);
        let [steps, pulses, rest] = [Steps, Pulses, Corrected].map(|c| out.component(c).unwrap());
        assert_eq!(steps[0], 0.0);
        for n in 1..y.len() {
            let within = |kind| {
                let mut events = out.events().iter();
                events.any(|event| event.kind == kind && (event.start..=event.end).contains(&n))
            };
            assert!(within(EventKind::Pulse) || pulses[n] == 0.0);
            assert!(within(EventKind::Step) || steps[n] == steps[n - 1]);
            assert_eq!(rest[n], y[n] - steps[n] - pulses[n]);
        }
    }
}

#[test]
fn continues_the_pulse_through_an_event() {
    let beat = plus(&sampled(10.0, |t| (7.0 * t).sin()), &noise(1800, 0.03, 1));
    let y = plus(
        &beat,
        &sampled(10.0, |t| 20.0 * (1.0 - (t - 90.0).abs() / 0.6).max(0.0)),
    );
    assert!(distance(&corrected(&y, 10.0), &beat) < 0.3);
}

#[test]
fn keeps_a_haemodynamic_response_of_any_size() {
    for (seed, rate) in (0..).zip(RATES) {
        let white = noise((180.0 * rate) as usize, 0.1, seed);
        for clean in [background(rate, seed), white] {
            for size in [1.0, 3.0, 10.0, 1e3] {
                let y = plus(&clean, &sampled(rate, |t| size * response(t - 70.0)));
                let lost = distance(&corrected(&y, rate), &y) / size;
                assert!(lost < 0.1, "size {size} at {rate} Hz: {lost}");
            }
        }
    }
}

#[test]
fn commutes_with_scale_sign_and_offset() {
    let y = moved(20.0, 3);
    let expected = corrected(&y, 20.0);
    for (scale, offset) in [
        (1e-12, 0.0),
        (-1.0, 0.0),
        (1e12, 3e12),
        (-1e-200, 0.0),
        (1e130, 0.0),
        (1.0, 1e7),
    ] {
        let changed: Vec<f64> = y.iter().map(|y| scale * y + offset).collect();
        let back: Vec<f64> = corrected(&changed, 20.0)
            .iter()
            .map(|x| (x - offset) / scale)
            .collect();
        assert!(distance(&back, &expected) < 1e-6, "{scale} y + {offset}");
    }
}

#[test]
fn missing_samples_stay_where_they_are() {
    for (seed, rate) in (0..).zip(RATES) {
        // Missing: both ends, a short one, a long one that hides a change of level, and strays.
        let lost = [0.0..3.0, 20.0..21.5, 70.0..90.0, 177.0..180.0];
        let mut holes = sampled(rate, |t| match lost.iter().any(|run| run.contains(&t)) {
            true => f64::NAN,
            false => 30.0 * f64::from(t > 80.0),
        });
        holes
            .iter_mut()
            .step_by(37)
            .for_each(|hole| *hole = f64::NAN);
        let clean = plus(&background(rate, seed), &holes);
        assert_eq!(distance(&corrected(&clean, rate), &clean), 0.0, "{rate} Hz");

        let out = solve(&plus(&clean, &motion(rate)), rate);
        assert!(
            distance(out.component(Corrected).unwrap(), &clean) < 2.0,
            "{rate} Hz"
        );
        for part in [Steps, Pulses] {
            assert!(out.component(part).unwrap().iter().all(|x| x.is_finite()));
        }
    }
}

#[test]
fn an_event_at_an_end_leaves_the_level_alone() {
    for rate in [10.0, 50.0] {
        let clean = background(rate, 4);
        let mut y = clean.clone();
        y[0] += 50.0;
        *y.last_mut().unwrap() -= 50.0;
        let out = solve(&y, rate);
        let kinds: Vec<_> = out.events().iter().map(|event| event.kind).collect();
        assert_eq!(kinds, [EventKind::Pulse; 2]);
        assert!(distance(out.component(Corrected).unwrap(), &clean) < 1.0);
    }
}

#[test]
fn takes_noise_free_and_quantised_channels() {
    for rate in [5.0, 10.0, 50.0] {
        let flickering = |t: f64| (0.6 * (0.2 * t).sin() + 0.1 * (7.0 * t).sin()).round();
        let shapes: [fn(f64) -> f64; 4] = [|_| 0.0, |_| 4e4, |t| 0.01 * t, flickering];
        for (index, shape) in shapes.into_iter().enumerate() {
            let clean = sampled(rate, shape);
            assert_eq!(
                distance(&corrected(&clean, rate), &clean),
                0.0,
                "shape {index} at {rate} Hz"
            );
            let jumps = sampled(rate, |t| {
                20.0 * f64::from(t > 50.0) - 30.0 * f64::from(t == 100.0)
            });
            let left = distance(&corrected(&plus(&clean, &jumps), rate), &clean);
            let allowed = if index < 3 { 0.01 } else { 1.5 };
            assert!(left < allowed, "shape {index} at {rate} Hz: {left}");
        }
    }
}

#[test]
fn a_stuck_detector_is_not_taken_for_the_background() {
    let (mut clean, mut y) = (background(20.0, 11), moved(20.0, 11));
    clean[1400..].fill(0.0);
    y[1400..].fill(0.0);
    assert!(distance(&corrected(&y, 20.0), &clean) < 1.5);
}

#[test]
fn a_lasting_rise_in_gain_is_background() {
    let mut y = background(10.0, 12);
    y[1100..].iter_mut().for_each(|y| *y *= 5.0);
    assert_eq!(distance(&corrected(&y, 10.0)[1400..], &y[1400..]), 0.0);
}

#[test]
fn warm_up_drift_does_not_hide_events() {
    let clean = plus(
        &background(10.0, 13),
        &sampled(10.0, |t| 200.0 * (-t / 40.0).exp()),
    );
    assert!(distance(&corrected(&plus(&clean, &motion(10.0)), 10.0), &clean) < 2.0);
}

#[test]
fn takes_a_recording_that_was_low_pass_filtered() {
    let smooth = |y: Vec<f64>| {
        let mean = |y: Vec<f64>| {
            y.windows(25)
                .map(|w| w.iter().sum::<f64>() / 25.0)
                .collect()
        };
        (0..3).fold(y, |y, _| mean(y))
    };
    let clean = smooth(background(50.0, 5));
    assert_eq!(distance(&corrected(&clean, 50.0), &clean), 0.0);
    assert!(rmse(&corrected(&smooth(moved(50.0, 5)), 50.0), &clean) < 0.6);
}

#[test]
fn sigma_is_that_of_white_noise() {
    for rate in [10.0, 100.0] {
        let sigma = solve(&noise(20_000, 3.0, 6), rate).sigma();
        assert!((sigma - 3.0).abs() < 0.3, "{rate} Hz: {sigma}");
    }
}

#[test]
fn errors_name_their_cause() {
    let build = |settings: &Settings| Solver::new(Method::RemoveArtifacts, settings).unwrap_err();
    assert!(
        build(&Settings::new())
            .to_string()
            .contains("needs SampleRate")
    );
    let slow = build(Settings::new().sample_rate(0.1).unwrap());
    assert!(slow.to_string().contains("at least 1 Hz"));

    let fail = |y: &[f64]| solver(10.0).solve(Signals::single(y)).unwrap_err();
    let mut y = background(10.0, 7);
    assert_eq!(fail(&y[..99]).kind(), ErrorKind::TooShort);
    let shredded = plus(
        &y,
        &sampled(10.0, |t| if t % 6.0 < 3.0 { f64::NAN } else { 0.0 }),
    );
    assert!(
        fail(&shredded)
            .to_string()
            .contains("between its missing samples")
    );
    y[500] = -1e30;
    assert_eq!(fail(&y).kind(), ErrorKind::BadData);
    assert!(fail(&y).to_string().contains("sample 501"));
}

#[test]
fn a_huge_spike_does_not_leak() {
    let mut y = moved(10.0, 8);
    let expected = corrected(&y, 10.0);
    for size in [1e3, 1e6, 1e8] {
        y[700] = size;
        assert!(distance(&corrected(&y, 10.0), &expected) < 0.7, "{size}");
    }
}

/// Short, heavy-tailed and riddled with NaN, through one solver for each rate.
#[test]
fn rough_input_gives_numbers_or_an_error() {
    let mut random = rng(9);
    for rate in [1.0, 1.4, 2.5, 6.0, 14.99, 15.0, 33.0] {
        let (mut reused, mut solved) = (solver(rate), 0);
        for seed in 0..150 {
            let len = 20 + (random.random_range(10.0..40.0) * rate) as usize;
            let (power, missing) = (random.random_range(1..9), random.random_range(-0.2..0.3));
            let mut y: Vec<f64> = noise(len, 1.0, seed)
                .iter()
                .map(|z| z.powi(power))
                .collect();
            let lost = random.random_range(0..len);
            y[lost..len.min(lost + seed as usize % 50)].fill(f64::NAN);
            y.iter_mut()
                .filter(|_| random.random::<f64>() < missing)
                .for_each(|y| *y = f64::NAN);
            match reused.solve(Signals::single(&y)) {
                Ok(solution) => {
                    let out = solution.channels()[0].component(Corrected).unwrap();
                    assert!(
                        out.iter()
                            .zip(&y)
                            .all(|(x, y)| x.is_finite() == y.is_finite())
                    );
                    assert_eq!(distance(out, &corrected(&y, rate)), 0.0);
                    solved += 1;
                }
                Err(error) => assert!(matches!(
                    error.kind(),
                    ErrorKind::TooShort | ErrorKind::BadData
                )),
            }
        }
        assert!(solved > 50, "{rate} Hz: {solved}");
    }
}

#[test]
fn can_be_cancelled_within_a_channel() {
    let (y, mut last) = (moved(10.0, 10), 0.0);
    let outcome = solver(10.0).solve_into(Signals::single(&y), &mut Solution::default(), |done| {
        last = done;
        match done > 0.4 {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(last < 0.7);
}

#[test]
fn a_spike_in_white_noise_leaves_no_step() {
    for seed in 0..60 {
        let mut y = noise(2000, 1.0, seed);
        y[700] += 50.0;
        let events = solve(&y, 5.0).events().to_vec();
        let steps = events.iter().filter(|event| event.kind == EventKind::Step);
        assert!(
            !events.is_empty() && steps.count() == 0,
            "seed {seed}: {events:?}"
        );
    }
}

#[test]
fn a_slow_return_leaves_no_shift() {
    let shapes: [fn(f64) -> f64; 5] = [
        |t| f64::from(t > 0.0) * (-t.abs() / 3.0).exp(),
        |t| f64::from(t > 0.0) * (-t.abs() / 10.0).exp(),
        |t| f64::from(t > 0.0) * (1.0 - t / 15.0).max(0.0),
        |t| f64::from(t < 0.0) * (-t.abs() / 6.0).exp(),
        |t| f64::from(t > 0.0),
    ];
    for (index, shape) in shapes.into_iter().enumerate() {
        for (seed, rate) in (20..).zip([7.8, 10.0, 50.0]) {
            let clean = background(rate, seed);
            let y = plus(&clean, &sampled(rate, |t| 25.0 * shape(t - 70.0)));
            let out = solve(&y, rate);
            let [steps, pulses, rest] =
                [Steps, Pulses, Corrected].map(|c| out.component(c).unwrap());
            let shift = (rest[y.len() - 1] - clean[y.len() - 1]) - (rest[0] - clean[0]);
            assert!(shift.abs() < 2.0, "shape {index} at {rate} Hz: {shift}");
            assert!(distance(rest, &clean) < 6.0, "shape {index} at {rate} Hz");
            assert!(out.events().is_sorted_by_key(|event| event.start));
            for n in 1..y.len() {
                let within = |kind| {
                    out.events()
                        .iter()
                        .any(|e| e.kind == kind && (e.start..=e.end).contains(&n))
                };
                assert!(within(EventKind::Pulse) || pulses[n] == 0.0);
                assert!(within(EventKind::Step) || steps[n] == steps[n - 1]);
            }
        }
    }
}

#[test]
fn held_samples_are_corrected_as_their_readings_are() {
    for ratio in [2.0, 2.5, 4.0, 10.0] {
        let quiet = held(&background(2.5, 14), ratio);
        assert!(solve(&quiet, 2.5 * ratio).events().is_empty(), "{ratio}");
        let y = moved(2.5, 14);
        let out = solve(&held(&y, ratio), 2.5 * ratio);
        assert!(
            distance(
                out.component(Corrected).unwrap(),
                &held(&corrected(&y, 2.5), ratio)
            ) < 0.05
        );
        let step = out.events().last().unwrap();
        assert!(
            (step.start..step.end).contains(&((110.4 * 2.5 * ratio) as usize)),
            "{ratio}"
        );
    }
    let slow = solver(1.0).solve(Signals::single(&held(&background(2.5, 14), 4.0)));
    assert!(
        slow.unwrap_err()
            .to_string()
            .contains("true rate is 0.25 Hz")
    );
}
