//! Streams on one core: their share of the recording's own time, and a run of 10^8 samples.

#[path = "../tests/common/mod.rs"]
mod common;
mod memory;

use common::{correlated, minus, noise, plus, recording, rmse};
use sparsefilt::Component::{Corrected, Denoised};
use sparsefilt::{Method, Settings, Signals, Solution, Solver, Stream};
use std::time::Instant;

/// Pushes the channels in blocks, as an acquisition loop at this rate would.
fn pace(title: &str, method: Method, settings: &Settings, y: &[Vec<f64>], rate: f64, block: usize) {
    let (channels, samples) = (y.len(), y[0].len());
    let frames = Vec::from_iter((0..samples * channels).map(|k| y[k % channels][k / channels]));
    let (bytes, (opening, seconds)) = memory::peak_bytes(|| {
        let mut stream = Stream::new(method, settings, channels).unwrap();
        let mut part = Solution::default();
        let seconds = Vec::from_iter(frames.chunks_exact(block * channels).map(|frames| {
            let start = Instant::now();
            stream
                .push_strided(frames, block, channels, 1, &mut part)
                .unwrap();
            start.elapsed().as_secs_f64()
        }));
        assert!(part.channels().iter().all(|own| own.error().is_none()));
        (stream.opening(), seconds)
    });
    let (early, late) = seconds.split_at(opening.div_ceil(block) + 1);
    let share = |pushes: &[f64]| pushes.iter().sum::<f64>() * rate / (pushes.len() * block) as f64;
    let slowest = |pushes: &[f64]| 1e3 * common::peak(pushes);
    println!(
        "{title}, {channels} channels at {rate} Hz in blocks of {block}: {:.3} of the time, {:.1} MB; \
         slowest push {:.1} ms, and {:.1} ms in the opening stretch",
        share(&seconds),
        bytes as f64 / 1e6,
        slowest(late),
        slowest(early)
    );
}

/// Slow waves and noise, with a step or a pulse every 1000 samples.
fn calm(n: usize, seed: u64) -> Vec<f64> {
    let clean = |t: usize| {
        (0.02 * t as f64).sin()
            + 3.0 * f64::from(t % 4000 < 2000)
            + 4.0 * f64::from(t % 2000 / 4 == 250)
    };
    let shifted = Vec::from_iter((0..n).map(|t| clean(t + 37 * seed as usize)));
    plus(&shifted, &noise(n, 0.3, seed))
}

fn paces() {
    let [calm, busy] =
        [calm, recording].map(|make| Vec::from_iter((0..64).map(|seed| make(60_000, seed))));
    let filter = |cutoff| Settings::new().cutoff(cutoff).unwrap().clone();
    let unlisted = filter(0.02).events(false).unwrap().clone();
    for (title, method, settings, y) in [
        (
            "tara at a cut-off of 0.02",
            Method::Tara,
            filter(0.02),
            &calm[..],
        ),
        ("  with Events off", Method::Tara, unlisted, &calm),
        (
            "  with ten times the events",
            Method::Tara,
            filter(0.02),
            &busy,
        ),
        ("  at 0.005", Method::Tara, filter(0.005), &calm),
        (
            "  with no cut-off",
            Method::Tara,
            Settings::new(),
            &calm[..8],
        ),
        ("lpftvd at 0.02", Method::Lpftvd, filter(0.02), &calm),
        ("decompose", Method::Decompose, Settings::new(), &calm[..1]),
        ("find_steps", Method::FindSteps, Settings::new(), &calm[..1]),
    ] {
        pace(title, method, &settings, y, 1000.0, 10);
    }
    // The head moves once a minute.
    let moved = |seed: u64| {
        let shift = |t: usize| (seed % 7) as f64 * (t / 600 % 3) as f64 * 10.0;
        let quiet = correlated(6000, 0.9, seed).into_iter().enumerate();
        Vec::from_iter(quiet.map(|(t, y)| y + shift(t)))
    };
    let settings = Settings::new().sample_rate(10.0).unwrap().clone();
    let y = Vec::from_iter((0..100).map(moved));
    pace(
        "correct_motion",
        Method::CorrectMotion,
        &settings,
        &y,
        10.0,
        1,
    );
}

/// One stretch goes round and round, each time from the level at which it ended.
fn endurance(method: Method) {
    const STRETCH: usize = 100_000;
    const ROUNDS: usize = 1000;
    let y = recording(STRETCH, 0);
    let mut settings = Settings::new().cutoff(0.02).unwrap().clone();
    let solve = |settings: &Settings| {
        Solver::new(method, settings)
            .unwrap()
            .solve(Signals::single(&y))
    };
    let whole = solve(&settings).unwrap().channels()[0].clone();
    settings.lambda(whole.lambda()).unwrap();
    let size = rmse(whole.component(Denoised).unwrap(), &y);
    let start = Instant::now();
    let (bytes, ()) = memory::peak_bytes(|| {
        let mut stream = Stream::new(method, &settings, 1).unwrap();
        let mut part = Solution::default();
        for round in 0..ROUNDS {
            let level = round as f64 * (y[STRETCH - 1] - y[0]);
            let block = Vec::from_iter(y.iter().map(|y| y + level));
            stream
                .push_into(Signals::single(&block), &mut part)
                .unwrap();
            if round != 0 && round != ROUNDS - 1 {
                continue;
            }
            let (from, len) = (round * STRETCH + 1000 - part.offset(), STRETCH - 2000);
            let apart = |which| {
                let ours = &part.channels()[0].component(which).unwrap()[from..][..len];
                minus(ours, &whole.component(which).unwrap()[1000..][..len])
            };
            let corrected = apart(Corrected);
            println!(
                "  round {round}, at a level of {level:.0}: denoised is off by {:.1e} of the residual, \
                 and corrected drifts by {:.1e}",
                rmse(&apart(Denoised), &vec![level; len]) / size,
                (corrected[len - 1] - corrected[0]).abs() / size
            );
        }
    });
    println!(
        "{}, 10^8 samples: {:.1} MB with the blocks, {:.0} s",
        method.name(),
        bytes as f64 / 1e6,
        start.elapsed().as_secs_f64()
    );
}

fn main() {
    let has = |word: &str| std::env::args().any(|argument| argument == word);
    if !has("endurance") {
        paces();
    }
    if !has("pace") {
        endurance(if has("tara") {
            Method::Tara
        } else {
            Method::Lpftvd
        });
    }
}
