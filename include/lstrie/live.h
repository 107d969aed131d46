/* The live trie: an LST that grows a symbol at a time, at either end, and can be searched between
 * any two symbols. One thread at a time may use it, for queries too. */
#ifndef LSTRIE_LIVE_H
#define LSTRIE_LIVE_H

#include "search.h"
#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lst_live lst_live_t;

/* ---- Growing ---- */

typedef enum lst_direction {
    LST_LEFT_TO_RIGHT = 0, /**< symbols are appended */
    LST_RIGHT_TO_LEFT = 1  /**< symbols are prepended */
} lst_direction_t;

/** Here n is the number of symbols held. */
typedef enum lst_live_kind {
    /** An LST, which keeps no text. A symbol takes O(log n) steps, amortised. */
    LST_LIVE_LST = 0,
    /** A suffix tree with its text. A symbol takes O(log n / log 16) steps in the worst case, and
     * sequences can be removed. Grown left to right, it is a suffix automaton too. */
    LST_LIVE_REAL_TIME = 1
} lst_live_kind_t;

typedef struct lst_live_options {
    size_t size;
    uint32_t direction; /**< an lst_direction_t */
    /** An lst_alphabet_t. The first sequence settles LST_ALPHABET_AUTO: lst_live_add_files detects
     * the alphabet as a build does, and lst_live_begin, which has seen no symbol, takes DNA. */
    uint32_t alphabet;
    /** More symbols held are LST_ERR_LIMIT. 0 means LST_MAX_SEQUENCE_LENGTH, the most. */
    uint64_t max_symbols;
    /** Bytes that the trie, and the reading of files into it, may keep resident. Beyond them growth
     * runs out of memory. 0 follows the machine, the cgroup and ulimit -v. */
    uint64_t memory;
    lst_progress_fn progress; /**< told by lst_live_add_files of LST_PHASE_READ */
    lst_warn_fn warn;
    void *context; /**< passed to `progress` and `warn` */
    uint64_t kind; /**< an lst_live_kind_t */
} lst_live_options_t;

