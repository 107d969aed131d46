/* What the characters of a sequence are, and how a sequence differs from words. */
#ifndef LSTRIE_IO_FORMAT_LETTERS_H
#define LSTRIE_IO_FORMAT_LETTERS_H

#include "base/ascii.h"
#include "io/bytes/block.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    PRINTED_GROUP = 10,  /* sequences are printed in groups of this many letters */
    LONG_BASE_RUN = 10,  /* no word has so many bases in a row, or */
    LONG_LETTER_RUN = 30 /* so many letters */
};

static inline bool is_capital(int c)
{
    return c >= 'A' && c <= 'Z';
}

static inline bool is_symbol(int c)
{
    return is_letter(c) || c == '-' || c == '.' || c == '*';
}

static inline bool is_base(int c)
{
    c |= LOWER_CASE;
    return c == 'a' || c == 'c' || c == 'g' || c == 't' || c == 'u' || c == 'n';
}

static inline bool is_protein_only(int c)
{
    int lower = c | LOWER_CASE;
    return c == '*' || lower == 'e' || lower == 'f' || lower == 'i' || lower == 'j' ||
           lower == 'l' || lower == 'o' || lower == 'p' || lower == 'q' || lower == 'z';
}

static inline block_t are_bases(block_t bytes)
{
    block_t lower = bytes | LOWER_CASE;
    return (lower == 'a') | (lower == 'c') | (lower == 'g') | (lower == 'n') | ((lower | 1) == 'u');
}

static inline block_t are_letters(block_t bytes)
{
    block_t lower = bytes | LOWER_CASE;
    return (lower >= 'a') & (lower <= 'z');
}

/* Words are set apart by blanks and control characters. */
size_t lsti_word_length(const char *word);

/* The first word at or after `at`, or the string's end. */
const char *lsti_next_word(const char *at);

/* Whether a string is mostly bases, and has nothing else but IUPAC codes, gaps and blanks. */
bool lsti_is_nucleotides(const char *string);

/* The same, where inosine's I is a code too. */
bool lsti_is_oligo(const char *string);

/* Whether a string has only the codes of an oligo, gaps and blanks, however few bases. */
bool lsti_could_be_oligo(const char *string);

/* Whether a word, in either case, is one of `words`, which single spaces part. */
bool lsti_is_listed(const char *word, size_t length, const char *words);

/* Whether a string has a run of bases or of letters too long for a word. */
bool lsti_has_long_run(const char *string);

/* Whether a string is one word of symbols with no lower case, as peptides are written. */
bool lsti_is_capitals(const char *string);

/* Whether a string is more like words than like a sequence with a slip in it. */
bool lsti_reads_as_prose(const char *string);

/* Whether a string is a word with a capital, or several in lower case, as no sequence is written.
 */
bool lsti_is_words(const char *string);

/* Whether a string has both upper-case and lower-case letters. */
bool lsti_has_mixed_case(const char *string);

/* Whether a line above the first header could be sequence, so that skipping it might lose data. */
bool lsti_could_be_sequence(const char *line);

#endif
