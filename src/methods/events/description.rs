//! Compares two fits of a window, by how briefly each describes it.

use super::atom::Atom;
use super::model::Model;

/// It costs this to say whether an atom is like the ones before it.
const FLAG: f64 = 1.4;

/// Twice the nats that it takes to state the atoms and then the residual, less a constant. The model
/// has just been refitted.
///
/// Many events cost less each than few, as their places are no surprise. Regular ones cost less still.
/// Without that, a square wave would be described more briefly by peaks in the spectrum.
pub(super) fn description(model: &Model) -> f64 {
    let atoms = &model.atoms;
    let events = atoms.iter().filter(|atom| atom.is_event()).count();
    let anywhere = 2.0 * (model.len() as f64 / events.max(1) as f64).ln() + 2.0;
    let (mut afresh, mut regular) = (0.0, 0.0);
    for (index, atom) in atoms.iter().enumerate() {
        let variance = model.variance_in_turn(index);
        let size = |surprise: f64| (surprise * surprise / variance).min(f64::MAX).ln_1p() + 1.0;
        let alone = size(atom.size)
            + if atom.is_event() {
                anywhere + model.cost(atom.shape)
            } else {
                0.0
            };
        afresh += alone;
        regular += FLAG.mul_add(
            0.5,
            match atoms[..index].last_chunk() {
                Some([before, last]) if atom.is_event() => {
                    let spacing = |a: &Atom, b: &Atom| b.shape.foot - a.shape.foot;
                    let slip = spacing(before, last).abs_diff(spacing(last, atom));
                    let outline = |atom: &Atom| {
                        (
                            atom.shape.form,
                            atom.shape.rise,
                            atom.shape.hold,
                            atom.shape.fall,
                        )
                    };
                    let shape = if outline(atom) == outline(last) {
                        0.0
                    } else {
                        model.cost(atom.shape)
                    };
                    // The errors of two neighbouring sizes add.
                    let like = size(0.5 * (atom.size.abs() - last.size.abs()))
                        + 3.0 * (slip as f64).ln_1p()
                        + shape;
                    like.min(alone + FLAG)
                }
                _ => alone,
            },
        );
    }
    model.spectrum.deviance + f64::min(afresh, regular)
}