/** Makes an empty trie. Free `*live` with lst_live_free; it is NULL after a failure. */
LST_API lst_status_t lst_live_new(const lst_live_options_t *options, lst_live_t **live,
                                  lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_live_free(lst_live_t *live);

/** Opens the next sequence, when none is open. The first word of `header` is its name. */
LST_API lst_status_t lst_live_begin(lst_live_t *live, const char *header, lst_error_t *error);

/** Joins `length` letters to the growing end of the open sequence. They are given in reading order
 * in both directions, so prepending "GT" and then "AC" makes ACGT. N and other gaps end a run and
 * keep their coordinate.
 *
 * A letter foreign to the alphabet is LST_ERR_INPUT. That and any other refusal adds nothing. But
 * once this call or the next two have run out of memory, the trie can only be freed. */
LST_API lst_status_t lst_live_add(lst_live_t *live, const char *symbols, uint64_t length,
                                  lst_error_t *error);

/** Ends the open sequence. */
LST_API lst_status_t lst_live_end(lst_live_t *live, lst_error_t *error);

/** Adds each record of `count` FASTA or FASTQ files as a whole sequence, when none is open. The
 * files are read once, as lst_builder_add_file reads them. After a failure, earlier records
 * may remain; after a cancellation, part of one does, as the open sequence. */
LST_API lst_status_t lst_live_add_files(lst_live_t *live, const char *const *paths, size_t count,
                                        lst_error_t *error);

/** The same with the names that lst_builder_add_labelled_files gives. */
LST_API lst_status_t lst_live_add_labelled_files(lst_live_t *live, const char *const *paths,
                                                 size_t count, lst_error_t *error);

/** Removes a sequence that has ended from a real-time trie, in amortised time that follows its
 * length. Its memory is used again, and the other sequences keep their numbers. */
LST_API lst_status_t lst_live_remove(lst_live_t *live, uint64_t number, lst_error_t *error);

/** Packs the trie, when no sequence is open, into the very index that lst_builder_finish makes of
 * the same sequences in one shard. `options` and `index` are as for a builder, but the alphabet is
 * the trie's, and the trie counts against `options->memory`. It is unchanged, also after a failure,
 * and may grow on. The index numbers the sequences that are held from 0, without gaps. */
LST_API lst_status_t lst_live_freeze(lst_live_t *live, const lst_build_options_t *options,
                                     lst_index_t **index, lst_error_t *error);

/* ---- Asking what it holds ---- */

/** The trie owns these figures and keeps them current, so they may gain fields at the end. */
typedef struct lst_live_stats {
    uint64_t alphabet;  /**< an lst_alphabet_t */
    uint64_t sequences; /**< with the open one, and those removed */
    uint64_t symbols;   /**< the total length of those held */
    uint64_t type1_nodes, type2_nodes, plus_nodes;
    uint64_t bytes; /**< in use by nodes, fast links and the sequence table */
    /** The work of growth and queries so far: nodes made, links followed and nodes relabelled.
     * Unlike a time, it is the same on every machine, though not in every release. */
    uint64_t steps;
    uint64_t removed;    /**< sequences */
    uint64_t substrings; /**< distinct and not empty; only a real-time trie counts them */
} lst_live_stats_t;

LST_API const lst_live_stats_t *lst_live_stats(const lst_live_t *live);

/** Describes sequence `number`, counted from 0 in the order they were begun. The strings live as
 * long as the trie holds it. */
LST_API lst_status_t lst_live_sequence(const lst_live_t *live, uint64_t number,
                                       lst_sequence_t *sequence, lst_error_t *error);

/* ---- Searching ----
 *
 * Queries see every symbol added so far. Coordinates count from a sequence's present left end, so
 * those of an open sequence shift as symbols are prepended. */

/** The length of the longest repeat that the newest symbol completes: the longest string at the
 * growing end that also occurs elsewhere on the forward strand. It is 0 after a gap, and when no
 * sequence is open. */
LST_API uint64_t lst_live_longest_repeat(const lst_live_t *live);

/** Finds the length of the longest prefix of a pattern that occurs, in O(that length) steps. */
LST_API lst_status_t lst_live_longest_prefix(lst_live_t *live, lst_query_t pattern,
                                             lst_strand_t strand, uint64_t *length,
                                             lst_error_t *error);
LST_API lst_status_t lst_live_longest_prefix_batch(lst_live_t *live, const lst_query_t *patterns,
                                                   size_t count, lst_strand_t strand,
                                                   uint64_t *lengths, lst_error_t *error);

/** Counts the occurrences of a whole pattern by visiting them. An empty pattern has none. */
LST_API lst_status_t lst_live_count(lst_live_t *live, lst_query_t pattern, lst_strand_t strand,
                                    uint64_t *total, lst_error_t *error);
LST_API lst_status_t lst_live_count_batch(lst_live_t *live, const lst_query_t *patterns,
                                          size_t count, lst_strand_t strand, uint64_t *totals,
                                          lst_error_t *error);

/** Lists them by sequence, start and strand, as lst_listing_fn describes. `receive` must not
 * change or search the trie. */
LST_API lst_status_t lst_live_search(lst_live_t *live, lst_query_t pattern, lst_strand_t strand,
                                     lst_listing_fn receive, void *context, lst_error_t *error);
LST_API lst_status_t lst_live_search_batch(lst_live_t *live, const lst_query_t *patterns,
                                           size_t count, lst_strand_t strand,
                                           lst_listing_fn receive, void *context,
                                           lst_error_t *error);

/* ---- The suffix automaton ----
 *
 * A real-time trie that grows left to right answers these calls. From the start state it can read
 * exactly the substrings of the sequences held, and it accepts the suffixes of the newest one. */

/** A zeroed one is the start state. Any other holds only until the trie next changes. */
typedef struct lst_state {
    uint64_t id;     /**< the same for all strings that lead to one state */
    uint64_t length; /**< of the string that led here */
    uint64_t version;
} lst_state_t;

/** Follows the transition for a letter and sets `*moved` to 1. If there is none it sets 0, and the
 * state stays. */
LST_API lst_status_t lst_automaton_step(lst_live_t *live, lst_state_t *state, char letter,
                                        int *moved, lst_error_t *error);

/** Sets `*accepts` to 1 or 0. */
LST_API lst_status_t lst_automaton_accepts(lst_live_t *live, const lst_state_t *state, int *accepts,
                                           lst_error_t *error);

/** Reads the next piece of a stream. For each of its letters, `lengths` gets the length of the
 * longest string that ends there and occurs on the forward strand. */
LST_API lst_status_t lst_automaton_follow(lst_live_t *live, lst_state_t *state, lst_query_t stream,
                                          uint64_t *lengths, lst_error_t *error);

/** Counts the states and transitions by visiting them. */
LST_API lst_status_t lst_automaton_size(lst_live_t *live, uint64_t *states, uint64_t *transitions,
                                        lst_error_t *error);

/* ---- Walking the nodes of an LST ----
 *
 * While a run is being appended to, the trie is the pre-LST: the run has no terminator yet, and
 * those of its suffixes that occur twice have no leaf. */

#define LST_LIVE_NO_NODE UINT64_MAX

/** One node, with the edge into it. The walk owns it, so it may gain fields at its end. Ids are
 * distinct but not consecutive, and hold until the trie next changes. */
typedef struct lst_live_node {
    uint64_t id;
    uint64_t parent; /**< LST_LIVE_NO_NODE for the root */
    /** LST_LIVE_NO_NODE for the root, and for a pre-LST's newest leaf if the active point, where
     * its link would lead, is inside an edge. */
    uint64_t suffix_link;
    /** A plus node's fast link: the path from one node down to another that spells its edge. Both
     * are LST_LIVE_NO_NODE for other nodes. In a pre-LST the bottom alone may be LST_LIVE_NO_NODE:
     * the path then ends inside an edge, at the active point. */
    uint64_t fast_link_top, fast_link_bottom;
    uint64_t depth; /**< the length of its string, with the terminator if that ends it */
    /** Of a leaf, where its suffix starts; otherwise 0. A terminator stands just after its run. */
    uint64_t sequence, start;
    uint32_t type;   /**< 1 or 2 */
    uint32_t leaf;   /**< 1 or 0 */
    uint32_t plus;   /**< 1 if the edge stands for more than one symbol, or 0 */
    uint32_t letter; /**< the edge's first: a capital, `$` for a terminator, or 0 for the root */
} lst_live_node_t;

/** Receives one node. It must not change the trie. Return nonzero to cancel. */
typedef int (*lst_live_node_fn)(void *context, const lst_live_node_t *node);

/** Visits every node, each before its children, and those by letter with terminators first. */
LST_API lst_status_t lst_live_walk(const lst_live_t *live, lst_live_node_fn visit, void *context,
                                   lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
