"""Split a noisy signal into a smooth baseline, steps, pulses and noise.

Start with `decompose`. Each function here runs one method and returns a `Result`. The papers' own
iterations, with the authors' arguments, are in `sparsefilt.paper`.

Examples
--------
>>> t = np.arange(1000)
>>> y = np.sin(t / 80) + 3 * (t >= 600) + 0.1 * np.sin(t**2)
>>> [(event.kind, event.start, round(event.size)) for event in sparsefilt.decompose(y).events]
[('step', 600, 3)]
"""

from . import mne as mne  # Not in __all__, where `import *` would let it hide MNE itself.
from . import paper
from ._catalogue import MethodInfo, OptionInfo, catalogue
from ._errors import SparseFiltError, SparseFiltWarning
from ._event import Event, Segment
from ._library import VERSION as __version__
from ._methods import (
    beads,
    correct_motion,
    decompose,
    find_steps,
    highpass,
    lowpass,
    lpfcsd,
    lpftvd,
    mtvd,
    patv,
    remove_artifacts,
    robust_wavelet,
    robust_wavelet2,
    sass,
    tara,
    trend_filter,
    tvd,
    watar,
    waveshrink,
)
from ._result import Doubt, Result
from ._solver import Solver
from ._stream import Stream

__all__ = [
    "Doubt",
    "Event",
    "MethodInfo",
    "OptionInfo",
    "Result",
    "Segment",
    "Solver",
    "SparseFiltError",
    "SparseFiltWarning",
    "Stream",
    "__version__",
    "beads",
    "catalogue",
    "correct_motion",
    "decompose",
    "find_steps",
    "highpass",
    "lowpass",
    "lpfcsd",
    "lpftvd",
    "mtvd",
    "paper",
    "patv",
    "remove_artifacts",
    "robust_wavelet",
    "robust_wavelet2",
    "sass",
    "tara",
    "trend_filter",
    "tvd",
    "watar",
    "waveshrink",
]

# Pickles and tracebacks then use the public names, which will not move.
for _public in (Doubt, Event, Result, Segment, SparseFiltError, SparseFiltWarning):
    _public.__module__ = __name__
