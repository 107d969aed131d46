/* Opening an index, asking what it holds, and getting its sequences back. */
#ifndef LSTRIE_INDEX_H
#define LSTRIE_INDEX_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Maps an index file ("-" is standard input, if that is a file). It checks the magic number, the
 * version, the size and the section table, and reads nothing else. Free `*index` with
 * lst_index_close; it is NULL after a failure. */
LST_API lst_status_t lst_index_open(const char *path, lst_index_t **index, lst_error_t *error);

/** Accepts NULL. Free the index's workspaces first. */
LST_API void lst_index_close(lst_index_t *index);

/** Reads the whole index and verifies every checksum and the structure. Without it, a query of a
 * damaged index is safe and may return LST_ERR_DAMAGED, but may also answer wrongly. A collection
 * is grown again for it, which takes the time and memory of its build. */
LST_API lst_status_t lst_index_check(const lst_index_t *index, lst_error_t *error);

/** The figures last as long as the index. */
LST_API const lst_stats_t *lst_index_stats(const lst_index_t *index);

/** The shortest match that the index serves: L for a sparse one or a collection, and 1 for a full
 * one. */
LST_API uint64_t lst_index_min_length(const lst_index_t *index);

/** Describes sequence `number`. Sequences are numbered from 0 in the order they were added. */
LST_API lst_status_t lst_index_sequence(const lst_index_t *index, uint64_t number,
                                        lst_sequence_t *sequence, lst_error_t *error);

/** Finds the one sequence called `name`. LST_ERR_INPUT if there is none, or more than one. */
LST_API lst_status_t lst_index_find_sequence(const lst_index_t *index, const char *name,
                                             uint64_t *number, lst_error_t *error);

/** Reads a region as `samtools faidx` takes it: NAME, NAME:FROM, NAME:FROM-, NAME:-TO or
 * NAME:FROM-TO, counted from 1 and inclusive, with {NAME} for a name that holds a colon. The region
 * is cut to its sequence; `*clipped`, unless NULL, says whether that changed it. */
LST_API lst_status_t lst_index_parse_region(const lst_index_t *index, const char *text,
                                            lst_region_t *region, int *clipped, lst_error_t *error);

/** The same on a circular sequence: TO may lie beyond the end, or before FROM. The region's end is
 * then beyond the sequence's, by less than its length, and the caller extracts it in two parts. */
LST_API lst_status_t lst_index_parse_circular_region(const lst_index_t *index, const char *text,
                                                     lst_region_t *region, lst_error_t *error);

/** Writes the end - start symbols of a region, which must lie inside its sequence, to `out`,
 * without a NUL. LST_STRAND_REVERSE gives the reverse complement, and is for DNA only. */
LST_API lst_status_t lst_extract(const lst_index_t *index, const lst_region_t *region,
                                 lst_strand_t strand, lst_spelling_t spelling, char *out,
                                 lst_error_t *error);

/** The same for `count` regions, whose symbols follow one another in `out`. */
LST_API lst_status_t lst_extract_batch(const lst_index_t *index, const lst_region_t *regions,
                                       size_t count, lst_strand_t strand, lst_spelling_t spelling,
                                       char *out, lst_error_t *error);

/** Writes the bases of `count` regions of DNA in one row, as the codes 0 to 3, four to a byte with
 * the first in its top bits. `out` needs a quarter of their total length, rounded up. Any other
 * symbol is written as 0 and reported to `gap`, unless that is NULL: in order, by its place in the
 * row, and perhaps one gap in several pieces. */
LST_API lst_status_t lst_extract_packed(const lst_index_t *index, const lst_region_t *regions,
                                        size_t count, uint8_t *out, lst_gap_fn gap, void *context,
                                        lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
