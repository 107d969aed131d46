/* A group of whole sequences that share one trie, and the stages from its text to its leaves. */
#ifndef LSTRIE_CONSTRUCT_SHARD_H
#define LSTRIE_CONSTRUCT_SHARD_H

#include "construct/grow/attachment.h"
#include "construct/meter.h"
#include "construct/sequence_table.h"

/* A stretch of the tape that is spelled `distance` positions further on. */
typedef struct {
    uint64_t start;
    uint32_t length, distance;
} fast_link_t;

typedef struct {
    uint64_t start, end; /* positions */
    uint64_t leaves;
    uint64_t steps;                 /* that growing it took */
    VECTOR(fast_link_t) fast_links; /* from the last to the first */
    uint64_t *task_offsets;         /* where each task's leaves start in the leaf file, and end */
} shard_t;

/* A leaf among leaves in order. */
typedef struct {
    uint64_t position;
    uint32_t shared; /* the depth at which it parts from the leaf before */
} leaf_t;

typedef VECTOR(leaf_t) leaves_t;

/* For the first of a list, where `shared` can be read from the text if it is needed. */
#define SHARED_UNKNOWN UINT32_MAX

/* The most memory that growing a trie of that many matchable symbols takes. */
uint64_t lsti_trie_bytes(alphabet_t alphabet, uint64_t leaves);

/* The part of it that nearly any text fills, from its start. */
uint64_t lsti_likely_trie_bytes(alphabet_t alphabet, uint64_t leaves);

/* Grows the trie in that much zeroed `memory`, and fills in its zeroed attachments, with positions
 * counted in the shard. */
lst_status_t lsti_grow_trie(const sequence_table_t *sequences, shard_t *shard, void *memory,
                            attachment_t *attachments, meter_t *meter, lst_error_t *error);

/* Finds the labels that the tape keeps as fast links. False if memory runs out. */
bool lsti_find_fast_links(shard_t *shard, const attachment_t *attachments);

/* Writes the tape's three sections, and counts its symbols and links in `header`. */
lst_status_t lsti_write_tape(const sequence_table_t *sequences, const shard_t *shards, size_t count,
                             writer_t *writer, header_t *header, lst_error_t *error);

#endif
