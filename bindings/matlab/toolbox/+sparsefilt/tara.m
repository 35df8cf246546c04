function r = tara(varargin)
% SPARSEFILT.TARA  Split a signal into a smooth baseline, steps, pulses and noise.
%   r = sparsefilt.tara(y, 'Cutoff', fc, Name, Value, ...) finds the pulses x1 and the steps x2
%   that minimise
%
%       1/2 ||H (y - x1 - x2)||^2 + lambda(1) ||x1||_1 + lambda(2) ||D x1||_1 + lambda(3) ||D x2||_1
%
%   where H is a zero-phase high-pass filter and D is the first difference.
%
%   r holds baseline, steps, pulses, residual, denoised and corrected.
%   r.events lists the steps and pulses that noise cannot explain, with their full sizes.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.REMOVE_ARTIFACTS, SPARSEFILT.PLOT, TARA.
r = sparsefilt_mex('solve', 'tara', varargin{:});
end
