function tests = suite_solve()
% SUITE_SOLVE  Layer 2 against small dense references, and the form of its result.
tests = named_tests(localfunctions());
end

function H = free_highpass(d, fc, n)
% The residual is the least-norm solution of A r = B y, with A as wide as B.
[~, B, ~, ~, a] = ABfilt(d, fc, n);
A = toeplitz([a(1), zeros(1, n - 2 * d - 1)], [a, zeros(1, n - 2 * d - 1)]);
H = pinv(A) * B;
end

function test_the_filters_match_a_dense_solve()
y = sample_signal(50);
h = free_highpass(2, 0.1, 50) * y;
expect_close(sparsefilt.highpass(y, 'Cutoff', 0.1), h, 1e-9, 'highpass');
expect_close(sparsefilt.lowpass(y, 'Cutoff', 2, 'SampleRate', 20), y - h, 1e-9, 'lowpass');
end

function test_tara_reports_its_dense_objective()
y = sample_signal(50);
lambda = [0.05; 0.5; 0.7];
r = sparsefilt.tara(y, 'Cutoff', 0.05, 'Lambda', lambda);
H = free_highpass(2, 0.05, 50);
residual = H * (y - r.steps - r.pulses);
norms = [norm(r.pulses, 1), norm(diff(r.pulses), 1), norm(diff(r.steps), 1)];
expect_close(r.residual, residual, 1e-7, 'residual');
expect_close(r.cost, residual' * residual / 2 + norms * lambda, 1e-7, 'cost');
expect_close([r.denoised, r.corrected], [y - residual, r.baseline + residual], 1e-7, 'sums');
expect_close(max(abs(cumsum(H' * residual))), lambda(3), 1e-4, 'the dual of the steps');
assert(r.converged && r.gap <= 1e-8 && isequal(r.lambda, lambda));
end

function test_a_result_holds_only_what_the_method_has()
y = sample_signal(80);
r = sparsefilt.lpfcsd([y, 2 * y, 3 * y], 'Cutoff', 0.02);
assert(isfield(r, 'pulses') && ~isfield(r, 'steps') && ~isfield(r, 'segments'));
for name = {'cost', 'gap', 'iterations', 'converged', 'sigma', 'status', 'message'}
    assert(isequal(size(r.(name{1})), [1 3]), '%s is not 1 x 3', name{1});
end
expect_close(r.lambda, r.lambda(:, 1) * [1 2 3], 1e-9, 'lambda');
assert(size(r.lambda, 1) == 2 && islogical(r.converged));
end

function test_options_take_any_case_and_type()
y = sample_signal(80);
r = sparsefilt.tara(y, 'Cutoff', 0.02, 'Order', 1, 'Edges', 'pinned', 'Lambda', [1 2 3]);
s = sparsefilt.tara(y, 'cutoff', 0.02, 'ORDER', true, 'edges', 'Pinned', 'lambda', int8(1:3)');
assert(isequal(r, s));
expect_error(@() sparsefilt.lowpass(y), 'Cutoff');
expect_error(@() sparsefilt.tara(y, 'Cutoff', 0.02, 'Edges', 'loose'), 'loose.*pinned');
expect_error(@() sparsefilt.tara(y, 'Cutoff', 0.02, 'Degree', 2), 'Degree does not apply');
expect_error(@() sparsefilt.tara(y, 'Cutoff', 0.02i), 'Cutoff');
expect_error(@() sparsefilt.tara(y, 'Cutoff', {0.02}), 'Cutoff');
end

function expect_warning(call, identifier)
state = warning('error', identifier);
restore = onCleanup(@() warning(state));
try
    call();
catch problem
    assert(strcmp(problem.identifier, identifier), '%s', problem.message);
    return
end
error('there was no warning %s', identifier);
end

function test_a_dead_channel_has_a_status_and_a_warning()
y = sample_signal(80);
call = @() sparsefilt.tvd([y, NaN(80, 1)]);
expect_warning(call, 'sparsefilt:deadChannel');
state = warning('off', 'sparsefilt:deadChannel');
restore = onCleanup(@() warning(state));
r = call();
assert(isequal(r.status ~= 0, [false true]) && isequal(r.converged, [true false]));
assert(isempty(r.message{1}) && ~isempty(strfind(r.message{2}, 'NaN')));
end

function test_correlated_noise_is_a_warning()
white = mod(sample_signal(1000) * 1000, 1) - 0.5;
call = @() sparsefilt.tara([white, filter(1, [1, -0.7], white)], 'Cutoff', 0.02);
expect_warning(call, 'sparsefilt:correlatedNoise');
state = warning('off', 'sparsefilt:correlatedNoise');
restore = onCleanup(@() warning(state));
r = call();
assert(isempty(r.warnings{1}) && strcmp(r.warnings{2}.kind, 'correlated_noise'));
assert(~isempty(strfind(r.warnings{2}.message, 'Sigma')));
end

function test_not_converging_is_a_warning()
call = @() sparsefilt.tara(sample_signal(80), 'Cutoff', 0.02, 'MaxIterations', 2);
expect_warning(call, 'sparsefilt:notConverged');
state = warning('off', 'sparsefilt:notConverged');
restore = onCleanup(@() warning(state));
r = call();
assert(~r.converged && r.status == 0 && r.iterations == 2 && r.gap > 1e-8);
end

function test_a_complex_signal_keeps_its_phase()
y = sample_signal(128);
options = {'Sigma', 0.2, 'Lambda', 0.5, 'Cutpoint', Inf, 'Dictionary', 'orthogonal'};
plain = sparsefilt.robust_wavelet(y, options{:});
turned = sparsefilt.robust_wavelet(y.' * (0.6 + 0.8i), options{:});
expect_close(turned.denoised, plain.denoised.' * (0.6 + 0.8i), 1e-3, 'denoised');
end

function test_an_image_is_one_channel()
clean = (1:24)' * ones(1, 31) / 10;
image = clean + reshape(mod(sample_signal(24 * 31) * 1000, 0.2), 24, 31) - 0.1;
image(10, 20) = 50;
r = sparsefilt.robust_wavelet2(image);
expect_close(r.denoised, clean, 1, 'denoised');
assert(isscalar(r.cost));
end

function test_events_count_from_one()
t = (1:2000)';
quiet = sin(0.6 * t) / 10 + mod(sample_signal(2000) * 1000, 0.1);
r = sparsefilt.remove_artifacts([quiet, quiet + 20 * (t > 1200) - 30 * (t == 500)], 10);
events = r.events(abs([r.events.size]) > 5);
assert(isequal({events.kind}, {'pulse', 'step'}) && isequal([events.channel], [2 2]));
expect_close([events.size], [-30 20], 1, 'size');
pulse = find(r.pulses(1:1000, 2));
assert(events(1).start == pulse(1) && any(events(1).stop == pulse(end) + [0 1]));
assert(events(2).start <= 1201 && events(2).stop >= 1201);
end

function test_decompose_lists_events_with_their_errors()
r = sparsefilt.decompose(sample_signal(400), 'SampleRate', 100);
assert(isequal({r.events.kind}, {'pulse', 'step'}) && isequal([r.events.start], [101 201]));
assert(all(abs([r.events.size] - [5 4]) < 3 * [r.events.error]) && all([r.events.error] < 0.2));
assert(r.cutoff > 0.1 && r.cutoff <= 5);
r = sparsefilt.remove_artifacts(sample_signal(400), 10);
assert(~isfield(r.events, 'error'));
end

function test_find_steps_lists_steps_and_segments()
y = sample_levels();
r = sparsefilt.find_steps([y, -y], 'Times', sqrt(101:400), 'Weights', ones(300, 1));
events = r.events([r.events.channel] == 2);
assert(strcmp(strjoin(fieldnames(events)'), ...
              'channel start stop kind size error probability earliest latest time'));
assert(isequal({events.kind}, {'pulse', 'step', 'step'}) && all([events.probability] > 0.9));
assert(isequal([events.start; events.earliest; events.latest], repmat([31 101 201], 3, 1)));
assert(isequal([r.segments.channel], [1 1 1 2 2 2]));
assert(isequal([r.segments.start; r.segments.stop], repmat([1 101 201; 100 200 300], 1, 2)));
expect_close([r.segments.level], [0 6 2 0 -6 -2], 0.05, 'level');
assert(all([r.segments.error] > 0 & [r.segments.error] < 0.1));
r = sparsefilt.find_steps(y, 'MinSize', 5, 'MinLength', 1);
assert(all(strcmp({r.events.kind}, 'step')) && all(abs([r.events.size]) >= 5));
expect_error(@() sparsefilt.find_steps(y, 'Times', [1:7, 7:299]), 'Times.*sample 8');
end

function test_the_version_has_three_numbers()
assert(~isempty(regexp(sparsefilt.version(), '^\d+\.\d+\.\d+$', 'once')));
end
