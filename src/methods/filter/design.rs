//! The filter that the options describe.

use crate::engine::settings::{CUTOFF, EDGES, ORDER, SAMPLE_RATE};
use crate::engine::{Edges, OptionInfo, Options};
use crate::filter::butterworth::Butterworth;
use crate::filter::chain::ChainTerm;
use crate::filter::quadratic::{Model, Quadratic};
use crate::filter::sweep::SweepTerm;
use crate::{Result, check};

/// Below this, the powers of the cut-off leave the range of `f64`.
const LOWEST_CUTOFF: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(crate) struct Design {
    pub filter: Butterworth,
    pinned: bool,
}

impl Design {
    pub(crate) const CUTOFF: OptionInfo =
        CUTOFF.required("Cutoff is required: in cycles a sample, or in Hz with SampleRate");
    /// The order of the LPF/TVD paper's example. At 1, a slow wave leaks into the residual.
    pub(crate) const ORDER: OptionInfo = ORDER.or(2.0);
    pub(crate) const EDGES: OptionInfo = EDGES.among(&["free", "pinned"], "").or_choice("free");

    pub(crate) fn new(options: &Options) -> Result<Self> {
        let cutoff = options.get(CUTOFF);
        let fc = match options.given(SAMPLE_RATE) {
            None => check::cutoff("Cutoff", cutoff, "give SampleRate too")?,
            Some(rate) => {
                let allowed = format!("below {:?} Hz, which is half of SampleRate", rate / 2.0);
                check::that(cutoff < rate / 2.0, "Cutoff", cutoff, &allowed)? / rate
            }
        };
        check::that(
            fc >= LOWEST_CUTOFF,
            "Cutoff",
            cutoff,
            "at least 1e-9 cycles a sample",
        )?;
        Ok(Self {
            filter: Butterworth::new(options.get(ORDER), fc),
            pinned: options.get(EDGES) == Edges::Pinned,
        })
    }

    /// The filter ignores polynomials with 2d coefficients, so it needs one sample more.
    pub(crate) fn least(self) -> usize {
        2 * self.filter.d + 1
    }

    pub(crate) fn has_sweep(self) -> bool {
        !self.pinned && SweepTerm::suits(self.filter)
    }

    pub(crate) fn on_chain(self, model: Model) -> Box<dyn Quadratic> {
        Box::new(ChainTerm::new(self.filter, self.pinned, model))
    }

    /// The data term on the fastest route that is accurate.
    pub(crate) fn term(self, model: Model) -> Box<dyn Quadratic> {
        match self.has_sweep() {
            true => Box::new(SweepTerm::new(self.filter, model)),
            false => self.on_chain(model),
        }
    }
}
