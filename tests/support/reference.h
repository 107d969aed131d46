/* References to test with, indexes of every shape over them, and the naive scan that says what the
 * answers should be. */
#ifndef LSTRIE_TESTS_REFERENCE_H
#define LSTRIE_TESTS_REFERENCE_H

#include "support/harness.h"

#include <stdlib.h>

enum { MOST_SEQUENCES = 8 };

typedef struct {
    lst_alphabet_t alphabet;
    char *sequences[MOST_SEQUENCES]; /* capital letters */
    size_t count;
} reference_t;

/* These two take over `sequence`. */
reference_t reference_of(char *sequence);
void reference_add(reference_t *reference, char *sequence);

/* Sequences of up to `length` symbols that are hard to search: random, periodic or Fibonacci text,
 * with copies of one another on both strands, palindromes and gaps. */
reference_t random_reference(uint64_t *seed, lst_alphabet_t alphabet, size_t length);
void reference_free(reference_t *reference);

/* Pieces of the reference from either strand, with some wrong symbols and gaps. */
char *random_query(uint64_t *seed, const reference_t *reference, size_t length);

/* What it would take much data to get by default. Zero is the default. */
typedef struct {
    unsigned jump_depth, threads, sparse, collection;
    uint64_t shard_positions, task_leaves, pass_leaves, cover_allowance;
    const char *path;
    bool sequences_only;
} shape_t;

shape_t random_shape(uint64_t *seed, lst_alphabet_t alphabet);
shape_t random_sparse_shape(uint64_t *seed, lst_alphabet_t alphabet);
shape_t random_collection_shape(uint64_t *seed, lst_alphabet_t alphabet);
lst_builder_t *builder_for(lst_alphabet_t alphabet, shape_t shape);
lst_index_t *index_of(const reference_t *reference, shape_t shape);

/* An index with a workspace. */
typedef struct {
    reference_t reference;
    lst_index_t *index;
    lst_workspace_t *workspace;
} subject_t;

subject_t subject_of(reference_t reference, shape_t shape);

/* Every fourth is protein. */
subject_t random_subject(uint64_t *seed, size_t length);
void subject_free(subject_t *subject);

lst_strand_t random_strand(uint64_t *seed, const reference_t *reference);
bool searches(const reference_t *reference, lst_strand_t asked, lst_strand_t strand);
bool is_matchable(const reference_t *reference, char letter);
char *reverse_complement(const char *text, size_t length);
lst_query_t query_of(const char *text);

typedef struct {
    lst_hit_t *at;
    size_t count;
} hits_t;

void add_hit(hits_t *hits, lst_hit_t hit);
int compare_hits(const void *first, const void *second);

/* Requires the same hits in the same order, and frees both. */
void require_hits(hits_t *found, hits_t *expected, const char *what);

/* The exact occurrences of a pattern, by sequence, start and strand. */
hits_t naive_scan(const reference_t *reference, const char *pattern, size_t length,
                  lst_strand_t strand);

/* A match's hits as lst_locate numbers them, and as lst_list_hits sorts them. */
hits_t located_hits(const lst_index_t *index, const lst_match_t *match);
hits_t listed_hits(lst_workspace_t *workspace, const lst_match_t *match, uint64_t max_hits);

#endif
