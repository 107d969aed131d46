/* How a command describes itself and its options, and the settings that a command line yields.
 * The parser and the help both work from these descriptions. */
#ifndef LSTRIE_CLI_COMMAND_H
#define LSTRIE_CLI_COMMAND_H

#include "program/paths.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The options of all commands. Those that a command does not take stay zero. */
typedef struct settings {
    words_t operands, patterns, pams, bed_files, region_files, file_lists;
    const char *output, *column, *name_column, *enzyme, *forward, *reverse_primer, *fixed, *words;
    uint64_t threads, memory, sparse, collection, alphabet, order, format, strand, unique;
    uint64_t mismatches, gaps, edits, max_hits, max_occurrences, min_length, min_count, step,
        line_length;
    uint64_t exact_start, exact_end, max_length, anneal, window;
    bool unmasked, pam_before, drop_pam, one_cut, by_mismatches, by_genome, label_files, counts;
    bool quiet, degenerate, circular, il, reverse, split, name, suffix_links, fast_links;
} settings_t;

/* How many of a primer's first symbols need not bind, under --anneal. */
static inline uint64_t tail_length(const settings_t *settings, uint64_t primer_length)
{
    uint64_t anneal = settings->anneal;
    return anneal > 0 && anneal < primer_length ? primer_length - anneal : 0;
}

typedef enum option_kind {
    OPTION_FLAG,   /* sets a bool */
    OPTION_TEXT,   /* sets a string */
    OPTION_LIST,   /* adds to a words_t each time it is given */
    OPTION_NUMBER, /* sets a uint64_t from `least` to `most` */
    OPTION_SIZE,   /* sets a uint64_t to bytes that are given as 500M or 1.5G */
    OPTION_CHOICE  /* sets a uint64_t to the place of a word in `choices` */
} option_kind_t;

typedef struct option {
    char letter; /* or 0 */
    const char *name;
    const char *value; /* what the help calls it; NULL for a flag */
    const char *help;  /* NULL if it shares a line with the next option */
    option_kind_t kind;
    size_t field; /* its offset in settings_t */
    uint64_t initial, least, most;
    const char *const *choices; /* ends in NULL */
} option_t;

#define SETS(option_kind, name) .kind = (option_kind), .field = offsetof(settings_t, name)
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define OPTIONS(...) .options = ((const option_t *const[]){__VA_ARGS__, NULL})

typedef struct command {
    const char *name;
    const char *summary;  /* for the list of commands */
    const char *synopsis; /* what follows the name in the usage line */
    const char *description;
    const char *example;
    const option_t *const *options; /* ends in NULL */
    size_t least_operands, most_operands;
    void (*run)(const settings_t *settings);
} command_t;

extern const command_t INDEX_COMMAND, LOCATE_COMMAND, COUNT_COMMAND, AMPLICON_COMMAND, SMEM_COMMAND,
    MEM_COMMAND, KMERS_COMMAND, EXTRACT_COMMAND, STATS_COMMAND, CHECK_COMMAND, MERGE_COMMAND,
    DOT_COMMAND, WATCH_COMMAND, SHAPES_COMMAND, BLOCKS_COMMAND, MAPPABILITY_COMMAND;

/* Options that mean the same wherever they appear. */
extern const option_t OUTPUT_OPTION, THREADS_OPTION, QUIET_OPTION, ALPHABET_OPTION, MEMORY_OPTION,
    STRAND_OPTION, MAX_HITS_OPTION, COLUMN_OPTION, NAME_COLUMN_OPTION;

/* Those of every command that loads a TARGET, and of those that also read queries. */
#define TARGET_OPTIONS &ALPHABET_OPTION, &OUTPUT_OPTION, &THREADS_OPTION, &QUIET_OPTION
#define QUERY_OPTIONS &COLUMN_OPTION, &NAME_COLUMN_OPTION, TARGET_OPTIONS

#endif
