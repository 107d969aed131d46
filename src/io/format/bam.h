/* The reads of a BAM file, through htslib. */
#ifndef LSTRIE_IO_FORMAT_BAM_H
#define LSTRIE_IO_FORMAT_BAM_H

#include "io/format/parser.h"

#include <htslib/bgzf.h>
#include <htslib/sam.h>

typedef struct {
    BGZF *file;
    char *header; /* its text */
    bam1_t *read;
    kstring_t tags;
    uint64_t read_count; /* with those that were skipped */
} bam_input_t;

/* Takes over the parser's file and reads the header. `input` starts zeroed, and needs closing
 * after a failure too. */
lst_status_t lsti_bam_open(parser_t *parser, bam_input_t *input);

/* Reads the next record, if there is one. */
lst_status_t lsti_read_bam(parser_t *parser, bam_input_t *input);

void lsti_bam_close(bam_input_t *input);

#endif
