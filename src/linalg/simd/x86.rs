//! AVX2 and AVX-512.
//!
//! The vector types are private, and a kernel gets at them only through `run_*`. So wherever one
//! of their methods runs, its instructions exist.

use super::portable::Plain;
use super::vector::{AVX2, AVX512, Floats, Isa, Kernel, PORTABLE, Vector};
use std::arch::x86_64::*;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub(super) fn detect() -> u8 {
    let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    let avx512 = is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512dq");
    match (avx2, avx512) {
        (true, true) => AVX512,
        (true, false) => AVX2,
        _ => PORTABLE,
    }
}

macro_rules! instruction_set {
    (
        $isa:ident, $run:ident, $features:literal, $vector:ident($register:ty),
        $splat:ident, $fma:ident, $max:ident, $($name:ident $method:ident $intrinsic:ident),*
    ) => {
        struct $isa;

        impl Isa for $isa {
            const FUSED: bool = true;
            type One = Plain<1, true>;
            type Wide = $vector;
        }

        #[target_feature(enable = $features)]
        pub(super) fn $run<K: Kernel>(kernel: K) -> K::Output {
            kernel.run::<$isa>()
        }

        #[derive(Clone, Copy)]
        #[repr(C, packed(8))]
        struct $vector($register);

        // SAFETY: a register of `f64`, packed to their alignment.
        unsafe impl Floats for $vector {}

        $(impl $name for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: see the module's note.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        })*

        impl Neg for $vector {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                Self::splat(-0.0) - self
            }
        }

        impl Vector for $vector {
            #[inline(always)]
            fn splat(value: f64) -> Self {
                // SAFETY: see the module's note.
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            fn mul_add(self, a: Self, b: Self) -> Self {
                // SAFETY: see the module's note.
                Self(unsafe { $fma(self.0, a.0, b.0) })
            }

            #[inline(always)]
            fn max(self, other: Self) -> Self {
                // SAFETY: see the module's note.
                Self(unsafe { $max(self.0, other.0) })
            }

            #[inline(always)]
            fn zip(pair: [Self; 2]) -> [Self; 2] {
                // SAFETY: see the module's note.
                unsafe { Self::shuffle::<true>(pair) }
            }

            #[inline(always)]
            fn unzip(pair: [Self; 2]) -> [Self; 2] {
                // SAFETY: see the module's note.
                unsafe { Self::shuffle::<false>(pair) }
            }
        }
    };
}

instruction_set! {
    Avx2, run_avx2, "avx2,fma", Four(__m256d),
    _mm256_set1_pd, _mm256_fmadd_pd, _mm256_max_pd,
    Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd
}

instruction_set! {
    Avx512, run_avx512, "avx2,fma,avx512f,avx512vl,avx512dq", Eight(__m512d),
    _mm512_set1_pd, _mm512_fmadd_pd, _mm512_max_pd,
    Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd
}

impl Four {
    #[inline(always)]
    unsafe fn shuffle<const ZIP: bool>([Self(a), Self(b)]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the caller has AVX2.
        unsafe {
            // Swapping the middle lanes of each, and swapping alternate lanes between the two.
            const MIDDLE: i32 = 0b11_01_10_00;
            let (a, b) = match ZIP {
                true => (
                    _mm256_permute4x64_pd::<MIDDLE>(a),
                    _mm256_permute4x64_pd::<MIDDLE>(b),
                ),
                false => (a, b),
            };
            let (a, b) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            match ZIP {
                true => [Self(a), Self(b)],
                false => [
                    Self(_mm256_permute4x64_pd::<MIDDLE>(a)),
                    Self(_mm256_permute4x64_pd::<MIDDLE>(b)),
                ],
            }
        }
    }
}

impl Eight {
    #[inline(always)]
    unsafe fn shuffle<const ZIP: bool>([Self(a), Self(b)]: [Self; 2]) -> [Self; 2] {
        // SAFETY: the caller has AVX-512.
        unsafe {
            let (first, onward) = match ZIP {
                true => (_mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), 4),
                false => (_mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), 1),
            };
            let second = _mm512_add_epi64(first, _mm512_set1_epi64(onward));
            [
                Self(_mm512_permutex2var_pd(a, first, b)),
                Self(_mm512_permutex2var_pd(a, second, b)),
            ]
        }
    }
}
