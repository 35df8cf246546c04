//! SASS and trend filtering: from a channel to a problem with one term, and back.

use super::weighting::Weighting;
use crate::engine::Component::{Denoised, Residual};
use crate::engine::Design;
use crate::engine::diagnostics;
use crate::engine::settings::{DEGREE, LAMBDA, LAMBDA_RULE, ORDER, SIGMA, TIMES, WEIGHTS};
use crate::engine::{Edges, Engine, Job, LambdaRule, Options, Tick};
use crate::filter::butterworth::Butterworth;
use crate::filter::higher_order::Orders;
use crate::methods::events::{Source, listed};
use crate::optimise::gap::Goal;
use crate::optimise::generalised_lasso::knots;
use crate::optimise::generalised_lasso::optimiser::Optimiser;
use crate::optimise::generalised_lasso::risk::Risk;
use crate::optimise::generalised_lasso::terms::Term;
use crate::optimise::interior::{QUIETEST, WIDEST_RANGE};
use crate::optimise::risk::{Pilot, SEARCHABLE};
use crate::prox::tv_lambda;
use crate::signal::colour::Colour;
use crate::signal::outliers::set_aside;
use crate::signal::{Noise, NoiseEstimator, bridge, missing};
use crate::{Result, buffer, check};

/// The share of the time that the search for λ takes, if there is one.
const SEARCH_SHARE: f64 = 0.9;

/// Up to this degree the pieces may be continued through missing samples, however many.
const TAME_DEGREE: usize = 1;

/// Samples that repeat this often are held or rounded, which only the changes see past.
const TIED: f64 = 0.02;

pub(crate) struct Pieces {
    design: Option<Design>,
    degree: usize,
    sigma: Option<f64>,
    lambda: Option<f64>,
    by_risk: bool,
    goal: Goal,
    estimator: NoiseEstimator,
    pilot: Pilot,
    weighting: Weighting,
    optimiser: Optimiser,
    missing: Vec<usize>,
    tame: Vec<f64>,
    scratch: Vec<f64>,
}

pub(crate) fn sass(options: &Options) -> Result<Box<dyn Engine>> {
    let (order, degree) = (options.get(ORDER), options.get(DEGREE));
    let allowed = format!("below {}, which is twice Order", 2 * order);
    check::that(degree < 2 * order, "Degree", degree, &allowed)?;
    let pieces = Pieces {
        design: Some(Design::with(options, order, Edges::Free)?),
        ..Pieces::new(options, degree, options.get(LAMBDA_RULE))
    };
    Ok(listed(pieces, Source::Knots(degree), options))
}

pub(super) fn trend(options: &Options) -> Result<Box<dyn Engine>> {
    let degree = options.get(DEGREE);
    let mut pieces = Pieces::new(options, degree, LambdaRule::Risk);
    if let Some(times) = options.given(TIMES).filter(|_| degree > 0) {
        pieces.weighting.space(&times)?;
    }
    Ok(listed(pieces, Source::Knots(degree), options))
}

impl Pieces {
    /// Trend filtering.
    pub(crate) fn new(options: &Options, degree: usize, rule: LambdaRule) -> Self {
        let lambda = options.given(LAMBDA).map(|values| values[0]);
        Self {
            design: None,
            degree,
            sigma: options.given(SIGMA),
            lambda,
            by_risk: lambda.is_none() && rule == LambdaRule::Risk,
            goal: Goal::of(options),
            estimator: NoiseEstimator::default(),
            pilot: Pilot::default(),
            weighting: Weighting::new(options.given(WEIGHTS)),
            optimiser: Optimiser::default(),
            missing: Vec::new(),
            tame: Vec::new(),
            scratch: Vec::new(),
        }
    }

    fn filter(&self) -> Option<Butterworth> {
        self.design.map(|design| design.filter)
    }

    fn load(&mut self, y: &[f64]) -> Result<()> {
        let (filter, least) = (self.filter(), self.least().min(y.len()));
        self.weighting.load(y, least, filter.is_none())?;
        let model = (filter, Orders::Only(self.degree + 1));
        self.optimiser.load(model, self.weighting.signal())
    }

