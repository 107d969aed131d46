/* BAM output from several threads. Only one at a time can feed the compressor, so records travel
 * to their turn in a buffer: each a bam1_t and its data, padded to keep the next one aligned. */
#ifndef LSTRIE_PROGRAM_BAM_RECORDS_H
#define LSTRIE_PROGRAM_BAM_RECORDS_H

#include "program/output.h"

#include <htslib/sam.h>

enum { MAX_READ_NAME = 254 };

void begin_bam_output(output_t *output, sam_hdr_t *header);

size_t bam_record_size(const bam1_t *record);

/* Writes that many bytes at `to`, and returns their end. */
char *put_bam_record(char *to, const bam1_t *record);

void write_bam_records(output_t *output, const char *bytes, size_t size);

#endif
