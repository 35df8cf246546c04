//! Gathers probabilities that are spread over neighbouring readings into events.

use crate::{Result, buffer};

/// A group grows around a reading with at least this probability, while it gains more than `WORTH` for a
/// reading on each side.
const SEED: f64 = 0.02;
const WORTH: f64 = 0.004;

/// Readings at one of which something more likely than not happens.
#[derive(Clone, Copy)]
pub(crate) struct Group {
    pub first: usize,
    pub last: usize,
    pub probability: f64,
    /// Its quantiles at 2.5%, 50% and 97.5%.
    pub earliest: usize,
    pub middle: usize,
    pub latest: usize,
}

#[derive(Default)]
pub(crate) struct Groups {
    /// In order of time.
    pub all: Vec<Group>,
    /// The sum of the probabilities that no group holds.
    pub left_over: f64,
    seeds: Vec<usize>,
    taken: Vec<bool>,
}

impl Groups {
    /// `mass` gives the probability at each of `n` readings. Where nothing happens, it is about the prior's `rate`.
    pub(crate) fn gather(
        &mut self,
        n: usize,
        rate: f64,
        mass: impl Fn(usize) -> f64,
    ) -> Result<()> {
        buffer::start_list(&mut self.all, n)?;
        buffer::start_list(&mut self.seeds, n)?;
        (0..n)
            .filter(|&t| mass(t) > SEED)
            .try_for_each(|t| buffer::push(&mut self.seeds, t))?;
        self.seeds
            .sort_unstable_by(|&a, &b| mass(b).total_cmp(&mass(a)).then(a.cmp(&b)));
        buffer::refill(&mut self.taken, n, false)?;
        self.left_over = (0..n).map(&mass).sum();
        let worth = WORTH + 2.0 * rate;
        for &seed in &self.seeds {
            if self.taken[seed] {
                continue;
            }
            let (mut span, mut sum) = ((seed, seed), mass(seed));
            let (mut best, mut merit, mut cost) = ((span, sum), sum, worth);
            while sum < 1.0 && merit < 1.0 - cost {
                if span.0 > 0 && !self.taken[span.0 - 1] {
                    span.0 -= 1;
                    sum += mass(span.0);
                }
                if span.1 + 1 < n && !self.taken[span.1 + 1] {
                    span.1 += 1;
                    sum += mass(span.1);
                }
                // What goes beyond 1 belongs to another event.
                let own = sum.min(2.0 - sum) - cost;
                if own > merit {
                    (best, merit) = ((span, sum), own);
                }
                cost += worth;
            }
            let ((first, last), sum) = best;
            self.taken[first..=last].fill(true);
            if sum > 0.5 {
                let [earliest, middle, latest] = [0.025, 0.5, 0.975].map(|share| {
                    let mut left = share * sum;
                    let is_reached = |&t: &usize| {
                        left -= mass(t);
                        left <= 0.0
                    };
                    (first..=last).find(is_reached).unwrap_or(last)
                });
                self.left_over -= sum;
                buffer::push(
                    &mut self.all,
                    Group {
                        first,
                        last,
                        probability: sum.min(1.0),
                        earliest,
                        middle,
                        latest,
                    },
                )?;
            }
        }
        self.all.sort_unstable_by_key(|group| group.first);
        Ok(())
    }
}
