/* Finding whole patterns. A batch overlaps the cache misses of its queries, and from about a
 * hundred queries on is several times as fast as single calls.
 *
 * What the API says of a sparse index holds for a collection too. There, a count may cost as much
 * as its occurrences, and so may each slice or listing of them, however short. */
#ifndef LSTRIE_SEARCH_H
#define LSTRIE_SEARCH_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Free `*workspace` with lst_workspace_free; it is NULL after a failure. A workspace grows to fit
 * the largest batch that it has seen on each route of search, and then allocates no more. */
LST_API lst_status_t lst_workspace_new(const lst_index_t *index, lst_workspace_t **workspace,
                                       lst_error_t *error);

/** Accepts NULL. */
LST_API void lst_workspace_free(lst_workspace_t *workspace);

/** The work that a workspace has done so far: nodes visited, links followed and words compared.
 * Unlike a time, it is the same on every machine, though not in every release. */
LST_API uint64_t lst_workspace_steps(const lst_workspace_t *workspace);

/** Finds the exact occurrences of a whole pattern. An empty one has none. A sparse index
 * refuses one that is shorter than its L, unless it holds a symbol that matches nothing. */
LST_API lst_status_t lst_find(lst_workspace_t *workspace, lst_query_t pattern, lst_strand_t strand,
                              lst_match_t *match, lst_error_t *error);
LST_API lst_status_t lst_find_batch(lst_workspace_t *workspace, const lst_query_t *patterns,
                                    size_t count, lst_strand_t strand, lst_match_t *matches,
                                    lst_error_t *error);

/** Finds the longest prefix of a pattern that occurs: `match->end` is its length. A sparse index
 * refuses the call if that may be above 0 and is below its L. */
LST_API lst_status_t lst_longest_prefix(lst_workspace_t *workspace, lst_query_t pattern,
                                        lst_strand_t strand, lst_match_t *match,
                                        lst_error_t *error);
LST_API lst_status_t lst_longest_prefix_batch(lst_workspace_t *workspace,
                                              const lst_query_t *patterns, size_t count,
                                              lst_strand_t strand, lst_match_t *matches,
                                              lst_error_t *error);

/** Writes `slice->count` hits without visiting the match's others. A match numbers its occurrences
 * from 0: the forward strand first, and each strand by the reference text from the hit's start on.
 * A text that ends sooner, at a gap, comes before one that extends it, and equal ones by position.
 * That order depends on the sequences alone, not on how the index was built.
 *
 * A collection is the exception. It numbers each strand's occurrences by position, and visits them
 * all for each slice. For one that goes past number 1,023 it allocates 32 bytes a number. */
LST_API lst_status_t lst_locate(const lst_index_t *index, const lst_slice_t *slice, lst_hit_t *hits,
                                lst_error_t *error);

/** The same for `count` slices, whose hits follow one another in `hits`. */
LST_API lst_status_t lst_locate_batch(const lst_index_t *index, const lst_slice_t *slices,
                                      size_t count, lst_hit_t *hits, lst_error_t *error);

/** Lists the hits of `count` matches in sorted order and in bounded memory, however many they are.
 * Unless `max_hits` is 0, only that many of each match are listed: its first in lst_locate's
 * numbering. */
LST_API lst_status_t lst_list_hits(lst_workspace_t *workspace, const lst_match_t *matches,
                                   size_t count, uint64_t max_hits, lst_listing_fn receive,
                                   void *context, lst_error_t *error);

#define LST_MAX_MISMATCHES 32

/** IUPAC codes in a DNA pattern match their bases, as B, J, Z and X do their residues. A class such
 * as [ST] or [^P] stands for one symbol: any of its letters, or any other.
 *
 * A pattern may then also be a motif with counts and anchors, as in <CX{2,4}C[^P]{3}, or as PROSITE
 * writes that: <C-x(2,4)-C-{P}(3). `<` and `>` are a sequence's ends. Every distinct start and end
 * is a hit, with the fewest mismatches that any choice of counts has there, and a start's hits on a
 * strand come from the shortest on. A motif spans from 1 to LST_MAX_MOTIF_LENGTH symbols. One with
 * a range or an anchor is always scanned for, and is refused with `gaps` and as a primer. */
#define LST_SEARCH_DEGENERATE 1u
/** Hits may run across the origin of a sequence that is at least as long as the pattern. Such a
 * hit starts inside the sequence and ends beyond its length. */
