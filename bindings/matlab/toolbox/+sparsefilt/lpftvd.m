function r = lpftvd(varargin)
% SPARSEFILT.LPFTVD  Split a signal into a smooth baseline, steps and noise.
%   r = sparsefilt.lpftvd(y, 'Cutoff', fc, Name, Value, ...) finds the steps x that minimise
%
%       1/2 ||H (y - x)||^2 + lambda ||D x||_1
%
%   where H is a zero-phase high-pass filter and D is the first difference.
%
%   r holds baseline, steps, residual, denoised and corrected.
%   r.events lists the steps that noise cannot explain, with their full sizes.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.TARA, SPARSEFILT.PLOT, LPFTVD.
r = sparsefilt_mex('solve', 'lpftvd', varargin{:});
end
