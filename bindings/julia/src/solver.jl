# Layer 2: the solver handle.

"""
    solver = SparseFilt.Solver(method; options...)
    r = solver(y)

A method, such as `:tara`, with its options. It keeps its workspace between calls, until
`close(solver)` or the garbage collector frees it. Calls from several tasks take turns.
"""
struct Solver
    method::Symbol
    clock::Clock
    handle::Handle
    result::Handle
    busy::ReentrantLock
end

set!(settings::Handle, name::String, value::Name) =
    checked(:spf_settings_set_text, settings, name, String(value))

function set!(settings::Handle, name::String, value)
    values = dense_real(name, value isa Tuple ? collect(value) : value)
    checked(:spf_settings_set_numbers, settings, name, values, length(values))
end

"Calls `use` with a settings handle that has the options."
function with_settings(use, options)
    settings = Handle(:spf_settings_new, :spf_settings_free)
    try
        for (name, value) in options
            set!(settings, String(name), is_option(name, "times") ? as_numbers(value) : value)
        end
        return use(settings)
    finally
        close(settings)
    end
end

function Solver(method::Name; options...)
    which = method_number(method)
    handle = with_settings(own -> Handle(:spf_solver_new, :spf_solver_free, which, own), options)
    return Solver(Symbol(method), Clock(options), handle, Handle(:spf_result_new, :spf_result_free),
                  ReentrantLock())
end

Base.close(solver::Solver) = lock(() -> foreach(close, (solver.handle, solver.result)), solver.busy)

Base.show(io::IO, solver::Solver) = print(io, "SparseFilt.Solver(", repr(solver.method), ")")

function solve!(solver::Solver, y::Array)
    n, channels = size(y, 1) == 1 ? (size(y, 2), 1) : (size(y, 1), size(y, 2))
    re, im, step = parts(y)
    name, data = y isa Array{Float64} ? (:spf_solve, (re,)) : (:spf_solve_complex, (re, im))
    GC.@preserve y checked(name, solver.handle, data..., n, channels, step, step * n, solver.result)
end

function (solver::Solver)(y)::Result
    values = two_dimensional("y", dense("y", y))
    r = lock(solver.busy) do
        if solver.handle.pointer == C_NULL
            refuse("this Solver is closed, or is a copy; make one in each process that needs it")
        end
        with_progress(() -> solve!(solver, values), solver.handle, solver.method)
        read_result(solver.result, solver.method, values, solver.clock)
    end
    warn_of_outcomes(r)
    return r
end

"Frees the workspace at once, since the garbage collector cannot see how large it is."
function solve_once(method::Symbol, y; options...)::Result
    solver = Solver(method; options...)
    try
        return solver(y)
    finally
        close(solver)
    end
end
