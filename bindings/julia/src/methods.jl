# Layer 2: each method, solved to its optimum. The library checks the keywords.

"""
    decompose(y; options...)

Find the steps and pulses of a signal, with nothing given. A matrix is one channel a column, or with
`dims=2` one a row, in every method. The [`SparseFilt.Result`](@ref) has every component, and `events`, each a
[`SparseFilt.TimedEvent`](@ref). `false_alarms` is the number of events to expect in a channel that
has none. `weights` says how much each sample counts, and `times` when each was taken.

Makie exports this name too. Beside it, write `using SparseFilt: decompose`, or call
`SparseFilt.decompose`.
"""
decompose(y; dims=nothing, options...) = solve_once(:decompose, PROBABILITIES, y, dims, values(options))

"""
    find_steps(y; options...)

Find the steps of a signal that is a series of levels. It takes the options of [`decompose`](@ref), and
returns its components and `events`. An event below `min_size` is not listed. A level that lasts fewer
than `min_length` samples is an outlier, and is set aside as a `:pulse`.

The `segments` of the [`SparseFilt.Result`](@ref) are the stretches between steps. Each is a named tuple
of its `channel`, its first and last samples `start` and `stop`, its mean `level`, and that level's
standard `error`. Indices count from 1.
"""
find_steps(y; dims=nothing, options...) = solve_once(:find_steps, PROBABILITIES, y, dims, values(options))

"""
    lpftvd(y; options...)

Split `y` into a baseline, steps x and noise, by minimising ½‖H(y − x)‖² + λ‖Dx‖₁. H is a zero-phase
high-pass filter, and D the first difference. Its `cutoff` is chosen from the data
unless it is given. A matrix is one channel a column. Returns a [`SparseFilt.Result`](@ref).
"""
lpftvd(y; dims=nothing, options...) = solve_once(:lpftvd, ERRORS, y, dims, values(options))

"""
    lpfcsd(y; options...)

Split `y` into a baseline, pulses x and noise, by minimising ½‖H(y − x)‖² + λ₀‖x‖₁ + λ₁‖Dx‖₁.
Returns a [`SparseFilt.Result`](@ref).
"""
lpfcsd(y; dims=nothing, options...) = solve_once(:lpfcsd, ERRORS, y, dims, values(options))

"""
    tara(y; options...)

Split `y` into a baseline, pulses x₁, steps x₂ and noise, by minimising
½‖H(y − x₁ − x₂)‖² + λ₀‖x₁‖₁ + λ₁‖Dx₁‖₁ + λ₂‖Dx₂‖₁. Returns a [`SparseFilt.Result`](@ref).
"""
tara(y; dims=nothing, options...) = solve_once(:tara, ERRORS, y, dims, values(options))

"""
    patv(y; degree, options...)

Split `y` into a polynomial baseline p, steps x and noise, by minimising ½‖y − p − x‖² + λ‖Dx‖₁.
Returns a [`SparseFilt.Result`](@ref).
"""
patv(y; dims=nothing, options...) = solve_once(:patv, ERRORS, y, dims, values(options))

"""
    tvd(y; options...)

Total variation denoising: `denoised` minimises ½‖y − x‖² + λ‖Dx‖₁. Returns a
[`SparseFilt.Result`](@ref).
"""
tvd(y; dims=nothing, options...) = solve_once(:tvd, ERRORS, y, dims, values(options))

"""
    mtvd(y; options...)

Moreau-enhanced total variation denoising: `denoised` minimises ½‖y − x‖² + λ(‖Dx‖₁ − minᵥ(‖Dv‖₁ +
α/2 ‖x − v‖²)). Returns a [`SparseFilt.Result`](@ref).
"""
mtvd(y; dims=nothing, options...) = solve_once(:mtvd, ERRORS, y, dims, values(options))

"""
    beads(y; options...)

Split a chromatogram or a spectrum into a baseline, peaks x and noise, by minimising ½‖H(y − x)‖² +
λ₀ Σ max(x, −rx) + λ₁‖Dx‖₁ + λ₂‖D²x‖₁, where r is the `asymmetry`. The `cutoff` and the weights are
chosen from the data unless they are given. The [`SparseFilt.Result`](@ref) has the peaks as `pulses`,
and lists them in `events`, each with its `apex`, `area` and `width`. `peak_width` says how wide the
widest is, and `min_size` and `min_area` shorten the list.
"""
beads(y; dims=nothing, options...) = solve_once(:beads, PEAKS, y, dims, values(options))

