//! A borrowed matrix of samples.

use crate::{Error, ErrorKind, Result, buffer, check};

/// Where a strided matrix has its values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub samples: usize,
    pub channels: usize,
    pub sample_stride: usize,
    pub channel_stride: usize,
}

impl Shape {
    /// The number of values from the first sample to the last.
    pub(crate) fn extent(self) -> Result<usize> {
        let Self {
            samples, channels, ..
        } = self;
        if buffer::area(samples, channels)? == 0 {
            return Ok(0);
        }
        let down = buffer::area(samples - 1, self.sample_stride)?;
        let across = buffer::area(channels - 1, self.channel_stride)?;
        match down.checked_add(across) {
            Some(last) if last < isize::MAX as usize / size_of::<f64>() => Ok(last + 1),
            _ => Err(Error::new(
                ErrorKind::TooLarge,
                format!("{samples} samples x {channels} channels overflow the address space"),
            )),
        }
    }

    pub(crate) fn place(self, sample: usize, channel: usize) -> usize {
        sample * self.sample_stride + channel * self.channel_stride
    }

    /// The index of each sample of a channel.
    pub(crate) fn places(self, channel: usize) -> impl ExactSizeIterator<Item = usize> {
        (0..self.samples).map(move |n| self.place(n, channel))
    }

    pub(super) fn check_fits<T>(self, data: &[T]) -> Result<()> {
        let (len, extent) = (data.len(), self.extent()?);
        if len >= extent {
            return Ok(());
        }
        let message = format!("data has {len} values, but its shape and strides span {extent}");
        Err(Error::argument(message))
    }
}

/// A matrix that a solver can copy channels from.
pub(crate) trait Source {
    fn shape(&self) -> Shape;
    fn is_complex(&self) -> bool;
    /// Adds a channel to `real`, and to `imaginary` if it is complex. Both have room for it.
    fn append(&self, channel: usize, real: &mut Vec<f64>, imaginary: &mut Vec<f64>);
}

/// The input of a [`Solver`](crate::Solver): one or more channels of equal length. NaN marks a
/// missing sample.
#[derive(Clone, Copy, Debug)]
pub struct Signals<'a> {
    pub(super) real: &'a [f64],
    imaginary: Option<&'a [f64]>,
    shape: Shape,
}

impl<'a> Signals<'a> {
    /// One channel.
    pub fn single(y: &'a [f64]) -> Self {
        Self {
            real: y,
            imaginary: None,
            shape: Shape {
                samples: y.len(),
                channels: 1,
                sample_stride: 1,
                channel_stride: y.len(),
            },
        }
    }

    /// Channels stored one after another, as the columns of a column-major matrix.
    pub fn columns(data: &'a [f64], channels: usize) -> Result<Self> {
        let whole = channels > 0 && data.len().is_multiple_of(channels);
        check::that(
            whole,
            "channels",
            channels,
            "a divisor of the data's length",
        )?;
        let samples = data.len() / channels;
        Self::strided(data, samples, channels, 1, samples)
    }

    /// Sample n of channel c is `data[n * sample_stride + c * channel_stride]`.
    pub fn strided(
        data: &'a [f64],
        samples: usize,
        channels: usize,
        sample_stride: usize,
        channel_stride: usize,
    ) -> Result<Self> {
        let shape = Shape {
            samples,
            channels,
            sample_stride,
            channel_stride,
        };
        shape.check_fits(data)?;
        Ok(Self {
            real: data,
            imaginary: None,
            shape,
        })
    }

    /// Adds an imaginary part, laid out like the real one.
    pub fn with_imaginary(mut self, data: &'a [f64]) -> Result<Self> {
        self.shape.check_fits(data)?;
        self.imaginary = Some(data);
        Ok(self)
    }
}

impl Source for Signals<'_> {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn is_complex(&self) -> bool {
        self.imaginary.is_some()
    }

    fn append(&self, channel: usize, real: &mut Vec<f64>, imaginary: &mut Vec<f64>) {
        for (part, data) in [(real, Some(self.real)), (imaginary, self.imaginary)] {
            if let Some(data) = data {
                part.extend(self.shape.places(channel).map(|place| data[place]));
            }
        }
    }
}
