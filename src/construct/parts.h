/* Cutting a sequence file into parts that can be searched one at a time.
 * This is all that a search knows of building.
 *
 * A part holds pieces of sequences. Two pieces of one sequence overlap, so that each hit lies
 * whole, with two symbols and any wider context on either side, in the one piece that owns its
 * start:
 *
 *     piece 0    |ooooooooooooooooooooo........|              o  owned
 *     piece 1                       |..oooooooooooooooo|+++   +  if circular, the sequence's head
 */
#ifndef LSTRIE_CONSTRUCT_PARTS_H
#define LSTRIE_CONSTRUCT_PARTS_H

#include "base/vector.h"

#include <lstrie/types.h>

typedef struct {
    uint64_t sequence, offset; /* where it starts in the file */
    uint64_t first, length;    /* among the part's letters */
    uint64_t own_start, own_end;
    uint64_t longest_hit; /* the sequence's length, once that is known */
} piece_t;

/* A zeroed one is empty. */
typedef struct {
    VECTOR(char) letters;
    VECTOR(piece_t) pieces;
} part_t;

typedef struct parts parts_t;

/* Opens a file, and reads enough to tell its alphabet unless the options give one. They are
 * checked and completed, as for a build, and last as long as `*parts`, which is NULL after a
 * failure. */
lst_status_t lsti_parts_open(const char *path, const lst_build_options_t *options, parts_t **parts,
                             lst_error_t *error);

/* What is known of the file so far. */
typedef struct {
    const char *name;
    const lst_build_options_t *options; /* with the alphabet */
    uint64_t most_symbols;              /* LST_MAX_SYMBOLS, unless less is certain */
    uint64_t likely_symbols;
    uint64_t symbols_cut;
} parts_facts_t;

const parts_facts_t *lsti_parts_facts(const parts_t *parts);

/* In place of cutting: builds an index of the whole file. */
lst_status_t lsti_parts_index(parts_t *parts, bool sequences_only, lst_index_t **index,
                              lst_error_t *error);

/* Before the first part: how large one should be, and what must fit into the overlap: so many
 * symbols before an owned start, and so many from it on. */
lst_status_t lsti_begin_parts(parts_t *parts, uint64_t part_size, uint64_t context,
                              uint64_t longest_hit, bool is_circular, lst_error_t *error);

/* Refills `part`, which at the end has no pieces. */
lst_status_t lsti_next_part(parts_t *parts, part_t *part, lst_error_t *error);

/* Packs a part's pieces as the sequences of an index without a trie. */
lst_status_t lsti_pack_part(const part_t *part, lst_alphabet_t alphabet, lst_index_t **index,
                            lst_error_t *error);

/* After the last part: the index of the names and lengths. */
lst_status_t lsti_parts_names(parts_t *parts, lst_index_t **index, lst_error_t *error);

void lsti_part_free(part_t *part);
void lsti_parts_free(parts_t *parts);

#endif
