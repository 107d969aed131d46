#include "search/inexact/pattern.h"

#include "base/ascii.h"

void lsti_start_pattern(pattern_t *pattern, alphabet_t alphabet)
{
    pattern->alphabet = alphabet;
    lsti_query_codes(alphabet, pattern->codes);
}

uint32_t lsti_symbols_of(const pattern_t *pattern, uint8_t letter, uint64_t flags)
{
    uint32_t symbols = 1U << pattern->codes[letter] >> 1;
    if (symbols == 0 && flags & LST_SEARCH_DEGENERATE)
        symbols = lsti_degenerate_symbols(pattern->alphabet, letter);
    if (flags & LST_SEARCH_IL) {
        uint32_t either = 1U << (pattern->codes['I'] - 1) | 1U << (pattern->codes['L'] - 1);
        symbols |= symbols & either ? either : 0;
    }
    return symbols;
}

/* Reads the letter or the class at `*at`, and moves past it. */
static uint32_t take_set(const pattern_t *pattern, const uint8_t **at, const uint8_t *end,
                         uint64_t flags)
{
    const uint8_t *first = (*at)++;
    if (*first != '[' || !(flags & LST_SEARCH_DEGENERATE))
        return lsti_symbols_of(pattern, *first, flags);
    bool is_negated = ++first < end && *first == '^';
    const uint8_t *letter = first += is_negated;
    uint32_t symbols = 0;
    for (; letter < end && is_letter(*letter); letter++)
        symbols |= lsti_symbols_of(pattern, *letter, flags);
    if (letter == first || letter == end || *letter != ']')
        return 0;
    *at = letter + 1;
    return is_negated ? (uint32_t)low_bits(~symbols, pattern->alphabet.size) : symbols;
}

static uint32_t *put_pam(uint32_t *to, const request_t *request)
{
    for (unsigned i = 0; i < request->pam_length; i++, to++) {
        *to = STRICT;
        for (unsigned pam = 0; pam < request->pam_count; pam++)
            *to |= request->pams[pam][i];
    }
    return to;
}

/* Of a motif, the least of each element. Of a primer, only those that must anneal. */
static uint32_t *put_sets(uint32_t *first, const pattern_t *pattern, lst_query_t given)
{
    const lst_search_options_t *options = &pattern->request->options;
    const motif_t *motif = &pattern->motif;
    uint32_t *to = first;
    if (motif->form.is_motif)
        for (size_t i = 0; i < motif->elements.count; i++)
            for (uint32_t left = motif->elements.at[i].least; left > 0; left--)
                *to++ = motif->elements.at[i].set;
    else
        for (const uint8_t *at = given.symbols, *end = at + given.length; at < end;)
            *to++ = take_set(pattern, &at, end, options->flags);
    if (options->anneal == 0 || options->anneal >= (uint64_t)(to - first))
        return to;
    memmove(first, to - options->anneal, options->anneal * sizeof *to);
    return first + options->anneal;
}

SPECIALISED pattern_word_t word_from(alphabet_t alphabet, sets_t sets, uint32_t start)
{
    pattern_word_t word = {0};
    const uint32_t all = (1U << alphabet.size) - 1;
    for (uint32_t i = (uint32_t)min_u64(sets.length - start, word_symbols(alphabet)); i-- > 0;) {
        uint32_t set = sets.allowed[start + i], symbols = set & all;
        uint64_t single = (symbols != 0) & !(symbols & (symbols - 1));
        word.filter.word =
            word.filter.word << alphabet.bits | ((unsigned)__builtin_ctz(set | STRICT) & -single);
        word.filter.care = word.filter.care << alphabet.bits | single << (alphabet.bits - 1);
        word.filter.strict = word.filter.strict << alphabet.bits | (single & set / STRICT)
                                                                       << (alphabet.bits - 1);
        word.others = word.others << alphabet.bits | (uint64_t)(!single & (symbols != all))
                                                         << (alphabet.bits - 1);
    }
    return word;
}

