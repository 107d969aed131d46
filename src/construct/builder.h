/* The builder's state, for lst_merge and for tests. */
#ifndef LSTRIE_CONSTRUCT_BUILDER_H
#define LSTRIE_CONSTRUCT_BUILDER_H

#include "construct/collection/grower.h"
#include "construct/shortfall.h"
#include "construct/stages.h"

#include <lstrie/build.h>

struct lst_builder {
    lst_build_options_t options;
    char *path;
    budget_t budget;
    meter_t meter;
    sequence_table_t sequences; /* its alphabet's size is 0 until that is known */
    input_t input;
    word_starts_t words;
    grown_trie_t grown;
    shortfall_t shortfall;
    grower_t grower;       /* of a collection */
    uint64_t longest_read; /* bytes that the reader has taken for one of its sequences */
    bool spent;            /* it has failed or finished */
    uint64_t steps;        /* that the build took */
};

/* Adds one record to the sequence table, whose alphabet must be known, within the limits. */
lst_status_t lsti_builder_add_record(lst_builder_t *builder, const lst_record_t *record,
                                     const char *path, lst_error_t *error);

/* The same within the budget. From the first record that does not fit, they are only measured, and
 * once all are in, lsti_builder_require_room fails. */
lst_status_t lsti_builder_admit(lst_builder_t *builder, const lst_record_t *record,
                                const char *path, lst_error_t *error);
lst_status_t lsti_builder_require_room(lst_builder_t *builder, lst_error_t *error);

/* How the builder reads a file. */
lst_reader_options_t lsti_builder_reading(const lst_builder_t *builder);

/* A build for the builder's sequence table. */
static inline build_t build_of(lst_builder_t *builder)
{
    return (build_t){.sequences = &builder->sequences,
                     .options = &builder->options,
                     .meter = &builder->meter,
                     .words = &builder->words,
                     .grown = builder->grown};
}

#endif
