function r = correct_motion(Y, fs, varargin)
% SPARSEFILT.CORRECT_MOTION  Correct an fNIRS recording for motion, from all its channels together.
%   r = sparsefilt.correct_motion(Y, fs) takes optical density or concentration in any unit,
%   sampled at fs Hz. The columns are the channels of one recording.
%
%   r.corrected is Y less the artifact, which is r.steps + r.pulses. r.events lists the times of
%   motion in each channel, as SPARSEFILT.REMOVE_ARTIFACTS does. Each also has a severity,
%   which says how much is left of it. From about 4, think of dropping the trial.
%
%   To judge a channel by, there are three shares of 1:
%       r.time_in_motion    of its samples, those that lie in events
%       r.variance_removed  of its variance in the band of a response, what was taken out
%       r.motion_left       of the rest, what its events have beyond as much still time
%
%   HELP SPARSEFILT_OPTIONS describes the input and the rest of the result.
%
%   Options, as Name, Value pairs
%       Threads  The most threads to use; 0 means one for each core.
%                Allowed: at least 0. Default: 0.
%       Times    Each sample's time or place, in any unit, by which events are dated. All channels
%                share them.
%                Allowed: finite, and strictly rising or falling. Default: evenly spaced.
%
%   Example
%       t = (1:3000)' / 10;
%       Y = sin(t / 5) + 20 * (t > 150) + 0.1 * randn(3000, 4);
%       r = sparsefilt.correct_motion(Y, 10);
%       shift = r.steps(end, 1) - r.steps(1, 1)  % about 20
%
%   See also SPARSEFILT.REMOVE_ARTIFACTS, SPARSEFILT.PLOT.
if nargin < 2 || ~isnumeric(fs)
    error('sparsefilt:invalidArgument', ...
          'usage: sparsefilt.correct_motion(Y, fs), where fs is the sample rate in Hz');
end
r = sparsefilt_mex('solve', 'correct_motion', Y, 'SampleRate', fs, varargin{:});
end
