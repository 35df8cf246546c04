//! The taut string by two convex hulls, in linear time on any signal.
//!
//! From the string's last bend, one hull wraps the corners of the floor and the other those of the
//! ceiling. When one becomes a single piece that cuts through the other, the string must bend
//! around the other's first piece, which is then settled.

use super::slot::Slot;
use crate::linalg::reduce;
use crate::linalg::simd::vectorised;
use crate::{Result, buffer};

/// The samples that are prepared together.
const STRETCH: usize = 1024;

/// A stretch that turns less than once in this many samples gains nothing from filtering its turns.
const SMOOTH: usize = 16;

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
        let (mut out, mut turns) = (
            Output {
                origin: y[0],
                unsettled: x,
            },
            [0.0; STRETCH],
        );
        let mut spare = [[0.0; STRETCH]; 2];
        let (mut spans, mut opening) = ([(0, 0); 2], [slack - lambda, -slack - lambda]);
        for (index, stretch) in y.chunks(STRETCH).enumerate() {
            let [floor, ceiling] = &mut self.pieces;
            let mut floor = Hull::<false>::resume(floor, spans[0], stretch.len(), opening[0]);
            let mut ceiling = Hull::<true>::resume(ceiling, spans[1], stretch.len(), opening[1]);
            let is_monotone = find_turns(stretch, lambda, &mut turns, &mut spare);
            let (last, others) = stretch.split_last().expect("chunks are not empty");
            for (at, (value, &turn)) in others.iter().zip(&turns).enumerate() {
                floor.advance(value - out.origin);
                ceiling.advance(out.origin - value);
                if turn > 0.0 {
                    ceiling.add_corner(&mut floor, &mut out);
                    if is_monotone && ceiling.follow(&others[at + 1..], &mut floor, out.origin) {
                        break;
                    }
                } else if turn < 0.0 {
                    floor.add_corner(&mut ceiling, &mut out);
                    if is_monotone && floor.follow(&others[at + 1..], &mut ceiling, out.origin) {
                        break;
                    }
                }
            }
            // Giving both hulls a corner now and then lets a monotone signal settle.
            let is_last = (index + 1) * STRETCH >= y.len();
            let closing = if is_last { lambda } else { 0.0 };
            floor.advance(closing + (last - out.origin));
            ceiling.advance(closing - (last - out.origin));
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

/// Gives each sample of `y` but the last the sign of the jump that the solution may make after it,
/// or 0 if it makes none. Returns whether `y` is monotone.
///
/// The solution jumps only the way that y does. And if m times the range of y is below 2λ, the
/// string cannot reach both floor and ceiling within m samples, so it jumps only the way that y's
/// mean over m samples does. On noise, that spares the hulls most of their unpredictable work.
#[inline(never)]
fn find_turns(y: &[f64], lambda: f64, turns: &mut [f64], spare: &mut [[f64; STRETCH]; 2]) -> bool {
    let turns = &mut turns[..y.len() - 1];
    vectorised(
        #[inline(always)]
        || {
            turns
                .iter_mut()
                .zip(y.iter().zip(&y[1..]))
                .for_each(|(turn, (y, next))| *turn = next - y);
            let pairs = turns.iter().zip(turns.iter().skip(1));
            let reversals = pairs.filter(|(a, b)| (**a > 0.0) != (**b > 0.0)).count();
            if SMOOTH * reversals < y.len() {
                return reversals == 0;
            }
            let (low, high) = reduce::bounds(y);
            // The sum of the m samples after each place less that of the m before, from place m − 1.
            let ([mut changes, mut narrower], mut m) = (spare.each_mut(), 1);
            changes[..turns.len()].copy_from_slice(turns);
            while 8 * m <= y.len() && m as f64 * (high - low) < lambda {
                std::mem::swap(&mut changes, &mut narrower);
                let count = y.len() + 1 - 4 * m;
                let parts = narrower.iter().zip(&narrower[m..]).zip(&narrower[2 * m..]);
                m *= 2;
                let outputs = changes[..count].iter_mut().zip(&mut turns[m - 1..]);
                for ((change, turn), ((before, here), after)) in outputs.zip(parts) {
                    *change = before + 2.0 * here + after;
                    *turn = if (*change > 0.0) == (*turn > 0.0) {
                        *turn
                    } else {
                        0.0
                    };
                }
            }
            false
        },
    )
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
    fn advance(&mut self, rise: f64) {
        self.way.run += 1.0;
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
