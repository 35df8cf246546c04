//! Live streams. A method's own engine solves overlapping windows, at fixed counts of samples, and the older part
//! of each is final. docs/maintainers/streams.md has the design.

mod rehearsal;
mod rounds;
mod segment;
mod spans;
mod track;

use super::{Method, Shape, Signals, Solution, Source};
use crate::engine::settings::LAG;
use crate::engine::{Channel, Settings, Summary};
use crate::{Error, ErrorKind, Result, buffer, check};
use rounds::Rounds;
use spans::Spans;
use track::Track;

/// A method that takes its samples block by block, and gives out each one's components at most
/// [`lag`](Self::lag) samples later.
///
/// What has come out never changes, and does not depend on how the input was cut into blocks. It works on the
/// calling thread.
///
/// ```
/// use sparsefilt::{Method, Settings, Signals, Stream};
///
/// let y: Vec<f64> = (0..1000).map(|n| 0.1 * (n as f64).powi(2).sin() + f64::from(n >= 600)).collect();
/// let mut stream = Stream::new(Method::Lpftvd, Settings::new().cutoff(0.02)?, 1)?;
/// let mut starts = Vec::new();
/// for block in y.chunks(50) {
///     let part = stream.push(Signals::single(block))?;
///     starts.extend(part.channels()[0].events().iter().map(|event| event.start));
/// }
/// assert_eq!(starts, [600]);
/// let rest = stream.finish()?;
/// assert_eq!(rest.offset() + rest.samples(), 1000);
/// # Ok::<(), sparsefilt::Error>(())
/// ```
pub struct Stream {
    method: Method,
    rounds: Rounds,
    tracks: Vec<Track>,
    /// The samples of each channel that have gone in, and that have come out.
    received: usize,
    delivered: usize,
    is_finished: bool,
}

impl std::fmt::Debug for Stream {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Stream")
            .field("method", &self.method)
            .field("channels", &self.channels())
            .field("lag", &self.lag())
            .field("received", &self.received)
            .finish_non_exhaustive()
    }
}

impl Stream {
    /// Checks the settings as a [`Solver`](crate::Solver) does, and takes the memory that it will need. The settings
    /// may have a [`lag`](Settings::lag), but neither times nor weights.
    pub fn new(method: Method, settings: &Settings, channels: usize) -> Result<Self> {
        spans::check(method, settings)?;
        check::that(channels > 0, "channels", channels, "at least 1")?;
        let (entry, mut settings) = (method.entry(), settings.clone());
        let lag = settings.take(LAG);
        // To start a thread allocates, and takes a time that has no bound.
        let engine = entry.engine(settings.threads(1)?)?;
        let least = engine.least();
        let spans = Spans::new(method, &settings, lag, least)?;
        let mut tracks = buffer::with_room(channels)?;
        for _ in 0..channels {
            tracks.push(Track::new(entry, &spans)?);
        }
        let mut rounds = Rounds::new(entry, spans, engine, channels)?;
        rehearsal::rehearse(&mut rounds, entry, least)?;
        Ok(Self {
            method,
            rounds,
            tracks,
            received: 0,
            delivered: 0,
            is_finished: false,
        })
    }

    /// The number of channels that each block must have.
    pub fn channels(&self) -> usize {
        self.tracks.len()
    }

    /// The most samples by which the output trails the input.
    pub fn lag(&self) -> usize {
        self.rounds.spans.lag
    }

    /// The samples from which it learns the settings that were left out: the first so many, and later the latest.
    /// Until they have all come, it learns from those that have.
    pub fn opening(&self) -> usize {
        self.rounds.spans.opening
    }

    /// Takes a block of any length, and returns the samples and the events that are now final. There may be none.
    /// NaN marks a missing sample. On error the stream stays as it was.
    pub fn push(&mut self, block: Signals) -> Result<Solution> {
        let mut solution = Solution::default();
        self.push_into(block, &mut solution).map(|()| solution)
    }

    /// Like [`push`](Self::push), but recycles `solution`. It allocates nothing once that has had a block as long.
    pub fn push_into(&mut self, block: Signals, solution: &mut Solution) -> Result<()> {
        if block.is_complex() {
            let message =
                "y is complex, which a stream cannot take; pass its parts as two channels";
            return Err(Error::new(ErrorKind::BadData, message));
        }
        self.push_from(block.shape(), |place| block.real[place], solution)
    }

    /// Like [`push_into`](Self::push_into), for samples of any type, such as `f32` or `i16`. Sample n of channel c
    /// is `data[n * sample_stride + c * channel_stride]`.
    pub fn push_strided<T: Copy + Into<f64>>(
        &mut self,
        data: &[T],
        samples: usize,
        sample_stride: usize,
        channel_stride: usize,
        solution: &mut Solution,
    ) -> Result<()> {
        let shape = Shape {
            samples,
            channels: self.channels(),
            sample_stride,
            channel_stride,
        };
        shape.check_fits(data)?;
        self.push_from(shape, |place| data[place].into(), solution)
    }

