#include "construct/collection/grower.h"

#include "index/collection/tracer.h"
#include "index/index.h"

enum {
    SYMBOLS_PER_REPORT = 1 << 18,
    PACKED_SLACK = 64, /* anchors are found by reading on past a window */
};

/* The arrays may have moved. */
static void refresh_view(grower_t *grower)
{
    collection_t *view = &grower->view;
    view->links = view_of_list(&grower->links, LINK_BYTES);
    view->forks = grower->forks.at;
    for (table_id_t id = 0; id < TABLES; id++)
        view->tables[id] = grower->tables[id].view;
    view->newest_links = grower->newest_links.at;
    view->newest_count = grower->newest_links.count;
}

static lst_status_t start_with_room(grower_t *grower, alphabet_t alphabet, anchor_rule_t rule,
                                    const hash_table_t *like, lst_error_t *error)
{
    grower->view = (collection_t){alphabet, rule, .tape = &grower->speller.view};
    grower->speller.alphabet = alphabet;
    for (table_id_t id = 0; id < TABLES; id++)
        if (!lsti_table_start(&grower->tables[id], like ? like[id].count : 0))
            return FAIL_MEMORY(error);
    return LST_OK;
}

lst_status_t lsti_grower_start(grower_t *grower, alphabet_t alphabet, anchor_rule_t rule,
                               lst_error_t *error)
{
    return start_with_room(grower, alphabet, rule, NULL, error);
}

static lst_status_t require_room(grower_t *grower, uint64_t more, lst_error_t *error)
{
    grower->is_over_budget = lsti_grower_bytes(grower) + more > grower->room;
    return grower->is_over_budget ? FAIL_MEMORY(error) : LST_OK;
}

static bool append_link(grower_t *grower, attachment_run_t link)
{
    uint8_t *record = lsti_append_record(&grower->links, LINK_BYTES, link.start);
    if (record)
        write_link(record, link);
    return record != NULL;
}

/* A file keeps only a part of each hash, so it is worked out again. 0 if the entry is damaged. */
static uint64_t hash_of_entry(const collection_t *old, table_id_t id, uint64_t number)
{
    if (id == TABLE_FORKS) {
        if (number >= old->tables[id].count)
            return 0;
        match_fork_t fork = read_fork(old->forks + number * FORK_BYTES);
        return fork.target < old->tape->positions ? hash_of_fork(fork.position, fork.symbol) : 0;
    }
    uint8_t packed[LST_MAX_SPARSE];
    unsigned length = id == TABLE_ANCHORS ? core_length(&old->rule) : old->rule.length;
    return lsti_tape_symbols(old->alphabet, old->tape, number, length, packed)
               ? hash_of_symbols(old->alphabet, packed, 0, length)
               : 0;
}

static lst_status_t resume_table(grower_t *grower, const lst_index_t *index, table_id_t id,
                                 lst_error_t *error)
{
    const hash_table_t *table = &index->collection.tables[id];
    for (uint64_t i = 0, before = 0; i < table->count; i++) {
        uint64_t number = number_of_entry(table, i);
        uint64_t hash = hash_of_entry(&index->collection, id, number);
        if (hash == 0 || hash < before)
            return FAIL_DAMAGED(error, index, "a table contradicts the tape");
        if (!lsti_table_add(&grower->tables[id], before = hash, number))
            return FAIL_MEMORY(error);
        if (grower->meter && i % SYMBOLS_PER_REPORT == 0)
            TRY(lsti_meter_advance(grower->meter, 0, error));
    }
    return LST_OK;
}

