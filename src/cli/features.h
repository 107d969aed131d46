/* A line of BED, GFF3 or GTF as a request for its sequence. */
#ifndef LSTRIE_CLI_FEATURES_H
#define LSTRIE_CLI_FEATURES_H

#include "cli/regions.h"

/* Splits the line in place. A line that is none of these ends the run. */
wanted_record_t parse_feature(region_file_t *file, char *line);

#endif
