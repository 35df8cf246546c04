function r = decompose(varargin)
% SPARSEFILT.DECOMPOSE  Find the steps and pulses of a signal, with nothing given.
%   r = sparsefilt.decompose(y) learns the background from the signal, and lists the events that
%   the background would seldom make. Their sizes are not shrunk.
%
%   r holds baseline, steps, pulses, residual, denoised and corrected. r.events is a struct array
%   with the fields
%
%       channel      the column of y
%       start, stop  the first and the last sample, counting from 1
%       kind         'step' or 'pulse'
%       size         the step's height or the pulse's peak, with its sign
%       error        the standard error of size
%       probability  that there is an event of this kind here
%       earliest     the first sample at which it may start, at 95%
%       latest       the last such sample
%       time         its start, in the unit of 'Times' or in seconds by 'SampleRate'
%
%   sparsefilt.decompose(y, 'FalseAlarms', m) sets the number of events to expect in a channel
%   that has none. 'Weights' says how much each sample counts, and 'Times' when each was taken.
%   HELP SPARSEFILT_OPTIONS describes the input and the rest of the result.
%
%   See also SPARSEFILT.FIND_STEPS, SPARSEFILT.PLOT, SPARSEFILT.TARA.
r = sparsefilt_mex('solve', 'decompose', varargin{:});
end
