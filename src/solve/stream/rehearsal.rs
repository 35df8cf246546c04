//! Takes an engine down each of its paths before a stream starts, so that it has all its memory by then.

use super::rounds::Rounds;
use super::track::Track;
use crate::engine::{Channel, Entry};
use crate::{ErrorKind, Result, buffer};

/// Noise, with a step and a spike now and then.
fn sample(t: usize, channel: usize) -> f64 {
    let hash = ((t * 31 + channel * 7 + 1) as f64).powi(2).sin() * 43758.5;
    hash.fract() + 8.0 * f64::from(t % 200 < 100) + 30.0 * f64::from(t % 130 == 60)
}

/// The records have no missing samples; as many as can be; and a few in one channel.
pub(super) fn rehearse(rounds: &mut Rounds, entry: &Entry, least: usize) -> Result<()> {
    let (spans, count) = (rounds.spans, rounds.group());
    let len = spans.opening;
    let gaps: [&dyn Fn(usize, usize) -> bool; 3] = [
        &|_, _| false,
        &|t, _| t + least + 1 < len || t + 1 == len,
        &|t, channel| channel == 0 && t + 2 == len,
    ];
    for is_missing in gaps {
        let (mut tracks, mut outs) = (buffer::with_room(count)?, Vec::new());
        buffer::resize_with(&mut outs, count, Channel::default)?;
        for channel in 0..count {
            let mut track = Track::new(entry, &spans)?;
            let value = |t| {
                if is_missing(t, channel) {
                    f64::NAN
                } else {
                    sample(t, channel)
                }
            };
            (0..len).map(value).for_each(|y| track.take(y));
            track.settled = len - spans.lag - 1;
            tracks.push(track);
        }
        rounds.run(&mut tracks, &mut outs, len, len)?;
        let mut errors = outs.into_iter().filter_map(|out| out.error);
        if let Some(error) = errors.find(|error| error.kind() == ErrorKind::OutOfMemory) {
            return Err(error);
        }
    }
    rounds.restart();
    Ok(())
}
