/* The best alignment of a whole query with a whole target, and its CIGAR. */
#include "base/processor.h"
#include "kernels.h"

#include <stdlib.h>

#ifdef HAS_LANES
#include "lanes.h"

/* Scores are raised by ORIGIN, and stay below twice that so that they compare as signed. */
enum { ORIGIN = 1 << 14, LANES = 16 };

/* The operations, by their numbers in a CIGAR. */
enum { MATCH, INSERTION, DELETION, OPERATION_BITS = 4 };

/* What a cell notes of its choices. A tie goes to a match, then to a deletion, and opens a gap. */
enum { DELETION_BEATS_MATCH = 1, INSERTION_WINS = 2, DELETION_GOES_ON = 4, INSERTION_GOES_ON = 8 };

typedef struct {
    cells_t diagonal[MOST_BLOCKS], deleting[MOST_BLOCKS], query[MOST_BLOCKS];
    cells_t *choices;
    size_t row_blocks; /* of those, from the block of each row's first column on */
} global_row_t;

static int first_column(const dp_table_t *table, int row)
{
    return larger(row - table->band, 0);
}

ON_LANES cells_t noted(cells_t winner, cells_t loser, int choice)
{
    return _mm256_cmpgt_epi16(winner, loser) & all_of(true, choice);
}

ON_LANES void fill_row(const dp_table_t *table, const costs_t *costs, global_row_t *front, int row)
{
    int start = first_column(table, row), end = smaller(row + table->band + 1, table->columns);
    cells_t *choices = front->choices + (size_t)row * front->row_blocks;
    cells_t before = all_of(true, larger(ORIGIN - gap_cost(table->deletion, row + 1), 0));
    cells_t inserted = _mm256_setzero_si256(), outside = first_lanes(true, start % LANES);
    cells_t insertion_start = plus(true, costs->insertion_open, costs->insertion_steps[0]);
    for (int block = start / LANES; block <= end / LANES; block++) {
        cells_t inside = unless(outside, first_lanes(true, smaller(end - block * LANES, LANES)));
        cells_t matching = inside & along_diagonal(true, costs, front->diagonal[block],
                                                   front->query[block], table->target[row]);
        cells_t new_insertion = minus(true, matching, insertion_start);
        cells_t next_inserting = along_row(true, costs, new_insertion, inserted);
        cells_t inserting = shifted_on(true, next_inserting, inserted);
        cells_t deleting = front->deleting[block] & inside;
        cells_t new_deletion = minus(true, matching, costs->deletion_start);
        cells_t next_deleting =
            better(true, new_deletion, minus(true, deleting, costs->deletion_step));
        cells_t downward = better(true, matching, deleting),
                cells = better(true, downward, inserting);
        *choices++ = noted(deleting, matching, DELETION_BEATS_MATCH) |
                     noted(inserting, downward, INSERTION_WINS) |
                     noted(next_deleting, new_deletion, DELETION_GOES_ON) |
                     noted(next_inserting, new_insertion, INSERTION_GOES_ON);
        front->diagonal[block] = shifted_on(true, cells, before);
        front->deleting[block] = next_deleting;
        before = cells;
        inserted = next_inserting;
        outside = _mm256_setzero_si256();
    }
}

/* Puts operations before those at `*first`, which end at `end`. */
static void prepend(uint32_t **first, const uint32_t *end, unsigned operation, int length)
{
    if (length > 0 && (*first == end || **first % (1 << OPERATION_BITS) != operation))
        *--*first = operation;
    if (length > 0)
        **first += (uint32_t)length << OPERATION_BITS;
}

