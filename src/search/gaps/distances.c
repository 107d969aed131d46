#include "search/gaps/distances.h"

#include "base/processor.h"

/* Vectors are passed by their address, as a portable build has no registers for them. */
typedef uint32_t masks_t __attribute__((vector_size(32)));
typedef int32_t signed_masks_t __attribute__((vector_size(32)));

enum { VECTOR_LANES = sizeof(masks_t) / sizeof(uint32_t), VECTORS = DISTANCE_LANES / VECTOR_LANES };

/* Where a column of the table is one more, and one less, than in the row above; or in the lowest
 * bit, where a row is one more or less than in the column before. */
typedef struct {
    masks_t more, less;
} changes_t;

/* How far the last row is above the limit, less one; so the sign says that it is within. */
typedef struct {
    masks_t excess, signs;
} score_t;

void lsti_make_masks(alphabet_t alphabet, const uint32_t *allowed, unsigned rows, uint32_t *masks)
{
    for (unsigned symbol = 0; symbol < alphabet.size; symbol++) {
        masks[symbol] = UINT32_MAX;
        for (unsigned row = 0; row < rows; row++)
            masks[symbol] = masks[symbol] >> 1 | allowed[row] >> symbol << (MASK_ROWS - 1);
    }
}

/* Moves a column on by one symbol. `carry` comes from the rows above, and goes to those below. */
SPECIALISED void advance(changes_t *column, const masks_t *fitting, changes_t *carry)
{
    masks_t vertical = *fitting | column->less, equal = *fitting | carry->less;
    masks_t horizontal = (((equal & column->more) + column->more) ^ column->more) | equal;
    masks_t more = column->less | ~(horizontal | column->more), less = column->more & horizontal;
    masks_t more_above = (more + more) | carry->more, less_above = (less + less) | carry->less;
    *column = (changes_t){less_above | ~(vertical | more_above), more_above & vertical};
    *carry = (changes_t){more >> (MASK_ROWS - 1), less >> (MASK_ROWS - 1)};
}

SPECIALISED void keep_score(score_t *score, const changes_t *last_row)
{
    score->excess += last_row->more - last_row->less;
    score->signs |= score->excess;
}

/* Turns the masks of the four bases into the terms that fit_bases adds up. */
SPECIALISED void make_terms(masks_t *masks)
{
    masks[3] ^= masks[2];
    masks[2] ^= masks[0];
    masks[1] ^= masks[0];
    masks[3] ^= masks[1];
}

/* The mask of the first base of each lane's word, chosen by its two bits. */
SPECIALISED void fit_bases(const masks_t *terms, const masks_t *words, masks_t *fitting)
{
    masks_t low = (masks_t)((signed_masks_t)(*words << 31) >> 31);
    masks_t high = (masks_t)((signed_masks_t)(*words << 30) >> 31);
    *fitting = terms[0] ^ (terms[1] & low) ^ ((terms[2] ^ (terms[3] & low)) & high);
}

/* Only a damaged index has a residue beyond the alphabet. */
static inline uint32_t residue_in(uint32_t word)
{
    return (uint32_t)min_u64(low_bits(word, PROTEIN.bits), PROTEIN.size - 1);
}

SPECIALISED bool any_passed(const score_t *scores)
{
    masks_t signs = (scores[0].signs | scores[1].signs) >> 31;
    uint64_t words[VECTOR_LANES / 2];
    memcpy(words, &signs, sizeof words);
    return words[0] | words[1] | words[2] | words[3];
}

static inline bool has_passed(const score_t *scores, size_t lane)
{
    return scores[lane / VECTOR_LANES].signs[lane % VECTOR_LANES] >> 31;
}

/* ---- Sweeping ---- */

bool lsti_deal_text(dealt_text_t *text, alphabet_t alphabet, const uint8_t *packed, uint64_t length,
                    sets_t longest)
{
    uint64_t per_word = lane_symbols(alphabet);
    text->alphabet = alphabet;
    text->share = round_up(divide_up(length, DISTANCE_LANES), per_word);
    size_t words = divide_up(text->share + swept_rows(longest) + longest.most_gaps, per_word);
    if (!vector_resize(&text->words, words * DISTANCE_LANES))
        return false;
    for (size_t word = 0; word < words; word++)
        for (size_t lane = 0; lane < DISTANCE_LANES; lane++)
            text->words.at[word * DISTANCE_LANES + lane] =
                (uint32_t)word_at(alphabet, packed, lane * text->share + word * per_word);
    return true;
}

/* A pattern's rows, MASK_ROWS at a time. The first block is the one that may have fewer. */
typedef struct {
    uint32_t masks[MOST_SWEPT_MASKS][MAX_ALPHABET];
    masks_t terms[MOST_SWEPT_MASKS][4];
    changes_t columns[VECTORS][MOST_SWEPT_MASKS];
} blocks_t;

