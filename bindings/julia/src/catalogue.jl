# The library's catalogue of methods.

const MESSAGE_SIZE = 1024 # SPF_MESSAGE_SIZE
const FEATURES = (:complex, :image, :events, :errors, :probabilities, :segments, :corners,
                  :uneven_times, :peaks, :motion) # spf_feature
const OPTION_KINDS = [:number, :whole, :flag, :per_term, :choice, :per_sample] # spf_option_kind
const DEFAULT_KINDS = [:required, :number, :choice, :rule] # spf_default_kind

new_text()::Vector{UInt8} = Vector{UInt8}(undef, MESSAGE_SIZE)
text_of(buffer::Vector{UInt8})::String = GC.@preserve buffer unsafe_string(pointer(buffer))

method_number(name::Name)::Cint = fetched(Cint, :spf_method_from_name, String(name))

has_feature(method::Cint, feature::Symbol)::Bool =
    call(Cint, :spf_method_has_feature, method, Cint(findfirst(==(feature), FEATURES) - 1)) != 0

function takes_option(method::Cint, wanted::String)::Bool
    name = new_text()
    return any(0:Int(call(Csize_t, :spf_method_option_count, method)) - 1) do index
        checked(:spf_option_describe, method, index, name, C_NULL, C_NULL)
        text_of(name) == wanted
    end
end

"Each spf_component with its name."
function component_names()::Vector{Pair{Cint,Symbol}}
    found = Pair{Cint,Symbol}[]
    for which in Iterators.countfrom(Cint(0))
        name = call(Cstring, :spf_component_name, which)
        name == C_NULL && return found
        push!(found, which => Symbol(unsafe_string(name)))
    end
end

"SampleRate becomes :sample_rate."
keyword(name::String)::Symbol = Symbol(lowercase(replace(name, r"\B([A-Z])" => s"_\1")))

function describe_option(method::Cint, index::Int)::NamedTuple
    name, meaning, allowed, words = (new_text() for _ in 1:4)
    kind, source, count = Ref{Cint}(), Ref{Cint}(), Ref{Csize_t}()
    low, high, number = Ref(0.0), Ref(0.0), Ref(0.0)
    checked(:spf_option_describe, method, index, name, meaning, kind)
    checked(:spf_option_allowed, method, index, low, high, count, allowed)
    checked(:spf_option_default, method, index, source, number, words)
    choices = map(0:Int(count[]) - 1) do k
        choice = new_text()
        checked(:spf_option_choice, method, index, k, choice)
        Symbol(text_of(choice))
    end
    left_out = get(DEFAULT_KINDS, source[] + 1, :rule)
    fixed = left_out == :number ? number[] : left_out == :choice ? Symbol(text_of(words)) : nothing
    return (name=keyword(text_of(name)), meaning=text_of(meaning),
            kind=get(OPTION_KINDS, kind[] + 1, :unknown), range=(low[], high[]), choices=choices,
            allowed=text_of(allowed), required=left_out == :required, default=fixed,
            rule=left_out == :rule ? text_of(words) : "")
end

function describe_method(method::Cint)::NamedTuple
    name, summary = new_text(), new_text()
    checked(:spf_method_describe, method, name, summary)
    returns(which) = call(Cint, :spf_method_has_component, method, which) != 0
    options = 0:Int(call(Csize_t, :spf_method_option_count, method)) - 1
    return (name=Symbol(text_of(name)), summary=text_of(summary),
            components=Symbol[name for (which, name) in component_names() if returns(which)],
            features=Symbol[feature for feature in FEATURES if has_feature(method, feature)],
            lambda_count=Int(call(Csize_t, :spf_method_lambda_count, method)),
            options=NamedTuple[describe_option(method, index) for index in options])
end

"""
    SparseFilt.catalogue()

Every method, as a named tuple of its `name`, `summary`, `components`, `features` (any of
`:complex`, `:image`, `:events`, `:errors`, `:probabilities`, `:segments`, `:corners`,
`:uneven_times`, `:peaks` and `:motion`), `lambda_count` and `options`. The method `:filter` is [`lowpass`](@ref) and [`highpass`](@ref).

An option has a `name`, a `meaning` and a `kind`: `:number`, `:whole`, `:flag`, `:per_term`,
`:per_sample` or `:choice`. It takes the numbers in `range` or the names in `choices`, which `allowed`
puts in words.
It is `required`, or has a fixed `default`, or else follows the `rule`.
"""
catalogue()::Vector{NamedTuple} =
    [describe_method(Cint(number)) for number in 0:call(Cint, :spf_method_count) - 1]
