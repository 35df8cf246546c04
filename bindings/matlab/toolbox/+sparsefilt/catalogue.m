function list = catalogue()
% SPARSEFILT.CATALOGUE  Every method, with what it takes and returns.
%   list = sparsefilt.catalogue() is a struct array with the fields
%
%       name          of its function in this package; 'filter' is lowpass and highpass
%       summary       what it computes
%       components    the signals in its result
%       features      any of 'complex' (input), 'image' (the matrix is one channel), 'events',
%                     'errors' and 'probabilities' (the events have those), 'segments', 'corners',
%                     'uneven_times' (it fits them), 'peaks' (the events have areas) and
%                     'motion' (they have severities)
%       lambda_count  the number of its penalty terms
%       options       a struct array with the fields below
%
%       name, meaning
%       kind          'number', 'whole', 'flag', 'per_term', 'per_sample' or 'choice'
%       range         the least and the greatest number that it takes, or else NaN
%       choices       the names that it takes
%       allowed       the range or the choices, in words
%       required      whether it must be given
%       default       its value if it is left out; empty if there is no fixed one
%       rule          what then happens instead, in words
%
%   Example
%       list = sparsefilt.catalogue();
%       disp({list(strcmp({list.name}, 'tvd')).options.name});
%
%   See also SPARSEFILT_OPTIONS.
list = sparsefilt_mex('catalogue');
end