    /// Returns whether the loaded `y` has any.
    fn load_without_outliers(&mut self, y: &[f64], noise: Noise) -> Result<bool> {
        let (signal, mut tame) = (self.weighting.signal(), std::mem::take(&mut self.tame));
        let deviation = |n: usize| noise.sigma / signal.weights.map_or(1.0, |own| own[n].sqrt());
        let has_outliers = match self.degree {
            0 => set_aside::<1>(signal.y, deviation, &mut self.scratch)?,
            _ => set_aside::<2>(signal.y, deviation, &mut self.scratch)?,
        } && missing::count_finite(&self.scratch) >= self.least();
        buffer::refill(&mut tame, y.len(), f64::NAN)?;
        tame[self.weighting.span.clone()].copy_from_slice(&self.scratch);
        if has_outliers {
            self.load(&tame)?;
        }
        self.tame = tame;
        Ok(has_outliers)
    }

    /// That of the samples that have the largest weight.
    fn noise(&mut self) -> Result<Noise> {
        let signal = self.weighting.signal();
        let ties = || missing::changes(signal.y).filter(|&own| own == 0.0).count() as f64;
        if let Some(sigma) = self.sigma {
            Ok(Noise::white(sigma / self.weighting.largest.sqrt()))
        } else if signal.weights.is_some()
            || signal.places.is_some() && ties() < TIED * signal.y.len() as f64
        {
            signal.sigma(&mut self.scratch).map(Noise::white)
        } else {
            signal.past_slopes(self.estimator.by_changes(signal.y)?, &mut self.scratch)
        }
    }

    /// The normalised λ for this noise, and whether it assumes white noise that may not be so. The risk is
    /// that of the loudest stretch, whose noise a fit would otherwise follow.
    fn choose(&mut self, noise: Noise, loudness: f64, tick: Tick) -> Result<(f64, bool)> {
        let (scale, order) = (self.optimiser.units.scale, self.degree + 1);
        if let Some(lambda) = self.lambda {
            return Ok((lambda / self.weighting.largest / scale, false));
        }
        let (sigma, gain) = (
            (noise.in_sums() / scale).max(QUIETEST),
            self.weighting.gain(),
        );
        if !self.by_risk {
            let lambda = match self.filter() {
                Some(filter) => 3.0 * sigma * filter.pull(order),
                None => tv_lambda(missing::count_finite(&self.weighting.y), sigma * gain),
            };
            return Ok((lambda, self.sigma.is_none()));
        }
        let is_plain_tv = order == 1 && self.design.is_none() && self.weighting.weights().is_none();
        if is_plain_tv
            && SEARCHABLE.contains(&(noise.sigma / scale))
            && let Some(lambda) = self.as_tvd_does(noise, tick)?
        {
            return Ok((lambda, false));
        }
        // A fit of least risk would follow correlated noise, and leave a residual that looks white.
        let slow = match self.sigma {
            Some(_) => None,
            None => self.weighting.signal().of_correlated(&mut self.scratch)?,
        };
        let risk = Risk {
            degree: self.degree,
            sigma: (loudness * sigma).max(slow.unwrap_or(0.0) / scale),
            gain,
        };
        let lambda = risk.least(&mut self.optimiser, &mut |done| tick(SEARCH_SHARE * done))?;
        Ok((lambda, slow.is_some()))
    }

    /// TV denoising's own rule is quicker, and tells dense steps from correlated noise better. But it takes
    /// slopes for such noise, so it counts only where it has no doubt.
    fn as_tvd_does(&mut self, noise: Noise, tick: Tick) -> Result<Option<f64>> {
        let (units, y) = (self.optimiser.units, &mut self.scratch);
        buffer::clear_for(y, self.weighting.y.len())?;
        y.extend(missing::present(&self.weighting.y).map(|value| units.normalise(value)));
        let noise = noise.in_units(units);
        let paper = tv_lambda(y.len(), noise.in_sums());
        let (search, doubt) = self
            .pilot
            .survey(y, paper, noise, self.sigma.is_none(), tick)?;
        Ok(doubt.is_none().then_some(search.lambda))
    }

