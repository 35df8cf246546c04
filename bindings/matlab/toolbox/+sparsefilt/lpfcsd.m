function r = lpfcsd(varargin)
% SPARSEFILT.LPFCSD  Split a signal into a smooth baseline, pulses and noise.
%   r = sparsefilt.lpfcsd(y, 'Cutoff', fc, Name, Value, ...) finds the pulses x that minimise
%
%       1/2 ||H (y - x)||^2 + lambda(1) ||x||_1 + lambda(2) ||D x||_1
%
%   where H is a zero-phase high-pass filter and D is the first difference.
%
%   r holds baseline, pulses, residual, denoised and corrected.
%   r.events lists the pulses that noise cannot explain, with their full sizes.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.TARA, SPARSEFILT.PLOT, LPFCSD.
r = sparsefilt_mex('solve', 'lpfcsd', varargin{:});
end
