function r = mtvd(varargin)
% SPARSEFILT.MTVD  Moreau-enhanced total variation denoising, which shrinks steps less.
%   r = sparsefilt.mtvd(y, Name, Value, ...) finds the r.denoised = x that minimises
%
%       1/2 ||y - x||^2 + lambda (||D x||_1 - min over v of (||D v||_1 + alpha/2 ||x - v||^2))
%
%   where D is the first difference.
%
%   r.events lists the steps that noise cannot explain, with their full sizes.
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.TVD, SPARSEFILT.PLOT, MTVD.
r = sparsefilt_mex('solve', 'mtvd', varargin{:});
end
