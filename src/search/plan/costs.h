/* Every figure that the planner weighs one route against another with.
 *
 * Times are nanoseconds on one core of the machine of docs/benchmarks.md. Only their ratios matter,
 * and those only roughly: where two routes are close, either will do.
 *
 * The figures for branching and scanning are checked as a whole, by bench/routes, which forces each
 * route and prints its estimate beside its time. For 1,000 20-mers in a full index, in seconds:
 *
 *                              branching              scanning
 *                              estimated  measured    estimated  measured
 *     chrX       -m 2          0.06       0.10        0.15       0.24
 *     chrX       -m 4          2.2        2.2         0.81       1.6
 *     strains    -m 3          0.24       0.22        0.06       0.08
 *     pangenome  -m 3          1.2        0.80        1.3        1.1 */
#ifndef LSTRIE_SEARCH_PLAN_COSTS_H
#define LSTRIE_SEARCH_PLAN_COSTS_H

/* Branching: a bucket of the jump table, a node, a candidate's first word on the tape, and what
 * fast links add to that word. */
static const double BUCKET_COST = 25, NODE_COST = 35, CANDIDATE_COST = 25, LINKS_COST = 100;

/* Scanning: a position in one table, and what is added if a fast link stands for its symbol;
 * entering a variant into a table, and trying one that the text holds. */
static const double POSITION_COST = 1.5, LINKED_SYMBOL_COST = 1, VARIANT_COST = 40, TRIAL_COST = 6;

/* With gaps. Sweeping a position for one strand is from one 20-mer with `--edits 3`, and a trial
 * from 1,000 guides with `-m 4 --gaps 1`. Looking a variant up, starting a band, and each vector of
 * that band are from 100 such guides on the full index, and a word of blocks on one diagonal from
 * reads of some thousand bases with `--edits 32`. */
static const double BASE_SWEEP_COST = 0.4, RESIDUE_SWEEP_COST = 1.2, GAPPED_TRIAL_COST = 16;
static const double LOOKUP_COST = 150, BAND_COST = 200, BAND_VECTOR_COST = 2, BLOCKS_COST = 2;

/* Choosing and entering the keys of one pattern, over what its exact lookup takes in an index: from
 * 200,000 20-mers in phage lambda, scanned and indexed. */
static const double PATTERN_COST = 1000;

/* A symbol's share of `lstrie index`, from E. coli. */
static const double BUILD_COST = 200;

/* How much rarer a string becomes with each symbol: less than the alphabet's size, as the letters
 * of real sequences are not equally common. */
static const double BASE_RARITY = 3.75, RESIDUE_RARITY = 17;

/* A batch leaves the trie once its candidates have cost so many scans. Real genomes make a scan
 * dearer than its estimate too, so one would be too few. */
static const double SCANS_BEFORE_TURNING = 2;

enum {
    /* No search is followed further for its cost, and no last factor need be longer than the others
     * by more. */
    FAR_ENOUGH = 32,
    MOST_ALLOWANCE = 6, /* of one key */
    AMPLE_KEY = 64,     /* a longer key would hardly have fewer occurrences in a trie */

    /* A scan's keys have so many more bits than it takes to number them, so that few are present.
     */
    SPARE_KEY_BITS = 10,
    BITS_PER_MISMATCH = 3,
    /* A sieve pays if one entry in so many is set. It sees three bases fewer of each key, so for
     * few patterns in a target that outweighs a larger table, the keys get those back. */
    SIEVE_RARITY = 32,
    SIEVED_POSITIONS = 1 << 23,
    SIEVED_STRANDS = 512,
    SIEVE_KEY_BITS = 6,
    /* The variants of all its patterns, unless that leaves a strand of each fewer than the second.
     */
    MOST_VARIANTS = 1 << 23,
    FEW_VARIANTS = 64,
    FEW_POSITIONS = 128, /* trying a pattern at each is quicker than choosing its keys */
    /* Finding a place's earlier copy costs about as much as trying so many variants. */
    COPY_TRIALS = 16,
    CROWDED = 4, /* times the variants that a key has on average */

    /* A batch has to be large to overlap its cache misses, and small to share the work out evenly.
     * One inexact search is already many descents. */
    EXACT_BATCH = 2048,
    INEXACT_BATCH = 64,
    INEXACT_SHARE = 1024, /* where the number of patterns is known, and so is the sharing out */
    SHARES_PER_THREAD = 4,
    BATCH_SYMBOLS = 256 << 10,
    /* A batch that may cost a scan of the whole target should share it widely. With many mismatches
     * a scan wins in any index, and a few hundred patterns outweigh its fixed cost. */
    SCANNED_BATCH = 32 << 10,
    SCANNED_SYMBOLS = 1 << 20,
    SYMBOLS_PER_PATTERN = SCANNED_SYMBOLS / SCANNED_BATCH,
    MANY_MISMATCHES = 4,
    COSTLY_BATCH = 512,
    /* The most that are held in memory for one scan of a sequence file. */
    HELD_QUERIES = 250000,
    HELD_SYMBOLS = 8 << 20,

    /* For seeds this long, a sparse index is far quicker to build and about as quick to search. */
    SPARSE_FROM = 16,
};

#endif
