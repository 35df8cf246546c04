//! Layer 2: reading a result.

use super::choices::Numbered;
use super::guard::guard;
use super::handles::spf_result;
use super::pointer::{aligned, borrow, deliver, item, put, store};
use super::status::{c_text, message_of, status_of};
use crate::solve::Shape;
use crate::{Channel, Component, Error, Result, Solution};
use libc::{c_char, c_int};

/// A figure of a whole result; 0 for one that is missing or empty.
unsafe fn figure(result: *const spf_result, of: impl Fn(&Solution, &Channel) -> usize) -> usize {
    let Ok(spf_result(solution)) = borrow("result", result) else {
        return 0;
    };
    let first = solution.channels().first();
    first.map_or(0, |first| of(solution, first))
}

pub(super) unsafe fn channel_of<'a>(
    result: *const spf_result,
    channel: usize,
) -> Result<&'a Channel> {
    item("channel", borrow("result", result)?.0.channels(), channel)
}

/// The columns of the input. They differ from the channels for an image.
fn columns_of(solution: &Solution, first: &Channel) -> usize {
    let len = first.real.iter().map(Vec::len).max().unwrap_or(0);
    solution.channels().len() * len.checked_div(solution.samples()).unwrap_or(1)
}

/// Checks that a matrix fits the address space, and that no two of its entries share a place.
fn check_strides(rows: usize, columns: usize, down: usize, across: usize) -> Result<()> {
    let shape = Shape {
        samples: rows,
        channels: columns,
        sample_stride: down,
        channel_stride: across,
    };
    shape.extent()?;
    let apart = |count, step, outer_count, outer_step| {
        (count == 1 || step > 0) && (outer_count == 1 || outer_step > (count - 1) * step)
    };
    if apart(rows, down, columns, across) || apart(columns, across, rows, down) {
        return Ok(());
    }
    Err(Error::argument(format!(
        "sample_stride is {down} and column_stride is {across}, but they must keep the rows or \
         the columns of a {rows} x {columns} matrix apart"
    )))
}

/// The samples in each column of the input. This and the next six functions give 0 for NULL, and
/// for a result that no solve has filled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_samples(result: *const spf_result) -> usize {
    figure(result, |solution, _| solution.samples())
}

/// The samples that a stream gave out before these; 0 for a whole record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_offset(result: *const spf_result) -> usize {
    figure(result, |solution, _| solution.offset())
}

/// The columns of the input, and so of each component.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_columns(result: *const spf_result) -> usize {
    figure(result, columns_of)
}

/// The channels that were solved: one for each column, or one for a whole image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_channels(result: *const spf_result) -> usize {
    figure(result, |solution, _| solution.channels().len())
}

/// The number of weights that spf_result_lambda has for each channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_lambda_count(result: *const spf_result) -> usize {
    figure(result, |_, first| first.lambda().len())
}

/// 1 if the result has this spf_component, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_has(result: *const spf_result, component: c_int) -> c_int {
    figure(result, |_, first| {
        let which = Component::from_number("component", component);
        which
            .is_ok_and(|which| first.component(which).is_some())
            .into()
    }) as c_int
}

/// 1 if the input was complex, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_is_complex(result: *const spf_result) -> c_int {
    figure(result, |_, first| {
        first.imaginary.iter().any(|part| !part.is_empty()).into()
    }) as c_int
}

fn present(solution: &Solution, component: c_int) -> Result<Component> {
    let which = Component::from_number("component", component)?;
    Err(Error::argument(match solution.channels().first() {
        Some(first) if first.component(which).is_some() => return Ok(which),
        Some(_) => format!("component is {which:?}, which this result's method lacks"),
        None => "result is empty: no solve has filled it".to_owned(),
    }))
}

