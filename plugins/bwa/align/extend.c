/* Extending a seed: the best alignment that starts at the table's corner with the seed's score.
 *
 * libbwa ends each row two columns past the last live cell of the row before. That can cut an
 * insertion short, so the same ends are kept here. bwa takes the alignment that reaches the query's
 * end only if that, with its bonus, beats the best one. Any other is not followed to its end. */
#include "base/processor.h"
#include "kernels.h"

#include <stdlib.h>

typedef struct {
    int score, row, column; /* the best cell; -1 for the seed's own end */
    int end_score, end_row; /* the best of the last column */
    int furthest;           /* from the diagonal, of any cell that was once the best */
} extended_t;

/* Follows the diagonal, and returns what it loses against a perfect match, or -1 if it dies. */
static int follow_diagonal(const dp_table_t *table, extended_t *found)
{
    int score = found->score, best = score, best_row = -1, perfect = score;
    if (table->rows < table->columns)
        return -1;
    for (int i = 0; i < table->columns; i++) {
        if ((score += table->scores[table->target[i] * BASE_CODES + table->query[i]]) <= 0)
            return -1;
        best_row = score > best ? i : best_row;
        best = larger(best, score);
    }
    *found = (extended_t){best, best_row, best_row, score, table->columns - 1, 0};
    return perfect + table->columns * table->best_score - score;
}

/* A cell behind gaps that cost more than the diagonal loses can neither lead its row nor beat the
 * diagonal's end. So the band narrows to the gaps that cost no more, and for most reads there are
 * none: true means that the diagonal is the answer. */
static bool settle_by_diagonal(dp_table_t *table, int drop, extended_t *found)
{
    extended_t diagonal = *found;
    int loss = follow_diagonal(table, &diagonal);
    if (loss < 0 || (drop > 0 && (int64_t)loss * (table->best_score + 1) >= drop))
        return false;
    int longest = larger((loss - table->deletion.open) / table->deletion.extend,
                         (loss - table->insertion.open) / table->insertion.extend);
    if (longest <= 0)
        *found = diagonal;
    else
        table->band = smaller(table->band, longest + 1);
    return longest <= 0;
}

#ifdef HAS_LANES
#include "lanes.h"

/* What one row leaves for the next, by column. */
typedef struct {
    cells_t diagonal[MOST_BLOCKS]; /* the cell above and to the left */
    cells_t deleting[MOST_BLOCKS]; /* the best that arrives from above */
    cells_t query[MOST_BLOCKS];
    int first_block, end; /* all before that block are 0, and the row stops before that column */
} extension_row_t;

ON_LANES void start_front(bool wide, const dp_table_t *table, int seed_score,
                          extension_row_t *front)
{
    for (int block = 0; block <= table->columns / lane_count(wide); block++)
        front->diagonal[block] = front->deleting[block] = _mm256_setzero_si256();
    set_cell(wide, front->diagonal, 0, seed_score);
    for (int column = 1, score = seed_score - gap_cost(table->insertion, 1);
         score > 0 && column <= table->columns; score -= table->insertion.extend)
        set_cell(wide, front->diagonal, column++, score);
    spread_query(wide, table, front->query);
    front->first_block = 0;
    front->end = table->columns;
}

/* What a block of a row needs of the one before. */
typedef struct {
    cells_t cells, inserting, best;
} carry_t;

/* Fills the lanes that are `inside`, and returns them as the next row's diagonal. */
ON_LANES cells_t fill_block(bool wide, const costs_t *costs, extension_row_t *front, int block,
                            int base, cells_t inside, carry_t *carry)
{
    cells_t diagonal = front->diagonal[block] & inside, deleting = front->deleting[block] & inside;
    cells_t matching = unless(where_equal(wide, diagonal, _mm256_setzero_si256()),
                              along_diagonal(wide, costs, diagonal, front->query[block], base));
    carry->inserting =
        along_row(wide, costs, minus(wide, matching, costs->insertion_open), carry->inserting);
    cells_t cells = better(wide, better(wide, matching, deleting), carry->inserting & inside);
    front->deleting[block] = better(wide, minus(wide, matching, costs->deletion_start),
                                    minus(wide, deleting, costs->deletion_step));
    diagonal = shifted_on(wide, cells, carry->cells);
    carry->cells = cells;
    carry->best = better(wide, carry->best, cells);
    return diagonal;
}