#define LST_SEARCH_CIRCULAR 2u
/** I and L are equal. For protein only. */
#define LST_SEARCH_IL 4u
/** Drops the hits that touch a symbol which the reference has in lower case. */
#define LST_SEARCH_UNMASKED 8u
/** The PAM comes before the pattern, as Cas12a's does. */
#define LST_SEARCH_PAM_BEFORE 16u
/** It is enough that one end of a hit is a cut of the enzyme. */
#define LST_SEARCH_ONE_CUT 32u

typedef struct lst_search_options {
    size_t size;
    /** Lists at most this many hits of a pattern; 0 lists all. An exact search keeps the same hits
     * as lst_list_hits. With mismatches, flags, a PAM or an enzyme, those with the fewest
     * mismatches are kept, and among equals the first by sequence, start and strand. */
    uint64_t max_hits;
    /** Differences allowed, up to LST_MAX_MISMATCHES: substitutions, and with `gaps` inserted and
     * deleted symbols. A hit's `mismatches` counts them all. A pattern symbol that matches nothing
     * costs one. No hit ever covers a reference position that matches nothing. */
    uint32_t mismatches;
    uint32_t strand; /**< an lst_strand_t */
    uint64_t flags;  /**< LST_SEARCH_ flags, or-ed together */
    /** NULL, or IUPAC codes such as "NGG" that must follow a DNA pattern without a mismatch. A hit
     * spans both. Commas part up to 32 PAMs of one length, which is at most 16. */
    const char *pam;
    /** NULL, or a protease such as "trypsin", whose cuts both ends of a hit must be. A protein's
     * ends, both sides of a stop (`*`) and the place after an initial M are cuts too. It cannot be
     * circular. */
    const char *enzyme;
    uint64_t exact_end; /**< so many of a pattern's last symbols may not mismatch */
    /** Told of LST_PHASE_SCAN, from 0 again for each scan that the search makes. It may cancel. */
    lst_progress_fn progress;
    void *context;        /**< passed to `progress` */
    uint64_t exact_start; /**< as `exact_end`, for a pattern's first symbols */
    /** So many of the `mismatches` may be inserted or deleted symbols. Hits then have `lengths` of
     * their own, and a site is one hit, by this rule:
     * - The target is read in the pattern's direction, or with LST_SEARCH_PAM_BEFORE against it. An
     *   alignment covers the whole pattern and at least one symbol, all of one run: a stretch
     *   of a sequence without an N or another symbol that matches nothing. With a PAM, only the
     *   ends that it follows take part.
     * - Of an end's alignments the best has the fewest differences, then the fewest gap symbols,
     *   and is then the shortest.
     * - That is a hit unless an end at most `gaps` places away, in the same run, has one with fewer
     *   differences, or with as many and fewer gap symbols.
     * - Of the hits that remain with one start, only the best is kept.
     *
     * No gap lies among or after the `exact_end`, or among or before the `exact_start`. An enzyme,
     * LST_SEARCH_UNMASKED, a word index and the length of a circle then drop some of those hits.
     *
     * Each place that nearly matches costs up to the pattern's length times `gaps` + 1, which shows
     * when a pattern of thousands of symbols is mostly N, or lies in a tandem repeat. */
    uint64_t gaps;
    /** For primers with tails: unless it is 0, only so many of a pattern's last symbols are
     * searched. All other options apply to those, and no hit or product includes the rest. */
    uint64_t anneal;
} lst_search_options_t;

/** Counts the places where a pattern occurs, each once for each strand. Where that is cheaper than
 * the trie, or a sparse index lacks what it takes, the sequences are scanned. One scan serves a
 * whole batch, so give such patterns together. */
LST_API lst_status_t lst_count(lst_workspace_t *workspace, lst_query_t pattern,
                               const lst_search_options_t *options, uint64_t *total,
                               lst_error_t *error);
LST_API lst_status_t lst_count_batch(lst_workspace_t *workspace, const lst_query_t *patterns,
                                     size_t count, const lst_search_options_t *options,
                                     uint64_t *totals, lst_error_t *error);

/** Writes `options->mismatches + 1` counts for each pattern: of its hits with 0, 1, ... mismatches.
 */
LST_API lst_status_t lst_count_by_mismatches(lst_workspace_t *workspace,
                                             const lst_query_t *patterns, size_t count,
                                             const lst_search_options_t *options, uint64_t *totals,
                                             lst_error_t *error);

/** Lists a pattern's places in sorted order and in bounded memory. */
LST_API lst_status_t lst_search(lst_workspace_t *workspace, lst_query_t pattern,
                                const lst_search_options_t *options, lst_listing_fn receive,
                                void *context, lst_error_t *error);
