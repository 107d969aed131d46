#include "search/gaps/band.h"

#include "base/processor.h"

/* A cell is  | differences | skipped symbols of the text: 6 bits |.  Within a layer, the alignment
 * that skips the fewest is the shortest, so the least cell is the best. */
enum { DIFFERENCE = 1 << 6, DELETION = DIFFERENCE + 1 };

/* Most bands die within a few times as many rows as they allow differences. */
enum { ROWS_PER_FETCH = 4 * ROWS_AT_ONCE };

void lsti_view_codes(const text_view_t *text, int64_t position, size_t count, uint8_t *codes)
{
    const lst_index_t *index = text->index;
    if (!is_circle(text)) {
        size_t before = position < 0 ? min_u64((uint64_t)-position, count) : 0;
        memset(codes, GAP, before);
        lsti_tape_codes(index->alphabet, &index->tape, (uint64_t)position + before, count - before,
                        codes + before);
        return;
    }
    int64_t turn = (int64_t)(text->circle.end - text->circle.start);
    uint64_t offset = (uint64_t)(((position - (int64_t)text->circle.start) % turn + turn) % turn);
    for (size_t done = 0, size; done < count; done += size, offset = 0) {
        size = min_u64(count - done, (uint64_t)turn - offset);
        lsti_tape_codes(index->alphabet, &index->tape, text->circle.start + offset, size,
                        codes + done);
    }
}

void lsti_read_codes(const reading_t *reading, int64_t place, size_t count, uint8_t *codes)
{
    lsti_view_codes(&reading->text, reading->is_backwards ? -place - (int64_t)count : place, count,
                    codes);
    if (reading->is_backwards)
        reverse_bytes(codes, count);
}

/* One band on its way. A step that is not allowed costs `dead`, as much as a cell that no alignment
 * within the limits reaches. Cells are cut down to that often enough not to overflow. */
typedef struct {
    band_t *band;
    size_t end;    /* of the lanes in a row */
    unsigned rows; /* that are being filled */
    int16_t dead, insertions[ROWS_AT_ONCE];
    /* The text of the fetched rows: each symbol as a set, and what it costs at least to pass it. */
    uint32_t symbols[ROWS_PER_FETCH + WIDEST_BAND];
    int16_t tolls[ROWS_PER_FETCH + WIDEST_BAND];
} filling_t;

static inline int16_t least_of(int a, int b)
{
    return (int16_t)((int16_t)a < (int16_t)b ? a : b);
}

static inline int16_t greatest_of(int16_t a, int16_t b)
{
    return (int16_t)(a > b ? a : b);
}

SPECIALISED void fill_lanes(int16_t *cells, int16_t value)
{
    for (size_t lane = 0; lane < BAND_LANES; lane++)
        cells[lane] = value;
}

SPECIALISED void fetch_rows(filling_t *filling, const reading_t *reading, int64_t place,
                            size_t count)
{
    uint8_t codes[ROWS_PER_FETCH + WIDEST_BAND];
    const int16_t dead = filling->dead;
    lsti_read_codes(reading, place, count, codes);
    for (size_t first = 0; first < count; first += BAND_LANES)
        for (size_t lane = 0; lane < BAND_LANES; lane++) {
            uint32_t code = codes[first + lane];
            filling->symbols[first + lane] = 1U << code % 32 >> 1;
            filling->tolls[first + lane] = (int16_t)(code == GAP ? dead : 0);
        }
}

SPECIALISED void price_lanes(const uint32_t *restrict symbols, const int16_t *restrict tolls,
                             uint32_t allowed, int16_t mismatch, int16_t deletion,
                             int16_t *restrict along, int16_t *restrict across)
{
    for (size_t lane = 0; lane < BAND_LANES; lane++) {
        // NOLINTNEXTLINE(clang-analyzer-core.*): fetch_rows has filled all lanes of these rows
        int16_t misses = (int16_t) - ((symbols[lane] & allowed) == 0);
        along[lane] = (int16_t)(greatest_of(tolls[lane], mismatch) & misses);
        across[lane] = greatest_of(tolls[lane], deletion);
    }
}

/* For the rows after the first `done`. An insertion costs as much as a mismatch. */
SPECIALISED void price_rows(filling_t *filling, const reading_t *reading, uint32_t done)
{
    sets_t sets = reading->sets;
    for (unsigned row = 0; row < filling->rows; row++, done++) {
        uint32_t set = sets.allowed[reading->is_backwards ? sets.length - 1 - done : done];
        int16_t mismatch = (int16_t)(set & STRICT ? filling->dead : DIFFERENCE);
        int16_t deletion =
            (int16_t)(may_skip_text(reading->loose, done + 1) ? DELETION : filling->dead);
        filling->insertions[row] = mismatch;
        for (size_t at = BAND_LANES, text = done % ROWS_PER_FETCH; at < filling->end;
             at += BAND_LANES, text += BAND_LANES)
            price_lanes(filling->symbols + text, filling->tolls + text, set & ~STRICT, mismatch,
                        deletion, filling->band->along[row] + at, filling->band->across[row] + at);
    }
}

SPECIALISED void copy_lanes(int16_t *restrict to, const int16_t *restrict from)
{
    for (size_t lane = 0; lane < BAND_LANES; lane++)
        to[lane] = from[lane];
}

/* The three ways into the cells of a row: where each comes from, and what it costs. */
typedef struct {
    const int16_t *above, *along;
    const int16_t *above_right, *left, *across; /* from the layer below */
    int16_t insertion;
} steps_t;

