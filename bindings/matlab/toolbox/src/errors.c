/* Raises errors without losing the one handle that lives across calls into the host. */
#include "gateway.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The result that is being converted. If the host runs out of memory in mxCreate*, it never comes
 * back to us, and the next call or the unloading of the gateway frees this. */
static spf_result *held;

void hold_result(spf_result *result)
{
    held = result;
    mexAtExit(release_result);
}

void release_result(void)
{
    spf_result_free(held);
    held = NULL;
}

/* too_short becomes sparsefilt:tooShort. */
void make_identifier(const char *name, char identifier[TEXT_SIZE])
{
    strcpy(identifier, "sparsefilt:");
    char *to = identifier + strlen(identifier);
    for (const char *from = name; *from; from++)
        *to++ = *from == '_' ? (char)toupper((unsigned char)*++from) : *from;
    *to = 0;
}

void fail(int status, const char *format, ...)
{
    char message[SPF_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);

    char identifier[TEXT_SIZE];
    make_identifier(spf_status_name(status), identifier);
    release_result();
    mexErrMsgIdAndTxt(identifier, "%s", message);
}

void check(int status)
{
    if (status != SPF_OK)
        fail(status, "%s", spf_last_error());
}
