/* lstrie-split: cuts a reference into parts of about equal length, between its sequences and in
 * their order. It reads through the library, so it accepts and refuses what `lstrie index` does. */
#include <errno.h>
#include <limits.h>
#include <lstrie/lstrie.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { EXIT_USAGE = 2, MAX_PARTS = 10000 };

static const char help[] =
    "Usage: lstrie-split COUNT DIRECTORY REF...\n"
    "Write the sequences of the REF files, whole and in order, to DIRECTORY/1.fa up\n"
    "to DIRECTORY/COUNT.fa. The parts are about equally long, and some may be empty.\n"
    "\n"
    "Example:\n"
    "  lstrie-split 8 parts genome.fa.gz\n";

typedef struct {
    const char *directory;
    unsigned long parts, started; /* parts in all, and those that have a file by now */
    uint64_t total, written;      /* symbols */
    FILE *file;
    char path[PATH_MAX];
} splitter_t;

typedef bool (*visit_fn)(splitter_t *splitter, const lst_record_t *record);

static bool complain(const char *path, const char *cause)
{
    fprintf(stderr, "lstrie-split: %s%s%s\n", path, *path ? ": " : "", cause);
    return false;
}

static void print_warning(void *context, const char *message)
{
    (void)context;
    complain("warning", message);
}

static bool name_part(splitter_t *splitter, unsigned long part)
{
    int length = snprintf(splitter->path, PATH_MAX, "%s/%lu.fa", splitter->directory, part);
    return length < PATH_MAX || complain(splitter->directory, strerror(ENAMETOOLONG));
}

static bool close_part(splitter_t *splitter)
{
    FILE *file = splitter->file;
    splitter->file = NULL;
    return !file || fclose(file) == 0 || complain(splitter->path, strerror(errno));
}

/* Makes the files up to that of `part`. It never replaces one, which might be an input. */
static bool advance_to(splitter_t *splitter, unsigned long part)
{
    for (; splitter->started < part; splitter->started++) {
        if (!close_part(splitter) || !name_part(splitter, splitter->started + 1))
            return false;
        splitter->file = fopen(splitter->path, "wx");
        if (!splitter->file)
            return complain(splitter->path, strerror(errno));
    }
    return true;
}

static void remove_parts(splitter_t *splitter)
{
    if (splitter->file)
        fclose(splitter->file);
    for (unsigned long part = 1; part <= splitter->started && name_part(splitter, part); part++)
        remove(splitter->path);
}

static bool measure_record(splitter_t *splitter, const lst_record_t *record)
{
    splitter->total += record->length;
    return true;
}

/* A sequence goes to the part in whose share of the total its middle lies. */
static bool write_record(splitter_t *splitter, const lst_record_t *record)
{
    uint64_t middle = splitter->written + record->length / 2;
    uint64_t share = splitter->total / splitter->parts + 1;
    splitter->written += record->length;
    if (splitter->written > splitter->total)
        return complain("", "a reference grew while it was being read");
    if (!advance_to(splitter, middle / share + 1))
        return false;
    bool written = fprintf(splitter->file, ">%s\n", record->header) >= 0 &&
                   fputs(record->symbols, splitter->file) != EOF &&
                   fputc('\n', splitter->file) != EOF;
    return written || complain(splitter->path, strerror(errno));
}

static bool read_file(splitter_t *splitter, const char *path, lst_reader_options_t options,
                      visit_fn visit)
{
    struct stat file;
    if (strcmp(path, "-") == 0 || (stat(path, &file) == 0 && S_ISFIFO(file.st_mode)))
        return complain(path, "a reference is read twice, so it cannot be a pipe");

    options.size = sizeof options;
    options.role = LST_ROLE_REFERENCE;
    lst_error_t error;
    lst_reader_t *reader;
    const lst_record_t *record = NULL;
    lst_status_t status = lst_reader_open(path, &options, &reader, &error);
    while (status == LST_OK) {
        status = lst_reader_next(reader, &record, &error);
        if (status != LST_OK || !record || !visit(splitter, record))
            break;
    }
    lst_reader_close(reader);
    return status == LST_OK ? !record : complain("", error.message);
}

static bool split(splitter_t *splitter, char **paths, int count)
{
    lst_reader_options_t measuring = {.warn = print_warning, .keep_length = 1};
    for (int i = 0; i < count; i++)
        if (!read_file(splitter, paths[i], measuring, measure_record))
            return false;
    if (mkdir(splitter->directory, 0777) != 0 && errno != EEXIST)
        return complain(splitter->directory, strerror(errno));
    for (int i = 0; i < count; i++)
        if (!read_file(splitter, paths[i], (lst_reader_options_t){0}, write_record))
            return false;
    return advance_to(splitter, splitter->parts) && close_part(splitter);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--help") == 0)
        return fputs(help, stdout) == EOF || fflush(stdout) != 0;
    if (argc == 2 && strcmp(argv[1], "--version") == 0)
        return printf("lstrie-split %s\n", lst_version()) < 0 || fflush(stdout) != 0;
    if (argc < 4) {
        fputs(help, stderr);
        return EXIT_USAGE;
    }
    char *end;
    splitter_t splitter = {.directory = argv[2], .parts = strtoul(argv[1], &end, 10)};
    if (*end || splitter.parts < 1 || splitter.parts > MAX_PARTS) {
        fprintf(stderr, "lstrie-split: COUNT runs from 1 to %d, not '%s'\n", MAX_PARTS, argv[1]);
        return EXIT_USAGE;
    }
    if (split(&splitter, argv + 3, argc - 3))
        return EXIT_SUCCESS;
    remove_parts(&splitter);
    return EXIT_FAILURE;
}
