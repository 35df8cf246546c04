# What layer 2 returns.

"""
The outcome of a solve. It has those of these components that its method has, each shaped like `y`:

- `baseline`, `steps` and `pulses`
- `residual`: the noise; NaN at missing samples
- `denoised`: `y` less the residual; it bridges missing samples
- `corrected`: `y` less steps and pulses; NaN at missing samples
- `detrended`: `y` less the baseline; NaN at missing samples. It is computed each time that it is read

For one channel these are single values. For several, or for any matrix that comes with `dims`, they
are vectors:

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
[`correct_motion`](@ref) adds `event_severities`, and each channel's `time_in_motion`, `variance_removed`
and `motion_left`.

The papers' methods list events, and those two list corners, unless `lambda` is given or `events=false`.
Then `tested` is false and the list is empty, whatever the signal has.

A part of a [`SparseFilt.Stream`](@ref) adds `offset`, the samples that came out before it.

The type's parameters are private. Write `SparseFilt.Result` for any result.
"""
mutable struct Result{A<:Array,E,T,HasDims}
    method::Symbol
    names::Vector{Symbol} # of its properties
    components::Vector{A} # in the order of their names, which follow the method's
    events::Vector{E}
    event_times::Vector{T}
    event_severities::Vector{Float64}
    segments::Vector{Segment}
    corners::Vector{Corner{T}}
    tested::Bool
    offset::Int
    figures::Figures

    Result{A,E,T,HasDims}() where {A,E,T,HasDims} = new(:none, Symbol[], A[], E[], T[], Float64[], Segment[], Corner{T}[])
end

# `[r]` may be given to a function of a `Vector{Result}`, or gain a result of another method.
Base.vect(first::Result, rest::Result...) = Result[first, rest...]
Base.vect(first::R, rest::R...) where {R<:Result} = Result[first, rest...]

Base.propertynames(r::Result, ::Bool=false) = Tuple(getfield(r, :names))

function place_of(name::Symbol, names::Vector{Symbol}, method::Symbol)::Int
    for place in eachindex(names)
        names[place] === name && return place
    end
    refuse("a result of $method has no $name, only $(join(names, ", "))")
end

"Whether its figures are vectors. The type settles that, except for a matrix that came without `dims`."
is_batch(r::Result{A,E,T,HasDims}) where {A,E,T,HasDims} =
    ndims(A) == 2 && (HasDims || length(getfield(r, :figures).cost) > 1)

figure(r::Result, values::Vector) = is_batch(r) ? values : values[1]
figure(r::Result, columns::Matrix) = is_batch(r) ? columns : vec(columns)

# Where the name is a constant, the compiler keeps only its branch.
@inline function Base.getproperty(r::Result, name::Symbol)
    place = place_of(name, getfield(r, :names), getfield(r, :method))
    hasfield(Figures, name) && return figure(r, getfield(getfield(r, :figures), name))
    hasfield(typeof(r), name) && return getfield(r, name)
    return name === :detrended ? detrended(r) : getfield(r, :components)[place - 1]
end

function detrended(r::Result{A})::A where {A}
    names, components = getfield(r, :names), getfield(r, :components)
    total = zero(first(components))
    for k in eachindex(components)
        names[k + 1] in (:steps, :pulses, :residual) && (total .+= components[k])
    end
    return total
end

Base.setproperty!(::Result, name::Symbol, value) = refuse("the $name of a result cannot be replaced")

"The names of a result's properties, and the spf_component of each that is a component."
function contents(result::Handle, method::Cint, is_part::Bool)::Tuple{Vector{Symbol},Vector{Cint}}
    names, components = [:method], Cint[]
    for (which, name) in component_names()
        call(Cint, :spf_result_has, result, which) == 0 && continue
        push!(names, name)
        push!(components, which)
    end
    for k in 1:fieldcount(Figures)
        fieldname(Figures, k) in OF_MOTION || push!(names, fieldname(Figures, k))
    end
    has_feature(method, :events) && push!(push!(names, :events), :event_times)
    has_feature(method, :motion) && push!(append!(names, collect(OF_MOTION)), :event_severities)
    has_feature(method, :segments) && push!(names, :segments)
    has_feature(method, :corners) && push!(names, :corners)
    takes_option(method, "Events") && push!(names, :tested)
    :baseline in names && push!(names, :detrended)
    is_part && push!(names, :offset)
    return names, components
end

function is_tested(result::Handle)::Bool
    for j in 0:size_of(result, :spf_result_channels) - 1
        fetched(Cint, :spf_result_tested, result, j) != 0 && return true
    end
    return false
end

"It keeps the arrays that have the right `shape`."
function read_components!(arrays::Vector{A}, result::Handle, components::Vector{Cint}, shape::Dims,
                          layout::Layout) where {A}
    resize!(arrays, length(components))
    for k in eachindex(arrays)
        isassigned(arrays, k) && size(arrays[k]) == shape || (arrays[k] = A(undef, shape))
        array = arrays[k]
        re, im, step = parts(array)
        GC.@preserve array checked(:spf_result_component, result, components[k], re, im, sizes(layout, step)...)
    end
end

"Overwrites `r` with the workspace's latest result."
function read_result!(r::Result, work::Workspace, clock::Clock, shape::Dims, layout::Layout, is_part::Bool)
    result = work.result
    names, components = contents(result, work.number, is_part)
    setfield!(r, :method, work.method)
    setfield!(r, :names, names)
    setfield!(r, :figures, Figures(result))
    setfield!(r, :tested, :tested in names && is_tested(result))
    setfield!(r, :offset, size_of(result, :spf_result_offset))
    read_components!(getfield(r, :components), result, components, shape, layout)
    if :events in names
        read_raw!(work.events, result, :spf_result_events)
        fill_events!(r.events, work.events, clock)
        fill_times!(r.event_times, work.events, clock)
    end
    :event_severities in names && map!(raw -> raw.severity, resize!(r.event_severities, length(work.events)), work.events)
    :corners in names && fill_events!(r.corners, read_raw!(work.events, result, :spf_result_corners), clock)
    :segments in names && read_segments!(empty!(r.segments), result)
    return r
end

function Base.show(io::IO, @nospecialize(r::Result))
    shape = join(size(first(getfield(r, :components)))::Dims, "×")
    converged = getfield(r, :figures).converged
    outcome = length(converged) > 1 ? "$(count(converged)) of $(length(converged)) channels converged" :
              converged[1] ? "converged" : "not converged"
    print(io, "SparseFilt.Result of $(getfield(r, :method)): $shape samples, $outcome")
end

function Base.show(io::IO, ::MIME"text/plain", @nospecialize(r::Result))
    line(label::Symbol, text::String) = print(io, "\n  ", rpad(String(label), 12), text)
    names, figures = getfield(r, :names), getfield(r, :figures)
    show(io, r)
    line(:components, join(names[2:findfirst(==(:cost), names) - 1], ", "))
    lists = filter(in(names), [:events, :segments, :corners])
    for name in lists
        is_skipped = name == last(lists) && :tested in names && !getfield(r, :tested)
        line(name, is_skipped ? "not listed; pass events=true" : string(length(getfield(r, name))::Int))
    end
    for name in (:cost, :gap, :iterations, :sigma, :cutoff)
        known = filter(!isnan, getfield(figures, name)::Union{Vector{Float64},Vector{Int}})
        isempty(known) || line(name, brief(known))
    end
    weights = String[]
    for term in axes(figures.lambda, 1)
        known = filter(!isnan, figures.lambda[term, :])
        isempty(known) || push!(weights, brief(known))
    end
    isempty(weights) || line(:lambda, join(weights, ", "))
end
