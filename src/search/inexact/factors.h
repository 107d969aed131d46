/* Cutting a pattern into factors for the suffix filter of Karkkainen and Na.
 *
 * With K mismatches among K + 1 factors, there is a factor from which on the first has none, the
 * first two have at most one, and so on. So the trie is searched for each such suffix of the
 * pattern, and branches little where it is dense:
 *
 *     factors     | 0     | 1    | 2  | 3          |
 *     search 0      0       1      2    3             mismatches allowed so far
 *     search 1              0      1    2
 *     search 2                     0    1
 *     search 3                          0
 *
 * What lies before a suffix is compared on the tape. If the last factor is the whole pattern, one
 * search allows all the mismatches anywhere. */
#ifndef LSTRIE_SEARCH_INEXACT_FACTORS_H
#define LSTRIE_SEARCH_INEXACT_FACTORS_H

#include "search/inexact/pattern.h"

typedef struct {
    uint32_t starts[TOO_MANY + 1]; /* and the end of the last */
    uint32_t searches; /* a bit for each factor that starts one; the rest would find nothing new */
    double cost;       /* in nanoseconds, roughly */
} factors_t;

enum { REMEMBERED_CUTS = 256 };

/* Starts zeroed. Patterns whose sets have the same sizes are cut alike. */
typedef struct {
    struct {
        uint64_t shape;
        uint32_t last;
        double cost;
    } remembered[REMEMBERED_CUTS];
    uint32_t fixed_last; /* tests may set how long the last factor is */
} cutter_t;

factors_t lsti_cut_factors(cutter_t *cutter, const lst_index_t *index, sets_t sets);

#endif
