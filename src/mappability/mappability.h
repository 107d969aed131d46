/* lst_mappability with its sizes and its steps laid open, for tests. */
#ifndef LSTRIE_MAPPABILITY_MAPPABILITY_H
#define LSTRIE_MAPPABILITY_MAPPABILITY_H

#include "mappability/work.h"

/* Checks the question. The tuning may then be changed. */
lst_status_t lsti_start_mappability(work_t *work, const lst_index_t *index, uint64_t length,
                                    const lst_mappability_options_t *options, lst_error_t *error);

lst_status_t lsti_run_mappability(work_t *work, lst_mappability_fn receive, void *context,
                                  lst_error_t *error);

#endif
