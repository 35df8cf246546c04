/* The layer 1 functions whose outputs are not signals: soft, ABfilt and BAfilt. */
#include "gateway.h"

#include <string.h>

static int same_size(const mxArray *a, const mxArray *b)
{
    size_t dimensions = (size_t)mxGetNumberOfDimensions(a);
    return dimensions == (size_t)mxGetNumberOfDimensions(b) &&
           memcmp(mxGetDimensions(a), mxGetDimensions(b), dimensions * sizeof(mwSize)) == 0;
}

/* The library takes the two parts as separate vectors, which interleaved arrays are not. */
static void soft_complex(array_parts x, size_t n, const double *t, size_t count, array_parts y)
{
    double *copy = mxCalloc(4 * n + 1, sizeof(double)), *shrunk = copy + 2 * n;
    for (size_t i = 0; i < n; i++) {
        copy[i] = x.real[i * x.stride];
        copy[n + i] = x.imaginary[i * x.stride];
    }
    check(spf_soft_complex(copy, copy + n, n, t, count, shrunk, shrunk + n));
    for (size_t i = 0; i < n; i++) {
        y.real[i * y.stride] = shrunk[i];
        y.imaginary[i * y.stride] = shrunk[n + i];
    }
    mxFree(copy);
}

void call_soft(const char *name, mex_call call)
{
    if (call.inputs != 2)
        fail(SPF_INVALID_ARGUMENT, "usage: %s(x, T)", name);
    const mxArray *x = read_array(call.in[0], "x"), *t = read_real_array(call.in[1], "T");
    size_t n = mxGetNumberOfElements(x), count = mxGetNumberOfElements(t);
    if (count != 1 && !same_size(x, t))
        fail(SPF_INVALID_ARGUMENT, "the sizes of x and T must agree wherever neither is 1");
    mxArray *y = new_array_like(x);
    if (mxIsComplex(x))
        soft_complex(parts_of(x), n, parts_of(t).real, count, parts_of(y));
    else
        check(spf_soft(parts_of(x).real, n, parts_of(t).real, count, parts_of(y).real));
    call.out[0] = y;
}

static mxArray *sparse_matrix(const spf_toeplitz *matrix)
{
    size_t room = matrix->columns * matrix->count;
    mxArray *array =
        mxCreateSparse((mwSize)matrix->rows, (mwSize)matrix->columns, (mwSize)room, mxREAL);
    double *values = parts_of(array).real;
    mwIndex *rows = mxGetIr(array), *starts = mxGetJc(array);

    mwIndex stored = 0;
    for (size_t j = 0; j < matrix->columns; j++) {
        starts[j] = stored;
        /* Rows must rise within a column, and a sparse matrix must store no zeros. */
        for (size_t k = matrix->count; k-- > 0;) {
            ptrdiff_t i = (ptrdiff_t)j - matrix->first - (ptrdiff_t)k;
            if (i >= 0 && (size_t)i < matrix->rows && matrix->taps[k] != 0) {
                rows[stored] = (mwIndex)i;
                values[stored++] = matrix->taps[k];
            }
        }
    }
    starts[matrix->columns] = stored;
    return array;
}

static mxArray *row_of_taps(const spf_toeplitz *matrix)
{
    mxArray *row = new_matrix(1, matrix->count);
    memcpy(parts_of(row).real, matrix->taps, matrix->count * sizeof(double));
    return row;
}

void call_filter_matrices(const char *name, mex_call call)
{
    int is_ab = strcmp(name, "ABfilt") == 0;
    if (is_ab && call.inputs == 4)
        fail(SPF_INVALID_ARGUMENT, "usage: ABfilt(d, fc, N). ABfilt(d, fc, N, K) is SASS's own: "
                                   "put the SASS folder before sparsefilt's on the path");
    if (call.inputs != 3)
        fail(SPF_INVALID_ARGUMENT, "usage: %s(d, fc, N)", name);
    int d = read_count(call.in[0], "d");
    double fc = read_number(call.in[1], "fc");
    size_t n = (size_t)read_count(call.in[2], "N");

    spf_toeplitz m[4];
    check((is_ab ? spf_abfilt : spf_bafilt)(d, fc, n, &m[0], &m[1], &m[2], &m[3]));
    for (int k = 0; k < call.outputs && k < 7; k++)
        call.out[k] = k < 4 ? sparse_matrix(&m[k]) : row_of_taps(&m[k - 4]);
}
