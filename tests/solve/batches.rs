//! Many channels in one call, progress and cancellation.

use crate::common::{distance, range, recording};
use crate::{every_method, filter, part, solve};
use sparsefilt::Component::Denoised;
use sparsefilt::{ErrorKind, Method, Signals, Solution, Solver};
use std::ops::ControlFlow::{Break, Continue};

const N: usize = 300;

/// Channels in different units. Some lack the same samples, and one lacks others.
fn channels(count: usize) -> Vec<Vec<f64>> {
    let channel = |c: usize| {
        let mut y: Vec<f64> = recording(N, c as u64)
            .iter()
            .map(|y| y * 10f64.powi(c as i32 - 9))
            .collect();
        y[100..if c >= 8 { 110 } else { 100 }].fill(f64::NAN);
        y[200..if c == 2 { 205 } else { 200 }].fill(f64::NAN);
        y
    };
    (0..count).map(channel).collect()
}

#[test]
fn a_batch_matches_its_channels_alone_in_any_layout_and_on_any_threads() {
    let columns = channels(21);
    let by_rows: Vec<f64> = (0..N)
        .flat_map(|n| columns.iter().map(move |y| y[n]))
        .collect();
    let orders = [1, 3, 4].map(|d| (Method::Tara, filter(d, 0.01)));
    for (method, mut settings) in every_method().into_iter().chain(orders) {
        let mut run = |threads, signals| {
            Solver::new(method, settings.threads(threads).unwrap())
                .unwrap()
                .solve(signals)
                .unwrap()
        };
        let flat = columns.concat();
        let serial = run(1, Signals::columns(&flat, 21).unwrap());
        let threaded = run(3, Signals::strided(&by_rows, N, 21, 21, 1).unwrap());
        for ((y, got), again) in columns
            .iter()
            .zip(serial.channels())
            .zip(threaded.channels())
        {
            let want = solve(method, &settings, y);
            assert!(got.converged() && got.sigma() == want.sigma());
            let off = distance(&part(got, Denoised), &part(&want, Denoised)) / range(y);
            // Rounding differs, and TARA's optimum is all but flat in some directions.
            assert!(off < 1e-5, "{method:?}: {off:e}");
            assert_eq!(part(got, Denoised), part(again, Denoised));
        }
    }
}

#[test]
fn a_dead_channel_or_one_with_a_bad_sample_reports_itself() {
    let mut columns = channels(5);
    columns[0].fill(f64::NAN);
    columns[3].fill(f64::INFINITY);
    let mut solver = Solver::new(Method::Tara, &filter(2, 0.02)).unwrap();
    let mut run =
        |columns: &[Vec<f64>]| solver.solve(Signals::columns(&columns.concat(), columns.len())?);
    for (c, channel) in run(&columns).unwrap().channels().iter().enumerate() {
        let dead = c == 0 || c == 3;
        assert_eq!(
            channel.error().map(|error| error.kind()),
            dead.then_some(ErrorKind::BadData)
        );
        assert!(channel.converged() != dead && part(channel, Denoised)[0].is_nan() == dead);
    }
    assert_eq!(run(&columns[..1]).unwrap_err().kind(), ErrorKind::BadData);
    for (value, words) in [(f64::INFINITY, "Inf"), (-6.6e245, "-6.6e245")] {
        columns[4][7] = value;
        let solution = run(&columns).unwrap();
        let message = solution.channels()[4].error().unwrap().to_string();
        assert!(
            message.contains(&format!("channel 5 of y is {words}")) && message.contains("sample 8")
        );
        assert!(solution.channels()[1].converged());
        assert_eq!(run(&columns[4..]).unwrap_err().kind(), ErrorKind::BadData);
    }
}

#[test]
fn progress_rises_on_the_calling_thread_and_cancelling_spares_the_solution() {
    let flat = channels(21).concat();
    let signals = Signals::columns(&flat, 21).unwrap();
    let mut solver = Solver::new(Method::Tara, filter(2, 0.02).threads(2).unwrap()).unwrap();
    let (mut solution, mut seen, caller) =
        (Solution::default(), Vec::new(), std::thread::current().id());
    let watch = |fraction| {
        assert_eq!(std::thread::current().id(), caller);
        seen.push(fraction);
        Continue(())
    };
    solver.solve_into(signals, &mut solution, watch).unwrap();
    assert!(seen.is_sorted() && seen.last() == Some(&1.0));

    let before = part(&solution.channels()[0], Denoised);
    let mut calls = 0;
    let stop = |_| {
        calls += 1;
        if calls == 3 { Break(()) } else { Continue(()) }
    };
    let error = solver
        .solve_into(Signals::single(&flat[N..2 * N]), &mut solution, stop)
        .unwrap_err();
    assert_eq!((error.kind(), calls), (ErrorKind::Cancelled, 3));
    assert_eq!(part(&solution.channels()[0], Denoised), before);
    assert_eq!(
        part(&solver.solve(signals).unwrap().channels()[0], Denoised),
        before
    );
}
