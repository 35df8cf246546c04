# The events, corners and segments of a result.

const Event = NamedTuple{(:channel, :start, :stop, :kind, :size),Tuple{Int,Int,Int,Symbol,Float64}}

const EventWithError = NamedTuple{(fieldnames(Event)..., :error),Tuple{fieldtypes(Event)...,Float64}}

const Segment = NamedTuple{(:channel, :start, :stop, :level, :error),Tuple{Int,Int,Int,Float64,Float64}}

const Timed{T} = NamedTuple{(:time,),Tuple{T}}

const Probable{T} = NamedTuple{(:probability, :earliest, :latest, :time),Tuple{Float64,Int,Int,T}}

const Shape{T} = NamedTuple{(:error, :apex, :area, :area_error, :width, :time),
                            Tuple{Float64,Float64,Float64,Float64,Float64,T}}

"""
An event or a corner. It unpacks, indexes and compares as the named tuple of its properties up to
`error`, or for a peak up to `size`, which `NamedTuple(event)` gives.

- `channel`, and its first and last samples `start` and `stop`, counting from 1
- `kind`: `:step`, `:pulse` or `:knot`
- `size`: a step's height, a pulse's peak or a knot's change, with its sign
- `error`: the standard error of `size`, if the method gives one
- `probability`, of [`decompose`](@ref) and [`find_steps`](@ref): that there is an event of this kind
  here. It starts between the samples `earliest` and `latest`, at 95%
- `apex`, `width` and `area`, with `area_error`, of a peak of [`beads`](@ref): the place of its top, its
  width at half height and its area, along the axis of `time`. Dates count in seconds from the first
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
    rest = (probability=NaN, earliest=e.start, latest=e.start, error=NaN, apex=NaN, area=NaN,
            area_error=NaN, width=NaN, time=time)
    return TimedEvent{Items,Rest}(convert(Items, e), Rest(map(name -> rest[name], fieldnames(Rest))))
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
const ALL_CHANNELS = typemax(Csize_t) # SPF_ALL_CHANNELS

const Corner{T} = TimedEvent{EventWithError,Timed{T}}

# How much a method says of an event: its size, also its error, and also its probability or its shape.
const SIZES, ERRORS, PROBABILITIES, PEAKS = Val(:sizes), Val(:errors), Val(:probabilities), Val(:peaks)

detail_of(method::Cint) = has_feature(method, :probabilities) ? PROBABILITIES :
                          has_feature(method, :peaks) ? PEAKS :
                          has_feature(method, :errors) ? ERRORS : SIZES

# Programs may count on an Event to be a named tuple.
event_type(::typeof(SIZES), ::Clock) = Event
event_type(::typeof(SIZES), times::Vector) = TimedEvent{Event,Timed{eltype(times)}}
event_type(::typeof(ERRORS), clock::Clock) = TimedEvent{EventWithError,Timed{time_type(clock)}}
event_type(::typeof(PROBABILITIES), clock::Clock) = TimedEvent{EventWithError,Probable{time_type(clock)}}
event_type(::typeof(PEAKS), clock::Clock) = TimedEvent{Event,Shape{time_type(clock)}}

# spf_event, whose samples count from 0
struct RawEvent
    channel::Int
    start::Int
    stop::Int
    kind::Cint
    size::Float64
    error::Float64
    time::Float64
    probability::Float64
    earliest::Int
    latest::Int
    apex::Float64
    area::Float64
    area_error::Float64
    width::Float64
    severity::Float64
end

leading(raw::RawEvent) = (raw.channel + 1, raw.start + 1, raw.stop + 1, EVENT_KINDS[raw.kind + 1], raw.size)
time_of(raw::RawEvent, clock::Clock) = time_at(clock, raw.start + 1)

from_raw(::Type{Event}, raw::RawEvent, clock) = Event(leading(raw))
from_raw(::Type{EventWithError}, raw::RawEvent, clock) = EventWithError((leading(raw)..., raw.error))
from_raw(::Type{Timed{T}}, raw::RawEvent, clock) where {T} = Timed{T}((time_of(raw, clock),))
from_raw(::Type{Probable{T}}, raw::RawEvent, clock) where {T} =
    Probable{T}((raw.probability, raw.earliest + 1, raw.latest + 1, time_of(raw, clock)))
# Where time is in samples, the library counts it from 0 and `time` from 1.
from_raw(::Type{Shape{T}}, raw::RawEvent, clock) where {T} =
    Shape{T}((raw.error, raw.apex + (clock === nothing), raw.area, raw.area_error, raw.width,
              time_of(raw, clock)))
from_raw(::Type{TimedEvent{Items,Rest}}, raw::RawEvent, clock) where {Items,Rest} =
    TimedEvent{Items,Rest}(from_raw(Items, raw, clock), from_raw(Rest, raw, clock))

"Fills `raw` from `lister`, which is `:spf_result_events` or `:spf_result_corners`."
function read_raw!(raw::Vector{RawEvent}, result::Handle, lister::Symbol)::Vector{RawEvent}
    list(target, room) = fetched(Csize_t, lister, result, ALL_CHANNELS, target, room, sizeof(RawEvent))
    resize!(raw, list(Ptr{RawEvent}(C_NULL), 0))
    GC.@preserve raw list(pointer(raw), length(raw))
    return raw
end

function fill_events!(events::Vector{E}, raw::Vector{RawEvent}, clock::Clock) where {E}
    resize!(events, length(raw))
    for k in eachindex(raw)
        events[k] = from_raw(E, raw[k], clock)
    end
end

function fill_times!(times::Vector, raw::Vector{RawEvent}, clock::Clock)
    resize!(times, length(raw))
    for k in eachindex(raw)
        times[k] = time_of(raw[k], clock)
    end
end

function read_segments!(segments::Vector{Segment}, result::Handle)
    start, stop, level, spread = Ref{Csize_t}(), Ref{Csize_t}(), Ref{Float64}(), Ref{Float64}()
    segment = address(:spf_result_segment)
    for j in 0:size_of(result, :spf_result_channels) - 1
        for k in 0:Int(fetched(Csize_t, :spf_result_segment_count, result, j)) - 1
            checked(segment, result, j, k, start, stop, level, spread)
            push!(segments, Segment((j + 1, Int(start[]) + 1, Int(stop[]) + 1, level[], spread[])))
        end
    end
end
