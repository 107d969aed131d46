/* FASTA records, and whatever stands above the first header of a FASTA or FASTQ file. */
#ifndef LSTRIE_IO_FORMAT_FASTA_H
#define LSTRIE_IO_FORMAT_FASTA_H

#include "io/format/parser.h"

/* Passes blank lines, comments and a title, up to a header or the end. */
lst_status_t lsti_skip_preamble(parser_t *parser);

/* Reads the record at the text's `>`, or the one that is paused, up to the next header, the end or
 * a pause. */
lst_status_t lsti_read_fasta(parser_t *parser);

#endif
