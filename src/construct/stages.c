#include "construct/stages.h"

#include "base/status.h"
#include "construct/pack/leaf_file.h"

lst_status_t lsti_job_start(job_t *job, const budget_t *budget, lst_error_t *error)
{
    const catalog_t *catalog = job->catalog;
    TRY(lsti_plan(&job->plan, catalog, budget, error));
    job->header = (header_t){
        .preamble = {.version = FORMAT_VERSION},
        .alphabet = is_dna(catalog->alphabet) ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN,
        .sequences = catalog->sequences.count,
        .positions = catalog->positions,
        .leaves = catalog->matchable,
        .runs = catalog->runs,
        .shards = job->plan.shards.count,
        .jump_depth = job->plan.jump_depth,
    };
    job->output.name = "the index in memory";
    if (job->options->path)
        TRY(lsti_store_create(&job->output, job->options->path, error));
    return lsti_catalog_write(catalog, &job->output, &job->header, job->options, error);
}

/* One shard while it grows. */
typedef struct {
    job_t *job;
    shard_t *shard;
    pages_t *trie, attachments;
} growth_t;

static uint64_t attachment_bytes(const shard_t *shard)
{
    return (shard->end - shard->start) * sizeof(attachment_t);
}

/* Growing cannot be shared, but a fifth of its time is the kernel's clearing of pages. A second
 * thread has that done ahead, in the order in which they will be needed. */
static lst_status_t supply_pages(const growth_t *growth, lst_error_t *error)
{
    enum { SLICES = 256 };
    uint64_t nodes = lsti_likely_trie_bytes(growth->job->catalog->alphabet, growth->shard->leaves);
    uint64_t attachments = attachment_bytes(growth->shard);
    for (uint64_t slice = 0, last = SLICES; slice < SLICES; slice++, last--) {
        lsti_pages_populate(growth->trie, nodes * slice / SLICES, nodes * (slice + 1) / SLICES);
        lsti_pages_populate(&growth->attachments, attachments * (last - 1) / SLICES,
                            attachments * last / SLICES);
    }
    return lsti_crew_advance(growth->job->crew, 0, error);
}

static lst_status_t grow_or_supply(void *context, unsigned worker, uint64_t task,
                                   lst_error_t *error)
{
    (void)worker;
    const growth_t *growth = context;
    if (task > 0)
        return supply_pages(growth, error);
    return lsti_grow_trie(growth->job->catalog, growth->shard, growth->trie->at,
                          growth->attachments.at, growth->job->crew, error);
}

static lst_status_t attach_leaves(growth_t *growth, lst_error_t *error)
{
    job_t *job = growth->job;
    const shard_t *shard = growth->shard;
    if (!lsti_pages_reserve(&growth->attachments, attachment_bytes(shard)))
        return FAIL_MEMORY(error);
    if (job->attach)
        return job->attach(job->attach_context, growth->attachments.at, shard->end - shard->start,
                           error);
    if (!lsti_pages_reserve(growth->trie, lsti_trie_bytes(job->catalog->alphabet, shard->leaves)))
        return FAIL_MEMORY(error);
    if (job->spool.is_file || job->options->threads == 1)
        return grow_or_supply(growth, 0, 0, error);
    return lsti_crew_run(job->crew, 2, 2, grow_or_supply, growth, error);
}

/* The leaves are dealt into the memory that held the trie, which is resident already. */
static lst_status_t grow_and_deal(job_t *job, shard_t *shard, partitions_t *partitions,
                                  lst_error_t *error)
{
    growth_t growth = {job, shard, .trie = &partitions->leaves};
    lst_status_t status = attach_leaves(&growth, error);
    if (status == LST_OK && !lsti_find_fast_links(shard, growth.attachments.at))
        status = FAIL_MEMORY(error);
    if (status == LST_OK)
        status = lsti_deal_leaves(partitions, job->catalog, shard, growth.attachments.at,
                                  job->plan.partition_depth, error);
    lsti_pages_free(&growth.attachments);
    return status;
}

