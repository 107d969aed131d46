/* Gathering reads, or pairs from two files, in the chunks that bwa would make of them. The chunks
 * matter because bwa estimates the insert size from each. */
#ifndef LSTRIE_BWA_READS_H
#define LSTRIE_BWA_READS_H

#include "feed.h"

typedef struct {
    ARRAY(bseq1_t) reads;     /* mates follow one another */
    ARRAY(bool) failed_check; /* for each of them */
    block_t *blocks;          /* that no later chunk uses */
} chunk_t;

typedef struct {
    const char *paths[2]; /* the second is NULL without a file of mates */
    uint64_t chunk_bases;
    bool keep_comments; /* as in feed_options_t */
    bool interleaved;

    feed_t *feeds[2];
    const char *sam_headers[2]; /* "" unless the file is BAM */
    uint64_t count;             /* of the reads so far */
    bool last_is_alone;         /* the latest read has not completed a pair */
    uint8_t last_mate;
    uint64_t unpaired; /* reads that BAM flags as mates, and that are aligned alone */

    /* Processor time. That of the feeds is known once the source is closed. */
    double feed_seconds[2], gathering_seconds;
} read_source_t;

/* Opens a source whose first four fields are set. */
void reads_open(read_source_t *source);
void reads_close(read_source_t *source);

/* Returns NULL at the end. */
chunk_t *reads_next_chunk(read_source_t *source);

/* Chunks must be freed in order. Their `sam` is left to the caller. */
void chunk_free(chunk_t *chunk);

#endif
