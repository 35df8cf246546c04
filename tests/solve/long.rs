//! Records that are long enough to be solved by windows.

use super::{filter, part, solve};
use crate::common::{correlated, distance, plus, range, recording};
use sparsefilt::Component::{Denoised, Pulses, Steps};
use sparsefilt::{Channel, Edges, Method, Settings};

const N: usize = 140_001;

fn restless() -> Vec<f64> {
    plus(&recording(N, 1), &correlated(N, 0.9, 2))
}

/// The most bytes a sample that a solve holds, and its result.
fn measured(method: Method, settings: &Settings, y: &[f64]) -> (usize, Channel) {
    let mut channel = None;
    let used = allocation_counter::measure(|| channel = Some(solve(method, settings, y)));
    (used.bytes_max as usize / y.len(), channel.unwrap())
}

/// A stretch that is short enough is solved whole, and must have the same middle.
#[test]
fn windows_give_the_optimum_of_the_whole() {
    let cases = [
        (Method::Tara, Edges::Free, false),
        (Method::Tara, Edges::Pinned, true),
        (Method::Lpftvd, Edges::Free, false),
        (Method::Lpfcsd, Edges::Free, true),
    ];
    for (method, edges, has_gaps) in cases {
        let (mut y, mut settings) = (restless(), filter(2, 0.05));
        (0..N)
            .filter(|n| has_gaps && n % 1000 > 969)
            .for_each(|n| y[n] = f64::NAN);
        settings
            .edges(edges)
            .unwrap()
            .sigma(0.4)
            .unwrap()
            .events(false)
            .unwrap();
        let long = solve(method, &settings, &y);
        assert!(
            long.converged() && long.gap() < 1e-9,
            "{method:?}: {}",
            long.gap()
        );
        settings.tolerance(1e-11).unwrap();
        for (stretch, kept) in [(0..20_000, 0..19_000), (N - 20_000..N, 1000..20_000)] {
            let short = part(&solve(method, &settings, &y[stretch.clone()]), Denoised);
            let off = distance(&part(&long, Denoised)[stretch][kept.clone()], &short[kept]);
            assert!(off < 1e-5 * range(&short), "{method:?}: {off:e}");
        }
        // No seam shows as a tiny jump.
        for x in [Steps, Pulses]
            .into_iter()
            .filter_map(|which| long.component(which))
        {
            assert!(
                x.windows(2)
                    .all(|x| x[0] == x[1] || (x[1] - x[0]).abs() > 1e-9),
                "{method:?}"
            );
        }
    }
}

#[test]
fn a_record_whose_windows_cannot_be_solved_is_solved_whole() {
    let (mut y, mut settings) = (restless(), filter(2, 0.05));
    settings.events(false).unwrap();
    let (by_windows, _) = measured(Method::Tara, &settings, &y);
    y[50_000..60_000].fill(f64::NAN);
    let (whole, channel) = measured(Method::Tara, &settings, &y);
    assert!(channel.converged());
    assert!(
        3 * by_windows < 2 * whole,
        "{by_windows} and {whole} bytes a sample"
    );
}

#[test]
fn a_limit_on_the_iterations_holds_and_leaves_a_true_gap() {
    let (y, mut settings) = (restless(), filter(2, 0.05));
    let best = solve(Method::Lpftvd, settings.events(false).unwrap(), &y);
    let early = solve(Method::Lpftvd, settings.max_iterations(4).unwrap(), &y);
    assert!(!early.converged() && early.iterations() == 4);
    assert!((0.0..=early.gap()).contains(&(1.0 - best.cost() / early.cost())));
}
