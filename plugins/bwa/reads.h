/* Reading reads, or pairs from two files, in the chunks that bwa would make of them. The chunks
 * matter because bwa estimates the insert size from each. */
#ifndef LSTRIE_BWA_READS_H
#define LSTRIE_BWA_READS_H

#include "libbwa.h"
#include "plugin.h"

/* Reads hold the codes 0 to 4, and mates follow one another. */
typedef ARRAY(bseq1_t) chunk_t;

typedef struct {
    const char *paths[2]; /* the second is NULL without a file of mates */
    uint64_t chunk_bases;
    bool keep_comments; /* or from BAM, the tags */
    bool pairs;         /* are wanted */

    lst_reader_t *readers[2];
    bool warned_of_protein;
    bool is_flagged;       /* some read had a `mate` */
    uint64_t waiting_mate; /* the latest read's `mate`, unless it has completed a pair */
    uint64_t unpaired;     /* reads that BAM flags as mates, and that are aligned alone */
} read_source_t;

/* Opens a source whose first four fields are set. */
void reads_open(read_source_t *source);
void reads_close(read_source_t *source);

/* Returns NULL at the end. */
chunk_t *reads_next_chunk(read_source_t *source);
void chunk_free(chunk_t *chunk);

#endif
