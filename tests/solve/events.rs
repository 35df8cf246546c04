//! The events that the papers' methods list.

use crate::common::{correlated, held, noise, plus, rmse};
use crate::{every_method, filter, solve};
use sparsefilt::{Channel, Component, Event, EventKind, Method, Result, Settings, WarningKind};

const N: usize = 1000;
const STEPS: [(usize, f64); 3] = [(230, 7.0), (500, -9.0), (790, 6.0)];

fn series(f: impl Fn(usize) -> f64) -> Vec<f64> {
    (0..N).map(f).collect()
}

fn staircase() -> Vec<f64> {
    series(|t| {
        STEPS
            .iter()
            .map(|&(at, size)| size * f64::from(t >= at))
            .sum()
    })
}

fn with_steps() -> impl Iterator<Item = (Method, Settings)> {
    let all = every_method().into_iter();
    all.filter(|own| own.0 != Method::Lpfcsd)
}

fn is_near(event: &Event, (at, size): (usize, f64), errors: f64) -> bool {
    (event.start..=event.end + 6).contains(&(at + 3))
        && (event.size - size).abs() <= errors * event.error
}

#[test]
fn two_errors_cover_most_true_sizes_and_little_else_is_listed() {
    for (method, settings) in with_steps() {
        for correlation in [0.0, 0.7] {
            let (mut misses, mut listed) = (Vec::new(), 0);
            for seed in 0..40 {
                let y = plus(&staircase(), &correlated(N, correlation, seed));
                let got = solve(method, &settings, &y);
                for step in STEPS {
                    let near = got.events().iter().find(|own| is_near(own, step, 9.0));
                    misses.extend(near.map(|own| (own.size - step.1).abs() / own.error));
                }
                listed += got.events().len();
            }
            let covered = misses.iter().filter(|&&own| own <= 2.0).count();
            let usual = rmse(&misses, &vec![0.0; misses.len()]);
            assert!(
                covered >= 102 && (0.75..1.25).contains(&usual) && listed <= 126,
                "{method:?} at {correlation}: {covered} of 120, {usual} errors, {listed} listed"
            );
        }
    }
}

#[test]
fn in_white_noise_a_size_is_nearly_as_good_as_the_difference_of_two_means() {
    let (x, least) = (
        series(|t| 5.0 * f64::from(t >= 500)),
        (4.0 / N as f64).sqrt(),
    );
    for (method, settings) in with_steps() {
        let size = |seed: u64| {
            let got = solve(method, &settings, &plus(&x, &noise(N, 1.0, seed)));
            let near = got
                .events()
                .iter()
                .filter(|own| own.start.abs_diff(500) < 3);
            near.map(|own| own.size).sum()
        };
        let ratio = rmse(&Vec::from_iter((0..30).map(size)), &[5.0; 30]) / least;
        assert!(ratio < 2.0, "{method:?}: {ratio}");
    }
}

#[test]
fn false_alarms_bounds_what_noise_alone_gives() -> Result<()> {
    let count = |false_alarms: f64| {
        let mut settings = Settings::new();
        settings.lambda(&[1.0])?.false_alarms(false_alarms)?;
        let each = (0..20).map(|seed| solve(Method::Tvd, &settings, &correlated(N, 0.5, seed)));
        Result::Ok(each.map(|got| got.events().len()).sum::<usize>())
    };
    assert!(count(0.05)? <= 3 && count(5.0)? > 10);
    Ok(())
}

#[test]
fn listing_changes_no_component_and_no_figure() -> Result<()> {
    let y = plus(&staircase(), &noise(N, 1.0, 2));
    let figures = |got: &Channel| {
        (
            got.cost(),
            got.gap(),
            got.iterations(),
            got.lambda().to_vec(),
        )
    };
    for (method, mut settings) in every_method() {
        let listed = solve(method, &settings, &y);
        let plain = solve(method, settings.events(false)?, &y);
        assert!(listed.is_tested() && !listed.events().is_empty());
        assert!(!plain.is_tested() && plain.events().is_empty());
        assert_eq!(figures(&listed), figures(&plain));
        assert_eq!(
            listed.component(Component::Denoised),
            plain.component(Component::Denoised)
        );
    }
    assert!(!solve(Method::Tvd, Settings::new().lambda(&[3.0])?, &y).is_tested());
    assert!(!solve(Method::Tvd, &Settings::new(), &y[228..232]).is_tested());
    Ok(())
}

