/* A thread that parses one file of reads ahead of their use. The library inflates it on another.
 *
 * Each file of mates has its own. That halves the work that one thread must do for a pair, and
 * keeps both pipes flowing when one program fills them, in whatever order it opens and flushes. */
#ifndef LSTRIE_BWA_FEED_H
#define LSTRIE_BWA_FEED_H

#include "libbwa.h"
#include "plugin.h"

typedef struct feed feed_t;

typedef struct {
    bseq1_t bwa; /* with the codes 0 to 4, and a name without /1 or /2 */
    uint64_t line;
    uint8_t mate;      /* as in lst_record_t */
    bool failed_check; /* and that is to be carried over */
} read_t;

/* The memory of some reads. Blocks form lists. */
typedef struct block block_t;

typedef struct {
    bool keep_comments; /* or from BAM, the tags and the flag for a failed check */
    bool has_mates;     /* in another file */
} feed_options_t;

/* Does not wait for the file to open. */
feed_t *feed_start(const char *path, feed_options_t options);

/* Waits for the file to open. The text is "" unless it is BAM. */
const char *feed_sam_header(feed_t *feed);

/* The next read, or NULL at the end. A fault in the file ends the run when its place is reached.
 * Blocks whose reads have all been passed are added to `*spent`. */
const read_t *feed_peek(feed_t *feed, block_t **spent);
void feed_pass(feed_t *feed);

/* Gives blocks back to their feeds, from any thread. */
void feed_recycle(block_t *blocks);

/* For a feed that has reached its end. Returns the processor time of its thread, in seconds. */
double feed_close(feed_t *feed);

#endif
