/* Quick memory for the many small allocations that libbwa makes for one read, and frees again.
 *
 * The linker's --wrap sends malloc and its kin here. While a thread has scratch memory open, they
 * take from it as from a stack; at any other time they are the C library's. */
#ifndef LSTRIE_BWA_SCRATCH_H
#define LSTRIE_BWA_SCRATCH_H

#include <stdbool.h>

/* Most reads need a few kilobytes. What does not fit comes from the C library. */
enum { SCRATCH_BYTES = 1 << 20 };

/* `memory` is SCRATCH_BYTES from malloc. Whatever an earlier use left in it is lost. */
void scratch_open(void *memory);

/* What was allocated stays readable until the memory is opened again, but must not be freed. */
void scratch_close(void);

bool scratch_holds(const void *memory, const void *allocation);

#endif
