/* The sample files in ../shared/inputs beside the source tree, which include other projects' test
 * files and so are not part of this one. */
#include "io/reading.h"

#include <ctype.h>
#include <glob.h>
#include <stdio.h>
#include <unistd.h>

enum { SKIPPED = 77 };

static glob_t find_samples(const char *pattern)
{
    char relative[256];
    snprintf(relative, sizeof relative, "../shared/inputs/%s", pattern);
    char *path = source_path(relative);
    glob_t found;
    REQUIRE(glob(path, 0, NULL, &found) == 0, "nothing matches %s", path);
    free(path);
    return found;
}

/* What a search would see: the name and bases of each record that has any, with N for the rest. */
static kstring_t searchable(const char *path, lst_role_t role)
{
    reading_t reading = read_all(path, role);
    REQUIRE(reading.error.status == LST_OK, "%s", reading.error.message);
    kstring_t seen = KS_INITIALIZE;
    for (char *rest = NULL, *line = strtok_r(reading.records.s, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        char *symbols = strchr(line, '=') + 1;
        symbols[strcspn(symbols, "/")] = '\0';
        for (char *c = symbols; *c; c++) {
            int letter = toupper(*c) == 'U' ? 'T' : toupper(*c);
            *c = (char)(strchr("ACGT", letter) ? letter : 'N');
        }
        if (strpbrk(symbols, "ACGT"))
            ksprintf(&seen, "%.*s=%s\n", (int)strcspn(line, "|="), line, symbols);
    }
    reading_free(&reading);
    return seen;
}

static void expect_all_like(const char *model, const char *pattern, lst_role_t role)
{
    glob_t models = find_samples(model), files = find_samples(pattern);
    kstring_t expected = searchable(models.gl_pathv[0], role);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        kstring_t seen = searchable(files.gl_pathv[i], role);
        REQUIRE(seen.s && expected.s && strcmp(seen.s, expected.s) == 0, "%s differs from %s",
                files.gl_pathv[i], model);
        ks_free(&seen);
    }
    ks_free(&expected);
    globfree(&models);
    globfree(&files);
}

START_TEST(every_spelling_of_the_reference_reads_as_the_clean_one)
{
    expect_all_like("same/clean.fa", "same/*", (lst_role_t)_i);
}
END_TEST

START_TEST(every_list_reads_as_the_fasta_patterns)
{
    expect_all_like("patterns.fa", "lists/*", LST_ROLE_QUERIES);
}
END_TEST

START_TEST(every_valid_public_file_is_read)
{
    glob_t files = find_samples("public/valid/*");
    for (size_t i = 0; i < files.gl_pathc; i++) {
        reading_t reference = read_all(files.gl_pathv[i], LST_ROLE_REFERENCE);
        REQUIRE(reference.error.status == LST_OK, "%s", reference.error.message);
        expect_records(read_all(files.gl_pathv[i], LST_ROLE_QUERIES), reference.records.s);
        reading_free(&reference);
    }
    globfree(&files);
}
END_TEST

START_TEST(every_bad_file_is_refused_by_name)
{
    glob_t files = find_samples(_i ? "public/invalid/*" : "refused/*");
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        expect_refusal(read_all(path, LST_ROLE_REFERENCE), LST_ERR_INPUT, path);
        if (!strstr(path, "/empty.fa"))
            expect_refusal(read_all(path, LST_ROLE_QUERIES), LST_ERR_INPUT, path);
    }
    globfree(&files);
}
END_TEST

static void skip_without_samples(void)
{
    const char *top = getenv("TOP_SRCDIR");
    char path[4096];
    snprintf(path, sizeof path, "%s/../shared/inputs/same", top ? top : ".");
    if (access(path, R_OK) == 0)
        return;
    printf("skipped: there is no %s\n", path);
    if (getcwd(path, sizeof path))
        rmdir(path); /* the harness's scratch directory */
    exit(SKIPPED);
}

void add_tests(TCase *tests)
{
    skip_without_samples();
    tcase_add_loop_test(tests, every_spelling_of_the_reference_reads_as_the_clean_one, 0, 2);
    tcase_add_test(tests, every_list_reads_as_the_fasta_patterns);
    tcase_add_test(tests, every_valid_public_file_is_read);
    tcase_add_loop_test(tests, every_bad_file_is_refused_by_name, 0, 2);
}
