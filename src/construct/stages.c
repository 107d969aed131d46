#include "construct/stages.h"

#include "base/status.h"
#include "construct/grow/word_tree.h"
#include "construct/pack/leaf_file.h"
#include "construct/pack/pack.h"
#include "index/index.h"
#include "index/sparse/anchors.h"

static lst_status_t plan_anchors(build_t *build, const budget_t *budget, uint64_t fewest,
                                 unsigned deepest, lst_error_t *error)
{
    anchors_t *anchors = &build->anchors;
    anchors->sequences = build->sequences;
    anchors->meter = build->meter;
    anchors->allowance = (int_fast64_t)budget->cover_allowance;
    build->plan.partition_depth = anchors->depth = (unsigned)min_u64(
        lsti_partition_depth(build->sequences->alphabet, budget, fewest), deepest);
    TRY(lsti_find_anchors(anchors, error));
    return lsti_plan_sparse(&build->plan, build->sequences, budget, deepest, anchors->bounds,
                            error);
}

/* At least every W-th symbol of a long run is an anchor. */
static lst_status_t plan_sparse(build_t *build, const budget_t *budget, lst_error_t *error)
{
    const anchor_rule_t *rule = &build->anchors.rule;
    build->anchors.rule = lsti_choose_rule(build->sequences->alphabet, budget->min_length);
    return plan_anchors(build, budget, build->sequences->matchable / rule->places,
                        core_length(rule), error);
}

static lst_status_t grow_words(build_t *build, uint64_t count, lst_error_t *error)
{
    if (!lsti_pages_reserve(&build->anchors.grown, (count + 1) * sizeof(leaf_t)))
        return FAIL_MEMORY(error);
    return lsti_grow_words(build->sequences, &build->words->rule, build->anchors.grown.at, count,
                           build->meter, &build->steps, error);
}

static lst_status_t plan_words(build_t *build, const budget_t *budget, lst_error_t *error)
{
    const sequence_table_t *sequences = build->sequences;
    if (!lsti_pages_reserve(&build->anchors.marks, sequences->positions / 8 + sizeof(uint64_t)))
        return FAIL_MEMORY(error);
    uint64_t *marks = build->anchors.marks.at, count = 0;
    TRY(lsti_mark_word_starts(build->words, sequences, marks, error));
    for (uint64_t i = 0; i <= sequences->positions / 64; i++)
        count += (unsigned)__builtin_popcountll(marks[i]);
    if (count == 0)
        lsti_warn(build->options->warn, build->options->context,
                  "no word starts at a letter that can match, so nothing will be found");
    if (budget->grows_words && count > MOST_GROWN_WORDS)
        return FAIL(error, LST_ERR_LIMIT, "a tree that grows left to right holds at most %d words",
                    MOST_GROWN_WORDS);
    TRY(plan_anchors(build, budget, count, deepest_jump(sequences->alphabet), error));
    return budget->grows_words ? grow_words(build, count, error) : LST_OK;
}

static uint32_t version_of(const build_t *build)
{
    if (build->kind->has_word_starts && enzyme_of(&build->words->rule))
        return STOPS_VERSION;
    return build->kind->file_version ? build->kind->file_version : FORMAT_VERSION;
}

lst_status_t lsti_build_create(build_t *build, anchor_rule_t rule, lst_error_t *error)
{
    const sequence_table_t *sequences = build->sequences;
    build->header = (header_t){
        .preamble = {.version = version_of(build)},
        .alphabet = is_dna(sequences->alphabet) ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN,
        .sequences = sequences->entries.count,
        .positions = sequences->positions,
        .runs = sequences->runs,
        .shards = build->plan.shards.count,
        .jump_depth = build->plan.jump_depth,
    };
    if (build->header.preamble.version > FIRST_VERSION)
        build->header.extension =
            (extension_t){build->kind->id, sequences->matchable, rule, build->words->rule};
    build->output.name = "the index in memory";
    if (build->options->path)
        TRY(lsti_writer_create(&build->output, build->options->path, error));
    return lsti_sequences_write(sequences, &build->output, &build->header, build->options, error);
}

