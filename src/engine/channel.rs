//! What a method returns for one channel.

use super::warning::{Doubt, Warning};
use crate::{Error, Result, buffer};

/// A signal in a [`Channel`]. A method returns those that its model has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Component {
    /// The smooth part. It bridges missing samples.
    Baseline,
    /// The piecewise constant part. It starts at 0.
    Steps,
    /// The part that is mostly 0.
    Pulses,
    /// The noise. NaN at missing samples.
    Residual,
    /// The input less the residual. It bridges missing samples.
    Denoised,
    /// The input less steps and pulses. NaN at missing samples.
    Corrected,
}

const COMPONENTS: usize = 6;

/// The room kept for warnings, so that a solver that is reused need not allocate for one.
const MOST_WARNINGS: usize = 6;

/// The kinds of [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// A lasting shift of the level.
    Step,
    /// A transient that returns to the level.
    Pulse,
    /// A change of the slope, or of a higher derivative, of a piecewise polynomial.
    Knot,
}

/// One step, pulse or knot.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Event {
    /// The index of its first sample.
    pub start: usize,
    /// The index of its last sample.
    pub end: usize,
    /// What it is.
    pub kind: EventKind,
    /// A step's height, a pulse's peak or a knot's change, with its sign.
    pub size: f64,
    /// The standard error of `size`; NaN if the method gives none.
    pub error: f64,
    /// The probability that there is an event of this kind here; NaN if the method gives none.
    pub probability: f64,
    /// The first sample at which it may start, at 95%; `start` if the method gives no probability.
    pub earliest: usize,
    /// The last such sample.
    pub latest: usize,
    /// Its start by `Times`, or else in seconds from the first sample by `SampleRate`, or else in samples.
    pub time: f64,
    /// The place of a peak's top, in the unit of `time`. This and the next three are NaN unless the method lists peaks.
    pub apex: f64,
    /// Its area above the baseline, with its sign, in the data's units times those of `time`.
    pub area: f64,
    /// The standard error of `area`.
    pub area_error: f64,
    /// Its width at half height, in the unit of `time`; NaN if its neighbours hide both its flanks there.
    pub width: f64,
    /// How much of a movement is left after `correct_motion`, in deviations of the corrected signal's swings; NaN for other methods.
    pub severity: f64,
}

impl Event {
    /// An event with no standard error and no probability.
    pub(crate) fn new(start: usize, end: usize, kind: EventKind, size: f64) -> Self {
        Self {
            start,
            end,
            kind,
            size,
            error: f64::NAN,
            probability: f64::NAN,
            earliest: start,
            latest: start,
            time: f64::NAN,
            apex: f64::NAN,
            area: f64::NAN,
            area_error: f64::NAN,
            width: f64::NAN,
            severity: f64::NAN,
        }
    }
}

/// An event equals itself even if it has no standard error or probability.
impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        let places = |e: &Self| [e.start, e.end, e.earliest, e.latest];
        let doubts = |e: &Self| {
            [
                e.error,
                e.probability,
                e.time,
                e.apex,
                e.area,
                e.area_error,
                e.width,
                e.severity,
            ]
            .map(f64::to_bits)
        };
        let fields = |e: &Self| (places(e), e.kind, e.size, doubts(e));
        fields(self) == fields(other)
    }
}

/// A stretch between steps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The index of its first sample.
    pub start: usize,
    /// The index of its last sample.
    pub end: usize,
    /// The signal's mean level there, outliers apart.
    pub level: f64,
    /// The standard error of `level`.
    pub error: f64,
}

/// How much a channel moved, and how well that was corrected. Each is a share of 1. The variances are those of its swings:
/// the mean of the next two seconds less that of the last two.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MotionFigures {
    /// The share of its samples that lie in events.
    pub time_in_motion: f64,
    /// The share of its variance that was taken out. It is negative if the correction added some.
    pub variance_removed: f64,
    /// The share of the remaining variance that its events have, beyond what as much still time has.
    pub motion_left: f64,
}

/// The figures that describe one channel's solve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    pub cost: f64,
    pub gap: f64,
    pub iterations: usize,
    pub converged: bool,
    pub sigma: f64,
    pub cutoff: f64,
    pub motion: Option<MotionFigures>,
}

impl Default for Summary {
    fn default() -> Self {
        Self {
            cost: f64::NAN,
            gap: f64::NAN,
            iterations: 0,
            converged: false,
            sigma: f64::NAN,
            cutoff: f64::NAN,
            motion: None,
        }
    }
}

/// The solution for one channel.
#[derive(Clone, Debug, Default)]
pub struct Channel {
    /// Indexed by [`Component`]; empty where the method has none.
    pub(crate) real: [Vec<f64>; COMPONENTS],
    pub(crate) imaginary: [Vec<f64>; COMPONENTS],
    components: &'static [Component],
    pub(crate) summary: Summary,
    pub(crate) lambda: Vec<f64>,
    pub(crate) events: Vec<Event>,
    pub(crate) corners: Vec<Event>,
    pub(crate) is_tested: bool,
    pub(crate) segments: Vec<Segment>,
    warnings: Vec<Warning>,
    pub(crate) error: Option<Error>,
}

impl Channel {
    /// A component (its real part, for complex input), if the method has it.
    pub fn component(&self, which: Component) -> Option<&[f64]> {
        let values = &self.real[which as usize][..];
        self.components.contains(&which).then_some(values)
    }

