//! Atoms written out along one axis, and their inner products over a stretch of it.

use super::filter::Wavelet;
use super::tree::Extent;
use crate::linalg::reduce;
use crate::linalg::simd::{Floats, Vector};
use crate::{Result, buffer};
use std::ops::Range;

/// The part of an atom that lies in the stretch: two runs of samples, as it may wrap around the axis.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cut {
    runs: [Run; 2],
    /// Its extent, if it lies in the stretch in one piece.
    whole: Option<Extent>,
    /// Its row and column in the table of products, if it has one.
    number: Option<usize>,
}

/// The samples from `start` to `end`, whose values are stored from `offset`.
#[derive(Clone, Copy, Default)]
struct Run {
    start: usize,
    end: usize,
    offset: usize,
}

impl Cut {
    /// The samples from its first to its last, unless it has none.
    pub fn span(&self) -> Option<Range<usize>> {
        let runs = self.runs.iter().filter(|run| run.start < run.end);
        runs.map(|run| run.start..run.end)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
    }
}

/// The shapes that have been asked for, on a periodic axis.
#[derive(Default)]
pub(crate) struct Shapes {
    taps: Vec<[f64; 2]>,
    side: usize,
    stretch: Range<usize>,
    /// Where each shape is among the values, by 2^level + band. It is empty until it is worked out.
    places: Vec<Range<usize>>,
    values: Vec<f64>,
    room: usize,
    table: Table,
}

/// Products that have been worked out. An image's atoms share a few cuts along each axis.
#[derive(Default)]
struct Table {
    /// The number of each cut, by its shape and start, once it has one.
    numbers: Vec<Option<usize>>,
    count: usize,
    /// A lower triangle, by rows. NaN until it is needed.
    products: Vec<f64>,
    room: usize,
}

impl Table {
    /// None if there is no room.
    fn number(&mut self, key: usize) -> Option<usize> {
        let (number, len) = (
            self.numbers.get_mut(key)?,
            self.products.len() + self.count + 1,
        );
        if number.is_none() && len <= self.room {
            self.products.resize(len, f64::NAN);
            (*number, self.count) = (Some(self.count), self.count + 1);
        }
        *number
    }
}

impl Shapes {
    /// Makes room for all the shapes of so many `levels`, or for `room` values if that is less.
    pub fn prepare(
        &mut self,
        (wavelet, levels): (&Wavelet, usize),
        (side, stretch): (usize, Range<usize>),
        room: usize,
    ) -> Result<()> {
        buffer::assign(
            &mut self.taps,
            (0..2 * wavelet.moments()).map(|t| wavelet.taps(t)),
        )?;
        buffer::refill(&mut self.places, 2 << levels, 0..0)?;
        let longest = (self.taps.len() << levels).min(side);
        (self.side, self.stretch) = (side, stretch);
        self.room = room.min(longest.saturating_mul(2 << levels));
        buffer::clear_for(&mut self.values, self.room)?;
        self.values.push(1.0);
        self.places[1] = 0..1;
        self.table.numbers.clear();
        Ok(())
    }

    /// Has each product worked out only once, for as many cuts as `room` products allow.
    pub fn remember(&mut self, room: usize) -> Result<()> {
        let (table, cuts) = (&mut self.table, buffer::area(self.places.len(), self.side)?);
        (table.count, table.room) = (0, room.min(cuts.saturating_mul(cuts)));
        buffer::refill(&mut table.numbers, cuts, None)?;
        buffer::clear_for(&mut table.products, table.room)
    }

    /// Where a shape is, unless there is no room for it. Each is its parent, filtered at wider spacing.
    fn place(&mut self, level: usize, band: usize) -> Option<Range<usize>> {
        let key = (1 << level) + band;
        if self.places[key].is_empty() {
            let (parent, spacing) = (self.place(level - 1, band >> 1)?, 1 << (level - 1));
            let start = self.values.len();
            let len = (parent.len() + (self.taps.len() - 1) * spacing).min(self.side);
            (start + len <= self.room).then(|| self.values.resize(start + len, 0.0))?;
            let (earlier, shape) = self.values.split_at_mut(start);
            for (t, taps) in self.taps.iter().enumerate() {
                let shift = t * spacing % self.side;
                let (head, wrapped) =
                    earlier[parent.clone()].split_at(parent.len().min(len - shift));
                reduce::add_scaled(&mut shape[shift..], taps[band & 1], head);
                reduce::add_scaled(shape, taps[band & 1], wrapped);
            }
            self.places[key] = start..start + len;
        }
        Some(self.places[key].clone())
    }

