/* The bytes of a local file or pipe, inflated if they are gzip or BGZF.
 *
 * htslib opens the stream and tells what it holds, but does not inflate it: bgzf_read reports
 * damage on standard error, and only a setting of the whole process could silence that. */
#ifndef LSTRIE_IO_BYTES_SOURCE_H
#define LSTRIE_IO_BYTES_SOURCE_H

#include "io/bytes/ahead.h"
#include "io/bytes/gzip.h"

#include <htslib/hfile.h>

typedef struct {
    char *name; /* for messages */
    hFILE *file;
    bool is_bam, is_compressed, is_regular;
    bool is_eager;  /* the caller may set it before opening */
    ahead_t *ahead; /* unless NULL, its thread has the file and all that follows */

    gzip_t gzip;
    bool lacks_end_marker; /* the last member was a BGZF block that held data */
    unsigned char compressed[1 << 16];
} source_t;

/* `source` starts zeroed, and needs closing after a failure too. `name` may be NULL. */
lst_status_t lsti_source_open(source_t *source, const char *path, const char *name,
                              lst_error_t *error);

/* Leaves inflating to another thread, where that is possible. Every read must then be of `size`. */
void lsti_source_inflate_ahead(source_t *source, size_t size);

/* Delivers fewer than `size` bytes only at the end of a file that has proved intact. An eager
 * source waits only for the first byte, so there the end is a `*count` of 0. */
lst_status_t lsti_source_read(source_t *source, unsigned char *bytes, size_t size, size_t *count,
                              lst_error_t *error);

void lsti_source_close(source_t *source);

/* The refusal of a compressed file that ends early. */
lst_status_t lsti_source_cut_short(const source_t *source, lst_error_t *error);

#endif
