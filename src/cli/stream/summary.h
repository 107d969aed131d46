/* Counting the queries whose answer may not be what the user expects, for a summary at the end. */
#ifndef LSTRIE_CLI_STREAM_SUMMARY_H
#define LSTRIE_CLI_STREAM_SUMMARY_H

#include "cli/stream/batch.h"

typedef enum remark {
    REMARK_EMPTY,
    REMARK_PROTEIN, /* against DNA */
    REMARK_DNA,     /* against protein */
    REMARK_AMBIGUOUS,
    REMARK_GAP,
    REMARK_CUT, /* by --max-hits; all those above explain why a query has no hits */
    REMARK_COUNT
} remark_t;

/* A zeroed one is empty. */
typedef struct tally {
    struct remarked {
        uint64_t count;
        uint64_t first; /* the earliest such query: its number and the start of its name */
        char name[48];
    } remarks[REMARK_COUNT];
} tally_t;

/* A tally has to be given its queries in input order. */
void tally_add(tally_t *tally, remark_t remark, const batch_t *batch, size_t item);

/* For a pattern without hits: notes why, if it could not have had any. */
void tally_missed_pattern(tally_t *tally, const settings_t *settings, bool dna,
                          const batch_t *batch, size_t item);

/* The same for a read without seeds, for which only the wrong alphabet is remarkable. */
void tally_missed_read(tally_t *tally, bool dna, const batch_t *batch, size_t item);

void tally_merge(tally_t *tally, const tally_t *other);

/* `listed` is what --max-hits applies to, such as "pattern". */
void tally_report(const tally_t *tally, const settings_t *settings, const char *listed);

#endif
