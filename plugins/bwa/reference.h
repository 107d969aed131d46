/* The reference as BWA-MEM wants it, made from an lstrie index alone.
 *
 * bwa numbers the bases of all sequences in one row of `l_pac`, and goes on through the reverse
 * complement of that row. It extends seeds against `pac`, the row at two bits a base. */
#ifndef LSTRIE_BWA_REFERENCE_H
#define LSTRIE_BWA_REFERENCE_H

#include "libbwa.h"
#include "plugin.h"

#define INDEX_SUFFIX ".lsti"

typedef struct {
    char *prefix;     /* of the files that go with the index */
    char *index_path; /* or the file from which the index was made in memory */
    lst_index_t *index;
    bntseq_t layout;
    uint8_t *pac;
} reference_t;

/* Opens `prefix`.lsti, or `prefix` itself if that is its name. Without either, it indexes in memory
 * what bwa's index of that prefix holds, or else the FASTA file. */
void reference_open(reference_t *reference, const char *prefix, const mem_opt_t *options);

/* Reports how many sequences bwa's file `prefix`.alt, or else `prefix`.64.alt, names as ALT
 * contigs, and marks them if asked to. */
void reference_read_alts(reference_t *reference, bool marks);

void reference_close(reference_t *reference);

/* Asks for the bases that an alignment around a position of bwa's numbering will read. */
static inline void prefetch_bases(const reference_t *reference, uint64_t position)
{
    enum { REACH = 32 }; /* bytes */
    uint64_t length = (uint64_t)reference->layout.l_pac;
    uint64_t byte = (position < length ? position : 2 * length - 1 - position) / 4;
    __builtin_prefetch(reference->pac + (byte > REACH ? byte - REACH : 0));
    __builtin_prefetch(reference->pac + (byte + REACH < length / 4 ? byte + REACH : byte));
}

/* Where in bwa's numbering a hit of `length` bases starts. */
static inline uint64_t reference_position(const reference_t *reference, const lst_hit_t *hit,
                                          uint64_t length)
{
    const bntann1_t *sequence = &reference->layout.anns[hit->sequence];
    if (hit->start + length > (uint64_t)sequence->len) /* bwa would read out of bounds */
        fail("%s: damaged: a seed runs past the end of '%s'", reference->index_path,
             sequence->name);
    uint64_t forward = (uint64_t)sequence->offset + hit->start;
    if (hit->strand == LST_STRAND_FORWARD)
        return forward;
    return 2 * (uint64_t)reference->layout.l_pac - forward - length;
}

#endif
