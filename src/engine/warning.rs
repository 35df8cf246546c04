//! Doubts about a channel that was solved.

use std::fmt;

/// The class of a [`Warning`], for callers that react to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The default weights assume white noise, and this noise plainly is not.
    CorrelatedNoise,
    /// A sample is so far from the rest that their detail is lost.
    WildSample,
    /// The edge of a step was taken for an outlier.
    EdgeAsOutlier,
    /// The method's model plainly does not fit the signal.
    PoorFit,
    /// The times are far from even, and the method takes them for even.
    UnevenTimes,
    /// The default weights assume one noise level, and part of the record is far noisier.
    UnevenNoise,
}

/// A reason why a channel's optimum may not be the answer that was wanted. It displays as the cause
/// and the remedy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Warning(pub(crate) Doubt);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Doubt {
    CorrelatedNoise { correlation: f64 },
    WildSample { index: usize, value: f64 },
    Outliers { index: usize, count: usize },
    EdgeAsOutlier { index: usize },
    PoorFit(Misfit),
    UnevenTimes { index: usize, ratio: f64 },
    UnevenNoise { index: usize, ratio: f64 },
    AxisBreak { index: usize, ratio: f64 },
    BaselineJump { index: usize },
    Hump { width: f64 },
}

/// The ways in which a signal is not what `decompose`, `find_steps` or `beads` expects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Misfit {
    MostlySteps,
    MostlyEvents,
    StepReturns,
    NotLevel,
    ManyOutliers,
    FaintSteps,
    Crowded,
    PeaksUnlisted,
    PeaksOpposite,
    PeaksInverted,
    NarrowPeakWidth,
}

impl Misfit {
    fn advice(self) -> &'static str {
        match self {
            Self::MostlySteps => {
                "the signal is mostly steps, and brief levels may be listed as pulses or taken for noise. Use find_steps"
            }
            Self::MostlyEvents => {
                "events fill over a third of the signal, so little is left from which to learn its background. \
                 Use find_steps for a series of levels, beads for peaks, or correct_motion for fNIRS"
            }
            Self::StepReturns => {
                "the baseline takes back a listed step and then levels off, so that step may be a slow pulse. \
                 Average blocks of samples first, so that it fades within some tens of them"
            }
            Self::NotLevel => {
                "the signal is far from level between its steps, so a segment's level is only its mean. \
                 Use decompose for steps on a curve, or trend_filter for straight pieces"
            }
            Self::ManyOutliers => {
                "over a tenth of the samples were set aside as outliers. Lower MinLength if they are brief levels, \
                 or use decompose if they are pulses"
            }
            Self::FaintSteps => {
                "many likely steps are too faint or too brief to be placed, so the list is far from whole. \
                 Raise FalseAlarms to list more of them"
            }
            Self::Crowded => {
                "the baseline rests on little of the data, so the areas are unsure. If peaks fill the record, \
                 raise Asymmetry, to 100 say. If the baseline misses a bend, give a smaller PeakWidth"
            }
            Self::PeaksUnlisted => {
                "what is left as noise is shaped like peaks: they may be too dense or too faint to be told from it, \
                 or be cut off by an end. If they fill the record, give the noise level of a blank as Sigma"
            }
            Self::PeaksOpposite => {
                "the largest peaks point the other way, and are not listed. An Asymmetry below 1, such as 1/6, \
                 takes peaks that point down, and 1 takes both kinds"
            }
            Self::NarrowPeakWidth => {
                "PeakWidth is under two samples, so the baseline follows the peaks. It is in the units of \
                 Times, or in seconds with SampleRate, or else in samples"
            }
            Self::PeaksInverted => {
                "the peaks point down, so Asymmetry was taken as 1/6. Give that to repeat this fit, \
                 1 to list both kinds, or 6 for those that point up"
            }
        }
    }
}