"""
    sass(y; cutoff, options...)

Smooth `y` with a low-pass filter but keep its kinks, by minimising ½‖H(y − x)‖² + λ‖Dᵏ⁺¹x‖₁, where k
is the `degree`. The [`SparseFilt.Result`](@ref) lists knots as [`trend_filter`](@ref) does.
"""
sass(y; dims=nothing, options...) = solve_once(:sass, SIZES, y, dims, values(options))

"""
    trend_filter(y; options...)

Fit polynomials of `degree` k that join at a few knots: `denoised` minimises ½Σw(y − x)² + λ‖Dᵏ⁺¹x‖₁,
where w is `weights`. The `events` of the [`SparseFilt.Result`](@ref) are of the kind `:knot`, or `:step`
at degree 0. The `size` of each is the change of the k-th difference.

Its `corners` are only the changes of slope that noise cannot explain, each once. Their sizes are not
shrunk, and are for each unit of time; for dates, each second. `times` may be uneven.
"""
trend_filter(y; dims=nothing, options...) = solve_once(:trend_filter, SIZES, y, dims, values(options))

"""
    robust_wavelet(y; options...)

Wavelet denoising that ignores outliers: `denoised` is the Φa that minimises Σρ(y − Φa) + λ‖a‖₁,
where ρ is Huber's loss. `y` may be complex. Returns a [`SparseFilt.Result`](@ref).
"""
robust_wavelet(y; dims=nothing, options...) =
    solve_once(:robust_wavelet, SIZES, y, dims, values(options))

"""
    robust_wavelet2(image; options...)

[`robust_wavelet`](@ref) for an image: the whole matrix is one channel. Returns a
[`SparseFilt.Result`](@ref).
"""
robust_wavelet2(image; dims=nothing, options...) =
    solve_once(:robust_wavelet2, SIZES, image, dims, values(options))

"""
    waveshrink(y; options...)

Wavelet shrinkage: `denoised` is `y` with its wavelet coefficients shrunk by the threshold λ.
Returns a [`SparseFilt.Result`](@ref).
"""
waveshrink(y; dims=nothing, options...) = solve_once(:waveshrink, SIZES, y, dims, values(options))

"""
    watar(y; options...)

Wavelet transient artifact reduction: `pulses` holds the large wavelet coefficients of `y` and its
whole low-pass band, and `corrected` the rest. Returns a [`SparseFilt.Result`](@ref).
"""
watar(y; dims=nothing, options...) = solve_once(:watar, SIZES, y, dims, values(options))

"""
    remove_artifacts(Y, fs; options...)

Remove motion artifacts from an fNIRS recording, one channel a column, sampled at `fs` Hz. The
[`SparseFilt.Result`](@ref) has `corrected`, `steps`, `pulses` and `events`. An event is a named
tuple of its `channel`, its first and last samples `start` and `stop` (`end` is a keyword), its
`kind` (`:step` or `:pulse`) and its signed `size`. Indices count from 1. `event_times` has their starts
in seconds.
"""
remove_artifacts(Y, fs; dims=nothing, options...) =
    solve_once(:remove_artifacts, SIZES, Y, dims, merge((sample_rate=fs,), values(options)))

"""
    correct_motion(Y, fs; options...)

Correct an fNIRS recording for motion, from all its channels together. `Y` is optical density or
concentration, one channel a column, sampled at `fs` Hz. The result is like that of
[`remove_artifacts`](@ref). The artifact is `steps + pulses`.

`event_severities` says how much is left of each event. From about 4, think of dropping the trial. To
judge a channel by, there are three shares of 1: `time_in_motion`, `variance_removed` and `motion_left`.
"""
correct_motion(Y, fs; dims=nothing, options...) =
    solve_once(:correct_motion, SIZES, Y, dims, merge((sample_rate=fs,), values(options)))

"""
    lowpass(y; cutoff, options...)

`y` through the zero-phase filter with response 1 / (1 + (tan(ω/2) / tan(π cutoff))^(2 order)). It
is shaped like `y`, and bridges missing samples.
"""
lowpass(y; dims=nothing, options...) = solve_once(:filter, SIZES, y, dims, values(options)).baseline

"""
    highpass(y; cutoff, options...)

`y` less its [`lowpass`](@ref). It is NaN at missing samples.
"""
highpass(y; dims=nothing, options...) = solve_once(:filter, SIZES, y, dims, values(options)).residual
