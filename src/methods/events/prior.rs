//! What a method believes before it sees a record, and what it learns of the chain from one.

use super::regimes::{DECAYING, HOLDING, MOVING, RETURNED, Row, STAYED};

/// The deviation of a first jump, until the record shows its own.
const JUMP: f64 = 4.0;

/// The prior counts as this many events. For their excitation it counts as fewer, so that one burst is enough.
const PRIOR_EVENTS: f64 = 30.0;
const PRIOR_EXCITED: f64 = 4.0;

/// Even the most counts leave the prior's transitions the rest of this share, or a hold could grow to join distinct events.
const MOST_TRUST: f64 = 0.85;

#[derive(Clone, Copy)]
pub(crate) struct Prior {
    /// The odds that an onset, a move and a hold are followed by staying, returning, moving, holding and decaying.
    pub next: [[f64; 5]; 3],
    /// The events that a long record is expected to have, for each false one that is allowed.
    pub events: f64,
    /// The further events that each event sets off, at the first start and at the second.
    pub excitation: [f64; 2],
    /// The changes of the noise level, apart from steps, that a record is expected to have.
    pub changes: f64,
    /// The most readings on which the noise level rests.
    pub memory: f64,
    /// The mean of the first partial autocorrelation's parameter, and the deviation of both.
    pub colour: f64,
    /// The variance by which the level is expected to wander over a record, times the record's length.
    pub drift: f64,
    /// The deviation of that variance's logarithm.
    pub wander: f64,
    /// A step is listed only if it is this many times its error.
    pub significant: f64,
    /// A noise-free record with more levels than this is a quantised curve.
    pub most_levels: f64,
    /// The share of the rate of events that is learnt from the record.
    pub learnt: f64,
}

/// For `decompose`, and for the background of the papers' methods.
pub(crate) const ANY_EVENTS: Prior = Prior {
    next: [
        [0.4, 0.12, 0.35, 0.1, 0.006],
        [0.021, 0.1, 0.75, 0.04, 0.19],
        [0.0, 0.12, 0.08, 0.8, 0.0],
    ],
    events: 45.0,
    excitation: [0.0; 2],
    changes: 0.5,
    memory: 140.0,
    colour: 0.6,
    drift: 15.0,
    wander: 4.0,
    significant: 3.0,
    most_levels: 24.0,
    learnt: 0.5,
};

/// What a record's events are expected to have done.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    /// The transitions out of an onset, a move and a hold.
    pub next: [Row; 3],
    /// The onsets that came of themselves, and those that earlier ones set off.
    pub spontaneous: f64,
    pub excited: f64,
    /// The sum over the onsets of the logarithm of the squared jump.
    pub log_jumps: f64,
    pub steps: f64,
}

/// The parameters of the chain that are learnt from a record.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    pub next: [Row; 3],
    /// The events that a reading brings, and the further ones that each sets off.
    pub rate: f64,
    pub excitation: f64,
    /// The logarithm of a first jump's variance.
    pub jump: f64,
}

impl Habits {
    /// The posterior means, given the counts in `n` readings and the `rate` that the prior expects.
    pub(super) fn learn(prior: &Prior, counts: &Counts, n: usize, rate: f64) -> Self {
        let onsets = counts.spontaneous + counts.excited;
        let next = [0, 1, 2].map(|from| {
            let [stay, back, moving, holding, decaying] = prior.next[from];
            let mut odds = Row::of(|to| if to >= DECAYING { decaying / 3.0 } else { 0.0 });
            (
                odds.0[STAYED],
                odds.0[RETURNED],
                odds.0[MOVING],
                odds.0[HOLDING],
            ) = (stay, back, moving, holding);
            let [usual, seen] = [odds, counts.next[from]].map(|row| row.0.iter().sum::<f64>());
            let trust = MOST_TRUST / (seen + PRIOR_EVENTS);
            Row::of(|to| {
                trust * counts.next[from].0[to] + (1.0 - trust * seen) * odds.0[to] / usual
            })
        });
        Self {
            next,
            rate: (1.0 - prior.learnt) * rate + prior.learnt * counts.spontaneous / n as f64,
            excitation: (counts.excited + PRIOR_EXCITED * prior.excitation[0])
                / (onsets + PRIOR_EXCITED),
            jump: (counts.log_jumps + PRIOR_EVENTS * 2.0 * JUMP.ln()) / (onsets + PRIOR_EVENTS),
        }
    }

    pub(super) fn values(&mut self) -> impl Iterator<Item = &mut f64> {
        let next = self.next.iter_mut().flat_map(|row| &mut row.0);
        next.chain([&mut self.rate, &mut self.excitation, &mut self.jump])
    }
}
