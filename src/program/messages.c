#include "program/messages.h"

#include "program/signals.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_MESSAGE = 2048 };

static const char *current_command;
static bool warnings_silenced;
static bool status_shown; /* guarded by the lock of stderr */

void set_current_command(const char *name)
{
    current_command = name;
}

void silence_warnings(void)
{
    warnings_silenced = true;
}

void show_status(const char *text)
{
    flockfile(stderr);
    fprintf(stderr, "\r%s\033[K", text);
    status_shown = true;
    funlockfile(stderr);
}

void clear_status(void)
{
    flockfile(stderr);
    if (status_shown)
        fputs("\r\033[K", stderr);
    status_shown = false;
    funlockfile(stderr);
}

/* Names in a message come from files, so keep their control characters off the terminal. */
__attribute__((format(printf, 2, 0))) static void print_line(const char *label, const char *format,
                                                             va_list arguments)
{
    char line[MAX_MESSAGE];
    vsnprintf(line, sizeof line, format, arguments);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    clear_status();
    fprintf(stderr, "%s: %s%s\n", THIS_PROGRAM.name, label, line);
}

#define PRINT_LINE(label, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        print_line(label, format, arguments);                                                      \
        va_end(arguments);                                                                         \
    } while (0)

void note(const char *format, ...)
{
    PRINT_LINE("", format);
}

void warning(const char *format, ...)
{
    if (!warnings_silenced)
        PRINT_LINE("warning: ", format);
}

void relay_warning(void *context, const char *message)
{
    (void)context;
    warning("%s", message);
}

/* The lock is never released, so of several threads that fail only one is heard. The others may
 * still be running, which rules out exit and its handlers. */
void fail(const char *format, ...)
{
    flockfile(stderr);
    PRINT_LINE(THIS_PROGRAM.error_label, format);
    remove_unfinished_files();
    _Exit(EXIT_FAILURE);
}

void fail_usage(const char *format, ...)
{
    PRINT_LINE(THIS_PROGRAM.error_label, format);
    if (current_command)
        fprintf(stderr, "Try '%s %s --help'.\n", THIS_PROGRAM.name, current_command);
    else
        fprintf(stderr, "Try '%s --help'.\n", THIS_PROGRAM.name);
    remove_unfinished_files();
    _Exit(EXIT_USAGE);
}
