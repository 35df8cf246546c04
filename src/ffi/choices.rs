//! The fixed numbers of the enumerations, which cross the boundary as plain integers.

use super::guard::guard;
use super::pointer::{put, text};
use crate::engine::Choice;
use crate::{
    Algorithm, Component, Dictionary, Edges, Error, EventKind, Feature, LambdaRule, Method,
    OptionKind, Penalty, Result, Shrinkage, Threshold, WarningKind,
};
use libc::{c_char, c_int};

/// A penalty with slope 1 at 0 and non-convexity a. Each is |u| at a = 0.
#[repr(C)]
pub enum spf_penalty {
    /// |u|
    SPF_PENALTY_L1 = 0,
    /// log(1 + a|u|) / a
    SPF_PENALTY_LOG = 1,
    /// 2 / (a sqrt 3) (atan((1 + 2a|u|) / sqrt 3) - pi/6)
    SPF_PENALTY_ATAN = 2,
    /// Minimax-concave. Only for SPF_METHOD_TVD.
    SPF_PENALTY_MC = 3,
}

/// What happens at the two ends of a signal.
#[repr(C)]
pub enum spf_edges {
    /// Nothing is assumed beyond the ends.
    SPF_EDGES_FREE = 0,
    /// For the filter methods: the residual is zero on the first and last d samples.
    SPF_EDGES_PINNED = 1,
    /// For the wavelet methods: the signal wraps around.
    SPF_EDGES_PERIODIC = 2,
}

/// How lambda follows from the noise level sigma.
#[repr(C)]
pub enum spf_lambda_rule {
    /// The rule of the method's paper.
    SPF_LAMBDA_RULE_PAPER = 0,
    /// The paper's lambda, scaled until the squared residual sums to n sigma^2.
    SPF_LAMBDA_RULE_NOISE = 1,
    /// The lambda with the least estimated error (SURE), for TV denoising and PATV.
    SPF_LAMBDA_RULE_RISK = 2,
    /// The paper's rule, for the background's own spectrum rather than for white noise.
    SPF_LAMBDA_RULE_SPECTRUM = 3,
}

/// The atoms of a wavelet method.
#[repr(C)]
pub enum spf_dictionary {
    /// One orthonormal wavelet basis.
    SPF_DICTIONARY_ORTHOGONAL = 0,
    /// The union of the levels of a wavelet packet tree.
    SPF_DICTIONARY_PACKET = 1,
    /// Every shift of the wavelet basis.
    SPF_DICTIONARY_UNDECIMATED = 2,
    /// The union of local cosine bases of several window lengths.
    SPF_DICTIONARY_COSINE = 3,
}

/// How a wavelet method's threshold follows from the noise level.
#[repr(C)]
pub enum spf_threshold {
    /// Donoho and Johnstone's minimax threshold.
    SPF_THRESHOLD_MINIMAX = 0,
    /// sigma sqrt(2 log n)
    SPF_THRESHOLD_UNIVERSAL = 1,
}

/// The function that shrinks a wavelet coefficient.
#[repr(C)]
pub enum spf_shrinkage {
    /// Moves it towards zero by the threshold.
    SPF_SHRINKAGE_SOFT = 0,
    /// Keeps it or zeroes it.
    SPF_SHRINKAGE_HARD = 1,
    /// The non-negative garrote.
    SPF_SHRINKAGE_GARROTE = 2,
}

/// The optimiser of robust wavelet denoising.
#[repr(C)]
pub enum spf_algorithm {
    /// Block coordinate relaxation.
    SPF_ALGORITHM_BCR = 0,
    /// Interior point with conjugate gradients.
    SPF_ALGORITHM_INTERIOR = 1,
}

/// A signal in a result. A method returns those that its model has.
#[repr(C)]
pub enum spf_component {
    /// The smooth part. It bridges missing samples.
    SPF_COMPONENT_BASELINE = 0,
    /// The piecewise constant part.
    SPF_COMPONENT_STEPS = 1,
    /// The part that is mostly 0.
    SPF_COMPONENT_PULSES = 2,
    /// The noise. NaN at missing samples.
    SPF_COMPONENT_RESIDUAL = 3,
    /// The input less the residual. It bridges missing samples.
    SPF_COMPONENT_DENOISED = 4,
    /// The input less steps and pulses. NaN at missing samples.
    SPF_COMPONENT_CORRECTED = 5,
}

/// The kind of an event. Later versions may add kinds, for new methods.
#[repr(C)]
pub enum spf_event_kind {
    /// A lasting shift of the level.
    SPF_EVENT_STEP = 0,
    /// A transient that returns to the level.
    SPF_EVENT_PULSE = 1,
    /// A change of the slope, or of a higher derivative, of a piecewise polynomial.
    SPF_EVENT_KNOT = 2,
}

