/* From alignments with gaps to hits, one for each site. Every route for gaps ends here.
 *
 * A route is only a filter. It *marks* diagonals, each named by the position at which the pattern
 * would start on it, so that every alignment within the limits touches a marked one. With G gap
 * symbols at most, that alignment keeps to the G diagonals on either side. Those are aligned, and
 * the rule of `gaps` in lst_search_options_t is applied to their ends. */
#ifndef LSTRIE_SEARCH_GAPS_SITES_H
#define LSTRIE_SEARCH_GAPS_SITES_H

#include "search/inexact/verify.h"

/* The text that decides about the hit at a start. Hits with that start end within 2G of each other,
 * each has rivals that end G further away, and an alignment is up to G longer than its pattern. */
static inline uint64_t context_before(const request_t *request)
{
    return 5 * request->options.gaps;
}

/* Beyond the pattern's length. */
static inline uint64_t context_after(const request_t *request)
{
    return 4 * request->options.gaps;
}

/* Where a route looks, and which hits are its to report. A circular search leaves those to a
 * circle whose context crosses the origin. */
typedef struct {
    const verifier_t *verifier;
    text_view_t text;
    int64_t first, end;   /* they start here */
    const owned_t *owned; /* NULL, or for each sequence */
    sink_t *sink;
} territory_t;

/* One strand of a pattern, with its marks in rising order. A mark stands for the `width` diagonals
 * from `base` plus its lowest MARK_BITS on. */
enum { MARK_BITS = POSITION_BITS + 1 };

typedef struct {
    size_t item;
    unsigned strand;
    sets_t sets;
    const uint64_t *marks;
    size_t count;
    int64_t base;
    unsigned width;
} marked_t;

typedef VECTOR(uint64_t) marks_t;

/* False if memory runs out. */
bool lsti_sort_marks(marks_t *marks);

/* Offers the hits to the sink. */
void lsti_report_sites(const territory_t *territory, const marked_t *marked);

#endif
