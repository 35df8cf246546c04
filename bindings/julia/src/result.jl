# What layer 2 returns.

"""
The outcome of a solve. It has those of these components that its method has, each shaped like `y`:

- `baseline`, `steps` and `pulses`
- `residual`: the noise; NaN at missing samples
- `denoised`: `y` less the residual; it bridges missing samples
- `corrected`: `y` less steps and pulses; NaN at missing samples

For one channel these are single values, and for several they are vectors:

- `cost`: the objective at the result
- `gap`: a bound on how far the cost is above its minimum, relative to the cost
- `iterations`, and whether it `converged`
- `sigma`: the noise level used
- `cutoff`: the filter's, given or chosen, in Hz if there is a sample rate; NaN if there is none
- `status` and `message`: `:ok` and `""`, or why the channel is unsolved and NaN
- `warnings`: a vector with the `kind` and `message` of each doubt about the channel

`lambda` has the weights used: a vector for one channel, and one column each for several. Most
methods add `events`, each a [`SparseFilt.TimedEvent`](@ref), and their `event_times`.
[`find_steps`](@ref) adds `segments`, and [`trend_filter`](@ref) and [`sass`](@ref) add `corners`.

The papers' methods list events, and those two list corners, unless `lambda` is given or `events=false`.
Then `tested` is false and the list is empty, whatever the signal has.

A part of a [`SparseFilt.Stream`](@ref) adds `offset`, the samples that came out before it.
"""
struct Result
    method::Symbol
    components::NamedTuple
    figures::NamedTuple
end

properties(r::Result)::NamedTuple =
    merge((method=getfield(r, :method),), getfield(r, :components), getfield(r, :figures))

Base.propertynames(r::Result, ::Bool=false) = keys(properties(r))

function Base.getproperty(r::Result, name::Symbol)
    name === :method && return getfield(r, :method)
    for group in (getfield(r, :components), getfield(r, :figures))
        haskey(group, name) && return group[name]
    end
    refuse("a result of $(r.method) has no $name, only $(join(propertynames(r), ", "))")
end

const Warning = NamedTuple{(:kind, :message),Tuple{Symbol,String}}

size_of(result::Handle, name::Symbol)::Int = call(Csize_t, name, result)

"The real and imaginary parts of an array that the caller preserves, and their stride."
parts(x::Array{Float64}) = (pointer(x), Ptr{Float64}(C_NULL), 1)
parts(x::Array{ComplexF64}) = (Ptr{Float64}(pointer(x)), Ptr{Float64}(pointer(x)) + 8, 2)

function read_components(result::Handle, y::Array)::NamedTuple
    n, columns = size_of(result, :spf_result_samples), size_of(result, :spf_result_columns)
    found = Pair{Symbol,typeof(y)}[]
    for (which, name) in component_names()
        call(Cint, :spf_result_has, result, which) == 0 && continue
        component = similar(y)
        re, im, step = parts(component)
        GC.@preserve component checked(:spf_result_component, result, which, re, im, n, columns,
                                       step, step * n)
        push!(found, name => component)
    end
    return (; found...)
end

function read_warning(result::Handle, j::Int, k::Int)::Warning
    kind, message = Ref{Cint}(), new_text()
    checked(:spf_result_warning, result, j, k, kind, message)
    name = unsafe_string(call(Cstring, :spf_warning_name, kind[]))
    return (kind=Symbol(name), message=text_of(message))
end

