//! `correct_motion` on generated recordings whose artifacts are known.

mod common;

use common::{distance, minus, noise, peak, plus, rmse, rng};
use rand::Rng;
use sparsefilt::Component::{Corrected, Pulses, Steps};
use sparsefilt::{Channel, ErrorKind, EventKind, Method, Settings, Signals, Solver};
use std::f64::consts::TAU;

type Recording = Vec<Vec<f64>>;

fn solve_with(method: Method, y: &Recording, rate: f64, threads: usize) -> Vec<Channel> {
    let mut settings = Settings::new();
    settings
        .sample_rate(rate)
        .unwrap()
        .threads(threads)
        .unwrap();
    let data = y.concat();
    let solution = Solver::new(method, &settings)
        .unwrap()
        .solve(Signals::columns(&data, y.len()).unwrap());
    solution.unwrap().channels().to_vec()
}

fn solve(y: &Recording, rate: f64) -> Vec<Channel> {
    solve_with(Method::CorrectMotion, y, rate, 1)
}

fn corrected(y: &Recording, rate: f64) -> Recording {
    solve(y, rate)
        .iter()
        .map(|channel| channel.component(Corrected).unwrap().to_vec())
        .collect()
}

fn sampled(rate: f64, seconds: f64, value: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..(seconds * rate) as usize)
        .map(|n| value(n as f64 / rate))
        .collect()
}

/// Slow waves of each channel's own, a heartbeat that all share if the rate can hold one, and noise.
fn still(rate: f64, seconds: f64, channels: usize) -> Recording {
    let channel = |seed: usize| {
        let mut draws = rng(seed as u64);
        let waves = [(0.02, 0.8), (0.09, 0.5), (0.25, 0.1)].map(|(hz, size)| {
            (
                hz * draws.random_range(0.8..1.2),
                size,
                draws.random_range(0.0..TAU),
            )
        });
        let beat = if rate > 4.0 {
            draws.random_range(0.2..0.6)
        } else {
            0.0
        };
        let slow = |t: f64| {
            waves
                .iter()
                .map(|(hz, size, phase)| size * (TAU * hz * t + phase).sin())
                .sum::<f64>()
        };
        let clean = sampled(rate, seconds, |t| slow(t) + beat * (TAU * 1.15 * t).sin());
        plus(&clean, &noise(clean.len(), 0.05, seed as u64))
    };
    (0..channels).map(channel).collect()
}

/// How strongly a channel feels the motion.
fn coupling(channel: usize) -> f64 {
    [1.0, -0.8, 1.5, 0.7, -1.2][channel % 5]
}

fn moved(y: &Recording, motion: &[f64]) -> Recording {
    let each = |(c, y): (usize, &Vec<f64>)| {
        y.iter()
            .zip(motion)
            .map(|(y, x)| y + coupling(c) * x)
            .collect()
    };
    y.iter().enumerate().map(each).collect()
}

/// A spike at 40 s, a burst at 80 s, a slow swing at 120 s and a shift at 160 s.
fn motion(rate: f64, seconds: f64) -> Vec<f64> {
    sampled(rate, seconds, |t| {
        let bump = |at: f64, width: f64| (-((t - at) / width).powi(2)).exp();
        20.0 * (bump(40.0, 0.1)
            + bump(80.0, 1.5) * (17.0 * t).sin()
            + bump(120.0, 1.5)
            + f64::from(t > 160.0))
    })
}

