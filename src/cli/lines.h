/* Reading a text file of regions line by line: plain or gzip, and with any system's line ends.
 * Any failure ends the run. */
#ifndef LSTRIE_CLI_LINES_H
#define LSTRIE_CLI_LINES_H

#include "program/buffer.h"

#include <htslib/bgzf.h>
#include <stdbool.h>

typedef struct lines {
    const char *name;
    BGZF *file;
    buffer_t line;
    uint64_t number; /* of the latest line, from 1 */
    bool after_cr;
} lines_t;

lines_t lines_open(const char *path);
void lines_close(lines_t *lines);

/* The next line that is not blank, without the blanks around it, or NULL at the end. The caller may
 * change it. */
char *lines_next(lines_t *lines);

/* Ends the run with a message about the latest line. */
PRINTF_LIKE(2) _Noreturn void lines_fail(const lines_t *lines, const char *format, ...);

#endif
