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
    REMARK_WITH_PAM,
    REMARK_WITHOUT_PAM, /* in spite of --drop-pam */
    REMARK_COUNT
} remark_t;

/* A zeroed one is empty. */
typedef struct summary {
    struct remarked {
        uint64_t count;
        uint64_t first; /* the earliest such query: its number and the start of its name */
        char name[48];
    } remarks[REMARK_COUNT];
} summary_t;

/* A summary has to be given its queries in input order. */
void add_remark(summary_t *summary, remark_t remark, const batch_t *batch, size_t item);

/* For a pattern without hits: notes why, if it could not have had any. */
void note_missed_pattern(summary_t *summary, const settings_t *settings, bool dna,
                         const batch_t *batch, size_t item);

/* For any pattern: notes a guide that seems to be written otherwise than the options say. */
void note_guide(summary_t *summary, const settings_t *settings, const batch_t *batch, size_t item,
                bool has_exact_hit);

/* As note_missed_pattern, for a read without seeds, for which only the wrong alphabet is
 * remarkable. */
void note_missed_read(summary_t *summary, bool dna, const batch_t *batch, size_t item);

void summary_merge(summary_t *summary, const summary_t *other);

/* `listed` is what --max-hits applies to, such as "pattern". */
void summary_report(const summary_t *summary, const settings_t *settings, const char *listed);

#endif