#[test]
fn spikes_bursts_swings_and_shifts_go_and_are_listed() {
    for (rate, channels) in [(1.0, 8), (2.2, 3), (10.0, 2), (10.0, 70), (100.0, 8)] {
        let (clean, motion) = (still(rate, 200.0, channels), motion(rate, 200.0));
        for (c, got) in solve(&moved(&clean, &motion), rate).iter().enumerate() {
            let left = minus(got.component(Corrected).unwrap(), &clean[c]);
            assert!(
                peak(&left) < 0.3 * 20.0 * coupling(c).abs(),
                "{rate} Hz, channel {c}: {}",
                peak(&left)
            );
            let at = |t: f64| {
                got.events()
                    .iter()
                    .find(|event| (event.start..=event.end).contains(&((t * rate) as usize)))
                    .unwrap()
            };
            assert_eq!(
                [40.0, 80.0, 120.0, 160.0].map(|t| at(t).kind == EventKind::Step),
                [false, false, false, true]
            );
            assert!((at(160.0).size / (20.0 * coupling(c)) - 1.0).abs() < 0.25);
            let listed: usize = got
                .events()
                .iter()
                .map(|event| event.end + 1 - event.start)
                .sum();
            assert!(
                (listed as f64) < 40.0 * rate,
                "{rate} Hz: {:?}",
                got.events()
            );
        }
    }
}

#[test]
fn still_data_with_a_response_in_every_channel_is_left() {
    let response = sampled(10.0, 300.0, |t| {
        3.0 * (-((t % 30.0 - 15.0) / 4.5).powi(2)).exp()
    });
    let y = moved(&still(10.0, 300.0, 12), &response);
    for (got, y) in solve(&y, 10.0).iter().zip(&y) {
        assert!(rmse(got.component(Corrected).unwrap(), y) < 0.05 && got.events().is_empty());
    }
}

#[test]
fn the_heartbeat_stays_through_slow_motion() {
    let swings = sampled(20.0, 200.0, |t| {
        20.0 * (-((t - 100.0) / 10.0).powi(2)).exp() * (1.5 * t).sin()
    });
    let clean = still(20.0, 200.0, 8);
    let beat = |y: &[f64]| {
        (1800..2200)
            .map(|n| (y[n + 4] - y[n - 4]) * (TAU * 1.15 * n as f64 / 20.0).cos())
            .sum::<f64>()
    };
    for (got, clean) in corrected(&moved(&clean, &swings), 20.0).iter().zip(&clean) {
        assert!(
            (beat(got) / beat(clean) - 1.0).abs() < 0.2,
            "{}",
            beat(got) / beat(clean)
        );
    }
}

#[test]
fn order_scale_sign_offset_and_threads_do_not_matter() {
    let y = moved(&still(5.0, 200.0, 70), &motion(5.0, 200.0));
    let plain = corrected(&y, 5.0);
    let (source, scale) = (
        |c: usize| (c * 27 + 5) % 70,
        |c: usize| (-10f64).powi(c as i32 % 17 - 8),
    );
    let other = (0..70)
        .map(|c| y[source(c)].iter().map(|y| (y + 3.0) * scale(c)).collect())
        .collect();
    for (c, got) in solve_with(Method::CorrectMotion, &other, 5.0, 3)
        .iter()
        .enumerate()
    {
        let back = Vec::from_iter(
            got.component(Corrected)
                .unwrap()
                .iter()
                .map(|x| x / scale(c) - 3.0),
        );
        assert!(distance(&back, &plain[source(c)]) < 1e-6, "channel {c}");
    }
}

#[test]
fn a_bad_channel_does_not_spread() {
    let y = moved(&still(10.0, 200.0, 8), &motion(10.0, 200.0));
    let with_sample = |value: f64| {
        Vec::from_iter(
            noise(2000, 1.0, 0)
                .iter()
                .enumerate()
                .map(|(n, &z)| if n == 700 { value } else { z }),
        )
    };
    let saturated = noise(2000, 1.0, 1)
        .iter()
        .zip(0..)
        .map(|(&z, n)| if n > 500 { 9.0 } else { z })
        .collect();
    let bad = [
        vec![f64::NAN; 2000],
        vec![4.0; 2000],
        noise(2000, 50.0, 2),
        saturated,
        with_sample(1e6),
        with_sample(1e30),
    ];
    let got = solve(&[&y[..], &bad].concat(), 10.0);
    for (got, want) in got.iter().zip(corrected(&y, 10.0)) {
        assert!(distance(got.component(Corrected).unwrap(), &want) < 1e-9);
    }
    assert_eq!(got[9].component(Corrected).unwrap(), bad[1]);
    assert!(peak(got[12].component(Corrected).unwrap()) < 6.0);
    assert_eq!(got[13].error().unwrap().kind(), ErrorKind::BadData);
}

