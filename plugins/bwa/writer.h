/* Writing bwa's records as SAM, compressed SAM or BAM. Several threads prepare slices of a chunk,
 * and take turns only to hand them to the output. */
#ifndef LSTRIE_BWA_WRITER_H
#define LSTRIE_BWA_WRITER_H

#include "program/output.h"
#include "reads.h"

typedef struct writer alignment_writer_t;

/* The end of `path`, which is NULL for standard output, chooses the format. */
alignment_writer_t *writer_open(const char *path, int threads);

void writer_write_header(alignment_writer_t *writer, const char *text, const bntseq_t *layout);

/* Frees each read's `sam`. */
void writer_write_chunk(alignment_writer_t *writer, const chunk_t *chunk);

/* Returns the processor time of the turns, in seconds. */
double writer_close(alignment_writer_t *writer);

#endif
