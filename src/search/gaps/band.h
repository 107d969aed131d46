/* The dynamic program for alignments with gaps, in a band of diagonals.
 *
 * The limits on differences and on gap symbols are separate, so the best alignment to a cell need
 * not be part of the best one through it. The table therefore has a layer for each number of gap
 * symbols. No cell depends on another of its own row and layer, so a row is computed in lanes. */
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

enum { BAND_LANES = 16, WIDEST_BAND = 16 * MOST_DIFFERENCES };

/* Scratch: two rows of every layer, with a margin on either side of each. */
typedef struct {
    int16_t cells[2 * (MOST_DIFFERENCES + 1) * (WIDEST_BAND + BAND_LANES) + BAND_LANES];
} band_t;

/* Gives the best of those alignments that keep to `width` diagonals, for the ends from `first` on.
 * False if there are none, and then `endings` are left unset. */
bool lsti_align_in_band(band_t *band, const reading_t *reading, int64_t first, size_t width,
                        ending_t *endings);

#endif
