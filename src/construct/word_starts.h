/* Where the words of a build start: by a rule, by a BED file, or as the caller says. */
#ifndef LSTRIE_CONSTRUCT_WORD_STARTS_H
#define LSTRIE_CONSTRUCT_WORD_STARTS_H

#include "construct/sequence_table.h"
#include "index/sparse/words.h"

typedef struct {
    uint64_t sequence, offset;
} given_start_t;

/* A zeroed one is that of a build without words. */
typedef struct {
    word_rule_t rule;
    char *bed_path; /* or NULL */
    VECTOR(given_start_t) given;
} word_starts_t;

/* `rule` is as in lst_build_options_t. */
lst_status_t lsti_word_starts_init(word_starts_t *starts, const char *rule, lst_error_t *error);

/* Sets the bit of each symbol that starts a word. */
lst_status_t lsti_mark_word_starts(const word_starts_t *starts, const sequence_table_t *sequences,
                                   uint64_t *marks, lst_error_t *error);

void lsti_word_starts_free(word_starts_t *starts);

#endif