lst_status_t lsti_build_start(build_t *build, const budget_t *budget, lst_error_t *error)
{
    const sequence_table_t *sequences = build->sequences;
    const kind_t *kind = build->kind = budget->kind;
    TRY(kind->is_grown          ? lsti_plan(&build->plan, sequences, budget, error)
        : kind->has_anchors     ? plan_sparse(build, budget, error)
        : kind->has_word_starts ? plan_words(build, budget, error)
                                : lsti_plan_without_trie(&build->plan, sequences, error));
    TRY(lsti_build_create(build, build->anchors.rule, error));
    build->header.leaves = kind->is_grown ? sequences->matchable : build->plan.shards.at[0].leaves;
    return LST_OK;
}

/* One shard while it grows. */
typedef struct {
    build_t *build;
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
    uint64_t nodes =
        lsti_likely_trie_bytes(growth->build->sequences->alphabet, growth->shard->leaves);
    uint64_t attachments = attachment_bytes(growth->shard);
    for (uint64_t slice = 0, last = SLICES; slice < SLICES; slice++, last--) {
        lsti_pages_populate(growth->trie, nodes * slice / SLICES, nodes * (slice + 1) / SLICES);
        lsti_pages_populate(&growth->attachments, attachments * (last - 1) / SLICES,
                            attachments * last / SLICES);
    }
    return lsti_meter_advance(growth->build->meter, 0, error);
}

static lst_status_t grow_or_supply(void *context, unsigned worker, uint64_t task,
                                   lst_error_t *error)
{
    (void)worker;
    const growth_t *growth = context;
    if (task > 0)
        return supply_pages(growth, error);
    return lsti_grow_trie(growth->build->sequences, growth->shard, growth->trie->at,
                          growth->attachments.at, growth->build->meter, error);
}

static lst_status_t attach_leaves(growth_t *growth, lst_error_t *error)
{
    build_t *build = growth->build;
    const shard_t *shard = growth->shard;
    if (!lsti_pages_reserve(&growth->attachments, attachment_bytes(shard)))
        return FAIL_MEMORY(error);
    if (build->grown.attach)
        return build->grown.attach(build->grown.context, growth->attachments.at,
                                   shard->end - shard->start, error);
    if (!lsti_pages_reserve(growth->trie,
                            lsti_trie_bytes(build->sequences->alphabet, shard->leaves)))
        return FAIL_MEMORY(error);
    if (build->leaf_file.file.is_open || build->options->threads == 1)
        return grow_or_supply(growth, 0, 0, error);
    return lsti_pool_run(&build->meter->pool, 2, 2, grow_or_supply, growth, error);
}

/* The leaves are dealt into the memory that held the trie, which is resident already. */
static lst_status_t grow_and_deal(build_t *build, shard_t *shard, partitions_t *partitions,
                                  lst_error_t *error)
{
    growth_t growth = {build, shard, .trie = &partitions->leaves};
    lst_status_t status = attach_leaves(&growth, error);
    if (status == LST_OK && !lsti_find_fast_links(shard, growth.attachments.at))
        status = FAIL_MEMORY(error);
    if (status == LST_OK)
        status = lsti_deal_leaves(partitions, build->sequences, shard, growth.attachments.at,
                                  build->plan.partition_depth, error);
    lsti_pages_free(&growth.attachments);
    return status;
}

