/* Comparing an inexact pattern with a place of the text. */
#ifndef LSTRIE_SEARCH_INEXACT_COMPARE_H
#define LSTRIE_SEARCH_INEXACT_COMPARE_H

#include "search/inexact/pattern.h"
#include "search/periods.h"

/* The mismatches of the pattern's positions [from, to), if it starts at `position` of `text`. It
 * may stop at any number that is more than the pattern allows. */
unsigned lsti_count_mismatches(periods_t *periods, sets_t sets, const side_t *text,
                               uint64_t position, uint64_t from, uint64_t to);

#endif
