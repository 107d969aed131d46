#include "construct/pack/pack.h"

#include "base/status.h"
#include "construct/pack/leaf_file.h"

#include "index/jump.h"
#include "index/sparse/flanks.h"

/* A task that ends before its turn leaves its packer waiting, and its thread takes another. */
enum { PACKERS_PER_THREAD = 4 };

typedef struct {
    leaves_t leaves;
    order_scratch_t scratch;
    sort_scratch_t sorting;
    merger_t merger;
    encoder_t encoder;
    bool is_waiting; /* guarded by the pool's lock */
} packer_t;

/* What the tasks append to. */
typedef struct {
    stream_t leaves, lines, tree;
    VECTOR(wide_line_t) wide_lines;
    wide_line_t line;  /* the one being filled */
    uint64_t next_key; /* whose bucket has no start yet */
    extent_t written;
    top_counts_t top_counts;
    top_t previous;
    uint32_t symbols; /* that occur */
} sections_t;

typedef struct {
    build_t *build;
    packer_t *packers; /* the tasks take them in turn */
    unsigned packer_count;
    sections_t out;
    uint64_t first_task; /* of the pass */
} packing_t;

static bool finish_line(sections_t *out)
{
    uint8_t line[LINE_BYTES + 8];
    out->line.bounds[LINE_BUCKETS] = out->written;
    if (!write_line(line, &out->line, out->wide_lines.count) &&
        !vector_push(&out->wide_lines, out->line))
        return false;
    lsti_stream_write(&out->lines, line, LINE_BYTES);
    return true;
}

/* Ends every bucket before that of `key` with what has been written. */
static inline bool advance_table(sections_t *out, uint64_t key)
{
    for (; out->next_key <= key; out->next_key++) {
        if (out->next_key % LINE_BUCKETS == 0 && out->next_key > 0 && !finish_line(out))
            return false;
        out->line.bounds[out->next_key % LINE_BUCKETS] = out->written;
    }
    return true;
}

/* The symbols that a top has before its terminator, or before the table's depth. */
static inline uint64_t top_length(const top_t *top, unsigned jump_depth)
{
    return min_u64(top->depth - (top->extent.leaves == 1), jump_depth);
}

SPECIALISED bool append_tops(alphabet_t alphabet, sections_t *out, const encoder_t *encoder)
{
    unsigned depth = encoder->jump_depth;
    for (size_t i = 0; i < encoder->tops.count; i++) {
        const top_t *top = &encoder->tops.at[i];
        if (!advance_table(out, key_of(alphabet, top->word, depth)))
            return false;
        out->written.leaves += top->extent.leaves;
        out->written.bytes += top->extent.bytes;

        if (has_contexts(&encoder->shape))
            continue; /* its nodes are not counted */
        uint64_t shared = min_u64(shared_symbols(alphabet, top->word, out->previous.word),
                                  top_length(&out->previous, depth));
        count_subtree(alphabet, &out->top_counts, (counted_t){top->depth, top->preceded_by},
                      shared);
        out->symbols |= 1U << low_bits(top->word, alphabet.bits);
        out->previous = *top;
    }
    return true;
}

/* A leaf that is too wide for one word is written in two. */
static void append_leaves(stream_t *stream, const leaves_t *leaves, const encoder_t *encoder)
{
    enum { CHUNK = 512 };
    const tree_t *shape = &encoder->shape;
    for (size_t i = 0; shape->leaf_bits > WORD_BITS && i < leaves->count; i++) {
        lsti_stream_write_bits(stream, &leaves->at[i].position, 1, shape->position_bits);
        lsti_stream_write_bits(stream, &encoder->flanks.at[i], 1, flank_bits(shape));
    }
    uint64_t words[CHUNK];
    for (size_t first = 0; shape->leaf_bits <= WORD_BITS && first < leaves->count; first += CHUNK) {
        size_t count = min_u64(CHUNK, leaves->count - first);
        for (size_t i = 0; i < count; i++)
            words[i] = leaves->at[first + i].position;
        for (size_t i = 0; has_contexts(shape) && i < count; i++)
            words[i] |= encoder->flanks.at[first + i] << shape->position_bits;
        lsti_stream_write_bits(stream, words, count, shape->leaf_bits);
    }
}

