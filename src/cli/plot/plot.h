/* What a dot plot shows, gathered in constant memory while the queries stream by.
 *
 * The longest matches are kept, to be drawn as lines. Every match also adds its length to the cells
 * of a grid, which is drawn as shades if the matches were too many to keep. The length of the
 * queries is not known in advance, so the grid's rows are joined in pairs whenever they run out. */
#ifndef LSTRIE_CLI_PLOT_PLOT_H
#define LSTRIE_CLI_PLOT_PLOT_H

#include "cli/plot/axis.h"

enum { GRID_COLUMNS = 400, GRID_ROWS = 512, PLOT_STRANDS = 2 };

/* A match, by its least coordinates on the two axes. */
typedef struct {
    uint64_t x, y, length;
    bool is_reverse;
} plotted_match_t;

typedef struct {
    uint64_t symbols[PLOT_STRANDS];
} grid_cell_t;

typedef struct {
    axis_t target, queries;
    uint64_t matches[PLOT_STRANDS];
    ARRAY(plotted_match_t) lines;
    uint64_t shortest_line; /* 0 as long as every match is one */
    grid_cell_t (*grid)[GRID_COLUMNS];
    uint64_t cell_width, cell_height; /* in symbols */
} plot_t;

/* It takes over the axis. */
plot_t plot_start(axis_t target);
void plot_add_query(plot_t *plot, const char *name, size_t name_length, uint64_t length);

/* The match must lie within the axes as they are. */
void plot_add_match(plot_t *plot, plotted_match_t match);
void plot_free(plot_t *plot);

/* The symbols of a match that crosses a cell. */
static inline uint64_t cell_diagonal(const plot_t *plot)
{
    return plot->cell_width < plot->cell_height ? plot->cell_width : plot->cell_height;
}

#endif
