# julia --project conformance.jl FOLDER: runs every JSON case in FOLDER.
#
# A case names a function (call), its signal (y) and its other arguments (args). It expects either
# each output (outputs), or the optimal cost with the denoised signal.

using SparseFilt

include("json.jl")
include("support.jl")

numbers(value) = value isa Vector ? Float64.(value) : value

function check_case(file)
    spec = parse_json(read(file, String))
    call = getfield(SparseFilt, Symbol(last(split(spec["call"], '.'))))
    y = numbers(spec["y"])
    inputs = Any[numbers(argument["value"]) for argument in spec["args"]]
    low, high = extrema(filter(!isnan, y))
    if haskey(spec, "outputs")
        results = call(y, inputs...)
        results isa Tuple || (results = (results,))
        for (k, output) in enumerate(spec["outputs"])
            expected = numbers(vcat(output["values"]))
            # A signal may be nearly zero, so its error is weighed against the input's range too.
            is_signal = output["size"][1] > 1
            scale = maximum([abs.(filter(!isnan, expected)); is_signal * (high - low)])
            expect_close(vcat(results[k]), expected, spec["tolerance"] * scale, "output $k")
        end
    else
        names = Symbol.(lowercase.(inputs[1:2:end]))
        r = call(y; zip(names, inputs[2:2:end])...)
        @assert r.converged "it stopped at a gap of $(r.gap)"
        expect_close(r.cost, spec["cost"], 1e-7 * abs(spec["cost"]), "cost")
        # A case leaves the bridge over missing samples open, but there must be one.
        @assert all(isfinite, r.denoised) "denoised is not finite"
        expected = numbers(spec["denoised"])
        r.denoised[isnan.(expected)] .= NaN
        expect_close(r.denoised, expected, spec["tolerance"] * (high - low), "denoised")
    end
end

length(ARGS) == 1 || error("usage: conformance.jl FOLDER")
cases = filter(endswith(".json"), readdir(ARGS[1]))
isempty(cases) && error("there is no .json case in $(ARGS[1])")
exit(run_checks([name => () -> check_case(joinpath(ARGS[1], name)) for name in cases]) > 0)
