/* What the parts of one mappability run share: the question, the threads and the progress. */
#ifndef LSTRIE_MAPPABILITY_WORK_H
#define LSTRIE_MAPPABILITY_WORK_H

#include "base/thread_pool.h"
#include "index/index.h"

#include <lstrie/mappability.h>

/* Sizes that change no answer. Tests make them small, to reach what would take much data. */
typedef struct {
    uint64_t bucket_kmers; /* that a bucket should hold */
    uint64_t pass_kmers;   /* that a pass may hold, however small the reference */
    uint64_t split_cost;   /* of placing a k-mer in a part of its group, in comparisons */
    uint64_t crowd_cost;   /* of following up one deviation in a crowd, in comparisons */
    uint64_t search_cost;  /* of searching for a k-mer, in symbols that are sorted in that time */
} tuning_t;

typedef struct {
    const lst_index_t *index;
    uint64_t length; /* K */
    lst_mappability_options_t options;
    tuning_t tuning;
    thread_pool_t pool;
    double done, stages;        /* for the progress; under the pool's lock */
    atomic_uint_fast64_t steps; /* k-mers placed, and pairs compared */
} work_t;

/* Notes that this share of a stage is done, which may be 0. Fails if the run is to stop. */
lst_status_t lsti_work_advance(work_t *work, double share, lst_error_t *error);

static inline lst_status_t run_tasks(work_t *work, uint64_t tasks, task_fn run, void *context,
                                     lst_error_t *error)
{
    return lsti_pool_run(&work->pool, (unsigned)work->options.threads, tasks, run, context, error);
}

#endif
