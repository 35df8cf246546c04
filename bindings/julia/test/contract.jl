# What every function promises, whatever it computes.

struct Call
    f::Function
    inputs::Vector{Any}
    options::NamedTuple
    Call(f, inputs...; options...) = new(f, collect(Any, inputs), values(options))
end

# Each method of the library by its function, which must be exported.
const METHODS = Dict(getfield(Main, name) => method for method in SparseFilt.catalogue()
                     for name in (method.name == :filter ? (:lowpass, :highpass) : (method.name,)))

has(call::Call, feature) = haskey(METHODS, call.f) && feature in METHODS[call.f].features

function (call::Call)(y)
    if has(call, :image) && y isa AbstractVector && length(y) == 128 && !issparse(y)
        y = reshape(y, 16, 8)
    end
    return call.f(y, call.inputs...; call.options...)
end

const X = sample_signal(128) / 2
const PAPER_CALLS = [
    Call(lpftvd, 2, 0.05, 1, 5),
    Call(lpfcsd, 2, 0.05, 0.1, 1, 5, 0.3),
    Call(lpfcsd, 1, 0.05, 0.1, 1, "log", 0.5, 0.2, 5),
    Call(lpfcsd2, 1, 0.05, 0.05, 0.3, :atan, 0.5, 0.4, 5),
    Call(tara, 1, 0.05, 0.1, 1, 1.3, :atan, 0.5, 0.3, 0.2, 5),
    Call(tara_L1, 1, 0.05, 0.1, 1, 1.3, 5),
    Call(tara2, 1, 0.05, 0.05, 1.4, 0.3, :log, 0.5, 0.4, 0.3, 5),
    Call(tara2_L1, 1, 0.05, 0.05, 1.4, 0.3, 5),
    Call(patv_MM, 2, 1, 5),
    Call(patv_MM2, 2, abs, abs, 5),
    Call(tvd_mm, 1, 5),
    Call(beads, 1, 0.05, 6, 0.1, 1, 1),
    Call(l1tf, 1),
    Call(l1tf_lambdamax),
    Call(mtvd, 1, 0.5, 5),
    Call(tvd, 128, 1),
    Call(lpftvd_optimality, X, 2, 0.05),
    Call(lpfcsd_optimality, X, 1, 0.05),
    Call(tara_optimality, X, X / 2, 1, 0.05),
    Call(patv_optimality, X, 2),
    Call(mtvd_optimality, X, 1, 0.5),
]

"A call of a method with the least that it must be told. A sample rate comes second, unnamed."
function least_call(f, method)
    required = [option.name for option in method.options if option.required]
    options = [name => (cutoff=0.02,)[name] for name in required if name != :sample_rate]
    :image in method.features && push!(options, :tolerance => 0.1)
    return Call(f, (10 for name in required if name == :sample_rate)...; options...)
end

const CATALOGUE_CALLS = [least_call(f, method) for (f, method) in METHODS]
const SOLVER_CALLS = filter(call -> !has(call, :image), CATALOGUE_CALLS)
const ALL_CALLS = [PAPER_CALLS; CATALOGUE_CALLS]
const FILTER_CALLS = [filter(c -> occursin(r"(lpf|tara|beads)(?!.*optimality)", "$(c.f)"), PAPER_CALLS)
                      filter(c -> any(o -> o.name == :cutoff, METHODS[c.f].options), CATALOGUE_CALLS)]
const LEVELS = (:baseline, :denoised, :corrected)

# As in its paper, WATAR counts the low-pass band as an artifact.
holds_level(call, name) = call.f == watar ? name == :pulses : name in LEVELS

"The signals of a layer 2 result by name; a filter returns one."
function components(call, y)
    r = call(y)
    r isa Array && return Dict((call.f == lowpass ? :baseline : :residual) => r)
    names = (:steps, :pulses, :residual, LEVELS...)
    return Dict(name => getproperty(r, name) for name in names if hasproperty(r, name))
end

contents(outputs) = outputs
contents(r::SparseFilt.Result) = Any[getproperty(r, name) for name in propertynames(r)]

function each(check, calls)
    for call in calls
        try
            check(call)
        catch problem
            error("$(call.f): ", sprint(showerror, problem))
        end
    end
end

expect_refusal(calls, y, pattern) = each(call -> expect_error(() -> call(y), pattern), calls)

expect_same(calls, y, plain) =
    each(call -> @assert(isequal(contents(call(y)), contents(call(plain)))), calls)

test("input_is_unchanged_and_results_repeat") do
    y = sample_signal(128)
    expect_same(ALL_CALLS, y, y)
    @assert y == sample_signal(128) && X == y / 2
end

test("any_real_type_is_the_same_as_double") do
    y = round.(20 * sample_signal(128)) .+ 50
    for kind in (Float32, Int16, UInt8, Union{Missing,Int}, Any)
        expect_same(ALL_CALLS, Vector{kind}(y), y)
    end
    expect_same(ALL_CALLS, y .> 90, Float64.(y .> 90))
end

