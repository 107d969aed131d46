/* A sequence file that is to be searched without an index. */
#ifndef LSTRIE_SEARCH_STREAM_STREAM_H
#define LSTRIE_SEARCH_STREAM_STREAM_H

#include "construct/parts.h"
#include "search/inexact/request.h"
#include "search/stream/hit_file.h"

#include <lstrie/stream.h>

struct lst_stream {
    parts_t *parts;
    const parts_facts_t *file;
    uint64_t part_size; /* 0, unless a test wants small parts */
    bool is_spent, has_answers;
    lst_keep_t keep;
    hit_file_t hits;
};

/* Searches all the parts, on threads, for a request that is neither circular nor exact with
 * `max_hits`. */
lst_status_t lsti_search_parts(lst_stream_t *stream, const lst_query_t *patterns, size_t count,
                               const request_t *request, lst_error_t *error);

#endif
