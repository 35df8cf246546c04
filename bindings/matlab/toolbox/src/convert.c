/* Between the host's arrays and C values. */
#include "gateway.h"

#include <limits.h>

/* The host frees the returned array when the gateway returns. */
static const mxArray *apply(const char *function, const mxArray *array)
{
    mxArray *input = (mxArray *)array, *output = NULL;
    mexCallMATLAB(1, &output, 1, &input, function);
    return output;
}

/* Octave loses memory if it is asked for the class of a range. */
int is_object(const mxArray *array, const char *class_name)
{
    return !mxIsNumeric(array) && mxIsClass(array, class_name);
}

int is_text(const mxArray *array)
{
    return mxIsChar(array) || is_object(array, "string");
}

void read_text(const mxArray *array, const char *name, char text[TEXT_SIZE])
{
    if (!is_text(array))
        fail(SPF_INVALID_ARGUMENT, "%s must be text, not %s", name, mxGetClassName(array));
    /* A string object is opaque to the C API. */
    if (!mxIsChar(array))
        array = apply("char", array);
    if (mxGetM(array) > 1 || mxGetString(array, text, TEXT_SIZE) != 0)
        fail(SPF_INVALID_ARGUMENT, "%s must be one row of fewer than %d characters", name,
             TEXT_SIZE);
}

/* A full double array with the same values. */
const mxArray *read_array(const mxArray *array, const char *name)
{
    if (!mxIsNumeric(array) && !mxIsLogical(array))
        fail(SPF_INVALID_ARGUMENT, "%s must be numeric, not %s", name, mxGetClassName(array));
    if (mxIsSparse(array))
        fail(SPF_INVALID_ARGUMENT, "%s is sparse; pass full(%s)", name, name);
    if (!mxIsDouble(array))
        array = apply("double", array);
    /* Octave rebuilds a range or a complex array when its data is first read, and loses the memory
     * of any dimensions that were read before. */
    (void)parts_of(array);
    return array;
}

const mxArray *read_real_array(const mxArray *array, const char *name)
{
    array = read_array(array, name);
    if (mxIsComplex(array))
        fail(SPF_BAD_DATA, "%s is complex, but must be real", name);
    return array;
}

void require_two_dimensions(const mxArray *array, const char *name)
{
    int dimensions = (int)mxGetNumberOfDimensions(array);
    if (dimensions > 2)
        fail(SPF_INVALID_ARGUMENT, "%s has %d dimensions; reshape it to one channel a column", name,
             dimensions);
}

double read_number(const mxArray *array, const char *name)
{
    int numeric = mxIsNumeric(array) || mxIsLogical(array);
    if (!numeric || mxIsComplex(array) || mxGetNumberOfElements(array) != 1)
        fail(SPF_INVALID_ARGUMENT, "%s must be one real number, not a %.0f x %.0f %s%s", name,
             (double)mxGetM(array), (double)mxGetN(array),
             numeric && mxIsComplex(array) ? "complex " : "", mxGetClassName(array));
    return mxGetScalar(read_array(array, name));
}

int read_count(const mxArray *array, const char *name)
{
    double value = read_number(array, name);
    if (!(value >= 0 && value <= INT_MAX) || value != (int)value)
        fail(SPF_INVALID_ARGUMENT, "%s is %.17g, but must be a whole number from 0 to %d", name,
             value, INT_MAX);
    return (int)value;
}

array_parts parts_of(const mxArray *array)
{
#if MX_HAS_INTERLEAVED_COMPLEX
    if (!mxIsComplex(array))
        return (array_parts){mxGetDoubles(array), NULL, 1};
    double *pairs = (double *)mxGetComplexDoubles(array);
    return (array_parts){pairs, pairs ? pairs + 1 : NULL, 2};
#else
    return (array_parts){mxGetPr(array), mxIsComplex(array) ? mxGetPi(array) : NULL, 1};
#endif
}

mxArray *new_matrix(size_t rows, size_t columns)
{
    return mxCreateDoubleMatrix((mwSize)rows, (mwSize)columns, mxREAL);
}

/* Zeros of the same size, complex if `model` is. */
mxArray *new_array_like(const mxArray *model)
{
#if defined(HAVE_OCTAVE) && MX_HAS_INTERLEAVED_COMPLEX
    /* Octave 7 gives a new interleaved array only half the memory that it needs. */
    if (mxIsComplex(model)) {
        mxArray *array = mxCreateDoubleMatrix(0, 0, mxCOMPLEX);
        mxSetDimensions(array, mxGetDimensions(model), mxGetNumberOfDimensions(model));
        mxSetComplexDoubles(array, mxCalloc(mxGetNumberOfElements(model), sizeof(mxComplexDouble)));
        return array;
    }
#endif
    return mxCreateNumericArray(mxGetNumberOfDimensions(model), mxGetDimensions(model),
                                mxDOUBLE_CLASS, mxIsComplex(model) ? mxCOMPLEX : mxREAL);
}
