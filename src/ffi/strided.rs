//! A C caller's strided matrix.

use super::pointer::{length, required};
use crate::Result;
use crate::solve::{Shape, Source};

/// It holds no slice, because the places between the samples are not ours to borrow: they may be
/// uninitialised, or in use by another thread.
pub(super) struct Strided {
    real: *const f64,
    imaginary: Option<*const f64>,
    shape: Shape,
}

impl Strided {
    /// The caller vouches that each sample of `shape` can be read for as long as this lives.
    pub(super) unsafe fn new(
        real: *const f64,
        imaginary: Option<*const f64>,
        shape: Shape,
    ) -> Result<Self> {
        length("samples", shape.samples)?;
        length("channels", shape.channels)?;
        if shape.extent()? > 0 {
            required(imaginary.map_or("y", |_| "real"), real)?;
            imaginary.map_or(Ok(()), |pointer| required("imaginary", pointer))?;
        }
        Ok(Self {
            real,
            imaginary,
            shape,
        })
    }
}

impl Source for Strided {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn is_complex(&self) -> bool {
        self.imaginary.is_some()
    }

    fn append(&self, channel: usize, real: &mut Vec<f64>, imaginary: &mut Vec<f64>) {
        assert!(channel < self.shape.channels);
        for (part, data) in [(real, Some(self.real)), (imaginary, self.imaginary)] {
            if let Some(data) = data {
                // SAFETY: each place is a sample of the shape, for which `new`'s caller vouched.
                let read = |place| unsafe { data.add(place).read() };
                part.extend(self.shape.places(channel).map(read));
            }
        }
    }
}