SPECIALISED void start_blocks(alphabet_t alphabet, unsigned count, sets_t sets, blocks_t *blocks)
{
    for (unsigned block = 0, end = swept_rows(sets) - (count - 1) * MASK_ROWS; block < count;
         block++, end += MASK_ROWS) {
        unsigned rows = block == 0 ? end : MASK_ROWS;
        uint32_t masks[MAX_ALPHABET];
        lsti_make_masks(alphabet, sets.allowed + end - rows, rows, masks);
        memcpy(blocks->masks[block], masks, alphabet.size * sizeof *masks);
        for (unsigned base = 0; base < DNA.size; base++)
            blocks->terms[block][base] = (masks_t){0} + masks[base];
        make_terms(blocks->terms[block]);
        for (unsigned vector = 0; vector < VECTORS; vector++)
            blocks->columns[vector][block] =
                (changes_t){.more = (masks_t){0} + (UINT32_MAX << (MASK_ROWS - rows))};
    }
}

SPECIALISED void sweep_symbol(alphabet_t alphabet, unsigned count, blocks_t *blocks,
                              unsigned vector, masks_t *words, score_t *score)
{
    changes_t carry = {0};
    for (unsigned block = 0; block < count; block++) {
        masks_t fitting = {0};
        if (is_dna(alphabet))
            fit_bases(blocks->terms[block], words, &fitting);
        else
#pragma GCC unroll 8
            for (unsigned lane = 0; lane < VECTOR_LANES; lane++)
                fitting[lane] = blocks->masks[block][residue_in((*words)[lane])];
        advance(&blocks->columns[vector][block], &fitting, &carry);
    }
    keep_score(score, &carry);
    *words >>= alphabet.bits;
}

SPECIALISED bool sweep(alphabet_t alphabet, unsigned count, const dealt_text_t *text, sets_t sets,
                       marks_t *marks)
{
    blocks_t blocks;
    start_blocks(alphabet, count, sets, &blocks);
    score_t scores[VECTORS];
    scores[0].excess = scores[1].excess =
        (masks_t){0} + (swept_rows(sets) - sets.most_mismatches - 1);
    for (size_t word = 0; word < text->words.count / DISTANCE_LANES; word++) {
        masks_t first, second;
        memcpy(&first, text->words.at + word * DISTANCE_LANES, sizeof first);
        memcpy(&second, text->words.at + word * DISTANCE_LANES + VECTOR_LANES, sizeof second);
        scores[0].signs = scores[1].signs = (masks_t){0};
        for (unsigned step = 0; step < lane_symbols(alphabet); step++) {
            sweep_symbol(alphabet, count, &blocks, 0, &first, &scores[0]);
            sweep_symbol(alphabet, count, &blocks, 1, &second, &scores[1]);
        }
        if (!UNLIKELY(any_passed(scores)))
            continue;
        score_t passed[VECTORS] = {scores[0], scores[1]}; /* so that those stay in registers */
        for (size_t lane = 0; lane < DISTANCE_LANES; lane++)
            if (has_passed(passed, lane) &&
                !vector_push(marks, lane * text->share + word * lane_symbols(alphabet)))
                return false;
    }
    return true;
}

SPECIALISED bool sweep_any(const dealt_text_t *text, sets_t sets, marks_t *marks)
{
    unsigned count = (unsigned)divide_up(swept_rows(sets), MASK_ROWS);
    if (!is_dna(text->alphabet))
        return sweep(PROTEIN, count, text, sets, marks);
    return count == 1 ? sweep(DNA, 1, text, sets, marks) : sweep(DNA, count, text, sets, marks);
}

FOR_NEWER_PROCESSORS static bool sweep_newer(const dealt_text_t *text, sets_t sets, marks_t *marks)
{
    return sweep_any(text, sets, marks);
}

bool lsti_sweep(const dealt_text_t *text, sets_t sets, marks_t *marks)
{
    return has_newer_processor() ? sweep_newer(text, sets, marks) : sweep_any(text, sets, marks);
}

/* ---- Trying ---- */

enum { LONGEST_TRIAL = MASK_ROWS + 2 * MOST_DIFFERENCES, MOST_TRIAL_WORDS = LONGEST_TRIAL / 6 };

/* The trials, laid out for the lanes. */
typedef struct {
    const uint32_t *masks[MOST_TRIALS];
    uint32_t rows[MOST_TRIALS], excesses[MOST_TRIALS];
    uint32_t bases[4][MOST_TRIALS], words[MOST_TRIAL_WORDS][MOST_TRIALS];
} lined_up_t;

/* One vector of them, on its way. */
typedef struct {
    masks_t terms[4], words;
    changes_t column;
} tried_t;

