/* The plain types that the library and the plugin table share. Valid C99 and C++.
 *
 * Conventions of the whole API:
 * - A call that can fail returns a status and describes a failure in its last argument, `error`,
 *   which may be NULL.
 * - An options struct starts with its size and grows only at its end. Zero is the default of every
 *   other field, and a NULL pointer to options means all defaults:
 *       lst_seed_options_t options = {.size = sizeof options, .min_length = 25};
 * - Coordinates count from 0, intervals are half open, and reference coordinates are always on the
 *   forward strand.
 * - Other structs that the caller allocates never change. Those that the library owns may grow at
 *   their end. Enumerations only gain values, which a caller should be ready to meet. */
#ifndef LSTRIE_TYPES_H
#define LSTRIE_TYPES_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define LST_API __attribute__((visibility("default")))
#else
#define LST_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** An immutable index, which any number of threads may share. */
typedef struct lst_index lst_index_t;

/** The scratch memory of searches in one index. Each thread needs its own. */
typedef struct lst_workspace lst_workspace_t;

/** Collects sequences and turns them into an index. */
typedef struct lst_builder lst_builder_t;

/** Streams the records of a sequence file. */
typedef struct lst_reader lst_reader_t;

typedef enum lst_status {
    LST_OK = 0,
    LST_ERR_ARGUMENT = 1,   /**< the caller passed a value that makes no sense */
    LST_ERR_MEMORY = 2,     /**< an allocation failed, or the work cannot fit the memory budget */
    LST_ERR_IO = 3,         /**< the system refused to open, read or write a file */
    LST_ERR_INPUT = 4,      /**< malformed sequences, patterns or regions */
    LST_ERR_LIMIT = 5,      /**< the input passes a limit, such as an LST_MAX_ */
    LST_ERR_NOT_INDEX = 6,  /**< the file is not an lstrie index */
    LST_ERR_TRUNCATED = 7,  /**< the index is cut short */
    LST_ERR_DAMAGED = 8,    /**< the index fails a checksum or contradicts itself */
    LST_ERR_VERSION = 9,    /**< the index or the options come from a newer lstrie */
    LST_ERR_CANCELLED = 10, /**< a callback asked to stop */
    LST_ERR_TOO_SHORT = 11  /**< the answer involves matches below the index's length L */
} lst_status_t;

/** Why a call failed. A call that succeeds leaves it untouched. */
typedef struct lst_error {
    lst_status_t status;
    char message[1020]; /**< one line that names the file, the place and the cause */
} lst_error_t;

#define LST_MAX_SEQUENCE_LENGTH UINT64_C(2147483000) /**< of one reference sequence or query */
#define LST_MAX_HEADER_LENGTH UINT64_C(16777216)     /**< bytes of a name with its description */
#define LST_MAX_SEQUENCES UINT64_C(4000000000)       /**< records in one index */
#define LST_MAX_SYMBOLS UINT64_C(1000000000000)      /**< total length of one index's sequences */

#define LST_MAX_MOTIF_LENGTH 50000 /**< of the longest hit of a motif with counts or anchors */
#define LST_MAX_ALIGNMENT_CELLS UINT64_C(100000000) /**< rows times columns */

/* The range of L in a sparse or collection index, and the most symbols in a sparse one. */
#define LST_MIN_SPARSE_DNA 8
#define LST_MIN_SPARSE_PROTEIN 5
#define LST_MAX_SPARSE 128
#define LST_MAX_SPARSE_SYMBOLS UINT64_C(100000000000)

typedef enum lst_index_kind {
    LST_INDEX_FULL = 0,      /**< holds every suffix */
    LST_INDEX_SPARSE = 1,    /**< holds enough of them to find every match of L symbols or more */
    LST_INDEX_SEQUENCES = 2, /**< holds none: see `sequences_only` in lst_build_options_t */
    LST_INDEX_NAMES = 3,     /**< holds only the names and lengths: see lst_stream_search */
    /** Holds those that start a word, and finds only hits that do, on the forward strand. It
     * refuses seeds and amplicons. */
    LST_INDEX_WORDS = 4,
    /** Answers as a sparse index does, in a size that follows what is new in each sequence. A count
     * may cost as much as its occurrences, and lst_locate numbers them in another order. */
    LST_INDEX_COLLECTION = 5
} lst_index_kind_t;

