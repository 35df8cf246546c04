//! Exact total variation denoising in linear time.
//!
//! The running sum of the solution is the shortest path, a taut string, that stays within λ of the
//! running sum of y and shares its ends. The solution is the slope of that string.
//!
//! A scan finds each straight piece with no memory and hardly a branch, but it reads on past the
//! piece's end, and on a ramp that makes it quadratic. So it has a budget. When that runs out, the
//! [`funnel`] takes over, which touches each sample a bounded number of times.

mod funnel;
mod slot;
mod turns;
mod uneven;

pub(crate) use slot::Slot;
pub(crate) use uneven::denoise_unevenly;

use crate::Result;
use funnel::Funnel;
use std::hint::select_unpredictable;

/// The samples that the scan may read for each one that it settles.
const SCAN_BUDGET: isize = 6;

/// The reads that take as long as starting a piece does.
const PIECE_COST: isize = 8;

/// The most budget that the scan may save up.
const SAVINGS: isize = 1 << 14;

/// A bend of the string: the first sample that is not settled, and the running sum of y less that
/// of the solution before it (0 or ±λ).
#[derive(Clone, Copy)]
struct Bend {
    at: usize,
    slack: f64,
}

/// The workspace of total variation denoising.
#[derive(Default)]
pub(crate) struct TautString {
    funnel: Funnel,
}

impl TautString {
    /// Makes room for any signal of length `n`, after which `denoise` cannot fail.
    pub(crate) fn reserve(&mut self, n: usize) -> Result<()> {
        self.funnel.reserve(n)
    }

    /// Writes the minimiser of ½‖y − x‖² + λ‖Dx‖₁ to `x`.
    pub(crate) fn denoise<S: Slot>(&mut self, y: &[f64], lambda: f64, x: &mut [S]) -> Result<()> {
        if lambda == 0.0 {
            x.iter_mut().zip(y).for_each(|(x, &y)| *x = S::of(y));
            return Ok(());
        }
        let mut bend = Bend { at: 0, slack: 0.0 };
        let mut credit = SAVINGS.min(y.len() as isize);
        while bend.at < y.len() {
            if credit < 0 {
                return self
                    .funnel
                    .settle(&y[bend.at..], lambda, bend.slack, &mut x[bend.at..]);
            }
            let (next, read) = scan(y, lambda, settle_lone_samples(y, lambda, bend, x), x);
            credit = SAVINGS.min(credit) + SCAN_BUDGET * (next.at - bend.at) as isize;
            credit -= read as isize + PIECE_COST;
            bend = next;
        }
        Ok(())
    }
}

/// Settles samples for as long as the next jump of y is too large for the solution to smooth over.
/// [`scan`] would do the same, but here the processor can run ahead.
#[inline(always)]
fn settle_lone_samples<S: Slot>(
    y: &[f64],
    lambda: f64,
    Bend { mut at, mut slack }: Bend,
    x: &mut [S],
) -> Bend {
    while let [value, next, _, ..] = y[at..] {
        let jump = next - value;
        if (jump - slack).abs() <= 3.0 * lambda {
            break;
        }
        let after = -lambda.copysign(jump);
        x[at] = S::of(value + (slack - after));
        (at, slack) = (at + 1, after);
    }
    Bend { at, slack }
}

/// Settles the straight piece that starts at `bend`. Returns its end, and the samples read.
#[inline(always)]
fn scan<S: Slot>(y: &[f64], lambda: f64, bend: Bend, x: &mut [S]) -> (Bend, usize) {
    let rest = &y[bend.at..];
    let origin = rest[0];
    // The slopes that clear the floor and the ceiling so far, and where each is touched.
    let (mut low, mut high) = (bend.slack - lambda, bend.slack + lambda);
    let (mut low_run, mut high_run) = (1, 1);
    let (mut rise, mut run, mut count) = (bend.slack, 1, 1.0);
    let falls = loop {
        if run == rest.len() {
            x[bend.at..].fill(S::of(origin + rise / count));
            return (
                Bend {
                    at: y.len(),
                    slack: 0.0,
                },
                run,
            );
        }
        rise += rest[run] - origin;
        (run, count) = (run + 1, count + 1.0);
        let margin = if run == rest.len() { 0.0 } else { lambda };
        let share = 1.0 / count;
        let (floor, ceiling) = ((rise - margin) * share, (rise + margin) * share);
        let (under, over) = (low - ceiling, floor - high);
        // One test for both sides, since which of them ends a piece is a toss-up.
        if (if under > over { under } else { over }) > 0.0 {
            break under > 0.0;
        }
        low_run = select_unpredictable(floor >= low, run, low_run);
        high_run = select_unpredictable(ceiling <= high, run, high_run);
        low = if floor > low { floor } else { low };
        high = if ceiling < high { ceiling } else { high };
    };
    let ends = [(high_run, high, -lambda), (low_run, low, lambda)];
    let (length, slope, slack) = ends[usize::from(falls)];
    let at = bend.at + length;
    // Most pieces are short, and overshooting their end spares a branch.
    match x[bend.at..].first_chunk_mut::<8>() {
        Some(head) if length <= 8 => head.fill(S::of(origin + slope)),
        _ => x[bend.at..at].fill(S::of(origin + slope)),
    }
    (Bend { at, slack }, run)
}
