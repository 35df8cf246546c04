//! The work that is done once a hop: the calibrations that are due, and each channel's window.

use super::spans::Spans;
use super::track::{Track, make_room};
use crate::engine::{Channel, Engine, Entry, Job, Role};
use crate::signal::missing::count_finite;
use crate::solve::batch::solve_group;
use crate::{Error, ErrorKind, Result, buffer};

/// One in this many of a channel's calibrations is thorough.
const THOROUGH: usize = 8;

pub(super) struct Rounds {
    entry: &'static Entry,
    pub spans: Spans,
    engine: Box<dyn Engine>,
    /// As many as the engine takes at once.
    jobs: Vec<Job>,
    count: usize,
}

impl Rounds {
    pub(super) fn new(
        entry: &'static Entry,
        spans: Spans,
        engine: Box<dyn Engine>,
        channels: usize,
    ) -> Result<Self> {
        let mut jobs = Vec::new();
        buffer::resize_with(&mut jobs, engine.group().min(channels), Job::default)?;
        for job in &mut jobs {
            job.opening = Some(spans.opening);
            buffer::reserve(&mut job.y.real, spans.opening)?;
            make_room(&mut job.out, entry, spans.opening)?;
        }
        Ok(Self {
            entry,
            spans,
            engine,
            jobs,
            count: 0,
        })
    }

    pub(super) fn group(&self) -> usize {
        self.jobs.len()
    }

    pub(super) fn restart(&mut self) {
        self.count = 0;
    }

    /// Settles the samples before `due`, now that `received` have come. Warnings and figures go to `outs`.
    pub(super) fn run(
        &mut self,
        tracks: &mut [Track],
        outs: &mut [Channel],
        received: usize,
        due: usize,
    ) -> Result<()> {
        let size = self.jobs.len();
        for (group, (tracks, outs)) in tracks
            .chunks_mut(size)
            .zip(outs.chunks_mut(size))
            .enumerate()
        {
            if self.spans.is_calibrated {
                self.calibrate(tracks, outs, group, received, due == received)?;
            }
            self.settle(tracks, outs, received, due)?;
        }
        self.count += 1;
        Ok(())
    }

    /// A channel is calibrated whenever what there is to learn from has doubled, and otherwise in its group's turn.
    /// The turns are spread out, so that no one push has them all.
    fn calibrate(
        &mut self,
        tracks: &mut [Track],
        outs: &mut [Channel],
        group: usize,
        received: usize,
        is_last: bool,
    ) -> Result<()> {
        let Spans {
            opening,
            hop,
            lowest_cutoff,
            ..
        } = self.spans;
        // The turn comes just before a full stretch of fresh changes would count as a doubling.
        let (period, clock) = ((opening - 1) / hop, self.count + group);
        let has_turn = is_last || clock.is_multiple_of(period);
        let has_doubled = |track: &Track| track.seen.is_none_or(|seen| track.fresh > seen);
        let is_due = |track: &Track| has_doubled(track) || (has_turn && track.fresh > 0);
        if !tracks.iter().any(is_due) {
            return Ok(());
        }
        let role = |lane: usize, track: &Track| {
            let is_thorough =
                has_doubled(track) || (clock / period + lane + group).is_multiple_of(THOROUGH);
            (
                Role::Calibration {
                    is_thorough,
                    lowest_cutoff,
                },
                is_due(track),
            )
        };
        let first = received - self.solve(tracks, opening, role);
        for ((track, out), job) in tracks.iter_mut().zip(outs).zip(&self.jobs) {
            if job.out.error.is_none() {
                track.learn(job);
                track.relay(&job.out, first, out)?;
            }
        }
        Ok(())
    }

    fn settle(
        &mut self,
        tracks: &mut [Track],
        outs: &mut [Channel],
        received: usize,
        due: usize,
    ) -> Result<()> {
        let spans = self.spans;
        let first = received.saturating_sub(spans.window);
        let role = |_, track: &Track| {
            let from = (track.settled - first).saturating_sub(spans.margin);
            let wanted = [
                from,
                (due + spans.margin).max(track.settled).min(received) - first,
            ];
            match spans.is_calibrated {
                true => (Role::Window { wanted }, track.seen.is_some()),
                false => (Role::Record, true),
            }
        };
        self.solve(tracks, spans.window, role);
        // Too few samples may have come as yet, which is no fault of the channel.
        let is_early = received < self.engine.least() && due < received;
        for ((track, out), job) in tracks.iter_mut().zip(outs).zip(&self.jobs) {
            track.settle(job, first, due, &spans)?;
            if is_early {
                (track.ready.error, track.ready.summary.converged) = (None, true);
            }
            if !spans.is_calibrated {
                track.relay(&job.out, first, out)?;
            }
            let (own, all) = (track.ready.summary, &mut out.summary);
            (all.gap, all.iterations) = (all.gap.max(own.gap), all.iterations + own.iterations);
            all.converged &= own.converged;
            out.error = out.error.take().or_else(|| track.ready.error.clone());
        }
        Ok(())
    }

    /// Solves up to `len` of the latest samples of each track for which `role` says so. Returns their number.
    fn solve(
        &mut self,
        tracks: &[Track],
        len: usize,
        role: impl Fn(usize, &Track) -> (Role, bool),
    ) -> usize {
        let (jobs, len) = (
            &mut self.jobs[..tracks.len()],
            len.min(tracks[0].input.len()),
        );
        for (lane, (job, track)) in jobs.iter_mut().zip(tracks).enumerate() {
            let is_wanted;
            ((job.role, is_wanted), job.calibration) = (role(lane, track), track.calibration);
            job.y.rows = len;
            job.y.real.clear();
            job.y
                .real
                .extend_from_slice(&track.input[track.input.len() - len..]);
            let is_usable = is_wanted && count_finite(&job.y.real) >= self.engine.least();
            job.out.error = (!is_usable).then(|| {
                let message = "too few of its latest samples are present, so it is not solved until more come";
                Error::new(ErrorKind::BadData, message)
            });
        }
        // A stream cannot take back what it has done, so even a lack of memory fails these windows alone.
        if let Err(error) = solve_group(self.entry, self.engine.as_mut(), jobs, &mut |_| Ok(())) {
            jobs.iter_mut().for_each(|job| job.out.fail(error.clone()));
        }
        len
    }
}