    /// Ends the stream, and returns all that had not come out.
    pub fn finish(&mut self) -> Result<Solution> {
        let mut solution = Solution::default();
        self.finish_into(&mut solution).map(|()| solution)
    }

    /// Like [`finish`](Self::finish), but recycles `solution`.
    pub fn finish_into(&mut self, solution: &mut Solution) -> Result<()> {
        self.begin(0, solution)?;
        self.is_finished = true;
        if self.received > self.delivered {
            self.advance(self.received, solution)?;
        }
        for (track, out) in self.tracks.iter_mut().zip(&mut solution.channels) {
            track.finish(self.received)?;
            track.hand_over(0, self.received, out)?;
        }
        self.end(solution);
        Ok(())
    }

    /// `read` gives the value at each place of the `shape`.
    pub(crate) fn push_from(
        &mut self,
        shape: Shape,
        read: impl Fn(usize) -> f64,
        solution: &mut Solution,
    ) -> Result<()> {
        if shape.channels != self.channels() {
            let message = format!(
                "the block has {} channels, but the stream has {}",
                shape.channels,
                self.channels()
            );
            return Err(Error::argument(message));
        }
        let is_bad = |value: f64| value.abs() > check::MAX_SAMPLE;
        if shape.channels == 1
            && let Some((sample, value)) = shape
                .places(0)
                .map(&read)
                .enumerate()
                .find(|own| is_bad(own.1))
        {
            return Err(check::bad_sample(
                "the block",
                sample,
                value,
                "mark a missing sample with NaN",
            ));
        }
        self.begin(shape.samples, solution)?;
        let (spans, mut done) = (self.rounds.spans, 0);
        while done < shape.samples {
            let next = self.delivered + spans.lag + 1;
            let count = (next - self.received).min(shape.samples - done);
            for (channel, (track, out)) in self
                .tracks
                .iter_mut()
                .zip(&mut solution.channels)
                .enumerate()
            {
                for value in (done..done + count).map(|sample| read(shape.place(sample, channel))) {
                    // The other channels must not wait for this one.
                    if is_bad(value) {
                        let message = "a sample of this block is infinite or beyond 1e140, and was taken for missing";
                        out.error = Some(Error::new(ErrorKind::BadData, message));
                    }
                    track.take(if is_bad(value) { f64::NAN } else { value });
                }
            }
            (done, self.received) = (done + count, self.received + count);
            if self.received == next {
                self.advance(next - spans.ahead(), solution)?;
            }
        }
        self.end(solution);
        Ok(())
    }

    /// Empties `solution` for what a block of this many samples may bring out. On error nothing has changed.
    fn begin(&mut self, samples: usize, solution: &mut Solution) -> Result<()> {
        if self.is_finished {
            return Err(Error::argument("the stream is finished; make a new one"));
        }
        let (entry, outs) = (self.method.entry(), &mut solution.channels);
        let room = self
            .received
            .checked_add(samples)
            .and_then(|all| all.checked_add(self.lag() + 1));
        let room = room.ok_or(Error::new(
            ErrorKind::TooLarge,
            "the stream's count of samples overflows; make a new one",
        ))?;
        let before = outs.len();
        buffer::resize_with(outs, before.max(self.channels()), Channel::default)?;
        let mut wanted = outs.iter_mut().take(self.channels());
        let made = wanted.try_for_each(|out| track::make_room(out, entry, room - self.received));
        outs.truncate(if made.is_ok() {
            self.channels()
        } else {
            before
        });
        made?;
        for out in outs {
            out.reset(entry.components, entry.terms, 0, false)?;
            out.summary.converged = true;
        }
        solution.offset = self.delivered;
        Ok(())
    }

    /// Settles the samples before `due`, and hands them over.
    fn advance(&mut self, due: usize, solution: &mut Solution) -> Result<()> {
        let outs = &mut solution.channels;
        self.rounds
            .run(&mut self.tracks, outs, self.received, due)?;
        let (count, opening) = (due - self.delivered, self.opening());
        for (track, out) in self.tracks.iter_mut().zip(outs) {
            track.hand_over(count, due, out)?;
            track
                .input
                .drain(..track.input.len().saturating_sub(opening));
        }
        self.delivered = due;
        Ok(())
    }

    /// Gives each channel the figures that hold now.
    fn end(&self, solution: &mut Solution) {
        solution.samples = self.delivered - solution.offset;
        for (Track { ready, .. }, out) in self.tracks.iter().zip(&mut solution.channels) {
            let Summary { sigma, cutoff, .. } = ready.summary;
            (out.summary, out.is_tested) = (
                Summary {
                    sigma,
                    cutoff,
                    ..out.summary
                },
                ready.is_tested,
            );
            out.lambda.copy_from_slice(&ready.lambda);
            out.error = out.error.take().or_else(|| ready.error.clone());
        }
    }
}
