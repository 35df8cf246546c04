//! A channel whose readings were each held for several samples, taken at its true rate.

use crate::engine::Channel;
use crate::engine::Component::{Corrected, Pulses, Steps};
use crate::linalg::reduce;
use crate::signal::Gauge;
use crate::{Result, buffer};

/// Holding for fewer samples than this on average leaves no mark that passes for an event.
const FEWEST_REPEATS: f64 = 1.2;

#[derive(Default)]
pub(super) struct Held {
    gauge: Gauge,
    pub readings: Vec<f64>,
    /// The first sample of each reading, and then the length.
    starts: Vec<usize>,
}

impl Held {
    /// Returns the samples for each reading, and lists the readings, if `y` is held.
    pub fn find(&mut self, y: &[f64]) -> Result<Option<f64>> {
        let ties = reduce::sum_pairs(&y[1..], y, |next, value| f64::from(next == value));
        if ties < (1.0 - 1.0 / FEWEST_REPEATS) * y.len() as f64 {
            return Ok(None);
        }
        let repeats = self.gauge.by_changes(y)?.repeats;
        if repeats < FEWEST_REPEATS {
            return Ok(None);
        }
        buffer::clear_for(&mut self.starts, y.len() + 1)?;
        let mut start = 0;
        for run in y.chunk_by(|a, b| a == b || (a.is_nan() && b.is_nan())) {
            // A longer run is several readings that are equal or missing.
            let len = run.len() as f64;
            let count = if len <= repeats.ceil() {
                1
            } else {
                (len / repeats).round() as usize
            };
            self.starts
                .extend((0..count).map(|k| start + k * run.len() / count));
            start += run.len();
        }
        buffer::clear_for(&mut self.readings, y.len())?;
        self.readings.extend(self.starts.iter().map(|&n| y[n]));
        self.starts.push(y.len());
        Ok(Some(repeats))
    }

    /// Spreads a solution for the readings, which is at the start of `out`, over the samples.
    pub fn spread(&self, out: &mut Channel) {
        for part in out.parts([Steps, Pulses, Corrected]) {
            for (reading, span) in self.starts.windows(2).enumerate().rev() {
                let value = part[reading];
                part[span[0]..span[1]].fill(value);
            }
        }
        for event in &mut out.events {
            (event.start, event.end) = (self.starts[event.start], self.starts[event.end + 1] - 1);
        }
    }
}
