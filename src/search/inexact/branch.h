/* Patterns that more than one string matches: with degenerate letters, or with mismatches. */
#ifndef LSTRIE_SEARCH_INEXACT_BRANCH_H
#define LSTRIE_SEARCH_INEXACT_BRANCH_H

#include "index/tree.h"
#include "search/inexact/factors.h"

typedef enum {
    AT_KEY,    /* within the jump table; `subtree.node` is the key so far */
    AT_BUCKET, /* before the rare records that can precede a root */
    AT_NODE,   /* before the tail of `subtree`'s root */
} branch_stage_t;

/* One way through the trie that still fits a suffix of the pattern. */
typedef struct {
    subtree_t subtree;
    uint32_t depth;
    uint8_t mismatches, strand, stage;
    uint8_t search; /* the factor with which the suffix starts */
} path_t;

/* A leaf that only the tape can rule out. */
typedef struct {
    uint64_t where; /* its rank, and then the position at which the pattern would start */
    unsigned strand, search;
} candidate_leaf_t;

enum { MOST_CANDIDATES = 128 };

typedef struct {
    cutter_t cutter;
    factors_t factors[STRANDS];
    sketch_t sketches[STRANDS];
    VECTOR(uint8_t) factor_at; /* each position of each strand */
    VECTOR(path_t) stack;
    candidate_leaf_t candidates[MOST_CANDIDATES];
    size_t candidate_count;
} branching_t;

/* These hand the collector the hits of the workspace's inexact pattern: those within a sequence,
 * and those across the origin of one. */
lst_status_t lsti_branch(lst_workspace_t *workspace, lst_error_t *error);
lst_status_t lsti_cross_origins(lst_workspace_t *workspace, lst_error_t *error);

#endif
