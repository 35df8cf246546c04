function r = tvd(varargin)
% SPARSEFILT.TVD  Total variation denoising.
%   r = sparsefilt.tvd(y, Name, Value, ...) finds the r.denoised = x that minimises
%
%       1/2 ||y - x||^2 + lambda ||D x||_1
%
%   where D is the first difference. 'Weights' says how much each sample counts in the first term.
%
%   r.events lists the steps that noise cannot explain, with their full sizes.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.MTVD, SPARSEFILT.PLOT, TVD.
r = sparsefilt_mex('solve', 'tvd', varargin{:});
end
