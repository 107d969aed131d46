/* Giancarlo's two-dimensional suffix tree (section 2.1.2). The largest square from each cell is a
 * string of L's, and the cells of one diagonal are a collection. */
#include "base/sort.h"
#include "base/status.h"
#include "quasi/fingerprints.h"
#include "quasi/quasi_tree.h"

#include <inttypes.h>

typedef struct {
    uint32_t row, column;
} cell_t;

struct lst_blocks {
    grid_t grid;
    uint64_t seed;
    cell_t *corners; /* the top left cell of each string */
    lst_quasi_t *tree;
    lst_quasi_stats_t stats;
};

enum { BYTES_A_CELL = GRID_BYTES_A_CELL + sizeof(cell_t) };

static uint64_t block_symbol(void *context, uint64_t string, uint64_t index)
{
    const lst_blocks_t *blocks = context;
    cell_t corner = blocks->corners[string];
    return lsti_grid_l(&blocks->grid, corner.row, corner.column, index);
}

static void list_diagonals(lst_blocks_t *blocks, uint64_t *sizes)
{
    uint32_t rows = (uint32_t)blocks->grid.rows, columns = (uint32_t)blocks->grid.columns;
    cell_t *corner = blocks->corners;
    for (uint32_t diagonal = 0; diagonal < rows + columns - 1; diagonal++) {
        cell_t cell =
            diagonal < columns ? (cell_t){0, diagonal} : (cell_t){diagonal - columns + 1, 0};
        for (; cell.row < rows && cell.column < columns;
             cell.row++, cell.column++, sizes[diagonal]++)
            *corner++ = cell;
    }
}

static lst_status_t build(lst_blocks_t *blocks, const lst_alignment_t *alignment,
                          const lst_quasi_options_t *options, lst_error_t *error)
{
    if (alignment->rows == 0 || alignment->columns == 0)
        return FAIL(error, LST_ERR_ARGUMENT, "the alignment is empty");
    if (alignment->rows > LST_MAX_ALIGNMENT_CELLS / alignment->columns)
        return FAIL(error, LST_ERR_LIMIT, "the alignment passes the limit of %" PRIu64 " cells",
                    LST_MAX_ALIGNMENT_CELLS);
    uint64_t cells = alignment->rows * alignment->columns;
    lst_quasi_options_t own;
    TRY(lsti_quasi_plan(&own, options, cells, BYTES_A_CELL, error));
    blocks->seed = own.seed;
    size_t diagonals = alignment->rows + alignment->columns - 1;
    uint64_t *sizes;
    if (!lsti_grid_init(&blocks->grid, alignment, own.seed) ||
        !(blocks->corners = calloc(cells, sizeof *blocks->corners)) ||
        !(sizes = calloc(diagonals, sizeof *sizes)))
        return FAIL_MEMORY(error);
    list_diagonals(blocks, sizes);
    lst_status_t status =
        lst_quasi_new(sizes, diagonals, block_symbol, blocks, &own, &blocks->tree, error);
    free(sizes);
    TRY(status);
    blocks->stats = *lst_quasi_stats(blocks->tree);
    blocks->stats.bytes += cells * BYTES_A_CELL;
    return LST_OK;
}

lst_status_t lst_blocks_new(const lst_alignment_t *alignment, const lst_quasi_options_t *options,
                            lst_blocks_t **blocks, lst_error_t *error)
{
    if (!(*blocks = calloc(1, sizeof **blocks)))
        return FAIL_MEMORY(error);
    lst_status_t status = build(*blocks, alignment, options, error);
    if (status != LST_OK) {
        lst_blocks_free(*blocks);
        *blocks = NULL;
    }
    return status;
}

void lst_blocks_free(lst_blocks_t *blocks)
{
    if (!blocks)
        return;
    lst_quasi_free(blocks->tree);
    lsti_grid_free(&blocks->grid);
    free(blocks->corners);
    free(blocks);
}

const lst_quasi_stats_t *lst_blocks_stats(const lst_blocks_t *blocks)
{
    return &blocks->stats;
}

/* ---- Searching ---- */

typedef struct {
    grid_t block;
    VECTOR(uint64_t) numbers; /* a square's L's, and then the cells of the hits */
    cell_t offset;            /* of the block's rarest square */
    lst_quasi_range_t rarest;
} block_search_t;

/* Tries the largest squares that tile the block, since any one of them may be all gaps. */
static void find_rarest_square(const lst_blocks_t *blocks, block_search_t *search)
{
    const grid_t *block = &search->block;
    uint64_t side = min_u64(block->rows, block->columns),
             slack = max_u64(block->rows, block->columns) - side;
    search->rarest.count = UINT64_MAX;
    for (uint64_t along = 0; along < slack + side && search->rarest.count > 1; along += side) {
        uint32_t shift = (uint32_t)min_u64(along, slack);
        cell_t offset = block->rows > side ? (cell_t){shift, 0} : (cell_t){0, shift};
        for (uint64_t i = 0; i < side; i++)
            search->numbers.at[i] = lsti_grid_l(block, offset.row, offset.column, i);
        lst_quasi_range_t found = lst_quasi_find(blocks->tree, search->numbers.at, side);
        if (found.count < search->rarest.count) {
            search->rarest = found;
            search->offset = offset;
        }
    }
}

static bool lies_at(const grid_t *grid, const grid_t *block, uint64_t row, uint64_t column)
{
    if (row > grid->rows - block->rows || column > grid->columns - block->columns)
        return false;
    for (uint64_t i = 0; i < block->rows; i++)
        if (memcmp(grid->cells + (row + i) * grid->columns + column,
                   block->cells + i * block->columns, block->columns) != 0)
            return false;
    return true;
}

static lst_status_t search_block(const lst_blocks_t *blocks, block_search_t *search,
                                 lst_cell_fn receive, void *context, lst_error_t *error)
{
    if (!vector_reserve(&search->numbers, min_u64(search->block.rows, search->block.columns)))
        return FAIL_MEMORY(error);
    find_rarest_square(blocks, search);
    if (!vector_reserve(&search->numbers, 2 * search->rarest.count))
        return FAIL_MEMORY(error);
    uint64_t *hits = search->numbers.at, count = 0, columns = blocks->grid.columns;
    for (uint64_t i = 0; i < search->rarest.count; i++) {
        cell_t corner = blocks->corners[search->rarest.strings[i]];
        /* A place above or left of the grid wraps round to one far beyond it. */
        uint32_t row = corner.row - search->offset.row,
                 column = corner.column - search->offset.column;
        if (lies_at(&blocks->grid, &search->block, row, column))
            hits[count++] = row * columns + column;
    }
    lsti_sort_numbers(hits, hits + count, count, 0);
    for (uint64_t i = 0; i < count; i++)
        if (receive(context, hits[i] / columns, hits[i] % columns))
            return FAIL(error, LST_ERR_CANCELLED, "the search was cancelled");
    return LST_OK;
}

lst_status_t lst_blocks_search(const lst_blocks_t *blocks, const lst_alignment_t *block,
                               lst_cell_fn receive, void *context, lst_error_t *error)
{
    if (block->rows == 0 || block->rows > blocks->grid.rows || block->columns == 0 ||
        block->columns > blocks->grid.columns)
        return LST_OK;
    block_search_t search = {0};
    lst_status_t status = lsti_grid_init(&search.block, block, blocks->seed)
                              ? search_block(blocks, &search, receive, context, error)
                              : FAIL_MEMORY(error);
    lsti_grid_free(&search.block);
    vector_free(&search.numbers);
    return status;
}