    /// The input less the baseline, if the method has one. It is NaN at missing samples.
    pub fn detrended(&self) -> Option<impl ExactSizeIterator<Item = f64>> {
        let residual = self
            .component(Component::Baseline)
            .and(self.component(Component::Residual))?;
        let parts = [Component::Steps, Component::Pulses].map(|which| self.component(which));
        let sample = move |n: usize| {
            parts
                .iter()
                .flatten()
                .fold(residual[n], |sum, part| sum + part[n])
        };
        Some((0..residual.len()).map(sample))
    }

    /// A component's imaginary part, if the input was complex and the method has the component.
    pub fn imaginary(&self, which: Component) -> Option<&[f64]> {
        let values = &self.imaginary[which as usize][..];
        (!values.is_empty()).then_some(values)
    }

    /// The method's unsmoothed objective at the returned point; NaN if it has none.
    pub fn cost(&self) -> f64 {
        self.summary.cost
    }

    /// A bound on how far the cost is above its minimum, relative to the cost. With a penalty that
    /// makes the problem non-convex, it is that bound for the problem linearised at the returned
    /// point, and so measures stationarity.
    pub fn gap(&self) -> f64 {
        self.summary.gap
    }

    /// The iterations spent.
    pub fn iterations(&self) -> usize {
        self.summary.iterations
    }

    /// Whether the gap is within the tolerance.
    pub fn converged(&self) -> bool {
        self.summary.converged
    }

    /// The noise level, given or estimated.
    pub fn sigma(&self) -> f64 {
        self.summary.sigma
    }

    /// The filter's cut-off, given or chosen: in Hz if there is a sample rate, and otherwise in cycles a
    /// sample. It is NaN if the method has no such filter.
    pub fn cutoff(&self) -> f64 {
        self.summary.cutoff
    }

    /// The figures of a method with [`Feature::Motion`](crate::Feature::Motion). A channel that was not solved has
    /// none, and nor has a part of a [`Stream`](crate::Stream).
    pub fn motion(&self) -> Option<MotionFigures> {
        self.summary.motion
    }

    /// The weight of each penalty term.
    pub fn lambda(&self) -> &[f64] {
        &self.lambda
    }

    /// The events that a method with [`Feature::Events`](crate::Feature::Events) found, in
    /// order of time.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Whether the fit's jumps were tested, as the option `Events` decides. If not, the papers' methods list no
    /// events and trend filtering no corners, whatever the signal has. It is false for a method without that option.
    pub fn is_tested(&self) -> bool {
        self.is_tested
    }

    /// The changes of slope that noise cannot explain, from a method with
    /// [`Feature::Corners`](crate::Feature::Corners), in order of time. Their sizes are for each unit of
    /// [time](Event::time). At degree 0 they are steps.
    pub fn corners(&self) -> &[Event] {
        &self.corners
    }

    /// The stretches between the steps of a method with
    /// [`Feature::Segments`](crate::Feature::Segments), in order of time.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Reasons why this optimum may not be the answer that was wanted. Show them to the user.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn warn(&mut self, doubt: Option<Doubt>) -> Result<()> {
        doubt.map_or(Ok(()), |doubt| {
            buffer::push(&mut self.warnings, Warning(doubt))
        })
    }

    /// Why this channel of a batch was not solved. Its components are then NaN; in a
    /// [`Stream`](crate::Stream), only those that are unknown.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Some distinct components.
    pub(crate) fn parts<const K: usize>(&mut self, which: [Component; K]) -> [&mut [f64]; K] {
        let parts = self.real.get_disjoint_mut(which.map(|c| c as usize));
        parts.expect("distinct components").map(Vec::as_mut_slice)
    }

    /// Makes this a blank channel with the given components and number of penalty terms.
    pub(crate) fn reset(
        &mut self,
        components: &'static [Component],
        terms: usize,
        len: usize,
        complex: bool,
    ) -> Result<()> {
        self.real.iter_mut().for_each(Vec::clear);
        self.imaginary.iter_mut().for_each(Vec::clear);
        for &which in components {
            buffer::refill(&mut self.real[which as usize], len, 0.0)?;
            if complex {
                buffer::refill(&mut self.imaginary[which as usize], len, 0.0)?;
            }
        }
        self.forget();
        buffer::reserve(&mut self.warnings, MOST_WARNINGS)?;
        (self.components, self.error) = (components, None);
        buffer::refill(&mut self.lambda, terms, f64::NAN)
    }

    fn forget(&mut self) {
        (self.summary, self.is_tested) = (Summary::default(), false);
        self.events.clear();
        self.corners.clear();
        self.segments.clear();
        self.warnings.clear();
    }

    fn vectors(&self) -> impl Iterator<Item = &Vec<f64>> {
        self.real
            .iter()
            .chain(&self.imaginary)
            .chain([&self.lambda])
    }

    fn vectors_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let parts = self.real.iter_mut().chain(&mut self.imaginary);
        parts.chain([&mut self.lambda])
    }

    /// Reserves as much as `source` holds, and changes nothing else.
    pub(crate) fn make_room_for(&mut self, source: &Self) -> Result<()> {
        for (ours, theirs) in self.vectors_mut().zip(source.vectors()) {
            buffer::reserve(ours, theirs.len())?;
        }
        buffer::reserve(&mut self.warnings, MOST_WARNINGS)?;
        buffer::reserve(&mut self.segments, source.segments.len())?;
        buffer::reserve(&mut self.corners, source.corners.len())?;
        buffer::reserve(&mut self.events, source.events.len())
    }

    /// Marks this channel as unsolved.
    pub(crate) fn fail(&mut self, error: Error) {
        self.vectors_mut().for_each(|values| values.fill(f64::NAN));
        self.forget();
        self.error = Some(error);
    }
}
