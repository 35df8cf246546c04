//! Waveshrink (Donoho and Johnstone 1994) and WATAR (Selesnick and others 2014, section III-E).

use super::bridge::Bridge;
use super::domain::{self, Domain, Margins};
use super::threshold::shrink;
use super::{Common, branching};
use crate::Component::{Corrected, Denoised, Pulses, Residual};
use crate::solve::engine::{Engine, Job, Tick, Traits};
use crate::solve::solution::Layout;
use crate::wavelet::{Branching, Grid, Tree};
use crate::{Component, Dictionary, Error, Method, Result, Settings, Shrinkage, Threshold, buffer};

const MOST_LEVELS: usize = 10;

pub(in crate::solve) struct Shrinker {
    common: Common,
    function: Shrinkage,
    /// Where the shrunk signal goes, and where the rest of y does.
    components: &'static [Component; 2],
    tree: Tree,
    bridge: Bridge,
    signal: Vec<f64>,
    coefficients: Vec<f64>,
}

impl Shrinker {
    pub fn new(method: Method, settings: &Settings) -> Result<Self> {
        let (name, dictionary, function, rule, components) = match method {
            Method::Watar => (
                "haar",
                Dictionary::Undecimated,
                Shrinkage::Garrote,
                Threshold::Universal,
                &[Pulses, Corrected],
            ),
            _ => (
                "sym4",
                Dictionary::Orthogonal,
                Shrinkage::Soft,
                Threshold::Minimax,
                &[Denoised, Residual],
            ),
        };
        let function = settings.shrinkage.unwrap_or(function);
        let common = Common::new(settings, name, rule, function)?;
        let branching = branching(settings.dictionary.unwrap_or(dictionary))
            .filter(|&branching| branching != Branching::Packet)
            .ok_or_else(|| {
                Error::argument(
                    "Dictionary must be 'orthogonal' or 'undecimated' for waveshrink; \
                     robust_wavelet with a Cutpoint of Inf takes the others",
                )
            })?;
        Ok(Self {
            tree: Tree::new(&common.wavelet, branching),
            common,
            function,
            components,
            bridge: Bridge::default(),
            signal: Vec::new(),
            coefficients: Vec::new(),
        })
    }

    /// Replaces `values` by the mean, over the tree's shifts, of their shrunk wavelet expansion.
    fn shrink(&mut self, values: &mut [f64], levels: usize, lambda: f64, tick: Tick) -> Result<()> {
        let (len, unit) = (values.len(), 1 << levels);
        let margin = match self.common.periodic && len.is_multiple_of(unit) {
            true => 0,
            false => (2 * self.common.wavelet.moments() - 1) * unit,
        };
        let margins = Margins {
            before: margin,
            after: margin,
            unit,
        };
        let grid = Domain::new(
            Grid {
                rows: len,
                columns: 1,
                parts: 1,
            },
            margins,
        )?
        .outer;
        self.tree.resize(grid, levels)?;
        // Taking off the level keeps a large offset from costing digits.
        let level = if self.common.penalise_coarse {
            0.0
        } else {
            values[0]
        };
        let period = if self.common.periodic { len } else { 2 * len };
        let lead = period - margin % period;
        let source = (0..period)
            .cycle()
            .skip(lead)
            .map(|n| n.min(2 * len - 1 - n));
        buffer::clear_for(&mut self.signal, grid.len())?;
        self.signal
            .extend(source.take(grid.len()).map(|n| values[n] - level));

        buffer::refill(&mut self.coefficients, self.tree.len(), 0.0)?;
        self.tree.analyse(&self.signal, &mut self.coefficients);
        for depth in 0..=levels {
            tick((depth + 1) as f64 / (levels + 2) as f64)?;
            let (end, lambda) = match depth < levels {
                true => (self.tree.start(depth + 1), lambda),
                false if self.common.penalise_coarse => (self.tree.len(), lambda),
                false => (self.tree.len(), 0.0),
            };
            let weight = 1.0 / self.tree.nodes((depth + 1).min(levels)) as f64;
            for x in &mut self.coefficients[self.tree.start(depth)..end] {
                *x = weight * shrink(self.function, *x, lambda);
            }
        }
        self.tree.synthesise(&self.coefficients, &mut self.signal);
        for (value, shrunk) in values.iter_mut().zip(&self.signal[margin..]) {
            *value = shrunk + level;
        }
        Ok(())
    }
}

impl Engine for Shrinker {
    fn traits(&self) -> Traits {
        Traits {
            layout: Layout {
                components: self.components,
                terms: 1,
            },
            least: 2,
            takes_complex: false,
            group: 1,
        }
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let levels = domain::levels(self.common.levels, job.rows, MOST_LEVELS)?;
        let (_, lambda) = self.common.choose(job, &mut self.signal)?;
        let [shrunk, rest] = job.out.parts(*self.components);
        let grid = Grid {
            rows: job.rows,
            columns: 1,
            parts: 1,
        };
        self.bridge.plan(grid, 0, |n| !job.y[n].is_nan())?;
        shrunk.copy_from_slice(&job.y);
        self.bridge.fill(shrunk);
        if lambda > 0.0 {
            self.shrink(shrunk, levels, lambda, tick)?;
        }
        for n in 0..job.rows {
            rest[n] = job.y[n] - shrunk[n];
        }
        job.out.summary.gap = 0.0;
        job.out.summary.converged = true;
        Ok(())
    }
}
