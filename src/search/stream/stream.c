/* The public calls of a stream, and the rule that chooses between scanning and indexing. */
#include "search/stream/stream.h"

#include "search/workspace.h"

#include <sys/stat.h>
#include <unistd.h>

enum {
    LEAST_PART = 1 << 19,
    PART_PER_PATTERN_SYMBOL = 8, /* each part costs a pass over the patterns */
    MOST_HELD = 8 << 20,
    USUAL_COMPRESSION = 4,
    USUAL_SYMBOLS = 100000000, /* of a pipe */
};

/* Nanoseconds that a symbol adds to the build of a full index. */
static const double BUILD_COST = 200;

static void estimate_length(lst_stream_t *stream, const char *path)
{
    const parts_t *parts = &stream->parts;
    struct stat facts;
    bool has_size =
        (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &facts) : stat(path, &facts)) == 0 &&
        S_ISREG(facts.st_mode) && (uint64_t)facts.st_size >= parts->opening.sampled;
    stream->most_symbols = LST_MAX_SYMBOLS;
    stream->likely_symbols = has_size ? (uint64_t)facts.st_size : USUAL_SYMBOLS;
    if (!parts->latest.record)
        stream->most_symbols = stream->likely_symbols = parts->opening.sampled;
    else if (has_size && lsti_reader_is_compressed(parts->reader))
        stream->likely_symbols *= USUAL_COMPRESSION;
    else if (has_size)
        stream->most_symbols = min_u64(stream->likely_symbols, LST_MAX_SYMBOLS);
}

/* A builder checks and completes the options. */
static lst_status_t open_stream(lst_stream_t *stream, const char *path,
                                const lst_build_options_t *options, lst_error_t *error)
{
    lst_builder_t *builder;
    TRY(lst_builder_new(options, &builder, error));
    stream->options = builder->options;
    stream->path = builder->path;
    builder->path = NULL;
    lst_status_t status = lsti_parts_open(&stream->parts, path, builder, error);
    lst_builder_free(builder);
    stream->options.alphabet = stream->parts.alphabet;
    stream->hits.most_held = MOST_HELD;
    if (status == LST_OK)
        estimate_length(stream, path);
    return status;
}

lst_status_t lst_stream_open(const char *path, const lst_build_options_t *options,
                             lst_stream_t **stream, lst_error_t *error)
{
    *stream = calloc(1, sizeof **stream);
    lst_status_t status = *stream ? open_stream(*stream, path, options, error) : FAIL_MEMORY(error);
    if (status != LST_OK) {
        lst_stream_close(*stream);
        *stream = NULL;
    }
    return status;
}

void lst_stream_close(lst_stream_t *stream)
{
    if (!stream)
        return;
    lsti_parts_free(&stream->parts);
    lsti_hit_file_free(&stream->hits);
    free(stream->path);
    free(stream);
}

lst_alphabet_t lst_stream_alphabet(const lst_stream_t *stream)
{
    return stream->parts.alphabet;
}

uint64_t lst_stream_most_symbols(const lst_stream_t *stream)
{
    return stream->most_symbols;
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
    return lsti_read_request(alphabet_of(stream->parts.alphabet),
                             lsti_reader_name(stream->parts.reader), options, request, error);
}

/* The workspace's index has the figures that a real one would, and nothing else. */
static lst_status_t weigh(lst_workspace_t *workspace, const lst_query_t *patterns, size_t count,
                          const request_t *request, int *prefers_scan, lst_error_t *error)
{
    scanned_t *scanned = &workspace->scanned;
    scanned->patterns = patterns;
    scanned->request = request;
    double positions = (double)workspace->search.index->stats.matchable;
    double indexing = positions * BUILD_COST, scan;
    for (size_t item = 0; item < count; item++) {
        if (patterns[item].length == 0)
            continue;
        TRY(lsti_prepare_pattern(workspace, patterns[item], request, error));
        indexing += lsti_cost_of_branching(workspace);
        if (!vector_push(&scanned->items, item))
            return FAIL_MEMORY(error);
    }
    TRY(lsti_cost_of_scan(workspace, positions, &scan, error));
    *prefers_scan = scan <= indexing;
    return LST_OK;
}

