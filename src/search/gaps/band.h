/* The dynamic program for alignments with gaps, in a band of diagonals.
 *
 * The limits on differences and on gap symbols are separate, so the best alignment to a cell need
 * not be part of the best one through it. The table therefore has a layer for each number of gap
 * symbols. No cell depends on another of its own row and layer, so a row is computed in lanes,
 * by loops that the compiler turns into vectors. */
#ifndef LSTRIE_SEARCH_GAPS_BAND_H
#define LSTRIE_SEARCH_GAPS_BAND_H

#include "search/inexact/pattern.h"

/* The text of an index, with gaps before and after it; or one of its sequences as a circle, which
 * repeats without end. */
typedef struct {
    const lst_index_t *index;
    span_t circle; /* or empty */
} text_view_t;

static inline bool is_circle(const text_view_t *text)
{
    return text->circle.end > text->circle.start;
}

void lsti_view_codes(const text_view_t *text, int64_t position, size_t count, uint8_t *codes);

/* One strand of a pattern, and the text, in the direction in which they are read. Backwards, the
 * place before position p is -p, so that places rise along the pattern either way. */
typedef struct {
    text_view_t text;
    sets_t sets;
    loose_t loose; /* in that direction too */
    bool is_backwards;
} reading_t;

/* The codes after a place of a reading. */
void lsti_read_codes(const reading_t *reading, int64_t place, size_t count, uint8_t *codes);

/* The best alignment to one end. */
typedef struct {
    uint8_t differences, gaps;
    int8_t surplus; /* its length, less the pattern's */
    bool exists;
} ending_t;

/* Rows are filled so many at a time, one layer after another. A layer then reads the one below at
 * an offset only once that has been stored, which would otherwise stall each step. */
enum { BAND_LANES = 16, WIDEST_BAND = 16 * MOST_DIFFERENCES, ROWS_AT_ONCE = 8 };

typedef int16_t
    band_row_t[BAND_LANES + WIDEST_BAND + BAND_LANES]; /* with a margin on either side */

/* Scratch. */
typedef struct {
    band_row_t latest[MOST_DIFFERENCES + 1]; /* row of each layer */
    band_row_t rows[2][ROWS_AT_ONCE + 1];    /* from the one before, of two layers in turn */
    /* What it costs to enter a cell along its diagonal, and by skipping a symbol of the text. */
    band_row_t along[ROWS_AT_ONCE], across[ROWS_AT_ONCE];
} band_t;

/* Gives the best of those alignments that keep to `width` diagonals, for the ends from `first` on.
 * False if there are none, and then `endings` are left unset. */
bool lsti_align_in_band(band_t *band, const reading_t *reading, int64_t first, size_t width,
                        ending_t *endings);

#endif
