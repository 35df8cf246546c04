//! The core against bare LAPACK and against itself. Each figure is a ratio within this run.

mod cliffs;
#[path = "../tests/common/mod.rs"]
mod common;
mod memory;
mod timer;

use memory::peak_bytes;
use sparsefilt::{Method, Settings, Signals, Solution, Solver, paper};
use std::hint::black_box;
use std::ops::ControlFlow;
use std::time::Instant;
use timer::time;

const N: usize = 1900;

/// Nanoseconds for each sample and iteration.
fn each(seconds: f64, samples: usize, iterations: usize) -> f64 {
    1e9 * seconds / (samples * iterations) as f64
}

/// The time of one `dpbsv` call on a pentadiagonal system of the size of LPF/TVD's at d = 1.
#[cfg(lapack)]
fn bare_lapack() -> f64 {
    let n = N - 2;
    let matrix = [7.0, -4.0, 1.0].repeat(n);
    let calls = (0..2000).map(|_| {
        let (mut band, mut x, mut info) = (matrix.clone(), vec![1.0; n], 0);
        let start = Instant::now();
        // SAFETY: the band has 3 rows and n columns, and x has n entries.
        unsafe {
            lapack::dpbsv(
                b'L', n as i32, 2, 1, &mut band, 3, &mut x, n as i32, &mut info,
            )
        };
        assert_eq!(info, 0);
        start.elapsed().as_secs_f64()
    });
    calls.fold(f64::INFINITY, f64::min)
}

#[cfg(not(lapack))]
fn bare_lapack() -> f64 {
    f64::NAN
}

fn iterations() {
    let y = common::recording(N, 0);
    let lpftvd = |d, fc, nit| each(time(|| paper::lpftvd(&y, d, fc, 1.2, nit).unwrap()), N, nit);
    let (ours, lapack) = (lpftvd(1, 0.02, 30), each(bare_lapack(), N, 1));
    println!(
        "lpftvd iteration / bare dpbsv: {:.2} ({ours:.1} and {lapack:.1} ns a sample)",
        ours / lapack
    );
    for (d, fc) in [(2, 0.044), (3, 0.1), (2, 0.002), (3, 0.001), (4, 0.001)] {
        println!("  at d = {d}, fc = {fc}: {:.1} ns", lpftvd(d, fc, 30));
    }
    let tara = |nit| {
        each(
            time(|| paper::tara2_l1(&y, 1, 0.03, 0.05, 1.3, 0.3, nit).unwrap()),
            N,
            nit,
        )
    };
    let patv = |nit| {
        each(
            time(|| paper::patv_mm(&y, 2, 1.5, nit, Default::default(), 0.0).unwrap()),
            N,
            nit,
        )
    };
    let runs = [
        ("lpftvd", ours, lpftvd(1, 0.02, 1000)),
        ("tara2_L1", tara(30), tara(1000)),
        ("patv_MM", patv(30), patv(1000)),
    ];
    for (name, short, long) in runs {
        println!(
            "{name}, an iteration of 1000 / of 30: {:.2} ({long:.1} and {short:.1} ns a sample)",
            long / short
        );
    }
    let short = common::recording(50, 0);
    let call = time(|| paper::lpftvd(&short, 1, 0.05, 1.2, 1).unwrap());
    println!(
        "lpftvd, one iteration on 50 samples: {:.1} us a call",
        1e6 * call
    );
}

fn tara(d: usize, fc: f64, threads: usize) -> Solver {
    let mut settings = Settings::new();
    settings
        .order(d)
        .unwrap()
        .cutoff(fc)
        .unwrap()
        .threads(threads)
        .unwrap()
        .events(false)
        .unwrap();
    Solver::new(Method::Tara, &settings).unwrap()
}

/// Returns the iterations of the first channel.
fn solve(solver: &mut Solver, signals: Signals, solution: &mut Solution) -> usize {
    solver
        .solve_into(signals, solution, |_| ControlFlow::Continue(()))
        .unwrap();
    assert!(
        solution
            .channels()
            .iter()
            .all(|channel| channel.converged())
    );
    solution.channels()[0].iterations()
}

