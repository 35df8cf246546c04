//! Robust wavelet denoising of signals and images: from a channel to a [`Problem`] and back.

use super::bcr::Bcr;
use super::bridge::Bridge;
use super::coarse::Coarse;
use super::domain::{self, Domain, Margins};
use super::interior::Interior;
use super::problem::{Limits, Problem};
use super::vector::modulus;
use super::{Common, branching, observed};
use crate::Component::{Corrected, Denoised, Pulses, Residual};
use crate::linalg::simd::Aligned;
use crate::solve::engine::{Engine, Job, Tick, Traits};
use crate::solve::solution::Layout;
use crate::wavelet::{Atoms, Branching, Cosines, Grid, Tree};
use crate::{
    Algorithm, Dictionary, Error, ErrorKind, Method, Result, Settings, Shrinkage, Threshold,
    buffer, stats,
};

/// The most levels by default, for a signal and for an image.
const MOST_LEVELS: [usize; 2] = [8, 3];

/// Packets are the default for a signal of at least this many samples, since they converge several
/// times faster. Below it the minimax λ is under 2σ, so their level 0 would fit every outlier.
const LEAST_FOR_PACKETS: usize = 512;

/// A threshold this many times the data's range is never reached, and stands for any larger one.
const UNREACHED: f64 = 1e9;

enum Optimiser {
    Bcr(Bcr),
    Interior(Interior),
}

pub(in crate::solve) struct Robust {
    common: Common,
    is_image: bool,
    /// Whether the dictionary follows from each signal's length.
    picks_dictionary: bool,
    cutpoint: f64,
    limits: Limits,
    optimiser: Optimiser,
    problem: Problem,
    point: Aligned,
    fit: Vec<f64>,
    bridge: Bridge,
}

/// The problem's y is (data − `centre`) / `scale`.
#[derive(Clone, Copy)]
struct Units {
    centre: [f64; 2],
    scale: f64,
}

impl Robust {
    pub fn new(method: Method, settings: &Settings) -> Result<Self> {
        let common = Common::new(settings, "sym4", Threshold::Minimax, Shrinkage::Soft)?;
        let is_image = method == Method::RobustWavelet2;
        let atoms = match branching(settings.dictionary.unwrap_or(Dictionary::Undecimated)) {
            Some(branching) => Atoms::Wavelets(Box::new(Tree::new(&common.wavelet, branching))),
            None if is_image => {
                let allowed = "'undecimated', 'orthogonal' or 'packet'";
                let message = format!("Dictionary is 'cosine', but must be {allowed} for an image");
                return Err(Error::argument(message));
            }
            None => Atoms::Cosines(Cosines::default()),
        };
        let (optimiser, iterations) = match settings.algorithm.unwrap_or(Algorithm::Bcr) {
            Algorithm::Bcr => (Optimiser::Bcr(Bcr::default()), 50_000),
            Algorithm::Interior => (Optimiser::Interior(Interior::default()), 200),
        };
        Ok(Self {
            is_image,
            picks_dictionary: !is_image && settings.dictionary.is_none(),
            cutpoint: settings.cutpoint.unwrap_or(2.0),
            limits: Limits {
                gap: settings.gap_limit(),
                iterations: settings.max_iterations.unwrap_or(iterations),
            },
            optimiser,
            problem: Problem {
                atoms,
                coarse: Coarse::new(&common.wavelet),
                parts: 1,
                y: Vec::new(),
                observed: Vec::new(),
                lambda: 0.0,
                tau: 0.0,
            },
            common,
            point: Aligned::default(),
            fit: Vec::new(),
            bridge: Bridge::default(),
        })
    }

