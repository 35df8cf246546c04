# The events, corners and segments of a result.

const Event = NamedTuple{(:channel, :start, :stop, :kind, :size),Tuple{Int,Int,Int,Symbol,Float64}}

const EventWithError = NamedTuple{(fieldnames(Event)..., :error),Tuple{fieldtypes(Event)...,Float64}}

const Segment = NamedTuple{(:channel, :start, :stop, :level, :error),Tuple{Int,Int,Int,Float64,Float64}}

const Probabilities = NamedTuple{(:probability, :earliest, :latest),Tuple{Float64,Int,Int}}

"""
An event or a corner. It unpacks, indexes and compares as the named tuple of its properties up to
`error`, which `NamedTuple(event)` gives.

- `channel`, and its first and last samples `start` and `stop`, counting from 1
- `kind`: `:step`, `:pulse` or `:knot`
- `size`: a step's height, a pulse's peak or a knot's change, with its sign
- `error`: the standard error of `size`, if the method gives one
- `probability`, of [`decompose`](@ref) and [`find_steps`](@ref): that there is an event of this kind
  here. It starts between the samples `earliest` and `latest`, at 95%
- `time`: its start by `times` and of their type, or else in seconds from 0 by `sample_rate`, or else
  `start` itself

The events that have no `error` are plain named tuples unless `times` is given. The `event_times` of the
result have their times too.
"""
struct TimedEvent{Items<:NamedTuple,Rest<:NamedTuple}
    # Programs unpack an event into five or six items, so a named tuple could not take the rest.
    items::Items
    rest::Rest
end

items(e::TimedEvent) = getfield(e, :items)
properties(e::TimedEvent) = merge(items(e), getfield(e, :rest))

Base.propertynames(e::TimedEvent, ::Bool=false) = keys(properties(e))
Base.getproperty(e::TimedEvent, name::Symbol) = getfield(properties(e), name)

Base.NamedTuple(e::TimedEvent) = items(e)
Base.NamedTuple{names}(e::TimedEvent) where {names} = NamedTuple{names}(properties(e))
Base.convert(::Type{T}, e::TimedEvent) where {T<:NamedTuple} = convert(T, items(e))

# A named tuple may be put into a list of events. Its time is not known, unless that counts samples.
function Base.convert(::Type{TimedEvent{Items,Rest}}, e::NamedTuple) where {Items,Rest}
    time = fieldtype(Rest, :time) === Int ? e.start : NaN
    rest = (probability=NaN, earliest=e.start, latest=e.start, time=time)
    return TimedEvent{Items,Rest}(convert(Items, e), Rest(rest))
end

for f in (:iterate, :length, :keys, :values, :pairs, :firstindex, :lastindex, :last)
    @eval Base.$f(e::TimedEvent) = $f(items(e))
end
Base.iterate(e::TimedEvent, state) = iterate(items(e), state)
Base.map(f, e::TimedEvent) = map(f, items(e))
Base.hash(e::TimedEvent, seed::UInt) = hash(items(e), seed)
Base.haskey(e::TimedEvent, key) = key isa Symbol ? hasproperty(e, key) : haskey(items(e), key)
Base.getindex(e::TimedEvent, key) = key isa Symbol ? getproperty(e, key) : items(e)[key]
Base.get(e::TimedEvent, key, default) = haskey(e, key) ? e[key] : default

for f in (:(==), :isequal, :isless, :merge)
    @eval begin
        Base.$f(a::TimedEvent, b::TimedEvent) = $f(items(a), items(b))
        Base.$f(a::TimedEvent, b::NamedTuple) = $f(items(a), b)
        Base.$f(a::NamedTuple, b::TimedEvent) = $f(a, items(b))
    end
end
Base.merge(a::TimedEvent, b, c, rest...) = merge(items(a), b, c, rest...)

Base.show(io::IO, e::TimedEvent) = show(io, properties(e))

const EVENT_KINDS = (:step, :pulse, :knot) # spf_event_kind