/// Why a channel's optimum may not be the answer that was wanted. Later versions may add kinds.
#[repr(C)]
pub enum spf_warning_kind {
    /// The default weights assume white noise, and this noise plainly is not.
    SPF_WARNING_CORRELATED_NOISE = 0,
    /// A sample is so far from the rest that their detail is lost.
    SPF_WARNING_WILD_SAMPLE = 1,
    /// The edge of a step was taken for an outlier.
    SPF_WARNING_EDGE_AS_OUTLIER = 2,
    /// The method's model plainly does not fit the signal.
    SPF_WARNING_POOR_FIT = 3,
    /// The times are far from even, and the method takes them for even.
    SPF_WARNING_UNEVEN_TIMES = 4,
    /// The default weights assume one noise level, and part of the record is far noisier.
    SPF_WARNING_UNEVEN_NOISE = 5,
}

/// Something that only some methods take or return.
#[repr(C)]
pub enum spf_feature {
    /// It takes complex input.
    SPF_FEATURE_COMPLEX = 0,
    /// It takes the whole matrix as one image, and so returns one channel.
    SPF_FEATURE_IMAGE = 1,
    /// It lists events.
    SPF_FEATURE_EVENTS = 2,
    /// Its events have standard errors.
    SPF_FEATURE_ERRORS = 3,
    /// Its events have probabilities, and a range for their start.
    SPF_FEATURE_PROBABILITIES = 4,
    /// It lists the segments between its steps.
    SPF_FEATURE_SEGMENTS = 5,
    /// It lists the corners that matter among its knots: see spf_result_corner.
    SPF_FEATURE_CORNERS = 6,
    /// It fits uneven Times rightly. The other methods warn of them.
    SPF_FEATURE_UNEVEN_TIMES = 7,
    /// Its events are peaks, with an apex, an area and a width: see spf_event.
    SPF_FEATURE_PEAKS = 8,
    /// Its events have a severity, and its channels figures of their motion: see spf_result_motion.
    SPF_FEATURE_MOTION = 9,
}

/// The kind of value that an option takes. A choice is set by spf_settings_set_text, and the
/// others by spf_settings_set_numbers.
#[repr(C)]
pub enum spf_option_kind {
    /// One number.
    SPF_OPTION_NUMBER = 0,
    /// One whole number.
    SPF_OPTION_WHOLE = 1,
    /// 0 or 1.
    SPF_OPTION_FLAG = 2,
    /// A number for each penalty term.
    SPF_OPTION_PER_TERM = 3,
    /// One of a few names.
    SPF_OPTION_CHOICE = 4,
    /// A number for each sample.
    SPF_OPTION_PER_SAMPLE = 5,
}

/// What a method does when an option is left out.
#[repr(C)]
pub enum spf_default_kind {
    /// It refuses.
    SPF_DEFAULT_REQUIRED = 0,
    /// It takes a fixed number.
    SPF_DEFAULT_NUMBER = 1,
    /// It takes a fixed choice.
    SPF_DEFAULT_CHOICE = 2,
    /// It follows a rule.
    SPF_DEFAULT_RULE = 3,
}

/// A Rust enumeration that has a C counterpart.
pub(super) trait Numbered: Sized {
    fn number(self) -> c_int;
    fn from_number(name: &str, number: c_int) -> Result<Self>;
}

fn find<T: Numbered + Copy>(name: &str, number: c_int, type_name: &str, all: &[T]) -> Result<T> {
    let found = all.iter().copied().find(|value| value.number() == number);
    found.ok_or_else(|| {
        let last = all.len() - 1;
        Error::argument(format!(
            "{name} is {number}, but must be an {type_name}, from 0 to {last}"
        ))
    })
}

/// `make header` writes spf_method from the catalogue.
impl Numbered for Method {
    fn number(self) -> c_int {
        Method::number(self) as c_int
    }

    fn from_number(name: &str, number: c_int) -> Result<Self> {
        find(name, number, "spf_method", Method::ALL)
    }
}

/// Pairs the values. The match in `number` stops the build when a value has no C name.
macro_rules! numbered {
    ($($rust:ident = $c:ident { $($value:ident = $constant:ident),* })*) => {$(
        impl Numbered for $rust {
            fn number(self) -> c_int {
                match self {
                    $(Self::$value => $c::$constant as c_int,)*
                }
            }

            fn from_number(name: &str, number: c_int) -> Result<Self> {
                find(name, number, stringify!($c), &[$(Self::$value),*])
            }
        }
    )*};
}

