#include "support/failing_alloc.h"

#include "support/harness.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { MAX_LIVE_BLOCKS = 1 << 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_watching;
static size_t countdown;
static allocation_report_t report;

void fail_allocation_after(size_t successes)
{
    pthread_mutex_lock(&lock);
    is_watching = true;
    countdown = successes;
    report = (allocation_report_t){0};
    pthread_mutex_unlock(&lock);
}

allocation_report_t stop_failing_allocations(void)
{
    pthread_mutex_lock(&lock);
    is_watching = false;
    allocation_report_t result = report;
    pthread_mutex_unlock(&lock);
    return result;
}

size_t fail_each_allocation(job_fn job, void *context)
{
    for (size_t successes = 0;; successes++) {
        lst_error_t error = {0};
        fail_allocation_after(successes);
        lst_status_t status = job(context, &error);
        allocation_report_t run = stop_failing_allocations();
        REQUIRE(run.leaks == 0, "%zu blocks leak if allocation %zu fails", run.leaks, successes);
        if (!run.failed) {
            REQUIRE(status == LST_OK, "the job fails by itself: %s", error.message);
            return successes;
        }
        REQUIRE(status == LST_ERR_MEMORY && error.status == status && error.message[0],
                "status %d and '%s' if allocation %zu fails", status, error.message, successes);
    }
}

#ifndef HAVE_LINKER_WRAP
__attribute__((constructor)) static void skip_program(void)
{
    puts("skipped: the linker lacks --wrap, by which allocations are made to fail");
    exit(77);
}
#else
static uintptr_t live_blocks[MAX_LIVE_BLOCKS]; /* inverted, or LeakSanitizer would find them here */

static bool must_fail(void)
{
    pthread_mutex_lock(&lock);
    bool fails = is_watching && !report.failed && countdown-- == 0;
    report.failed |= fails;
    pthread_mutex_unlock(&lock);
    if (fails)
        errno = ENOMEM;
    return fails;
}

static void *remember(void *block, size_t size)
{
    pthread_mutex_lock(&lock);
    if (is_watching && block) {
        if (report.leaks == MAX_LIVE_BLOCKS)
            abort();
        live_blocks[report.leaks++] = ~(uintptr_t)block;
        if (size > report.largest)
            report.largest = size;
    }
    pthread_mutex_unlock(&lock);
    return block;
}

/* Returns whether the block was made under watch. */
static bool forget(void *block)
{
    pthread_mutex_lock(&lock);
    size_t place = is_watching ? report.leaks : 0;
    while (place > 0 && live_blocks[place - 1] != ~(uintptr_t)block)
        place--;
    if (place > 0)
        live_blocks[place - 1] = live_blocks[--report.leaks];
    pthread_mutex_unlock(&lock);
    return place > 0;
}

/* Declares real_NAME and begins wrap_NAME, under the symbols that the linker's --wrap expects. */
#define WRAP(type, name, parameters)                                                               \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters

WRAP(void *, malloc, (size_t size))
{
    return must_fail() ? NULL : remember(real_malloc(size), size);
}

WRAP(void *, calloc, (size_t count, size_t size))
{
    return must_fail() ? NULL : remember(real_calloc(count, size), count * size);
}

WRAP(void *, aligned_alloc, (size_t alignment, size_t size))
{
    return must_fail() ? NULL : remember(real_aligned_alloc(alignment, size), size);
}

WRAP(int, posix_memalign, (void **block, size_t alignment, size_t size))
{
    int result = must_fail() ? ENOMEM : real_posix_memalign(block, alignment, size);
    if (result == 0)
        remember(*block, size);
    return result;
}

WRAP(char *, strdup, (const char *string))
{
    return must_fail() ? NULL : remember(real_strdup(string), 0);
}

WRAP(char *, strndup, (const char *string, size_t size))
{
    return must_fail() ? NULL : remember(real_strndup(string, size), 0);
}

/* A block from before the watch belongs to something that outlives it, and is no leak. */
WRAP(void *, realloc, (void *block, size_t size))
{
    if (must_fail())
        return NULL;
    bool is_watched = !block || forget(block);
    void *grown = real_realloc(block, size);
    return is_watched ? remember(grown, size) : grown;
}

WRAP(void, free, (void *block))
{
    forget(block);
    real_free(block);
}

WRAP(void *, mmap, (void *at, size_t size, int protection, int flags, int file, off_t offset))
{
    return must_fail() ? MAP_FAILED : real_mmap(at, size, protection, flags, file, offset);
}
#endif
