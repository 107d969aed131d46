/* lstrie-split: cuts a reference into parts of about equal length, between its sequences and in
 * their order. It reads through the library, so it accepts and refuses what `lstrie index` does. */
#include "program/buffer.h"
#include "program/output.h"
#include "program/signals.h"
#include "program/start.h"

#include <errno.h>
#include <lstrie/lstrie.h>
#include <stdio.h>
#include <sys/stat.h>

enum { MAX_PARTS = 10000, WORTH_WRITING = 1 << 20 };

const program_t THIS_PROGRAM = {"lstrie-split", ""};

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
    unfinished_t *files;          /* of the parts, which stay only if all are whole */
    output_t output;
    buffer_t text;
} splitter_t;

typedef void (*visit_fn)(splitter_t *splitter, const lst_record_t *record);

static void flush(splitter_t *splitter)
{
    output_write(&splitter->output, splitter->text.bytes, splitter->text.size);
    splitter->text.size = 0;
}

static void close_part(splitter_t *splitter)
{
    flush(splitter);
    output_close(&splitter->output);
}

/* Makes the files up to that of `part`. It never replaces one, which might be an input. */
static void advance_to(splitter_t *splitter, unsigned long part)
{
    for (; splitter->started < part; splitter->started++) {
        if (splitter->started > 0)
            close_part(splitter);
        unfinished_t *file = &splitter->files[splitter->started];
        file->path = format_string("%s/%lu.fa", splitter->directory, splitter->started + 1);
        struct stat facts;
        if (lstat(file->path, &facts) == 0)
            fail("%s: %s", file->path, strerror(EEXIST));
        add_unfinished_file(file);
        splitter->output = output_open_plain(file->path);
    }
}

static void measure_record(splitter_t *splitter, const lst_record_t *record)
{
    splitter->total += record->length;
}

static void write_text(splitter_t *splitter, const char *bytes, size_t size)
{
    if (splitter->text.size + size > WORTH_WRITING)
        flush(splitter);
    if (size > WORTH_WRITING)
        output_write(&splitter->output, bytes, size);
    else
        put_bytes(buffer_extend(&splitter->text, size), bytes, size);
}

/* A sequence goes to the part in whose share of the total its middle lies. */
static void write_record(splitter_t *splitter, const lst_record_t *record)
{
    uint64_t middle = splitter->written + record->length / 2;
    uint64_t share = splitter->total / splitter->parts + 1;
    splitter->written += record->length;
    if (splitter->written > splitter->total)
        fail("a reference grew while it was being read");
    advance_to(splitter, middle / share + 1);
    write_text(splitter, ">", 1);
    write_text(splitter, record->header, record->header_length);
    write_text(splitter, "\n", 1);
    write_text(splitter, record->symbols, record->length);
    write_text(splitter, "\n", 1);
}

static void read_file(splitter_t *splitter, const char *path, lst_reader_options_t options,
                      visit_fn visit)
{
    struct stat file;
    if (strcmp(path, "-") == 0 || (stat(path, &file) == 0 && S_ISFIFO(file.st_mode)))
        fail("%s: a reference is read twice, so it cannot be a pipe", path);

    options.size = sizeof options;
    options.role = LST_ROLE_REFERENCE;
    lst_reader_t *reader;
    MUST(lst_reader_open(path, &options, &reader, &error));
    for (const lst_record_t *record;; visit(splitter, record)) {
        MUST(lst_reader_next(reader, &record, &error));
        if (!record)
            break;
    }
    lst_reader_close(reader);
}

static void split(splitter_t *splitter, char **paths, int count)
{
    lst_reader_options_t measuring = {.warn = relay_warning, .keep_length = 1};
    for (int i = 0; i < count; i++)
        read_file(splitter, paths[i], measuring, measure_record);
    if (mkdir(splitter->directory, 0777) != 0 && errno != EEXIST)
        fail("%s: %s", splitter->directory, strerror(errno));
    splitter->files = allocate(splitter->parts, sizeof *splitter->files);
    for (int i = 0; i < count; i++)
        read_file(splitter, paths[i], (lst_reader_options_t){0}, write_record);
    advance_to(splitter, splitter->parts);
    close_part(splitter);

    for (unsigned long part = splitter->parts; part-- > 0;) {
        keep_latest_file();
        free((char *)splitter->files[part].path);
    }
    free(splitter->files);
    buffer_free(&splitter->text);
}

int main(int argc, char **argv)
{
    start_program();
    if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        fputs(help, stdout);
    } else if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        printf("lstrie-split %s\n", lst_version());
    } else if (argc < 4) {
        fputs(help, stderr);
        return EXIT_USAGE;
    } else {
        char *end;
        splitter_t splitter = {.directory = argv[2], .parts = strtoul(argv[1], &end, 10)};
        if (*end || splitter.parts < 1 || splitter.parts > MAX_PARTS)
            fail_usage("COUNT runs from 1 to %d, not '%s'", MAX_PARTS, argv[1]);
        split(&splitter, argv + 3, argc - 3);
    }
    return finish_program();
}
