/* What locate and count share: the options that say what a hit is. */
#ifndef LSTRIE_CLI_STREAM_PATTERNS_H
#define LSTRIE_CLI_STREAM_PATTERNS_H

#include "cli/stream/job.h"

extern const option_t PATTERN_OPTION, MISMATCHES_OPTION, DEGENERATE_OPTION, CIRCULAR_OPTION,
    IL_OPTION;

#define PATTERN_OPTIONS                                                                            \
    &PATTERN_OPTION, &MISMATCHES_OPTION, &DEGENERATE_OPTION, &CIRCULAR_OPTION, &IL_OPTION,         \
        &STRAND_OPTION

/* A job that lacks only its `answer` and its `format`. */
job_t open_pattern_job(const settings_t *settings);

#endif