SPECIALISED void start_trials(const lined_up_t *line, size_t first, tried_t *tried, score_t *score)
{
    masks_t rows;
    memcpy(&rows, line->rows + first, sizeof rows);
#pragma GCC unroll 4
    for (unsigned base = 0; base < 4; base++)
        memcpy(&tried->terms[base], line->bases[base] + first, sizeof(masks_t));
    make_terms(tried->terms);
    tried->column = (changes_t){.more = ~(masks_t){0} << (MASK_ROWS - rows)};
    memcpy(&score->excess, line->excesses + first, sizeof(masks_t));
    score->signs = (masks_t){0};
}

SPECIALISED void try_symbol(alphabet_t alphabet, const uint32_t *const *masks, tried_t *tried,
                            score_t *score)
{
    changes_t carry = {0};
    masks_t fitting = {0};
    if (is_dna(alphabet))
        fit_bases(tried->terms, &tried->words, &fitting);
    else
#pragma GCC unroll 8
        for (unsigned lane = 0; lane < VECTOR_LANES; lane++)
            // NOLINTNEXTLINE(clang-analyzer-core.*): line_up has filled whole vectors
            fitting[lane] = masks[lane][residue_in(tried->words[lane])];
    advance(&tried->column, &fitting, &carry);
    keep_score(score, &carry);
    tried->words >>= alphabet.bits;
}

/* The last vectors are filled up with the last trial. */
SPECIALISED void line_up(alphabet_t alphabet, const uint8_t *packed, const uint32_t *masks,
                         unsigned steps, const trials_t *trials, lined_up_t *line)
{
    for (size_t i = 0; i < round_up(trials->count, DISTANCE_LANES); i++) {
        size_t trial = min_u64(i, trials->count - 1);
        const uint32_t *own = line->masks[i] =
            masks + trials->keys[trial] * key_mask_words(alphabet);
        line->rows[i] = own[alphabet.size + ROW_COUNT];
        line->excesses[i] = line->rows[i] - own[alphabet.size + ROW_DIFFERENCES] - 1;
#pragma GCC unroll 4
        for (unsigned base = 0; base < 4; base++)
            line->bases[base][i] = own[base];
        uint64_t offset = (uint64_t)trials->offsets[trial] + own[alphabet.size + FIRST_ROW];
        for (unsigned word = 0; word * lane_symbols(alphabet) < steps; word++)
            line->words[word][i] = (uint32_t)word_at(
                alphabet, packed, offset + (uint64_t)word * lane_symbols(alphabet));
    }
}

SPECIALISED void keep_passing(alphabet_t alphabet, const uint8_t *packed, const uint32_t *masks,
                              unsigned steps, trials_t *trials)
{
    lined_up_t line;
    line_up(alphabet, packed, masks, steps, trials, &line);
    size_t kept = 0;
    for (size_t first = 0; first < trials->count; first += DISTANCE_LANES) {
        tried_t one, other;
        score_t scores[VECTORS];
        start_trials(&line, first, &one, &scores[0]);
        start_trials(&line, first + VECTOR_LANES, &other, &scores[1]);
        for (unsigned word = 0, step = 0; step < steps; word++) {
            memcpy(&one.words, line.words[word] + first, sizeof(masks_t));
            memcpy(&other.words, line.words[word] + first + VECTOR_LANES, sizeof(masks_t));
            for (uint64_t stop = min_u64(step + lane_symbols(alphabet), steps); step < stop;
                 step++) {
                try_symbol(alphabet, line.masks + first, &one, &scores[0]);
                try_symbol(alphabet, line.masks + first + VECTOR_LANES, &other, &scores[1]);
            }
        }
        if (!any_passed(scores))
            continue;
        score_t passed[VECTORS] = {scores[0], scores[1]};
        for (size_t i = first; i < min_u64(first + DISTANCE_LANES, trials->count); i++) {
            trials->keys[kept] = trials->keys[i];
            trials->offsets[kept] = trials->offsets[i];
            kept += has_passed(passed, i - first);
        }
    }
    trials->count = kept;
}

FOR_NEWER_PROCESSORS static void keep_passing_newer(alphabet_t alphabet, const uint8_t *packed,
                                                    const uint32_t *masks, unsigned steps,
                                                    trials_t *trials)
{
    if (is_dna(alphabet))
        keep_passing(DNA, packed, masks, steps, trials);
    else
        keep_passing(PROTEIN, packed, masks, steps, trials);
}

void lsti_keep_passing(alphabet_t alphabet, const uint8_t *packed, const uint32_t *masks,
                       unsigned steps, trials_t *trials)
{
    if (has_newer_processor())
        keep_passing_newer(alphabet, packed, masks, steps, trials);
    else if (is_dna(alphabet))
        keep_passing(DNA, packed, masks, steps, trials);
    else
        keep_passing(PROTEIN, packed, masks, steps, trials);
}
