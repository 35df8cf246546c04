//! The segment of `find_steps` that is still going on. It may be far longer than a window.

use crate::engine::Component::Pulses;
use crate::engine::{Job, Segment};
use std::ops::Range;

#[derive(Default)]
pub(super) struct OpenSegment {
    start: usize,
    /// The mean of its samples that are neither missing nor outliers, and their number.
    level: f64,
    count: usize,
    /// The variance of such a mean, times that number, as the latest window has it.
    spread: f64,
}

impl OpenSegment {
    /// Takes in some samples of a window.
    pub(super) fn add(&mut self, job: &Job, samples: Range<usize>) {
        let own = job
            .out
            .segments
            .iter()
            .find(|own| own.end + 1 >= samples.end);
        if let Some(own) = own {
            self.spread = own.error.powi(2) * (own.end + 1 - own.start) as f64;
        }
        let pulses = &job.out.real[Pulses as usize];
        for t in samples.filter(|&t| pulses[t] == 0.0 && !job.y.real[t].is_nan()) {
            self.count += 1;
            self.level += (job.y.real[t] - self.level) / self.count as f64;
        }
    }

    /// Ends it before the sample `next`, and opens another there. One with no samples goes on instead.
    pub(super) fn close(&mut self, next: usize) -> Option<Segment> {
        (self.count > 0 && next > self.start).then(|| {
            let own = std::mem::replace(
                self,
                Self {
                    start: next,
                    ..Self::default()
                },
            );
            Segment {
                start: own.start,
                end: next - 1,
                level: own.level,
                error: (own.spread / own.count as f64).sqrt(),
            }
        })
    }
}