static lst_status_t append_task(sections_t *out, const packer_t *packer, lst_error_t *error)
{
    const encoder_t *encoder = &packer->encoder;
    if (!(is_dna(encoder->sequences->alphabet) ? append_tops(DNA, out, encoder)
                                               : append_tops(PROTEIN, out, encoder)))
        return FAIL_MEMORY(error);
    add_counts(&out->top_counts.counts, &encoder->counts);
    append_leaves(&out->leaves, &packer->leaves, encoder);
    lsti_stream_write(&out->tree, encoder->records.at, encoder->records.count);
    TRY(lsti_stream_status(&out->leaves, error));
    TRY(lsti_stream_status(&out->lines, error));
    return lsti_stream_status(&out->tree, error);
}

static lst_status_t fetch_leaves(const build_t *build, packer_t *packer, uint64_t task,
                                 lst_error_t *error)
{
    if (build->leaf_file.file.is_open)
        return lsti_merge_task(&packer->merger, &build->leaf_file, build->sequences, &build->plan,
                               task, &packer->leaves, error);
    packer->leaves.count = 0;
    for (uint64_t number = build->plan.tasks.at[task]; number < build->plan.tasks.at[task + 1];
         number++)
        if (!lsti_order_partition(&build->partitions, number, &packer->scratch, &packer->leaves))
            return FAIL_MEMORY(error);
    return LST_OK;
}

static lst_status_t encode_grown(const build_t *build, packer_t *packer, uint64_t task,
                                 lst_error_t *error)
{
    TRY(fetch_leaves(build, packer, task, error));
    return lsti_encode(&packer->encoder, packer->leaves.at, packer->leaves.count)
               ? LST_OK
               : FAIL_MEMORY(error);
}

/* Each partition is encoded while its text is in the cache from sorting. */
static lst_status_t encode_anchors(build_t *build, packer_t *packer, uint64_t task,
                                   lst_error_t *error)
{
    leaves_t *leaves = &packer->leaves;
    leaves->count = 0;
    for (uint64_t number = build->plan.tasks.at[task]; number < build->plan.tasks.at[task + 1];
         number++) {
        size_t first = leaves->count;
        TRY(lsti_sort_anchors(&build->anchors, number, &packer->sorting, leaves, error));
        if (leaves->count > first &&
            !lsti_encode(&packer->encoder, leaves->at + first, leaves->count - first))
            return FAIL_MEMORY(error);
    }
    return LST_OK;
}

/* Appends a task that has ended, if its turn has come, and then those that have waited for it. */
static lst_status_t append_in_turn(packing_t *packing, uint64_t task, lst_error_t *error)
{
    thread_pool_t *pool = &packing->build->meter->pool;
    for (bool has_ended = true;; task++, has_ended = false) {
        packer_t *packer = &packing->packers[task % packing->packer_count];
        lsti_pool_lock(pool);
        packer->is_waiting |= has_ended;
        bool is_due = packer->is_waiting && pool->commits == task;
        packer->is_waiting &= !is_due;
        TRY(lsti_pool_unlock(pool, error));
        if (!is_due)
            return LST_OK;
        TRY(append_task(&packing->out, packer, error));
        lsti_pool_commit(pool);
    }
}

static lst_status_t pack_task(void *context, unsigned worker, uint64_t task, lst_error_t *error)
{
    (void)worker;
    packing_t *packing = context;
    packer_t *packer = &packing->packers[task % packing->packer_count];
    meter_t *meter = packing->build->meter;
    if (task >= packing->packer_count)
        TRY(lsti_pool_await_commits(&meter->pool, task + 1 - packing->packer_count, error));
    lsti_encoder_clear(&packer->encoder);
    TRY(packing->build->kind->is_grown
            ? encode_grown(packing->build, packer, task, error)
            : encode_anchors(packing->build, packer, packing->first_task + task, error));
    TRY(lsti_meter_advance(meter, packer->leaves.count, error));
    return append_in_turn(packing, task, error);
}

/* A build that sorts goes in passes, of as many tasks as it has room to deal the anchors of. */
static lst_status_t run_tasks(packing_t *packing, unsigned workers, lst_error_t *error)
{
    build_t *build = packing->build;
    const plan_t *plan = &build->plan;
    if (build->kind->is_grown)
        return lsti_pool_run(&build->meter->pool, workers, task_count(plan), pack_task, packing,
                             error);
    const uint64_t *bounds = build->anchors.bounds, *tasks = plan->tasks.at;
    for (uint64_t first = 0, end; first < task_count(plan); packing->first_task = first = end) {
        for (end = first + 1; end < task_count(plan) &&
                              bounds[tasks[end + 1]] - bounds[tasks[first]] <= plan->pass_leaves;)
            end++;
        TRY(lsti_deal_anchors(&build->anchors, tasks[first], tasks[end], error));
        TRY(lsti_pool_run(&build->meter->pool, workers, end - first, pack_task, packing, error));
    }
    return LST_OK;
}

