/* The entry point: sparsefilt_mex(command, ...). Only the toolbox's .m files call it. */
#include "gateway.h"

#include <string.h>

static void call_version(const char *name, mex_call call)
{
    (void)name;
    call.out[0] = mxCreateString(spf_version());
}

static const struct {
    const char *name;
    void (*run)(const char *name, mex_call call);
} COMMANDS[] = {
    {"solve", call_solve},
    {"stream_new", call_stream_new},
    {"stream_push", call_stream_push},
    {"stream_finish", call_stream_finish},
    {"stream_free", call_stream_free},
    {"soft", call_soft},
    {"ABfilt", call_filter_matrices},
    {"BAfilt", call_filter_matrices},
    {"catalogue", call_catalogue},
    {"version", call_version},
};

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[])
{
    /* The last call may have left without returning. */
    trim_workspace();
    if (nrhs < 1)
        fail(SPF_INVALID_ARGUMENT, "call the toolbox's functions, not their gateway");
    char name[TEXT_SIZE];
    read_text(prhs[0], "the command", name);

    /* There is room for one output even if none was asked for. */
    mex_call call = {nlhs > 0 ? nlhs : 1, plhs, nrhs - 1, prhs + 1};
    for (size_t k = 0; k < COUNT(COMMANDS); k++) {
        if (strcmp(name, COMMANDS[k].name) == 0) {
            COMMANDS[k].run(name, call);
            return;
        }
    }
    call_paper(name, call);
}