"The channel and the index, from 0, of each item that the function `counter` counts."
places(result::Handle, counter::Symbol)::Vector{Tuple{Int,Int}} =
    [(j, k) for j in 0:size_of(result, :spf_result_channels) - 1
     for k in 0:Int(fetched(Csize_t, counter, result, j)) - 1]

"A list that has the type of its events even if it is empty."
function timed(found::Vector{Items}, rests::Vector{Rest}, clock::Clock)::Vector where {Items,Rest}
    Timed = NamedTuple{(fieldnames(Rest)..., :time),Tuple{fieldtypes(Rest)...,typeof(clock(1))}}
    return TimedEvent{Items,Timed}[TimedEvent(own, Timed((rest..., clock(own.start))))
                                   for (own, rest) in zip(found, rests)]
end

function read_events(result::Handle, method::Cint, clock::Clock)::Vector
    found = has_feature(method, :errors) ? EventWithError[] : Event[]
    rests = has_feature(method, :probabilities) ? Probabilities[] : typeof(NamedTuple())[]
    start, stop, kind, height = Ref{Csize_t}(), Ref{Csize_t}(), Ref{Cint}(), Ref{Float64}()
    probability, earliest, latest = Ref{Float64}(), Ref{Csize_t}(), Ref{Csize_t}()
    add!(list, fields...) = push!(list, eltype(list)(fields[1:fieldcount(eltype(list))]))
    for (j, k) in places(result, :spf_result_event_count)
        checked(:spf_result_event, result, j, k, start, stop, kind, height)
        checked(:spf_result_event_probability, result, j, k, probability, earliest, latest)
        add!(found, j + 1, start[] + 1, stop[] + 1, EVENT_KINDS[kind[] + 1], height[],
             fetched(Float64, :spf_result_event_error, result, j, k))
        add!(rests, probability[], earliest[] + 1, latest[] + 1)
    end
    # Programs may count on an Event to be a named tuple.
    return found isa Vector{Event} && clock.times === nothing ? found : timed(found, rests, clock)
end

function read_corners(result::Handle, clock::Clock)::Vector
    found = EventWithError[]
    start, stop, kind = Ref{Csize_t}(), Ref{Csize_t}(), Ref{Cint}()
    change, spread = Ref{Float64}(), Ref{Float64}()
    for (j, k) in places(result, :spf_result_corner_count)
        checked(:spf_result_corner, result, j, k, start, stop, kind, change, spread, C_NULL)
        name = EVENT_KINDS[kind[] + 1]
        push!(found, EventWithError((j + 1, start[] + 1, stop[] + 1, name, change[], spread[])))
    end
    return timed(found, fill(NamedTuple(), length(found)), clock)
end

function read_segments(result::Handle)::Vector{Segment}
    segments = Segment[]
    start, stop, level, spread = Ref{Csize_t}(), Ref{Csize_t}(), Ref{Float64}(), Ref{Float64}()
    for (j, k) in places(result, :spf_result_segment_count)
        checked(:spf_result_segment, result, j, k, start, stop, level, spread)
        push!(segments, Segment((j + 1, start[] + 1, stop[] + 1, level[], spread[])))
    end
    return segments
end

"The lists that the method has, by name."
function read_lists(result::Handle, method::Cint, clock::Clock)::NamedTuple
    lists = Pair{Symbol,Any}[]
    if has_feature(method, :events)
        events = read_events(result, method, clock)
        times = typeof(clock(1))[clock(event.start) for event in events]
        push!(lists, :events => events, :event_times => times)
    end
    has_feature(method, :segments) && push!(lists, :segments => read_segments(result))
    has_feature(method, :corners) && push!(lists, :corners => read_corners(result, clock))
    if takes_option(method, "Events")
        is_tested(j) = fetched(Cint, :spf_result_tested, result, j) != 0
        push!(lists, :tested => any(is_tested, 0:size_of(result, :spf_result_channels) - 1))
    end
    return (; lists...)
end