/* Returns the row's best score. `margin` is the cell to the left of its first. */
ON_LANES int fill_row(bool wide, const costs_t *costs, extension_row_t *front, int base, int margin)
{
    int last = front->end / lane_count(wide), lanes = front->end % lane_count(wide);
    carry_t carry = {.cells = all_of(wide, margin)};
    for (int block = front->first_block; block < last; block++)
        front->diagonal[block] =
            fill_block(wide, costs, front, block, base, _mm256_set1_epi8(-1), &carry);
    cells_t diagonal = fill_block(wide, costs, front, last, base, first_lanes(wide, lanes), &carry);
    front->diagonal[last] = diagonal | unless(first_lanes(wide, lanes + 1), front->diagonal[last]);
    return best_cell(wide, carry.best);
}

/* The last column up to the row's end whose diagonal has this score; with 0, that is alive. */
ON_LANES int last_column(bool wide, const extension_row_t *front, int score)
{
    int block = front->end / lane_count(wide);
    unsigned wanted =
        (unsigned)low_bits(UINT32_MAX, (unsigned)(front->end % lane_count(wide) + 1) << wide);
    for (;; block--, wanted = UINT32_MAX) {
        cells_t cells = front->diagonal[block];
        if (score == 0)
            cells |= front->deleting[block];
        unsigned equal =
            (unsigned)_mm256_movemask_epi8(where_equal(wide, cells, all_of(wide, score)));
        if ((wanted &= score ? equal : ~equal))
            return block * lane_count(wide) + ((31 - __builtin_clz(wanted)) >> wide);
    }
}

/* Whether any cell could reach `score`, if all the rest of the query matched. */
ON_LANES bool can_reach(bool wide, const dp_table_t *table, const extension_row_t *front,
                        const cells_t *to_gain, int score)
{
    cells_t best = _mm256_setzero_si256();
    for (int block = front->first_block; block <= table->columns / lane_count(wide); block++)
        best = better(wide, best,
                      unless(where_equal(wide, front->diagonal[block], _mm256_setzero_si256()),
                             plus(wide, front->diagonal[block], to_gain[block])));
    return best_cell(wide, best) >= score;
}

/* Whether a row has fallen further below the best than a gap between them would explain. */
static bool has_dropped(const dp_table_t *table, const extended_t *found, int row, int column,
                        int score, int drop)
{
    int surplus = (row - found->row) - (column - found->column);
    int gap = surplus > 0 ? surplus * table->deletion.extend : -surplus * table->insertion.extend;
    return found->score - score - gap > drop;
}

/* Moves the front's bounds to those of `row`. */
ON_LANES void narrow_front(bool wide, const dp_table_t *table, extension_row_t *front, int row)
{
    if (row > table->band) {
        set_cell(wide, front->diagonal, row - table->band - 1, 0);
        set_cell(wide, front->deleting, row - table->band - 1, 0);
    }
    front->end = smaller(front->end, smaller(row + table->band + 1, table->columns));
    cells_t first = front->diagonal[front->first_block] | front->deleting[front->first_block];
    front->first_block +=
        _mm256_testz_si256(first, first) && front->first_block < front->end / lane_count(wide);
}

