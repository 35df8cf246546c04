/* Layer 2: sparsefilt_mex('solve', method, y, name, value, ...). */
#include "gateway.h"

static int run_solver(const request *job, spf_solver *solver, spf_result *result)
{
    size_t down = job->y.stride, across = job->y.stride * job->samples;
    if (job->y.imaginary)
        return spf_solve_complex(solver, job->y.real, job->y.imaginary, job->samples,
                                 job->channels, down, across, result);
    return spf_solve(solver, job->y.real, job->samples, job->channels, down, across, result);
}

/* Always returns. The result belongs to the workspace. */
static int solve(const request *job, progress_display *display, spf_result **result)
{
    spf_solver *solver = NULL;
    int status = open_workspace(job, &solver, result);
    if (status == SPF_OK)
        status = spf_solver_set_progress(solver, report_progress, display);
    if (status == SPF_OK)
        status = run_solver(job, solver, *result);
    close_solver(job, status);
    return status;
}

/* These classes are opaque to the C API. */
static int has_dates(mex_call call)
{
    int found = is_object(call.in[1], "timetable");
    for (int k = 3; k < call.inputs; k += 2)
        found |= is_object(call.in[k], "datetime") || is_object(call.in[k], "duration");
    return found;
}

void call_solve(const char *name, mex_call call)
{
    (void)name;
    if (call.inputs < 2)
        fail(SPF_INVALID_ARGUMENT, "y is missing: the arguments are y, Name, Value, ...");
    if (has_dates(call)) {
        mexCallMATLAB(1, call.out, call.inputs, (mxArray **)call.in,
                      "sparsefilt.internal.solve_with_dates");
        return;
    }
    char method[TEXT_SIZE];
    read_text(call.in[0], "the method", method);
    request job = {0};
    check(spf_method_from_name(method, &job.method));

    const mxArray *y = read_array(call.in[1], "y");
    require_two_dimensions(y, "y");
    int is_row = mxGetM(y) == 1;
    job.y = parts_of(y);
    job.samples = is_row ? mxGetN(y) : mxGetM(y);
    job.channels = is_row ? 1 : mxGetN(y);

    read_options(call, 2, &job);

    spf_result *result = NULL;
    progress_display display = start_progress(method);
    int status = solve(&job, &display, &result);
    end_progress(&display, status);
    check(status);

    mxArray *converted = convert_result(result, y, &job);
    mxFree(job.options);
    trim_workspace();
    warn_of_outcomes(converted, NULL);
    call.out[0] = converted;
}
