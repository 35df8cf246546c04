# Live streams.

test("a_stream_gives_the_whole_records_answer") do
    y = sample_signal(900)
    y, options = [y -y], (cutoff=0.05, sigma=0.2, sample_rate=2)
    stream = SparseFilt.Stream(:tara; channels=2, options...)
    @assert (stream.channels, stream.lag) == (2, 160) && stream.opening > 160
    parts = [push!(stream, y[rows, :]) for rows in (1:0, 1:7, 8:600)]
    push!(parts, push!(stream, y[601, :]), push!(stream, y[602:end, :]), SparseFilt.finish!(stream))
    @assert [r.offset for r in parts] == cumsum([0; [size(r.steps, 1) for r in parts[1:end - 1]]])
    expect_close(reduce(vcat, r.denoised for r in parts), tara(y; options...).denoised, 0.01, "denoised")
    steps = [(e.channel, e.start, e.time) for r in parts for e in r.events if e.kind == :step]
    @assert steps == [(1, 451, 225), (2, 451, 225)]
    @assert occursin("0×2 samples", repr(MIME("text/plain"), parts[1]))
end

test("a_lone_channel_takes_any_numbers") do
    y = round.(100 * sample_signal(300))
    made() = SparseFilt.Stream(:tvd; lag=50)
    expected = push!(made(), y).denoised
    @assert expected isa Vector && length(expected) >= 250
    @assert all(push!(made(), block).denoised == expected for block in (Int16.(y), Float32.(y), y'))
end

test("a_stream_refuses_and_goes_on") do
    expect_error(() -> SparseFilt.Stream(:patv), "whole record")
    expect_error(() -> SparseFilt.Stream(:tvd; channels=0), "channels")
    stream = SparseFilt.Stream(:tvd; lag=20)
    expect_error(() -> push!(stream, ones(5, 3)), "3 channels")
    expect_error(() -> push!(stream, [1, Inf]), "Inf")
    expect_error(() -> push!(stream, [1im]), "complex")
    push!(stream, 1:4)
    @assert length(SparseFilt.finish!(stream).steps) == 4
    expect_error(() -> push!(stream, 1), "finished")
    close(stream)
    expect_error(() -> push!(stream, 1), "closed")
end

test("a_dead_channel_is_reported_once") do
    stream, log = SparseFilt.Stream(:tvd; lag=20, sigma=1), IOBuffer()
    parts = with_logger(() -> [push!(stream, fill(missing, 50)) for _ in 1:3], SimpleLogger(log))
    @assert all(r.status == :bad_data for r in parts)
    @assert length(collect(eachmatch(r"too few of its latest", String(take!(log))))) == 1
end
