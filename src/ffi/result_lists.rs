//! Layer 2: reading a result's events, segments and corners.

use super::choices::Numbered;
use super::guard::guard;
use super::handles::spf_result;
use super::pointer::{aligned, item, put, store};
use super::result::channel_of;
use crate::{Event, Result};
use libc::c_int;

unsafe fn describe(
    event: &Event,
    [start, end]: [*mut usize; 2],
    kind: *mut c_int,
    size: *mut f64,
) -> Result<()> {
    aligned("start", start)?;
    aligned("end", end)?;
    aligned("kind", kind)?;
    put("size", size, event.size)?;
    store(start, event.start);
    store(end, event.end);
    store(kind, event.kind.number());
    Ok(())
}

/// The number of events that a method with SPF_FEATURE_EVENTS found in a channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_event_count(
    result: *const spf_result,
    channel: usize,
    count: *mut usize,
) -> c_int {
    guard(|| {
        let events = channel_of(result, channel)?.events();
        put("count", count, events.len())
    })
}

/// One event, in order of time: its first and last samples, counting from 0; its
/// spf_event_kind; and a step's height, a pulse's peak or a knot's change, with its sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_event(
    result: *const spf_result,
    channel: usize,
    index: usize,
    start: *mut usize,
    end: *mut usize,
    kind: *mut c_int,
    size: *mut f64,
) -> c_int {
    guard(|| {
        let event = item("index", channel_of(result, channel)?.events(), index)?;
        describe(event, [start, end], kind, size)
    })
}

/// The standard error of an event's size; NaN if the method gives none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_event_error(
    result: *const spf_result,
    channel: usize,
    index: usize,
    error: *mut f64,
) -> c_int {
    guard(|| {
        let event = item("index", channel_of(result, channel)?.events(), index)?;
        put("error", error, event.error)
    })
}

/// The probability that there is an event of this kind here, and the first and last samples at which
/// it may start, at 95%. A method without SPF_FEATURE_PROBABILITIES gives NaN, and its start twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_event_probability(
    result: *const spf_result,
    channel: usize,
    index: usize,
    probability: *mut f64,
    earliest: *mut usize,
    latest: *mut usize,
) -> c_int {
    guard(|| {
        let event = item("index", channel_of(result, channel)?.events(), index)?;
        aligned("earliest", earliest)?;
        aligned("latest", latest)?;
        put("probability", probability, event.probability)?;
        store(earliest, event.earliest);
        store(latest, event.latest);
        Ok(())
    })
}

/// The number of stretches between steps that a method with SPF_FEATURE_SEGMENTS found in a channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_segment_count(
    result: *const spf_result,
    channel: usize,
    count: *mut usize,
) -> c_int {
    guard(|| {
        let segments = channel_of(result, channel)?.segments();
        put("count", count, segments.len())
    })
}

/// One segment, in order of time: its first and last samples, counting from 0; the signal's mean
/// level there, outliers apart; and that level's standard error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_segment(
    result: *const spf_result,
    channel: usize,
    index: usize,
    start: *mut usize,
    end: *mut usize,
    level: *mut f64,
    error: *mut f64,
) -> c_int {
    guard(|| {
        let segment = item("index", channel_of(result, channel)?.segments(), index)?;
        aligned("start", start)?;
        aligned("end", end)?;
        aligned("level", level)?;
        put("error", error, segment.error)?;
        store(start, segment.start);
        store(end, segment.end);
        store(level, segment.level);
        Ok(())
    })
}

/// An event's start by Times, or else in seconds from the first sample by SampleRate, or else in
/// samples from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_event_time(
    result: *const spf_result,
    channel: usize,
    index: usize,
    time: *mut f64,
) -> c_int {
    guard(|| {
        let event = item("index", channel_of(result, channel)?.events(), index)?;
        put("time", time, event.time)
    })
}

/// 1 if the fit's jumps were tested, as the option Events decides, and otherwise 0. At 0 the papers'
/// methods list no events and trend filtering no corners, whatever the signal has. A method without
/// that option gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_tested(
    result: *const spf_result,
    channel: usize,
    tested: *mut c_int,
) -> c_int {
    guard(|| {
        put(
            "tested",
            tested,
            channel_of(result, channel)?.is_tested().into(),
        )
    })
}

/// The number of corners that a method with SPF_FEATURE_CORNERS found in a channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_corner_count(
    result: *const spf_result,
    channel: usize,
    count: *mut usize,
) -> c_int {
    guard(|| put("count", count, channel_of(result, channel)?.corners().len()))
}

/// One corner, as spf_result_event gives an event, with its standard error and its time. Its size is
/// the change of slope, for each unit of that time. At degree 0 it is a step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_corner(
    result: *const spf_result,
    channel: usize,
    index: usize,
    start: *mut usize,
    end: *mut usize,
    kind: *mut c_int,
    size: *mut f64,
    error: *mut f64,
    time: *mut f64,
) -> c_int {
    guard(|| {
        let corner = item("index", channel_of(result, channel)?.corners(), index)?;
        aligned("error", error)?;
        aligned("time", time)?;
        describe(corner, [start, end], kind, size)?;
        store(error, corner.error);
        store(time, corner.time);
        Ok(())
    })
}