lst_status_t lst_stream_prefers_scan(const lst_stream_t *stream, const lst_query_t *patterns,
                                     size_t count, const lst_search_options_t *options,
                                     int *prefers, lst_error_t *error)
{
    request_t request;
    TRY(read_request(stream, options, &request, error));
    *prefers = count <= MOST_SCANNED;
    if (!*prefers)
        return LST_OK;
    lst_index_t likely = {.alphabet = alphabet_of(stream->parts.alphabet), .jump.depth = 1};
    likely.stats.matchable = likely.stats.tape_symbols = stream->likely_symbols;
    while (count_keys(likely.alphabet, likely.jump.depth + 1) < stream->likely_symbols / 2)
        likely.jump.depth++;
    lst_workspace_t *workspace;
    TRY(lst_workspace_new(&likely, &workspace, error));
    lst_status_t status = weigh(workspace, patterns, count, &request, prefers, error);
    lst_workspace_free(workspace);
    return status;
}

lst_status_t lst_stream_index(lst_stream_t *stream, int sequences_only, lst_index_t **index,
                              lst_error_t *error)
{
    *index = NULL;
    TRY(require_unspent(stream, error));
    stream->is_spent = true;
    stream->options.sequences_only |= sequences_only != 0;
    lst_builder_t *builder;
    TRY(lst_builder_new(&stream->options, &builder, error));
    lst_status_t status = lsti_parts_hand_over(&stream->parts, builder, error);
    if (status == LST_OK)
        status = lst_builder_finish(builder, index, error);
    lst_builder_free(builder);
    return status;
}

static lst_status_t prepare_parts(lst_stream_t *stream, const lst_query_t *patterns, size_t count,
                                  request_t *request, lst_error_t *error)
{
    parts_t *parts = &stream->parts;
    uint64_t symbols = 0;
    for (size_t i = 0; i < count; i++) {
        TRY(lsti_check_query(patterns[i], error));
        symbols += patterns[i].length;
        parts->longest_hit = max_u64(parts->longest_hit, patterns[i].length + request->pam_length);
    }
    parts->part_size = stream->part_size ? stream->part_size
                                         : max_u64(LEAST_PART, symbols * PART_PER_PATTERN_SYMBOL);
    parts->is_circular = request->options.flags & LST_SEARCH_CIRCULAR;
    request->options.flags &= ~(uint64_t)LST_SEARCH_CIRCULAR;
    lst_build_options_t options = {.size = sizeof options,
                                   .memory = LST_MAX_SYMBOLS,
                                   .warn = stream->options.warn,
                                   .context = stream->options.context,
                                   .alphabet = parts->alphabet,
                                   .sequences_only = true};
    return lst_builder_new(&options, &parts->names, error);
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
    if (keep != LST_KEEP_COUNTS && request.options.max_hits > 0 && is_exact(&request))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the first hits of an exact search depend on text that a stream does not keep");
    stream->is_spent = true;
    stream->keep = keep;
    stream->most_mismatches = request.options.mismatches;
    stream->hits.max_hits = request.options.max_hits;
    stream->hits.has_text = keep == LST_KEEP_TEXT;
    while (stream->hits.patterns.count < count)
        if (!vector_push(&stream->hits.patterns, (kept_t){0}))
            return FAIL_MEMORY(error);
    TRY(prepare_parts(stream, patterns, count, &request, error));
    TRY(lsti_search_parts(stream, patterns, count, &request, error));
    TRY(lsti_parts_names(&stream->parts, names, error));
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
    for (size_t item = first; item < first + count; item++)
        for (unsigned mismatches = 0; mismatches <= stream->most_mismatches; mismatches++)
            *totals++ = stream->hits.patterns.at[item].counts.by_mismatches[mismatches];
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
