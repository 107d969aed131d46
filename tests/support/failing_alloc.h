/* Makes the library's allocations fail one at a time, and finds what it then leaks.
 *
 * Link the test with `NAME_LDFLAGS = $(WRAP_ALLOCATIONS)`. The linker then diverts the calls
 * of malloc, its relatives and mmap in the test and in libcore, but not those in shared libraries.
 * Check allocates too, so do not assert while a failure is due. */
#ifndef LSTRIE_TESTS_FAILING_ALLOC_H
#define LSTRIE_TESTS_FAILING_ALLOC_H

#include <lstrie/types.h>
#include <stdbool.h>

/* Lets `successes` allocations pass, on any thread, and fails the one after. */
void fail_allocation_after(size_t successes);

typedef struct {
    bool failed;    /* the failure came about */
    size_t leaks;   /* heap blocks made since fail_allocation_after and not freed */
    size_t largest; /* bytes of the largest heap block made since then */
} allocation_report_t;

allocation_report_t stop_failing_allocations(void);

/* Does a whole job and frees all that it made, whether it succeeds or not. */
typedef lst_status_t (*job_fn)(void *context, lst_error_t *error);

/* Runs `job` with its first allocation failing, then its second, and so on until it needs no more.
 * Requires LST_ERR_MEMORY and a message each time, success at last, and never a leak. Returns the
 * number of allocations. */
size_t fail_each_allocation(job_fn job, void *context);

#endif
