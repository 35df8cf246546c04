//! The papers' optimality conditions, as the data of their scatter plots.

use super::route::{self, Attempt};
use super::split::{differences, minus};
use super::{input, toolbox};
use crate::filter::butterworth::Butterworth;
use crate::filter::chain::Chain;
use crate::filter::polynomial::{Basis, sums_after};
use crate::filter::quadratic::Model;
use crate::linalg::precision::Precision;
use crate::linalg::toeplitz::{Padded, combine};
use crate::prox::{TautString, check_alpha, moreau_envelope};
use crate::{Result, buffer, check};

/// The points (u, g) of a scatter plot. At the optimum, g = λφ'(u) where u is not 0, and |g| ≤ λ
/// where it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scatter {
    /// The data term's pull on each penalised value.
    pub g: Vec<f64>,
    /// The penalised values.
    pub u: Vec<f64>,
}

/// The points (Dx, S'e).
fn on_differences(x: &[f64], e: &[f64]) -> Result<Scatter> {
    let mut g = buffer::zeros(x.len() - 1)?;
    sums_after(e, &mut g);
    Ok(Scatter {
        g,
        u: differences(x)?,
    })
}

/// g = S'H'H(y − x) against u = Dx, with H = A⁻¹B (LPF/TVD, equation 29).
pub fn lpftvd_optimality(y: &[f64], x: &[f64], d: usize, fc: f64) -> Result<Scatter> {
    let filter = input::filtered(y, d, fc, "lpftvd")?;
    input::companion("x", x, y.len(), "lpftvd")?;
    let mut chain = Chain::new(filter, true, Model::default());
    chain.resize(y.len(), &[])?;
    chain.factor(&[])?;
    chain.fit(&minus(y, x)?, &[])?;
    let mut g = buffer::zeros(y.len() - 1)?;
    chain.gradient(&mut g);
    input::no_overflow(&g, "fc", fc)?;
    Ok(Scatter {
        g,
        u: differences(x)?,
    })
}

/// g = H'H(y − x) against u = x, with H = B A⁻¹ (TARA, equation 28).
///
/// The paper's condition is for λ₁ = 0. Otherwise g also balances the penalty on Dx, and only its
/// sum over each flat stretch of x is fixed.
pub fn lpfcsd_optimality(y: &[f64], x: &[f64], d: usize, fc: f64) -> Result<Scatter> {
    let filter = input::filtered(y, d, fc, "lpfcsd")?;
    input::companion("x", x, y.len(), "lpfcsd")?;
    let gradients = Gradients {
        filter,
        y,
        x1: x,
        dx2: &buffer::zeros(y.len() - 1)?,
    };
    Ok(route::banded_or_refuse(filter, &gradients, "lpfcsd")?.0)
}

/// With r the residual of TARA's problem (40): first H'r against x₁, as in [`lpfcsd_optimality`],
/// and then H₁'r against Dx₂ (equation 34).
pub fn tara_optimality(
    y: &[f64],
    x1: &[f64],
    x2: &[f64],
    d: usize,
    fc: f64,
) -> Result<(Scatter, Scatter)> {
    let filter = input::filtered(y, d, fc, "tara")?;
    input::companion("x1", x1, y.len(), "tara")?;
    input::companion("x2", x2, y.len(), "tara")?;
    route::banded_or_refuse(
        filter,
        &Gradients {
            filter,
            y,
            x1,
            dx2: &differences(x2)?,
        },
        "tara",
    )
}

struct Gradients<'a> {
    filter: Butterworth,
    y: &'a [f64],
    x1: &'a [f64],
    dx2: &'a [f64],
}

impl Attempt for Gradients<'_> {
    type Output = (Scatter, Scatter);

    fn run<T: Precision>(&self) -> Result<Self::Output> {
        let &Self { filter, y, x1, dx2 } = self;
        let (b, b1) = (filter.b::<T>(y.len()), filter.b1::<T>(y.len()));
        let without_pulses = toolbox::high_pass(filter, &minus(y, x1)?)?;
        let u2 = toolbox::divide(filter, Padded::from_f64(dx2)?)?;
        let mut r = Padded::zeros(b.rows)?;
        combine(Some(&without_pulses), &[(&b1.scaled(-1.0), &u2)], &mut r);
        let scatter = |back: Padded<T>, u: &[f64]| -> Result<Scatter> {
            let g = toolbox::divide(filter, back)?.to_f64()?;
            Ok(Scatter {
                g,
                u: buffer::collect(u.iter().copied())?,
            })
        };
        let on_pulses = scatter(b.transposed().times(&r)?, x1)?;
        Ok((on_pulses, scatter(b1.transposed().times(&r)?, dx2)?))
    }
}

/// g = S'H(y − x) against u = Dx, where H removes the polynomial of degree `d` (PATV, equation 42).
pub fn patv_optimality(y: &[f64], x: &[f64], d: usize) -> Result<Scatter> {
    input::signal(y, d.saturating_add(1).max(2), "patv")?;
    input::companion("x", x, y.len(), "patv")?;
    let mut basis = Basis::default();
    basis.build(d, y.len(), &[], &mut || Ok(()))?;
    let mut e = minus(y, x)?;
    basis.detrend(&mut e);
    on_differences(x, &e)
}

/// The left-hand side of MTVD's equation 32 against u = Dx. It is divided by λ, so at the optimum
/// it lies on the sign function.
pub fn mtvd_optimality(y: &[f64], x: &[f64], lam: f64, alpha: f64) -> Result<Scatter> {
    input::signal(y, 1, "mtvd")?;
    input::companion("x", x, y.len(), "mtvd")?;
    check_alpha("alpha", alpha, check::positive("lam", lam)?)?;
    let mut g = buffer::zeros(y.len())?;
    moreau_envelope(&mut TautString::default(), x, alpha, &mut g)?;
    let mut sum = 0.0;
    for (entry, (x, y)) in g.iter_mut().zip(x.iter().zip(y)) {
        sum += (x - y) / lam - *entry;
        *entry = sum;
    }
    g.pop();
    input::no_overflow(&g, "lam", lam)?;
    Ok(Scatter {
        g,
        u: differences(x)?,
    })
}
