//! Surveys a channel as a series of levels, and says when it is none.

use super::levels::Levels;
use super::segments;
use crate::engine::settings::{FALSE_ALARMS, MIN_LENGTH, MIN_SIZE};
use crate::engine::{Engine, Job, Misfit, Options, Tick};
use crate::methods::events::{Components, Findings, Prior, Survey, poor_fit};
use crate::{Result, buffer, stats};

/// Steps are sharp and may come in bursts, and nothing decays. The noise changes only with a large step or on
/// overwhelming evidence, or a burst of switching would pass for loud noise.
const LEVELS: Prior = Prior {
    next: [
        [0.08, 0.87, 0.05, 0.0, 0.0],
        [0.13, 0.55, 0.32, 0.0, 0.0],
        [0.0, 0.3, 0.2, 0.5, 0.0],
    ],
    events: 7.0,
    excitation: [0.008, 0.8],
    changes: 1e-9,
    memory: 3000.0,
    colour: 0.3,
    drift: 120.0,
    wander: 4.0,
    significant: 2.0,
    most_levels: f64::INFINITY,
    learnt: 0.0,
};

/// If no level is an outlier, a brief one is likely to end where it began.
const HOLDS: f64 = 0.1;

/// Levels are not level if the signal changes over `LAG` readings by `CURVED` times what it does over one.
const LAG: usize = 32;
const CURVED: f64 = 4.0;

/// A count of outliers or of doubtful steps is telling from this many.
const SEVERAL: usize = 10;

struct FindStepsEngine {
    false_alarms: f64,
    min_size: f64,
    survey: Survey,
    levels: Levels,
    findings: Findings,
    components: Components,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    let (min_length, mut prior) = (options.get(MIN_LENGTH), LEVELS);
    if min_length == 1 {
        (prior.next[0][3], prior.next[1][3]) = (HOLDS, HOLDS);
    }
    Ok(Box::new(FindStepsEngine {
        false_alarms: options.get(FALSE_ALARMS),
        min_size: options.get(MIN_SIZE),
        survey: Survey::new(prior),
        levels: Levels::new(min_length),
        findings: Findings::default(),
        components: Components::new(options)?,
    }))
}

impl FindStepsEngine {
    /// The usual change over some readings, once the events are out.
    fn change_over(&mut self, lag: usize) -> Result<f64> {
        let (readings, found) = (&self.survey.readings.all, &self.findings);
        let rest = |t: usize| readings[t].value - found.steps[t] - found.pulses[t];
        let changes = self.levels.scratch();
        buffer::assign(
            changes,
            (lag..readings.len()).map(|t| rest(t) - rest(t - lag)),
        )?;
        Ok(stats::size_quantile(changes, 0.75))
    }
}

impl Engine for FindStepsEngine {
    fn least(&self) -> usize {
        self.components.least()
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let (survey, findings) = (&mut self.survey, &mut self.findings);
        // A stream's first steps could pass for a wandering level, as no long level has yet spoken against that.
        survey.prior.drift = LEVELS.drift * job.share();
        survey.prior.wander = LEVELS.wander * job.share().sqrt();
        survey.run(
            &job.y.real,
            &self.components.sampling,
            self.false_alarms,
            tick,
        )?;
        self.levels.list(survey, findings)?;
        self.components.write(survey, findings, job)?;
        job.out
            .events
            .retain(|event| event.size.abs() >= self.min_size);
        segments::list(survey, findings, job)?;

        let outliers = findings
            .pulses
            .iter()
            .filter(|&&pulse| pulse != 0.0)
            .count();
        let (n, edges) = (findings.pulses.len(), &self.levels.edges);
        let is_doubtful =
            edges.left_over > SEVERAL.max(edges.all.len() / 2) as f64 * (1.0 + self.false_alarms);
        let is_curved = self.change_over(LAG)? > CURVED * self.change_over(1)?.max(1.0);
        job.out.warn(poor_fit([
            (is_curved, Misfit::NotLevel),
            (outliers > SEVERAL.max(n / SEVERAL), Misfit::ManyOutliers),
            (is_doubtful, Misfit::FaintSteps),
        ]))
    }
}
