//! The taut string by two convex hulls, in linear time on any signal.
//!
//! From the string's last bend, one hull wraps the corners of the floor and the other those of the
//! ceiling. When one becomes a single piece that cuts through the other, the string must bend
//! around the other's first piece, which is then settled.

use super::slot::Slot;
use super::turns::{STRETCH, Turns};
use crate::linalg::reduce;
use crate::{Result, buffer};

/// A straight piece of a hull.
#[derive(Clone, Copy, Default)]
struct Piece {
    run: f64,
    rise: f64,
}

#[derive(Default)]
pub(super) struct Funnel {
    pieces: [Vec<Piece>; 2],
}

impl Funnel {
    /// Only the part that is used gets touched.
    pub(super) fn reserve(&mut self, n: usize) -> Result<()> {
        self.pieces
            .iter_mut()
            .try_for_each(|pieces| buffer::clear_for(pieces, n))
    }

    /// Settles all of `y`, which starts at a bend with the given `slack`.
    #[inline(never)]
    pub(super) fn settle(
        &mut self,
        y: &[f64],
        lambda: f64,
        slack: f64,
        x: &mut [impl Slot],
    ) -> Result<()> {
        self.reserve(y.len())?;
        let mut out = Output {
            origin: y[0],
            unsettled: x,
        };
        let mut turns = Turns::new();
        let (mut spans, mut opening) = ([(0, 0); 2], [slack - lambda, -slack - lambda]);
        for (index, stretch) in y.chunks(STRETCH).enumerate() {
            let [floor, ceiling] = &mut self.pieces;
            let mut floor = Hull::<false>::resume(floor, spans[0], stretch.len(), opening[0]);
            let mut ceiling = Hull::<true>::resume(ceiling, spans[1], stretch.len(), opening[1]);
            let is_monotone = turns.find(stretch, lambda);
            let (last, others) = stretch.split_last().expect("chunks are not empty");
            // The samples that the hulls have had, and the rise since.
            let (mut had, mut rise) = (0, 0.0);
            for (at, (value, &turn)) in others.iter().zip(&turns.signs[1..]).enumerate() {
                rise += value - out.origin;
                if turn == 0.0 {
                    continue;
                }
                let run = (at + 1 - had) as f64;
                floor.advance(run, rise);
                ceiling.advance(run, -rise);
                (had, rise) = (at + 1, 0.0);
                let rest = &others[at + 1..];
                let has_followed = if turn > 0.0 {
                    ceiling.add_corner(&mut floor, &mut out);
                    is_monotone && ceiling.follow(rest, &mut floor, out.origin)
                } else {
                    floor.add_corner(&mut ceiling, &mut out);
                    is_monotone && floor.follow(rest, &mut ceiling, out.origin)
                };
                if has_followed {
                    had = others.len();
                    break;
                }
            }
            // Giving both hulls a corner now and then lets a monotone signal settle.
            let is_last = (index + 1) * STRETCH >= y.len();
            let closing = if is_last { lambda } else { 0.0 };
            let (run, rise) = ((stretch.len() - had) as f64, rise + (last - out.origin));
            floor.advance(run, closing + rise);
            ceiling.advance(run, closing - rise);
            floor.add_corner(&mut ceiling, &mut out);
            ceiling.add_corner(&mut floor, &mut out);
            // Both hulls end at the string's end, so what is left of either is the string.
            while is_last && !out.unsettled.is_empty() {
                floor.settle_first(&mut out);
            }
            (spans, opening) = (
                [(floor.first, floor.end), (ceiling.first, ceiling.end)],
                [0.0; 2],
            );
        }
        Ok(())
    }
}

struct Output<'a, S> {
    /// The level from which the rises are measured.
    origin: f64,
    unsettled: &'a mut [S],
}

/// The concave hull of the floor, or of the ceiling upside down, since the string's last bend.
struct Hull<'a, const CEILING: bool> {
    pieces: &'a mut [Piece],
    first: usize,
    end: usize,
    /// From the hull's last corner to the present sample.
    way: Piece,
}

impl<'a, const CEILING: bool> Hull<'a, CEILING> {
    /// Takes up the `span` of `pieces`, with room for `more`.
    #[inline(always)]
    fn resume(pieces: &'a mut Vec<Piece>, span: (usize, usize), more: usize, rise: f64) -> Self {
        let (mut first, mut end) = span;
        // Dropping the settled pieces once they are the majority keeps the hull in the cache.
        if 2 * first > end {
            pieces.copy_within(first..end, 0);
            (first, end) = (0, end - first);
        }
        pieces.resize(pieces.len().max(end + more), Piece::default());
        Self {
            pieces,
            first,
            end,
            way: Piece { run: 0.0, rise },
        }
    }

    #[inline(always)]
    fn advance(&mut self, run: f64, rise: f64) {
        self.way.run += run;
        self.way.rise += rise;
    }

    /// Makes the present sample a corner.
    #[inline(always)]
    fn add_corner<const OTHER: bool>(
        &mut self,
        other: &mut Hull<OTHER>,
        out: &mut Output<impl Slot>,
    ) {
        let mut way = std::mem::take(&mut self.way);
        while self.end > self.first {
            let last = self.pieces[self.end - 1];
            if last.rise * way.run > way.rise * last.run {
                break;
            }
            way = Piece {
                run: way.run + last.run,
                rise: way.rise + last.rise,
            };
            self.end -= 1;
        }
        while self.end == self.first && other.first < other.end {
            let piece = other.pieces[other.first];
            if piece.rise * way.run <= -way.rise * piece.run || piece.run >= way.run {
                break;
            }
            way = Piece {
                run: way.run - piece.run,
                rise: way.rise + piece.rise,
            };
            other.settle_first(out);
        }
        self.pieces[self.end] = way;
        self.end += 1;
    }

    /// Once the hull ends in a lone sample, each further one of a monotone stretch is a piece too.
    /// Adds `rest` in that case, and says whether it did.
    #[inline(always)]
    fn follow<const OTHER: bool>(
        &mut self,
        rest: &[f64],
        other: &mut Hull<OTHER>,
        origin: f64,
    ) -> bool {
        if self.end < self.first + 2 || self.pieces[self.end - 1].run > 1.0 {
            return false;
        }
        let sign = if CEILING { -1.0 } else { 1.0 };
        for (piece, value) in self.pieces[self.end..].iter_mut().zip(rest) {
            *piece = Piece {
                run: 1.0,
                rise: sign * (value - origin),
            };
        }
        self.end += rest.len();
        other.way.run += rest.len() as f64;
        other.way.rise -= sign * reduce::sum(rest, |value| value - origin);
        true
    }

    #[inline(always)]
    fn settle_first(&mut self, out: &mut Output<impl Slot>) {
        let Piece { run, rise } = self.pieces[self.first];
        self.first += 1;
        let rise = if CEILING { -rise } else { rise };
        let unsettled = std::mem::take(&mut out.unsettled);
        if run < 2.0 {
            unsettled[0] = Slot::of(out.origin + rise);
            out.unsettled = &mut unsettled[1..];
        } else {
            let (settled, rest) = unsettled.split_at_mut(run as usize);
            settled.fill(Slot::of(out.origin + rise / run));
            out.unsettled = rest;
        }
    }
}
