#include "support/harness.h"

#include <ftw.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* SplitMix64. */
uint64_t random_below(uint64_t *seed, uint64_t bound)
{
    uint64_t x = *seed += 0x9e3779b97f4a7c15;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return bound ? (x ^ x >> 31) % bound : 0;
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

char *random_text(uint64_t *seed, const char *letters, size_t length)
{
    char *text = allocate(length, 1);
    size_t choices = strlen(letters);
    for (size_t i = 0; i < length; i++)
        text[i] = letters[random_below(seed, choices)];
    return text;
}

char *periodic_text(const char *unit, size_t length)
{
    char *text = allocate(length, 1);
    size_t period = strlen(unit);
    for (size_t i = 0; i < length; i++)
        text[i] = unit[i % period];
    return text;
}

/* Each Fibonacci string is the one before it followed by its own prefix. */
char *fibonacci_text(size_t length)
{
    char *text = periodic_text("AC", length);
    for (size_t shorter = 1, longer = 2; longer < length;) {
        memcpy(text + longer, text, shorter < length - longer ? shorter : length - longer);
        longer += shorter;
        shorter = longer - shorter;
    }
    return text;
}

void write_file(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "writing %s", path);
}

char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0, "opening %s", path);
    *size = (size_t)ftell(file);
    rewind(file);
    char *bytes = allocate(*size, 1);
    REQUIRE(fread(bytes, 1, *size, file) == *size && fclose(file) == 0, "reading %s", path);
    return bytes;
}

char *source_path(const char *relative)
{
    const char *top = getenv("TOP_SRCDIR");
    char *path = NULL;
    REQUIRE(top && asprintf(&path, "%s/%s", top, relative) > 0, "TOP_SRCDIR is not set");
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int main(int argc, char **argv)
{
    (void)argc;
    const char *parent = getenv("TMPDIR");
    char scratch[4096];
    snprintf(scratch, sizeof scratch, "%s/lstrie-test.XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(scratch) || chdir(scratch) != 0) {
        perror(scratch);
        return EXIT_FAILURE;
    }

    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 300); /* catches a hang; it is no measure of speed */
    add_tests(tests);
    Suite *suite = suite_create(basename(argv[0]));
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);

    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
