//! Waveshrink (Donoho and Johnstone 1994) and WATAR (Selesnick and others 2014, section III-E).

use super::common::{Common, branching};
use super::domain::{self, Domain, Margins};
use super::threshold::shrink;
use crate::engine::settings::SHRINKAGE;
use crate::engine::{Component, Dictionary, Engine, Job, Options, Shrinkage, Tick};
use crate::signal::lines::Lines;
use crate::signal::{Noise, Units};
use crate::wavelet::{Grid, Tree};
use crate::{Result, buffer};

/// The most levels by default. The coarse band then holds a thousandth of the noise.
const MOST_LEVELS: usize = 10;

struct Shrinker {
    common: Common,
    function: Shrinkage,
    components: [Component; 2],
    tree: Tree,
    lines: Lines,
    signal: Vec<f64>,
    coefficients: Vec<f64>,
}

/// `components` are where the shrunk signal goes, and where the rest of y does.
pub(super) fn build(
    dictionary: Dictionary,
    components: [Component; 2],
    options: &Options,
) -> Result<Box<dyn Engine>> {
    let function = options.get(SHRINKAGE);
    let common = Common::new(options, function)?;
    let branching = branching(dictionary).expect("only trees are declared");
    Ok(Box::new(Shrinker {
        tree: Tree::new(&common.wavelet, branching),
        common,
        function,
        components,
        lines: Lines::default(),
        signal: Vec::new(),
        coefficients: Vec::new(),
    }))
}

impl Shrinker {
    /// Puts the signal, bridged, where the shrunk one goes. Returns the levels and λ.
    fn calibrate(&mut self, noise: Noise, job: &mut Job) -> Result<(usize, f64)> {
        let levels = domain::levels(self.common.levels, job.y.len(), MOST_LEVELS)?;
        let lambda = self.common.choose(noise, job);
        let (y, [bridged, _]) = (&job.y.real, job.out.parts(self.components));
        self.lines
            .plan(Grid::of_signal(y.len()), 0, |n| !y[n].is_nan())?;
        bridged.copy_from_slice(y);
        self.lines.fill(bridged);
        Ok((levels, lambda))
    }

    fn restore(&self, job: &mut Job) {
        let [shrunk, rest] = job.out.parts(self.components);
        for (n, y) in job.y.real.iter().enumerate() {
            rest[n] = y - shrunk[n];
        }
        (job.out.summary.gap, job.out.summary.converged) = (0.0, true);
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
        let grid = Domain::new(Grid::of_signal(len), margins)?.outer;
        self.tree.resize(grid, levels)?;
        let level = if self.common.penalise_coarse {
            0.0
        } else {
            Units::from_first(values).offset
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
    fn least(&self) -> usize {
        2
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let noise = self.common.noise(&job.y)?;
        let (levels, lambda) = self.calibrate(noise, job)?;
        if lambda > 0.0 {
            let [signal, _] = job.out.parts(self.components);
            self.shrink(signal, levels, lambda, tick)?;
        }
        self.restore(job);
        self.common.review(noise, self.components[1], job)
    }
}
