/* Patterns that more than one string matches: with degenerate letters, or with mismatches. */
#ifndef LSTRIE_SEARCH_INEXACT_BRANCH_H
#define LSTRIE_SEARCH_INEXACT_BRANCH_H

#include "index/tape.h"
#include "index/tree.h"
#include "search/inexact/factors.h"

typedef enum {
    AT_KEY,    /* within the jump table; `subtree.node` is the key so far */
    AT_BUCKET, /* before the rare records that can precede a root */
    AT_NODE,   /* before the tail of `subtree`'s root */
    AT_LINK,   /* there too; the tail is a fast link whose first word fits */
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
    uint64_t rank;
    unsigned strand, search;
} candidate_leaf_t;

enum { PATHS_PER_ROUND = MOST_TAPE_WORDS, MOST_CANDIDATES = MOST_TAPE_WORDS };

typedef struct {
    cutter_t cutter;
    factors_t factors[STRANDS];
    sketch_t sketches[STRANDS];
    VECTOR(uint8_t) factor_at; /* each position of each strand */
    VECTOR(path_t) stack;
    path_t linked[PATHS_PER_ROUND];  /* those of this round that have met a fast link, */
    uint64_t links[PATHS_PER_ROUND]; /* and where it leads */
    size_t link_count;
    candidate_leaf_t candidates[MOST_CANDIDATES];
    uint64_t positions[MOST_CANDIDATES]; /* at which the pattern would start */
    size_t candidate_count;
} branching_t;

/* About how many nanoseconds lsti_branch would take. */
double lsti_cost_of_branching(lst_workspace_t *workspace);

/* These hand the collector the hits of the workspace's inexact pattern: those within a sequence,
 * and those across the origin of one. */
lst_status_t lsti_branch(lst_workspace_t *workspace, lst_error_t *error);
lst_status_t lsti_cross_origins(lst_workspace_t *workspace, lst_error_t *error);

#endif
