/* Search with gaps by a plain dynamic program from every start, and the rule of search.h. */
#ifndef LSTRIE_TESTS_NAIVE_GAPS_H
#define LSTRIE_TESTS_NAIVE_GAPS_H

#include "support/naive_search.h"

typedef struct {
    lst_hit_t hit;
    uint64_t length;
    uint32_t gaps;
} naive_site_t;

typedef struct {
    naive_site_t *at;
    size_t count;
} naive_sites_t;

void add_naive_site(naive_sites_t *sites, naive_site_t site);

/* All of a pattern's hits by sequence, start and strand, whatever `max_hits` says. */
naive_sites_t naive_sites(const reference_t *reference, const char *pattern,
                          const lst_search_options_t *options);

/* Takes over a pattern, and inserts and deletes up to `edits` letters outside its classes. */
char *with_edits(uint64_t *seed, const reference_t *reference, char *pattern, unsigned edits);

#endif