    fn shape(&self, job: &Job) -> Result<Grid> {
        let grid = Grid {
            rows: job.rows,
            columns: job.y.len() / job.rows,
            parts: if job.y_imaginary.is_empty() { 1 } else { 2 },
        };
        if self.is_image && grid.rows.min(grid.columns) < 2 {
            let Grid { rows, columns, .. } = grid;
            let remedy = "robust_wavelet takes a signal";
            let message =
                format!("the image is {rows} x {columns}, but must be at least 2 x 2; {remedy}");
            return Err(Error::new(ErrorKind::TooShort, message));
        }
        if grid.parts == 2 && matches!(self.optimiser, Optimiser::Interior(_)) {
            let message = "y is complex, which Algorithm 'interior' cannot take; use 'bcr'";
            return Err(Error::new(ErrorKind::BadData, message));
        }
        Ok(grid)
    }

    /// With free edges, so much padding that no atom reaches both ends.
    fn margins(&self, levels: usize) -> Margins {
        let (moments, spacing) = (self.common.wavelet.moments(), 1 << levels);
        let (unit, reach) = match self.problem.atoms {
            Atoms::Wavelets(_) => (spacing, 0),
            Atoms::Cosines(_) => (Cosines::longest(levels), Cosines::longest(levels)),
        };
        let (before, after) = match self.common.periodic {
            true => (0, 0),
            false => (
                ((moments - 1) * spacing).max(reach),
                (moments * (spacing - 1)).max(reach),
            ),
        };
        Margins {
            before,
            after,
            unit,
        }
    }

    /// Copies the data into the problem, centred and scaled.
    fn load(&mut self, job: &Job, domain: Domain) -> Result<Units> {
        let Problem {
            y, observed, parts, ..
        } = &mut self.problem;
        *parts = domain.outer.parts;
        buffer::refill(y, domain.outer.len(), 0.0)?;
        buffer::refill(observed, domain.outer.len(), 0.0)?;
        let mut centre = [0.0; 2];
        for (part, series) in [&job.y, &job.y_imaginary].into_iter().enumerate() {
            if !self.common.penalise_coarse {
                buffer::clear_for(&mut self.fit, series.len())?;
                self.fit
                    .extend(series.iter().filter(|value| !value.is_nan()));
                centre[part] = stats::median(&mut self.fit);
            }
            for (value, place) in series.iter().zip(domain.places()) {
                if !value.is_nan() {
                    (y[place + part], observed[place + part]) = (value - centre[part], 1.0);
                }
            }
        }
        let scale = y.iter().fold(0.0, |scale, value| value.abs().max(scale));
        if scale > 0.0 {
            y.iter_mut().for_each(|value| *value /= scale);
        }
        Ok(Units { centre, scale })
    }

    /// Without a penalty the fit is the data, since every dictionary spans them.
    fn copy_through(&mut self, job: &mut Job, grid: Grid) -> Result<()> {
        self.bridge
            .plan(Grid { parts: 1, ..grid }, 0, |n| !job.y[n].is_nan())?;
        let outputs = [&mut job.out.real, &mut job.out.imaginary];
        for (y, out) in [&job.y, &job.y_imaginary]
            .into_iter()
            .zip(outputs)
            .take(grid.parts)
        {
            out[Denoised as usize].copy_from_slice(y);
            self.bridge.fill(&mut out[Denoised as usize]);
            out[Corrected as usize].copy_from_slice(y);
            out[Residual as usize]
                .iter_mut()
                .zip(y)
                .for_each(|(e, y)| *e = (0.0 * y).abs());
        }
        let summary = &mut job.out.summary;
        (summary.cost, summary.gap, summary.converged) = (0.0, 0.0, true);
        Ok(())
    }

    /// Atoms that meet only a few samples can swing widely between them. So in the gaps, where it
    /// costs nothing, the fit is held within half its observed range beyond that range.
    fn rein_in_gaps(&mut self) {
        let Problem {
            observed, parts, ..
        } = &self.problem;
        for part in 0..*parts {
            let values = self.fit.iter().zip(observed).skip(part).step_by(*parts);
            let seen = values.filter(|&(_, &weight)| weight > 0.0);
            let (low, high) =
                seen.fold((f64::MAX, f64::MIN), |(a, b), (&x, _)| (a.min(x), b.max(x)));
            let slack = 0.5 * (high - low);
            for x in self.fit.iter_mut().skip(part).step_by(*parts) {
                *x = x.max(low - slack).min(high + slack);
            }
        }
    }

