/* The hits of a stream, which arrive part by part and leave pattern by pattern.
 *
 * They are appended in blocks, each of one pattern and with the offset of that pattern's block
 * before. The newest blocks are in memory, and the others in a temporary file. */
#ifndef LSTRIE_SEARCH_STREAM_HIT_FILE_H
#define LSTRIE_SEARCH_STREAM_HIT_FILE_H

#include "base/vector.h"
#include "base/writer.h"
#include "search/sink.h"

typedef struct {
    uint64_t total, length;
    uint64_t last_block; /* 0 if it has none, and otherwise the offset plus 1 */
} kept_t;

/* Set the first four fields and zero the rest. */
typedef struct {
    uint64_t max_hits;
    bool has_text, has_lengths;
    size_t most_held; /* bytes */
    VECTOR(kept_t) patterns;
    tallies_t counts; /* of the hits in each one's blocks; or if there are to be none, of all */
    bytes_t held;
    uint64_t written;
    writer_t file;
} hit_file_t;

/* Whether a further hit of a pattern could be among its `max_hits` best. If so it is counted, and
 * must be added. */
bool lsti_admit_hit(hit_file_t *file, size_t pattern, unsigned mismatches);

/* Adds a pattern's next hits, with their `matched` text and their `lengths` if the file has those.
 */
lst_status_t lsti_add_hits(hit_file_t *file, const lst_listing_t *listing, lst_error_t *error);

/* As lst_stream_list. */
lst_status_t lsti_list_kept(const hit_file_t *file, size_t first, size_t count,
                            lst_listing_fn receive, void *context, lst_error_t *error);

void lsti_hit_file_free(hit_file_t *file);

#endif
