//! One channel of a stream: its recent input, and its output from being settled until it is handed over.

use super::segment::OpenSegment;
use super::spans::{Seam, Spans};
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::{Calibration, Channel, Entry, Event, EventKind, Job, Summary};
use crate::{Result, buffer};

/// Room is kept for this many events or segments, unless a block has fewer samples.
const MOST_EVENTS: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Track {
    /// The latest samples.
    pub input: Vec<f64>,
    pub calibration: Calibration,
    /// The changes in the input that the calibration saw, and those that have come since. A channel that is dead
    /// or stuck has none, and so keeps what it has learnt.
    pub seen: Option<usize>,
    pub fresh: usize,
    /// The kinds of warning that hold, as bits. Each is given when it begins to.
    warned: u32,
    /// The output from the first sample that is not yet handed over.
    pub ready: Channel,
    /// The samples that are final, from the start of the stream.
    pub settled: usize,
    /// The steps and the pulses at the last of them.
    last: [f64; 2],
    /// The first baseline, where that is a constant.
    origin: Option<f64>,
    /// An event that ends before this has been listed already.
    listed: usize,
    segment: OpenSegment,
}

/// Gives `channel` room for this many samples and their events.
pub(super) fn make_room(channel: &mut Channel, entry: &Entry, samples: usize) -> Result<()> {
    for &which in entry.components {
        buffer::reserve(&mut channel.real[which as usize], samples)?;
    }
    buffer::reserve(&mut channel.events, samples.min(MOST_EVENTS))?;
    let has_segments = entry.features.contains(&crate::Feature::Segments);
    buffer::reserve(
        &mut channel.segments,
        samples.min(MOST_EVENTS) * usize::from(has_segments),
    )
}

impl Track {
    pub(super) fn new(entry: &Entry, spans: &Spans) -> Result<Self> {
        let mut track = Self {
            input: buffer::with_room(spans.opening + spans.lag + 1)?,
            ..Self::default()
        };
        track.ready.reset(entry.components, entry.terms, 0, false)?;
        track.ready.summary.converged = true;
        make_room(&mut track.ready, entry, spans.lag + 1).map(|()| track)
    }

    pub(super) fn take(&mut self, value: f64) {
        self.fresh += usize::from(
            self.input
                .last()
                .is_some_and(|&last| is_change(last, value)),
        );
        self.input.push(value);
    }

    /// Keeps what a calibration has found.
    pub(super) fn learn(&mut self, job: &Job) {
        let pairs = job.y.real.windows(2);
        self.seen = Some(pairs.filter(|pair| is_change(pair[0], pair[1])).count());
        self.fresh = 0;
        self.calibration = Calibration {
            sigma: job.out.sigma(),
            cutoff: job.out.cutoff(),
            ..job.calibration
        };
        self.calibration.lambda[..job.out.lambda.len()].copy_from_slice(&job.out.lambda);
    }

    /// Passes on the warnings of a solve that began at the sample `first`, if they are new.
    pub(super) fn relay(
        &mut self,
        solved: &Channel,
        first: usize,
        out: &mut Channel,
    ) -> Result<()> {
        let before = std::mem::take(&mut self.warned);
        for warning in solved.warnings() {
            let bit = 1 << warning.kind() as u32;
            let is_told = out
                .warnings()
                .iter()
                .any(|told| told.kind() == warning.kind());
            if before & bit == 0 && !is_told {
                out.warn(Some(warning.0.shifted(first)))?;
            }
            self.warned |= bit;
        }
        Ok(())
    }

    /// Makes the samples before `due` final, from a window that began at the sample `first`.
    pub(super) fn settle(
        &mut self,
        job: &Job,
        first: usize,
        due: usize,
        spans: &Spans,
    ) -> Result<()> {
        let (y, out) = (&job.y.real, &job.out);
        let from = self.settled - first;
        let to = seam(
            &out.events,
            (due - first).max(from),
            (due - first + spans.slack).min(y.len()),
            spans.margin,
        );
        if out.error.is_some() {
            self.pass(&y[from..to]);
        } else {
            self.join(job, from..to, spans);
            self.list(job, first, from..to, spans)?;
        }
        self.settled = first + to;
        let ready = &mut self.ready;
        (ready.summary, ready.is_tested) = (
            Summary {
                cost: f64::NAN,
                ..out.summary
            },
            out.is_tested,
        );
        ready.lambda.copy_from_slice(&out.lambda);
        ready.error.clone_from(&out.error);
        Ok(())
    }

