/* Where results go. A file is written under a temporary name and renamed when whole, so a failed
 * run leaves an earlier one as it was. Any failure here ends the run. */
#ifndef LSTRIE_PROGRAM_OUTPUT_H
#define LSTRIE_PROGRAM_OUTPUT_H

#include "base/safe_file.h"
#include "program/messages.h"

#include <htslib/bgzf.h>

typedef struct output {
    const char *name; /* for messages */
    int descriptor;
    BGZF *compressor;   /* NULL for plain output */
    bool clears_status; /* before each write, as it shares the terminal */
    safe_file_t file;   /* not open when writing in place */
} output_t;

/* NULL and "-" are standard output. A name that ends in .gz gets a compressor. */
output_t output_open(const char *path);

/* The same, whatever the name ends in. */
output_t output_open_plain(const char *path);

/* Compresses all that is written from now on, unless that is so already. */
void output_compress(output_t *output);

/* Lets the compressor, if there is one, use that many threads. The bytes stay the same. */
void output_use_threads(output_t *output, int threads);

/* These two do not buffer plain output. */
void output_write(output_t *output, const char *bytes, size_t size);
PRINTF_LIKE(2) void output_print(output_t *output, const char *format, ...);

void output_close(output_t *output);

/* Reports a failed write, whose cause is in errno. */
_Noreturn void output_fail(const output_t *output);

#endif