    /// None if there is no room for the atom's shape.
    pub fn cut(&mut self, extent: Extent) -> Option<Cut> {
        let Extent { start, level, band } = extent;
        let place = self.place(level, band)?;
        // `product` needs the shapes of its last splits too.
        let has_endings = (1..level).all(|last| self.place(last, band % (1 << last)).is_some());
        let is_inside = self.stretch.start <= start && start + place.len() <= self.stretch.end;
        let whole = (has_endings && is_inside && place.len() < self.side).then_some(extent);
        let head = place.len().min(self.side - start);
        let runs = [
            (start, head, place.start),
            (0, place.len() - head, place.start + head),
        ];
        let runs = runs.map(|(start, len, offset)| {
            let (from, to) = (
                start.max(self.stretch.start),
                (start + len).min(self.stretch.end),
            );
            match from < to {
                true => Run {
                    start: from,
                    end: to,
                    offset: offset + from - start,
                },
                false => Run::default(),
            }
        });
        let number = self.table.number(((1 << level) + band) * self.side + start);
        Some(Cut {
            runs,
            whole,
            number,
        })
    }

    #[inline(always)]
    pub fn value(&self, cut: &Cut, sample: usize) -> f64 {
        let mut runs = cut.runs.iter();
        runs.find(|run| (run.start..run.end).contains(&sample))
            .map_or(0.0, |run| self.values[run.offset + sample - run.start])
    }

    /// The product of two whole atoms, if the shallower is in a basis that the deeper is built from, as in any pair of
    /// packets. It is then that one's coefficient in the deeper: a value of the shape of the further splits.
    #[inline(always)]
    fn look_up(&self, a: Extent, b: Extent) -> Option<f64> {
        let (shallow, deep) = if a.level <= b.level { (a, b) } else { (b, a) };
        let (apart, further) = (
            shallow.start.wrapping_sub(deep.start),
            deep.level - shallow.level,
        );
        ((apart.trailing_zeros() as usize) >= shallow.level).then(|| {
            if deep.band >> further != shallow.band {
                return 0.0;
            }
            let place = self.places[(1 << further) + deep.band % (1 << further)].clone();
            *self.values[place]
                .get(apart >> shallow.level)
                .unwrap_or(&0.0)
        })
    }

    #[inline(always)]
    pub fn product<V: Vector>(&mut self, a: &Cut, b: &Cut) -> f64 {
        let numbers = a.number.zip(b.number);
        let at = numbers.map(|(a, b)| a.max(b) * (a.max(b) + 1) / 2 + a.min(b));
        let mut product = at.map_or(f64::NAN, |at| self.table.products[at]);
        if product.is_nan() {
            product = self.multiply::<V>(a, b);
            if let Some(at) = at {
                self.table.products[at] = product;
            }
        }
        product
    }

    #[inline(always)]
    fn multiply<V: Vector>(&self, a: &Cut, b: &Cut) -> f64 {
        if let Some(product) = a.whole.zip(b.whole).and_then(|(a, b)| self.look_up(a, b)) {
            return product;
        }
        let mut sum = 0.0;
        for a in &a.runs {
            for b in &b.runs {
                let (start, end) = (a.start.max(b.start), a.end.min(b.end));
                if start < end {
                    let values =
                        |run: &Run| &self.values[run.offset + start - run.start..][..end - start];
                    sum += dot::<V>(values(a), values(b));
                }
            }
        }
        sum
    }
}

#[inline(always)]
fn dot<V: Vector>(a: &[f64], b: &[f64]) -> f64 {
    let (mut sum, pairs) = (0.0, <[V; 2]>::view(a));
    if !pairs.is_empty() {
        let mut sums = [V::splat(0.0); 2];
        for (a, b) in pairs.iter().zip(<[V; 2]>::view(b)) {
            sums = [a[0].mul_add(b[0], sums[0]), a[1].mul_add(b[1], sums[1])];
        }
        sum = (sums[0] + sums[1]).unpack().iter().sum();
    }
    for n in 2 * V::COUNT * pairs.len()..a.len() {
        sum += a[n] * b[n];
    }
    sum
}
