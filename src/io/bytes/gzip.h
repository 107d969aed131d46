/* Inflating one member of a gzip file after another. zlib reads the headers, and the rest too
 * unless ISA-L is there, which is two or three times as fast. Both verify the checksum and the
 * length. */
#ifndef LSTRIE_IO_BYTES_GZIP_H
#define LSTRIE_IO_BYTES_GZIP_H

#include <lstrie/types.h>
#include <stdbool.h>
#include <zlib.h>

/* Starts zeroed. The caller sets the stream's input and output. */
typedef struct {
    z_stream stream;
    gz_header header;
    unsigned char extra[4]; /* the start of the header's extra field */
    bool inside_member;
    bool has_data;      /* the member has given some */
    bool may_hold_more; /* output, even without further input */
    struct inflate_state *fast;
} gzip_t;

/* False if memory runs out. */
bool lsti_gzip_open(gzip_t *gzip);

/* Goes on as far as the input, the output or the member does. Returns LST_ERR_MEMORY, or
 * LST_ERR_INPUT with the cause in `stream.msg`. */
lst_status_t lsti_gzip_inflate(gzip_t *gzip);

void lsti_gzip_close(gzip_t *gzip);

#endif
