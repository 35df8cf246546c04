# Layer 2: live streams.

"""
    stream = SparseFilt.Stream(method; channels=1, lag, options...)
    r = push!(stream, block)
    r = SparseFilt.finish!(stream)

A method that takes its samples block by block: `:lpftvd`, `:lpfcsd`, `:tara`, `:tvd`, `:decompose`,
`:find_steps` or `:correct_motion`, which needs `sample_rate`. It takes that method's options, but for
`times` and `weights`.

`push!` returns the samples and events that are now final, as a [`SparseFilt.Result`](@ref). There may
be none. Its `offset` counts the samples that came out before it, and its events count from the stream's
start. A block has one channel a column. A vector is some samples of a lone channel, or else one sample
of each channel. A block that is refused leaves the stream as it was.

The output trails the input by at most `stream.lag` samples. Options that are left out are learnt from
`stream.opening` samples: the first, and later the latest. `close(stream)` frees the memory at once.
Calls from several tasks take turns.
"""
struct Stream
    method::Symbol
    channels::Int
    lag::Int
    opening::Int
    clock::Clock
    handle::Handle
    result::Handle
    was_dead::Vector{Bool}
    busy::ReentrantLock
end

function Stream(method::Name; channels=1, options...)
    which, count = method_number(method), Int(whole("channels", channels))
    handle = with_settings(own -> Handle(:spf_stream_new, :spf_stream_free, which, own, count), options)
    return Stream(Symbol(method), count, size_of(handle, :spf_stream_lag),
                  size_of(handle, :spf_stream_opening), Clock(options), handle,
                  Handle(:spf_result_new, :spf_result_free), fill(false, count), ReentrantLock())
end

Base.close(stream::Stream) = lock(() -> foreach(close, (stream.handle, stream.result)), stream.busy)

Base.show(io::IO, stream::Stream) =
    print(io, "SparseFilt.Stream(:$(stream.method); channels=$(stream.channels), lag=$(stream.lag))")

"Calls a C function that takes the stream first and the result last."
function advance!(stream::Stream, name::Symbol, inputs...)::Result
    lock(stream.busy) do
        if stream.handle.pointer == C_NULL
            refuse("this Stream is closed, or is a copy; make one in each process that needs it")
        end
        checked(name, stream.handle, inputs..., stream.result)
        n = size_of(stream.result, :spf_result_samples)
        shape = stream.channels == 1 ? zeros(n) : zeros(n, stream.channels)
        r = read_result(stream.result, stream.method, shape, stream.clock)
        warn_of_outcomes(r, stream.was_dead)
        stream.was_dead .= r.status .!= :ok
        offset = size_of(stream.result, :spf_result_offset)
        Result(r.method, getfield(r, :components), (; getfield(r, :figures)..., offset))
    end
end

function Base.push!(stream::Stream, block)::Result
    y = two_dimensional("block", dense_real("block", block))
    n, channels = size(y, 1), size(y, 2)
    if isempty(y) || (stream.channels == 1 && n == 1)
        n, channels = length(y), stream.channels
    elseif stream.channels > 1 && ndims(y) < 2
        n, channels = 1, n
    end
    return advance!(stream, :spf_stream_push, y, n, channels, 1, n)
end

"""
    r = SparseFilt.finish!(stream)

End a [`SparseFilt.Stream`](@ref), and return all that had not come out.
"""
finish!(stream::Stream)::Result = advance!(stream, :spf_stream_finish)
