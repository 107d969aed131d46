/* Inexact search by brute force, from the definitions, and random requests to try it with. */
#ifndef LSTRIE_TESTS_NAIVE_SEARCH_H
#define LSTRIE_TESTS_NAIVE_SEARCH_H

#include "support/reference.h"

/* All of a pattern's hits, whatever `max_hits` says. The reference may have lower case. */
hits_t naive_search(const reference_t *reference, const char *pattern,
                    const lst_search_options_t *options);

/* The length of those hits. */
size_t naive_length(const char *pattern, const lst_search_options_t *options);

/* Keeps the `most` hits with the fewest mismatches, or all if that is 0. */
void keep_best(hits_t *hits, uint64_t most);

/* Requires `counts` to be those of the hits with 0 to `most` mismatches. */
void require_counts(const hits_t *hits, const uint64_t *counts, unsigned most, const char *pattern);

/* The last character of the letter or the class at `at`, and whether that allows a capital. */
const char *naive_last(const char *at, uint64_t flags);
bool naive_fits(const reference_t *reference, uint64_t flags, const char *at, char letter);

/* Whether a site in capitals starts with one of the PAMs. */
bool naive_pam(const reference_t *reference, const char *pams, const char *site);

/* Whether a place of a protein is a cut of an enzyme that random_options chooses from. */
bool naive_cut(const char *enzyme, const char *protein, size_t place);

/* Any options that make sense for the reference, with up to `mismatches`. */
lst_search_options_t random_options(uint64_t *seed, const reference_t *reference,
                                    unsigned mismatches);

/* A pattern that is likely to have hits, with codes and classes in it. */
char *random_pattern(uint64_t *seed, const reference_t *reference);

/* A copy of the reference with stretches in lower case. */
reference_t soft_masked(uint64_t *seed, const reference_t *reference);

enum { MOST_RECEIVED = 4 };

/* What an lst_listing_fn was given for a small batch. */
typedef struct {
    hits_t hits[MOST_RECEIVED];
    uint64_t totals[MOST_RECEIVED], lengths[MOST_RECEIVED];
    size_t items;
} received_t;

int receive_listing(void *context, const lst_listing_t *listing);

#endif