/* What an index can do, in the `abilities` of lst_stats_t. Ask these and not the kind, and a
 * program will also take the kinds of later releases. */
#define LST_CAN_EXTRACT 1u        /**< lst_extract */
#define LST_CAN_SEARCH 2u         /**< lst_count and lst_search */
#define LST_CAN_START_ANYWHERE 4u /**< hits at any place of either strand, and so lst_amplicons */
#define LST_CAN_MATCH 8u          /**< lst_find and lst_longest_prefix, from `min_length` on */
#define LST_CAN_SEED 16u          /**< lst_seed, from `min_length` on */

typedef enum lst_alphabet {
    LST_ALPHABET_AUTO = 0, /**< in options: detect it from the content */
    LST_ALPHABET_DNA = 1,
    LST_ALPHABET_PROTEIN = 2
} lst_alphabet_t;

/** The strands to search, or the strand of a hit. Protein has the forward strand alone. */
typedef enum lst_strand {
    LST_STRAND_BOTH = 0,
    LST_STRAND_FORWARD = 1,
    LST_STRAND_REVERSE = 2
} lst_strand_t;

/** Receives one line about input that was read, though perhaps not as its author meant. */
typedef void (*lst_warn_fn)(void *context, const char *message);

/* ---- Reading ---- */

typedef enum lst_role {
    LST_ROLE_QUERIES = 0,   /**< FASTA, FASTQ, unaligned BAM or a pattern list; may be empty */
    LST_ROLE_REFERENCE = 1, /**< FASTA or FASTQ with at least one record */
    LST_ROLE_LINES = 2,     /**< any text, such as BED: each line that is not blank is a `header` */
    /** A list with two primers in each row; or single primers, also as FASTA, with names such as
     * gene_F and gene_R. A pair comes as two records, whose `mate` is 1 and 2. */
    LST_ROLE_PAIRS = 3,
    LST_ROLE_ALIGNMENT = 4 /**< the rows of aligned FASTA, or of one Stockholm alignment */
} lst_role_t;

typedef struct lst_reader_options {
    size_t size;
    lst_warn_fn warn;
    void *context; /**< passed to `warn` and `note` */
    /** A longer sequence is measured but not kept: its record has NULL for `symbols`. This bounds
     * the reader's memory. 0 keeps every sequence up to LST_MAX_SEQUENCE_LENGTH. */
    uint64_t keep_length;
    uint64_t role; /**< an lst_role_t */
    /** The lst_alphabet_t of the target. It helps to choose a list's column, and to tell an oligo's
     * notation from a peptide's. */
    uint64_t alphabet;
    /** The column of a list that holds the queries: its heading, in either case, or its number from
     * 1. For pairs that share a row it is two, with a comma between. NULL chooses. It must last as
     * long as the reader. */
    const char *column;
    lst_warn_fn note;   /**< told which column of a list is taken */
    uint64_t keep_tags; /**< nonzero to fill in the `tags` of records */
    /** Nonzero if the patterns are for LST_SEARCH_DEGENERATE. A peptide's `symbols` then keep
     * classes such as [ST] and [^P]. In an oligo, a class always becomes its IUPAC code. A motif's
     * fixed counts are written out, and its ranges and anchors are kept, as in <CX{2,4}C. */
    uint64_t classes;
    /** Nonzero for a pipe that stays open: a FASTQ record is delivered as soon as its last line has
     * arrived, and a FASTA record with the next header. */
    uint64_t eager;
    /** With 2 or more, a regular file of compressed text is inflated on a thread of its own. */
    uint64_t threads;
    const char *name;        /**< what messages call the file; NULL for its path */
    const char *name_column; /**< as `column`, for the names of a list's queries */
} lst_reader_options_t;

