/* Getting hold of the index that a command works on, or writes. Any failure ends the run. */
#ifndef LSTRIE_CLI_TARGET_H
#define LSTRIE_CLI_TARGET_H

#include "cli/command.h"
#include "program/progress.h"

#include <lstrie/lstrie.h>

/* Opens a file that has to be an index. */
lst_index_t *open_index(const char *path);

/* Returns NULL, having consumed nothing, if the file is something else. */
lst_index_t *open_if_index(const char *path);

/* Opens the first operand if it is an index, and otherwise indexes it in memory. */
lst_index_t *load_target(const settings_t *settings);

/* The first operand as a stream, or NULL if it is an index. `progress` serves it until it is
 * closed. */
lst_stream_t *open_stream(const settings_t *settings, progress_t *progress);

/* Indexes such a stream in memory, or only keeps its sequences, and closes it. */
lst_index_t *index_stream(const settings_t *settings, lst_stream_t *stream, bool sequences_only,
                          progress_t *progress);

/* load_target without indexing, for a command that can do without. */
lst_index_t *load_sequences(const settings_t *settings);

/* Fetches a region as written. It may go on across the origin, or lie beyond it. */
void extract_around(const lst_index_t *index, lst_region_t region, lst_strand_t strand,
                    char *symbols);

/* For a file that was to hold sequences but is an index: ends the run, with `advice`. */
void refuse_index(const char *path, const char *advice);

/* Options for a build that reports to `progress`. A `path` of NULL builds in memory. */
lst_build_options_t build_options(const settings_t *settings, const char *path,
                                  progress_t *progress);

/* Ends the run unless an index of the operands may be written to `path`. */
void check_index_output(const settings_t *settings, const char *path);

/* What a library call that writes an index returned. */
typedef struct outcome {
    lst_status_t status;
    lst_index_t *index;
    lst_error_t error;
} outcome_t;

/* Follows such a call, which ran with interrupts deferred so that it could remove its temporary
 * files. Lets a noted interrupt end the run, or else reports the outcome and closes its index. */
void conclude_build(const outcome_t *outcome, const lst_build_options_t *options);

static inline bool holds_dna(const lst_index_t *index)
{
    return lst_index_stats(index)->alphabet == LST_ALPHABET_DNA;
}

#endif