static pattern_word_t pattern_word(alphabet_t alphabet, sets_t sets, uint32_t start)
{
    return is_dna(alphabet) ? word_from(DNA, sets, start) : word_from(PROTEIN, sets, start);
}

word_filter_t lsti_word_filter(alphabet_t alphabet, sets_t sets, uint32_t start)
{
    return start == 0 ? sets.words->filter : pattern_word(alphabet, sets, start).filter;
}

static void fill_words(pattern_t *pattern, unsigned strand)
{
    sets_t sets = sets_on(pattern, strand);
    pattern_word_t *word = pattern->words.at + (sets.words - pattern->words.at);
    for (uint32_t start = 0; start < sets.length; start += word_symbols(pattern->alphabet))
        *word++ = pattern_word(pattern->alphabet, sets, start);
}

lst_status_t lsti_prepare_pattern(pattern_t *pattern, lst_query_t given, const request_t *request,
                                  periods_t *periods, lst_error_t *error)
{
    const lst_search_options_t *options = &request->options;
    TRY(lsti_check_query(given, error));
    pattern->request = request;
    TRY(lsti_take_motif(pattern, given, error));
    uint64_t longest = max_u64(given.length, pattern->motif.form.longest) + LONGEST_PAM;
    if (!vector_reserve(&pattern->allowed, request->strands.end * longest) ||
        !vector_reserve(&pattern->words,
                        request->strands.end * count_words(pattern->alphabet, longest)))
        return FAIL_MEMORY(error);
    pattern->length = 0;
    if (given.length == 0)
        return LST_OK;

    bool pam_first = options->flags & LST_SEARCH_PAM_BEFORE;
    uint32_t *allowed = pattern->allowed.at, *to = pam_first ? put_pam(allowed, request) : allowed;
    uint32_t *first = to;
    to = put_sets(first, pattern, given);
    for (uint64_t i = 0, length = (uint64_t)(to - first); i < length; i++)
        first[i] |= i < options->exact_start || length - i <= options->exact_end ? STRICT : 0;
    if (!pam_first)
        to = put_pam(to, request);
    pattern->length = (uint32_t)(to - allowed);
    for (size_t i = 0; request->strands.end > REVERSE && i < pattern->length; i++)
        to[i] = complements(allowed[pattern->length - 1 - i]);
    for (unsigned strand = request->strands.first; periods && strand < request->strands.end;
         strand++) {
        pattern->ids[strand] = new_side_id(periods);
        fill_words(pattern, strand);
    }
    return LST_OK;
}

static char letter_of_set(alphabet_t alphabet, uint32_t set)
{
    set &= ~STRICT;
    if (is_dna(alphabet))
        return "XACMGRSVTWYHKDBN"[set];
    return (char)(count_bits(set) == 1 ? letter_of(alphabet, (unsigned)__builtin_ctz(set)) : 'X');
}

/* A letter stays as it was given. Any other byte might look like a gap, or break a line. */
void lsti_spell_pattern(const pattern_t *pattern, lst_query_t given, char *letters)
{
    const request_t *request = pattern->request;
    for (uint32_t i = 0; i < pattern->length; i++)
        letters[i] = letter_of_set(pattern->alphabet, pattern->allowed.at[i]);
    if (pattern->motif.form.is_motif || request->options.anneal)
        return;
    size_t place = request->options.flags & LST_SEARCH_PAM_BEFORE ? request->pam_length : 0;
    for (const uint8_t *at = given.symbols, *end = at + given.length; at < end; place++) {
        if (is_letter(*at))
            letters[place] = (char)*at;
        take_set(pattern, &at, end, request->options.flags);
    }
}

void lsti_pattern_free(pattern_t *pattern)
{
    vector_free(&pattern->allowed);
    vector_free(&pattern->words);
    vector_free(&pattern->motif.elements);
}
