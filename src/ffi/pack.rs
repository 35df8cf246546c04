//! Layer 2: a whole result in one call.

use super::guard::guard;
use super::handles::spf_result;
use super::pointer::{aligned, borrow, store};
use super::status::status_of;
use crate::{Channel, Error};
use libc::c_int;

/// The figures of a channel that spf_result_pack gives before its weights.
pub const SPF_PACKED_FIGURES: usize = 8;

fn figures_of(channel: &Channel) -> [f64; SPF_PACKED_FIGURES] {
    [
        status_of(channel.error()).into(),
        channel.warnings().len() as f64,
        channel.cost(),
        channel.gap(),
        channel.iterations() as f64,
        channel.converged().into(),
        channel.sigma(),
        channel.cutoff(),
    ]
}

/// Copies a result at once, for a language in which each call is costly. Each count is the room in
/// its array, and must be exact unless that is NULL.
///
/// `components` gets those that the result has, in order, each column after column; of a complex
/// result, their real parts. `figures` gets a row for each channel: its status, number of warnings,
/// cost, gap, iterations, converged, sigma and cut-off, and then its weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_pack(
    result: *const spf_result,
    components: *mut f64,
    component_count: usize,
    figures: *mut f64,
    figure_count: usize,
) -> c_int {
    guard(|| {
        let channels = borrow("result", result)?.0.channels();
        let kinds = channels.first().map_or(0, |first| first.real.len());
        let parts = (0..kinds).flat_map(|which| channels.iter().map(move |own| &own.real[which]));
        let row_length = |channel: &Channel| SPF_PACKED_FIGURES + channel.lambda().len();
        let arrays = [
            (
                "components",
                components,
                component_count,
                parts.clone().map(Vec::len).sum(),
            ),
            (
                "figures",
                figures,
                figure_count,
                channels.iter().map(row_length).sum::<usize>(),
            ),
        ];
        for (name, array, room, needed) in arrays {
            aligned(name, array)?;
            if !array.is_null() && room != needed {
                let message = format!("{name} has room for {room} values, but must have {needed}");
                return Err(Error::argument(message));
            }
        }
        if !components.is_null() {
            parts
                .flatten()
                .enumerate()
                .for_each(|(k, &value)| store(components.wrapping_add(k), value));
        }
        if !figures.is_null() {
            let rows = channels.iter().flat_map(|own| {
                figures_of(own)
                    .into_iter()
                    .chain(own.lambda().iter().copied())
            });
            rows.enumerate()
                .for_each(|(k, value)| store(figures.wrapping_add(k), value));
        }
        Ok(())
    })
}
