//! Surveys a channel, lists its events, and says when they are not the few that the model expects.

use super::listing::Listing;
use crate::Result;
use crate::engine::Component::Corrected;
use crate::engine::settings::FALSE_ALARMS;
use crate::engine::{Engine, Event, EventKind, Job, Misfit, Options, Tick};
use crate::methods::events::{ANY_EVENTS, Components, Findings, Survey, poor_fit};
use crate::signal::missing;

/// A record is mostly steps if it has one in this many readings, and at least this many.
const CROWDED: usize = 30;

/// Drift seldom takes back a step of this many times the noise by chance.
const TOWERING: f64 = 20.0;

struct DecomposeEngine {
    false_alarms: f64,
    survey: Survey,
    listing: Listing,
    findings: Findings,
    components: Components,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    Ok(Box::new(DecomposeEngine {
        false_alarms: options.get(FALSE_ALARMS),
        survey: Survey::new(ANY_EVENTS),
        listing: Listing::default(),
        findings: Findings::default(),
        components: Components::new(options)?,
    }))
}

impl Engine for DecomposeEngine {
    fn least(&self) -> usize {
        self.components.least()
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let (survey, findings) = (&mut self.survey, &mut self.findings);
        survey.run(
            &job.y.real,
            &self.components.sampling,
            self.false_alarms,
            tick,
        )?;
        self.listing.list(survey, findings)?;
        self.components.write(survey, findings, job)?;

        let n = survey.beliefs.len();
        let steps = job
            .out
            .events
            .iter()
            .filter(|event| event.kind == EventKind::Step)
            .count();
        let disturbed: f64 = survey
            .beliefs
            .iter()
            .map(|belief| belief.present - belief.decaying)
            .sum();
        let corrected = &job.out.real[Corrected as usize];
        let ends = job
            .out
            .events
            .iter()
            .skip(1)
            .map(|next| next.start)
            .chain([corrected.len()]);
        let returns = job.out.events.iter().zip(ends).any(|(event, end)| {
            event.size.abs() > TOWERING * job.out.sigma() && is_undone(event, &corrected[..end])
        });
        job.out.warn(poor_fit([
            (steps >= CROWDED.max(n / CROWDED), Misfit::MostlySteps),
            (
                disturbed > (n / 3).max(CROWDED) as f64,
                Misfit::MostlyEvents,
            ),
            (returns, Misfit::StepReturns),
        ]))
    }
}

/// Whether this is a step that the background takes back, and then levels off. The model's decays cannot follow one
/// that is both slow and far above the noise.
fn is_undone(event: &Event, corrected: &[f64]) -> bool {
    let after = corrected.get(event.end..).unwrap_or_default();
    let mean =
        |part: &[f64]| missing::present(part).sum::<f64>() / missing::count_finite(part) as f64;
    let (n, near) = (after.len(), |share: f64| share.abs() < 0.2);
    event.kind == EventKind::Step && n >= CROWDED && {
        let [first, middle, last] =
            [&after[..3], &after[n / 2..2 * n / 3], &after[5 * n / 6..]].map(mean);
        near((first - last) / event.size - 1.0) && near((middle - last) / event.size)
    }
}