static uint64_t table_lines(const build_t *build)
{
    return divide_up(count_keys(build->sequences->alphabet, build->plan.jump_depth), LINE_BUCKETS);
}

/* The leaves' and the table's sizes are known beforehand, so all three can be written at once. */
static void open_sections(sections_t *out, build_t *build, const tree_t *shape)
{
    header_t *header = &build->header;
    header->sections[SECTION_LEAVES].size = divide_up(header->leaves * shape->leaf_bits, 8);
    header->sections[SECTION_JUMP_LINES].size = table_lines(build) * LINE_BYTES;
    out->leaves = section_stream(&build->output, header, SECTION_LEAVES);
    out->lines = section_stream(&build->output, header, SECTION_JUMP_LINES);
    out->tree = section_stream(&build->output, header, SECTION_TREE);
}

static lst_status_t close_sections(sections_t *out, build_t *build, lst_error_t *error)
{
    header_t *header = &build->header;
    if (!advance_table(out, table_lines(build) * LINE_BUCKETS))
        return FAIL_MEMORY(error);
    if (!build->kind->is_grown)
        header->fast_links += out->top_counts.counts.fast_links;
    else
        finish_counts(build->sequences->alphabet, &out->top_counts, out->symbols, header);
    TRY(lsti_stream_close(&out->leaves, &header->sections[SECTION_LEAVES], error));
    TRY(lsti_stream_close(&out->lines, &header->sections[SECTION_JUMP_LINES], error));
    TRY(lsti_stream_close(&out->tree, &header->sections[SECTION_TREE], error));
    stream_t wide = section_stream(&build->output, header, SECTION_JUMP_WIDE);
    lsti_stream_write(&wide, out->wide_lines.at, vector_bytes(&out->wide_lines));
    return lsti_stream_close(&wide, &header->sections[SECTION_JUMP_WIDE], error);
}

static void free_packing(packing_t *packing)
{
    for (packer_t *packer = packing->packers; packer < packing->packers + packing->packer_count;
         packer++) {
        packing->build->steps +=
            packer->scratch.steps + packer->merger.repeats.steps + packer->sorting.steps;
        lsti_sort_scratch_free(&packer->sorting);
        vector_free(&packer->leaves);
        lsti_order_scratch_free(&packer->scratch);
        lsti_merger_free(&packer->merger);
        lsti_encoder_free(&packer->encoder);
    }
    free(packing->packers);
    vector_free(&packing->out.leaves.held);
    vector_free(&packing->out.lines.held);
    vector_free(&packing->out.tree.held);
    vector_free(&packing->out.wide_lines);
}

lst_status_t lsti_build_pack(build_t *build, lst_error_t *error)
{
    uint64_t dealt_bytes =
        build->leaf_file.file.is_open ? 0 : build->sequences->matchable * sizeof(dealt_leaf_t);
    if (!build->kind->is_grown)
        dealt_bytes = build->plan.pass_leaves * DEALT_ANCHOR_BYTES;
    const anchor_rule_t *rule = &build->anchors.rule;
    tree_t shape = empty_tree(build->sequences->alphabet, build->header.positions, rule);
    unsigned threads = build->options->threads;
    unsigned count =
        lsti_packers(&build->plan, dealt_bytes, threads > 1 ? PACKERS_PER_THREAD * threads : 1);
    packing_t packing = {build, calloc(count, sizeof(packer_t)), .packer_count = count};
    if (!packing.packers)
        return FAIL_MEMORY(error);
    for (unsigned number = 0; number < count; number++)
        packing.packers[number].encoder = (encoder_t){.sequences = build->sequences,
                                                      .jump_depth = build->plan.jump_depth,
                                                      .shape = shape,
                                                      .core_length = core_length(rule)};
    open_sections(&packing.out, build, &shape);
    lst_status_t status = run_tasks(&packing, (unsigned)min_u64(count, threads), error);
    if (status == LST_OK)
        status = close_sections(&packing.out, build, error);
    free_packing(&packing);
    return status;
}
