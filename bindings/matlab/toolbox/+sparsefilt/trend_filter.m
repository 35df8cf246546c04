function r = trend_filter(varargin)
% SPARSEFILT.TREND_FILTER  Fit straight lines or polynomials that join at a few knots.
%   r = sparsefilt.trend_filter(y, Name, Value, ...) finds the r.denoised = x that minimises
%
%       1/2 sum(w .* (y - x).^2) + lambda ||D^(k+1) x||_1
%
%   where D is the first difference, k the 'Degree' and w the 'Weights'.
%
%   r.events is a struct array with the fields
%
%       channel      the column of y
%       start, stop  the first and the last sample of a knot, counting from 1
%       kind         'knot', or 'step' at degree 0
%       size         the change of the k-th difference; at degree 1, of the slope
%       time         its start, in the unit of 'Times' or in seconds by 'SampleRate'
%
%   r.corners lists only the changes of slope that noise cannot explain, each once. Their sizes are
%   not shrunk, are for each unit of time, and have an error. 'Times' may be uneven.
%
%   HELP SPARSEFILT_OPTIONS describes the input, the options and the rest of the result.
%
%   See also SPARSEFILT.SASS, SPARSEFILT.TVD, SPARSEFILT.PLOT, L1TF.
r = sparsefilt_mex('solve', 'trend_filter', varargin{:});
end