/// Points `values` at an spf_component of one channel, without a copy: spf_result_samples values, or an image
/// column after column. They last until the result is filled again or freed. A complex result is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_view(
    result: *const spf_result,
    channel: usize,
    component: c_int,
    values: *mut *const f64,
) -> c_int {
    guard(|| {
        let which = present(&borrow("result", result)?.0, component)?;
        let own = channel_of(result, channel)?;
        if own.imaginary(which).is_some() {
            return Err(Error::argument(
                "result is complex: use spf_result_component",
            ));
        }
        put("values", values, own.real[which as usize].as_ptr())
    })
}

unsafe fn check_shape(
    result: *const spf_result,
    [samples, columns]: [usize; 2],
    strides: [usize; 2],
) -> Result<()> {
    let (rows, width) = (spf_result_samples(result), spf_result_columns(result));
    if (samples, columns) != (rows, width) {
        return Err(Error::argument(format!(
            "samples x columns is {samples} x {columns}, but must be {rows} x {width}"
        )));
    }
    match samples {
        0 => Ok(()),
        _ => check_strides(samples, columns, strides[0], strides[1]),
    }
}

/// Copies the input less the baseline, as spf_result_component does a real component. It is NaN at missing
/// samples. A result without SPF_COMPONENT_BASELINE is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_detrended(
    result: *const spf_result,
    values: *mut f64,
    samples: usize,
    columns: usize,
    sample_stride: usize,
    column_stride: usize,
) -> c_int {
    guard(|| {
        let solution = &borrow("result", result)?.0;
        present(solution, Component::Baseline.number())?;
        check_shape(result, [samples, columns], [sample_stride, column_stride])?;
        aligned("values", values)?;
        for (j, channel) in solution
            .channels()
            .iter()
            .enumerate()
            .filter(|_| !values.is_null())
        {
            for (i, value) in channel.detrended().into_iter().flatten().enumerate() {
                store(
                    values.wrapping_add(i * sample_stride + j * column_stride),
                    value,
                );
            }
        }
        Ok(())
    })
}

/// Copies an spf_component of every column: sample i of column j goes to
/// real[i * sample_stride + j * column_stride], and likewise to `imaginary`, which gets zeros
/// from a real result. `samples` and `columns` give the buffers' shape, which must be the
/// result's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_component(
    result: *const spf_result,
    component: c_int,
    real: *mut f64,
    imaginary: *mut f64,
    samples: usize,
    columns: usize,
    sample_stride: usize,
    column_stride: usize,
) -> c_int {
    guard(|| {
        let solution = &borrow("result", result)?.0;
        let which = present(solution, component)?;
        check_shape(result, [samples, columns], [sample_stride, column_stride])?;
        if samples == 0 {
            return Ok(());
        }
        aligned("real", real)?;
        aligned("imaginary", imaginary)?;
        let each = columns / solution.channels().len();
        for column in 0..columns {
            let channel = &solution.channels()[column / each];
            let parts = [
                (real, channel.component(which)),
                (imaginary, channel.imaginary(which)),
            ];
            for (to, from) in parts.into_iter().filter(|(to, _)| !to.is_null()) {
                let from = from.map(|values| &values[column % each * samples..][..samples]);
                let first = to.wrapping_add(column * column_stride);
                if let (Some(values), 1) = (from, sample_stride) {
                    deliver(&[("real", first, samples, values)])?;
                    continue;
                }
                for i in 0..samples {
                    store(
                        first.wrapping_add(i * sample_stride),
                        from.map_or(0.0, |values| values[i]),
                    );
                }
            }
        }
        Ok(())
    })
}

/// Whether one channel of a batch was solved. `status` gets SPF_OK or the reason why not, and
/// message[SPF_MESSAGE_SIZE] gets "" or its message. The components of an unsolved channel are
/// NaN; in a stream, only those that are unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_status(
    result: *const spf_result,
    channel: usize,
    status: *mut c_int,
    message: *mut c_char,
) -> c_int {
    guard(|| {
        let error = channel_of(result, channel)?.error();
        put("status", status, status_of(error))?;
        put("message", message.cast(), message_of(error))
    })
}

