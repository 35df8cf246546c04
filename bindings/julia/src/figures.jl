# What a result says of each channel, and the warnings that follow from it.

const Warning = NamedTuple{(:kind, :message),Tuple{Symbol,String}}

"Each has an entry, or a column, for each channel."
struct Figures
    cost::Vector{Float64}
    gap::Vector{Float64}
    iterations::Vector{Int}
    converged::Vector{Bool}
    sigma::Vector{Float64}
    lambda::Matrix{Float64}
    status::Vector{Symbol}
    message::Vector{String}
    warnings::Vector{Vector{Warning}}
    cutoff::Vector{Float64}
    time_in_motion::Vector{Float64}
    variance_removed::Vector{Float64}
    motion_left::Vector{Float64}
end

const OF_MOTION = (:time_in_motion, :variance_removed, :motion_left)

function read_warnings(result::Handle, j::Int, text::Vector{UInt8})::Vector{Warning}
    found, kind = Warning[], Ref{Cint}()
    for k in 0:Int(fetched(Csize_t, :spf_result_warning_count, result, j)) - 1
        checked(:spf_result_warning, result, j, k, kind, text)
        name = unsafe_string(call(Cstring, :spf_warning_name, kind[]))
        push!(found, (kind=Symbol(name), message=text_of(text)))
    end
    return found
end

function Figures(result::Handle)
    channels, terms = size_of(result, :spf_result_channels), size_of(result, :spf_result_lambda_count)
    each(T) = Vector{T}(undef, channels)
    f = Figures(zeros(channels), zeros(channels), each(Int), each(Bool), zeros(channels),
                zeros(terms, channels), each(Symbol), each(String), each(Vector{Warning}), zeros(channels),
                zeros(channels), zeros(channels), zeros(channels))
    moving, removed, left = Ref{Float64}(), Ref{Float64}(), Ref{Float64}()
    status, text = Ref{Cint}(), new_text()
    for channel in 1:channels
        j = channel - 1
        f.cost[channel] = fetched(Float64, :spf_result_cost, result, j)
        f.gap[channel] = fetched(Float64, :spf_result_gap, result, j)
        f.iterations[channel] = fetched(Csize_t, :spf_result_iterations, result, j)
        f.converged[channel] = fetched(Cint, :spf_result_converged, result, j) != 0
        f.sigma[channel] = fetched(Float64, :spf_result_sigma, result, j)
        f.cutoff[channel] = fetched(Float64, :spf_result_cutoff, result, j)
        checked(:spf_result_motion, result, j, moving, removed, left)
        f.time_in_motion[channel], f.variance_removed[channel], f.motion_left[channel] = moving[], removed[], left[]
        for term in 1:terms
            f.lambda[term, channel] = fetched(Float64, :spf_result_lambda, result, j, term - 1)
        end
        checked(:spf_result_status, result, j, status, text)
        f.status[channel], f.message[channel] = status_name(status[]), text_of(text)
        f.warnings[channel] = read_warnings(result, j, text)
    end
    return f
end

"It passes over the channels that are `known` to be dead."
function warn_of(f::Figures, known::Vector{Int})
    for j in eachindex(f.status)
        is_fine = f.status[j] == :ok && f.converged[j] && isempty(f.warnings[j])
        # A dynamic call, so that the logging is compiled only when there is something to log.
        is_fine || return Base.invokelatest(log_warnings, f, known)
    end
end

dead_channels(f::Figures)::Vector{Int} = findall(!=(:ok), f.status)

function log_warnings(f::Figures, known::Vector{Int})
    channels = length(f.status)
    dead = filter(!in(known), dead_channels(f))
    unfinished = filter(j -> f.status[j] == :ok && !f.converged[j], 1:channels)
    if !isempty(dead)
        @warn "$(length(dead)) of $channels channels were not solved and are NaN; " *
              "channel $(dead[1]): $(f.message[dead[1]])"
    end
    if !isempty(unfinished)
        @warn "$(length(unfinished)) of $channels channels did not converge; channel " *
              "$(unfinished[1]) stopped at a gap of $(brief(f.gap[unfinished[1]])). " *
              "Raise max_iterations or tolerance"
    end
    doubts = Tuple{Int,Warning}[]
    for j in 1:channels, warning in f.warnings[j]
        push!(doubts, (j, warning))
    end
    while !isempty(doubts)
        j, warning = first(doubts)
        alike = length(doubts) - length(filter!(doubt -> doubt[2].kind != warning.kind, doubts))
        which = channels > 1 ? "$alike of $channels channels have this warning; channel $j: " : ""
        @warn which * warning.message
    end
end

brief(x::Real)::String = string(x isa Integer ? x : round(x; sigdigits=3))

function brief(values::Vector)::String
    low, high = extrema(values)
    return low == high ? brief(low) : "$(brief(low)) to $(brief(high))"
end
