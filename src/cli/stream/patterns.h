/* What locate, count and amplicon share: the options that say what a hit is. */
#ifndef LSTRIE_CLI_STREAM_PATTERNS_H
#define LSTRIE_CLI_STREAM_PATTERNS_H

#include "cli/stream/job.h"

extern const option_t PATTERN_OPTION, MISMATCHES_OPTION, GAPS_OPTION, EDITS_OPTION,
    EXACT_START_OPTION, EXACT_END_OPTION, DEGENERATE_OPTION, CIRCULAR_OPTION, UNMASKED_OPTION,
    PAM_OPTION, PAM_BEFORE_OPTION, DROP_PAM_OPTION, IL_OPTION, ENZYME_OPTION, ONE_CUT_OPTION;

#define SITE_OPTIONS                                                                               \
    &MISMATCHES_OPTION, &GAPS_OPTION, &EDITS_OPTION, &EXACT_START_OPTION, &EXACT_END_OPTION,       \
        &DEGENERATE_OPTION, &CIRCULAR_OPTION, &UNMASKED_OPTION, &STRAND_OPTION
#define PATTERN_OPTIONS                                                                            \
    &PATTERN_OPTION, SITE_OPTIONS, &PAM_OPTION, &PAM_BEFORE_OPTION, &DROP_PAM_OPTION, &IL_OPTION,  \
        &ENZYME_OPTION, &ONE_CUT_OPTION

/* A job with its search options, but no target yet. */
job_t begin_pattern_job(const settings_t *settings);

/* Sets the size of the job's batches. */
void follow_plan(job_t *job, const lst_plan_t *plan);

/* The `keep_length` for a target of at most so many symbols: a longer pattern has no hits. */
uint64_t longest_pattern(uint64_t symbols);

/* Gives the job its index, and opens its queries. */
void search_index(job_t *job, lst_index_t *index);

#endif
