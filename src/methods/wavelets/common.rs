//! The options that every wavelet method has, and the σ and λ that follow from them.

use super::threshold::Rule;
use crate::Result;
use crate::engine::diagnostics;
use crate::engine::settings::{EDGES, LAMBDA, LEVELS, PENALISE_COARSE, SIGMA, THRESHOLD, WAVELET};
use crate::engine::{Component, Dictionary, Edges, Job, Options, Shrinkage};
use crate::signal::colour::Colour;
use crate::signal::{Noise, NoiseEstimator, Record, Sampled, missing};
use crate::wavelet::{Branching, Wavelet};

pub(super) struct Common {
    pub wavelet: Wavelet,
    pub levels: Option<usize>,
    pub periodic: bool,
    pub penalise_coarse: bool,
    sigma: Option<f64>,
    lambda: Option<f64>,
    rule: Rule,
    estimator: NoiseEstimator,
}

impl Common {
    /// The threshold is the one for `function`.
    pub fn new(options: &Options, function: Shrinkage) -> Result<Self> {
        Ok(Self {
            wavelet: Wavelet::named(&options.get(WAVELET))?,
            levels: options.given(LEVELS),
            periodic: options.get(EDGES) == Edges::Periodic,
            penalise_coarse: options.given(PENALISE_COARSE) == Some(true),
            sigma: options.given(SIGMA),
            lambda: options.given(LAMBDA).map(|lambda| lambda[0]),
            rule: Rule::new(options.get(THRESHOLD), function),
            estimator: NoiseEstimator::default(),
        })
    }

    pub fn noise(&mut self, y: &Record) -> Result<Noise> {
        match self.sigma {
            Some(sigma) => Ok(Noise::white(sigma)),
            None => self.estimator.by_haar_details(y),
        }
    }

    /// Like [`noise`](Self::noise), but not 0 if there may be outliers to tell: spikes on a noise-free
    /// record, or anything on one that has a λ.
    pub fn noise_for_outliers(&mut self, y: &Record) -> Result<Noise> {
        let noise = self.noise(y)?;
        let is_spike = |y: &[f64]| y[0] == y[2] && (y[1] - y[0]).abs() > 0.0;
        let has_spikes = || y.parts().any(|part| part.windows(3).any(is_spike));
        match noise.sigma == 0.0 && self.sigma.is_none() && (self.lambda.is_some() || has_spikes())
        {
            true => self.estimator.by_jumps(y).map(Noise::white),
            false => Ok(noise),
        }
    }

    /// Chooses λ for `job`, and records it and σ in its result.
    pub fn choose(&mut self, noise: Noise, job: &mut Job) -> f64 {
        let lambda = self.lambda.unwrap_or_else(|| {
            let present = missing::count_finite(&job.y.real);
            noise.in_sums() * self.rule.threshold(present, job.y.is_complex())
        });
        (job.out.summary.sigma, job.out.lambda[0]) = (noise.sigma, lambda);
        lambda
    }

    /// Warns if the default λ has left a signal a `rest` that is plainly not white, or if its noise is uneven.
    pub fn review(&self, noise: Noise, rest: Component, job: &mut Job) -> Result<()> {
        if self.sigma.is_some() || self.lambda.is_some() || job.y.rows < job.y.len() {
            return Ok(());
        }
        let loudest = Sampled::evenly(&job.y.real).loudest(noise.sigma);
        job.out.warn(diagnostics::uneven_noise(loudest))?;
        let [rest] = job.out.parts([rest]);
        let doubt = diagnostics::correlated_noise(Colour::of(rest, noise, 0.0));
        job.out.warn(doubt)
    }
}

/// The tree that holds `dictionary`, unless it is made of cosines.
pub(super) fn branching(dictionary: Dictionary) -> Option<Branching> {
    match dictionary {
        Dictionary::Orthogonal => Some(Branching::Orthogonal),
        Dictionary::Packet => Some(Branching::Packet),
        Dictionary::Undecimated => Some(Branching::Undecimated),
        Dictionary::Cosine => None,
    }
}
