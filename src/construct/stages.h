/* The stages of a build, in their order. */
#ifndef LSTRIE_CONSTRUCT_STAGES_H
#define LSTRIE_CONSTRUCT_STAGES_H

#include "construct/build.h"

/* Completes the plan, for which a sparse build finds its anchors, and creates the output. */
lst_status_t lsti_build_start(build_t *build, const budget_t *budget, lst_error_t *error);

/* The last part of that: fills in the header, and writes the sequences. */
lst_status_t lsti_build_create(build_t *build, anchor_rule_t rule, lst_error_t *error);

/* Grows the shards, and leaves their leaves waiting. */
lst_status_t lsti_build_grow(build_t *build, lst_error_t *error);

/* Writes all of the index and publishes it. */
lst_status_t lsti_build_finish(build_t *build, lst_index_t **index, lst_error_t *error);

/* The last part of that, once all sections are written. */
lst_status_t lsti_build_publish(build_t *build, lst_index_t **index, lst_error_t *error);

/* Also removes whatever was not published. */
void lsti_build_free(build_t *build);

#endif