ON_LANES void fill_table(bool wide, const dp_table_t *table, int drop, int end_bonus,
                         extended_t *found)
{
    const int seed_score = found->score;
    const costs_t costs = spread_costs(wide, table);
    extension_row_t front;
    cells_t to_gain[MOST_BLOCKS];
    start_front(wide, table, seed_score, &front);
    for (int row = 0; row < table->rows; row++) {
        narrow_front(wide, table, &front, row);
        int margin =
            row > table->band ? 0 : larger(seed_score - gap_cost(table->deletion, row + 1), 0);
        int best = fill_row(wide, &costs, &front, table->target[row], margin);
        int at_end = cell_at(wide, front.diagonal, table->columns);
        if (front.end == table->columns && at_end >= found->end_score) {
            found->end_score = at_end;
            found->end_row = row;
        }
        if (best == 0)
            return;
        if (best > found->score) {
            found->score = best;
            found->row = row;
            found->column = last_column(wide, &front, best) - 1;
            found->furthest = larger(found->furthest, abs(found->column - row));
        } else if (drop > 0 && found->score - best > drop &&
                   has_dropped(table, found, row, last_column(wide, &front, best) - 1, best,
                               drop)) {
            return;
        }
        if (row == table->columns) {
            to_gain[table->columns / lane_count(wide)] = _mm256_setzero_si256();
            for (int column = 0; column < table->columns; column++)
                set_cell(wide, to_gain, column, (table->columns - column) * table->best_score);
        }
        int useful = larger(found->end_score, found->score - larger(end_bonus, 0) + 1);
        if (row >= table->columns && !can_reach(wide, table, &front, to_gain, useful))
            return;
        front.end = last_column(wide, &front, 0) + 2;
    }
}

FOR_NEWER_PROCESSORS static bool extend_in_lanes(const dp_table_t *table, int drop, int end_bonus,
                                                 extended_t *found)
{
    if (table->columns > MOST_COLUMNS || found->score > INT16_MAX)
        return false;
    int highest = found->score + table->columns * table->best_score - table->worst_score;
    if (highest <= UINT8_MAX)
        fill_table(false, table, drop, end_bonus, found);
    else if (highest <= INT16_MAX)
        fill_table(true, table, drop, end_bonus, found);
    return highest <= INT16_MAX;
}
#else
static bool extend_in_lanes(const dp_table_t *table, int drop, int end_bonus, extended_t *found)
{
    (void)table, (void)drop, (void)end_bonus, (void)found;
    return false;
}
#endif

/* No gap is worth more than the whole query could gain. */
static int longest_gap(const dp_table_t *table, gap_cost_t cost, int end_bonus)
{
    int64_t gain = (int64_t)table->columns * table->best_score + end_bonus - cost.open;
    return gain < 0                           ? 1
           : gain / cost.extend < table->band ? (int)(gain / cost.extend) + 1
                                              : table->band;
}

static void give(int *to, int value)
{
    if (to)
        *to = value;
}

int extend_seed(int columns, const uint8_t *query, int rows, const uint8_t *target, int codes,
                const int8_t *scores, int deletion_open, int deletion_extend, int insertion_open,
                int insertion_extend, int band, int end_bonus, int drop, int seed_score,
                int *query_end, int *target_end, int *whole_target_end, int *whole_score,
                int *furthest)
{
    dp_table_t table = {query,
                        target,
                        columns,
                        rows,
                        band,
                        scores,
                        {deletion_open, deletion_extend},
                        .insertion = {insertion_open, insertion_extend}};
    extended_t found = {seed_score, -1, -1, -1, -1, 0};
    bool is_usual = survey_scores(&table, codes) && seed_score > 0;
    if (is_usual)
        table.band = smaller(longest_gap(&table, table.deletion, end_bonus),
                             longest_gap(&table, table.insertion, end_bonus));
    if (!is_usual || !(settle_by_diagonal(&table, drop, &found) ||
                       (has_newer_processor() && extend_in_lanes(&table, drop, end_bonus, &found))))
        return libbwa_extend_seed(columns, query, rows, target, codes, scores, deletion_open,
                                  deletion_extend, insertion_open, insertion_extend, band,
                                  end_bonus, drop, seed_score, query_end, target_end,
                                  whole_target_end, whole_score, furthest);
    give(query_end, found.column + 1);
    give(target_end, found.row + 1);
    give(whole_target_end, found.end_row + 1);
    give(whole_score, found.end_score);
    give(furthest, found.furthest);
    return found.score;
}
