//! The options that every wavelet method has, and the σ and λ that follow from them.

use super::threshold::Rule;
use crate::Result;
use crate::engine::settings::{EDGES, LAMBDA, LEVELS, PENALISE_COARSE, SIGMA, THRESHOLD, WAVELET};
use crate::engine::{Dictionary, Edges, Job, Options, Shrinkage};
use crate::signal::{missing, noise};
use crate::wavelet::{Branching, Wavelet};

pub(super) struct Common {
    pub wavelet: Wavelet,
    pub levels: Option<usize>,
    pub periodic: bool,
    pub penalise_coarse: bool,
    sigma: Option<f64>,
    lambda: Option<f64>,
    rule: Rule,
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
        })
    }

    /// Chooses σ and λ for `job`, and records them in its result.
    pub fn choose(&mut self, job: &mut Job, scratch: &mut Vec<f64>) -> Result<(f64, f64)> {
        let sigma = match self.sigma {
            Some(sigma) => sigma,
            None => noise::from_haar_details(&job.y, scratch)?,
        };
        let lambda = self.lambda.unwrap_or_else(|| {
            let present = missing::count_finite(&job.y.real);
            sigma * self.rule.threshold(present, job.y.is_complex())
        });
        (job.out.summary.sigma, job.out.lambda[0]) = (sigma, lambda);
        Ok((sigma, lambda))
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
