/* The command line of `lstrie-bwa mem`, which is that of `bwa mem` with its values checked. */
#ifndef LSTRIE_BWA_OPTIONS_H
#define LSTRIE_BWA_OPTIONS_H

#include "libbwa.h"
#include "plugin.h"

enum { MAX_THREADS = 1024 };

/* What next_option returns for the long options of `index`. */
enum { SPARSE = 256, AMB };

typedef struct {
    mem_opt_t bwa;
    mem_pestat_t insert_sizes[4];
    bool has_insert_sizes, keep_comments, ignore_alts, serial_io;
    uint64_t chunk_bases;
    char *header_lines; /* from -H and -R, or NULL; the caller frees them */
    const char *output; /* NULL for standard output */
    const char *reference, *reads, *mates, *header_file;
} mem_options_t;

/* Also sets libbwa's globals for -v and -R. */
void parse_mem_options(mem_options_t *options, int argc, char **argv);

/* The next option's letter, or -1 after the last. `letters` is getopt's and starts with a colon.
 * Deals with --help and with mistakes itself. */
int next_option(int argc, char **argv, const char *letters);

/* The value of option `letter`, which must be a whole number from `low` to `high`. */
int parse_integer(int letter, const char *text, int low, int high);

extern const char HELP_TEXT[];

#endif
