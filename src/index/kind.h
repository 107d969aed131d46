/* What each kind of index has, and what it can do. Code asks this table and never compares kinds,
 * so that a new kind is a row here and the code for whatever it has that no other does. */
#ifndef LSTRIE_INDEX_KIND_H
#define LSTRIE_INDEX_KIND_H

#include <lstrie/types.h>
#include <stdbool.h>

typedef struct {
    lst_index_kind_t id;
    const char *name;
    uint8_t file_version; /* the format that it is written in, or 0 if it lives in memory alone */

    bool has_trie;
    /* The trie is grown, in shards, and has a leaf for every suffix. Any other is made by sorting
     * the suffixes that it keeps. */
    bool is_grown;
    bool has_fast_links; /* on its tape; without them the tape is flat: the text itself */
    /* It finds matches of L symbols or more by the anchors of sparse/anchors.h. They are the leaves
     * of its tree, with contexts, unless it `has_forks`. */
    bool has_anchors;
    /* It is the structure of collection/collection.h, and has neither tree nor leaves. It knows a
     * match's oldest occurrence, and grows while its input is read. */
    bool has_forks;
    bool has_word_starts; /* its leaves are those of sparse/words.h, and every hit starts at one */

    uint64_t abilities; /* LST_CAN_ flags */
    /* A refusal reads: NAME `limit`, and so cannot give WHAT; `remedy`. */
    const char *limit, *remedy;
} kind_t;

/* NULL if there is no such kind. */
const kind_t *lsti_kind(uint64_t id);

/* The kind that a build with these options makes. */
const kind_t *lsti_kind_to_build(const lst_build_options_t *options);

#endif