#[test]
fn missing_samples_leave_the_other_channels_as_well_corrected() {
    let clean = still(10.0, 200.0, 12);
    let mut y = moved(&clean, &motion(10.0, 200.0));
    let error = |got: &Recording| (2..12).map(|c| rmse(&got[c], &clean[c])).sum::<f64>();
    let whole = error(&corrected(&y, 10.0));
    y[0][1100..1700].fill(f64::NAN);
    y[1].iter_mut().step_by(9).for_each(|y| *y = f64::NAN);
    let got = corrected(&y, 10.0);
    assert!(error(&got) < 1.1 * whole, "{} {whole}", error(&got));
    assert!(
        got.concat()
            .iter()
            .zip(y.concat())
            .all(|(got, y)| got.is_nan() == y.is_nan())
    );
    // The channel with a few missing is corrected too.
    assert!(
        minus(&got[1], &clean[1])
            .iter()
            .all(|left| left.is_nan() || left.abs() < 0.3 * 16.0)
    );
}

#[test]
fn one_live_channel_gets_what_remove_artifacts_gives() {
    let mut y = moved(&still(10.0, 200.0, 1), &motion(10.0, 200.0));
    let want = solve_with(Method::RemoveArtifacts, &y, 10.0, 1);
    y.push(vec![0.0; 2000]);
    for y in [y[..1].to_vec(), y] {
        assert_eq!(
            solve(&y, 10.0)[0].component(Corrected),
            want[0].component(Corrected)
        );
    }
}

#[test]
fn a_jolt_in_the_first_sample_offsets_nothing() {
    let clean = still(10.0, 100.0, 6);
    let got = solve(
        &moved(
            &clean,
            &sampled(10.0, 100.0, |t| 50.0 * f64::from(t == 0.0)),
        ),
        10.0,
    );
    for (got, clean) in got.iter().zip(&clean) {
        assert_eq!(got.events()[0].kind, EventKind::Pulse);
        assert!(distance(&got.component(Corrected).unwrap()[300..], &clean[300..]) < 0.05);
    }
}

#[test]
fn there_may_be_more_channels_than_samples() {
    let (clean, shift) = (
        still(2.0, 30.0, 200),
        sampled(2.0, 30.0, |t| 30.0 * f64::from(t > 15.0)),
    );
    for (c, got) in solve(&moved(&clean, &shift), 2.0).iter().enumerate() {
        let removed = plus(
            got.component(Steps).unwrap(),
            got.component(Pulses).unwrap(),
        );
        assert!(
            ((removed[34] - removed[27]) / (30.0 * coupling(c)) - 1.0).abs() < 0.2,
            "channel {c}"
        );
    }
}

#[test]
fn a_long_recording_is_judged_by_its_own_parts() {
    // The waves grow tenfold in the second half hour. A shift in the first is below their size.
    let (rate, seconds) = (2.0, 3600.0);
    let gain = sampled(rate, seconds, |t| {
        1.0 + 9.0 * ((t - 1700.0) / 200.0).clamp(0.0, 1.0)
    });
    let clean: Recording = still(rate, seconds, 8)
        .iter()
        .map(|y| y.iter().zip(&gain).map(|(y, gain)| y * gain).collect())
        .collect();
    let shifts = sampled(rate, seconds, |t| {
        12.0 * (f64::from(t > 300.0) - f64::from(t > 600.0))
    });
    for (c, got) in corrected(&moved(&clean, &shifts), rate).iter().enumerate() {
        let left = minus(got, &clean[c]);
        assert!(
            peak(&left[..3000]) < 0.3 * 12.0 * coupling(c).abs(),
            "channel {c}: {}",
            peak(&left[..3000])
        );
        assert!(
            distance(&left[5000..], &vec![left[5000]; 2200]) < 0.5,
            "channel {c}"
        );
    }
}

