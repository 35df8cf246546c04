function r = sass(varargin)
% SPARSEFILT.SASS  Smooth a signal with a low-pass filter, but keep its kinks.
%   r = sparsefilt.sass(y, 'Cutoff', fc, Name, Value, ...) finds an x that minimises
%
%       1/2 ||H (y - x)||^2 + lambda ||D^(k+1) x||_1
%
%   where H is a zero-phase high-pass filter, D the first difference and k the 'Degree'.
%
%   r holds residual, which is H (y - x), and denoised. r.events and r.corners are as
%   those of SPARSEFILT.TREND_FILTER.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.TREND_FILTER, SPARSEFILT.LOWPASS, SPARSEFILT.PLOT.
r = sparsefilt_mex('solve', 'sass', varargin{:});
end