static lst_status_t spool_partitions(job_t *job, shard_t *shard, const partitions_t *partitions,
                                     lst_error_t *error)
{
    spooler_t spooler;
    TRY(lsti_spool_open(&spooler, &job->spool, job->catalog, &job->plan, shard, error));
    order_scratch_t scratch = {0};
    leaves_t leaves = {0};
    lst_status_t status = LST_OK;
    for (uint64_t number = 0; status == LST_OK && number < *vector_last(&job->plan.tasks);
         number++) {
        leaves.count = 0;
        status = lsti_order_partition(partitions, number, &scratch, &leaves)
                     ? lsti_spool_leaves(&spooler, leaves.at, leaves.count, error)
                     : FAIL_MEMORY(error);
        if (status == LST_OK && number % 256 == 0)
            status = lsti_crew_advance(job->crew, 0, error);
    }
    shard->steps += scratch.steps;
    vector_free(&leaves);
    lsti_order_scratch_free(&scratch);
    return lsti_spool_close(&spooler, status, error);
}

static lst_status_t grow_into_spool(void *context, unsigned worker, uint64_t task,
                                    lst_error_t *error)
{
    (void)worker;
    job_t *job = context;
    shard_t *shard = &job->plan.shards.at[task];
    uint64_t bytes =
        min_u64(lsti_shard_bytes(&job->plan, job->catalog, shard), job->plan.free_bytes);
    TRY(lsti_crew_claim(job->crew, bytes, error));
    partitions_t partitions = {0};
    lst_status_t status = grow_and_deal(job, shard, &partitions, error);
    if (status == LST_OK)
        status = spool_partitions(job, shard, &partitions, error);
    lsti_partitions_free(&partitions);
    lsti_crew_release(job->crew, bytes);
    return status;
}

lst_status_t lsti_job_grow(job_t *job, lst_error_t *error)
{
    plan_t *plan = &job->plan;
    if (!job->attach)
        TRY(lsti_crew_begin(job->crew, LST_PHASE_GROW, job->catalog->matchable, error));
    uint64_t dealt_bytes = job->catalog->matchable * sizeof(dealt_leaf_t);
    if (plan->shards.count == 1 && lsti_packers(plan, dealt_bytes, 1) == 1)
        return grow_and_deal(job, plan->shards.at, &job->partitions, error);
    TRY(lsti_store_create_scratch(&job->spool, job->options->path, error));
    job->crew->free_bytes = plan->free_bytes;
    return lsti_crew_run(job->crew, job->options->threads, plan->shards.count, grow_into_spool, job,
                         error);
}

lst_status_t lsti_job_finish(job_t *job, lst_index_t **index, lst_error_t *error)
{
    header_t *header = &job->header;
    TRY(lsti_crew_begin(job->crew, LST_PHASE_PACK, job->catalog->matchable, error));
    TRY(lsti_write_tape(job->catalog, job->plan.shards.at, job->plan.shards.count, &job->output,
                        header, error));
    TRY(lsti_job_pack(job, error));
    lsti_partitions_free(&job->partitions);
    lsti_store_discard(&job->spool);
    for (size_t i = 0; i < job->plan.shards.count; i++)
        job->steps += job->plan.shards.at[i].steps;

    const section_t *last = &header->sections[SECTION_COUNT - 1];
    header->file_size = last->offset + last->size + FILE_SLACK;
    memcpy(header->preamble.magic, INDEX_MAGIC, sizeof header->preamble.magic);
    header->preamble.checksum = preamble_checksum(&header->preamble);
    header->checksum = header_checksum(header);
    return lsti_store_publish(&job->output, header, index, error);
}

void lsti_job_free(job_t *job)
{
    lsti_plan_free(&job->plan);
    lsti_partitions_free(&job->partitions);
    lsti_store_discard(&job->spool);
    lsti_store_discard(&job->output);
}
