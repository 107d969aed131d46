#include "cli/plot/plot.h"

/* So many take half a megabyte, and any more would run together. */
enum { MOST_LINES = 20000 };

plot_t plot_start(axis_t target)
{
    return (plot_t){.target = target,
                    .grid = allocate(GRID_ROWS, sizeof(grid_cell_t[GRID_COLUMNS])),
                    .cell_width = target.length / GRID_COLUMNS + 1,
                    .cell_height = 1};
}

static void join_rows(plot_t *plot)
{
    for (size_t row = 1; row < GRID_ROWS; row++) {
        for (size_t column = 0; column < GRID_COLUMNS; column++)
            for (unsigned strand = 0; strand < PLOT_STRANDS; strand++)
                plot->grid[row / 2][column].symbols[strand] +=
                    plot->grid[row][column].symbols[strand];
        memset(plot->grid[row], 0, sizeof *plot->grid);
    }
    plot->cell_height *= 2;
}

void plot_add_query(plot_t *plot, const char *name, size_t name_length, uint64_t length)
{
    axis_add(&plot->queries, name, name_length, length);
    while (plot->queries.length > plot->cell_height * GRID_ROWS)
        join_rows(plot);
}

static void shade_cells(plot_t *plot, plotted_match_t match)
{
    uint64_t step = (cell_diagonal(plot) + 1) / 2;
    for (uint64_t done = 0; done < match.length; done += step) {
        uint64_t size = match.length - done < step ? match.length - done : step;
        uint64_t middle = done + size / 2;
        uint64_t x = match.x + (match.is_reverse ? match.length - 1 - middle : middle);
        grid_cell_t *row = plot->grid[(match.y + middle) / plot->cell_height];
        row[x / plot->cell_width].symbols[match.is_reverse] += size;
    }
}

static void drop_short_lines(plot_t *plot)
{
    plot->shortest_line = plot->shortest_line > 0 ? 2 * plot->shortest_line : 1;
    size_t count = 0;
    for (size_t i = 0; i < plot->lines.count; i++)
        if (plot->lines.at[i].length >= plot->shortest_line)
            plot->lines.at[count++] = plot->lines.at[i];
    plot->lines.count = count;
}

void plot_add_match(plot_t *plot, plotted_match_t match)
{
    plot->matches[match.is_reverse]++;
    shade_cells(plot, match);
    if (match.length >= plot->shortest_line)
        array_push(&plot->lines, match);
    while (plot->lines.count > MOST_LINES)
        drop_short_lines(plot);
}

void plot_free(plot_t *plot)
{
    axis_free(&plot->target);
    axis_free(&plot->queries);
    free(plot->lines.at);
    free(plot->grid);
}