/// The number of warnings about a channel that was solved. Show them to the user: the library
/// prints nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_warning_count(
    result: *const spf_result,
    channel: usize,
    count: *mut usize,
) -> c_int {
    guard(|| {
        put(
            "count",
            count,
            channel_of(result, channel)?.warnings().len(),
        )
    })
}

/// One warning: `kind` gets its spf_warning_kind, and message[SPF_MESSAGE_SIZE] its cause and remedy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_warning(
    result: *const spf_result,
    channel: usize,
    index: usize,
    kind: *mut c_int,
    message: *mut c_char,
) -> c_int {
    guard(|| {
        let warning = item("index", channel_of(result, channel)?.warnings(), index)?;
        put("kind", kind, warning.kind().number())?;
        put("message", message.cast(), c_text(&warning.to_string()))
    })
}

/// The method's unsmoothed objective at the returned point; NaN if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_cost(
    result: *const spf_result,
    channel: usize,
    cost: *mut f64,
) -> c_int {
    guard(|| {
        let channel = channel_of(result, channel)?;
        put("cost", cost, channel.cost())
    })
}

/// A bound on how far the cost is above its minimum, relative to the cost. With a penalty that
/// makes the problem non-convex, it measures stationarity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_gap(
    result: *const spf_result,
    channel: usize,
    gap: *mut f64,
) -> c_int {
    guard(|| {
        let channel = channel_of(result, channel)?;
        put("gap", gap, channel.gap())
    })
}

/// The iterations spent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_iterations(
    result: *const spf_result,
    channel: usize,
    iterations: *mut usize,
) -> c_int {
    guard(|| {
        let channel = channel_of(result, channel)?;
        put("iterations", iterations, channel.iterations())
    })
}

/// 1 if the gap is within the tolerance, and otherwise 0. Not converging is no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_converged(
    result: *const spf_result,
    channel: usize,
    converged: *mut c_int,
) -> c_int {
    guard(|| {
        let channel = channel_of(result, channel)?;
        put("converged", converged, channel.converged().into())
    })
}

/// The noise level, given or estimated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_sigma(
    result: *const spf_result,
    channel: usize,
    sigma: *mut f64,
) -> c_int {
    guard(|| {
        let channel = channel_of(result, channel)?;
        put("sigma", sigma, channel.sigma())
    })
}

/// The filter's cut-off, given or chosen: in Hz if there is a sample rate, and otherwise in cycles a
/// sample. It is NaN if the method has no such filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_cutoff(
    result: *const spf_result,
    channel: usize,
    cutoff: *mut f64,
) -> c_int {
    guard(|| put("cutoff", cutoff, channel_of(result, channel)?.cutoff()))
}

/// How much a channel moved, and how well correct_motion corrected it. Each is a share of 1: of its samples, those in events;
/// of its variance, what was taken out; and of the rest, what its events have beyond still time. They are NaN for another
/// method, a channel that was not solved, or a part of a stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_motion(
    result: *const spf_result,
    channel: usize,
    time_in_motion: *mut f64,
    variance_removed: *mut f64,
    motion_left: *mut f64,
) -> c_int {
    guard(|| {
        let figures = channel_of(result, channel)?.motion();
        let [moving, removed, left] = figures.map_or([f64::NAN; 3], |own| {
            [own.time_in_motion, own.variance_removed, own.motion_left]
        });
        put("time_in_motion", time_in_motion, moving)?;
        put("variance_removed", variance_removed, removed)?;
        put("motion_left", motion_left, left)
    })
}

/// The weight of one penalty term, where `term` is below spf_result_lambda_count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_lambda(
    result: *const spf_result,
    channel: usize,
    term: usize,
    lambda: *mut f64,
) -> c_int {
    guard(|| {
        let weights = channel_of(result, channel)?.lambda();
        put("lambda", lambda, *item("term", weights, term)?)
    })
}
