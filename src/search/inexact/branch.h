/* Patterns that more than one string matches: with degenerate letters, or with mismatches. */
#ifndef LSTRIE_SEARCH_INEXACT_BRANCH_H
#define LSTRIE_SEARCH_INEXACT_BRANCH_H

#include "index/tree.h"
#include "search/packed_queries.h"

typedef enum {
    AT_KEY,    /* within the jump table; `subtree.node` is the key so far */
    AT_BUCKET, /* before the rare records that can precede a root */
    AT_NODE,   /* before the tail of `subtree`'s root, which may be a leaf */
    AT_LEAF,   /* on the edge into a leaf; `subtree.node` is its position */
    AT_LABELS, /* the same, once its entry of the tape's directory has been asked for */
} branch_stage_t;

/* One way through the trie that still fits the pattern. */
typedef struct {
    subtree_t subtree;
    uint32_t depth;
    uint8_t mismatches, strand, stage;
} path_t;

typedef struct {
    uint32_t length, most_mismatches;
    unsigned first_strand, end_strand;
    VECTOR(uint32_t) allowed; /* for each strand and position, the symbols that are no mismatch */
    VECTOR(path_t) stack;
    VECTOR(uint8_t) junction;
    uint64_t id; /* of `allowed`, as a side of periods.h */
} branching_t;

/* A gap counts as too many. */
static inline unsigned cost_of_code(const branching_t *branching, uint32_t allowed, uint32_t code)
{
    return code == GAP ? branching->most_mismatches + 1 : ~allowed >> (code - 1) & 1;
}

/* Adds the mismatches of `count` codes at `depth` to `mismatches`. */
static inline unsigned add_mismatches(const branching_t *branching, unsigned strand, uint64_t depth,
                                      const uint8_t *codes, uint64_t count, unsigned mismatches)
{
    const uint32_t *allowed = branching->allowed.at + (size_t)strand * branching->length + depth;
    for (uint64_t i = 0; i < count && mismatches <= branching->most_mismatches; i++)
        mismatches += cost_of_code(branching, allowed[i], codes[i]);
    return mismatches;
}

/* These hand the collector the hits of the workspace's inexact pattern: those within a sequence,
 * and those across the origin of one. */
lst_status_t lsti_branch(lst_workspace_t *workspace, lst_error_t *error);
lst_status_t lsti_cross_origins(lst_workspace_t *workspace, lst_error_t *error);

#endif