LST_API lst_status_t lst_search_batch(lst_workspace_t *workspace, const lst_query_t *patterns,
                                      size_t count, const lst_search_options_t *options,
                                      lst_listing_fn receive, void *context, lst_error_t *error);

/** How a pattern lies on one of its hits. The library owns it, so it may gain fields at its end. */
typedef struct lst_trace {
    size_t hit; /**< which of the listing's */
    uint64_t columns;
    /** A character for each column, in the pattern's direction, and a NUL. The pattern has its PAM,
     * and a class is its IUPAC code, or X. The site is as it was written. A gap is `-`. The
     * operations are SAM's: `=` for a match, `X` for a mismatch, `I` for a symbol that only the
     * pattern has and `D` for one that only the site has. */
    const char *pattern, *site, *operations;
    const char *cigar;                          /**< along the forward strand, as in "12M1D11M" */
    uint32_t mismatches, insertions, deletions; /**< the columns with X, I and D */
} lst_trace_t;

/** The trace lasts until it returns. Return nonzero to cancel. */
typedef int (*lst_trace_fn)(void *context, const lst_trace_t *trace);

/** Aligns a pattern with each hit of its listing, given the options that found them. A gap in a
 * repeat is put leftmost on the forward strand. The text is the listing's `matched`, or else is
 * read from the index. It needs no workspace, and so an lst_listing_fn may call it. */
LST_API lst_status_t lst_trace_hits(const lst_index_t *index, lst_query_t pattern,
                                    const lst_search_options_t *options,
                                    const lst_listing_t *listing, lst_trace_fn receive,
                                    void *context, lst_error_t *error);

/** What to do with a sequence file before a search; see lst_stream_plan. */
typedef enum lst_preparation {
    LST_PREPARE_NOTHING = 0,   /**< search it as it is */
    LST_PREPARE_SEQUENCES = 1, /**< keep its sequences in memory, without a trie */
    LST_PREPARE_INDEX = 2
} lst_preparation_t;

/** The library's advice on how to put many patterns to it. Following it changes no answer. */
typedef struct lst_plan {
    size_t size; /**< the caller sets this to sizeof(lst_plan_t), and the library the rest */
    /** A batch should end at this many patterns, or once it has this many symbols. */
    uint64_t batch_queries, batch_symbols;
    /** For a sequence file: beyond so many patterns or symbols, index it without asking. */
    uint64_t held_queries, held_symbols;
    uint64_t preparation; /**< an lst_preparation_t */
} lst_plan_t;

/** Plans a search of so many `patterns` on so many `threads`; 0 patterns means that their number is
 * not known. It refuses options just as the search would. */
LST_API lst_status_t lst_index_plan(const lst_index_t *index, const lst_search_options_t *options,
                                    uint64_t patterns, uint32_t threads, lst_plan_t *plan,
                                    lst_error_t *error);

/** Two primers, both written 5' to 3'. */
typedef struct lst_pair {
    lst_query_t forward, reverse;
} lst_pair_t;

typedef enum lst_primers {
    LST_PRIMERS_BOTH = 0,
    LST_PRIMERS_FORWARD = 1, /**< that one primes both ends */
    LST_PRIMERS_REVERSE = 2
} lst_primers_t;

/** A PCR product. The workspace owns it, so it may gain fields at its end. */
typedef struct lst_amplicon {
    size_t pair;
    uint64_t sequence, start, end; /**< it includes both sites, which do not overlap */
    uint32_t strand;     /**< of the forward primer; LST_STRAND_FORWARD if one primer made it */
    uint32_t mismatches; /**< of both sites together */
    uint32_t primers;    /**< an lst_primers_t */
} lst_amplicon_t;

/** It must not use the workspace. Return nonzero to cancel. */
typedef int (*lst_amplicon_fn)(void *context, const lst_amplicon_t *amplicon);

/** Lists every product of at most `max_length` bases, by pair, sequence, start, end, strand and
 * primers. The options say what a primer's site is, but for `strand`, which chooses among the
 * products; `max_hits`, `pam` and `enzyme` must be 0. No product is longer than its circle.
 *
 * Unless `sites` is NULL, it gets the number of sites of each pair's two primers. Time follows
 * sites plus products, and one pair's sites are held, in 24 bytes each. */
LST_API lst_status_t lst_amplicons(lst_workspace_t *workspace, const lst_pair_t *pairs,
                                   size_t count, const lst_search_options_t *options,
                                   uint64_t max_length, uint64_t *sites, lst_amplicon_fn receive,
                                   void *context, lst_error_t *error);

#ifdef __cplusplus
}
#endif
#endif
