//! The places at which the solution may jump. On noise, ruling out the rest spares the hulls most of their
//! unpredictable work.
//!
//! The solution jumps only the way that y does. And if m times the range of y is below 2λ, the string cannot reach
//! both floor and ceiling within m samples. It then rises only where each mean of up to m samples before is below each
//! such mean after, and likewise for a fall.

use crate::linalg::reduce;
use crate::linalg::simd::{Floats, Isa, Kernel, Vector, dispatch};

/// The samples that are prepared together.
pub(super) const STRETCH: usize = 1024;

/// A stretch that turns less than once in this many samples gains nothing from filtering its turns.
const SMOOTH: usize = 16;

/// Longer means rule out too few more places to pay for themselves.
const LONGEST_MEAN: usize = 64;

#[repr(C, align(64))]
pub(super) struct Turns {
    /// For each sample but the first: the sign of the jump that the solution may make before it, or 0 if it makes none.
    pub signs: [f64; STRETCH],
    means: [f64; STRETCH],
    /// How far the means before each place go the way of its jump, and those after it go against that.
    extremes: [[f64; STRETCH]; 2],
}

impl Turns {
    pub fn new() -> Self {
        Self {
            signs: [0.0; _],
            means: [0.0; _],
            extremes: [[0.0; _]; 2],
        }
    }

    /// Finds the signs for a stretch, and returns whether it is monotone.
    #[inline(never)]
    pub fn find(&mut self, y: &[f64], lambda: f64) -> bool {
        dispatch(Find(self, y, lambda))
    }
}

struct Find<'a>(&'a mut Turns, &'a [f64], f64);

impl Kernel for Find<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<I: Isa>(self) -> bool {
        let Self(
            Turns {
                signs,
                means,
                extremes,
            },
            y,
            lambda,
        ) = self;
        let (jumps, [before, after]) = (&mut signs[1..y.len()], extremes);
        for (sign, (y, next)) in jumps.iter_mut().zip(y.iter().zip(&y[1..])) {
            *sign = next - y;
        }
        let pairs = jumps.iter().zip(jumps.iter().skip(1));
        let reversals = pairs.filter(|(a, b)| (**a > 0.0) != (**b > 0.0)).count();
        if SMOOTH * reversals < y.len() {
            return reversals == 0;
        }
        let (low, high) = reduce::bounds(y);
        means
            .iter_mut()
            .zip(y)
            .for_each(|(mean, y)| *mean = y - low);
        before.fill(f64::NEG_INFINITY);
        after.fill(f64::NEG_INFINITY);
        // There is a mean of m samples from each of the first `count`.
        let (mut m, mut count, width) = (1, y.len(), I::Wide::COUNT);
        while m <= LONGEST_MEAN && m < count && m as f64 * (high - low) < 2.0 * lambda {
            let vectors = (count - m) / width;
            let signs = &I::Wide::view(&signs[m..])[..vectors];
            let before = &mut I::Wide::view_mut(&mut before[m..])[..vectors];
            let after = &mut I::Wide::view_mut(&mut after[m..])[..vectors];
            for (at, &sign) in signs.iter().enumerate() {
                let means = &mut means[at * width..][..m + width];
                let (left, right) = (I::Wide::load(means), I::Wide::load(&means[m..]));
                (before[at], after[at]) =
                    (before[at].max(sign * left), after[at].max(-sign * right));
                (I::Wide::splat(0.5) * (left + right)).store(means);
            }
            (m, count) = (2 * m, vectors * width);
        }
        for (sign, (before, after)) in signs.iter_mut().zip(before.iter().zip(after)) {
            // A choice here would compile to a masked store, which is very slow on AMD's AVX2.
            *sign *= f64::from(*before <= -*after);
        }
        false
    }
}
