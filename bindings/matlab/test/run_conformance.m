function failed = run_conformance(folder)
% RUN_CONFORMANCE  Run every JSON case in a folder, and return how many failed.
%   A case names a function (call), its signal (y) and its other arguments (args). It expects
%   either each output (outputs), or the optimal cost with the denoised signal.
listing = dir(fullfile(folder, '*.json'));
if isempty(listing)
    error('there is no .json case in %s', folder);
end
names = {listing.name};
checks = cell(size(names));
for k = 1:numel(names)
    checks{k} = @() check(fullfile(folder, names{k}));
end
failed = run_checks(names, checks);
end

function check(file)
spec = jsondecode(fileread(file));
call = str2func(spec.call);
inputs = [{spec.y}, {spec.args.value}];
span = max(spec.y) - min(spec.y);
if isfield(spec, 'outputs')
    results = cell(size(spec.outputs));
    [results{:}] = call(inputs{:});
    for k = 1:numel(results)
        expected = reshape(spec.outputs(k).values, spec.outputs(k).size(:)');
        % A signal may be nearly zero, so its error is weighed against the input's range too.
        is_signal = size(expected, 1) > 1;
        scale = max([abs(expected(:)); is_signal * span]);
        expect_close(results{k}, expected, spec.tolerance * scale, sprintf('output %d', k));
    end
else
    r = call(inputs{:});
    assert(r.converged, 'it stopped at a gap of %g', r.gap);
    expect_close(r.cost, spec.cost, 1e-7 * abs(spec.cost), 'cost');
    % A case leaves the bridge over missing samples open, but there must be one.
    assert(all(isfinite(r.denoised)), 'denoised is not finite');
    r.denoised(isnan(spec.denoised)) = NaN;
    expect_close(r.denoised, spec.denoised, spec.tolerance * span, 'denoised');
end
end
