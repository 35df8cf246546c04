function r = correct_motion(Y, fs, varargin)
% SPARSEFILT.CORRECT_MOTION  Correct an fNIRS recording for motion, from all its channels together.
%   r = sparsefilt.correct_motion(Y, fs) takes optical density or concentration in any unit,
%   sampled at fs Hz. The columns are the channels of one recording.
%
%   r.corrected is Y less the artifact, which is r.steps + r.pulses. r.events lists the times of
%   motion in each channel, as SPARSEFILT.REMOVE_ARTIFACTS does.
%
%   HELP SPARSEFILT_OPTIONS describes the input and the rest of the result.
%
%   See also SPARSEFILT.REMOVE_ARTIFACTS, SPARSEFILT.PLOT.
if nargin < 2 || ~isnumeric(fs)
    error('sparsefilt:invalidArgument', ...
          'usage: sparsefilt.correct_motion(Y, fs), where fs is the sample rate in Hz');
end
r = sparsefilt_mex('solve', 'correct_motion', Y, 'SampleRate', fs, varargin{:});
end
