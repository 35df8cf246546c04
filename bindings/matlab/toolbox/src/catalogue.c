/* The library's catalogue of methods as a struct array: sparsefilt_mex('catalogue'). */
#include "gateway.h"

/* By spf_option_kind and by spf_feature. */
static const char *const KINDS[] = {"number", "whole", "flag", "per_term", "choice", "per_sample"};
static const char *const FEATURES[] = {"complex",       "image",    "events",  "errors",
                                       "probabilities", "segments", "corners", "uneven_times",
                                       "peaks", "motion"};

/* A row of cells with the names for which `has` holds. */
static mxArray *names_where(int (*has)(int, int), int method, const char *(*name_of)(int))
{
    mwSize count = 0;
    for (int k = 0; name_of(k); k++)
        count += has(method, k) != 0;
    mxArray *names = mxCreateCellMatrix(1, count);
    mwIndex next = 0;
    for (int k = 0; name_of(k); k++) {
        if (has(method, k))
            mxSetCell(names, next++, mxCreateString(name_of(k)));
    }
    return names;
}

static const char *feature_name(int feature)
{
    return (size_t)feature < COUNT(FEATURES) ? FEATURES[feature] : NULL;
}

static void add_allowed(mxArray *options, int method, size_t index)
{
    char text[SPF_MESSAGE_SIZE];
    size_t count = 0;
    mxArray *range = new_matrix(1, 2);
    double *ends = parts_of(range).real;
    check(spf_option_allowed(method, index, &ends[0], &ends[1], &count, text));
    mxSetField(options, (mwIndex)index, "range", range);
    mxSetField(options, (mwIndex)index, "allowed", mxCreateString(text));
    mxArray *choices = mxCreateCellMatrix(1, (mwSize)count);
    mxSetField(options, (mwIndex)index, "choices", choices);
    for (size_t k = 0; k < count; k++) {
        check(spf_option_choice(method, index, k, text));
        mxSetCell(choices, (mwIndex)k, mxCreateString(text));
    }
}

static void add_default(mxArray *options, int method, size_t index)
{
    char text[SPF_MESSAGE_SIZE];
    int kind;
    double number;
    check(spf_option_default(method, index, &kind, &number, text));
    mxArray *fixed = kind == SPF_DEFAULT_NUMBER   ? mxCreateDoubleScalar(number)
                     : kind == SPF_DEFAULT_CHOICE ? mxCreateString(text)
                                                  : new_matrix(0, 0);
    mwIndex row = (mwIndex)index;
    mxSetField(options, row, "required", mxCreateLogicalScalar(kind == SPF_DEFAULT_REQUIRED));
    mxSetField(options, row, "default", fixed);
    mxSetField(options, row, "rule", mxCreateString(kind == SPF_DEFAULT_RULE ? text : ""));
}

static mxArray *options_of(int method)
{
    const char *fields[] = {"name",    "meaning",  "kind",    "range", "choices",
                            "allowed", "required", "default", "rule"};
    size_t count = spf_method_option_count(method);
    mxArray *options = mxCreateStructMatrix(1, (mwSize)count, (int)COUNT(fields), fields);
    for (size_t k = 0; k < count; k++) {
        char name[SPF_MESSAGE_SIZE], meaning[SPF_MESSAGE_SIZE];
        int kind;
        check(spf_option_describe(method, k, name, meaning, &kind));
        const char *kind_name = (size_t)kind < COUNT(KINDS) ? KINDS[kind] : "unknown";
        mxSetField(options, (mwIndex)k, "name", mxCreateString(name));
        mxSetField(options, (mwIndex)k, "meaning", mxCreateString(meaning));
        mxSetField(options, (mwIndex)k, "kind", mxCreateString(kind_name));
        add_allowed(options, method, k);
        add_default(options, method, k);
    }
    return options;
}

void call_catalogue(const char *command, mex_call call)
{
    (void)command;
    const char *fields[] = {"name", "summary", "components", "features", "lambda_count", "options"};
    int count = spf_method_count();
    mxArray *all = mxCreateStructMatrix(1, (mwSize)count, (int)COUNT(fields), fields);
    for (int method = 0; method < count; method++) {
        char name[SPF_MESSAGE_SIZE], summary[SPF_MESSAGE_SIZE];
        check(spf_method_describe(method, name, summary));
        mwIndex k = (mwIndex)method;
        mxSetField(all, k, "name", mxCreateString(name));
        mxSetField(all, k, "summary", mxCreateString(summary));
        mxSetField(all, k, "components",
                   names_where(spf_method_has_component, method, spf_component_name));
        mxSetField(all, k, "features", names_where(spf_method_has_feature, method, feature_name));
        mxSetField(all, k, "lambda_count",
                   mxCreateDoubleScalar((double)spf_method_lambda_count(method)));
        mxSetField(all, k, "options", options_of(method));
    }
    call.out[0] = all;
}
