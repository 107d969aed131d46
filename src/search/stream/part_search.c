/* Searching a stream's parts. Each thread in turn reads one, packs and scans it on its own, and
 * hands its hits on once those of the earlier parts are in. */
#include "base/thread_pool.h"
#include "search/answer.h"
#include "search/stream/stream.h"

typedef struct {
    lst_stream_t *stream;
    const lst_query_t *patterns;
    size_t count;
    const request_t *request;
    thread_pool_t pool;
    pthread_mutex_t reading; /* guards the stream's parts, and the next two */
    uint64_t parts_read;
    bool has_ended;
} common_t;

typedef struct {
    common_t *common;
    request_t request;
    lst_workspace_t *workspace;
    part_t part;
    uint64_t number;
    bool has_turn;
    size_t patterns_seen;
    VECTOR(owned_t) owned; /* of each piece of the part */
    VECTOR(uint64_t) totals, lengths;
    VECTOR(lst_hit_t) hits;
    VECTOR(char) text;
    lst_error_t failure; /* within a listing */
} searcher_t;

static lst_status_t await_turn(searcher_t *searcher, lst_error_t *error)
{
    bool has_turn = searcher->has_turn;
    searcher->has_turn = true;
    return has_turn ? LST_OK
                    : lsti_pool_await_commits(&searcher->common->pool, searcher->number, error);
}

static lst_status_t add_text(searcher_t *searcher, const lst_hit_t *hit, uint64_t length,
                             lst_error_t *error)
{
    size_t before = searcher->text.count;
    if (!vector_resize(&searcher->text, before + length))
        return FAIL_MEMORY(error);
    return lst_extract(index_in(searcher->workspace),
                       &(lst_region_t){hit->sequence, hit->start, hit->start + length},
                       (lst_strand_t)hit->strand, LST_SPELL_AS_WRITTEN, searcher->text.at + before,
                       error);
}

static lst_status_t keep_listing(searcher_t *searcher, const lst_listing_t *listing,
                                 lst_error_t *error)
{
    hit_file_t *file = &searcher->common->stream->hits;
    TRY(await_turn(searcher, error));
    kept_t *kept = &file->patterns.at[listing->item];
    kept->length = listing->length;
    kept->total += listing->item == searcher->patterns_seen ? listing->total : 0;
    searcher->patterns_seen = listing->item + 1;
    if (!vector_reserve(&searcher->hits, listing->count) ||
        !vector_reserve(&searcher->lengths, listing->count))
        return FAIL_MEMORY(error);

    lst_listing_t added = {listing->item, .hits = searcher->hits.at,
                           .lengths = searcher->lengths.at};
    searcher->text.count = 0;
    for (size_t i = 0; i < listing->count; i++) {
        lst_hit_t hit = listing->hits[i];
        if (!lsti_admit_hit(file, listing->item, hit.mismatches))
            continue;
        searcher->lengths.at[added.count] = length_in(listing, i);
        if (file->has_text)
            TRY(add_text(searcher, &hit, length_in(listing, i), error));
        const piece_t *piece = &searcher->part.pieces.at[hit.sequence];
        searcher->hits.at[added.count++] =
            (lst_hit_t){piece->sequence, piece->offset + hit.start, hit.strand, hit.mismatches};
    }
    added.matched = searcher->text.at;
    return lsti_add_hits(file, &added, error);
}

static int receive(void *context, const lst_listing_t *listing)
{
    searcher_t *searcher = context;
    return keep_listing(searcher, listing, &searcher->failure) != LST_OK;
}

static lst_status_t answer(searcher_t *searcher, answers_t answers, lst_error_t *error)
{
    const common_t *common = searcher->common;
    searcher->owned.count = 0;
    for (size_t i = 0; i < searcher->part.pieces.count; i++) {
        const piece_t *piece = &searcher->part.pieces.at[i];
        if (!vector_push(&searcher->owned,
                         (owned_t){piece->own_start, piece->own_end, piece->longest_hit,
                                   piece->longest_hit - piece->offset}))
            return FAIL_MEMORY(error);
    }
    answers.owned = searcher->owned.at;
    answers.whole_length = common->stream->file->likely_symbols + 1;
    return lsti_answer(searcher->workspace, common->patterns, common->count, &searcher->request,
                       answers, error);
}

