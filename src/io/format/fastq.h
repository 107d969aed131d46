/* FASTQ records, wrapped or not. */
#ifndef LSTRIE_IO_FORMAT_FASTQ_H
#define LSTRIE_IO_FORMAT_FASTQ_H

#include "io/format/parser.h"

/* Reads the record at the text's `@`, up to the next header or the end. */
lst_status_t lsti_read_fastq(parser_t *parser);

/* Moves from the end of a record to the next, if that was put off. */
lst_status_t lsti_find_next_header(parser_t *parser);

#endif
