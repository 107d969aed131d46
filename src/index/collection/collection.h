/* The parts of a collection index, as a file holds them and as they grow.
 *
 * Sequences are grown one after another, each from right to left, so a position is *older* than
 * those to its left and those of later sequences. Every match of L symbols or more is known by its
 * oldest occurrence:
 *
 *     genome 1    ...GATTACAGGCTTACCGATAAGC...
 *                         ^ fork: with T before it, this text first occurred in genome 2
 *     genome 2    ...GATTTCAGGCTTACCGATAAGC...
 *                    =====  new windows, which have anchors
 *                         ==================== one fast link into genome 1
 *
 * docs/collection.md explains the structure, and docs/format.md has its bytes. */
#ifndef LSTRIE_INDEX_COLLECTION_COLLECTION_H
#define LSTRIE_INDEX_COLLECTION_COLLECTION_H

#include "index/collection/hash_table.h"
#include "index/tape.h"

/* A *link*. A position's *attachment* is its longest match with an older position, and a link holds
 * those of `count` positions in a row, which all end at one place. That of `start` has `reach`
 * symbols, and its oldest occurrence is at `source`. That of `start + i` has i fewer, but at least
 * L, and one of its occurrences is at `source + i`. */
typedef struct {
    uint64_t start, source, count, reach;
} attachment_run_t;

/* Links are listed twice:  | start: 5 bytes | source: 5 | count: 4 | reach: 4 |  by start, and with
 * the first two fields exchanged by source. */
enum { LINK_BYTES = 18, LINK_COUNT_AT = 10, LINK_REACH_AT = 14 };

static inline attachment_run_t read_link(const uint8_t *at)
{
    return (attachment_run_t){load_number(at), load_number(at + NUMBER_BYTES),
                              load_integer(at + LINK_COUNT_AT, 4),
                              load_integer(at + LINK_REACH_AT, 4)};
}

static inline void write_link(uint8_t at[LINK_BYTES + 8], attachment_run_t link)
{
    at = append_integer(at, link.start, NUMBER_BYTES);
    at = append_integer(at, link.source, NUMBER_BYTES);
    append_integer(append_integer(at, link.count, 4), link.reach, 4);
}

static inline attachment_run_t exchange_ends(attachment_run_t link)
{
    return (attachment_run_t){link.source, link.start, link.count, link.reach};
}

/* A *fork*. The matches at `position` that have up to `threshold` symbols first had `symbol` before
 * them at `target`:  | position: 5 bytes | target: 5 | threshold: 4 | symbol: 1 | */
typedef struct {
    uint64_t position, target, threshold;
    unsigned symbol;
} match_fork_t;

enum { FORK_BYTES = 15 };

static inline match_fork_t read_fork(const uint8_t *at)
{
    return (match_fork_t){load_number(at), load_number(at + NUMBER_BYTES),
                          load_integer(at + 2 * (size_t)NUMBER_BYTES, 4), at[FORK_BYTES - 1]};
}

static inline void write_fork(uint8_t at[FORK_BYTES + 8], match_fork_t fork)
{
    at = append_integer(at, fork.position, NUMBER_BYTES);
    at = append_integer(at, fork.target, NUMBER_BYTES);
    *append_integer(at, fork.threshold, 4) = (uint8_t)fork.symbol;
}

static inline uint64_t hash_of_fork(uint64_t position, unsigned symbol)
{
    return finish_hash(mix_into_hash(0, position << 8 | symbol));
}

/* The links by source are summed up in groups of 16, 256, ..., so that a search can skip a group:
 * | the largest source + count: 5 bytes | the largest source + reach: 5 | */
enum { GROUP_BITS = 4, GROUP = 1 << GROUP_BITS, SUMMARY_BYTES = 10, MOST_LEVELS = 10 };

/* Only whole groups have a summary. Level 0 has those of 16 links. */
static inline uint64_t summaries_on_level(uint64_t links, unsigned level)
{
    return links >> GROUP_BITS * (level + 1);
}

typedef enum {
    TABLE_FORKS,   /* their numbers, by position and symbol */
    TABLE_ANCHORS, /* of the new windows, by their cores */
    TABLE_WINDOWS, /* the starts of those new windows whose core was crowded, by all L symbols */
    TABLES
} table_id_t;

/* An anchor's *core* is the text from it on that all its windows share. A core with so many anchors
 * is crowded and takes no more, which bounds a lookup in any repeat. */
enum { CROWDED_CORE = 4 };

/* The most links through which a symbol of the tape is read. The `kind` of a segment that is a link
 * rises with its depth, and it leads only to segments of a lower kind. */
enum { DEEPEST_LINKS = 5 };

typedef struct {
    alphabet_t alphabet;
    anchor_rule_t rule;
    const tape_t *tape;
    sorted_list_t links;
    /* Its directory has, for each block, the first link whose sources go into it or beyond. */
    sorted_list_t by_source;
    const uint8_t *summaries[MOST_LEVELS];
    const uint8_t *forks;
    hash_table_t tables[TABLES];

    /* The sequence that is growing starts here, and these are its links so far, right to left. */
    uint64_t newest_start;
    const attachment_run_t *newest_links;
    size_t newest_count;
} collection_t;

/* Sets the views of a file. False if its sections do not have the sizes that its header implies. */
bool lsti_view_collection(const header_t *header, const uint8_t *file, tape_t *tape,
                          collection_t *collection);

/* Whether a collection's tape spells `matchable` symbols, and none through too many links. */
bool lsti_shallow_tape_is_sound(const tape_t *tape, uint64_t matchable);

/* The link that holds `position`, or else the nearest to its left. Its count is 0 if none is. */
attachment_run_t lsti_link_up_to(const collection_t *collection, uint64_t position);

/* The oldest occurrence of the `length` symbols at `position`, which are at least L. */
uint64_t lsti_oldest_occurrence(const collection_t *collection, uint64_t position, uint64_t length,
                                uint64_t *steps);

#endif
