/* The builder's state, for lst_merge and for tests. */
#ifndef LSTRIE_CONSTRUCT_BUILDER_H
#define LSTRIE_CONSTRUCT_BUILDER_H

#include "construct/input.h"
#include "construct/stages.h"

#include <lstrie/build.h>

struct lst_builder {
    lst_build_options_t options;
    char *path;
    budget_t budget;
    crew_t crew;
    catalog_t catalog; /* its alphabet's size is 0 until that is known */
    intake_t intake;
    bool spent;     /* it has failed or finished */
    uint64_t steps; /* that the build took */
};

/* Adds one record to the catalog, whose alphabet must be known, within the limits. */
lst_status_t lsti_builder_add_record(lst_builder_t *builder, const lst_record_t *record,
                                     const char *path, lst_error_t *error);

/* A job for the builder's catalog. */
static inline job_t job_of(lst_builder_t *builder)
{
    return (job_t){
        .catalog = &builder->catalog, .options = &builder->options, .crew = &builder->crew};
}

#endif
