#include "io/format/letters.h"

#include "io/bytes/decoder.h"

#include <strings.h>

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
    while (*at > ' ' && *at <= '~') /* most names, and so worth a loop of its own */
        at++;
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
    size_t upper, lower, bases, protein_only, inosines, digits, blanks;
    size_t strangers; /* bytes that no line of sequence holds */
    size_t first_word;
} character_counts_t;

static character_counts_t count_characters(const char *at)
{
    character_counts_t counts = {0};
    while (*at) {
        size_t blank = blank_size(at);
        if (blank > 0 && counts.first_word == 0)
            counts.first_word = counts.upper + counts.lower;
        counts.blanks += blank > 0;
        counts.upper += is_letter(*at) && !(*at & LOWER_CASE);
        counts.lower += is_letter(*at) && (*at & LOWER_CASE);
        counts.bases += is_base(*at);
        counts.protein_only += is_protein_only(*at);
        counts.inosines += (*at | LOWER_CASE) == 'i';
        counts.digits += is_digit(*at);
        counts.strangers += blank == 0 && !is_symbol(*at) && !is_digit(*at);
        at += blank > 0 ? blank : 1;
    }
    return counts;
}

static bool is_mostly_bases(const character_counts_t *counts)
{
    return counts->strangers + counts->protein_only == 0 &&
           2 * counts->bases > counts->upper + counts->lower;
}

bool lsti_is_nucleotides(const char *string)
{
    character_counts_t counts = count_characters(string);
    return counts.digits == 0 && is_mostly_bases(&counts);
}

static bool has_only_codes(const character_counts_t *counts)
{
    return counts->strangers + counts->digits == 0 && counts->protein_only == counts->inosines;
}

bool lsti_is_oligo(const char *string)
{
    character_counts_t counts = count_characters(string);
    return has_only_codes(&counts) && 2 * counts.bases > counts.upper + counts.lower;
}

bool lsti_could_be_oligo(const char *string)
{
    character_counts_t counts = count_characters(string);
    return has_only_codes(&counts);
}

bool lsti_is_listed(const char *word, size_t length, const char *words)
{
    for (size_t size; *words; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        if (size == length && strncasecmp(word, words, size) == 0)
            return true;
    }
    return false;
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
    character_counts_t counts = count_characters(string);
    return counts.upper > 0 && counts.lower + counts.digits + counts.blanks + counts.strangers == 0;
}

bool lsti_reads_as_prose(const char *string)
{
    character_counts_t counts = count_characters(string);
    size_t letters = counts.upper + counts.lower;
    return letters == 0 ||
           (counts.bases < letters && (counts.lower > counts.upper || counts.blanks > 0));
}

bool lsti_is_words(const char *string)
{
    character_counts_t counts = count_characters(string);
    bool is_printed = counts.upper == 0 && counts.first_word == PRINTED_GROUP;
    return counts.lower > counts.upper && counts.upper + counts.blanks > 0 && !is_printed &&
           !is_mostly_bases(&counts) && !lsti_has_long_run(string);
}

bool lsti_has_mixed_case(const char *string)
{
    character_counts_t counts = count_characters(string);
    return counts.upper > 0 && counts.lower > 0;
}

/* Any word spells a peptide, so letters alone cannot tell. A title gives itself away by its
 * punctuation, its mixed case or its short words. */
bool lsti_could_be_sequence(const char *line)
{
    if (lsti_has_long_run(line))
        return true;
    character_counts_t counts = count_characters(line);
    size_t letters = counts.upper + counts.lower;
    if (counts.strangers > 0 || letters == 0)
        return false;
    if (counts.bases == letters)
        return true;
    if (counts.upper > 0 && counts.lower > 0)
        return false;
    bool is_one_word = counts.first_word == 0 || counts.first_word == letters;
    return is_mostly_bases(&counts) || counts.first_word == PRINTED_GROUP ||
           (is_one_word && counts.digits == 0);
}