    fn put(&mut self, y: f64, [steps, pulses]: [f64; 2], denoised: f64) {
        self.last = [steps, pulses];
        let baseline = self.origin.unwrap_or(denoised - steps - pulses);
        for (which, value) in [
            (Baseline, baseline),
            (Steps, steps),
            (Pulses, pulses),
            (Residual, y - denoised),
            (Denoised, denoised),
            (Corrected, y - steps - pulses),
        ] {
            if self.ready.component(which).is_some() {
                self.ready.real[which as usize].push(value);
            }
        }
    }

    /// Where nothing could be solved, the steps keep their level.
    fn pass(&mut self, samples: &[f64]) {
        for &y in samples {
            self.put(y, [self.last[0], 0.0], f64::NAN);
        }
    }

    /// A window's steps start at 0, so they are joined to those that have come out.
    fn join(&mut self, job: &Job, samples: std::ops::Range<usize>, spans: &Spans) {
        let at = |which, t: usize| job.out.component(which).map_or(0.0, |part| part[t]);
        let before = samples.start.checked_sub(1);
        let [steps, pulses] = [Steps, Pulses].map(|which| before.map_or(0.0, |t| at(which, t)));
        // What was drawn as a step may since have turned out to be a pulse, or the reverse.
        let apart = self.last[1] - pulses;
        let level = self.last[0] + apart;
        for (done, t) in samples.enumerate() {
            let (pulse, denoised) = (at(Pulses, t), at(Denoised, t));
            let parts = match spans.seam {
                Seam::Steps => [level + (at(Steps, t) - steps), pulse],
                Seam::Baseline => [denoised - *self.origin.get_or_insert(denoised), pulse],
                Seam::Pulses => {
                    let left = spans.hop.saturating_sub(done + 1) as f64 / spans.hop as f64;
                    [0.0, pulse + left * apart]
                }
            };
            self.put(job.y.real[t], parts, denoised);
        }
    }

    /// Lists the events that end among the `samples`.
    fn list(
        &mut self,
        job: &Job,
        first: usize,
        samples: std::ops::Range<usize>,
        spans: &Spans,
    ) -> Result<()> {
        let earliest = samples
            .start
            .saturating_sub(spans.grace)
            .max(self.listed.saturating_sub(first));
        let mut done = samples.start;
        for event in job
            .out
            .events
            .iter()
            .filter(|event| (earliest..samples.end).contains(&event.end))
        {
            let start = first + event.start;
            let listed = Event {
                start,
                end: first + event.end,
                earliest: first + event.earliest,
                latest: first + event.latest,
                time: start as f64 / spans.rate,
                ..*event
            };
            self.listed = self
                .listed
                .max(listed.end.max(listed.latest) + spans.margin);
            buffer::push(&mut self.ready.events, listed)?;
            if event.kind == EventKind::Step && !job.out.segments.is_empty() {
                self.segment.add(job, done..event.start);
                let closed = self.segment.close(start);
                closed.map_or(Ok(()), |closed| {
                    buffer::push(&mut self.ready.segments, closed)
                })?;
                done = event.end;
            }
        }
        if !job.out.segments.is_empty() {
            self.segment.add(job, done..samples.end);
        }
        Ok(())
    }

    /// Ends the last segment, if there are any.
    pub(super) fn finish(&mut self, end: usize) -> Result<()> {
        let closed = self.segment.close(end);
        closed.map_or(Ok(()), |closed| {
            buffer::push(&mut self.ready.segments, closed)
        })
    }

    /// Moves the next `count` samples, which end before the sample `end`, to `out` with their events.
    pub(super) fn hand_over(&mut self, count: usize, end: usize, out: &mut Channel) -> Result<()> {
        for (ours, theirs) in self.ready.real.iter_mut().zip(&mut out.real) {
            theirs.extend(ours.drain(..count.min(ours.len())));
        }
        for event in self.ready.events.extract_if(.., |event| event.end < end) {
            buffer::push(&mut out.events, event)?;
        }
        for segment in self
            .ready
            .segments
            .extract_if(.., |segment| segment.end < end)
        {
            buffer::push(&mut out.segments, segment)?;
        }
        Ok(())
    }
}

fn is_change(before: f64, value: f64) -> bool {
    !value.is_nan() && value != before
}

/// The first place from `due` that is `margin` clear of each event's edges, if there is one before `limit`. Two
/// windows may differ on where a step is, and at a seam it would then be lost or drawn twice.
fn seam(events: &[Event], due: usize, limit: usize, margin: usize) -> usize {
    let clear = events.iter().fold(due, |seam, event| {
        let near = event.earliest.saturating_sub(margin)..event.end.max(event.latest) + margin + 1;
        if near.contains(&seam) { near.end } else { seam }
    });
    if clear <= limit { clear } else { due }
}
