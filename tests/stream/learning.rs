//! What a stream learns of the settings that were left out.

use crate::common::{noise, plus, recording, rmse};
use crate::{filter, lagged, push, stream_one};
use sparsefilt::Component::Denoised;
use sparsefilt::{Method, Settings, Stream, WarningKind};

#[test]
fn the_default_lag_suits_the_method() {
    let lag = |method, settings: &Settings| Stream::new(method, settings, 2).unwrap().lag();
    assert_eq!(lag(Method::Tara, &filter(0.02)), 200);
    assert_eq!(
        lag(
            Method::Tara,
            Settings::new()
                .sample_rate(100.0)
                .unwrap()
                .cutoff(2.0)
                .unwrap()
        ),
        200
    );
    assert_eq!(
        lag(
            Method::CorrectMotion,
            Settings::new().sample_rate(10.0).unwrap()
        ),
        50
    );
    assert_eq!(lag(Method::Decompose, &Settings::new()), 1000);
    assert_eq!(lag(Method::Tvd, &lagged(33)), 33);
}

#[test]
fn the_noise_level_follows_slow_change() {
    let level = |t: usize| 0.1 * 10f64.powf(t as f64 / 30000.0);
    let y = Vec::from_iter(
        noise(30000, 1.0, 4)
            .iter()
            .enumerate()
            .map(|(t, z)| level(t) * z),
    );
    let cases = [
        (Method::Tara, filter(0.02)),
        (Method::Tvd, lagged(200)),
        (Method::Decompose, Settings::new()),
    ];
    for (method, settings) in cases {
        let (mut stream, mut events) = (Stream::new(method, &settings, 1).unwrap(), 0);
        for (k, block) in y.chunks(3000).enumerate() {
            let part = push(&mut stream, block);
            let ratio = part.channels()[0].sigma() / level(3000 * (k + 1));
            assert!((0.7..1.1).contains(&ratio), "{method:?}: {ratio}");
            events += part.channels()[0].events().len();
        }
        assert!(events <= 3, "{method:?}: {events}");
    }
}

#[test]
fn with_nothing_given_most_noise_goes() {
    let clean =
        Vec::from_iter((0..4000).map(|t| (t as f64 / 90.0).sin() + 3.0 * f64::from(t / 700 % 2)));
    let y = plus(&clean, &noise(4000, 0.3, 8));
    for method in [Method::Lpftvd, Method::Tara, Method::Decompose] {
        let found = stream_one(method, &Settings::new(), &y);
        assert!(rmse(found.part(Denoised), &clean) < 0.1, "{method:?}");
        assert_eq!(found.starts(), [700, 1400, 2100, 2800, 3500], "{method:?}");
    }
}

/// An amplifier may be on before its sensor is.
#[test]
fn a_flat_start_teaches_nothing() {
    let clean = Vec::from_iter((0..7000).map(|t| 4.0 * f64::from(t >= 6000)));
    let mut y = plus(&clean, &noise(7000, 0.3, 6));
    y[..5000].fill(0.0);
    let found = stream_one(Method::Lpftvd, &filter(0.02), &y);
    assert!(rmse(&found.part(Denoised)[5200..], &clean[5200..]) < 0.1);
    assert_eq!(found.starts(), [6000]);
}

#[test]
fn a_warning_comes_once_and_counts_from_the_start() {
    let mut y = recording(12000, 2);
    y[7000] = 1e30;
    let mut stream = Stream::new(Method::Lpftvd, &filter(0.02), 1).unwrap();
    let parts = Vec::from_iter(y.chunks(100).map(|block| push(&mut stream, block)));
    let all = parts.iter().flat_map(|part| part.channels()[0].warnings());
    let wild = Vec::from_iter(all.filter(|own| own.kind() == WarningKind::WildSample));
    assert_eq!(wild.len(), 1);
    assert!(wild[0].to_string().contains("sample 7001"), "{}", wild[0]);
}
