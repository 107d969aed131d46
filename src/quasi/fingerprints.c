#include "quasi/fingerprints.h"

#include "base/bits.h"
#include "quasi/perfect_hash.h"

#define PRIME ((UINT64_C(1) << 61) - 1)

static uint64_t reduce(uint64_t number)
{
    number = (number & PRIME) + (number >> 61);
    return number == PRIME ? 0 : number > PRIME ? number - PRIME : number;
}

static uint64_t times(uint64_t one, uint64_t other)
{
    __uint128_t product = (__uint128_t)one * other;
    return reduce(((uint64_t)product & PRIME) + (uint64_t)(product >> 61));
}

static char plain(char letter)
{
    return (char)(letter == '.'                    ? '-'
                  : letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A'
                                                   : letter);
}

bool lsti_grid_init(grid_t *grid, const lst_alignment_t *alignment, uint64_t seed)
{
    uint64_t columns = alignment->columns, cells = alignment->rows * columns;
    uint64_t side = min_u64(alignment->rows, columns), base = next_random(&seed) % PRIME;
    *grid = (grid_t){.rows = alignment->rows, .columns = columns};
    if (!(grid->cells = malloc(cells)) || !(grid->across = calloc(cells, sizeof *grid->across)) ||
        !(grid->down = calloc(cells, sizeof *grid->down)) ||
        !(grid->powers = calloc(side + 1, sizeof *grid->powers)))
        return false;
    for (uint64_t i = 0; i <= side; i++)
        grid->powers[i] = i == 0 ? 1 : times(grid->powers[i - 1], base);
    for (uint64_t cell = 0; cell < cells; cell++) {
        uint8_t letter = (uint8_t)(grid->cells[cell] = plain(alignment->cells[cell]));
        grid->across[cell] =
            reduce(letter + (cell % columns ? times(grid->across[cell - 1], base) : 0));
        grid->down[cell] =
            reduce(letter + (cell >= columns ? times(grid->down[cell - columns], base) : 0));
    }
    return true;
}

void lsti_grid_free(grid_t *grid)
{
    free(grid->cells);
    free(grid->across);
    free(grid->down);
    free(grid->powers);
}

uint64_t lsti_grid_l(const grid_t *grid, uint64_t row, uint64_t column, uint64_t index)
{
    uint64_t corner = (row + index) * grid->columns + column + index, side = index + 1;
    uint64_t power = grid->powers[side];
    uint64_t across = grid->across[corner], down = grid->down[corner];
    if (column > 0)
        across = reduce(across + PRIME - times(grid->across[corner - side], power));
    if (row > 0)
        down = reduce(down + PRIME - times(grid->down[corner - side * grid->columns], power));
    return reduce(times(across, power) + down);
}