static lst_status_t list_part(searcher_t *searcher, lst_error_t *error)
{
    searcher->patterns_seen = 0;
    lst_status_t status =
        answer(searcher, (answers_t){.receive = receive, .context = searcher}, error);
    if (searcher->failure.status == LST_OK)
        return status;
    *error = searcher->failure;
    return error->status;
}

static lst_status_t count_part(searcher_t *searcher, lst_error_t *error)
{
    const common_t *common = searcher->common;
    unsigned classes = common->request->options.mismatches + 1;
    if (!vector_reserve(&searcher->totals, common->count * classes + 1))
        return FAIL_MEMORY(error);
    TRY(answer(searcher, (answers_t){.totals = searcher->totals.at, .classes = classes}, error));
    TRY(await_turn(searcher, error));
    for (size_t i = 0; i < common->count * classes; i++)
        common->stream->hits.counts.counts.at[i] += searcher->totals.at[i];
    return LST_OK;
}

/* The workspace moves from part to part with its table of keys. */
static lst_status_t search_packed(searcher_t *searcher, const lst_index_t *index,
                                  lst_error_t *error)
{
    common_t *common = searcher->common;
    if (!searcher->workspace)
        TRY(lst_workspace_new(index, &searcher->workspace, error));
    lsti_aim_workspace(searcher->workspace, index);
    searcher->has_turn = false;
    TRY(common->stream->keep == LST_KEEP_COUNTS ? count_part(searcher, error)
                                                : list_part(searcher, error));
    TRY(await_turn(searcher, error));
    lsti_pool_commit(&common->pool);
    return LST_OK;
}

static lst_status_t read_part(searcher_t *searcher, lst_error_t *error)
{
    common_t *common = searcher->common;
    const parts_facts_t *file = common->stream->file;
    searcher->part.pieces.count = 0;
    if (common->has_ended)
        return LST_OK;
    common->has_ended = true;
    uint64_t most = file->most_symbols;
    TRY(lsti_report_scan(common->request, file->symbols_cut, most < LST_MAX_SYMBOLS ? most : 0,
                         error));
    TRY(lsti_next_part(common->stream->parts, &searcher->part, error));
    common->has_ended = searcher->part.pieces.count == 0;
    searcher->number = common->parts_read++;
    return LST_OK;
}

static lst_status_t search_parts(searcher_t *searcher, lst_error_t *error)
{
    common_t *common = searcher->common;
    for (;;) {
        pthread_mutex_lock(&common->reading);
        lst_status_t status = read_part(searcher, error);
        pthread_mutex_unlock(&common->reading);
        if (status != LST_OK || searcher->part.pieces.count == 0)
            return status;
        lst_index_t *index;
        TRY(lsti_pack_part(&searcher->part, lst_stream_alphabet(common->stream), &index, error));
        status = search_packed(searcher, index, error);
        lst_index_close(index);
        TRY(status);
    }
}

static lst_status_t work(void *context, unsigned worker, uint64_t task, lst_error_t *error)
{
    (void)worker, (void)task;
    searcher_t searcher = {.common = context};
    searcher.request = *searcher.common->request;
    searcher.request.options.progress = NULL;
    lst_status_t status = search_parts(&searcher, error);
    lst_workspace_free(searcher.workspace);
    lsti_part_free(&searcher.part);
    vector_free(&searcher.owned);
    vector_free(&searcher.totals);
    vector_free(&searcher.lengths);
    vector_free(&searcher.hits);
    vector_free(&searcher.text);
    return status;
}

lst_status_t lsti_search_parts(lst_stream_t *stream, const lst_query_t *patterns, size_t count,
                               const request_t *request, lst_error_t *error)
{
    common_t common = {stream,  patterns,  count,
                       request, IDLE_POOL, .reading = PTHREAD_MUTEX_INITIALIZER};
    return lsti_pool_run(&common.pool, stream->file->options->threads,
                         stream->file->options->threads, work, &common, error);
}