SPECIALISED void take_steps(const steps_t *steps, bool has_gaps, int16_t *restrict cells)
{
    for (size_t lane = 0; lane < BAND_LANES; lane++) {
        int16_t cell = (int16_t)(steps->above[lane] + steps->along[lane]);
        if (has_gaps)
            cell = least_of(cell, least_of(steps->above_right[lane] + steps->insertion,
                                           steps->left[lane] + steps->across[lane]));
        cells[lane] = cell;
    }
}

SPECIALISED void keep_lanes(const int16_t *restrict cells, int16_t dead, int16_t *restrict latest,
                            int16_t *restrict least)
{
    for (size_t lane = 0; lane < BAND_LANES; lane++) {
        latest[lane] = least_of(cells[lane], dead);
        least[lane] = least_of(least[lane], cells[lane]);
    }
}

/* Takes the lanes from `at` on of one layer through the rows, and lowers `least` to their cells. */
SPECIALISED void fill_layer(const filling_t *filling, unsigned layer, bool has_gaps, size_t at,
                            int16_t *least)
{
    band_t *band = filling->band;
    band_row_t *below = band->rows[~layer & 1], *own = band->rows[layer & 1];
    copy_lanes(own[0] + at, band->latest[layer] + at);
    for (unsigned row = 0; row < filling->rows; row++)
        take_steps(&(steps_t){own[row] + at, band->along[row] + at, below[row] + at + 1,
                              below[row + 1] + at - 1, band->across[row] + at,
                              filling->insertions[row]},
                   has_gaps, own[row + 1] + at);
    keep_lanes(own[filling->rows] + at, filling->dead, band->latest[layer] + at, least);
}

/* False if no cell of the last row is within the limits. */
SPECIALISED bool fill_rows(const filling_t *filling, unsigned most_gaps)
{
    int16_t least[BAND_LANES], best = filling->dead;
    fill_lanes(least, best);
    for (size_t at = BAND_LANES; at < filling->end; at += BAND_LANES)
        fill_layer(filling, 0, false, at, least);
    for (unsigned layer = 1; layer <= most_gaps; layer++)
        for (size_t at = BAND_LANES; at < filling->end; at += BAND_LANES)
            fill_layer(filling, layer, true, at, least);
    for (size_t lane = 0; lane < BAND_LANES; lane++)
        best = least_of(best, least[lane]);
    return best < filling->dead;
}

SPECIALISED void start_band(const filling_t *filling, unsigned most_gaps)
{
    band_t *band = filling->band;
    for (unsigned layer = 0; layer <= most_gaps; layer++)
        for (size_t at = BAND_LANES; at < filling->end; at += BAND_LANES)
            fill_lanes(band->latest[layer] + at, (int16_t)(layer == 0 ? 0 : filling->dead));
    for (unsigned turn = 0; turn < 2; turn++)
        for (unsigned row = 0; row <= ROWS_AT_ONCE; row++)
            band->rows[turn][row][BAND_LANES - 1] = band->rows[turn][row][filling->end] =
                filling->dead;
}

/* The best of each lane's layers is the first with its fewest differences. */
SPECIALISED void read_endings(const filling_t *filling, unsigned most_gaps, size_t width,
                              ending_t *endings)
{
    for (size_t first = 0; first < width; first += BAND_LANES) {
        int16_t ranks[BAND_LANES]; /* | differences | layer | */
        fill_lanes(ranks, filling->dead);
        for (unsigned layer = 0; layer <= most_gaps; layer++) {
            const int16_t *cells = filling->band->latest[layer] + BAND_LANES + first;
            for (size_t lane = 0; lane < BAND_LANES; lane++)
                ranks[lane] = least_of(ranks[lane], (cells[lane] & -DIFFERENCE) | (int)layer);
        }
        for (size_t lane = 0; lane < min_u64(width - first, BAND_LANES); lane++) {
            int gaps = ranks[lane] & (DIFFERENCE - 1);
            int deletions =
                filling->band->latest[gaps][BAND_LANES + first + lane] & (DIFFERENCE - 1);
            endings[first + lane] =
                (ending_t){(uint8_t)(ranks[lane] / DIFFERENCE), (uint8_t)gaps,
                           (int8_t)(2 * deletions - gaps), ranks[lane] < filling->dead};
        }
    }
}

SPECIALISED bool align(band_t *band, const reading_t *reading, int64_t first, size_t width,
                       ending_t *endings)
{
    const sets_t sets = reading->sets;
    filling_t filling; /* its arrays are left unset */
    filling.band = band;
    filling.end = BAND_LANES + round_up(width, BAND_LANES);
    filling.dead = (int16_t)((sets.most_mismatches + 1) * DIFFERENCE);
    start_band(&filling, sets.most_gaps);
    for (uint32_t done = 0; done < sets.length; done += filling.rows) {
        if (done % ROWS_PER_FETCH == 0)
            fetch_rows(&filling, reading, first - sets.length + done,
                       ROWS_PER_FETCH + filling.end - BAND_LANES);
        filling.rows = (unsigned)min_u64(sets.length - done, ROWS_AT_ONCE);
        price_rows(&filling, reading, done);
        if (!fill_rows(&filling, sets.most_gaps))
            return false;
    }
    read_endings(&filling, sets.most_gaps, width, endings);
    return true;
}

FOR_NEWER_PROCESSORS static bool align_newer(band_t *band, const reading_t *reading, int64_t first,
                                             size_t width, ending_t *endings)
{
    return align(band, reading, first, width, endings);
}

bool lsti_align_in_band(band_t *band, const reading_t *reading, int64_t first, size_t width,
                        ending_t *endings)
{
    return has_newer_processor() ? align_newer(band, reading, first, width, endings)
                                 : align(band, reading, first, width, endings);
}
