#include "base/status.h"

#include <errno.h>
#include <lstrie/lstrie.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* No options struct will ever be this large, so a larger size is an uninitialised one. */
enum { MAX_OPTIONS_SIZE = 4096 };

const char *lst_version(void)
{
    return PACKAGE_VERSION;
}

const char *lst_status_text(lst_status_t status)
{
    static const char *const texts[] = {
        [LST_OK] = "success",
        [LST_ERR_ARGUMENT] = "invalid argument",
        [LST_ERR_MEMORY] = "not enough memory",
        [LST_ERR_IO] = "cannot read or write a file",
        [LST_ERR_INPUT] = "malformed input",
        [LST_ERR_LIMIT] = "input passes a limit",
        [LST_ERR_NOT_INDEX] = "not an index",
        [LST_ERR_TRUNCATED] = "index is cut short",
        [LST_ERR_DAMAGED] = "index is damaged",
        [LST_ERR_VERSION] = "written by a newer lstrie",
        [LST_ERR_CANCELLED] = "cancelled",
        [LST_ERR_TOO_SHORT] = "too short for a sparse index",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

/* Names in a message come from files, so keep their control characters off the terminal. */
__attribute__((format(printf, 2, 0))) static void format_line(lst_error_t *line, const char *format,
                                                              va_list arguments)
{
    vsnprintf(line->message, sizeof line->message, format, arguments);
    for (char *c = line->message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
}

void lsti_describe(lst_error_t *error, lst_status_t status, const char *format, ...)
{
    if (!error)
        return;
    lst_error_t line = {.status = status}; /* the arguments may point into the old message */
    va_list arguments;
    va_start(arguments, format);
    format_line(&line, format, arguments);
    va_end(arguments);
    *error = line;
}

void lsti_describe_errno(lst_error_t *error, const char *format, ...)
{
    int number = errno;
    lst_error_t line;
    va_list arguments;
    va_start(arguments, format);
    format_line(&line, format, arguments);
    va_end(arguments);
    lsti_describe(error, LST_ERR_IO, "%s: %s", line.message, strerror(number));
}

void lsti_warn(lst_warn_fn warn, void *context, const char *format, ...)
{
    if (!warn)
        return;
    lst_error_t line;
    va_list arguments;
    va_start(arguments, format);
    format_line(&line, format, arguments);
    va_end(arguments);
    warn(context, line.message);
}

lst_status_t lsti_read_options(void *own, size_t size, const void *given, lst_error_t *error)
{
    memset(own, 0, size);
    if (!given)
        return LST_OK;
    size_t given_size;
    memcpy(&given_size, given, sizeof given_size);
    if (given_size < sizeof given_size || given_size > MAX_OPTIONS_SIZE)
        return FAIL(error, LST_ERR_ARGUMENT, "set the options' size field to their sizeof");
    for (size_t i = size; i < given_size; i++)
        if (((const unsigned char *)given)[i] != 0)
            return FAIL(error, LST_ERR_VERSION, "an option is set that only a newer lstrie knows");
    memcpy(own, given, given_size < size ? given_size : size);
    return LST_OK;
}