    fn deliver(&mut self, job: &mut Job, domain: Domain, units: Units) {
        let Problem {
            y,
            observed,
            parts,
            tau,
            ..
        } = &self.problem;
        let inputs = [&job.y, &job.y_imaginary];
        let outputs = [&mut job.out.real, &mut job.out.imaginary];
        for (n, place) in domain.places().enumerate() {
            let mut residual = [0.0; 2];
            for part in 0..*parts {
                residual[part] = observed[place] * (y[place + part] - self.fit[place + part]);
            }
            let size = modulus(&residual[..*parts]);
            for part in 0..*parts {
                let denoised = units.centre[part] + units.scale * self.fit[place + part];
                let (y, out) = (inputs[part][n], &mut *outputs[part]);
                out[Denoised as usize][n] = denoised;
                out[Residual as usize][n] = y - denoised;
                out[Corrected as usize][n] = y;
                if size > *tau {
                    // Not y less the outlier, which would cancel if that is gross.
                    let inlier = units.scale * residual[part] * (tau / size);
                    out[Corrected as usize][n] = denoised + inlier;
                    out[Pulses as usize][n] = y - denoised - inlier;
                }
            }
        }
    }
}

impl Engine for Robust {
    fn traits(&self) -> Traits {
        Traits {
            layout: Layout {
                components: &[Pulses, Residual, Denoised, Corrected],
                terms: 1,
            },
            least: 2,
            takes_complex: true,
            group: 1,
        }
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let grid = self.shape(job)?;
        let most = MOST_LEVELS[grid.axes() - 1];
        let levels = domain::levels(self.common.levels, grid.shortest_side(), most)?;
        let (sigma, lambda) = self.common.choose(job, &mut self.fit)?;
        let domain = Domain::new(grid, self.margins(levels))?;
        let units = self.load(job, domain)?;
        if lambda == 0.0 || units.scale == 0.0 {
            return self.copy_through(job, grid);
        }

        let problem = &mut self.problem;
        problem.lambda = (lambda / units.scale).clamp(f64::MIN_POSITIVE, UNREACHED);
        problem.tau = self.cutpoint * sigma / units.scale;
        // An infinite cutpoint with a σ of 0 gives NaN.
        if problem.tau.is_nan() || problem.tau > UNREACHED {
            problem.tau = f64::INFINITY;
        }
        if problem.tau < f64::MIN_POSITIVE {
            let message = "the noise level is 0, which makes every sample an outlier; \
                           give a positive Sigma, or a Cutpoint of Inf";
            return Err(Error::new(ErrorKind::BadData, message));
        }
        if let (true, Atoms::Wavelets(tree)) = (self.picks_dictionary, &mut problem.atoms) {
            tree.branching = match observed(job) >= LEAST_FOR_PACKETS {
                true => Branching::Packet,
                false => Branching::Undecimated,
            };
        }
        problem.atoms.resize(domain.outer, levels)?;
        if !self.common.penalise_coarse {
            problem
                .coarse
                .prepare(domain.outer, levels, &problem.observed)?;
        }
        self.point.reset(problem.unknowns())?;
        buffer::refill(&mut self.fit, domain.outer.len(), 0.0)?;
        let (iterations, certificate) = match &mut self.optimiser {
            Optimiser::Bcr(bcr) => bcr.run(problem, &mut self.point, self.limits, tick)?,
            Optimiser::Interior(ip) => ip.run(problem, &mut self.point, self.limits, tick)?,
        };
        if !certificate.cost.is_finite() {
            let message = "the iteration broke down; Lambda or Sigma is too small for the data";
            return Err(Error::new(ErrorKind::IllConditioned, message));
        }
        problem.fit(&self.point, &mut self.fit);
        self.rein_in_gaps();
        self.deliver(job, domain, units);
        let summary = &mut job.out.summary;
        summary.cost = certificate.cost * units.scale * units.scale;
        summary.gap = certificate.gap;
        summary.iterations = iterations;
        summary.converged = certificate.strict_gap <= self.limits.gap;
        Ok(())
    }
}
