/* Reading the three files of a bwa index that hold the reference itself.
 *
 *     .ann   BASES SEQUENCES SEED        .amb   BASES SEQUENCES HOLES
 *            0 NAME COMMENT                     OFFSET LENGTH LETTER     for each hole
 *            OFFSET LENGTH HOLES
 *            (both for each sequence)    .pac   the row of pac.h, and two bytes at most
 *
 * A hole is a run of one letter that is none of A, C, G and T. Offsets are places in the row. */
#ifndef LSTRIE_BWA_BWA_FILES_H
#define LSTRIE_BWA_BWA_FILES_H

#include "plugin.h"

#define NO_COMMENT "(null)"

/* `prefix`.64 or else `prefix`, for free, if a .pac file is named so. Otherwise NULL. */
char *find_bwa_files(const char *prefix);

/* Gets a record with its header, symbols and length. */
typedef void (*sequence_fn)(void *context, const lst_record_t *record);

/* Gives back the sequences, in order. libbwa's own reader trusts the files too far for that. */
void read_bwa_files(const char *stem, sequence_fn receive, void *context);

#endif
