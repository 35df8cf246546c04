/* Turns a result handle into a struct, and its bad outcomes into warnings. */
#include "gateway.h"

#include <string.h>

mxArray *add_field(mxArray *record, const char *name, mxArray *value)
{
    int field = mxAddField(record, name);
    if (field < 0)
        fail(SPF_OUT_OF_MEMORY, "out of memory for the field %s", name);
    mxSetFieldByNumber(record, 0, field, value);
    return value;
}

static double *add_matrix(mxArray *record, const char *name, size_t rows, size_t columns)
{
    return parts_of(add_field(record, name, new_matrix(rows, columns))).real;
}

static void add_components(mxArray *record, const spf_result *result, const mxArray *y)
{
    size_t samples = spf_result_samples(result), columns = spf_result_columns(result);
    for (int which = 0; spf_component_name(which); which++) {
        if (!spf_result_has(result, which))
            continue;
        array_parts to = parts_of(add_field(record, spf_component_name(which), new_array_like(y)));
        check(spf_result_component(result, which, to.real, to.imaginary, samples, columns,
                                   to.stride, to.stride * samples));
    }
}

static void add_figures(mxArray *record, const spf_result *result)
{
    size_t channels = spf_result_channels(result), terms = spf_result_lambda_count(result);
    double *cost = add_matrix(record, "cost", 1, channels);
    double *gap = add_matrix(record, "gap", 1, channels);
    double *iterations = add_matrix(record, "iterations", 1, channels);
    mxArray *flags = add_field(record, "converged", mxCreateLogicalMatrix(1, (mwSize)channels));
    mxLogical *converged = mxGetLogicals(flags);
    double *sigma = add_matrix(record, "sigma", 1, channels);
    double *lambda = add_matrix(record, "lambda", terms, channels);
    double *status = add_matrix(record, "status", 1, channels);
    mxArray *messages = add_field(record, "message", mxCreateCellMatrix(1, (mwSize)channels));
    double *cutoff = add_matrix(record, "cutoff", 1, channels);

    for (size_t j = 0; j < channels; j++) {
        size_t spent;
        int done, outcome;
        char message[SPF_MESSAGE_SIZE];
        check(spf_result_cost(result, j, &cost[j]));
        check(spf_result_gap(result, j, &gap[j]));
        check(spf_result_iterations(result, j, &spent));
        check(spf_result_converged(result, j, &done));
        check(spf_result_sigma(result, j, &sigma[j]));
        check(spf_result_cutoff(result, j, &cutoff[j]));
        for (size_t term = 0; term < terms; term++)
            check(spf_result_lambda(result, j, term, &lambda[j * terms + term]));
        check(spf_result_status(result, j, &outcome, message));
        iterations[j] = (double)spent;
        converged[j] = done != 0;
        status[j] = outcome;
        mxSetCell(messages, (mwIndex)j, mxCreateString(message));
    }
}

static void add_motion(mxArray *record, const spf_result *result)
{
    size_t channels = spf_result_channels(result);
    double *moving = add_matrix(record, "time_in_motion", 1, channels);
    double *removed = add_matrix(record, "variance_removed", 1, channels);
    double *left = add_matrix(record, "motion_left", 1, channels);
    for (size_t j = 0; j < channels; j++)
        check(spf_result_motion(result, j, &moving[j], &removed[j], &left[j]));
}

/* For each channel, a struct array of its warnings. */
static void add_warnings(mxArray *record, const spf_result *result)
{
    const char *fields[] = {"kind", "message"};
    size_t channels = spf_result_channels(result);
    mxArray *all = add_field(record, "warnings", mxCreateCellMatrix(1, (mwSize)channels));
    for (size_t j = 0; j < channels; j++) {
        size_t count = 0;
        check(spf_result_warning_count(result, j, &count));
        mxArray *own = mxCreateStructMatrix((mwSize)count, 1, (int)COUNT(fields), fields);
        mxSetCell(all, (mwIndex)j, own);
        for (size_t k = 0; k < count; k++) {
            int kind;
            char message[SPF_MESSAGE_SIZE];
            check(spf_result_warning(result, j, k, &kind, message));
            mxSetField(own, (mwIndex)k, "kind", mxCreateString(spf_warning_name(kind)));
            mxSetField(own, (mwIndex)k, "message", mxCreateString(message));
        }
    }
}

static void add_option(mxArray *record, const char *name, const option *given)
{
    double *values = add_matrix(record, name, given ? given->count : 0, given ? 1 : 0);
    for (size_t k = 0; given && k < given->count; k++)
        values[k] = given->numbers[k];
}

static int is_tested(const spf_result *result)
{
    int tested = 0;
    for (size_t j = 0; !tested && j < spf_result_channels(result); j++)
        check(spf_result_tested(result, j, &tested));
    return tested;
}

