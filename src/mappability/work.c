#include "mappability/work.h"

lst_status_t lsti_work_advance(work_t *work, double share, lst_error_t *error)
{
    const lst_mappability_options_t *options = &work->options;
    uint64_t total = work->index->stats.symbols;
    lsti_pool_lock(&work->pool);
    work->done += share;
    uint64_t done = min_u64((uint64_t)(work->done / work->stages * (double)total), total);
    if (work->pool.failure.status == LST_OK && options->progress &&
        options->progress(options->context, LST_PHASE_SCAN, done, total) != 0)
        lsti_describe(&work->pool.failure, LST_ERR_CANCELLED, "counting was cancelled");
    return lsti_pool_unlock(&work->pool, error);
}
