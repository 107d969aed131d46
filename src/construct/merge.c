/* Joining indexes. Each becomes a shard that is grown already: its leaves go to the leaf file in
 * the order of its tree, and its tape keeps its fast links. Of sparse and word indexes only
 * the sequences are taken, since sorting their anchors again is as quick as merging them.
 *
 * A collection that comes first is kept as it is, and grows by the sequences of the others. */
#include "construct/collection/collect.h"
#include "construct/pack/leaf_file.h"
#include "index/bucket.h"
#include "index/check/check.h"

#include <stdio.h>

enum { LEAVES_AT_ONCE = 1 << 16, BUCKETS_PER_RELEASE = 1 << 16 };

typedef struct {
    lst_builder_t *builder;
    build_t build;
    lst_index_t **inputs;
    size_t count;
} merge_t;

static lst_status_t copy_sequence(lst_builder_t *builder, const lst_index_t *input, uint64_t number,
                                  bytes_t *buffer, lst_error_t *error)
{
    lst_sequence_t sequence;
    TRY(lst_index_sequence(input, number, &sequence, error));
    size_t name_length = strlen(sequence.name), rest = strlen(sequence.description);
    lst_record_t record = {.header = sequence.name,
                           .header_length = name_length,
                           .name_length = name_length,
                           .length = sequence.length};
    if (sequence.length > builder->budget.bytes)
        return lsti_builder_admit(builder, &record, input->name, error);
    buffer->count = 0;
    char *header = (char *)extend_bytes(buffer, name_length + rest + sequence.length);
    if (!header)
        return FAIL_MEMORY(error);
    char *symbols = stpcpy(stpcpy(header, sequence.name), sequence.description);
    lst_region_t whole = {number, 0, sequence.length};
    TRY(lst_extract(input, &whole, LST_STRAND_FORWARD, LST_SPELL_AS_WRITTEN, symbols, error));
    record.header = header;
    record.header_length += rest;
    record.symbols = symbols;
    return lsti_builder_admit(builder, &record, input->name, error);
}

static bool copy_fast_links(const tape_t *tape, shard_t *shard)
{
    for (uint64_t number = tape->segment_count; number-- > 0;) {
        segment_t segment = read_segment(tape, number);
        fast_link_t link = {shard->start + segment.start, (uint32_t)(segment.end - segment.start),
                            (uint32_t)(segment.value - segment.start)};
        if (segment.kind == SEGMENT_FAST_LINK && !vector_push(&shard->fast_links, link))
            return false;
    }
    return true;
}

static lst_status_t copy_text(merge_t *merge, const lst_index_t *input, lst_error_t *error)
{
    const sequence_table_t *sequences = &merge->builder->sequences;
    uint64_t start = sequences->positions, matchable = sequences->matchable;
    shard_t shard = {
        .start = start, .end = start + input->header.positions, .leaves = input->header.leaves};
    if (merge->builder->budget.kind->is_grown && !falls_short(&merge->builder->shortfall) &&
        (!vector_push(&merge->build.plan.shards, shard) ||
         !copy_fast_links(&input->tape, vector_last(&merge->build.plan.shards))))
        return FAIL_MEMORY(error);
    bytes_t buffer = {0};
    lst_status_t status = LST_OK;
    for (uint64_t number = 0; status == LST_OK && number < input->header.sequences; number++)
        status = copy_sequence(merge->builder, input, number, &buffer, error);
    vector_free(&buffer);
    lsti_pages_release(&input->file);
    if (status == LST_OK && !falls_short(&merge->builder->shortfall) &&
        sequences->matchable - matchable != input->stats.matchable)
        return FAIL_DAMAGED(error, input, "its spelling contradicts its tape");
    return status;
}

/* Starts that were given are recorded only by the leaves. */
static lst_status_t copy_starts(lst_builder_t *builder, const lst_index_t *input,
                                lst_error_t *error)
{
    uint64_t first = builder->sequences.entries.count - input->header.sequences;
    for (uint64_t rank = 0; rank < input->tree.leaf_count; rank++) {
        uint64_t position = leaf_position(&input->tree, rank),
                 number = sequence_at(input, position);
        position -= sequence_span(input, number).start;
        TRY(lst_builder_add_starts(builder, first + number, &position, 1, error));
    }
    lsti_pages_release(&input->file);
    return LST_OK;
}

static const char *describe_kind(char text[64], const kind_t *kind, unsigned length,
                                 const word_rule_t *words)
{
    if (has_words(words))
        snprintf(text, 64, "a word index for %s",
                 lsti_describe_word_rule(words, (char[RULE_TEXT_SIZE]){0}));
    else
        snprintf(text, 64, length ? "a %s index for a length of %u" : "a %s index", kind->name,
                 length);
    return text;
}