/** One record of a file. The reader owns it, so it may gain fields at its end. */
typedef struct lst_record {
    const char *header; /**< the whole header without `>` or `@` and leading blanks; ends in NUL */
    size_t header_length;
    size_t name_length;    /**< the name is the header's first word: this many bytes of it */
    const char *symbols;   /**< letters, `-`, `.` and `*` as written; ends in NUL */
    const char *qualities; /**< `length` Phred+33 characters and a NUL, or NULL if there are none */
    uint64_t length;
    uint64_t line; /**< where the record starts, from 1; in BAM, the record's number */
    /** The line of the first symbol that only a protein can hold (E, F, I, J, L, O, P, Q, Z or
     * `*`), or 0 if there is none. */
    uint64_t protein_line;
    uint64_t mate; /**< 1 or 2 for the first or last of a pair, in BAM or of primers; otherwise 0 */
    /** A BAM record's tags as SAM writes them, with tabs between; ends in NUL. Those that describe
     * an alignment are left out. NULL in other formats, and unless `keep_tags` was set. */
    const char *tags;
    uint64_t failed_check; /**< nonzero if BAM flags the read as having failed a quality check */
} lst_record_t;

/* ---- Building ---- */

typedef enum lst_phase {
    LST_PHASE_READ = 0, /**< reading the input; the total is not known and is given as 0 */
    LST_PHASE_GROW = 1, /**< growing the trie, or its shards */
    LST_PHASE_PACK = 2, /**< merging shards and writing the index */
    LST_PHASE_SCAN = 3  /**< in a search: scanning the sequences; a total that is not known is 0 */
} lst_phase_t;

/** Told, many times a second, that `done` of a phase's `total` symbols are done. Calls may come
 * from any of the build's threads, but never two at once. Return nonzero to cancel the build. */
typedef int (*lst_progress_fn)(void *context, lst_phase_t phase, uint64_t done, uint64_t total);

typedef struct lst_build_options {
    size_t size;
    /** The file to write, or NULL for an index in memory. The file appears only when whole, and
     * replaces an earlier one in one step. Temporary files go into the same directory, or without a
     * path into $TMPDIR or /tmp. */
    const char *path;
    /** Bytes that the build may keep resident. 0 means 80% of the least of the machine's memory,
     * the cgroup's limit and ulimit -v. */
    uint64_t memory;
    lst_progress_fn progress;
    lst_warn_fn warn;
    void *context;     /**< passed to `progress` and `warn` */
    uint32_t threads;  /**< 0 means 1. The index does not depend on it. */
    uint32_t alphabet; /**< an lst_alphabet_t */
    /** 0 builds a full index, and L a sparse one. That gives the same answers, but refuses with
     * LST_ERR_TOO_SHORT to give an lst_match_t of fewer than L symbols. lst_count and lst_search
     * still take any pattern. A merge keeps the kind of its inputs, which this may only confirm. */
    uint64_t sparse;
    /** Nonzero keeps the sequences, in memory, and builds no trie. The result serves lst_extract,
     * and by a scan lst_count, lst_search and lst_amplicons. It refuses other searches. */
    uint64_t sequences_only;
    /** Builds a word index, by a rule: the name of an enzyme, "codon", "every:K", "given" for the
     * starts of lst_builder_add_starts, or else the path of a BED file. NULL builds another kind.
     */
    const char *words;
    /** Nonzero grows a word index online, from left to right. The index is the same. */
    uint64_t words_online;
    /** L builds a collection index, for related genomes, with L as for `sparse`. It grows on one
     * thread while the sequences are added, and holds only the index and the newest of them. */
    uint64_t collection;
} lst_build_options_t;

/* ---- Searching ---- */

