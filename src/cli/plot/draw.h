/* Drawing a dot plot as SVG:
 *
 *               names of the target's sequences
 *               +---------+----+
 *    queries,   |    /    | \  |  names of
 *    by length  |  /      |    |  the queries
 *               +---------+----+
 *               target, by length
 *               legend                                                                           */
#ifndef LSTRIE_CLI_PLOT_DRAW_H
#define LSTRIE_CLI_PLOT_DRAW_H

#include "cli/plot/plot.h"

typedef struct {
    const char *target, *queries; /* what the axes are called */
    bool is_dna;
} captions_t;

/* The plot's axes must have been pruned. */
void draw_plot(buffer_t *svg, const plot_t *plot, captions_t captions);

#endif
