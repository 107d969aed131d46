/* Laying the workspace's inexact pattern along a text, and counting the mismatches. */
#ifndef LSTRIE_SEARCH_INEXACT_COMPARE_H
#define LSTRIE_SEARCH_INEXACT_COMPARE_H

#include "search/workspace.h"

/* Those of the pattern's symbols [from, to) when it starts at `position` of `text`, a side of
 * codes. Counting stops once they are too many. */
unsigned lsti_count_mismatches(lst_workspace_t *workspace, unsigned strand, const side_t *text,
                               uint64_t position, uint64_t from, uint64_t to);

#endif