/** Figures about an index. The index owns them, so they may gain fields at the end. */
typedef struct lst_stats {
    uint64_t format_version;
    uint64_t alphabet; /**< an lst_alphabet_t */
    uint64_t sequences;
    uint64_t symbols;   /**< the sequences' total length */
    uint64_t matchable; /**< those of the symbols that a query can match */
    uint64_t runs;      /**< unbroken stretches of matchable symbols */
    uint64_t shards;    /**< tries that were grown apart and then merged */
    uint64_t type1_nodes, type2_nodes, plus_nodes; /**< 0 unless the index is full */
    uint64_t fast_links;   /**< those that are stored, in the tree and on the tape */
    uint64_t tape_symbols; /**< label symbols on the tape */
    uint64_t jump_depth;   /**< symbols that the jump table resolves */
    uint64_t bytes;        /**< of the whole file */
    uint64_t leaf_bytes, tree_bytes, jump_bytes, tape_bytes;
    uint64_t kind;       /**< an lst_index_kind_t */
    uint64_t min_length; /**< as lst_index_min_length */
    uint64_t leaves;     /**< the suffixes that the index keeps, of `matchable` */
    const char
        *words; /**< the rule of a word index, which is "given" for a BED file; otherwise "" */
    const char *kind_name; /**< such as "full" or "sparse" */
    uint64_t abilities;    /**< LST_CAN_ flags, or-ed together */
    /** Why it should be built again, or "". lst_index_load passes it to `warn`. */
    const char *warning;
} lst_stats_t;

/** One sequence of an index. The strings live as long as the index. */
typedef struct lst_sequence {
    const char *name;        /**< the header's first word */
    const char *description; /**< the rest of the header, with the blank that precedes it */
    uint64_t length;
} lst_sequence_t;

/** A pattern or a read: letters in either case or, for DNA, the codes 0 to 3 for A, C, G and T.
 * U is T in DNA. Any other byte, such as N or the code 4, matches nothing. */
typedef struct lst_query {
    const void *symbols;
    uint64_t length; /**< at most LST_MAX_SEQUENCE_LENGTH */
} lst_query_t;

/** An interval of a query and its occurrences: what a search finds, and what a seed is. It may be
 * copied, and stays valid as long as its index. */
typedef struct lst_match {
    uint64_t start, end; /**< on the query as it was given */
    uint64_t count;      /**< occurrences on the searched strands; a palindrome counts on each */
    uint64_t opaque[3];  /**< lets lst_locate find them */
} lst_match_t;

/** One occurrence. */
typedef struct lst_hit {
    uint64_t sequence;
    uint64_t start;  /**< of its leftmost symbol on the forward strand */
    uint32_t strand; /**< LST_STRAND_FORWARD or LST_STRAND_REVERSE */
    uint32_t mismatches;
} lst_hit_t;

/** Occurrences number first, first + step, ... of a match, `count` of them in all. A step of 0
 * means 1. */
typedef struct lst_slice {
    const lst_match_t *match;
    uint64_t first, step, count;
} lst_slice_t;

/** A piece of one item's hit list. The workspace owns it, so it may gain fields at its end. */
typedef struct lst_listing {
    size_t item;    /**< which pattern or match of the batch */
    uint64_t total; /**< its occurrences, listed or not */
    const lst_hit_t *hits;
    size_t count;
    uint32_t fewest_mismatches; /**< of any of the item's hits, in this piece or another */
    /** Of the pattern, in which a class counts once and a PAM is included; and so of each hit,
     * unless there are `lengths`. */
    uint64_t length;
    /** From lst_stream_list, if that was asked to keep it: the text of each hit as it was written,
     * on the hit's strand, one directly after another. Otherwise NULL. */
    const char *matched;
    /** If the search lets hits differ in length from their pattern, the length of each in the
     * target. Otherwise NULL. */
    const uint64_t *lengths;
} lst_listing_t;

/** Receives the hits of a batch: items in order, each at least once, and an item's hits by
 * sequence, start and strand. It must not use the workspace. Return nonzero to cancel. */
typedef int (*lst_listing_fn)(void *context, const lst_listing_t *listing);

/* ---- Seeding ---- */

