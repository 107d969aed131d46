/* The planner: the one place that decides how a pattern is answered, and how it is cut for that.
 * It sees only figures, so it can also plan for an index that has not been built. */
#ifndef LSTRIE_SEARCH_PLAN_PLANNER_H
#define LSTRIE_SEARCH_PLAN_PLANNER_H

#include "search/inexact/cut.h"

typedef enum {
    ROUTE_NONE,        /* the pattern is empty */
    ROUTE_FAST_SEARCH, /* exact and long enough: one descent a strand, from an anchor if need be */
    ROUTE_BRANCH,      /* inexact without gaps, in a trie with a leaf wherever a hit may start */
    ROUTE_LOOK_UP, /* with keys long enough for a trie of anchors; or with gaps, in a full one */
    ROUTE_SCAN,    /* one pass over the text, for all such patterns of a batch */
} route_t;

typedef struct {
    const kind_t *kind;
    alphabet_t alphabet;
    uint64_t sequences, symbols, leaves;
    uint64_t tape_symbols; /* that no fast link stands for */
    unsigned jump_depth, min_length;
} target_figures_t;

target_figures_t lsti_figures_of(const lst_index_t *index);

/* What a full index of so many symbols would be like. */
target_figures_t lsti_likely_figures(alphabet_t alphabet, uint64_t symbols);

/* A scan numbers the patterns of a batch, which therefore has at most so many. */
enum { MOST_PLANNED = 1 << 18 };

typedef struct {
    const request_t *request;
    const lst_query_t *patterns;
    size_t count;
} pattern_batch_t;

enum { REMEMBERED_CUTS = 256 };

typedef struct {
    target_figures_t target;
    VECTOR(uint8_t) routes; /* a route_t for each pattern of the latest batch */
    double scan_cost;       /* of those that took the trie, or 0 until it is needed */
    /* What turning late has wasted. Later batches start with a scan until they have cost as much.
     */
    double regret;
    pattern_t pattern; /* scratch */
    /* Patterns whose sets have the same sizes are cut alike. */
    struct remembered_cut {
        uint64_t sizes;
        cut_shape_t shape;
        double cost;
    } remembered[REMEMBERED_CUTS];

    /* Tests may choose between ROUTE_BRANCH, for any route in the trie, and ROUTE_SCAN; and the
     * length of the last factor. */
    route_t forced;
    uint32_t forced_last;
} planner_t;

/* For a zeroed planner. */
void lsti_start_planner(planner_t *planner, target_figures_t target);
void lsti_planner_free(planner_t *planner);

/* Fills in `routes`. */
lst_status_t lsti_plan_routes(planner_t *planner, pattern_batch_t batch, lst_error_t *error);

/* The estimates are for ordinary text. This is told how many candidates the trie has really given
 * for the first `done` patterns, and may move the others to ROUTE_SCAN; `*turned` says so. */
lst_status_t lsti_review_routes(planner_t *planner, pattern_batch_t batch, size_t done,
                                uint64_t candidates, bool *turned, lst_error_t *error);

/* Moves the patterns from `first` on that would take the trie's candidates to ROUTE_SCAN. */
void lsti_turn_to_scan(planner_t *planner, size_t first);

/* The cut of one strand for ROUTE_BRANCH or ROUTE_LOOK_UP. */
cut_t lsti_plan_cut(planner_t *planner, route_t route, sets_t sets);

/* ---- The tables of a scan ---- */

enum { MOST_KEY_BITS = 22, KEY_LENGTHS = MOST_KEY_BITS / 2 + 1 };

typedef struct {
    alphabet_t alphabet;
    uint64_t positions, strands; /* of the target, and of all the patterns */
    unsigned longest;            /* key */
    double most_variants;        /* for one strand of a pattern */
    /* Patterns whose sets have the same sizes get keys of the same shape. */
    struct remembered_shape {
        uint64_t sizes;
        cut_shape_t shape;
    } remembered[REMEMBERED_CUTS];
} key_limits_t;

key_limits_t lsti_key_limits(alphabet_t alphabet, const request_t *request, size_t patterns,
                             uint64_t positions);

/* The cut of one strand for ROUTE_SCAN. With gaps, a pattern whose key is empty is swept. */
cut_t lsti_plan_keys(key_limits_t *limits, sets_t sets);

/* From how many variants a key is crowded, in a table of so many variants and keys. */
uint64_t lsti_crowded_from(uint64_t variants, uint64_t keys);

/* Whether a sieve is sparse enough, if so many of its entries are set. */
bool lsti_pays_to_sift(uint64_t set, uint64_t entries);

/* ---- Batches ---- */

/* Checks the size of a caller's plan, and zeroes the rest of it. */
lst_status_t lsti_clear_plan(lst_plan_t *plan, lst_error_t *error);

/* Fills in the fields about batches; see lst_index_plan. */
void lsti_plan_batches(const target_figures_t *target, const request_t *request, uint64_t patterns,
                       unsigned threads, lst_plan_t *plan);

/* Fills in all of a plan, for a file of which the target would be the index; see lst_stream_plan.
 */
lst_status_t lsti_plan_for_file(planner_t *planner, pattern_batch_t batch, lst_plan_t *plan,
                                lst_error_t *error);

#endif