static lst_status_t write_partitions(build_t *build, shard_t *shard, const partitions_t *partitions,
                                     lst_error_t *error)
{
    leaf_writer_t leaf_writer;
    TRY(lsti_leaf_writer_open(&leaf_writer, &build->leaf_file, build->sequences, &build->plan,
                              shard, error));
    order_scratch_t scratch = {0};
    leaves_t leaves = {0};
    lst_status_t status = LST_OK;
    for (uint64_t number = 0; status == LST_OK && number < *vector_last(&build->plan.tasks);
         number++) {
        leaves.count = 0;
        status = lsti_order_partition(partitions, number, &scratch, &leaves)
                     ? lsti_write_leaves(&leaf_writer, leaves.at, leaves.count, error)
                     : FAIL_MEMORY(error);
        if (status == LST_OK && number % 256 == 0)
            status = lsti_meter_advance(build->meter, 0, error);
    }
    shard->steps += scratch.steps;
    vector_free(&leaves);
    lsti_order_scratch_free(&scratch);
    return lsti_leaf_writer_close(&leaf_writer, status, error);
}

static lst_status_t grow_into_file(void *context, unsigned worker, uint64_t task,
                                   lst_error_t *error)
{
    (void)worker;
    build_t *build = context;
    shard_t *shard = &build->plan.shards.at[task];
    uint64_t bytes =
        min_u64(lsti_shard_bytes(&build->plan, build->sequences, shard), build->plan.free_bytes);
    TRY(lsti_pool_claim(&build->meter->pool, bytes, error));
    partitions_t partitions = {0};
    lst_status_t status = grow_and_deal(build, shard, &partitions, error);
    if (status == LST_OK)
        status = write_partitions(build, shard, &partitions, error);
    lsti_partitions_free(&partitions);
    lsti_pool_release(&build->meter->pool, bytes);
    return status;
}

lst_status_t lsti_build_grow(build_t *build, lst_error_t *error)
{
    plan_t *plan = &build->plan;
    if (!build->kind->is_grown)
        return LST_OK;
    if (!build->grown.attach)
        TRY(lsti_meter_begin(build->meter, LST_PHASE_GROW, build->sequences->matchable, error));
    uint64_t dealt_bytes = build->sequences->matchable * sizeof(dealt_leaf_t);
    if (plan->shards.count == 1 && lsti_packers(plan, dealt_bytes, 1) == 1)
        return grow_and_deal(build, plan->shards.at, &build->partitions, error);
    TRY(lsti_writer_create_temporary(&build->leaf_file, build->options->path, error));
    build->meter->pool.free_bytes = plan->free_bytes;
    return lsti_pool_run(&build->meter->pool, build->options->threads, plan->shards.count,
                         grow_into_file, build, error);
}

lst_status_t lsti_build_finish(build_t *build, lst_index_t **index, lst_error_t *error)
{
    header_t *header = &build->header;
    TRY(lsti_meter_begin(build->meter, LST_PHASE_PACK, header->leaves, error));
    TRY(lsti_write_tape(build->sequences, build->plan.shards.at, build->plan.shards.count,
                        &build->output, header, error));
    TRY(lsti_build_pack(build, error));
    build->steps += build->anchors.cover.steps;
    lsti_anchors_free(&build->anchors);
    lsti_partitions_free(&build->partitions);
    lsti_writer_discard(&build->leaf_file);
    for (size_t i = 0; i < build->plan.shards.count; i++)
        build->steps += build->plan.shards.at[i].steps;
    return lsti_build_publish(build, index, error);
}

lst_status_t lsti_build_publish(build_t *build, lst_index_t **index, lst_error_t *error)
{
    header_t *header = &build->header;
    const section_t *last = &header->sections[SECTION_COUNT - 1];
    header->file_size = last->offset + last->size + FILE_SLACK;
    memcpy(header->preamble.magic, INDEX_MAGIC, sizeof header->preamble.magic);
    header->preamble.checksum = preamble_checksum(&header->preamble);
    header->checksum = header_checksum(header);
    return lsti_writer_publish(&build->output, header, index, error);
}

void lsti_build_free(build_t *build)
{
    lsti_plan_free(&build->plan);
    lsti_anchors_free(&build->anchors);
    lsti_partitions_free(&build->partitions);
    lsti_writer_discard(&build->leaf_file);
    lsti_writer_discard(&build->output);
}