impl Doubt {
    /// The same, for samples that are counted from `offset` earlier.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        match &mut self {
            Self::WildSample { index, .. }
            | Self::Outliers { index, .. }
            | Self::EdgeAsOutlier { index }
            | Self::UnevenTimes { index, .. }
            | Self::AxisBreak { index, .. }
            | Self::BaselineJump { index }
            | Self::UnevenNoise { index, .. } => *index += offset,
            Self::CorrelatedNoise { .. } | Self::Hump { .. } | Self::PoorFit(_) => (),
        }
        self
    }
}

impl Warning {
    /// The class of this warning.
    pub fn kind(&self) -> WarningKind {
        match self.0 {
            Doubt::CorrelatedNoise { .. } => WarningKind::CorrelatedNoise,
            Doubt::WildSample { .. } | Doubt::Outliers { .. } => WarningKind::WildSample,
            Doubt::EdgeAsOutlier { .. } => WarningKind::EdgeAsOutlier,
            Doubt::PoorFit(_) | Doubt::BaselineJump { .. } | Doubt::Hump { .. } => {
                WarningKind::PoorFit
            }
            Doubt::UnevenTimes { .. } | Doubt::AxisBreak { .. } => WarningKind::UnevenTimes,
            Doubt::UnevenNoise { .. } => WarningKind::UnevenNoise,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Doubt::CorrelatedNoise { correlation } => write!(
                f,
                "the noise is not white (neighbouring residuals have a correlation of \
                 {correlation:.2}), so the default weights may take noise for steps, pulses or \
                 detail. Use decompose; or in lpftvd, lpfcsd or tara set LambdaRule to 'spectrum'; or \
                 give a larger Sigma, from twice the estimate up, or give Lambda"
            ),
            Doubt::WildSample { index, value } => write!(
                f,
                "y is {value:e} at sample {} (counting from 1), so far from the rest that their \
                 detail may be lost; if it stands for a missing sample, mark it with NaN",
                index + 1
            ),
            Doubt::Outliers { index, count } => write!(
                f,
                "outliers pull the fit towards them ({count} in all, of which sample {}, counting from 1, is the \
                 farthest). Mark them with NaN; or use tara, find_steps or decompose, which set them apart",
                index + 1
            ),
            Doubt::EdgeAsOutlier { index } => write!(
                f,
                "sample {} (counting from 1) was taken for an outlier, but it is at the edge of a \
                 step, which the fit has rounded off. Use mtvd for steps, or a Cutpoint of Inf if \
                 there are no outliers",
                index + 1
            ),
            Doubt::PoorFit(misfit) => f.write_str(misfit.advice()),
            Doubt::UnevenTimes { index, ratio } => write!(
                f,
                "the times are far from even (the gap before sample {}, counting from 1, is {ratio:.2} times \
                 the usual), but this method takes them for even, so a slope across a pause may become a step. \
                 Put the samples on an even grid, with NaN where there is none, or use decompose, find_steps \
                 or trend_filter",
                index + 1
            ),
            Doubt::AxisBreak { index, ratio } => write!(
                f,
                "the axis has a break (the gap before sample {}, counting from 1, is {ratio:.2} times the one beside \
                 it), which the baseline does not allow for. Solve each side alone, or fill the break with NaN",
                index + 1
            ),
            Doubt::Hump { width } => write!(
                f,
                "the baseline bends on the scale of a peak roughly {width:.0$} wide along the axis, and may have taken \
                 part or all of one. To keep a broad peak, give its width at half height as PeakWidth",
                (1.0 - width.log10().floor()).max(0.0) as usize
            ),
            Doubt::BaselineJump { index } => write!(
                f,
                "the level jumps near sample {} (counting from 1). A smooth baseline cannot follow that, so the peaks \
                 near it are wrong. Solve each side alone, or first subtract the steps that decompose finds",
                index + 1
            ),
            Doubt::UnevenNoise { index, ratio } => write!(
                f,
                "the noise near sample {} (counting from 1) is {ratio:.1} times its usual level, so no one \
                 weight suits the whole record. For counts, take the square root first; or give Weights \
                 to tvd or trend_filter; or use find_steps or decompose, which follow the noise",
                index + 1
            ),
        }
    }
}
