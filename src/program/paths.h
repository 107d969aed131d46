/* Checks on the files of a command line, made before any long work. */
#ifndef LSTRIE_PROGRAM_PATHS_H
#define LSTRIE_PROGRAM_PATHS_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Words of a command line. */
typedef struct words {
    const char **at;
    size_t count;
} words_t;

bool is_standard_stream(const char *path);
bool is_descriptor_path(const char *path); /* such as /dev/stdin, or the shell's <(...) */
bool ends_with(const char *path, const char *suffix);

/* Looking into anything else would take its first bytes from whoever reads it next. */
bool is_regular_file(const char *path);

/* Whether it exists and is no directory. */
bool could_be_read(const char *path);

bool is_pipe(const char *path);
bool is_named_pipe(const char *path);

/* Whether reading one would take bytes from the other, as with "-" and /dev/stdin. */
bool share_a_stream(const char *path, const char *other);

/* What messages call an input. */
const char *input_name(const char *path);

/* Warns if X.lsti is older than X, or than X.fa or the like. */
void warn_if_stale(const char *index_path);

/* Whether writing `output` would destroy the file `input`, by any name. */
bool overwrites(const char *output, const char *input);

/* Ends the run unless each input can be read and is not `output`, by any name. An `output` of NULL
 * or "-" is standard output. Standard input may be named once in a run. */
void check_inputs(words_t inputs, const char *output);

#endif
