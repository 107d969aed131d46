/* Instructions that a portable binary may use only after asking. A hot function is compiled a
 * second time with FOR_NEWER_PROCESSORS, and that copy is called if has_newer_processor(). */
#ifndef LSTRIE_BASE_PROCESSOR_H
#define LSTRIE_BASE_PROCESSOR_H

#include <stdbool.h>

#ifdef __x86_64__
/* Shifts and masks by a variable count, of which packed symbols need many, in one instruction;
 * and vectors of 32 bytes. */
#define FOR_NEWER_PROCESSORS __attribute__((target("avx2,bmi,bmi2,popcnt")))

static inline bool has_newer_processor(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}
#else
#define FOR_NEWER_PROCESSORS

static inline bool has_newer_processor(void)
{
    return false;
}
#endif

#endif