typedef enum lst_seed_kind {
    /** Super-maximal exact matches: the query intervals that occur at least `min_count` times and
     * lie in no longer such interval. */
    LST_SEED_SMEM = 0,
    /** Maximal exact matches, as MUMmer's -maxmatch: a seed with a count of 1 for each pair of
     * places that match and cannot be extended in either direction. */
    LST_SEED_MEM = 1,
    /** The MEMs whose string occurs once on its strand of the reference, as -mumreference. */
    LST_SEED_MEM_UNIQUE_IN_REFERENCE = 2,
    /** Of those, the ones whose string also occurs once in the query, as -mum. */
    LST_SEED_MEM_UNIQUE_IN_BOTH = 3,
    /** The k-mers at positions 0, step, 2 * step, ... that occur at least `min_count` times, where
     * k is `min_length`. */
    LST_SEED_KMER = 4,
    /** Matching statistics: for every query position one seed, the longest match that starts
     * there. It is empty, with a count of 0, where the symbol does not occur. */
    LST_SEED_LONGEST = 5,
    /** BWA-MEM's second round. For each SMEM that is long and rare, by `reseed_length` and
     * `reseed_count`: the SMEMs over its middle symbol among the strings that occur more often than
     * it. A seed that two SMEMs lead to is listed twice. */
    LST_SEED_RESEED = 6,
    /** Its third round, which cuts each stretch without an N into tiles from left to right. A tile
     * is the shortest piece that is longer than `min_length` and occurs fewer than `tile_count`
     * times. One that does not occur at all is left out. */
    LST_SEED_TILE = 7
} lst_seed_kind_t;

/** The rounds of lst_seed_rounds. */
enum { LST_ROUND_SMEM, LST_ROUND_RESEED, LST_ROUND_TILE, LST_ROUNDS };

/** Asks, as BWA-MEM's re-seeding does, for the SMEMs that cover one position of a query. */
typedef struct lst_reseed {
    uint64_t position;
    uint64_t min_count; /**< replaces the options' own */
} lst_reseed_t;

/** An option that does not apply to the kind must be left at its default. */
typedef struct lst_seed_options {
    size_t size;
    uint32_t kind;       /**< an lst_seed_kind_t */
    uint32_t strand;     /**< an lst_strand_t */
    uint64_t min_length; /**< 0 means 20 for MEMs and k-mers, and otherwise 19 */
    uint64_t min_count;  /**< for SMEMs and k-mers; 0 means 1 */
    uint64_t step;       /**< for k-mers; 0 means 1 */
    /** For SMEMs: NULL, or one entry for each query of the batch. */
    const lst_reseed_t *reseeds;
    /** A batch of one long query may use this many threads for its SMEMs or MEMs, which stay the
     * same. 0 means 1. */
    uint64_t threads;
    /** An SMEM is re-seeded if it has at least `reseed_length` symbols and at most `reseed_count`
     * occurrences. 0 means one and a half times `min_length`, rounded down, and 10. UINT64_MAX for
     * the length leaves the second round out. */
    uint64_t reseed_length, reseed_count;
    uint64_t tile_count; /**< 0 means 20; 1 leaves the third round out */
} lst_seed_options_t;

/** The seeds of one query, by start and then by end; MEMs of one interval by sequence, start and
 * strand. They belong to the workspace and last until its next call for seeds. */
typedef struct lst_seeds {
    const lst_match_t *seeds;
    size_t count;
} lst_seeds_t;

/* ---- Extracting ---- */

typedef struct lst_region {
    uint64_t sequence, start, end;
} lst_region_t;

typedef enum lst_spelling {
    LST_SPELL_AS_WRITTEN = 0, /**< with the original case, U and ambiguity codes */
    LST_SPELL_CODES = 1       /**< DNA only: 0 to 3 for A, C, G and T, and 4 for anything else */
} lst_spelling_t;

/** Told that `length` bases from number `start` on are none of A, C, G and T. */
typedef void (*lst_gap_fn)(void *context, uint64_t start, uint64_t length);

#ifdef __cplusplus
}
#endif
#endif
