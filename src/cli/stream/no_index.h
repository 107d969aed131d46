/* The target of locate and count: an index, or a sequence file, which is scanned for few patterns
 * and indexed in memory for many. */
#ifndef LSTRIE_CLI_STREAM_NO_INDEX_H
#define LSTRIE_CLI_STREAM_NO_INDEX_H

#include "cli/stream/job.h"

/* Gives a job of begin_pattern_job its target and its queries. `keep` is what it needs of hits. */
void open_pattern_target(job_t *job, lst_keep_t keep);

#endif
