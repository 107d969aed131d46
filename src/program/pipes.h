/* Reading pipes one after another while one program fills them side by side, as
 * `samtools fastq -1 A -2 B` does. That program stops at the first pipe that is full, and the one
 * being read then never ends.
 *
 * So a thread passes each pipe on to its reader. Once the current one has run dry for a while, it
 * moves whatever arrives in the later ones to temporary files, until their turn comes. */
#ifndef LSTRIE_PROGRAM_PIPES_H
#define LSTRIE_PROGRAM_PIPES_H

#include "program/paths.h"

typedef struct relay relay_t;

/* NULL unless `paths`, which are to be read in order and to their ends, could block each other. */
relay_t *relay_start(words_t paths);

/* What to open in place of the next of the paths, which is `path`. `relay` may be NULL. */
const char *relay_next(relay_t *relay, const char *path);

/* Once every path has been read to its end. Accepts NULL. */
void relay_finish(relay_t *relay);

#endif
