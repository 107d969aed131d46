/* What every C test shares: main, seeded random numbers and scratch files. */
#ifndef LSTRIE_TESTS_HARNESS_H
#define LSTRIE_TESTS_HARNESS_H

#include <check.h>
#include <lstrie/lstrie.h>
#include <stdbool.h>

/* Each test program defines this. */
void add_tests(TCase *tests);

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Check's own assertions write to a file even when they pass, which is too slow for loops. */
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg(__VA_ARGS__);                                                             \
    } while (0)

/* Requires `call` to succeed. It may use `&error` as its last argument. */
#define OK(call)                                                                                   \
    do {                                                                                           \
        lst_error_t error;                                                                         \
        error.message[0] = '\0';                                                                   \
        REQUIRE((call) == LST_OK, "%s: %s", #call, error.message);                                 \
    } while (0)

/* A number below `bound` from the stream that `*seed` stands for. */
uint64_t random_below(uint64_t *seed, uint64_t bound);

/* Strings that the caller frees. */
char *random_text(uint64_t *seed, const char *letters, size_t length);
char *periodic_text(const char *unit, size_t length);
char *fibonacci_text(size_t length);

/* calloc that fails the test rather than return NULL. */
void *allocate(size_t count, size_t size);

/* Tests run in an empty directory of their own, so a bare name is a scratch file. */
void write_file(const char *path, const void *bytes, size_t size);
char *read_file(const char *path, size_t *size);

/* A path below the source tree, which the caller frees. */
char *source_path(const char *relative);

#endif
