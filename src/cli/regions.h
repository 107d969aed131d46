/* Reading the regions that a command is asked for. Any that cannot be read ends the run. */
#ifndef LSTRIE_CLI_REGIONS_H
#define LSTRIE_CLI_REGIONS_H

#include "cli/command.h"
#include "program/buffer.h"

#include <lstrie/lstrie.h>

/* One record of the output. */
typedef struct request {
    const char *name, *description; /* for the record's header; `description` may be NULL */
    /* Its pieces, from left to right. With --circular they may lie beyond the sequence's end. */
    const lst_region_t *parts;
    size_t part_count;
    bool reverse;
    bool named;   /* after its feature, so that the name holds for the feature's strand */
    bool clipped; /* to the end of its sequence */
} wanted_record_t;

/* The request's only part is put in `part`. */
wanted_record_t read_region_operand(const lst_index_t *index, const settings_t *settings,
                                    const char *text, lst_region_t *part);

/* A file of features may be BED, GFF3 or GTF. */
typedef enum region_syntax { SYNTAX_REGION, SYNTAX_FEATURES } region_syntax_t;

typedef struct region_file {
    const lst_index_t *index;
    const settings_t *settings;
    region_syntax_t syntax;
    const char *path;
    lst_reader_t *reader;
    uint64_t line;
    buffer_t text, words, name, parts;
    bool is_gff;       /* by its first line or its latest feature */
    bool in_sequences; /* which may end GFF3 */
    bool warned_of_strand;
    bool *circles; /* NULL, or for each sequence whether GFF3 has called it circular */
} region_file_t;

region_file_t region_file_open(const lst_index_t *index, const settings_t *settings,
                               const char *path, region_syntax_t syntax);
void region_file_close(region_file_t *file);

/* False at the end. The request lasts until the next call. */
bool region_file_next(region_file_t *file, wanted_record_t *request);

/* Ends the run with a message about the latest line. */
PRINTF_LIKE(2) _Noreturn void region_file_fail(const region_file_t *file, const char *format, ...);

#endif
