/* Writing the .ann and .amb files that `bwa index` would, by which some workflows find an index.
 * bwa_files.h has their form. */
#ifndef LSTRIE_BWA_DESCRIPTION_H
#define LSTRIE_BWA_DESCRIPTION_H

#include "plugin.h"

/* The .ann and .amb of the sequences so far, without their first lines. A zeroed one is empty. */
typedef struct {
    buffer_t ann, amb;
    uint64_t bases, sequences, holes;
} description_t;

void describe_sequence(description_t *description, const lst_record_t *record);

/* Ends the run if either file exists and says something else. */
void check_description(const description_t *description, const char *prefix);

/* Writes those of the two that do not exist, and frees the description. */
void write_description(description_t *description, const char *prefix);

#endif
