//! Layer 2: the catalogue of methods, and the solver that runs one on a batch of channels or a stream.

mod batch;
mod catalogue;
mod signals;
mod solution;
mod solver;
mod stream;
mod timeline;

pub use catalogue::Method;
pub use signals::Signals;
pub(crate) use signals::{Shape, Source};
pub use solution::Solution;
pub use solver::Solver;
pub use stream::Stream;
