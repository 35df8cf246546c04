//! The traits over which a vector kernel is written.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The lanes of the widest vector.
pub(crate) const MAX_LANES: usize = 8;

/// A number for each vector lane. Channels that are solved together have a lane each, and a lone
/// channel has them all.
pub(crate) type Lanes = [f64; MAX_LANES];

/// A type that is some number of `f64`, and no more aligned than one.
///
/// # Safety
///
/// The implementer must be exactly that, so that a slice of `f64` can be viewed as one of it.
pub(crate) unsafe trait Floats: Copy {
    const COUNT: usize = size_of::<Self>() / size_of::<f64>();

    /// As many whole items as `values` holds.
    #[inline(always)]
    fn view(values: &[f64]) -> &[Self] {
        // SAFETY: the layout is the trait's contract, and the length is rounded down.
        unsafe { std::slice::from_raw_parts(values.as_ptr().cast(), values.len() / Self::COUNT) }
    }

    #[inline(always)]
    fn view_mut(values: &mut [f64]) -> &mut [Self] {
        let len = values.len() / Self::COUNT;
        // SAFETY: as in `view`; any bits written are valid as `f64`.
        unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), len) }
    }
}

// SAFETY: an array has no padding, and the alignment of its items.
unsafe impl<T: Floats, const N: usize> Floats for [T; N] {}

/// `COUNT` lanes of `f64` arithmetic.
pub(crate) trait Vector:
    Floats
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    fn splat(value: f64) -> Self;
    /// `self * a + b`, fused where the processor can.
    fn mul_add(self, a: Self, b: Self) -> Self;
    /// The larger in each lane; `other` where either is NaN.
    fn max(self, other: Self) -> Self;

    /// The lanes of the two in turn: a₀ b₀ a₁ b₁ …
    fn zip(pair: [Self; 2]) -> [Self; 2];
    /// The inverse of [`zip`](Self::zip).
    fn unzip(pair: [Self; 2]) -> [Self; 2];

    /// `b - self * a`, fused where the processor can.
    #[inline(always)]
    fn neg_mul_add(self, a: Self, b: Self) -> Self {
        (-self).mul_add(a, b)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self::splat(1.0) / self
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        Self::view(values)[0]
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        Self::view_mut(values)[0] = self;
    }

    /// `values[first]` and every `stride`-th entry after it.
    #[inline(always)]
    fn gather(values: &[f64], first: usize, stride: usize) -> Self {
        assert!(first < starts::<Self>(values, stride));
        let mut lanes = [0.0; MAX_LANES];
        for lane in 0..Self::COUNT {
            // SAFETY: by the assertion, the last lane's index is in range.
            lanes[lane] = unsafe { *values.get_unchecked(first + lane * stride) };
        }
        Self::load(&lanes)
    }

    /// The inverse of [`gather`](Self::gather).
    #[inline(always)]
    fn scatter(self, values: &mut [f64], first: usize, stride: usize) {
        assert!(first < starts::<Self>(values, stride));
        let lanes = self.unpack();
        for lane in 0..Self::COUNT {
            // SAFETY: by the assertion, the last lane's index is in range.
            unsafe { *values.get_unchecked_mut(first + lane * stride) = lanes[lane] };
        }
    }

    /// Lanes that add up to the product of `a` and `b`, as far as they fill whole vectors.
    #[inline(always)]
    fn products(a: &[f64], b: &[f64]) -> Self {
        let mut sum = Self::splat(-0.0);
        for (&a, &b) in Self::view(a).iter().zip(Self::view(b)) {
            sum = a.mul_add(b, sum);
        }
        sum
    }

    /// A lane for the sum of each of the first `COUNT` of `sums`.
    #[inline(always)]
    fn totals(mut sums: [Self; MAX_LANES]) -> Self {
        // Adding neighbouring lanes halves the vectors, until one is left.
        for round in 1..=Self::COUNT.ilog2() {
            for k in 0..Self::COUNT >> round {
                let [even, odd] = Self::unzip([sums[2 * k], sums[2 * k + 1]]);
                sums[k] = even + odd;
            }
        }
        sums[0]
    }

    /// The lanes, and then zeros.
    #[inline(always)]
    fn unpack(self) -> [f64; MAX_LANES] {
        let mut lanes = [0.0; MAX_LANES];
        self.store(&mut lanes);
        lanes
    }
}

/// The number of places in `values` at which lanes that are `stride` apart can start.
#[inline(always)]
fn starts<V: Floats>(values: &[f64], stride: usize) -> usize {
    values
        .len()
        .saturating_sub(stride.saturating_mul(V::COUNT - 1))
}

/// An instruction set. Only `dispatch` can name one, so its vectors exist only where they run.
pub(crate) trait Isa {
    /// Whether `f64::mul_add` is one instruction.
    const FUSED: bool;
    type One: Vector;
    type Wide: Vector;

    /// `a * b + c`, fused where the processor can.
    #[inline(always)]
    fn mul_add(a: f64, b: f64, c: f64) -> f64 {
        if Self::FUSED {
            a.mul_add(b, c)
        } else {
            a * b + c
        }
    }
}

/// Work to be compiled for each instruction set. Mark `run` as `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run<I: Isa>(self) -> Self::Output;
}

/// The instruction sets, from the least to the best.
pub(super) const PORTABLE: u8 = 1;
#[cfg(not(target_arch = "x86_64"))]
pub(super) const NEON: u8 = 2;
pub(super) const AVX2: u8 = 3;
pub(super) const AVX512: u8 = 4;
