/* What every fuzz target shares. */
#ifndef LSTRIE_TESTS_FUZZ_H
#define LSTRIE_TESTS_FUZZ_H

#include <lstrie/lstrie.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* libFuzzer calls this with each input. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define INSIST(condition)                                                                          \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);              \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* The path of a file that holds `bytes` until the next call. On Linux it is in memory. */
static inline const char *as_file(const void *bytes, size_t size)
{
    static int file = -1;
    static char path[32];
    if (file < 0) {
#ifdef MFD_CLOEXEC
        file = memfd_create("input", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", file);
#else
        snprintf(path, sizeof path, "input.XXXXXX");
        file = mkstemp(path);
#endif
    }
    INSIST(ftruncate(file, (off_t)size) == 0 && pwrite(file, bytes, size, 0) == (ssize_t)size);
    return path;
}

#endif
