/* The text of the SAM header: bwa's lines, in an order that SAM allows. */
#ifndef LSTRIE_BWA_HEADER_H
#define LSTRIE_BWA_HEADER_H

#include "options.h"

/* `bam_headers` are those of the two files of reads, and `command` is the whole command line.
 * The result is for free. */
char *make_header(const bntseq_t *layout, const mem_options_t *options,
                  const char *const bam_headers[2], words_t command);

#endif