lst_status_t lsti_grower_resume(grower_t *grower, const lst_index_t *index, lst_error_t *error)
{
    const collection_t *old = &index->collection;
    TRY(start_with_room(grower, old->alphabet, old->rule, old->tables, error));
    TRY(require_room(
        grower, index->header.file_size + index->stats.tape_bytes + 2 * index->stats.tree_bytes,
        error));
    size_t fork_bytes = old->tables[TABLE_FORKS].count * FORK_BYTES;
    if (!lsti_speller_resume(&grower->speller, old->tape) ||
        !extend_bytes(&grower->forks, fork_bytes))
        return FAIL_MEMORY(error);
    memcpy(grower->forks.at, old->forks, fork_bytes);
    for (uint64_t i = 0, end = 0; i < old->links.count; i++) {
        attachment_run_t link = read_link(old->links.records + i * LINK_BYTES);
        if (link.start < end || link.count == 0 || link.reach + 1 < link.count + old->rule.length ||
            max_u64(link.start, link.source) + link.reach >= old->tape->positions)
            return FAIL_DAMAGED(error, index, "its links are out of order");
        end = link.start + link.count;
        if (!append_link(grower, link))
            return FAIL_MEMORY(error);
    }
    for (table_id_t id = 0; id < TABLES; id++)
        TRY(resume_table(grower, index, id, error));
    return LST_OK;
}

/* Writing sorts a copy of the links. */
uint64_t lsti_grower_bytes(const grower_t *grower)
{
    uint64_t links = grower->links.records.count / LINK_BYTES + grower->newest_links.count;
    uint64_t bytes = lsti_speller_bytes(&grower->speller) + 3 * links * LINK_BYTES +
                     grower->links.directory.count + grower->forks.count + grower->packed.size +
                     vector_bytes(&grower->runs) + vector_bytes(&grower->newest_links);
    for (table_id_t id = 0; id < TABLES; id++)
        bytes += grower->tables[id].slots.size;
    return bytes;
}

/* One sequence while it grows. */
typedef struct {
    grower_t *grower;
    tracer_t tracer;
    uint64_t reported; /* the meter has been told of the symbols from this offset on */
    lst_status_t status;
    lst_error_t *error;
} sequence_growth_t;

static lst_status_t report_up_to(sequence_growth_t *job, uint64_t at)
{
    uint64_t done = job->reported - at;
    job->reported = at;
    TRY(require_room(job->grower, 0, job->error));
    return job->grower->meter ? lsti_meter_advance(job->grower->meter, done, job->error) : LST_OK;
}

/* After anything was added, or memory ran out. False if the growth must end. */
static bool carry_on(sequence_growth_t *job, bool was_added)
{
    if (!was_added)
        job->status = FAIL_MEMORY(job->error);
    else if (job->reported - job->tracer.at >= SYMBOLS_PER_REPORT)
        job->status = report_up_to(job, job->tracer.at);
    return job->status == LST_OK;
}

static bool add_entry(void *context, table_id_t id, uint64_t hash, uint64_t number)
{
    sequence_growth_t *job = context;
    growing_table_t *table = &job->grower->tables[id];
    uint64_t growth = lsti_table_growth(table);
    bool was_added = (growth == 0 || require_room(job->grower, growth, NULL) == LST_OK) &&
                     lsti_table_add(table, hash, number);
    job->grower->view.tables[id] = table->view;
    return carry_on(job, was_added);
}

static bool add_fork(void *context, match_fork_t fork)
{
    sequence_growth_t *job = context;
    grower_t *grower = job->grower;
    uint8_t *record = extend_bytes(&grower->forks, FORK_BYTES);
    if (!record)
        return carry_on(job, false);
    write_fork(record, fork);
    grower->view.forks = grower->forks.at;
    return add_entry(job, TABLE_FORKS, hash_of_fork(fork.position, fork.symbol),
                     grower->tables[TABLE_FORKS].view.count);
}

/* The states of a sequence, for as long as their match grows, are one link. The match's oldest
 * occurrence may change on the way, and the last one holds all the shorter matches too. */
