/* Branching in a trie, for a pattern that more than one string matches. Each of its factors starts
 * a search, as cut.h shows, and what lies before that factor is compared on the tape. */
#ifndef LSTRIE_SEARCH_INEXACT_BRANCH_H
#define LSTRIE_SEARCH_INEXACT_BRANCH_H

#include "search/fast_search.h"
#include "search/inexact/verify.h"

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

/* Starts zeroed. */
typedef struct {
    search_t *search;
    verifier_t *verifier;
    const pattern_t *pattern;
    const cut_t *cuts;
    sink_t *sink;

    word_filter_t filters[STRANDS];
    VECTOR(uint8_t) factor_at; /* each position of each strand */
    VECTOR(path_t) stack;
    path_t linked[PATHS_PER_ROUND];  /* those of this round that have met a fast link, */
    uint64_t links[PATHS_PER_ROUND]; /* and where it leads */
    size_t link_count;
    candidate_leaf_t candidates[MOST_CANDIDATES];
    uint64_t starts[MOST_CANDIDATES]; /* at which the pattern would start */
    size_t candidate_count;
} branching_t;

/* `cuts` has factors, for each strand. */
lst_status_t lsti_branch(branching_t *branching, search_t *search, verifier_t *verifier,
                         const pattern_t *pattern, const cut_t cuts[STRANDS], sink_t *sink,
                         lst_error_t *error);

void lsti_branching_free(branching_t *branching);

#endif
