//! BEADS: from a channel to a problem with three terms, and back.

use super::axis::Axis;
use super::choice::Scales;
use super::fit::fit;
use super::noise::{self, PeakNoise};
use super::peaks::PeakFinder;
use super::trials::{HIGHEST, TRIALS_SHARE, Trials};
use super::width::{Skew, without_spike};
use super::{review, shape};
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual};
use crate::engine::settings::{ASYMMETRY, LAMBDA, MIN_AREA, MIN_SIZE, ORDER, PEAK_WIDTH, SIGMA};
use crate::engine::{
    Channel, Design, Doubt, Edges, Engine, Job, Misfit, Options, Tick, diagnostics,
};
use crate::optimise::gap::Goal;
use crate::optimise::generalised_lasso::optimiser::Optimiser;
use crate::optimise::interior::{QUIETEST, WIDEST_RANGE};
use crate::signal::means::Means;
use crate::signal::{Noise, NoiseEstimator, Sampled, Units, bridge, missing};
use crate::{Error, Result, buffer};

/// The cycles of the cut-off in a `PeakWidth`.
const IN_PEAK_WIDTH: f64 = 0.2;

/// The noise is measured in blocks of this share of a peak's width. In longer ones, crowded peaks would pass for it.
const NOISE_BLOCK: f64 = 0.05;

struct Beads {
    design: Design,
    asymmetry: f64,
    /// Whether to invert the asymmetry if the peaks point down.
    may_invert: bool,
    sigma: Option<f64>,
    /// `PeakWidth`, in samples.
    widest: Option<f64>,
    /// The least height and area that are listed.
    least: [f64; 2],
    goal: Goal,
    axis: Axis,
    estimator: NoiseEstimator,
    optimiser: Optimiser,
    trials: Trials,
    finder: PeakFinder,
    means: Means,
    missing: Vec<usize>,
    scratch: Vec<f64>,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    let (mut design, axis) = (
        Design::with(options, options.get(ORDER), Edges::Free)?,
        Axis::new(options),
    );
    let widest = options
        .given(PEAK_WIDTH)
        .map(|width| width / axis.mean_gap());
    if let Some(samples) = widest {
        if design.is_given {
            return Err(Error::argument(
                "PeakWidth sets the cut-off, so give either it or Cutoff",
            ));
        }
        design = design.tuned((IN_PEAK_WIDTH / samples).min(HIGHEST));
        design.is_given = true;
    }
    let lambda = options
        .given(LAMBDA)
        .map(|values| [values[0], values[1], values[2]]);
    Ok(Box::new(Beads {
        design,
        asymmetry: options.get(ASYMMETRY),
        may_invert: options.given(ASYMMETRY).is_none() && lambda.is_none(),
        sigma: options.given(SIGMA),
        widest,
        least: [options.get(MIN_SIZE), options.get(MIN_AREA)],
        goal: Goal::of(options),
        axis,
        estimator: NoiseEstimator::default(),
        optimiser: Optimiser::default(),
        trials: Trials::new(design, lambda),
        finder: PeakFinder::default(),
        means: Means::default(),
        missing: Vec::new(),
        scratch: Vec::new(),
    }))
}

impl Beads {
    /// Measures `y`, whose white noise is `sigma`, and leaves it in `means`, in units of its whole noise.
    fn survey(&mut self, y: &[f64], sigma: f64) -> Result<Scales> {
        let offset = Units::from_first(y).offset;
        self.means
            .load((0..y.len()).map(|n| (without_spike(y, n) - offset) / sigma))?;
        let skew = Skew::of(&self.means);
        let is_inverted = self.may_invert && skew.points_down(&self.means);
        let asymmetry = if is_inverted {
            self.asymmetry.recip()
        } else {
            self.asymmetry
        };
        let width = skew.width();
        self.means.load(y.iter().map(|y| (y - offset) / sigma))?;
        let mut noise = sigma;
        if self.sigma.is_none() {
            let length = (NOISE_BLOCK * width).ceil();
            noise *=
                length.sqrt() * noise::of_means(&self.means, length as usize, &mut self.scratch)?;
            self.means.load(y.iter().map(|y| (y - offset) / noise))?;
        }
        Ok(Scales {
            noise,
            width,
            widest: self
                .widest
                .unwrap_or(width)
                .clamp(width, width.max(y.len() as f64)),
            asymmetry,
        })
    }

    /// Writes the components that follow from the baseline and the fit.
    fn restore(&mut self, job: &mut Job) -> Result<()> {
        let y = &job.y.real;
        let [baseline, pulses, denoised, residual, corrected] = job
            .out
            .parts([Baseline, Pulses, Denoised, Residual, Corrected]);
        missing::list(y, &mut self.missing)?;
        bridge::straighten_overshoot(baseline, y, &self.missing);
        for n in 0..y.len() {
            pulses[n] = self.optimiser.units.scale * self.optimiser.best.point.x[n];
            (denoised[n], corrected[n]) = (baseline[n] + pulses[n], y[n] - pulses[n]);
            residual[n] = y[n] - denoised[n];
        }
        Ok(())
    }

