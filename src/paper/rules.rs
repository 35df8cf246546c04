//! The papers' rules for λ and for the non-convexity.

use super::parameters::Parameters;
use super::route::{self, Attempt};
use super::{input, toolbox};
use crate::filter::butterworth::{Butterworth, Norms};
use crate::filter::polynomial::Basis;
use crate::linalg::precision::Precision;
use crate::linalg::reduce;
use crate::linalg::toeplitz::Padded;
use crate::prox::{MOREAU_FRACTION, tv_lambda};
use crate::{Result, check};

impl<const K: usize> Parameters<K> {
    fn checked(lam: [f64; K], a: [f64; K], sigma: f64) -> Result<Self> {
        input::no_overflow([lam, a].as_flattened(), "sigma", sigma).map(|()| Self { lam, a })
    }

    pub(super) fn select<const J: usize>(self, terms: [usize; J]) -> Parameters<J> {
        Parameters {
            lam: terms.map(|term| self.lam[term]),
            a: terms.map(|term| self.a[term]),
        }
    }
}

/// The three-sigma rule of LPF/TVD (section IV): λ = 3 std(S'H'H w), for white noise w of
/// deviation `sigma`, away from the ends.
pub fn lpftvd_lambda(d: usize, fc: f64, sigma: f64) -> Result<f64> {
    let norms = input::design(d, fc)?.norms();
    let lam = norms.anchors(check::positive("sigma", sigma)?)[1];
    input::no_overflow(&[lam], "sigma", sigma).map(|()| lam)
}

/// The three-sigma rule applied to PATV's condition (43): λ = 3 std(S'H w) where that is largest,
/// for `n` samples of white noise w of deviation `sigma`.
pub fn patv_lambda(d: usize, n: usize, sigma: f64) -> Result<f64> {
    check::positive("sigma", sigma)?;
    check::length(n, d.saturating_add(2), "patv")?;
    let mut basis = Basis::default();
    basis.build(d, n, &[], &mut || Ok(()))?;
    let lam = 3.0 * sigma * basis.largest_step_norm();
    input::no_overflow(&[lam], "sigma", sigma).map(|()| lam)
}

/// λ = √N σ / 4 and α = 0.7 / λ (MTVD, section VIII).
pub fn mtvd_parameters(n: usize, sigma: f64) -> Result<Parameters<1>> {
    check::length(n, 1, "mtvd")?;
    let lam = tv_lambda(n, check::positive("sigma", sigma)?);
    Parameters::checked([lam], [MOREAU_FRACTION / lam], sigma)
}

/// λ = (θ λ₀*, (1 − θ) λ₁*) by TARA's equation 36, and a = (r₀‖h‖²/λ₀*, r₁‖h₁‖²/λ₁*), for signals
/// of length `n`.
pub fn lpfcsd_parameters(
    d: usize,
    fc: f64,
    n: usize,
    theta: f64,
    sigma: f64,
    r: [f64; 2],
) -> Result<Parameters<2>> {
    let norms = checked_norms(d, fc, n, theta, sigma, &r, "lpfcsd")?;
    let (lam, anchors) = (norms.lambdas(sigma, theta, 1.0), norms.anchors(sigma));
    let a = [0, 1].map(|i| r[i] * norms.curvatures()[i] / anchors[i]);
    Parameters::checked([lam[0], lam[1]], a, sigma)
}

/// λ = (θ λ₀*, (1 − θ) λ₁*, β λ₁*) and aᵢ = rᵢ‖h‖²/λᵢ, with h₁ for i = 1 and 2 (TARA, equation 37
/// and section III-B), for signals of length `n`. A term whose λ is 0 gets a = 0.
pub fn tara_parameters(
    d: usize,
    fc: f64,
    n: usize,
    theta: f64,
    beta: f64,
    sigma: f64,
    r: [f64; 3],
) -> Result<Parameters<3>> {
    check::positive("beta", beta)?;
    let norms = checked_norms(d, fc, n, theta, sigma, &r, "tara")?;
    let lam = norms.lambdas(sigma, theta, beta);
    let a = |i: usize| {
        if lam[i] > 0.0 {
            r[i] * norms.curvatures()[i] / lam[i]
        } else {
            0.0
        }
    };
    Parameters::checked(lam, [0, 1, 2].map(a), sigma)
}

fn checked_norms(
    d: usize,
    fc: f64,
    n: usize,
    theta: f64,
    sigma: f64,
    r: &[f64],
    solver: &str,
) -> Result<Norms> {
    let filter = input::filter_for(d, fc, n)?;
    check::fraction("theta", theta)?;
    check::positive("sigma", sigma)?;
    input::each_non_negative("r", r)?;
    route::banded_or_refuse(filter, &FiniteNorms(filter, n), solver)
}

/// The toolbox's norms: those of the finite matrices' response to an impulse in the middle.
struct FiniteNorms(Butterworth, usize);

impl Attempt for FiniteNorms {
    type Output = Norms;

    fn run<T: Precision>(&self) -> Result<Norms> {
        let Self(filter, n) = *self;
        let mut impulse = Padded::<T>::zeros(n)?;
        impulse[n.div_ceil(2) - 1] = 1.0.into();
        let w = toolbox::divide(filter, impulse)?;
        let mut head = Padded::zeros(n - 1)?;
        head.copy_from_slice(&w[..n - 1]);
        let b = filter.b(n);
        let h = [b.times(&w)?, filter.b1(n).times(&head)?];
        let norm = |x: &Padded<T>| reduce::sum(x, |x| x.rounded().powi(2)).sqrt();
        let back = |h| toolbox::divide(filter, b.transposed().times(h)?);
        let p = [norm(&back(&h[0])?), norm(&back(&h[1])?)];
        Ok(Norms {
            h: h.each_ref().map(norm),
            p,
        })
    }
}
