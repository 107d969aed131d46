/* Reading the regions that extract is asked for. Any that cannot be read ends the run. */
#ifndef LSTRIE_CLI_REGIONS_H
#define LSTRIE_CLI_REGIONS_H

#include "cli/lines.h"

#include <lstrie/lstrie.h>

typedef struct request {
    const char *name, *description; /* for the record's header; `description` may be NULL */
    lst_region_t region;
    bool reverse;
    bool clipped; /* to the end of its sequence */
} request_t;

request_t read_region_operand(const lst_index_t *index, const char *text);

typedef enum region_syntax { SYNTAX_REGION, SYNTAX_BED } region_syntax_t;

typedef struct region_file {
    const lst_index_t *index;
    region_syntax_t syntax;
    lines_t lines;
    buffer_t name;
} region_file_t;

region_file_t region_file_open(const lst_index_t *index, const char *path, region_syntax_t syntax);
void region_file_close(region_file_t *file);

/* False at the end. The request lasts until the next call. */
bool region_file_next(region_file_t *file, request_t *request);

#endif
