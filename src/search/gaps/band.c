#include "search/gaps/band.h"

#include "base/processor.h"

/* A cell is  | differences | skipped symbols of the text: 6 bits |.  Within a layer, the alignment
 * that skips the fewest is the shortest, so the least cell is the best. */
enum { DIFFERENCE = 1 << 6, DELETION = DIFFERENCE + 1 };

/* The text is fetched for so many rows at a time, and a band that has died is noticed after so
 * many. Most do within a few times as many rows as they allow differences. */
enum { ROWS_PER_FETCH = 64, ROWS_PER_CHECK = 4 };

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

/* The text of some rows: each symbol as a set, and what it costs at least to pass it. */
typedef struct {
    uint32_t symbols[ROWS_PER_FETCH + WIDEST_BAND];
    int16_t tolls[ROWS_PER_FETCH + WIDEST_BAND];
} rows_text_t;

/* What the steps into one row cost. A step that is not allowed costs `dead`, as much as a cell that
 * no alignment within the limits reaches. */
typedef struct {
    uint32_t allowed;
    int16_t mismatch, deletion, dead; /* an insertion costs as much as a mismatch */
} row_costs_t;

static inline int16_t least_of(int a, int b)
{
    return (int16_t)((int16_t)a < (int16_t)b ? a : b);
}

static inline int16_t greatest_of(int16_t a, int16_t b)
{
    return (int16_t)(a > b ? a : b);
}

/* BAND_LANES cells of a row, in every layer. The layers are `stride` apart. */
SPECIALISED void fill_lanes(const uint32_t *restrict symbols, const int16_t *restrict tolls,
                            row_costs_t costs, unsigned layers, size_t stride,
                            const int16_t *restrict above, int16_t *row, int16_t *restrict least)
{
    int16_t along[BAND_LANES], across[BAND_LANES], cells[BAND_LANES];
    for (size_t lane = 0; lane < BAND_LANES; lane++) {
        // NOLINTNEXTLINE(clang-analyzer-core.*): fetch_rows has filled all lanes of these rows
        int16_t misses = (int16_t) - ((symbols[lane] & costs.allowed) == 0);
        along[lane] = (int16_t)(greatest_of(tolls[lane], costs.mismatch) & misses);
        across[lane] = greatest_of(tolls[lane], costs.deletion);
        cells[lane] = least_of(above[lane] + along[lane], costs.dead);
        least[lane] = least_of(least[lane], cells[lane]);
    }
    memcpy(row, cells, sizeof cells);
    for (unsigned layer = 1; layer < layers; layer++, above += stride, row += stride) {
        for (size_t lane = 0; lane < BAND_LANES; lane++) {
            int16_t gapped =
                least_of(above[lane + 1] + costs.mismatch, (row - 1)[lane] + across[lane]);
            cells[lane] =
                least_of(least_of(above[stride + lane] + along[lane], costs.dead), gapped);
            least[lane] = least_of(least[lane], cells[lane]);
        }
        memcpy(row + stride, cells, sizeof cells);
    }
}

SPECIALISED void fetch_rows(const reading_t *reading, int64_t place, size_t count, int16_t dead,
                            rows_text_t *text)
{
    uint8_t codes[ROWS_PER_FETCH + WIDEST_BAND];
    lsti_read_codes(reading, place, count, codes);
    for (size_t first = 0; first < count; first += BAND_LANES)
        for (size_t lane = 0; lane < BAND_LANES; lane++) {
            uint32_t code = codes[first + lane];
            text->symbols[first + lane] = 1U << code % 32 >> 1;
            text->tolls[first + lane] = (int16_t)(code == GAP ? dead : 0);
        }
}

SPECIALISED row_costs_t costs_of_row(const reading_t *reading, uint32_t done, int16_t dead)
{
    sets_t sets = reading->sets;
    uint32_t set = sets.allowed[reading->is_backwards ? sets.length - 1 - done : done];
    return (row_costs_t){set & ~STRICT, (int16_t)(set & STRICT ? dead : DIFFERENCE),
                         (int16_t)(may_skip_text(reading->loose, done + 1) ? DELETION : dead),
                         dead};
}

SPECIALISED bool is_alive(const int16_t *least, int16_t dead)
{
    int16_t best = dead;
    for (size_t lane = 0; lane < BAND_LANES; lane++)
        best = least_of(best, least[lane]);
    return best < dead;
}

SPECIALISED void fill_cells(int16_t *cells, size_t count, int16_t value)
{
    for (size_t first = 0; first < count; first += BAND_LANES)
        for (size_t lane = 0; lane < BAND_LANES; lane++)
            cells[first + lane] = value;
}

/* Returns the last row, or NULL if the band dies before it. */
SPECIALISED const int16_t *fill_band(band_t *band, const reading_t *reading, int64_t first,
                                     size_t width)
{
    const uint32_t length = reading->sets.length, layers = reading->sets.most_gaps + 1;
    const int16_t dead = (int16_t)((reading->sets.most_mismatches + 1) * DIFFERENCE);
    const size_t stride = width + BAND_LANES;
    int16_t *above = band->cells + BAND_LANES, *row = above + layers * stride;
    fill_cells(band->cells, 2 * stride * layers + BAND_LANES, dead);
    fill_cells(above, width, 0);
    rows_text_t text;
    for (uint32_t done = 0; done < length; done++) {
        size_t offset = done % ROWS_PER_FETCH;
        if (offset == 0)
            fetch_rows(reading, first - length + done,
                       round_up(min_u64(length - done, ROWS_PER_FETCH), BAND_LANES) + width, dead,
                       &text);
        row_costs_t costs = costs_of_row(reading, done, dead);
        int16_t least[BAND_LANES];
        fill_cells(least, BAND_LANES, dead);
        for (size_t lane = 0; lane < width; lane += BAND_LANES)
            fill_lanes(text.symbols + offset + lane, text.tolls + offset + lane, costs, layers,
                       stride, above + lane, row + lane, least);
        if (done % ROWS_PER_CHECK == ROWS_PER_CHECK - 1 && !is_alive(least, dead))
            return NULL;
        int16_t *filled = row;
        row = above;
        above = filled;
    }
    return above;
}

SPECIALISED bool align(band_t *band, const reading_t *reading, int64_t first, size_t width,
                       ending_t *endings)
{
    size_t lanes = round_up(width, BAND_LANES);
    const int16_t *row = fill_band(band, reading, first, lanes);
    bool any = false;
    for (size_t lane = 0; row && lane < width; lane++) {
        ending_t best = {.differences = (uint8_t)(reading->sets.most_mismatches + 1)};
        for (unsigned gaps = 0; gaps <= reading->sets.most_gaps && gaps < best.differences;
             gaps++) {
            int cell = row[gaps * (lanes + BAND_LANES) + lane];
            if (cell / DIFFERENCE < best.differences)
                best = (ending_t){(uint8_t)(cell / DIFFERENCE), (uint8_t)gaps,
                                  (int8_t)(2 * (cell % DIFFERENCE) - (int)gaps), true};
        }
        endings[lane] = best;
        any |= best.exists;
    }
    return any;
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