static lst_status_t open_input(merge_t *merge, size_t number, const char *path, lst_error_t *error)
{
    TRY(lst_index_open(path, &merge->inputs[number], error));
    const lst_index_t *input = merge->inputs[number];
    sequence_table_t *sequences = &merge->builder->sequences;
    if (sequences->alphabet.size == 0)
        lsti_sequences_start(sequences, input->alphabet);
    if (sequences->alphabet.size != input->alphabet.size)
        return FAIL(error, LST_ERR_INPUT, "%s: an index of %s cannot be merged into one of %s",
                    input->name, is_dna(input->alphabet) ? "DNA" : "protein",
                    is_dna(input->alphabet) ? "protein" : "DNA");
    budget_t *budget = &merge->builder->budget;
    word_rule_t *words = &merge->builder->words.rule;
    const word_rule_t *own_words = &input->header.extension.words;
    const lst_build_options_t *options = &merge->builder->options;
    if (number == 0 && !options->sparse && !options->collection && !options->words &&
        !options->sequences_only) {
        budget->kind = input->kind;
        budget->min_length = input->rule.length;
        *words = *own_words;
        budget->grows_words = options->words_online && has_suffix_links(words);
    }
    if (number > 0 && budget->kind->has_forks)
        return LST_OK;
    char own[64], other[64];
    const char *advice = !input->kind->has_forks ? ""
                         : number > 0            ? ", or name the collection first"
                                                 : ", or ask for no kind of index";
    if (budget->kind != input->kind || budget->min_length != input->rule.length ||
        memcmp(words, own_words, sizeof *words) != 0)
        return FAIL(error, LST_ERR_INPUT,
                    "%s: %s cannot be merged into %s, as they keep different suffixes; index all "
                    "the sequences with the same --sparse or --words, or all without%s",
                    input->name, describe_kind(own, input->kind, input->rule.length, own_words),
                    describe_kind(other, budget->kind, budget->min_length, words), advice);
    return LST_OK;
}

/* While an input is copied, its tape is resident. */
static lst_status_t open_inputs(merge_t *merge, const char *const *paths, lst_error_t *error)
{
    budget_t *budget = &merge->builder->budget;
    budget->is_merged = true;
    for (size_t i = 0; i < merge->count; i++) {
        TRY(open_input(merge, i, paths[i], error));
        lsti_pages_release(&merge->inputs[i]->file);
        budget->taken = max_u64(budget->taken, merge->inputs[i]->stats.tape_bytes);
    }
    return LST_OK;
}

/* The pages of a mapped file count as resident until they are released. */
static lst_status_t release_and_report(void *meter, const lst_index_t *input, lst_error_t *error)
{
    lsti_pages_release(&input->file);
    return lsti_meter_advance(meter, 0, error);
}

/* One input on its way to the leaf file. */
typedef struct {
    const lst_index_t *input;
    meter_t *meter;
    leaf_writer_t leaf_writer;
    walk_t walk;
    leaves_t leaves;
} transfer_t;

static lst_status_t flush_leaves(transfer_t *transfer, lst_error_t *error)
{
    size_t count = transfer->leaves.count;
    transfer->leaves.count = 0;
    TRY(lsti_write_leaves(&transfer->leaf_writer, transfer->leaves.at, count, error));
    return lsti_meter_advance(transfer->meter, count, error);
}

/* Leaves of consecutive ranks. All but the first share `rest` with the one before. */
static lst_status_t transfer_leaves(transfer_t *transfer, subtree_t leaves, uint64_t shared,
                                    uint64_t rest, lst_error_t *error)
{
    for (uint64_t i = 0; i < leaves.count; i++) {
        uint64_t position = leaf_position(&transfer->input->tree, leaves.first + i);
        leaf_t leaf = {transfer->leaf_writer.shard->start + position,
                       (uint32_t)(i ? rest : shared)};
        if (!vector_push(&transfer->leaves, leaf))
            return FAIL_MEMORY(error);
        if (transfer->leaves.count == LEAVES_AT_ONCE)
            TRY(flush_leaves(transfer, error));
    }
    return LST_OK;
}

static lst_status_t transfer_bucket(transfer_t *transfer, uint64_t key, lst_error_t *error)
{
    const lst_index_t *input = transfer->input;
    subtree_t whole = read_bucket(&input->jump, key);
    bucket_t bucket;
    lsti_open_bucket(input->alphabet, &input->tree, whole, &bucket);
    whole.count = bucket.short_suffixes;
    TRY(transfer_leaves(transfer, whole, SHARED_UNKNOWN, SHARED_UNKNOWN, error));
    if (lsti_walk_start(&transfer->walk, bucket.root, input->jump.depth) != LST_OK)
        return FAIL_MEMORY(error);
    for (visit_t visit; transfer->walk.count > 0;) {
        if (lsti_walk_next(input->alphabet, &input->tree, &transfer->walk, &visit) != LST_OK)
            return FAIL_MEMORY(error);
        uint64_t shared = visit.subtree.first == bucket.root.first ? SHARED_UNKNOWN : visit.shared;
        if (visit.subtree.node == NO_NODE)
            TRY(transfer_leaves(transfer, visit.subtree, shared, visit.depth - 1, error));
    }
    return LST_OK;
}