    /// Adds the peaks that have the sign of `unit`, which is the white noise. It leaves the detrended record in `means`,
    /// and returns the deviation of all its noise in that unit.
    fn list(&mut self, job: &mut Job, unit: f64, width: f64) -> Result<f64> {
        let (y, out) = (&job.y.real, &mut job.out);
        let baseline = &out.real[Baseline as usize];
        self.means.load(
            y.iter()
                .zip(baseline)
                .map(|(y, baseline)| (y - baseline) / unit),
        )?;
        let noise = PeakNoise::new(&self.means, width, self.sigma.is_some(), &mut self.scratch)?;
        buffer::assign(
            &mut self.scratch,
            out.real[Pulses as usize].iter().map(|x| x / unit),
        )?;
        self.finder
            .find(&self.scratch, &noise, &|n| baseline[n] / unit)?;
        for &span in &self.finder.spans {
            buffer::push(
                &mut out.events,
                shape::measure(&self.scratch, &noise, span, &self.axis, unit),
            )?;
        }
        Ok(noise.usual().of_height(1.0))
    }

    /// Of the doubts about the baseline it gives one, as a `jump` would also bring the others.
    fn review(
        &mut self,
        scales: Scales,
        deviation: f64,
        jump: Option<Doubt>,
        out: &mut Channel,
    ) -> Result<()> {
        let baseline = &out.real[Baseline as usize];
        let bulge = review::bulges(baseline, &mut out.events, &self.axis);
        let mut doubt = jump.or_else(|| {
            review::misfit(&self.means, deviation, &out.events, scales).map(Doubt::PoorFit)
        });
        if doubt.is_none() && !self.design.is_given {
            let hump = review::hump(baseline, &out.events, scales, &mut self.means)?;
            let width = bulge.or(hump.map(|samples| samples * self.axis.mean_gap()));
            doubt = width.map(|width| Doubt::Hump { width });
        }
        let is_narrow = self.widest.is_some_and(|samples| samples < 2.0);
        out.warn(
            is_narrow
                .then_some(Doubt::PoorFit(Misfit::NarrowPeakWidth))
                .or(doubt),
        )?;
        out.warn(
            (scales.asymmetry != self.asymmetry).then_some(Doubt::PoorFit(Misfit::PeaksInverted)),
        )?;
        out.warn(self.axis.doubt())
    }
}

impl Engine for Beads {
    fn least(&self) -> usize {
        self.design.least()
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let y = &job.y.real;
        let noise = match self.sigma {
            Some(sigma) => Noise::white(sigma),
            None => {
                Sampled::evenly(y).past_slopes(self.estimator.by_changes(y)?, &mut self.scratch)?
            }
        };
        let sigma = noise.in_sums().max(QUIETEST * Units::spanning(y).scale);
        let scales = self.survey(y, sigma)?;
        let (asymmetry, jump) = (scales.asymmetry, review::jump(&self.means, scales.width));
        let (design, lambda) =
            self.trials
                .choose(&mut self.optimiser, &self.means, scales, tick)?;
        let before = if self.design.is_given {
            0.0
        } else {
            TRIALS_SHARE
        };
        let [baseline] = job.out.parts([Baseline]);
        let onwards: Tick = &mut |done| tick(before + (1.0 - before) * done);
        fit(
            &mut self.optimiser,
            (y, baseline),
            (design, lambda, asymmetry),
            self.goal,
            onwards,
        )?;
        self.restore(job)?;
        let mut deviation = f64::NAN;
        for (sign, is_wanted) in [(-1.0, asymmetry <= 1.0), (1.0, asymmetry >= 1.0)] {
            if is_wanted {
                deviation = self.list(job, sign * sigma, scales.width)?;
            }
        }

        let out = &mut job.out;
        self.optimiser.report(self.goal, &mut out.summary);
        (out.summary.sigma, out.summary.cutoff) = (noise.sigma, design.cutoff);
        out.lambda.copy_from_slice(&lambda);
        out.events.sort_unstable_by_key(|peak| peak.start);
        let whole = Noise::white(noise.sigma * deviation);
        out.warn(diagnostics::wild_sample(&job.y.real, whole, WIDEST_RANGE))?;
        self.review(scales, deviation, jump, out)?;
        out.events
            .retain(|peak| peak.size.abs() >= self.least[0] && peak.area.abs() >= self.least[1]);
        Ok(())
    }
}