fn cutoffs() {
    let y = common::recording(N, 0);
    let seconds = [(1, 0.05), (2, 0.05), (2, 0.001), (3, 0.05), (4, 0.05)].map(|(d, fc)| {
        let (mut solver, mut solution, mut steps) = (tara(d, fc, 1), Solution::default(), 0);
        let seconds = time(|| steps = solve(&mut solver, Signals::single(&y), &mut solution));
        let (ms, ns) = (1e3 * seconds, each(seconds, N, steps));
        println!(
            "tara, d = {d}, fc = {fc}: {ms:.2} ms, {steps} iterations, {ns:.0} ns a sample each"
        );
        seconds
    });
    println!(
        "tara at d = 2, fc = 0.001 / fc = 0.05: {:.2}",
        seconds[2] / seconds[1]
    );
}

fn channels() {
    let y: Vec<f64> = (0..64)
        .flat_map(|seed| common::recording(N, seed))
        .collect();
    let (mut solver, mut solution) = (tara(2, 0.05, 1), Solution::default());
    let one_by_one = time(|| {
        for channel in y.chunks(N) {
            solve(&mut solver, Signals::single(channel), &mut solution);
        }
    });
    for threads in [1, 2] {
        let mut solver = tara(2, 0.05, threads);
        let together = time(|| {
            solve(
                &mut solver,
                Signals::columns(&y, 64).unwrap(),
                &mut solution,
            )
        });
        let (ratio, ms) = (one_by_one / together, 1e3 * together);
        println!("64 channels, a loop / one call on {threads} threads: {ratio:.1} ({ms:.1} ms)");
    }
}

fn lengths() {
    let [short, long] = [1_000_000, 10_000_000].map(|n| {
        let y = common::recording(n, 0);
        let start = Instant::now();
        let (bytes, steps) = peak_bytes(|| {
            solve(
                &mut tara(2, 0.05, 1),
                Signals::single(&y),
                &mut Solution::default(),
            )
        });
        let ns = each(start.elapsed().as_secs_f64(), n, steps);
        let bytes = bytes / n;
        println!(
            "tara, N = {n}: {steps} iterations, {ns:.0} ns a sample each, {bytes} bytes a sample"
        );
        ns
    });
    println!(
        "tara, a sample and iteration at N = 1e7 / 1e6: {:.2}",
        long / short
    );
}

/// `decompose` on drift and noise with a step or a pulse every 250 samples, from a new solver.
fn events() {
    let [short, long] = [10_000, 1_000_000].map(|n| {
        let (mut y, mut level) = (common::noise(n, 1.0, 0), 0.0);
        for (t, y) in y.iter_mut().enumerate() {
            let size = 9f64.copysign((t as f64).sin()) + (2.0 * t as f64).sin();
            level += if t % 500 == 125 { size } else { 0.0 };
            *y += level + 3.0 * (t as f64 / 500.0).sin() + if t % 500 == 375 { size } else { 0.0 };
        }
        let run = || Solver::new(Method::Decompose, &Settings::new())?.solve(Signals::single(&y));
        let (bytes, found) = peak_bytes(|| run().unwrap().channels()[0].events().len());
        let bytes = bytes as f64 / n as f64;
        let ns = each(time(|| run().unwrap()), n, 1);
        println!(
            "decompose, N = {n}: {found} events of {}, {ns:.0} ns and {bytes:.0} bytes a sample",
            n / 250
        );
        (ns, bytes)
    });
    println!(
        "decompose, a sample at N = 1e6 / 1e4: time {:.2}, memory {:.2}",
        long.0 / short.0,
        long.1 / short.1
    );
}

/// What the kernels' limits are made of: the latency of a division and a product, and bandwidth.
fn limits() {
    fn chain(link: impl Fn(f64) -> f64) -> f64 {
        const LINKS: usize = 10_000;
        each(
            time(|| (0..LINKS).fold(black_box(1.5), |x, _| link(x))),
            LINKS,
            1,
        )
    }
    let (divide, multiply) = (chain(|x| 2.7 / x), chain(|x| x * 1.000_000_1));
    println!("latency: division {divide:.2} ns, product {multiply:.2} ns");
    for megabytes in [8, 512] {
        let mut data = vec![1.0f64; megabytes << 17];
        let seconds = time(|| black_box(&mut data).iter_mut().for_each(|x| *x += 1.0));
        println!(
            "updating {megabytes} MiB in place: {:.0} GB/s",
            (megabytes << 20) as f64 / seconds / 1e9
        );
    }
}

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let groups: [(&str, fn()); 6] = [
        ("iterations", iterations),
        ("cutoffs", cutoffs),
        ("channels", channels),
        ("lengths", lengths),
        ("events", events),
        ("limits", limits),
    ];
    for (name, run) in groups.into_iter().chain(cliffs::GROUPS) {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
        }
    }
}
