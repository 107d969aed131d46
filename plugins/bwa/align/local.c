/* The best local alignment of a read in a window of the reference, by which bwa rescues a mate.
 *
 * A row is striped, as Farrar laid it out: with 5 blocks, lane k holds the columns 5k to 5k + 4. An
 * insertion then runs within its lane, and what it carries on to later lanes is found for all of
 * them at once. Most rows of a window are unrelated to
 * the read, and no cell in them is worth the price of a gap. Those need only their diagonals. */
#include "base/processor.h"
#include "kernels.h"

#include <stdlib.h>

#ifdef HAS_LANES
#include "lanes.h"

enum { MOST_STRIPES = 24, USUAL_STRIPES = 5, MOST_PEAKS = 256 };

/* The best cell of some rows that follow one another. */
typedef struct {
    int score, row;
} peak_t;

typedef struct {
    int step;       /* 1, or -1 to read both sequences backwards from their pointers */
    int least_peak; /* lower rows are not noted */
    int enough;     /* a score at which to stop */
    int score, row, column;
    peak_t peaks[MOST_PEAKS];
    int peak_count;
} local_pass_t;

/* libbwa pads the query to whole vectors of half our size, with columns that match at no gain. They
 * carry a score on for some rows, which its second best alignment then reflects. */
ON_LANES int padded_columns(bool wide, int columns)
{
    int unit = lane_count(wide) / 2;
    return (columns + unit - 1) / unit * unit;
}

/* The gain of each column against each base, raised to be unsigned, and the bias that takes that
 * back. Beyond the padding, the bias takes all. */
ON_LANES void spread_gains(bool wide, int stripes, const dp_table_t *table, const costs_t *costs,
                           int step, cells_t gains[BASE_CODES][MOST_STRIPES], cells_t *biases)
{
    enum {
        PADDING = BASE_CODES,
        NOTHING = 0x80
    }; /* scores has 0 for the first; a shuffle for the second */
    int padded = padded_columns(wide, table->columns);
    cells_t codes[MOST_STRIPES];
    for (int lane = 0, column = 0; lane < lane_count(wide); lane++)
        for (int stripe = 0; stripe < stripes; stripe++, column++)
            set_cell(wide, &codes[stripe], lane,
                     NOTHING << 8 | (column < table->columns ? table->query[column * step]
                                     : column < padded       ? PADDING
                                                             : NOTHING));
    for (int stripe = 0; stripe < stripes; stripe++) {
        biases[stripe] =
            costs->bias | where_equal(wide, codes[stripe], _mm256_set1_epi8((int8_t)NOTHING));
        for (int base = 0; base < BASE_CODES; base++)
            gains[base][stripe] = _mm256_shuffle_epi8(costs->scores[base], codes[stripe]);
    }
}

ON_LANES bool any_above(bool wide, cells_t cells, cells_t limit)
{
    cells_t excess = minus(wide, cells, limit);
    return !_mm256_testz_si256(excess, excess);
}

ON_LANES int first_column_with(bool wide, int stripes, const cells_t *row, int score)
{
    int first = INT16_MAX;
    for (int stripe = 0; stripe < stripes; stripe++) {
        unsigned lanes =
            (unsigned)_mm256_movemask_epi8(where_equal(wide, row[stripe], all_of(wide, score)));
        if (lanes)
            first = smaller(first, (__builtin_ctz(lanes) >> wide) * stripes + stripe);
    }
    return first;
}

/* A peak takes in the row after its best, and no later one. False if there are too many. */
static inline bool note_peak(local_pass_t *pass, int row, int score)
{
    peak_t *last = pass->peak_count > 0 ? &pass->peaks[pass->peak_count - 1] : NULL;
    if (last && last->row + 1 == row) {
        *last = last->score < score ? (peak_t){score, row} : *last;
        return true;
    }
    pass->peaks[pass->peak_count++] = (peak_t){score, row};
    return pass->peak_count < MOST_PEAKS;
}

