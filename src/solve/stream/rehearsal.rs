//! Takes an engine down each of its paths before a stream starts, so that it has all its memory by then.

use super::rounds::Rounds;
use super::track::Track;
use crate::engine::{Channel, Entry};
use crate::{ErrorKind, Result, buffer};

fn noise(t: usize, channel: usize) -> f64 {
    (((t * 31 + channel * 7 + 1) as f64).powi(2).sin() * 43758.5).fract()
}

/// Noise, with a step and a spike now and then.
fn eventful(t: usize, channel: usize) -> f64 {
    noise(t, channel) + 8.0 * f64::from(t % 200 < 100) + 30.0 * f64::from(t % 130 == 60)
}

pub(super) fn rehearse(rounds: &mut Rounds, entry: &Entry, least: usize) -> Result<()> {
    let (spans, count) = (rounds.spans, rounds.group());
    let len = spans.opening;
    let unless = |is_missing: bool, y: f64| if is_missing { f64::NAN } else { y };
    // Held readings with no outlier; no missing samples; as many as can be; and one in one channel.
    let records: [&dyn Fn(usize, usize) -> f64; 4] = [
        &|t, c| noise(t / 2, c),
        &eventful,
        &|t, c| unless(t + least + 1 < len || t + 1 == len, eventful(t, c)),
        &|t, c| unless(c == 0 && t + 2 == len, eventful(t, c)),
    ];
    for record in records {
        let (mut tracks, mut outs) = (buffer::with_room(count)?, Vec::new());
        buffer::resize_with(&mut outs, count, Channel::default)?;
        for channel in 0..count {
            let mut track = Track::new(entry, &spans)?;
            (0..len).for_each(|t| track.take(record(t, channel)));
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
