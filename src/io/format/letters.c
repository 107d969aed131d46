#include "io/format/letters.h"

#include "io/bytes/decoder.h"

/* 0xA0 alone is a blank in Latin-1, but in UTF-8 it is the tail of many letters. */
static size_t break_size(const char *at)
{
    if ((unsigned char)*at <= '\x7f')
        return *at <= ' ' || *at == '\x7f';
    return *at == '\xa0' ? 0 : blank_size(at);
}

size_t lsti_word_length(const char *word)
{
    const char *at = word;
    while (break_size(at) == 0)
        at++;
    return (size_t)(at - word);
}

const char *lsti_next_word(const char *at)
{
    while (*at && break_size(at) > 0)
        at += break_size(at);
    return at;
}

typedef struct {
    size_t upper, lower, bases, protein_only, digits, blanks;
    size_t strangers; /* bytes that no line of sequence holds */
    size_t first_word;
} census_t;

static census_t take_census(const char *at)
{
    census_t census = {0};
    while (*at) {
        size_t blank = blank_size(at);
        if (blank > 0 && census.first_word == 0)
            census.first_word = census.upper + census.lower;
        census.blanks += blank > 0;
        census.upper += is_letter(*at) && !(*at & LOWER_CASE);
        census.lower += is_letter(*at) && (*at & LOWER_CASE);
        census.bases += is_base(*at);
        census.protein_only += is_protein_only(*at);
        census.digits += is_digit(*at);
        census.strangers += blank == 0 && !is_symbol(*at) && !is_digit(*at);
        at += blank > 0 ? blank : 1;
    }
    return census;
}

static bool is_mostly_bases(const census_t *census)
{
    return census->strangers + census->protein_only == 0 &&
           2 * census->bases > census->upper + census->lower;
}

bool lsti_is_nucleotides(const char *string)
{
    census_t census = take_census(string);
    return census.digits == 0 && is_mostly_bases(&census);
}

bool lsti_has_long_run(const char *string)
{
    for (size_t bases = 0, letters = 0; *string; string++) {
        bases = is_base(*string) ? bases + 1 : 0;
        letters = is_letter(*string) ? letters + 1 : 0;
        if (bases == LONG_BASE_RUN || letters == LONG_LETTER_RUN)
            return true;
    }
    return false;
}

bool lsti_is_capitals(const char *string)
{
    census_t census = take_census(string);
    return census.upper > 0 && census.lower + census.digits + census.blanks + census.strangers == 0;
}

bool lsti_reads_as_prose(const char *string)
{
    census_t census = take_census(string);
    size_t letters = census.upper + census.lower;
    return letters == 0 ||
           (census.bases < letters && (census.lower > census.upper || census.blanks > 0));
}

bool lsti_has_mixed_case(const char *string)
{
    census_t census = take_census(string);
    return census.upper > 0 && census.lower > 0;
}

/* Any word spells a peptide, so letters alone cannot tell. A title gives itself away by its
 * punctuation, its mixed case or its short words. */
bool lsti_could_be_sequence(const char *line)
{
    if (lsti_has_long_run(line))
        return true;
    census_t census = take_census(line);
    size_t letters = census.upper + census.lower;
    if (census.strangers > 0 || letters == 0)
        return false;
    if (census.bases == letters)
        return true;
    if (census.upper > 0 && census.lower > 0)
        return false;
    bool is_one_word = census.first_word == 0 || census.first_word == letters;
    return is_mostly_bases(&census) || census.first_word == PRINTED_GROUP ||
           (is_one_word && census.digits == 0);
}
