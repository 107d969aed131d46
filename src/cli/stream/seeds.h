/* What smem, mem and kmers share: finding the seeds of a batch and handing them to a format. */
#ifndef LSTRIE_CLI_STREAM_SEEDS_H
#define LSTRIE_CLI_STREAM_SEEDS_H

#include "cli/stream/job.h"

/* The -l of smem and mem, which differ in its default. */
#define MIN_LENGTH_FROM(length)                                                                    \
    {                                                                                              \
        .letter = 'l', .name = "min-length", .value = "N",                                         \
        .help = "the shortest match to report [" #length "]", SETS(OPTION_NUMBER, min_length),     \
        .initial = (length), .least = 1, .most = LST_MAX_SEQUENCE_LENGTH,                          \
    }

/* A job that is ready to run, and lists the hits of every seed. */
job_t open_seed_job(const settings_t *settings, lst_seed_kind_t kind, const format_t *format);

#endif
