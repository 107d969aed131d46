/* Counting the neighbours of distinct k-mers: the others with at most E mismatches.
 *
 * Neighbours agree in one of E + 1 parts of the columns, and are counted in the first such part.
 * In a repeat, a great many k-mers agree in a part, and comparing all their pairs would be
 * quadratic. The same argument holds again for such a group: the columns in which it varies are
 * dealt into E + 1 parts, and so on, as long as that leaves far fewer pairs to compare. Where it
 * does not, the members are so alike that many pairs are neighbours, and crowd.h counts those. */
#ifndef LSTRIE_MAPPABILITY_NEIGHBOURS_H
#define LSTRIE_MAPPABILITY_NEIGHBOURS_H

#include "mappability/census.h"

/* Fills in `census->neighbours` at the `distinct` positions, in E + 1 stages of the work. */
lst_status_t lsti_count_neighbours(census_t *census, const pages_t *distinct, work_t *work,
                                   lst_error_t *error);

#endif