/* Writes the CIGAR so that it ends at `end`, and returns its start. */
ON_LANES uint32_t *trace_back(const dp_table_t *table, const global_row_t *front, uint32_t *end)
{
    uint32_t *first = end;
    int row = table->rows - 1, column = table->columns - 1;
    for (unsigned operation = MATCH; row >= 0 && column >= 0;) {
        int choices = cell_at(true, front->choices + (size_t)row * front->row_blocks,
                              column - first_column(table, row) / LANES * LANES);
        if (operation == MATCH)
            operation = choices & INSERTION_WINS         ? INSERTION
                        : choices & DELETION_BEATS_MATCH ? DELETION
                                                         : MATCH;
        else if (!(choices & (operation == DELETION ? DELETION_GOES_ON : INSERTION_GOES_ON)))
            operation = MATCH;
        prepend(&first, end, operation, 1);
        row -= operation != INSERTION;
        column -= operation != DELETION;
    }
    prepend(&first, end, DELETION, row + 1);
    prepend(&first, end, INSERTION, column + 1);
    return first;
}

static bool fits_lanes(const dp_table_t *table)
{
    if (table->columns > MOST_COLUMNS || table->rows > MOST_COLUMNS || table->band > MOST_COLUMNS ||
        abs(table->rows - table->columns) > table->band)
        return false;
    int length = larger(table->rows, table->columns) + 1;
    int gaps =
        gap_cost(table->deletion, table->band + 2) + gap_cost(table->insertion, table->band + 2);
    return length * (table->best_score - table->worst_score) + 2 * gaps < ORIGIN;
}

/* Leaves the CIGAR in memory from malloc, unless `cigar` is NULL. */
FOR_NEWER_PROCESSORS static bool align_in_lanes(const dp_table_t *table, int *score, int *length,
                                                uint32_t **cigar)
{
    if (!fits_lanes(table))
        return false;
    global_row_t front;
    front.row_blocks = (size_t)smaller(2 * table->band + 1, table->columns) / LANES + 2;
    size_t blocks = front.row_blocks * (size_t)table->rows;
    size_t most_operations = (size_t)table->rows + (size_t)table->columns;
    char *memory = malloc((blocks + 1) * sizeof(cells_t) + most_operations * sizeof **cigar);
    if (!memory)
        return false;
    front.choices = (void *)(memory + -(uintptr_t)memory % sizeof(cells_t));

    const costs_t costs = spread_costs(true, table);
    spread_query(true, table, front.query);
    for (int block = 0; block <= table->columns / LANES; block++)
        front.diagonal[block] = front.deleting[block] = _mm256_setzero_si256();
    for (int column = 0; column <= smaller(table->columns, table->band); column++)
        set_cell(true, front.diagonal, column,
                 ORIGIN - (column ? gap_cost(table->insertion, column) : 0));
    for (int row = 0; row < table->rows; row++)
        fill_row(table, &costs, &front, row);
    *score = cell_at(true, front.diagonal, table->columns) - ORIGIN;

    if (cigar) {
        uint32_t *end = (uint32_t *)(front.choices + blocks) + most_operations;
        const uint32_t *first = trace_back(table, &front, end);
        *length = (int)(end - first);
        if ((*cigar = malloc((size_t)*length * sizeof *first)))
            memcpy(*cigar, first, (size_t)*length * sizeof *first);
    }
    free(memory);
    return !cigar || *cigar;
}
#else
static bool align_in_lanes(const dp_table_t *table, int *score, int *length, uint32_t **cigar)
{
    (void)table, (void)score, (void)length, (void)cigar;
    return false;
}
#endif

int align_ends(int columns, const uint8_t *query, int rows, const uint8_t *target, int codes,
               const int8_t *scores, int deletion_open, int deletion_extend, int insertion_open,
               int insertion_extend, int band, int *length, uint32_t **cigar)
{
    dp_table_t table = {query,
                        target,
                        columns,
                        rows,
                        band,
                        scores,
                        {deletion_open, deletion_extend},
                        .insertion = {insertion_open, insertion_extend}};
    int score;
    if (length)
        *length = 0;
    if (survey_scores(&table, codes) && has_newer_processor() &&
        align_in_lanes(&table, &score, length, length ? cigar : NULL))
        return score;
    return libbwa_align_ends(columns, query, rows, target, codes, scores, deletion_open,
                             deletion_extend, insertion_open, insertion_extend, band, length,
                             cigar);
}
