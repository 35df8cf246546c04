function r = remove_artifacts(Y, fs, varargin)
% SPARSEFILT.REMOVE_ARTIFACTS  Remove motion artifacts from an fNIRS recording.
%   r = sparsefilt.remove_artifacts(Y, fs) takes intensity, optical density or concentration in
%   any unit, one channel a column, sampled at fs Hz.
%
%   r.corrected is Y less r.steps and r.pulses. r.events is a struct array with the fields
%
%       channel      the column of Y
%       start, stop  the first and the last sample, counting from 1 ("end" is a keyword)
%       kind         'step' or 'pulse'
%       size         the step's height or the pulse's peak, with its sign
%       time         its start in seconds, or by 'Times'
%
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.TARA, SPARSEFILT.PLOT.
if nargin < 2 || ~isnumeric(fs)
    error('sparsefilt:invalidArgument', ...
          'usage: sparsefilt.remove_artifacts(Y, fs), where fs is the sample rate in Hz');
end
r = sparsefilt_mex('solve', 'remove_artifacts', Y, 'SampleRate', fs, varargin{:});
end
