/* Comparing the leaves that branching has reached with the whole pattern. */
#ifndef LSTRIE_SEARCH_INEXACT_CANDIDATES_H
#define LSTRIE_SEARCH_INEXACT_CANDIDATES_H

#include "search/workspace.h"

/* Hands the collector the hits among the waiting candidates. */
void lsti_verify_candidates(lst_workspace_t *workspace);

static inline void add_candidates(lst_workspace_t *workspace, const path_t *path)
{
    branching_t *branching = &workspace->branching;
    for (uint64_t i = 0; i < path->subtree.count; i++) {
        branching->candidates[branching->candidate_count++] =
            (candidate_leaf_t){path->subtree.first + i, path->strand, path->search};
        if (branching->candidate_count == MOST_CANDIDATES)
            lsti_verify_candidates(workspace);
    }
}

#endif
