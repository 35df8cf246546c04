//! How a method declares itself.

use super::channel::Component;
use super::job::Engine;
use super::option::OptionInfo;
use super::options::Options;
use super::settings::Settings;
use crate::Result;

/// Something that only some methods take or return.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// It takes complex input.
    Complex,
    /// It takes the whole matrix as one image, and so returns one channel.
    Image,
    /// It lists [events](crate::Channel::events).
    Events,
    /// Its events have [standard errors](crate::Event::error).
    Errors,
    /// Its events have [probabilities](crate::Event::probability), and a range for their start.
    Probabilities,
    /// It lists the [segments](crate::Channel::segments) between its steps.
    Segments,
    /// It lists the [corners](crate::Channel::corners) that matter among its knots.
    Corners,
    /// It fits uneven `Times` rightly. The other methods warn of them.
    UnevenTimes,
    /// Its events are peaks, with an [apex](crate::Event::apex), an area and a width.
    Peaks,
    /// Its events have a [severity](crate::Event::severity), and its channels [figures](crate::Channel::motion) of their motion.
    Motion,
}

/// All that the solver, the bindings, the docs and the contract tests know of a method.
pub(crate) struct Entry {
    pub name: &'static str,
    /// Its number in C. It is the method's place in the catalogue, and never changes.
    pub number: usize,
    pub options: &'static [OptionInfo],
    pub components: &'static [Component],
    /// The number of penalty terms, and so of values in `Lambda`.
    pub terms: usize,
    pub features: &'static [Feature],
    pub build: fn(&Options) -> Result<Box<dyn Engine>>,
}

impl Entry {
    /// Checks `settings` against this declaration, and builds an engine for them.
    pub(crate) fn engine(&self, settings: &Settings) -> Result<Box<dyn Engine>> {
        (self.build)(&Options::new(
            self.name,
            self.options,
            self.terms,
            settings,
        )?)
    }
}