#[test]
fn a_strong_heartbeat_is_no_motion_at_an_end_or_a_gap() {
    for (rate, hz, phase) in [(10.0, 1.2, 1.0), (7.8, 0.9, 0.0), (25.0, 1.6, 2.5)] {
        let beat = sampled(rate, 120.0, |t| 30.0 * (TAU * hz * t + phase).sin());
        let mut y = moved(&still(rate, 120.0, 8), &beat);
        let gap = (50.0 * rate) as usize..(56.0 * rate) as usize;
        y[..5]
            .iter_mut()
            .for_each(|y| y[gap.clone()].fill(f64::NAN));
        for got in solve(&y, rate) {
            assert!(got.events().is_empty(), "{rate} Hz: {:?}", got.events());
        }
    }
}

/// The share of a `response` that each channel gains when it is added to the `active` ones.
fn gained(y: &Recording, response: &[f64], is_active: impl Fn(usize) -> bool) -> Vec<f64> {
    let add = |(c, y): (usize, &Vec<f64>)| {
        if is_active(c) {
            plus(y, response)
        } else {
            y.clone()
        }
    };
    let with = corrected(&y.iter().enumerate().map(add).collect(), 10.0);
    let slopes = |x: &[f64]| Vec::from_iter((20..response.len()).map(|t| x[t] - x[t - 20]));
    let inner = |x: &[f64]| {
        slopes(x)
            .iter()
            .zip(slopes(response))
            .map(|(a, b)| a * b)
            .sum::<f64>()
    };
    let share =
        |(with, without): (&Vec<f64>, Vec<f64>)| inner(&minus(with, &without)) / inner(response);
    with.iter().zip(corrected(y, 10.0)).map(share).collect()
}

fn responses(seconds: f64, height: f64) -> Vec<f64> {
    sampled(10.0, seconds, |t| {
        height * (-((t % 40.0 - 20.0) / 4.5).powi(2)).exp()
    })
}

#[test]
fn a_response_hardly_leaks_when_movements_follow_the_task() {
    // Each nod covers the steepest rise of the response, and a large one takes that with it.
    for (size, hz, kept) in [(8.0, 0.5, 0.7), (40.0, 0.5, 0.5), (20.0, 0.0, 0.5)] {
        let nods = sampled(10.0, 320.0, |t| {
            size * (-((t % 40.0 - 16.0) / 1.2).powi(2)).exp() * (TAU * hz * t).cos()
        });
        let y = moved(&still(10.0, 320.0, 20), &nods);
        let shares = gained(&y, &responses(320.0, 4.0), |c| c < 10);
        // To take the direction of the motion out of the response would leak 0.11.
        let mean = |of: &[f64]| of.iter().map(|share| share.abs()).sum::<f64>() / 10.0;
        assert!(
            mean(&shares[..10]) > kept && mean(&shares[10..]) < 0.05,
            "{shares:?}"
        );
    }
}

#[test]
fn a_response_far_above_the_noise_is_no_motion() {
    let shares = gained(&still(10.0, 320.0, 8), &responses(320.0, 40.0), |c| c < 4);
    assert!(
        shares[..4].iter().all(|share| (share - 1.0).abs() < 0.03),
        "{shares:?}"
    );
}

#[test]
fn a_stretch_with_the_cap_off_costs_the_rest_no_response() {
    let mut y = still(10.0, 330.0, 4);
    for (y, seed) in y.iter_mut().zip(50..) {
        let mut level = 300.0;
        for (y, z) in y[2000..].iter_mut().zip(noise(1300, 1.0, seed)) {
            level += 5.0 * z;
            *y = level + 40.0 * z;
        }
    }
    let mut response = responses(330.0, 3.0);
    response[1600..].fill(0.0);
    let shares = gained(&y, &response, |_| true);
    assert!(
        shares.iter().all(|share| (share - 1.0).abs() < 0.05),
        "{shares:?}"
    );
}

