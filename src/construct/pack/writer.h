/* Writing an index: its sections, as streams at different offsets, and at last its header. */
#ifndef LSTRIE_CONSTRUCT_PACK_WRITER_H
#define LSTRIE_CONSTRUCT_PACK_WRITER_H

#include "base/vector.h"
#include "base/writer.h"
#include "index/format.h"

/* Writes the header, which makes the content an index, and gives a file its name. Opens the result
 * unless `index` is NULL. */
lst_status_t lsti_writer_publish(writer_t *writer, const header_t *header, lst_index_t **index,
                                 lst_error_t *error);

/* Appends to a writer. The first failure is kept, and later writes do nothing. */
typedef struct {
    writer_t *writer;
    uint64_t start, size, checksum;
    VECTOR(uint8_t) held;
    uint64_t bits; /* fewer than 8, which lsti_stream_write_bits has left over */
    unsigned bit_count;
    lst_error_t error;
} stream_t;

/* A stream for a section. The size of the one before must be known. */
static inline stream_t section_stream(writer_t *writer, const header_t *header, section_id_t id)
{
    uint64_t end = sizeof *header;
    for (section_id_t before = 0; before < id; before++)
        end = section_after(end) + header->sections[before].size;
    return (stream_t){.writer = writer, .start = section_after(end)};
}

void lsti_stream_write(stream_t *stream, const void *bytes, size_t size);

/* Writes `count` values of `width` bits, at most WORD_BITS, with nothing between them. */
void lsti_stream_write_bits(stream_t *stream, const uint64_t *values, size_t count, unsigned width);

lst_status_t lsti_stream_status(const stream_t *stream, lst_error_t *error);

/* Writes what is held, frees the stream, and describes all that it wrote in `section`. */
lst_status_t lsti_stream_close(stream_t *stream, section_t *section, lst_error_t *error);

#endif
