/* Getting the most from the processor: its newer instructions, and prefetching. */
#ifndef LSTRIE_BASE_PROCESSOR_H
#define LSTRIE_BASE_PROCESSOR_H

#include "base/bits.h"

/* A hot function is compiled a second time with FOR_NEWER_PROCESSORS, and a portable binary calls
 * that copy if has_newer_processor(). */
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

/* Every 64-bit ARM processor has NEON, into which the compiler turns the same vector code. */
static inline bool has_newer_processor(void)
{
#ifdef __ARM_NEON
    return true;
#else
    return false;
#endif
}
#endif

/* A prefetch that misses the TLB holds its place in the processor until the page walk ends. With a
 * hundred instructions between prefetches only a few walks overlap; in a tight loop, as many as the
 * hardware has walkers for. So hot loops note the addresses, and ask for them together. They are
 * numbers because they are chosen without branches, and may lead nowhere. */
typedef struct {
    uintptr_t *addresses; /* with room for one more than are noted */
    size_t count;
} burst_t;

static inline void want_if(bool condition, burst_t *burst, uintptr_t address)
{
    burst->addresses[burst->count] = address;
    burst->count += condition;
}

static inline void want(burst_t *burst, const void *address)
{
    want_if(true, burst, (uintptr_t)address);
}

/* What is read at an address often runs on this far, into the next cache line. */
enum { READ_REACH = 15 };

static inline void prefetch_at(uintptr_t address)
{
    prefetch((const void *)address); // NOLINT(performance-no-int-to-ptr)
}

/* Asks for what lies `offset` bytes after each noted address. */
static inline void fetch_at(const burst_t *burst, size_t offset)
{
    for (size_t i = 0; i < burst->count; i++)
        prefetch_at(burst->addresses[i] + offset);
}

#endif
