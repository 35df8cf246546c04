//! Layer 2: a whole list of events in one call.

use super::choices::Numbered;
use super::guard::guard;
use super::handles::spf_result;
use super::pointer::{aligned, borrow, item, put};
use crate::{Channel, Error, Event, Result, check};
use libc::c_int;
use std::mem::offset_of;

/// In place of a channel: all of them, one after another.
pub const SPF_ALL_CHANNELS: usize = SIZE_MAX;

/// cbindgen:ignore
const SIZE_MAX: usize = usize::MAX;

/// An event or a corner. Later versions may add fields at its end.
#[repr(C)]
pub struct spf_event {
    /// The channel that has it.
    pub channel: usize,
    /// Its first sample.
    pub start: usize,
    /// Its last sample.
    pub end: usize,
    /// Its spf_event_kind, which spf_event_name puts in words.
    pub kind: c_int,
    /// A step's height, a pulse's peak or a knot's change, with its sign.
    pub size: f64,
    /// The standard error of `size`; NaN if the method gives none.
    pub error: f64,
    /// Its start by Times, or else in seconds by SampleRate, or else in samples.
    pub time: f64,
    /// That there is an event of this kind here; NaN if the method gives none.
    pub probability: f64,
    /// The first sample at which it may start, at 95%; `start` if there is no probability.
    pub earliest: usize,
    /// The last such sample.
    pub latest: usize,
    /// The place of a peak's top, in the unit of `time`. This and the next three are NaN unless the method lists peaks.
    pub apex: f64,
    /// Its area above the baseline, with its sign, in the data's units times those of `time`.
    pub area: f64,
    /// The standard error of `area`.
    pub area_error: f64,
    /// Its width at half height, in the unit of `time`; NaN if its neighbours hide both its flanks there.
    pub width: f64,
    /// How much of a movement is left after correct_motion, in deviations of the corrected signal's swings; NaN for other methods.
    pub severity: f64,
}

unsafe fn copy(
    result: *const spf_result,
    channel: usize,
    list: fn(&Channel) -> &[Event],
    (events, room, event_size): (*mut spf_event, usize, usize),
    count: *mut usize,
) -> Result<()> {
    let channels = borrow("result", result)?.0.channels();
    if channel != SPF_ALL_CHANNELS {
        item("channel", channels, channel)?;
    }
    let wanted = (0..channels.len()).filter(|&j| channel == j || channel == SPF_ALL_CHANNELS);
    let found = wanted.flat_map(|j| list(&channels[j]).iter().map(move |event| (j, event)));
    let total = found.clone().count();
    if events.is_null() {
        return put("count", count, total);
    }
    let fits = (offset_of!(spf_event, error)..=size_of::<spf_event>()).contains(&event_size)
        && event_size.is_multiple_of(align_of::<spf_event>());
    let allowed = "sizeof(spf_event), from a header no newer than the library";
    check::that(fits, "event_size", event_size, allowed)?;
    if room < total {
        let message = format!("room is {room}, but there are {total}; pass NULL to count them");
        return Err(Error::argument(message));
    }
    aligned("the array", events)?;
    put("count", count, total)?;
    for (k, (channel, event)) in found.enumerate() {
        let whole = spf_event {
            channel,
            start: event.start,
            end: event.end,
            kind: event.kind.number(),
            size: event.size,
            error: event.error,
            time: event.time,
            probability: event.probability,
            earliest: event.earliest,
            latest: event.latest,
            apex: event.apex,
            area: event.area,
            area_error: event.area_error,
            width: event.width,
            severity: event.severity,
        };
        let to = events.wrapping_byte_add(k * event_size).cast::<u8>();
        // SAFETY: `whole` has at least `event_size` bytes, and the caller has room for `total` of that size.
        unsafe { to.copy_from_nonoverlapping((&raw const whole).cast(), event_size) }
    }
    Ok(())
}

/// Copies the events of a channel, or of SPF_ALL_CHANNELS, to events[room], and gives their `count`. Too little
/// room is an error. If `events` is NULL they are only counted.
///
/// Pass sizeof(spf_event) as `event_size`. A later library then writes only the fields that this header has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_events(
    result: *const spf_result,
    channel: usize,
    events: *mut spf_event,
    room: usize,
    event_size: usize,
    count: *mut usize,
) -> c_int {
    let array = (events, room, event_size);
    guard(|| copy(result, channel, Channel::events, array, count))
}

/// spf_result_events for the corners of a method with SPF_FEATURE_CORNERS: see spf_result_corner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_result_corners(
    result: *const spf_result,
    channel: usize,
    corners: *mut spf_event,
    room: usize,
    event_size: usize,
    count: *mut usize,
) -> c_int {
    let array = (corners, room, event_size);
    guard(|| copy(result, channel, Channel::corners, array, count))
}
