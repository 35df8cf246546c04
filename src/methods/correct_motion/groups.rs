//! Shares the channels out into groups that move alike, whatever their order.

use super::products::{TILE, multiply};
use super::rows::Rows;
use crate::engine::Tick;
use crate::linalg::reduce;
use crate::{Result, buffer};

/// The most channels that are filtered together. The time for each grows with its square.
pub(super) const GROUP: usize = 32;

/// A channel joins others only if it has a correlation of this over the root of the samples with one of
/// them. Noise has not, and so stays with noise.
const PARTNER: f64 = 6.0;

#[derive(Default)]
pub(super) struct Groups {
    /// The channels, group after group, and where each group ends.
    members: Vec<usize>,
    ends: Vec<usize>,
    /// The squared correlation of each pair.
    alike: Rows<f64>,
    /// The channels of this kind that are in no group yet. Each has its likeness to all of its kind, and to
    /// the group that is being grown.
    free: Vec<(usize, f64, f64)>,
}

impl Groups {
    /// Each row of `quick` has length 1, or is 0.
    pub(super) fn find(&mut self, quick: &Rows<f64>, tick: Tick) -> Result<()> {
        let count = quick.count();
        self.alike.resize(count, count)?;
        for first in (0..count).step_by(TILE) {
            tick(0.0)?;
            multiply(quick, first..count.min(first + TILE), |i, j, product| {
                let alike = product * product * f64::from(i != j);
                (self.alike[i][j], self.alike[j][i]) = (alike, alike);
            });
        }
        buffer::clear_for(&mut self.members, count)?;
        buffer::clear_for(&mut self.ends, count)?;
        let least = PARTNER * PARTNER / quick.len() as f64;
        for is_partnered in [true, false] {
            buffer::clear_for(&mut self.free, count)?;
            let kind =
                (0..count).filter(|&c| (reduce::bounds(&self.alike[c]).1 > least) == is_partnered);
            self.free.extend(kind.map(|c| (c, 0.0, 0.0)));
            for index in 0..self.free.len() {
                let alike = &self.alike[self.free[index].0];
                self.free[index].1 = self.free.iter().map(|other| alike[other.0]).sum();
            }
            (1..=self.free.len().div_ceil(GROUP))
                .rev()
                .for_each(|left| self.grow(self.free.len() / left));
        }
        Ok(())
    }

    /// Starts from the most central channel that is free, and adds the one most like the group.
    fn grow(&mut self, size: usize) {
        self.free.iter_mut().for_each(|free| free.2 = 0.0);
        for _ in 0..size {
            let order = |&a: &usize, &b: &usize| {
                let [a, b] = [self.free[a], self.free[b]];
                a.2.total_cmp(&b.2).then(a.1.total_cmp(&b.1))
            };
            let best = (0..self.free.len())
                .max_by(order)
                .expect("as many are free as are wanted");
            let channel = self.free.swap_remove(best).0;
            self.free
                .iter_mut()
                .for_each(|free| free.2 += self.alike[channel][free.0]);
            self.members.push(channel);
        }
        self.ends.push(self.members.len());
    }

    pub(super) fn count(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn members(&self, group: usize) -> &[usize] {
        &self.members[group.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[group]]
    }
}
