function against_octave()
% AGAINST_OCTAVE  Time each paper's function, through MEX, beside a plain sparse-matrix version.
rng(1);
t = (0:1899)';
y = sin(0.02 * t) + 2 * cos(0.003 * t) + 0.3 * randn(size(t));
y = y + cumsum(3 * randn(size(t)) .* (mod(t, 190) == 110)) + 4 * (mod(t, 190) >= 186);
[~, ~, ~, ~, lam0, lam1, lam2] = tara2_L1(y, 1, 0.03, 0.05, 1.3, 0.3, 1);
compare('lpftvd, 30 iterations', 3, @() lpftvd(y, 1, 0.02, 1.2, 30), ...
        @() plain_lpftvd(y, 1, 0.02, 1.2, 30));
compare('tara2_L1, 100 iterations', 4, @() tara2_L1(y, 1, 0.03, 0.05, 1.3, 0.3, 100), ...
        @() plain_tara(y, 1, 0.03, [lam0 lam1 lam2], 100));
compare('lpfcsd, 50 iterations', 3, @() lpfcsd(y, 1, 0.05, 0.1, 2, 'L1', 0, 0, 50), ...
        @() plain_lpfcsd(y, 1, 0.05, 0.1, 2, 50));
% Here the plain version has lost digits to rounding, and ours refines each solve to keep them.
compare('lpfcsd at d = 2, fc = 0.03, 50 iterations', 3, ...
        @() lpfcsd(y, 2, 0.03, 0.1, 2, 'L1', 0, 0, 50), @() plain_lpfcsd(y, 2, 0.03, 0.1, 2, 50), ...
        0.002);
compare('patv_MM, 50 iterations', 3, @() patv_MM(y, 2, 1.5, 50), @() plain_patv(y, 2, 1.5, 50));
compare('lpfcsd by ADMM, 50 iterations', 3, @() lpfcsd(y, 1, 0.02, 0.1, 2, 50, 0.3), ...
        @() plain_admm(y, 1, 0.02, 0.1, 2, 50, 0.3));
in_one_call(y + 0.3 * randn(numel(y), 64));
end

function in_one_call(channels)
solve = @(y) sparsefilt.tara(y, 'Cutoff', 0.05, 'Events', false);
[together, got] = best_time(@() solve(channels), 1);
[apart, want] = best_time(@() arrayfun(@(k) solve(channels(:, k)), 1:size(channels, 2)), 1);
assert(got{1}.cost, [want{1}.cost], -2e-8);
fprintf('sparsefilt.tara on 64 channels, a loop / one call: %.1f (%.1f and %.1f ms)\n', ...
        apart / together, 1e3 * apart, 1e3 * together);
end

function compare(name, outputs, ours, plain, tolerance)
% Both return the sparse component first and the cost last, and must agree on them.
if nargin < 5
    tolerance = 1e-4;
end
[fast, got] = best_time(ours, outputs);
[slow, want] = best_time(plain, 2);
assert(norm(got{1} - want{1}) < tolerance * norm(want{1}), '%s: the two differ', name);
assert(norm(got{end} - want{end}) < tolerance * norm(want{end}), '%s: the costs differ', name);
fprintf('%s, plain Octave / ours: %.0f (%.1f and %.2f ms)\n', name, slow / fast, 1e3 * slow, 1e3 * fast);
end

function [best, results] = best_time(work, outputs)
results = cell(1, outputs);
best = Inf;
begun = tic;
while toc(begun) < 1
    start = tic;
    [results{:}] = work();
    best = min(best, toc(start));
end
end
