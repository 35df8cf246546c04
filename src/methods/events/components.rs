//! Takes the findings back to the samples, and splits what is left into baseline and residual.

use super::background::Background;
use super::findings::Findings;
use super::readings::{FEWEST, Sampling};
use super::refit::{Cleaned, FREE};
use super::survey::Survey;
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::{Design, Doubt, Edges, EventKind, Job, Misfit, Options, Summary};
use crate::linalg::reduce;
use crate::methods::filter::Smoother;
use crate::signal::missing;
use crate::{Result, buffer};

/// The order of the baseline's filter. It follows any cubic.
const ORDER: usize = 2;

/// The first of the `checks` that holds, as a warning.
pub(crate) fn poor_fit<const K: usize>(checks: [(bool, Misfit); K]) -> Option<Doubt> {
    checks
        .into_iter()
        .find(|check| check.0)
        .map(|check| Doubt::PoorFit(check.1))
}

pub(crate) struct Components {
    pub sampling: Sampling,
    smoother: Smoother,
}

impl Components {
    pub(crate) fn new(options: &Options) -> Result<Self> {
        Ok(Self {
            sampling: Sampling::new(options),
            smoother: Smoother::new(Design::with(options, ORDER, Edges::Free)?),
        })
    }

    pub(crate) fn least(&self) -> usize {
        self.smoother.design.least().max(FEWEST)
    }

    /// Writes the components, the summary and the events.
    pub(crate) fn write(
        &mut self,
        survey: &mut Survey,
        findings: &mut Findings,
        job: &mut Job,
    ) -> Result<()> {
        let (y, out) = (&job.y.real, &mut job.out);
        if !self.smoother.design.is_given {
            self.smoother.tune(survey.profile().cutoff(ORDER));
        }
        let [baseline, steps, pulses, residual, denoised, corrected] =
            out.parts([Baseline, Steps, Pulses, Residual, Denoised, Corrected]);
        let wild = spread(survey, findings, y, [steps, pulses, corrected]);
        // Samples of no weight are bridged like missing ones.
        denoised.fill(f64::NAN);
        for reading in &survey.readings.all {
            denoised[reading.first..=reading.last]
                .copy_from_slice(&corrected[reading.first..=reading.last]);
        }
        match survey.readings.is_plain {
            true => self.smoother.split(denoised, baseline, residual)?,
            false => self.spline(survey, findings, denoised, baseline)?,
        }
        for t in 0..y.len() {
            (denoised[t], residual[t]) = (
                baseline[t] + steps[t] + pulses[t],
                corrected[t] - baseline[t],
            );
        }

        let largest = reduce::largest(residual, f64::abs).max(f64::MIN_POSITIVE);
        let squares: f64 = missing::present(residual)
            .map(|r| (r / largest).powi(2))
            .sum();
        out.summary = Summary {
            sigma: largest * (squares / missing::count_finite(y) as f64).sqrt(),
            cutoff: self.smoother.design.cutoff,
            converged: survey.converged,
            iterations: survey.rounds,
            ..Summary::default()
        };
        buffer::assign(
            &mut out.events,
            findings.events.iter().map(|found| found.event(survey)),
        )?;
        for event in out
            .events
            .iter_mut()
            .filter(|event| event.kind == EventKind::Pulse)
        {
            // A clipped reading has hidden some of its pulse's size.
            let pulses = out.real[Pulses as usize][event.start..=event.end].iter();
            event.size = pulses.fold(
                event.size,
                |peak, &own| if own.abs() > peak.abs() { own } else { peak },
            );
        }
        out.events.retain(|event| event.size != 0.0);
        out.events
            .sort_unstable_by_key(|event| (event.start, event.end, event.kind as u8));
        out.warn(wild)
    }

    /// The same low-pass filter, for uneven times or weights. It bridges with straight lines.
    fn spline(
        &self,
        survey: &mut Survey,
        findings: &mut Findings,
        corrected: &[f64],
        baseline: &mut [f64],
    ) -> Result<()> {
        let readings = &survey.readings;
        for (cleaned, reading) in survey.cleaned.iter_mut().zip(&readings.all) {
            *cleaned = Cleaned {
                value: (corrected[reading.first] - readings.centre) / readings.unit,
                ..Cleaned::default()
            };
        }
        let background = Background::of_spline(
            2.0 * self.smoother.design.filter.g.atan() * readings.stride,
            FREE,
        );
        let mut next = baseline.len();
        findings.refit.run(
            &background,
            &readings.all,
            &survey.cleaned,
            |t, [.., noise], _| {
                let (first, spread) = (readings.all[t].first, readings.all[t].spread);
                let own = corrected[first] - readings.unit * spread * spread * noise.slope;
                let slope = baseline.get(next).map_or(0.0, |later| {
                    (later - own) / self.sampling.between(first, next)
                });
                (first..next).for_each(|sample| {
                    baseline[sample] = own + slope * self.sampling.between(first, sample)
                });
                baseline[..if t == 0 { first } else { 0 }].fill(own);
                next = first;
            },
        )
    }
}

/// Writes the steps, the pulses and the corrected signal. Returns a doubt if a clipped reading is in no pulse.
fn spread(
    survey: &Survey,
    findings: &Findings,
    y: &[f64],
    [steps, pulses, corrected]: [&mut [f64]; 3],
) -> Option<Doubt> {
    let (readings, mut wild) = (&survey.readings, None);
    for (t, reading) in readings.all.iter().enumerate() {
        let (first, next) = (
            reading.first,
            readings.all.get(t + 1).map_or(y.len(), |next| next.first),
        );
        let (own, later) = (
            findings.pulses[t],
            findings.pulses.get(t + 1).copied().unwrap_or(0.0),
        );
        steps[first..next].fill(readings.unit * (findings.steps[t] - findings.steps[0]));
        pulses[first..=reading.last].fill(readings.unit * own);
        pulses[reading.last + 1..next]
            .fill(readings.unit * own.max(later.min(0.0)).min(later.max(0.0)));
    }
    (0..y.len()).for_each(|t| corrected[t] = y[t] - pulses[t] - steps[t]);
    for (reading, &pulse) in readings.all.iter().zip(&findings.pulses) {
        let (index, samples) = (reading.first, reading.first..=reading.last);
        let excess = readings.clipped(reading, y[index]);
        if excess != 0.0 && pulse / reading.value > 0.5 {
            corrected[samples.clone()]
                .fill(readings.centre + readings.unit * (reading.value - pulse) - steps[index]);
            pulses[samples]
                .iter_mut()
                .for_each(|pulse| *pulse += excess);
        } else if excess != 0.0 {
            wild.get_or_insert(Doubt::WildSample {
                index,
                value: y[index],
            });
        }
    }
    wild
}
