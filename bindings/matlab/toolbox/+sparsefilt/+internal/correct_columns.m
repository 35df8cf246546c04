function Y = correct_columns(Y, columns, fs, name)
% SPARSEFILT.INTERNAL.CORRECT_COLUMNS  Correct some columns of a host toolbox's data for motion.
%   Y keeps its type. What cannot be corrected stays as it was, with a warning that starts with name.
%   An error would stop the host's whole group, and its later steps would spread a NaN.
if isempty(columns)
    return
end
% The other columns go in as missing, so that every message counts channels as the host does.
given = nan(size(Y));
given(:, columns) = Y(:, columns);
% The optical density of a zero intensity is infinite. A channel that is mostly so is dark.
is_dropout = isinf(given) & repmat(mean(isfinite(given), 1) > 0.5, size(Y, 1), 1);
given(is_dropout) = NaN;
try
    r = quietly(given, fs);
catch problem
    if ~any(strcmp(problem.identifier, strcat('sparsefilt:', {'badData', 'tooShort', 'invalidArgument'})))
        rethrow(problem);
    end
    warning('sparsefilt:deadChannel', '%s: left all channels uncorrected: %s', name, problem.message);
    return
end
is_solved = r.status == 0;
Y(:, is_solved) = r.corrected(:, is_solved);
left = columns(~is_solved(columns));
if ~isempty(left)
    warning('sparsefilt:deadChannel', '%s: left the channels %s uncorrected; for the first, %s', ...
            name, mat2str(left(:)'), r.message{left(1)});
end
bridged = find(is_solved & any(is_dropout, 1));
for j = bridged
    known = find(isfinite(Y(:, j)));
    lost = find(is_dropout(:, j));
    Y(lost, j) = interp1(known, Y(known, j), min(max(lost, known(1)), known(end)));
end
if ~isempty(bridged)
    warning('sparsefilt:wildSample', ...
            '%s: drew a line through %d infinite samples of the channels %s. A zero intensity gives one', ...
            name, nnz(is_dropout(:, bridged)), mat2str(bridged));
end
end

function r = quietly(Y, fs)
state = warning('off', 'sparsefilt:deadChannel');
restore = onCleanup(@() warning(state));
r = sparsefilt.correct_motion(Y, fs);
end