"The figures of the channel whose index from 0 is `j`."
function read_figures(result::Handle, j::Int)::NamedTuple
    status, message = Ref{Cint}(), new_text()
    checked(:spf_result_status, result, j, status, message)
    doubts = Int(fetched(Csize_t, :spf_result_warning_count, result, j))
    terms = 0:size_of(result, :spf_result_lambda_count) - 1
    return (cost=fetched(Float64, :spf_result_cost, result, j),
            gap=fetched(Float64, :spf_result_gap, result, j),
            iterations=Int(fetched(Csize_t, :spf_result_iterations, result, j)),
            converged=fetched(Cint, :spf_result_converged, result, j) != 0,
            sigma=fetched(Float64, :spf_result_sigma, result, j),
            lambda=Float64[fetched(Float64, :spf_result_lambda, result, j, k) for k in terms],
            status=status_name(status[]),
            message=text_of(message),
            warnings=Warning[read_warning(result, j, k) for k in 0:doubts - 1],
            cutoff=fetched(Float64, :spf_result_cutoff, result, j))
end

side_by_side(values::AbstractVector) = collect(values)
side_by_side(columns::Vector{Vector{Float64}}) = reduce(hcat, columns)

function read_result(result::Handle, method::Symbol, y::Array, clock::Clock)::Result
    channels = [read_figures(result, j) for j in 0:size_of(result, :spf_result_channels) - 1]
    figures = first(channels)
    if length(channels) > 1
        figures = (; (name => side_by_side(getfield.(channels, name)) for name in keys(figures))...)
    end
    lists = read_lists(result, method_number(method), clock)
    return Result(method, read_components(result, y), merge(figures, lists))
end

"It passes over the channels that are `known` to be dead."
function warn_of_outcomes(r::Result, known=false)
    solved = vcat(r.status .== :ok)
    dead, unfinished = findall(.!solved .& .!known), findall(solved .& .!r.converged)
    if !isempty(dead)
        @warn "$(length(dead)) of $(length(solved)) channels were not solved and are NaN; " *
              "channel $(dead[1]): $(vcat(r.message)[dead[1]])"
    end
    if !isempty(unfinished)
        @warn "$(length(unfinished)) of $(length(solved)) channels did not converge; channel " *
              "$(unfinished[1]) stopped at a gap of $(brief(r.gap[unfinished[1]])). " *
              "Raise max_iterations or tolerance"
    end
    channels = r.status isa Symbol ? [r.warnings] : r.warnings
    doubts = [(j, warning) for (j, own) in enumerate(channels) for warning in own]
    for kind in unique(warning.kind for (_, warning) in doubts)
        alike = filter(doubt -> doubt[2].kind == kind, doubts)
        j, warning = first(alike)
        which = "$(length(alike)) of $(length(channels)) channels have this warning; channel $j: "
        @warn (length(channels) > 1 ? which : "") * warning.message
    end
end

brief(x::Real)::String = string(x isa Integer ? x : round(x; sigdigits=3))

function brief(values::AbstractArray)::String
    low, high = extrema(values)
    return low == high ? brief(low) : "$(brief(low)) to $(brief(high))"
end

function Base.show(io::IO, r::Result)
    shape = join(size(first(getfield(r, :components))), "×")
    outcome = r.converged isa Bool ? (r.converged ? "converged" : "not converged") :
              "$(count(r.converged)) of $(length(r.converged)) channels converged"
    print(io, "SparseFilt.Result of $(r.method): $shape samples, $outcome")
end

function Base.show(io::IO, ::MIME"text/plain", r::Result)
    line(label, text) = print(io, "\n  ", rpad(label, 12), text)
    show(io, r)
    line("components", join(keys(getfield(r, :components)), ", "))
    lists = filter(name -> hasproperty(r, name), [:events, :segments, :corners])
    for name in lists
        is_skipped = name == last(lists) && hasproperty(r, :tested) && !r.tested
        line(name, is_skipped ? "not listed; pass events=true" : length(getproperty(r, name)))
    end
    for name in (:cost, :gap, :iterations, :sigma, :cutoff)
        known = filter(!isnan, vcat(getproperty(r, name)))
        isempty(known) || line(name, brief(known))
    end
    weights = filter(!isempty, [filter(!isnan, row) for row in eachrow(r.lambda)])
    isempty(weights) || line("lambda", join(brief.(weights), ", "))
end