#[test]
fn awkward_records_give_each_step_once() {
    let noisy = plus(&staircase(), &noise(N, 0.5, 3));
    let some_of = |keeps: fn(usize) -> bool| series(|t| if keeps(t) { noisy[t] } else { f64::NAN });
    let smoothed = |t: usize| {
        (0..4)
            .map(|k| 0.25 * staircase()[t.saturating_sub(k)])
            .sum()
    };
    let records = [
        ("clean", staircase()),
        (
            "missing",
            some_of(|t| t % 7 != 3 && !(497..503).contains(&t)),
        ),
        (
            "held",
            held(&noisy.iter().copied().step_by(2).collect::<Vec<_>>(), 2.0),
        ),
        ("rounded", series(|t| noisy[t].round())),
        ("gradual", plus(&series(smoothed), &noise(N, 0.2, 4))),
        ("sloping", series(|t| noisy[t] + 0.05 * t as f64)),
    ];
    for (name, y) in records {
        for (method, settings) in with_steps() {
            let got = solve(method, &settings, &y);
            let is_each_near = got
                .events()
                .iter()
                .zip(STEPS)
                .all(|(own, step)| is_near(own, step, 4.0));
            assert!(
                got.events().len() == 3 && is_each_near,
                "{name}, {method:?}: {:?}",
                got.events()
            );
        }
    }
}

#[test]
fn a_pulse_is_one_event_with_its_whole_peak() {
    let flat = |t: usize| 9.0 * f64::from((300..308).contains(&t));
    let round = |t: usize| -14.0 * (-(t as f64 - 700.0).powi(2) / 18.0).exp();
    let y = plus(&series(|t| flat(t) + round(t)), &noise(N, 1.0, 5));
    for method in [Method::Lpfcsd, Method::Tara] {
        let got = solve(method, &filter(2, 0.01), &y);
        assert_eq!(got.events().len(), 2, "{:?}", got.events());
        for (own, pulse) in got.events().iter().zip([(302, 9.0), (700, -14.0)]) {
            assert!(
                own.kind == EventKind::Pulse && is_near(own, pulse, 3.0),
                "{own:?}"
            );
        }
    }
}

#[test]
fn the_troughs_between_pulses_are_no_pulses() {
    let y = plus(&series(|t| 5.0 * (t / 8 % 2) as f64), &noise(N, 0.5, 6));
    let got = solve(Method::Lpfcsd, &filter(2, 0.01), &y);
    assert!(got.events().len() >= 60 && got.events().iter().all(|own| own.size.abs() > 3.0));
}

#[test]
fn events_are_dated_and_uneven_times_are_warned_of() -> Result<()> {
    let y = plus(&staircase(), &noise(N, 0.5, 7));
    let paused = series(|t| -(t as f64) - 50.0 * f64::from(t > 600));
    for (method, mut settings) in with_steps() {
        let got = solve(method, settings.times(&paused)?, &y);
        let times: Vec<f64> = got.events().iter().map(|own| own.time).collect();
        assert_eq!(times, [-230.0, -500.0, -840.0]);
        let is_warned = got
            .warnings()
            .iter()
            .any(|own| own.kind() == WarningKind::UnevenTimes);
        assert_eq!(is_warned, !matches!(method, Method::Tvd | Method::Mtvd));
    }
    assert_eq!(
        solve(Method::Tvd, Settings::new().sample_rate(4.0)?, &y).events()[1].time,
        125.0
    );
    Ok(())
}
