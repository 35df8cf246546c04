% SPARSEFILT  Split a noisy signal into a smooth baseline, steps, pulses and noise.
%   Call each function with the package's name, as in r = sparsefilt.decompose(y).
%
% With nothing given
%   decompose        - Find the steps and pulses of a signal.
%   correct_motion   - Correct an fNIRS recording for motion, given its sample rate.
%
% A baseline with steps or pulses
%   lpftvd           - A smooth baseline and steps.
%   lpfcsd           - A smooth baseline and pulses.
%   tara             - A smooth baseline, steps and pulses.
%   patv             - A polynomial baseline and steps.
%   remove_artifacts - Remove motion artifacts from each channel of an fNIRS recording.
%
% Steps alone
%   find_steps       - List the steps of a series of levels, and the segments between them.
%   tvd              - Total variation denoising.
%   mtvd             - Moreau-enhanced total variation denoising, which shrinks steps less.
%
% Peaks and kinks
%   beads            - The baseline and peaks of a chromatogram or a spectrum.
%   sass             - A low-pass filter that keeps kinks.
%   trend_filter     - Straight lines or polynomials that join at a few knots.
%
% Wavelets
%   robust_wavelet   - Denoising that ignores outliers.
%   robust_wavelet2  - The same for an image.
%   waveshrink       - Wavelet shrinkage.
%   watar            - Wavelet transient artifact reduction.
%
% Filters
%   lowpass          - Zero-phase low-pass filter.
%   highpass         - Zero-phase high-pass filter.
%
% Live data
%   Stream           - A method that takes its samples block by block.
%
% Results and the library
%   plot             - Draw a result, one panel for each component.
%   catalogue        - Every method, with what it takes and returns.
%   version          - The version of the loaded library.
%
% See also SPARSEFILT_OPTIONS, SPARSEFILT_BUILD.
