/* The progress meter of a build: it tells the caller how far the threads have come, and stops them
 * if the caller cancels. Both calls fail once the build has failed or been cancelled. */
#ifndef LSTRIE_CONSTRUCT_METER_H
#define LSTRIE_CONSTRUCT_METER_H

#include "base/thread_pool.h"

typedef struct {
    thread_pool_t pool;
    const lst_build_options_t *options;
    lst_phase_t phase;
    uint64_t done, total;
} meter_t;

lst_status_t lsti_meter_begin(meter_t *meter, lst_phase_t phase, uint64_t total,
                              lst_error_t *error);
lst_status_t lsti_meter_advance(meter_t *meter, uint64_t symbols, lst_error_t *error);

#endif