    /// Writes `denoised` and `residual`, and the figures.
    pub(crate) fn fit(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let y = &job.y.real;
        self.load(y)?;
        let (noise, first) = (self.noise()?, self.weighting.span.start);
        let is_told = self.sigma.is_some() || self.lambda.is_some();
        let loudest = (!is_told).then(|| self.weighting.signal().loudest(noise.sigma));
        let loudest = loudest.flatten().map(|(n, ratio)| (first + n, ratio));
        job.out.warn(diagnostics::uneven_noise(loudest))?;

        let has_outliers = self.by_risk && self.load_without_outliers(y, noise)?;
        let (mut lambda, may_be_coloured) =
            self.choose(noise, loudest.map_or(1.0, |own| own.1), tick)?;
        if has_outliers {
            lambda *= self.weighting.largest * self.optimiser.units.scale;
            self.load(y)?;
            lambda /= self.weighting.largest * self.optimiser.units.scale;
        }
        let terms = [Term::even(self.degree + 1, lambda)];
        let before = if self.by_risk { SEARCH_SHARE } else { 0.0 };
        let tick: Tick = &mut |done| tick(before + (1.0 - before) * done);
        self.optimiser.minimise(&terms, self.goal, tick)?;
        self.restore(job)?;

        let (out, largest) = (&mut job.out, self.weighting.largest);
        self.optimiser.report(self.goal, &mut out.summary);
        out.summary.cost *= largest;
        out.summary.sigma = self.sigma.unwrap_or(noise.sigma * largest.sqrt());
        out.summary.cutoff = self.design.map_or(f64::NAN, |design| design.cutoff);
        out.lambda[0] = self
            .lambda
            .unwrap_or(lambda * largest * self.optimiser.units.scale);
        out.warn(diagnostics::wild_sample(&job.y.real, noise, WIDEST_RANGE))?;
        let weights = self.weighting.weights();
        let gain = |n: usize| weights.map_or(1.0, |own| own.get(n).map_or(0.0, |own| own.sqrt()));
        if may_be_coloured {
            let [residual] = out.parts([Residual]);
            let residual = &residual[self.weighting.span.clone()];
            let whitened =
                (0..residual.len()).map(|n| gain(n) * residual[n] + 0.0 * self.weighting.y[n]);
            buffer::assign(&mut self.scratch, whitened)?;
            let if_white = self.filter().map_or(0.0, Butterworth::white_correlation);
            out.warn(diagnostics::correlated_noise(Colour::of(
                &self.scratch,
                noise,
                if_white,
            )))?;
        }
        if has_outliers && !is_told && noise.sigma > QUIETEST * self.optimiser.units.scale {
            diagnostics::review_outliers(out, |n| noise.sigma / gain(n.wrapping_sub(first)))?;
        }
        Ok(())
    }

    fn restore(&mut self, job: &mut Job) -> Result<()> {
        let (y, span) = (&job.y.real, self.weighting.span.clone());
        let [denoised, residual] = job.out.parts([Denoised, Residual]);
        self.optimiser.denoise(&mut denoised[span.clone()]);
        bridge::continue_polynomial(denoised, span.clone(), self.degree, |n| {
            self.weighting.place(n)
        });
        // The residual stands in for y, with NaN wherever a sample does not count.
        residual.fill(f64::NAN);
        residual[span].copy_from_slice(&self.weighting.y);
        missing::list(residual, &mut self.missing)?;
        if self.degree == 0 && self.design.is_none() {
            // A step may be anywhere among such samples. It goes after them, as it does in TV denoising.
            let later = self.missing.iter().filter(|&&n| n > 0);
            later.for_each(|&n| denoised[n] = denoised[n - 1]);
        } else if self.degree > TAME_DEGREE || self.design.is_some() {
            bridge::straighten_overshoot(denoised, residual, &self.missing);
        }
        (0..y.len()).for_each(|n| residual[n] = y[n] - denoised[n]);
        Ok(())
    }
}

impl Engine for Pieces {
    fn least(&self) -> usize {
        self.design.map_or(self.degree + 1, Design::least)
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.fit(job, tick)?;
        let place = (self.weighting.span.start, self.optimiser.units.scale);
        knots::list(
            (&self.optimiser.best.rows, self.degree),
            place,
            &mut job.out.events,
        )
    }
}
