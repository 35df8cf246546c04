/* Layer 2: sparsefilt_mex('solve', method, y, name, value, ...). */
#include "gateway.h"

typedef struct {
    char name[TEXT_SIZE], text[TEXT_SIZE];
    int is_text;
    const double *numbers;
    size_t count;
} option;

/* Everything that a solve needs, in a form that takes no further call to the host. */
typedef struct {
    int method;
    option *options;
    size_t option_count;
    array_parts y;
    size_t samples, channels;
} request;

static void read_option(const mxArray *name, const mxArray *value, option *read)
{
    read_text(name, "an option's name", read->name);
    if (!value)
        fail(SPF_INVALID_ARGUMENT, "option '%s' has no value", read->name);
    read->is_text = is_text(value);
    if (read->is_text) {
        read_text(value, read->name, read->text);
    } else {
        value = read_real_array(value, read->name);
        read->numbers = parts_of(value).real;
        read->count = mxGetNumberOfElements(value);
    }
}

static int make_solver(const request *job, spf_solver **solver)
{
    spf_settings *settings = NULL;
    int status = spf_settings_new(&settings);
    for (size_t k = 0; status == SPF_OK && k < job->option_count; k++) {
        const option *o = &job->options[k];
        status = o->is_text ? spf_settings_set_text(settings, o->name, o->text)
                            : spf_settings_set_numbers(settings, o->name, o->numbers, o->count);
    }
    if (status == SPF_OK)
        status = spf_solver_new(job->method, settings, solver);
    spf_settings_free(settings);
    return status;
}

static int run_solver(const request *job, spf_solver *solver, spf_result *result)
{
    size_t down = job->y.stride, across = job->y.stride * job->samples;
    if (job->y.imaginary)
        return spf_solve_complex(solver, job->y.real, job->y.imaginary, job->samples,
                                 job->channels, down, across, result);
    return spf_solve(solver, job->y.real, job->samples, job->channels, down, across, result);
}

/* Always returns, and then the only live handle is the result of a solve that succeeded. */
static int solve(const request *job, progress_display *display, spf_result **result)
{
    spf_solver *solver = NULL;
    int status = make_solver(job, &solver);
    if (status == SPF_OK)
        status = spf_solver_set_progress(solver, report_progress, display);
    if (status == SPF_OK)
        status = spf_result_new(result);
    if (status == SPF_OK)
        status = run_solver(job, solver, *result);
    spf_solver_free(solver);
    if (status != SPF_OK)
        spf_result_free(*result);
    return status;
}

void call_solve(const char *name, mex_call call)
{
    (void)name;
    if (call.inputs < 2)
        fail(SPF_INVALID_ARGUMENT, "y is missing: the arguments are y, Name, Value, ...");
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

    job.options = mxCalloc((size_t)call.inputs / 2, sizeof(option));
    for (int k = 2; k < call.inputs; k += 2)
        read_option(call.in[k], k + 1 < call.inputs ? call.in[k + 1] : NULL,
                    &job.options[job.option_count++]);

    spf_result *result = NULL;
    progress_display display = start_progress(method);
    int status = solve(&job, &display, &result);
    if (status == SPF_OK)
        hold_result(result);
    end_progress(&display, status);
    mxFree(job.options);
    if (status == SPF_CANCELLED)
        pass_on_interrupt();
    check(status);

    mxArray *converted = convert_result(result, y, job.method);
    release_result();
    warn_of_outcomes(converted);
    call.out[0] = converted;
}
