#include "program/paths.h"

#include "program/buffer.h"
#include "program/messages.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_standard_stream(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

bool is_descriptor_path(const char *path)
{
    static const char *const prefixes[] = {"/dev/std", "/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

bool ends_with(const char *path, const char *suffix)
{
    size_t length = path ? strlen(path) : 0, suffix_length = strlen(suffix);
    return length > suffix_length && strcmp(path + length - suffix_length, suffix) == 0;
}

/* `stream` is the one that "-" stands for. */
static bool examine(const char *path, int stream, struct stat *file)
{
    return (is_standard_stream(path) ? fstat(stream, file) : stat(path, file)) == 0;
}

bool is_regular_file(const char *path)
{
    struct stat file;
    return examine(path, STDIN_FILENO, &file) && S_ISREG(file.st_mode);
}

bool could_be_read(const char *path)
{
    struct stat file;
    return examine(path, STDIN_FILENO, &file) && !S_ISDIR(file.st_mode);
}

bool is_pipe(const char *path)
{
    struct stat file;
    return examine(path, STDIN_FILENO, &file) && S_ISFIFO(file.st_mode);
}

bool is_named_pipe(const char *path)
{
    return !is_standard_stream(path) && !is_descriptor_path(path) && is_pipe(path);
}

bool share_a_stream(const char *path, const char *other)
{
    struct stat a, b;
    return (is_standard_stream(path) && is_standard_stream(other)) ||
           (examine(path, STDIN_FILENO, &a) && examine(other, STDIN_FILENO, &b) &&
            S_ISFIFO(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino);
}

const char *input_name(const char *path)
{
    return is_standard_stream(path) ? "standard input" : path;
}

static bool is_later(struct timespec a, struct timespec b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

void warn_if_stale(const char *index_path)
{
    static const char *const suffixes[] = {"",    ".fa",    ".fasta",    ".fna",    ".faa",
                                           ".gz", ".fa.gz", ".fasta.gz", ".fna.gz", ".faa.gz"};
    struct stat index, source;
    if (!ends_with(index_path, ".lsti") || stat(index_path, &index) != 0)
        return;
    int stem = (int)(strlen(index_path) - strlen(".lsti"));
    bool found = false;
    for (size_t i = 0; !found && i < COUNT_OF(suffixes); i++) {
        char *path = format_string("%.*s%s", stem, index_path, suffixes[i]);
        found = stat(path, &source) == 0 && S_ISREG(source.st_mode);
        if (found && is_later(source.MODIFIED_AT, index.MODIFIED_AT))
            warning("%s is older than %s; if that has changed, index it again", index_path, path);
        free(path);
    }
}

static void check_readable(const char *path)
{
    static bool standard_input_taken;
    bool standard = is_standard_stream(path);
    if (standard && standard_input_taken)
        fail_usage("standard input can be read only once");
    standard_input_taken |= standard;

    struct stat file;
    if (!examine(path, STDIN_FILENO, &file) || (!standard && access(path, R_OK) != 0))
        fail("cannot open %s: %s%s", input_name(path), strerror(errno),
             strstr(path, "://") ? " (only local files are read)" : "");
    if (S_ISDIR(file.st_mode))
        fail("cannot read %s: %s", input_name(path), strerror(EISDIR));
}

bool overwrites(const char *output, const char *input)
{
    struct stat written, read;
    return examine(output, STDOUT_FILENO, &written) && S_ISREG(written.st_mode) &&
           examine(input, STDIN_FILENO, &read) && read.st_dev == written.st_dev &&
           read.st_ino == written.st_ino;
}

void check_inputs(words_t inputs, const char *output)
{
    for (size_t i = 0; i < inputs.count; i++) {
        check_readable(inputs.at[i]);
        if (overwrites(output, inputs.at[i]))
            fail("will not overwrite %s: it is also an input (%s)",
                 is_standard_stream(output) ? "standard output" : output, input_name(inputs.at[i]));
    }
}
