/* One build, from a full catalog to a finished index. */
#ifndef LSTRIE_CONSTRUCT_STAGES_H
#define LSTRIE_CONSTRUCT_STAGES_H

#include "construct/pack/order.h"
#include "construct/plan.h"

typedef struct {
    const catalog_t *catalog;
    const lst_build_options_t *options;
    crew_t *crew;
    plan_t plan;
    header_t header;
    store_t output;
    /* The leaves wait in the spool, or if that is no file, in the only shard's partitions. */
    store_t spool;
    partitions_t partitions;
    attach_fn attach; /* if the trie was grown elsewhere */
    void *attach_context;
    uint64_t steps;
} job_t;

/* Completes the plan and creates the output. */
lst_status_t lsti_job_start(job_t *job, const budget_t *budget, lst_error_t *error);

/* Grows the shards, and leaves their leaves waiting. */
lst_status_t lsti_job_grow(job_t *job, lst_error_t *error);

/* Writes the leaves, the jump table and the tree. */
lst_status_t lsti_job_pack(job_t *job, lst_error_t *error);

/* Writes all of the index and publishes it. */
lst_status_t lsti_job_finish(job_t *job, lst_index_t **index, lst_error_t *error);

/* Also removes whatever was not published. */
void lsti_job_free(job_t *job);

#endif
