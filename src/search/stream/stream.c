/* The public calls of a stream. */
#include "search/stream/stream.h"

#include "search/gaps/sites.h"
#include "search/plan/planner.h"

enum {
    LEAST_PART = 1 << 19,
    PART_PER_PATTERN_SYMBOL = 8, /* each part costs a pass over the patterns */
    MOST_HELD = 8 << 20,
};

lst_status_t lst_stream_open(const char *path, const lst_build_options_t *options,
                             lst_stream_t **stream, lst_error_t *error)
{
    parts_t *parts;
    *stream = NULL;
    TRY(lsti_parts_open(path, options, &parts, error));
    if (!(*stream = malloc(sizeof **stream))) {
        lsti_parts_free(parts);
        return FAIL_MEMORY(error);
    }
    **stream = (lst_stream_t){parts, lsti_parts_facts(parts), .hits.most_held = MOST_HELD};
    return LST_OK;
}

void lst_stream_close(lst_stream_t *stream)
{
    if (!stream)
        return;
    lsti_parts_free(stream->parts);
    lsti_hit_file_free(&stream->hits);
    free(stream);
}

lst_alphabet_t lst_stream_alphabet(const lst_stream_t *stream)
{
    return (lst_alphabet_t)stream->file->options->alphabet;
}

uint64_t lst_stream_most_symbols(const lst_stream_t *stream)
{
    return stream->file->most_symbols;
}

static lst_status_t require_unspent(const lst_stream_t *stream, lst_error_t *error)
{
    return stream->is_spent ? FAIL(error, LST_ERR_ARGUMENT, "a stream can be read only once")
                            : LST_OK;
}

static lst_status_t read_request(const lst_stream_t *stream, const lst_search_options_t *options,
                                 request_t *request, lst_error_t *error)
{
    TRY(require_unspent(stream, error));
    return lsti_read_request(alphabet_of(lst_stream_alphabet(stream)), stream->file->name, options,
                             request, error);
}

lst_status_t lst_stream_plan(const lst_stream_t *stream, const lst_query_t *patterns, size_t count,
                             const lst_search_options_t *options, lst_plan_t *plan,
                             lst_error_t *error)
{
    request_t request;
    TRY(lsti_clear_plan(plan, error));
    TRY(read_request(stream, options, &request, error));
    planner_t planner = {0};
    lsti_start_planner(&planner, lsti_likely_figures(alphabet_of(lst_stream_alphabet(stream)),
                                                     stream->file->likely_symbols));
    lst_status_t status =
        lsti_plan_for_file(&planner, (pattern_batch_t){&request, patterns, count}, plan, error);
    lsti_planner_free(&planner);
    return status;
}

lst_status_t lst_stream_prefers_scan(const lst_stream_t *stream, const lst_query_t *patterns,
                                     size_t count, const lst_search_options_t *options,
                                     int *prefers, lst_error_t *error)
{
    lst_plan_t plan = {.size = sizeof plan};
    TRY(lst_stream_plan(stream, patterns, count, options, &plan, error));
    *prefers = plan.preparation != LST_PREPARE_INDEX;
    return LST_OK;
}

lst_status_t lst_stream_index(lst_stream_t *stream, int sequences_only, lst_index_t **index,
                              lst_error_t *error)
{
    *index = NULL;
    TRY(require_unspent(stream, error));
    stream->is_spent = true;
    return lsti_parts_index(stream->parts, sequences_only != 0, index, error);
}

/* A circular sequence gets its head once more after its end, and is then searched as any other. */
static lst_status_t prepare_parts(lst_stream_t *stream, const lst_query_t *patterns, size_t count,
                                  request_t *request, lst_error_t *error)
{
    uint64_t symbols = 0, longest = 0;
    for (size_t i = 0; i < count; i++) {
        TRY(lsti_check_query(patterns[i], error));
        symbols += patterns[i].length;
        motif_form_t form = lsti_form_of(patterns[i], request);
        stream->hits.has_lengths |= form.is_flexible;
        uint64_t length = form.is_motif && !form.fault ? form.longest : patterns[i].length;
        longest = max_u64(longest, length + request->pam_length);
    }
    uint64_t size = stream->part_size ? stream->part_size
                                      : max_u64(LEAST_PART, symbols * PART_PER_PATTERN_SYMBOL);
    bool is_circular = request->options.flags & LST_SEARCH_CIRCULAR;
    request->options.flags &= ~(uint64_t)LST_SEARCH_CIRCULAR;
    return lsti_begin_parts(stream->parts, size, context_before(request),
                            longest + context_after(request), is_circular, error);
}

lst_status_t lst_stream_search(lst_stream_t *stream, const lst_query_t *patterns, size_t count,
                               const lst_search_options_t *options, lst_keep_t keep,
                               lst_index_t **names, lst_error_t *error)
{
    request_t request;
    *names = NULL;
    TRY(read_request(stream, options, &request, error));
    if ((unsigned)keep > LST_KEEP_TEXT)
        return FAIL(error, LST_ERR_ARGUMENT, "what a stream is to keep is not an lst_keep_t");
    if (keep != LST_KEEP_COUNTS && ranks_by_text(&request))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the first hits of an exact search depend on text that a stream does not keep");
    if (!ranks_by_text(&request) && needs_whole_text(&request))
        return FAIL(
            error, LST_ERR_ARGUMENT,
            "with gaps, a circle's first hits depend on its end, which a stream has yet to read");
    stream->is_spent = true;
    stream->keep = keep;
    stream->hits.max_hits = request.options.max_hits;
    stream->hits.has_lengths = has_gaps(&request);
    stream->hits.has_text = keep == LST_KEEP_TEXT;
    if (!clear_tallies(&stream->hits.counts, count, request.options.mismatches))
        return FAIL_MEMORY(error);
    while (stream->hits.patterns.count < count)
        if (!vector_push(&stream->hits.patterns, (kept_t){0}))
            return FAIL_MEMORY(error);
    TRY(prepare_parts(stream, patterns, count, &request, error));
    TRY(lsti_search_parts(stream, patterns, count, &request, error));
    TRY(lsti_parts_names(stream->parts, names, error));
    stream->has_answers = true;
    return LST_OK;
}

static lst_status_t check_batch(const lst_stream_t *stream, size_t first, size_t count,
                                lst_error_t *error)
{
    size_t searched = stream->hits.patterns.count;
    if (!stream->has_answers || first > searched || count > searched - first)
        return FAIL(error, LST_ERR_ARGUMENT, "the stream has not been searched for these patterns");
    return LST_OK;
}

lst_status_t lst_stream_count(const lst_stream_t *stream, size_t first, size_t count,
                              uint64_t *totals, lst_error_t *error)
{
    TRY(check_batch(stream, first, count, error));
    if (stream->keep != LST_KEEP_COUNTS && stream->hits.max_hits > 0)
        return FAIL(
            error, LST_ERR_ARGUMENT,
            "a stream that lists only some hits has not counted the rest by their mismatches");
    tally_t tally = tally_of(&stream->hits.counts, first);
    for (size_t i = 0; i < count * tally.classes; i++)
        totals[i] = tally.by_differences[i];
    return LST_OK;
}

lst_status_t lst_stream_list(const lst_stream_t *stream, size_t first, size_t count,
                             lst_listing_fn receive, void *context, lst_error_t *error)
{
    TRY(check_batch(stream, first, count, error));
    if (stream->keep == LST_KEEP_COUNTS || !receive)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "a listing needs kept hits, and a function to receive them");
    return lsti_list_kept(&stream->hits, first, count, receive, context, error);
}
