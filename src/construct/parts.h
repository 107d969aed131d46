/* Cutting a sequence file into parts that can be searched one at a time.
 *
 * A part holds pieces of sequences. Two pieces of one sequence overlap, so that each hit lies
 * whole, with a symbol on either side, in the one piece that owns its start:
 *
 *     piece 0    |ooooooooooooooooooooo........|              o  owned
 *     piece 1                       |..oooooooooooooooo|+++   +  if circular, the sequence's head
 */
#ifndef LSTRIE_CONSTRUCT_PARTS_H
#define LSTRIE_CONSTRUCT_PARTS_H

#include "construct/builder.h"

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

/* Starts zeroed. */
typedef struct {
    lst_reader_t *reader;
    lst_alphabet_t alphabet;
    input_t opening;       /* the records that told the alphabet, */
    record_piece_t latest; /* and the piece after them */
    size_t replayed;       /* how many of those have been cut */
    /* Set these before the first part. */
    uint64_t part_size, longest_hit;
    bool is_circular;
    lst_builder_t *names; /* is given an empty sequence for each */

    bool is_open; /* the latest sequence goes on in the next part */
    VECTOR(char) head, overlap;
    VECTOR(uint32_t) lengths;
    uint64_t symbols;
} parts_t;

/* Reads enough to tell the alphabet, unless `builder` has one. That only lends its options. */
lst_status_t lsti_parts_open(parts_t *parts, const char *path, const lst_builder_t *builder,
                             lst_error_t *error);

/* In place of cutting: adds the whole file to a builder. */
lst_status_t lsti_parts_hand_over(parts_t *parts, lst_builder_t *builder, lst_error_t *error);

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
