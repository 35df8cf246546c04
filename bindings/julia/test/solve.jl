# Layer 2 against small dense references, and the form of its result.

"The residual is the least-norm solution of A r = B y, with A as wide as B."
function free_highpass(d, fc, n)
    _, B, _, _, a = ABfilt(d, fc, n)
    return pinv([get(a, 1 + j - i, 0.0) for i in 1:n - 2d, j in 1:n]) * B
end

"Returns what `call` does, and requires it to warn."
function expect_warning(call, pattern)
    log = IOBuffer()
    r = with_logger(call, SimpleLogger(log))
    @assert occursin(pattern, String(take!(log))) "there was no warning $pattern"
    return r
end

test("the_filters_match_a_dense_solve") do
    y = sample_signal(50)
    h = free_highpass(2, 0.1, 50) * y
    expect_close(highpass(y; cutoff=0.1), h, 1e-9, "highpass")
    expect_close(lowpass(y; cutoff=2, sample_rate=20), y - h, 1e-9, "lowpass")
end

test("tara_reports_its_dense_objective") do
    y, lambda, H = sample_signal(50), [0.05, 0.5, 0.7], free_highpass(2, 0.05, 50)
    r = tara(y; cutoff=0.05, lambda=lambda)
    residual = H * (y - r.steps - r.pulses)
    norms = norm.([r.pulses, diff(r.pulses), diff(r.steps)], 1)
    expect_close(r.residual, residual, 1e-7, "residual")
    expect_close(r.cost, residual' * residual / 2 + norms' * lambda, 1e-7, "cost")
    expect_close([r.denoised r.corrected], [y - residual r.baseline + residual], 1e-7, "sums")
    expect_close(maximum(abs, cumsum(H' * residual)), lambda[3], 1e-4, "the dual of the steps")
    @assert r.converged && r.gap <= 1e-8 && r.lambda == lambda
end

test("a_result_holds_only_what_the_method_has") do
    r = lpfcsd(sample_signal(80) * [1 2 3]; cutoff=0.02)
    @assert hasproperty(r, :pulses) && !hasproperty(r, :steps) && !hasproperty(r, :segments)
    expect_error(() -> r.steps, r"no steps.*pulses")
    for name in (:cost, :gap, :iterations, :converged, :sigma, :status, :message)
        @assert size(getproperty(r, name)) == (3,) "$name has the wrong size"
    end
    expect_close(r.lambda, r.lambda[:, 1] * [1 2 3], 1e-9, "lambda")
    @assert size(r.lambda, 1) == 2 && eltype(r.converged) == Bool
end

test("options_take_any_case_and_type") do
    y = sample_signal(80)
    r = tara(y; cutoff=0.02, order=1, edges=:pinned, lambda=(1, 2.0, 3))
    s = tara(y; Cutoff=1 // 50, ORDER=true, edges="Pinned", lambda=1:3)
    @assert isequal(contents(r), contents(s))
    expect_error(() -> lowpass(y), "Cutoff")
    expect_error(() -> tara(y; cutoff=0.02, edges=:loose), r"loose.*pinned")
    expect_error(() -> tara(y; cutoff=0.02, degree=2), "Degree does not apply")
    expect_error(() -> tara(y; cutoff=0.02im), "cutoff")
    expect_error(() -> tara(y; cutoff=nothing), "cutoff")
end

test("a_dead_channel_has_a_status_and_a_warning") do
    r = expect_warning(() -> tvd([sample_signal(80) fill(missing, 80)]), "not solved")
    @assert r.status == [:ok, :bad_data] && r.converged == [true, false]
    @assert isempty(r.message[1]) && occursin("NaN", r.message[2])
end

test("correlated_noise_is_a_warning") do
    white = mod.(sample_signal(1000) * 1000, 1) .- 0.5
    correlated = accumulate((last, z) -> 0.7last + z, white)
    r = expect_warning(() -> tara([white correlated]; cutoff=0.02), r"channel 2.*not white.*Sigma")
    @assert isempty(r.warnings[1]) && only(r.warnings[2]).kind == :correlated_noise
    @assert length(expect_warning(() -> tvd(correlated), "not white").warnings) == 1
end

test("not_converging_is_a_warning") do
    call() = tara(sample_signal(80); cutoff=0.02, max_iterations=2)
    r = expect_warning(call, "did not converge")
    @assert !r.converged && r.status == :ok && r.iterations == 2 && r.gap > 1e-8
end

test("a_complex_signal_keeps_its_phase") do
    y, turn = sample_signal(128), 0.6 + 0.8im
    solver = SparseFilt.Solver(:robust_wavelet; sigma=0.2, lambda=0.5, cutpoint=Inf,
                               dictionary=:orthogonal)
    expect_close(solver(y' * turn).denoised, solver(y).denoised' * turn, 1e-3, "denoised")
end

test("an_image_is_one_channel") do
    clean = (1:24) * ones(1, 31) / 10
    image = clean + reshape(mod.(sample_signal(24 * 31) * 1000, 0.2), 24, 31) .- 0.1
    image[10, 20] = 50
    r = robust_wavelet2(image)
    expect_close(r.denoised, clean, 1, "denoised")
    @assert r.cost isa Float64
end

test("events_count_from_one") do
    t = 1:2000
    quiet = sin.(0.6t) / 10 + mod.(sample_signal(2000) * 1000, 0.1)
    r = remove_artifacts([quiet quiet + 20 * (t .> 1200) - 30 * (t .== 500)], 10)
    pulse, step = events = filter(event -> abs(event.size) > 5, r.events)
    @assert [(event.channel, event.kind) for event in events] == [(2, :pulse), (2, :step)]
    expect_close([pulse.size, step.size], [-30, 20], 1, "size")
    low, high = extrema(findall(!iszero, r.pulses[1:1000, 2]))
    @assert pulse.start == low && pulse.stop in high:high + 1
    @assert step.start <= 1201 <= step.stop
end

test("decompose_lists_events_with_their_errors") do
    r = decompose(sample_signal(400); sample_rate=100)
    @assert [(event.kind, event.start) for event in r.events] == [(:pulse, 101), (:step, 201)]
    @assert all(abs(e.size - size) < 3 * e.error < 0.6 for (e, size) in zip(r.events, (5, 4)))
    @assert 0.1 < r.cutoff <= 5
    @assert !hasfield(eltype(remove_artifacts(sample_signal(400), 10).events), :error)
end

test("find_steps_lists_steps_and_segments") do
    y = sample_levels()
    r = find_steps([y -y]; times=sqrt.(101:400), weights=ones(300))
    events = filter(event -> event.channel == 2, r.events)
    @assert [(e.kind, e.start) for e in events] == [(:pulse, 31), (:step, 101), (:step, 201)]
    @assert all(e.probability > 0.9 && e.earliest == e.start == e.latest for e in events)
    @assert [(s.channel, s.start, s.stop) for s in r.segments] ==
            [(j, k + 1, k + 100) for j in 1:2 for k in 0:100:200]
    expect_close([s.level for s in r.segments], [0, 6, 2, 0, -6, -2], 0.05, "level")
    @assert all(0 < s.error < 0.1 for s in r.segments)
    @assert occursin(r"segments +6", repr(MIME("text/plain"), r))
    events = find_steps(y; min_size=5, min_length=1).events
    @assert !isempty(events) && all(e.kind == :step && abs(e.size) >= 5 for e in events)
    expect_error(() -> find_steps(y; times=[1:7; 7:299]), r"Times.*sample 8")
end

test("the_version_has_three_numbers") do
    project = read(joinpath(@__DIR__, "..", "Project.toml"), String)
    @assert occursin("version = \"$(SparseFilt.version())\"", project)
end

test("motion_has_severities_and_figures") do
    Y = [sin(t / 16 + c) + 0.05 * sin(c * t^2) + 100c * (t > 600) for t in 1:1200, c in 1:4]
    r = correct_motion(Y, 10)
    @assert length(r.event_severities) == length(r.events) && 1 < maximum(r.event_severities) < 10
    @assert r.time_in_motion[2] == sum(e.stop + 1 - e.start for e in r.events if e.channel == 2) / 1200
    @assert all(0.9 .< r.variance_removed .< 1) && all(0 .<= r.motion_left .< r.variance_removed)
    @assert correct_motion(Y[:, 1], 10).motion_left isa Float64 && !hasproperty(tvd(Y), :motion_left)
end
