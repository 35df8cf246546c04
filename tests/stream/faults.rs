//! What a stream refuses, and channels that die.

use crate::common::{distance, minus, recording, rmse};
use crate::{Output, filter, gather, lagged, push, served, stream_all, stream_one};
use sparsefilt::Component::{Corrected, Denoised};
use sparsefilt::{ErrorKind, Method, Settings, Signals, Solution, Solver, Stream};

fn refusal(method: Method, settings: &Settings, channels: usize) -> String {
    let error = Stream::new(method, settings, channels).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    error.to_string()
}

#[test]
fn a_refusal_names_its_cause() {
    assert!(refusal(Method::Patv, &Settings::new(), 1).contains("patv needs the whole record"));
    assert!(refusal(Method::Tvd, Settings::new().times(&[0.0, 1.0]).unwrap(), 1).contains("Times"));
    assert!(refusal(Method::Tvd, &Settings::new(), 0).contains("channels"));
    assert!(refusal(Method::Tara, &lagged(0), 1).contains("Lag"));
    assert!(refusal(Method::CorrectMotion, &Settings::new(), 2).contains("SampleRate"));
    assert!(
        Solver::new(Method::Tvd, &lagged(9))
            .unwrap_err()
            .to_string()
            .contains("Lag")
    );
}

#[test]
fn a_refused_block_changes_nothing() {
    let y = recording(900, 1);
    let mut stream = Stream::new(Method::Tara, &filter(0.03), 1).unwrap();
    let (mut outputs, mut solution) = ([Output::default()], Solution::default());
    for block in y.chunks(300) {
        stream
            .push_into(Signals::single(block), &mut solution)
            .unwrap();
        let infinite = [block, &[f64::INFINITY]].concat();
        let error = stream
            .push_into(Signals::single(&infinite), &mut solution)
            .unwrap_err();
        assert!(error.kind() == ErrorKind::BadData && error.to_string().contains("301"));
        assert!(
            stream
                .push_into(Signals::columns(block, 2).unwrap(), &mut solution)
                .is_err()
        );
        assert!(
            stream
                .push_strided(block, 301, 1, 0, &mut solution)
                .is_err()
        );
        gather(&solution, &mut outputs);
    }
    gather(&stream.finish().unwrap(), &mut outputs);
    assert!(outputs[0].has_the_bits_of(&stream_one(Method::Tara, &filter(0.03), &y)));
    assert!(
        stream
            .push(Signals::single(&y))
            .unwrap_err()
            .to_string()
            .contains("finished")
    );
}

#[test]
fn a_channel_that_dies_and_returns_harms_no_other() {
    for (method, settings) in served() {
        let count = if matches!(method, Method::Tara | Method::CorrectMotion) {
            8
        } else {
            2
        };
        let mut y = Vec::from_iter((0..count).map(|seed| recording(2400, seed)));
        let before = stream_all(method, &settings, &y);
        y[0][600..1500].fill(f64::NAN);
        y[0][700] = f64::INFINITY;
        let after = stream_all(method, &settings, &y);
        assert!(
            after[0].part(Corrected)[1500..]
                .iter()
                .all(|x| x.is_finite()),
            "{method:?}"
        );
        assert!(
            after[0].starts().iter().any(|&start| start > 1700),
            "{method:?}"
        );
        for (c, (a, b)) in before.iter().zip(&after).enumerate().skip(1) {
            // Motion is told from all the channels together.
            if method == Method::CorrectMotion {
                // Errors in the shifts add up at random, so the levels say nothing.
                let [a, b, y] = [a.part(Corrected), b.part(Corrected), &y[c]]
                    .map(|x| minus(&x[8..], &x[..x.len() - 8]));
                assert!(
                    rmse(&a, &b) < 0.3 * rmse(&a, &y),
                    "{} {}",
                    rmse(&a, &b),
                    rmse(&a, &y)
                );
            } else {
                assert!(a.has_the_bits_of(b), "{method:?}");
            }
        }
    }
}

#[test]
fn a_dead_channel_says_so_until_it_returns() {
    let y = recording(900, 3);
    let mut stream = Stream::new(Method::Lpftvd, &filter(0.04), 1).unwrap();
    let mut is_dead = |block: &[f64]| push(&mut stream, block).channels()[0].error().is_some();
    assert!(!is_dead(&y) && is_dead(&[f64::NAN; 900]) && is_dead(&[f64::NAN]));
    is_dead(&y);
    assert!(!is_dead(&y));
}

#[test]
fn a_stream_shorter_than_its_lag_is_a_whole_record() {
    let y = recording(150, 4);
    let expected = Solver::new(Method::Tara, &filter(0.02))
        .unwrap()
        .solve(Signals::single(&y))
        .unwrap();
    let found = stream_one(Method::Tara, &filter(0.02), &y);
    assert!(
        distance(
            found.part(Denoised),
            expected.channels()[0].component(Denoised).unwrap()
        ) < 1e-6
    );
    let mut empty = Stream::new(Method::Tara, &filter(0.02), 1).unwrap();
    assert_eq!(empty.finish().unwrap().samples(), 0);
}