static lst_status_t transfer_input(void *context, unsigned worker, uint64_t task,
                                   lst_error_t *error)
{
    (void)worker;
    merge_t *merge = context;
    build_t *build = &merge->build;
    transfer_t transfer = {.input = merge->inputs[task], .meter = build->meter};
    TRY(lsti_leaf_writer_open(&transfer.leaf_writer, &build->leaf_file, build->sequences,
                              &build->plan, &build->plan.shards.at[task], error));
    uint64_t keys = count_keys(transfer.input->alphabet, transfer.input->jump.depth);
    lst_status_t status = LST_OK;
    for (uint64_t key = 0; status == LST_OK && key < keys; key++) {
        status = transfer_bucket(&transfer, key, error);
        if ((key + 1) % BUCKETS_PER_RELEASE == 0 || key + 1 == keys)
            lsti_pages_release(&transfer.input->file);
    }
    if (status == LST_OK)
        status = flush_leaves(&transfer, error);
    vector_free(&transfer.walk);
    vector_free(&transfer.leaves);
    return lsti_leaf_writer_close(&transfer.leaf_writer, status, error);
}

/* A whole check holds the input's text. Where that does not fit, neither will the merge. */
static bool can_check(const merge_t *merge, const lst_index_t *input)
{
    const lst_builder_t *builder = merge->builder;
    input_size_t size = lsti_size_of(&builder->sequences);
    lsti_add_to_size(&size, input->stats.symbols, input->stats.matchable);
    return lsti_held_bytes(&builder->budget, &size) <= builder->budget.bytes;
}

static lst_status_t extend_collection(merge_t *merge, lst_index_t **index, lst_error_t *error)
{
    for (size_t i = 0; i < merge->count; i++) {
        const lst_index_t *input = merge->inputs[i];
        TRY(lsti_check_index(input, false, release_and_report, merge->build.meter, error));
        TRY(i == 0 ? lsti_resume_collection(merge->builder, input, error)
                   : copy_text(merge, input, error));
    }
    return lsti_finish_collection(merge->builder, index, error);
}

static lst_status_t run_merge(merge_t *merge, const char *const *paths, lst_index_t **index,
                              lst_error_t *error)
{
    build_t *build = &merge->build;
    uint64_t shards = 0;
    TRY(open_inputs(merge, paths, error));
    if (merge->builder->budget.kind->has_forks)
        return extend_collection(merge, index, error);
    for (size_t i = 0; i < merge->count; i++) {
        bool has_given_starts = is_given(&merge->builder->words.rule);
        bool takes_leaves = merge->inputs[i]->kind->is_grown || has_given_starts;
        bool fits = !falls_short(&merge->builder->shortfall) && can_check(merge, merge->inputs[i]);
        TRY(lsti_check_index(merge->inputs[i], takes_leaves && fits, release_and_report,
                             build->meter, error));
        TRY(copy_text(merge, merge->inputs[i], error));
        if (has_given_starts && !falls_short(&merge->builder->shortfall))
            TRY(copy_starts(merge->builder, merge->inputs[i], error));
        shards += merge->inputs[i]->header.shards;
    }
    TRY(lsti_builder_require_room(merge->builder, error));
    merge->builder->budget.taken = 0;
    TRY(lsti_build_start(build, &merge->builder->budget, error));
    if (!build->kind->is_grown)
        return lsti_build_finish(build, index, error);
    build->header.shards = shards;
    TRY(lsti_writer_create_temporary(&build->leaf_file, build->options->path, error));
    TRY(lsti_meter_begin(build->meter, LST_PHASE_GROW, build->sequences->matchable, error));
    TRY(lsti_pool_run(&build->meter->pool, lsti_packers(&build->plan, 0, build->options->threads),
                      merge->count, transfer_input, merge, error));
    return lsti_build_finish(build, index, error);
}

lst_status_t lst_merge(const char *const *paths, size_t count, const lst_build_options_t *options,
                       lst_index_t **index, lst_error_t *error)
{
    if (index)
        *index = NULL;
    if (count == 0)
        return FAIL(error, LST_ERR_ARGUMENT, "a merge needs at least one index");
    merge_t merge = {.count = count};
    TRY(lst_builder_new(options, &merge.builder, error));
    merge.build = build_of(merge.builder);
    merge.inputs = calloc(count, sizeof(lst_index_t *));
    lst_status_t status =
        merge.inputs ? run_merge(&merge, paths, index, error) : FAIL_MEMORY(error);
    for (size_t i = 0; merge.inputs && i < count; i++)
        lst_index_close(merge.inputs[i]);
    free(merge.inputs);
    lsti_build_free(&merge.build);
    lst_builder_free(merge.builder);
    return status;
}
