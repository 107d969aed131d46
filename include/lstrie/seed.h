/* Seeds for aligners. types.h describes their kinds and options; lst_locate and lst_list_hits give
 * their positions. */
#ifndef LSTRIE_SEED_H
#define LSTRIE_SEED_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The `sparse` of lst_build_options_t that suits an index which is built for one run, to find
 * seeds of at least `min_length`. It is 0 where a full index is better. */
LST_API uint64_t lst_sparse_for_seeds(uint64_t min_length);

/** Finds the seeds of one query, which may be as long as a chromosome. A sparse index refuses a
 * `min_length` below its L, and LST_SEED_LONGEST. An empty batch asks whether it would. */
LST_API lst_status_t lst_seed(lst_workspace_t *workspace, lst_query_t query,
                              const lst_seed_options_t *options, lst_seeds_t *seeds,
                              lst_error_t *error);

/** Fills `seeds[i]` for each of `count` queries. A few hundred reads make a good batch. The lists
 * follow one another in memory, so `seeds[0].seeds` is also the array of all of them. */
LST_API lst_status_t lst_seed_batch(lst_workspace_t *workspace, const lst_query_t *queries,
                                    size_t count, const lst_seed_options_t *options,
                                    lst_seeds_t *seeds, lst_error_t *error);

/** Finds the seeds of all three rounds of a read mapper, which is quicker than one at a time, since
 * the later rounds use what the first has found. Those of query i in a round are
 * `seeds[i * LST_ROUNDS + round]`. The options are those of the kinds LST_SEED_SMEM,
 * LST_SEED_RESEED and LST_SEED_TILE, with BWA-MEM's defaults; `kind`, `min_count` and `reseeds`
 * must be left out. */
LST_API lst_status_t lst_seed_rounds(lst_workspace_t *workspace, const lst_query_t *queries,
                                     size_t count, const lst_seed_options_t *options,
                                     lst_seeds_t *seeds, lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
