//! Tells a level between two steps from the flat top of a pulse.

use super::atom::Atom;
use super::model::Model;
use super::shape::{Form, Shape};
use crate::{Result, buffer};

/// A level that is held for no longer than this is the top of a pulse. So is a longer one, if it has
/// `ALONE` times as long without events on each side.
pub(super) const BRIEF_HOLD: usize = 16;
const ALONE: usize = 2;

/// Sizes within this share of each other are alike, and this many such are a pattern.
pub(super) const ALIKE: f64 = 0.3;
const MANY: usize = 12;

/// A signal switches between two levels if this share of its alike edges reverse the one before.
const ALTERNATING: f64 = 0.85;

fn is_alike(a: &Atom, b: &Atom) -> bool {
    (a.size.abs() / b.size.abs() - 1.0).abs() < ALIKE
}

/// Whether the signal switches between two levels that are as far apart as this atom is high. Then each
/// edge is a step, however soon the next comes. The atoms are in order.
pub(super) fn is_switch(atoms: &[Atom], atom: &Atom) -> bool {
    let has_edges = |other: &&Atom| other.shape.is_step() || other.shape.form == Form::Trapezium;
    let alike = atoms
        .iter()
        .filter(has_edges)
        .filter(|other| is_alike(other, atom));
    let held: isize = alike.clone().map(|other| other.shape.hold).sum();
    let feet = alike.clone().map(|other| other.shape.foot);
    let extent = feet.clone().max().unwrap_or(0) - feet.min().unwrap_or(0);
    // Brief pulses that fill a quarter of the time are a second level too.
    let lasting_edges = |other: &Atom| match other.shape.is_step() {
        true => 1,
        false => 2 * usize::from(other.shape.hold as usize > BRIEF_HOLD || 4 * held > extent),
    };
    let pairs = alike.clone().zip(alike.clone().skip(1));
    let reverses = |(a, b): &(&Atom, &Atom)| (a.size * b.size < 0.0) == a.shape.is_step();
    alike.map(lasting_edges).sum::<usize>() >= MANY
        && pairs.clone().filter(reverses).count() as f64 >= ALTERNATING * pairs.count() as f64
}

/// Whether most atoms are like this one, which is then no part of a larger artifact.
pub(super) fn is_common(atoms: &[Atom], atom: &Atom) -> bool {
    let is_twin =
        |other: &&Atom| is_alike(other, atom) && other.shape.is_step() == atom.shape.is_step();
    atoms.iter().filter(is_twin).count() >= MANY.max(atoms.len() / 2)
}

/// The two steps that a flat-topped pulse is better seen as, if it is.
fn as_steps(model: &Model, atom: &Atom) -> Option<[Shape; 2]> {
    let Shape {
        form,
        foot,
        rise,
        hold,
        fall,
    } = atom.shape;
    let edges = [
        Shape::ramp(foot, rise),
        Shape::ramp(foot + rise + hold, fall),
    ];
    let quiet = ALONE * hold as usize;
    let is_near = |other: &Atom| {
        let apart = other
            .span
            .0
            .saturating_sub(atom.span.1)
            .max(atom.span.0.saturating_sub(other.span.1));
        other.is_event() && (BRIEF_HOLD / 4..=quiet).contains(&apart)
    };
    let is_level =
        || hold as usize > BRIEF_HOLD && hold > rise + fall && model.atoms.iter().any(is_near);
    let is_sharp = rise + fall <= 2 + hold / 2;
    let are_steps = form == Form::Trapezium
        && edges.iter().all(|&edge| model.admitted(edge) == Some(edge))
        && (is_level() || (is_sharp && is_switch(&model.atoms, atom)));
    are_steps.then_some(edges)
}

/// Splits those pulses, and makes the last fit.
pub(super) fn split_levels(model: &mut Model, spare: &mut Vec<Atom>) -> Result<()> {
    let n = model.len();
    buffer::clear_for(spare, 2 * model.atoms.len())?;
    for atom in &model.atoms {
        match as_steps(model, atom) {
            Some([up, down]) => {
                spare.extend([Atom::new(up, n, atom.size), Atom::new(down, n, -atom.size)])
            }
            None => spare.push(*atom),
        }
    }
    model.restart(spare)?;
    model.refit()?;
    model.score();
    Ok(())
}
