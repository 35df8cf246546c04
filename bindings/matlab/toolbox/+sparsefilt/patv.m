function r = patv(varargin)
% SPARSEFILT.PATV  Split a signal into a polynomial baseline, steps and noise.
%   r = sparsefilt.patv(y, 'Degree', d, Name, Value, ...) finds the polynomial p of degree d and
%   the steps x that minimise
%
%       1/2 ||y - p - x||^2 + lambda ||D x||_1
%
%   where D is the first difference.
%
%   r holds baseline, steps, residual, denoised and corrected.
%   r.events lists the steps that noise cannot explain, with their full sizes.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.LPFTVD, SPARSEFILT.PLOT, PATV_MM.
r = sparsefilt_mex('solve', 'patv', varargin{:});
end
