//! What a method declares, is given and returns. Nothing here knows any method.

mod channel;
mod choices;
mod design;
pub(crate) mod diagnostics;
mod entry;
mod job;
mod option;
mod options;
mod role;
pub(crate) mod settings;
pub(crate) mod usual;
mod value;
mod warning;

pub(crate) use channel::Summary;
pub use channel::{Channel, Component, Event, EventKind, MotionFigures, Segment};
pub(crate) use choices::Choice;
pub use choices::{Algorithm, Dictionary, Edges, LambdaRule, Shrinkage, Threshold};
pub(crate) use design::Design;
pub(crate) use entry::Entry;
pub use entry::Feature;
pub(crate) use job::{Engine, Job, Tick};
pub(crate) use option::{Key, Range};
pub use option::{OptionDefault, OptionInfo, OptionKind};
pub(crate) use options::Options;
pub(crate) use role::{Calibration, Role};
pub use settings::Settings;
pub(crate) use value::Samples;
pub(crate) use warning::{Doubt, Misfit};
pub use warning::{Warning, WarningKind};
