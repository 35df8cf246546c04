//! Decides which atoms are one artifact.

use super::atom::Atom;
use super::levels::{BRIEF_HOLD, is_common, is_switch};
use super::model::Model;
use super::shape::{Form, LONGEST_HOLD, Shape};
use crate::{Result, buffer};
use std::ops::Range;

/// Atoms with no more than this many samples between them touch, however brief they are.
const TOUCHING: usize = 2;

/// A piece that is this many times briefer than another, and far from its start, is an event of its own
/// that happens to lie on the other's slow side.
const BRIEFER: usize = 6;

/// It must also be this share of the other's size, or it may be a flaw in that one's shape.
const STANDS_OUT: f64 = 0.3;

/// An artifact of this many pieces, or with a wild one, is a tangle. It has lulls, so it takes in what
/// is near it.
const TANGLE: usize = 3;
const LONGEST_LULL: usize = 32;

/// Anything within an artifact that is below this share of its peak may be only the misfit of its shape.
pub(super) const MISFIT: f64 = 0.05;

/// An atom or a wild stretch, by its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    Atom(usize),
    Wild(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub source: Source,
    pub span: (usize, usize),
    /// Shared by the pieces of one artifact.
    pub label: usize,
}

impl Piece {
    pub(super) fn atom<'a>(&self, atoms: &'a [Atom]) -> Option<&'a Atom> {
        match self.source {
            Source::Atom(index) => Some(&atoms[index]),
            Source::Wild(_) => None,
        }
    }
}

fn length(span: (usize, usize)) -> usize {
    span.1 + 1 - span.0
}

fn touch(a: (usize, usize), b: (usize, usize)) -> bool {
    let reach = TOUCHING + 1 + length(a).min(length(b)) / 4;
    b.0 <= a.1 + reach && a.0 <= b.1 + reach
}

/// The samples that hold most of an atom: a long tail is too faint to tie it to anything.
fn core(atom: &Atom) -> (usize, usize) {
    let Shape {
        form, rise, fall, ..
    } = atom.shape;
    let length = match form {
        Form::Decay => rise + 2 * fall,
        Form::Settle => 3 * rise,
        Form::Ramp | Form::Trapezium | Form::Trend => return atom.span,
    };
    (
        atom.span.0,
        atom.span.1.min(atom.span.0 + length as usize + 8),
    )
}

/// Whether two pieces are of one artifact, which may keep a level for `hold` samples. `a` starts no later
/// than `b`.
fn are_one(atoms: &[Atom], a: &Piece, b: &Piece, hold: usize) -> bool {
    let atom = |piece: &Piece| piece.atom(atoms);
    let [early, late] = [a, b].map(|piece| atom(piece).map_or(piece.span, core));
    if let (Some(a), Some(b)) = (atom(a), atom(b))
        && touch(a.span, b.span)
        && b.size.abs() < MISFIT * a.size.abs()
    {
        return true;
    }
    if let (Some(a), Some(b)) = (atom(a), atom(b))
        && a.shape.is_step()
        && b.shape.is_step()
        && a.size * b.size < 0.0
    {
        return a.is_undone_by(b, hold) && !(is_switch(atoms, a) && is_switch(atoms, b));
    }
    let is_aside = atom(a).is_some_and(|a| {
        let rise = a.shape.rise as usize;
        let is_slow_side = a.shape.form == Form::Decay && late.0 > early.0 + 2 * rise + BRIEF_HOLD;
        is_slow_side
            && BRIEFER * length(late) < length(early)
            && atom(b).is_none_or(|b| b.size.abs() > STANDS_OUT * a.size.abs())
    });
    touch(early, late) && !is_aside
}

/// Lists the pieces, so that those of each artifact are together and in order.
pub(super) fn gather(model: &Model, wild: &[Range<usize>], pieces: &mut Vec<Piece>) -> Result<()> {
    let atoms = &model.atoms;
    let hold = if model.has_transients() {
        LONGEST_HOLD as usize
    } else {
        BRIEF_HOLD
    };
    buffer::clear_for(pieces, atoms.len() + wild.len())?;
    let of_atoms = atoms.iter().enumerate().filter(|(_, atom)| atom.is_event());
    let of_atoms = of_atoms.map(|(index, atom)| (Source::Atom(index), atom.span));
    let of_wild = wild
        .iter()
        .enumerate()
        .map(|(index, run)| (Source::Wild(index), (run.start, run.end - 1)));
    pieces.extend(of_atoms.chain(of_wild).map(|(source, span)| Piece {
        source,
        span,
        label: 0,
    }));
    pieces.sort_unstable_by_key(|piece| (piece.span, piece.source));
    for late in 0..pieces.len() {
        pieces[late].label = late;
        for early in 0..late {
            let labels = [pieces[early].label, pieces[late].label];
            if labels[0] != labels[1] && are_one(atoms, &pieces[early], &pieces[late], hold) {
                let joined = pieces[..=late]
                    .iter_mut()
                    .filter(|piece| labels.contains(&piece.label));
                joined.for_each(|piece| piece.label = labels[0].min(labels[1]));
            }
        }
    }
    pieces.sort_unstable_by_key(|piece| (piece.label, piece.span, piece.source));
    while join_to_tangles(atoms, pieces) {}
    Ok(())
}

/// The samples that hold most of an artifact, and how far beyond them it may have pieces.
fn extent(atoms: &[Atom], pieces: &[Piece]) -> ((usize, usize), usize) {
    // A long decay would draw in all that follows it.
    let end = |piece: &Piece| match piece.atom(atoms) {
        Some(atom) if atom.shape.form == Form::Decay => core(atom)
            .1
            .min(piece.span.0 + atom.shape.rise as usize + 2 * LONGEST_LULL),
        atom => atom.map_or(piece.span, core).1,
    };
    let span = (pieces[0].span.0, pieces.iter().map(end).max().unwrap_or(0));
    let is_tangle =
        pieces.len() >= TANGLE || pieces.iter().any(|piece| piece.atom(atoms).is_none());
    (
        span,
        if is_tangle {
            (length(span) / 2).min(LONGEST_LULL)
        } else {
            0
        },
    )
}

/// Joins each artifact to the one before, if it is within the reach of a tangle, or if both are long beside
/// the lull between them. Returns whether any was.
fn join_to_tangles(atoms: &[Atom], pieces: &mut [Piece]) -> bool {
    let (mut start, mut has_joined) = (0, false);
    let after = |pieces: &[Piece], from: usize| {
        from + pieces[from..].partition_point(|piece| piece.label == pieces[from].label)
    };
    while start < pieces.len() && after(pieces, start) < pieces.len() {
        let middle = after(pieces, start);
        let end = after(pieces, middle);
        let [(early, forward), (late, back)] =
            [start..middle, middle..end].map(|range| extent(atoms, &pieces[range]));
        let is_regular =
            |piece: &Piece| piece.atom(atoms).is_some_and(|atom| is_common(atoms, atom));
        let lull = forward.max(back).max(length(early).min(length(late)) / 3);
        let is_near = lull > TOUCHING && late.0 <= early.1 + lull;
        if is_near
            && !pieces[start..middle].iter().all(is_regular)
            && !pieces[middle..end].iter().all(is_regular)
        {
            let label = pieces[start].label;
            pieces[middle..end]
                .iter_mut()
                .for_each(|piece| piece.label = label);
            has_joined = true;
        } else {
            start = middle;
        }
    }
    has_joined
}
