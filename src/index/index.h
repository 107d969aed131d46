/* An open index: views of the sections of one mapped file. */
#ifndef LSTRIE_INDEX_INDEX_H
#define LSTRIE_INDEX_INDEX_H

#include "base/pages.h"
#include "base/status.h"
#include "index/collection/collection.h"
#include "index/jump.h"
#include "index/kind.h"
#include "index/sparse/flanks.h"
#include "index/sparse/words.h"
#include "index/tape.h"

#include <errno.h>
#include <lstrie/index.h>

struct lst_index {
    pages_t file;
    header_t header;
    const kind_t *kind;
    lst_stats_t stats;
    alphabet_t alphabet;
    anchor_rule_t rule; /* zeroed unless the index has anchors */
    char word_rule[RULE_TEXT_SIZE];
    jump_t jump;
    tree_t tree;
    tape_t tape;
    collection_t collection; /* zeroed unless it has forks; the tree is then empty */
    const sequence_entry_t *sequences;
    char name[]; /* of the file, for messages */
};

#define FAIL_DAMAGED(error, index, what)                                                           \
    FAIL(error, LST_ERR_DAMAGED, "%s: the index is damaged (%s); build it again", (index)->name,   \
         what)

/* `what` is a format for something that has fewer symbols than the index's length L. */
#define FAIL_TOO_SHORT(error, index, what, ...)                                                    \
    FAIL(error, LST_ERR_TOO_SHORT,                                                                 \
         "%s is a %s index for matches of at least %u symbols, and cannot give " what              \
         "; ask for longer ones, or index again with a smaller --%s or without it",                \
         (index)->name, (index)->kind->name, (index)->rule.length, __VA_ARGS__,                    \
         (index)->kind->name)

/* For a failed lsti_pages_map. */
#define FAIL_MAPPING(error, name)                                                                  \
    (errno == ENOMEM ? FAIL(error, LST_ERR_MEMORY,                                                 \
                            "%s: no address space is left to map the index; see ulimit -v", name)  \
                     : FAIL_ERRNO(error, "%s: cannot map the index into memory", name))

static inline const void *section_start(const lst_index_t *index, section_id_t id)
{
    return (const uint8_t *)index->file.at + index->header.sections[id].offset;
}

static inline uint64_t section_size(const lst_index_t *index, section_id_t id)
{
    return index->header.sections[id].size;
}

static inline spelling_t spelling_of(const lst_index_t *index)
{
    return (spelling_t){section_start(index, SECTION_SPELLING),
                        section_size(index, SECTION_SPELLING) / sizeof(uint64_t)};
}

/* The positions of a sequence without its separator. In a damaged index they may be anything. */
static inline span_t sequence_span(const lst_index_t *index, uint64_t number)
{
    return (span_t){index->sequences[number].start, index->sequences[number + 1].start - 1};
}

/* The number of the sequence that holds `position`. */
static inline uint64_t sequence_at(const lst_index_t *index, uint64_t position)
{
    uint64_t number = 0;
    for (uint64_t left = index->header.sequences; left > 1; left -= left / 2)
        number += choose(index->sequences[number + left / 2].start <= position, left / 2, 0);
    return number;
}

/* Fails unless the index has an LST_CAN_ ability, without which it cannot give `what`. */
lst_status_t lsti_require(const lst_index_t *index, uint64_t ability, const char *what,
                          lst_error_t *error);

/* Turns an index of empty sequences, in memory and not yet shared, into one of names alone. */
void lsti_keep_names(lst_index_t *index, const uint32_t *lengths);

/* Whether the reference wrote any of these positions in lower case. */
bool lsti_has_lower_case(const lst_index_t *index, span_t span);

/* Opens the first `size` bytes of `file`, and takes it over, also on failure. */
lst_status_t lsti_index_adopt(pages_t *file, uint64_t size, const char *name, lst_index_t **index,
                              lst_error_t *error);

/* Whether `path` is a regular file that starts as an index does. It reads nothing from a pipe. */
bool lsti_looks_like_index(const char *path);

/* Finds the sequences named by `length` bytes. Returns how many there are, but at most 2. */
unsigned lsti_find_name(const lst_index_t *index, const char *name, size_t length,
                        uint64_t *number);

/* Fails with the reason if lsti_find_name found none or several. */
lst_status_t lsti_require_one_name(const lst_index_t *index, unsigned found, const char *name,
                                   size_t length, lst_error_t *error);

#endif
