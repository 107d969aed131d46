/* Searching a sequence file without an index, by reading it once past a batch of patterns. The
 * answers are those of an index of the file. Memory follows the patterns, the threads and the names
 * of the sequences, but not their length; hits beyond a few megabytes wait in $TMPDIR or /tmp. */
#ifndef LSTRIE_STREAM_H
#define LSTRIE_STREAM_H

#include "search.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lst_stream lst_stream_t;

/** Opens a FASTA or FASTQ file or pipe, and reads just enough to tell its alphabet. The options are
 * for lst_stream_index, but a search heeds their alphabet, threads and warnings too. Free `*stream`
 * with lst_stream_close; it is NULL after a failure. */
LST_API lst_status_t lst_stream_open(const char *path, const lst_build_options_t *options,
                                     lst_stream_t **stream, lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_stream_close(lst_stream_t *stream);

LST_API lst_alphabet_t lst_stream_alphabet(const lst_stream_t *stream);

/** A bound on the sequences' total length: LST_MAX_SYMBOLS, unless less is certain. */
LST_API uint64_t lst_stream_most_symbols(const lst_stream_t *stream);

/** Says whether scanning for these patterns would be quicker than building a full index. */
LST_API lst_status_t lst_stream_prefers_scan(const lst_stream_t *stream,
                                             const lst_query_t *patterns, size_t count,
                                             const lst_search_options_t *options, int *prefers,
                                             lst_error_t *error);

/** Says how to search the file for these patterns: by lst_stream_search if there is nothing to
 * prepare, and otherwise in what lst_stream_index gives. Call it without patterns first, to learn
 * how to read them. */
LST_API lst_status_t lst_stream_plan(const lst_stream_t *stream, const lst_query_t *patterns,
                                     size_t count, const lst_search_options_t *options,
                                     lst_plan_t *plan, lst_error_t *error);

/* ---- Reading the rest: call one of these two, once ---- */

/** Builds an index after all, or with `sequences_only` just keeps the sequences. */
LST_API lst_status_t lst_stream_index(lst_stream_t *stream, int sequences_only, lst_index_t **index,
                                      lst_error_t *error);

typedef enum lst_keep {
    LST_KEEP_COUNTS = 0,
    LST_KEEP_HITS = 1,
    LST_KEEP_TEXT = 2 /**< the hits, and the text that each matched */
} lst_keep_t;

/** Scans for the patterns. An exact search with `max_hits` is refused, since it ranks hits by the
 * text that follows them, and so is a circular one with gaps: keep the sequences for those.
 * `*names` gets an index of the kind LST_INDEX_NAMES, to be closed by the caller. */
LST_API lst_status_t lst_stream_search(lst_stream_t *stream, const lst_query_t *patterns,
                                       size_t count, const lst_search_options_t *options,
                                       lst_keep_t keep, lst_index_t **names, lst_error_t *error);

/* ---- After a search, from any number of threads: the patterns from `first` on, as a batch ---- */

/** As lst_count_by_mismatches. */
LST_API lst_status_t lst_stream_count(const lst_stream_t *stream, size_t first, size_t count,
                                      uint64_t *totals, lst_error_t *error);

/** As lst_search_batch. */
LST_API lst_status_t lst_stream_list(const lst_stream_t *stream, size_t first, size_t count,
                                     lst_listing_fn receive, void *context, lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
