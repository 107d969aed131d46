/* A grid of letters that gives, in constant time, a Karp-Rabin fingerprint of any L: the last row
 * and last column of a square (section 2.1.2). Equal L's have equal fingerprints. Unequal ones of
 * side k have them with a probability under k / 2^60, over the choice of the base. */
#ifndef LSTRIE_QUASI_FINGERPRINTS_H
#define LSTRIE_QUASI_FINGERPRINTS_H

#include <lstrie/quasi.h>
#include <stdbool.h>

typedef struct {
    uint64_t rows, columns;
    char *cells; /* in capitals, with one kind of gap */
    /* For each cell, the fingerprints of its row and of its column up to and including it. */
    uint64_t *across, *down;
    uint64_t *powers; /* of the base, up to the largest square's side */
} grid_t;

enum { GRID_BYTES_A_CELL = 1 + 2 * sizeof(uint64_t) };

/* Copies an alignment that is not empty. Grids with one seed have one base. False if memory runs
 * out; the grid needs freeing either way. */
bool lsti_grid_init(grid_t *grid, const lst_alignment_t *alignment, uint64_t seed);
void lsti_grid_free(grid_t *grid);

/* The L that the square of side `index` + 1 adds to the smaller one with this top left cell. */
uint64_t lsti_grid_l(const grid_t *grid, uint64_t row, uint64_t column, uint64_t index);

#endif