test("a_row_is_the_same_as_a_column") do
    y = sample_signal(128)
    expect_same(PAPER_CALLS, y', y)
    each(SOLVER_CALLS) do call
        @assert components(call, y') == Dict(name => x' for (name, x) in components(call, y))
    end
end

test("a_range_is_the_same_as_an_array") do
    expect_same(PAPER_CALLS, 1:128, cumsum(ones(128)))
    y = sample_signal(256)
    expect_same(ALL_CALLS, view(y, 256:-2:1), y[256:-2:1])
end

test("a_missing_sample_is_bridged_or_named") do
    for mark in (NaN, missing)
        open = in(40:42).(1:128)
        y = ifelse.(open, mark, sample_signal(128))
        expect_refusal(PAPER_CALLS, y, "NaN at sample 40")
        each(SOLVER_CALLS) do call
            for (name, x) in components(call, y)
                @assert .!isfinite.(x) == open .& (name in (:residual, :corrected)) "$name is wrong"
            end
        end
    end
end

test("infinity_is_named") do
    expect_refusal(ALL_CALLS, setindex!(sample_signal(128), -Inf, 7), "-Inf at sample 7")
end

test("complex_is_refused_where_unsupported") do
    calls = filter(call -> !has(call, :complex), ALL_CALLS)
    expect_refusal(calls, sample_signal(128) .+ im, "complex")
end

test("sparse_empty_and_text_are_refused") do
    expect_refusal(ALL_CALLS, sparse(sample_signal(128)), "sparse")
    expect_refusal(ALL_CALLS, Float64[], "empty")
    expect_refusal(ALL_CALLS, "signal", "must be numeric")
    expect_refusal(ALL_CALLS, [1, 2, "3"], "must be numeric")
    expect_refusal(ALL_CALLS, ones(16, 4, 2), "dimensions")
end

test("too_short_for_the_filter_is_refused") do
    expect_refusal(FILTER_CALLS, [1.0, 2.0], "too short")
end

test("a_cutoff_in_hz_is_refused_with_the_remedy") do
    in_hz(c) = isempty(c.inputs) ? Call(c.f; cutoff=2) : Call(c.f, 1, 2, c.inputs[3:end]...)
    expect_refusal(in_hz.(FILTER_CALLS), sample_signal(128), "Hz")
    expect_error(() -> ABfilt(1, 2, 50), "Hz")
    expect_error(() -> BAfilt(1, 2, 50), "Hz")
    expect_error(() -> lpftvd_lambda(1, 2, 1), "Hz")
    expect_error(() -> lpfcsd_parameters(1, 2, 50, 0.05, 1, 0.5, 0.5), "Hz")
    expect_error(() -> tara_parameters(1, 2, 50, 0.05, 1.4, 1, 0.5, 0.5, 0.5), "Hz")
end

test("a_constant_is_only_a_level") do
    y = fill(7.0, 128)
    each(SOLVER_CALLS) do call
        for (name, x) in components(call, y)
            expect_close(x, holds_level(call, name) * y, 1e-9, name)
        end
    end
    each(call -> @assert(all(isfinite, first(call(y)))), PAPER_CALLS)
end

test("layer_2_commutes_with_scale_and_offset") do
    for y in (sample_signal(128), round.(sample_signal(128)))
        each(SOLVER_CALLS) do call
            plain = components(call, y)
            for (scale, offset) in ((1e-12, 0.0), (1e12, 0.0), (1.0, 1e6))
                for (name, x) in components(call, scale * y .+ offset)
                    level = offset * holds_level(call, name)
                    expect_close((x .- level) / scale, plain[name], 1e-3, name)
                end
            end
        end
    end
end

test("a_matrix_in_layer_1_points_to_layer_2") do
    expect_refusal(PAPER_CALLS, ones(64, 2), r"matrix.*SparseFilt\.\w+")
end

test("a_dead_channel_leaves_the_others_solved") do
    y, dead = sample_signal(128), fill(NaN, 128)
    each(SOLVER_CALLS) do call
        batch = with_logger(() -> components(call, [y dead [Inf; y[2:end]] y]), NullLogger())
        for (name, x) in components(call, [y y])
            expect_close(batch[name], [x[:, 1] dead dead x[:, 2]], 1e-3, name)
        end
    end
end

test("an_unknown_option_lists_the_known_ones") do
    calls = [Call(call.f, call.inputs...; call.options..., cutof=1) for call in SOLVER_CALLS]
    expect_refusal(calls, sample_signal(128), r"cutof.*unknown.*Threads")
end

test("a_result_is_as_the_catalogue_says") do
    y = sample_signal(128)
    each(CATALOGUE_CALLS) do call
        r, method = call(y), METHODS[call.f]
        if r isa SparseFilt.Result
            @assert Set(keys(components(call, y))) == Set(method.components)
            @assert hasproperty(r, :events) == has(call, :events)
            @assert hasproperty(r, :segments) == has(call, :segments)
            @assert hasproperty(r, :corners) == has(call, :corners)
            for event in (has(call, :events) ? r.events : [])
                @assert hasproperty(event, :latest) == has(call, :probabilities)
            end
            @assert length(r.lambda) == method.lambda_count
        end
        for option in filter(option -> option.default !== nothing, method.options)
            told = Call(call.f, call.inputs...; option.name => option.default, call.options...)
            @assert isequal(contents(told(y)), contents(r)) "$(option.name) has another default"
        end
    end
end