#[test]
fn the_figures_and_severities_are_as_defined() {
    let y = moved(&still(4.0, 200.0, 6), &motion(4.0, 200.0));
    let centred = |mut x: Vec<f64>| {
        let mut sorted = x.clone();
        sorted.sort_by(f64::total_cmp);
        x.iter_mut().for_each(|x| *x -= sorted[sorted.len() / 2]);
        x
    };
    let swings = |x: &[f64]| {
        let mean = |x: &[f64]| x.iter().sum::<f64>() / x.len() as f64;
        let swing = |t: usize| mean(&x[t..(t + 8).min(800)]) - mean(&x[t.saturating_sub(8)..t]);
        [vec![0.0], centred((1..800).map(swing).collect())].concat()
    };
    // One channel alone takes another path.
    for (got, y) in solve(&y, 4.0)
        .iter()
        .zip(&y)
        .chain(solve(&y[..1].to_vec(), 4.0).iter().zip(&y))
    {
        let (before, after) = (swings(y), swings(got.component(Corrected).unwrap()));
        let moving = Vec::from_iter(
            got.events()
                .iter()
                .flat_map(|event| event.start..=event.end),
        );
        let power = |x: &[f64]| x.iter().map(|x| x * x).sum::<f64>();
        let within = power(&Vec::from_iter(moving.iter().map(|&t| after[t])));
        let at_rest = (power(&after) - within) / (799 - moving.len()) as f64;
        let figures = got.motion().unwrap();
        assert_eq!(figures.time_in_motion, moving.len() as f64 / 800.0);
        assert!((figures.variance_removed - (1.0 - power(&after) / power(&before))).abs() < 1e-9);
        let left = (within - at_rest * moving.len() as f64) / power(&after);
        assert!((figures.motion_left - left.max(0.0)).abs() < 1e-9 && !moving.is_empty());
        let mut sizes = Vec::from_iter(after[1..].iter().map(|x| x.abs()));
        sizes.sort_by(f64::total_cmp);
        for event in got.events() {
            let (span, unit) = (event.start..=event.end, sizes[399] / 0.674_49);
            let share = |t: usize| 1.0 / (1.0 + (5.0 * unit / (before[t] - after[t])).powi(2));
            let seconds = span.clone().map(share).sum::<f64>() / 4.0;
            let want = ((peak(&after[span]) / unit).powi(2) + seconds).sqrt();
            assert!((event.severity / want - 1.0).abs() < 1e-5);
        }
    }
}

#[test]
fn a_movement_is_severe_if_it_drowns_the_signal_for_long_and_not_if_it_is_well_corrected() {
    let spike = sampled(10.0, 200.0, |t| 10.0 * (-((t - 50.0) / 0.15).powi(2)).exp());
    let mut y = moved(&still(10.0, 200.0, 12), &spike);
    for (y, seed) in y.iter_mut().zip(20..) {
        let mut level = 0.0;
        for (t, z) in noise(2000, 6.0, seed).iter().enumerate() {
            level += z * f64::from((1200..1400).contains(&t));
            y[t] += level;
        }
    }
    let got = solve(&y, 10.0);
    let severe_at = |t: usize| {
        let events = got.iter().flat_map(Channel::events);
        events
            .filter(|e| (e.start..=e.end).contains(&t) && e.severity >= 4.0)
            .count()
    };
    assert!(
        severe_at(500) <= 2 && severe_at(1270) == 12,
        "{} {}",
        severe_at(500),
        severe_at(1270)
    );
    let dead = solve(&vec![vec![f64::NAN; 200], vec![1.0; 200]], 10.0);
    assert!(dead[0].motion().is_none() && dead[1].motion().unwrap().variance_removed == 0.0);
}
