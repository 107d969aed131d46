#include "cli/command.h"

enum { MAX_THREADS = 1024 };

const option_t OUTPUT_OPTION = {
    .letter = 'o',
    .name = "output",
    .value = "FILE",
    .help = "write to FILE, compressed if it ends in .gz",
    SETS(OPTION_TEXT, output),
};

const option_t THREADS_OPTION = {
    .letter = 't',
    .name = "threads",
    .value = "N",
    .help = "threads to use [1]",
    SETS(OPTION_NUMBER, threads),
    .initial = 1,
    .least = 1,
    .most = MAX_THREADS,
};

const option_t QUIET_OPTION = {
    .letter = 'q',
    .name = "quiet",
    .help = "print only warnings and errors",
    SETS(OPTION_FLAG, quiet),
};

const option_t ALPHABET_OPTION = {
    .name = "alphabet",
    .value = "NAME",
    .help = "dna, protein, or auto to detect it [auto]",
    SETS(OPTION_CHOICE, alphabet),
    CHOICES("auto", "dna", "protein"), /* in the order of lst_alphabet_t */
};

const option_t MEMORY_OPTION = {
    .letter = 'm',
    .name = "memory",
    .value = "SIZE",
    .help = "stay under SIZE, such as 500M or 16G [80% of memory]",
    SETS(OPTION_SIZE, memory),
};

const option_t STRAND_OPTION = {
    .name = "strand",
    .value = "STRAND",
    .help = "search DNA on +, on - or on both [both]",
    SETS(OPTION_CHOICE, strand),
    CHOICES("both", "+", "-"), /* in the order of lst_strand_t */
};

const option_t MAX_HITS_OPTION = {
    .name = "max-hits",
    .value = "N",
    .help = "list at most N hits of each; 0 lists all [0]",
    SETS(OPTION_NUMBER, max_hits),
    .most = UINT64_MAX,
};

const option_t COLUMN_OPTION = {
    .name = "column",
    .value = "COLUMN",
    .help = "the heading or number of a list's column of queries",
    SETS(OPTION_TEXT, column),
};

const option_t NAME_COLUMN_OPTION = {
    .name = "name-column",
    .value = "COLUMN",
    .help = "the heading or number of a list's column of names",
    SETS(OPTION_TEXT, name_column),
};
