# The caller's own time: as the numbers that the library takes, and as labels for events.

const Moment = Union{Dates.TimeType,Dates.Period}

seconds(span::Dates.Period)::Float64 = Dates.toms(span) / 1e3
seconds(span::Union{Dates.Microsecond,Dates.Nanosecond})::Float64 = Dates.tons(span) / 1e9

"Dates and periods count in seconds from the first."
as_numbers(times::AbstractArray{<:Moment}) = Float64[seconds(own - first(times)) for own in times]
as_numbers(times) = times

"As the library does, it ignores case and underscores."
is_option(name::Symbol, lower_case::String)::Bool = lowercase(replace(String(name), "_" => "")) == lower_case

"`clock(sample)` is the time of a sample, counting from 1."
struct Clock
    times::Union{Nothing,Array}
    rate::Union{Nothing,Float64}
end

function Clock(options)
    given(lower_case) = [value for (name, value) in options if is_option(name, lower_case)]
    times, rates = given("times"), given("samplerate")
    return Clock(isempty(times) ? nothing : collect(last(times)),
                 isempty(rates) ? nothing : first(last(rates)))
end

(clock::Clock)(sample::Int) = clock.times !== nothing ? clock.times[sample] :
                              clock.rate !== nothing ? (sample - 1) / clock.rate : sample
