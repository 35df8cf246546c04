//! Vectors in plain Rust: single lanes, and pairs for any processor.

use super::vector::{Floats, Isa, Vector};
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Plain<const N: usize, const FUSED: bool>([f64; N]);

// SAFETY: a transparent array of `f64`.
unsafe impl<const N: usize, const FUSED: bool> Floats for Plain<N, FUSED> {}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<const N: usize, const FUSED: bool> $name for Plain<N, FUSED> {
            type Output = Self;
            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for lane in 0..N {
                    self.0[lane] = self.0[lane].$method(other.0[lane]);
                }
                self
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize, const FUSED: bool> Neg for Plain<N, FUSED> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::splat(-0.0) - self
    }
}

impl<const N: usize, const FUSED: bool> Vector for Plain<N, FUSED> {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    fn mul_add(mut self, a: Self, b: Self) -> Self {
        if !FUSED {
            return self * a + b;
        }
        for lane in 0..N {
            self.0[lane] = self.0[lane].mul_add(a.0[lane], b.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn zip(pair: [Self; 2]) -> [Self; 2] {
        let mut zipped = pair;
        for at in 0..2 * N {
            zipped[at / N].0[at % N] = pair[at % 2].0[at / 2];
        }
        zipped
    }

    #[inline(always)]
    fn unzip(zipped: [Self; 2]) -> [Self; 2] {
        let mut pair = zipped;
        for at in 0..2 * N {
            pair[at % 2].0[at / 2] = zipped[at / N].0[at % N];
        }
        pair
    }

    #[inline(always)]
    fn max(self, mut other: Self) -> Self {
        for lane in 0..N {
            let (a, b) = (self.0[lane], other.0[lane]);
            other.0[lane] = if a > b { a } else { b };
        }
        other
    }
}

pub(super) struct Portable;

const BASELINE_FUSES: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

impl Isa for Portable {
    const FUSED: bool = BASELINE_FUSES;
    type One = Plain<1, BASELINE_FUSES>;
    type Wide = Plain<2, BASELINE_FUSES>;
}