ON_LANES bool run_pass(bool wide, int stripes, const dp_table_t *table, local_pass_t *pass)
{
    const costs_t costs = spread_costs(wide, table);
    dp_table_t by_lanes = *table;
    by_lanes.insertion.extend *= stripes;
    const costs_t lane_costs = spread_costs(wide, &by_lanes);
    const cells_t zero = _mm256_setzero_si256(),
                  insertion_start = all_of(wide, gap_cost(table->insertion, 1));
    const int cheapest_gap = smaller(gap_cost(table->insertion, 1), gap_cost(table->deletion, 1));
    const cells_t too_low = all_of(wide, cheapest_gap);
    cells_t gains[BASE_CODES][MOST_STRIPES], cells[MOST_STRIPES], deleting[MOST_STRIPES],
        best_row[MOST_STRIPES];
    cells_t biases[MOST_STRIPES];
    spread_gains(wide, stripes, table, &costs, pass->step, gains, biases);
#pragma GCC unroll 5
    for (int stripe = 0; stripe < stripes; stripe++)
        cells[stripe] = deleting[stripe] = best_row[stripe] = zero;

    cells_t ignored = zero;
    bool has_gaps = false; /* some are open from the row before */
    for (int row = 0; row < table->rows; row++) {
        const cells_t *gain = gains[table->target[row * pass->step]];
        cells_t diagonal = shifted_on(wide, cells[stripes - 1], zero), best = zero;
#pragma GCC unroll 5
        for (int stripe = 0; stripe < stripes; stripe++) {
            cells_t cell = minus(wide, plus(wide, diagonal, gain[stripe]), biases[stripe]);
            diagonal = cells[stripe];
            cells[stripe] = has_gaps ? better(wide, cell, deleting[stripe]) : cell;
            best = better(wide, best, cells[stripe]);
        }
        if (!has_gaps && !any_above(wide, best, ignored))
            continue;

        /* An insertion never beats the cell that it leaves, so `best` is final. */
        cells_t inserting = zero;
#pragma GCC unroll 5
        for (int stripe = 0; stripe < stripes; stripe++) {
            cells_t cell = cells[stripe];
            deleting[stripe] = better(wide, minus(wide, deleting[stripe], costs.deletion_step),
                                      minus(wide, cell, costs.deletion_start));
            cells[stripe] = better(wide, cell, inserting);
            inserting = better(wide, minus(wide, inserting, costs.insertion_steps[0]),
                               minus(wide, cell, insertion_start));
        }
        inserting = along_row(wide, &lane_costs, shifted_on(wide, inserting, zero), zero);
#pragma GCC unroll 5
        for (int stripe = 0; stripe < stripes; stripe++) {
            cells[stripe] = better(wide, cells[stripe], inserting);
            inserting = minus(wide, inserting, costs.insertion_steps[0]);
        }
        has_gaps = any_above(wide, best, too_low);
        if (!has_gaps)
#pragma GCC unroll 5
            for (int stripe = 0; stripe < stripes; stripe++)
                has_gaps |= !_mm256_testz_si256(deleting[stripe], deleting[stripe]);

        int score = best_cell(wide, best);
        if (score >= pass->least_peak && !note_peak(pass, row, score))
            return false;
        if (score > pass->score) {
            pass->score = score;
            pass->row = row;
            ignored = all_of(wide, smaller(smaller(score, cheapest_gap), pass->least_peak - 1));
#pragma GCC unroll 5
            for (int stripe = 0; stripe < stripes; stripe++)
                best_row[stripe] = cells[stripe];
            if (score >= pass->enough)
                break;
        }
    }
    pass->column = first_column_with(wide, stripes, best_row, pass->score);
    return pass->score > 0;
}

/* Fewer columns than usual are not worth code of their own. */
FOR_NEWER_PROCESSORS static bool pass_in_lanes(bool wide, const dp_table_t *table,
                                               local_pass_t *pass)
{
    int stripes = (table->columns + lane_count(wide) - 1) / lane_count(wide);
    pass->score = pass->peak_count = 0;
    if (stripes > MOST_STRIPES)
        return false;
    if (wide)
        return run_pass(true, stripes, table, pass);
    return stripes <= USUAL_STRIPES ? run_pass(false, USUAL_STRIPES, table, pass)
                                    : run_pass(false, stripes, table, pass);
}

/* The second best is a peak too far from the best to be a part of it. */
static void find_second_best(const dp_table_t *table, const local_pass_t *pass, kswr_t *found)
{
    int reach = (pass->score + table->best_score - 1) / table->best_score;
    for (const peak_t *peak = pass->peaks; peak < pass->peaks + pass->peak_count; peak++)
        if (abs(peak->row - pass->row) > reach && peak->score > found->score2) {
            found->score2 = peak->score;
            found->te2 = peak->row;
        }
}

/* The start is found by a second pass, backwards from the end. */
static bool align_in_stripes(dp_table_t table, int flags, kswr_t *found)
{
    bool wide = !(flags & KSW_XBYTE);
    int least = flags & KSW_XSUBO ? flags & UINT16_MAX : INT16_MAX;
    int highest = table.columns * table.best_score - table.worst_score;
    local_pass_t pass;
    pass.step = 1;
    pass.least_peak = least;
    pass.enough = INT16_MAX;
    if (highest >= (wide ? INT16_MAX : UINT8_MAX) || least == 0 ||
        !pass_in_lanes(wide, &table, &pass))
        return false;
    *found = (kswr_t){pass.score, pass.row, pass.column, -1, -1, -1, -1};
    find_second_best(&table, &pass, found);
    if (!(flags & KSW_XSTART) || (flags & KSW_XSUBO && pass.score < least))
        return true;

    table.query += pass.column;
    table.target += pass.row;
    table.columns = pass.column + 1;
    table.rows = pass.row + 1;
    pass.step = -1;
    pass.least_peak = INT16_MAX;
    pass.enough = found->score;
    if (!pass_in_lanes(wide, &table, &pass) || pass.score != found->score)
        return false;
    found->tb = found->te - pass.row;
    found->qb = found->qe - pass.column;
    return true;
}
#else
static bool align_in_stripes(dp_table_t table, int flags, kswr_t *found)
{
    (void)table, (void)flags, (void)found;
    return false;
}
#endif

/* libbwa's result is the true best only if opening an insertion costs something. */
kswr_t align_locally(int columns, uint8_t *query, int rows, uint8_t *target, int codes,
                     const int8_t *scores, int deletion_open, int deletion_extend,
                     int insertion_open, int insertion_extend, int flags, kswq_t **profile)
{
    dp_table_t table = {query,
                        target,
                        columns,
                        rows,
                        1,
                        scores,
                        {deletion_open, deletion_extend},
                        .insertion = {insertion_open, insertion_extend}};
    kswr_t found;
    if (!profile && !(flags & KSW_XSTOP) && survey_scores(&table, codes) && insertion_open > 0 &&
        table.best_score > 0 && has_newer_processor() && align_in_stripes(table, flags, &found))
        return found;
    return libbwa_align_locally(columns, query, rows, target, codes, scores, deletion_open,
                                deletion_extend, insertion_open, insertion_extend, flags, profile);
}