static bool add_states(grower_t *grower, attachment_run_t link)
{
    if (grower->newest_links.count > 0) {
        attachment_run_t last = *vector_last(&grower->newest_links);
        if (last.start + last.reach == link.start + link.reach) {
            link.count += last.count;
            *vector_last(&grower->newest_links) = link;
            return true;
        }
    }
    return vector_push(&grower->newest_links, link);
}

static void grow_run(sequence_growth_t *job, span_t run)
{
    grower_t *grower = job->grower;
    tracer_t *tracer = &job->tracer;
    uint64_t start = grower->view.newest_start;
    start_tracing(tracer, run.start - start, run.end - start);
    while (job->status == LST_OK && lsti_trace_step(tracer)) {
        uint64_t count = 1 + lsti_trace_along(tracer, UINT64_MAX);
        attachment_run_t link = {start + tracer->at, tracer->position, count, tracer->length};
        carry_on(job, add_states(grower, link));
        refresh_view(grower);
    }
}

SPECIALISED bool pack_sequence(alphabet_t alphabet, grower_t *grower, text_t text, uint64_t length)
{
    uint8_t *packed = grower->packed.at;
    uint64_t first = grower->view.newest_start;
    for (uint64_t at = 0; at < length; at++) {
        uint64_t end = at + run_length(alphabet, text, at, length - at);
        if (end > at && !vector_push(&grower->runs, (span_t){first + at, first + end}))
            return false;
        for (uint64_t count; at < end; at += count) {
            uint64_t bit = at * alphabet.bits;
            count = min_u64(end - at, word_symbols(alphabet));
            store64(packed + bit / 8, low_bits(packed[bit / 8], bit % 8) |
                                          text_word(alphabet, text, at, count) << bit % 8);
        }
    }
    return true;
}

static bool take_sequence(grower_t *grower, text_t text, uint64_t length)
{
    alphabet_t alphabet = grower->view.alphabet;
    grower->view.newest_start = grower->speller.view.positions;
    grower->runs.count = grower->newest_links.count = 0;
    refresh_view(grower);
    return lsti_pages_reserve(&grower->packed, length * alphabet.bits / 8 + PACKED_SLACK) &&
           (is_dna(alphabet) ? pack_sequence(DNA, grower, text, length)
                             : pack_sequence(PROTEIN, grower, text, length)) &&
           lsti_lay_out_sequence(&grower->speller, grower->packed.at, length, &grower->runs);
}

static bool settle_sequence(grower_t *grower)
{
    for (size_t i = grower->newest_links.count; i-- > 0;)
        if (!append_link(grower, grower->newest_links.at[i]))
            return false;
    size_t count = grower->newest_links.count;
    grower->newest_links.count = 0;
    return lsti_respell_sequence(&grower->speller, grower->packed.at, &grower->runs,
                                 grower->newest_links.at, count);
}

lst_status_t lsti_grow_sequence(grower_t *grower, text_t text, uint64_t length, lst_error_t *error)
{
    TRY(require_room(grower, 2 * length * grower->view.alphabet.bits / 8, error));
    if (!take_sequence(grower, text, length))
        return FAIL_MEMORY(error);
    sequence_growth_t job = {grower, .reported = length, .error = error};
    novelty_t novelty = {add_entry, add_fork, &job};
    job.tracer = (tracer_t){&grower->view, grower->packed.at, .novelty = &novelty};
    for (size_t i = grower->runs.count; i-- > 0;)
        grow_run(&job, grower->runs.at[i]);
    grower->steps += job.tracer.steps;
    TRY(job.status);
    return settle_sequence(grower) ? report_up_to(&job, 0) : FAIL_MEMORY(error);
}

void lsti_grower_free(grower_t *grower)
{
    lsti_speller_free(&grower->speller);
    lsti_growing_list_free(&grower->links);
    vector_free(&grower->forks);
    for (table_id_t id = 0; id < TABLES; id++)
        lsti_pages_free(&grower->tables[id].slots);
    lsti_pages_free(&grower->packed);
    vector_free(&grower->runs);
    vector_free(&grower->newest_links);
}