mxArray *convert_result(const spf_result *result, const mxArray *y, const request *job)
{
    const option *rate = find_option(job, "samplerate"), *times = find_option(job, "times");
    double first_time = rate || times ? 0 : 1;
    int has_corners = spf_method_has_feature(job->method, SPF_FEATURE_CORNERS);
    /* Programs may take fields by their places, so the events of these methods come after the figures. */
    int is_of_the_papers = job->method <= SPF_METHOD_MTVD;

    mxArray *record = mxCreateStructMatrix(1, 1, 0, NULL);
    add_components(record, result, y);
    if (spf_method_has_feature(job->method, SPF_FEATURE_EVENTS) && !is_of_the_papers)
        add_field(record, "events", list_events(result, job->method, first_time));
    if (spf_method_has_feature(job->method, SPF_FEATURE_SEGMENTS))
        add_field(record, "segments", list_segments(result));
    add_figures(record, result);
    add_warnings(record, result);
    add_option(record, "sample_rate", rate);
    add_option(record, "times", times);
    if (is_of_the_papers)
        add_field(record, "events", list_events(result, job->method, first_time));
    if (has_corners)
        add_field(record, "corners", list_corners(result, first_time));
    if (is_of_the_papers || has_corners)
        add_field(record, "tested", mxCreateLogicalScalar(is_tested(result)));
    if (spf_result_has(result, SPF_COMPONENT_BASELINE)) {
        size_t samples = spf_result_samples(result), columns = spf_result_columns(result);
        double *to = parts_of(add_field(record, "detrended", new_array_like(y))).real;
        check(spf_result_detrended(result, to, samples, columns, 1, samples));
    }
    if (spf_method_has_feature(job->method, SPF_FEATURE_MOTION))
        add_motion(record, result);
    return record;
}

/* One warning for all the channels that have one of this kind. */
static void warn_of_kind(const mxArray *all, const char *kind)
{
    char text[TEXT_SIZE], message[SPF_MESSAGE_SIZE];
    size_t channels = mxGetNumberOfElements(all), count = 0, first = 0;
    for (size_t j = channels; j-- > 0;) {
        const mxArray *own = mxGetCell(all, (mwIndex)j);
        for (size_t k = 0; k < mxGetNumberOfElements(own); k++) {
            mxGetString(mxGetField(own, (mwIndex)k, "kind"), text, sizeof text);
            if (strcmp(text, kind) == 0) {
                mxGetString(mxGetField(own, (mwIndex)k, "message"), message, sizeof message);
                count++;
                first = j;
            }
        }
    }
    make_identifier(kind, text);
    if (count > 0 && channels == 1)
        mexWarnMsgIdAndTxt(text, "%s", message);
    else if (count > 0)
        mexWarnMsgIdAndTxt(text, "%d of %d channels have this warning; channel %d: %s", (int)count,
                           (int)channels, (int)first + 1, message);
}

/* It reads the struct, because a warning can be turned into an error: the workspace must be trimmed. */
void warn_of_outcomes(const mxArray *converted, char *was_dead)
{
    const mxArray *statuses = mxGetField(converted, 0, "status");
    const double *status = parts_of(statuses).real;
    const mxLogical *converged = mxGetLogicals(mxGetField(converted, 0, "converged"));
    size_t channels = mxGetNumberOfElements(statuses);
    size_t dead = 0, first_dead = 0, unfinished = 0, first_unfinished = 0;
    for (size_t j = channels; j-- > 0;) {
        int is_dead = status[j] != SPF_OK;
        if (is_dead && !(was_dead && was_dead[j])) {
            dead++;
            first_dead = j;
        } else if (!is_dead && !converged[j]) {
            unfinished++;
            first_unfinished = j;
        }
        if (was_dead)
            was_dead[j] = (char)is_dead;
    }
    if (dead > 0) {
        char cause[SPF_MESSAGE_SIZE];
        const mxArray *messages = mxGetField(converted, 0, "message");
        mxGetString(mxGetCell(messages, (mwIndex)first_dead), cause, sizeof cause);
        mexWarnMsgIdAndTxt("sparsefilt:deadChannel",
                           "%d of %d channels were not solved and are NaN; channel %d: %s",
                           (int)dead, (int)channels, (int)first_dead + 1, cause);
    }
    if (unfinished > 0) {
        double gap = parts_of(mxGetField(converted, 0, "gap")).real[first_unfinished];
        mexWarnMsgIdAndTxt("sparsefilt:notConverged",
                           "%d of %d channels did not converge; channel %d stopped at a gap of "
                           "%.2g. Raise MaxIterations or Tolerance",
                           (int)unfinished, (int)channels, (int)first_unfinished + 1, gap);
    }
    for (int kind = 0; spf_warning_name(kind); kind++)
        warn_of_kind(mxGetField(converted, 0, "warnings"), spf_warning_name(kind));
}