numbered! {
    Penalty = spf_penalty {
        L1 = SPF_PENALTY_L1, Log = SPF_PENALTY_LOG, Atan = SPF_PENALTY_ATAN, Mc = SPF_PENALTY_MC
    }
    Edges = spf_edges {
        Free = SPF_EDGES_FREE, Pinned = SPF_EDGES_PINNED, Periodic = SPF_EDGES_PERIODIC
    }
    LambdaRule = spf_lambda_rule {
        Paper = SPF_LAMBDA_RULE_PAPER, Noise = SPF_LAMBDA_RULE_NOISE, Risk = SPF_LAMBDA_RULE_RISK,
        Spectrum = SPF_LAMBDA_RULE_SPECTRUM
    }
    Dictionary = spf_dictionary {
        Orthogonal = SPF_DICTIONARY_ORTHOGONAL, Packet = SPF_DICTIONARY_PACKET,
        Undecimated = SPF_DICTIONARY_UNDECIMATED, Cosine = SPF_DICTIONARY_COSINE
    }
    Threshold = spf_threshold {
        Minimax = SPF_THRESHOLD_MINIMAX, Universal = SPF_THRESHOLD_UNIVERSAL
    }
    Shrinkage = spf_shrinkage {
        Soft = SPF_SHRINKAGE_SOFT, Hard = SPF_SHRINKAGE_HARD, Garrote = SPF_SHRINKAGE_GARROTE
    }
    Algorithm = spf_algorithm { Bcr = SPF_ALGORITHM_BCR, Interior = SPF_ALGORITHM_INTERIOR }
    Component = spf_component {
        Baseline = SPF_COMPONENT_BASELINE, Steps = SPF_COMPONENT_STEPS,
        Pulses = SPF_COMPONENT_PULSES, Residual = SPF_COMPONENT_RESIDUAL,
        Denoised = SPF_COMPONENT_DENOISED, Corrected = SPF_COMPONENT_CORRECTED
    }
    WarningKind = spf_warning_kind {
        CorrelatedNoise = SPF_WARNING_CORRELATED_NOISE, WildSample = SPF_WARNING_WILD_SAMPLE,
        EdgeAsOutlier = SPF_WARNING_EDGE_AS_OUTLIER, PoorFit = SPF_WARNING_POOR_FIT,
        UnevenTimes = SPF_WARNING_UNEVEN_TIMES, UnevenNoise = SPF_WARNING_UNEVEN_NOISE
    }
    Feature = spf_feature {
        Complex = SPF_FEATURE_COMPLEX, Image = SPF_FEATURE_IMAGE, Events = SPF_FEATURE_EVENTS,
        Errors = SPF_FEATURE_ERRORS, Probabilities = SPF_FEATURE_PROBABILITIES,
        Segments = SPF_FEATURE_SEGMENTS, Corners = SPF_FEATURE_CORNERS,
        UnevenTimes = SPF_FEATURE_UNEVEN_TIMES, Peaks = SPF_FEATURE_PEAKS, Motion = SPF_FEATURE_MOTION
    }
    OptionKind = spf_option_kind {
        Number = SPF_OPTION_NUMBER, Whole = SPF_OPTION_WHOLE, Flag = SPF_OPTION_FLAG,
        PerTerm = SPF_OPTION_PER_TERM, Choice = SPF_OPTION_CHOICE, PerSample = SPF_OPTION_PER_SAMPLE
    }
    EventKind = spf_event_kind {
        Step = SPF_EVENT_STEP, Pulse = SPF_EVENT_PULSE, Knot = SPF_EVENT_KNOT
    }
}

/// Finds the spf_penalty called `name`, such as "L1" or "atan", in any case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_penalty_from_name(name: *const c_char, penalty: *mut c_int) -> c_int {
    guard(|| {
        let found = Penalty::named("penalty", &text("name", name)?)?;
        put("penalty", penalty, found.number())
    })
}

/// The name of an spf_component, such as "baseline", or NULL if there is no such component. The
/// components are numbered from 0 without holes. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn spf_component_name(component: c_int) -> *const c_char {
    let name = match Component::from_number("component", component) {
        Ok(Component::Baseline) => c"baseline",
        Ok(Component::Steps) => c"steps",
        Ok(Component::Pulses) => c"pulses",
        Ok(Component::Residual) => c"residual",
        Ok(Component::Denoised) => c"denoised",
        Ok(Component::Corrected) => c"corrected",
        Err(_) => return std::ptr::null(),
    };
    name.as_ptr()
}

/// The name of an spf_event_kind, such as "step", or NULL if there is no such kind. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn spf_event_name(kind: c_int) -> *const c_char {
    let name = match EventKind::from_number("kind", kind) {
        Ok(EventKind::Step) => c"step",
        Ok(EventKind::Pulse) => c"pulse",
        Ok(EventKind::Knot) => c"knot",
        Err(_) => return std::ptr::null(),
    };
    name.as_ptr()
}

/// The name of an spf_warning_kind, such as "correlated_noise", or NULL if there is no such kind.
/// The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn spf_warning_name(kind: c_int) -> *const c_char {
    let name = match WarningKind::from_number("kind", kind) {
        Ok(WarningKind::CorrelatedNoise) => c"correlated_noise",
        Ok(WarningKind::WildSample) => c"wild_sample",
        Ok(WarningKind::EdgeAsOutlier) => c"edge_as_outlier",
        Ok(WarningKind::PoorFit) => c"poor_fit",
        Ok(WarningKind::UnevenTimes) => c"uneven_times",
        Ok(WarningKind::UnevenNoise) => c"uneven_noise",
        Err(_) => return std::ptr::null(),
    };
    name.as_ptr()
}
