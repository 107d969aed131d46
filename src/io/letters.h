/* What the characters of a sequence are, and how a sequence differs from words. */
#ifndef LSTRIE_IO_LETTERS_H
#define LSTRIE_IO_LETTERS_H

#include <stdbool.h>
#include <stddef.h>

enum { LOWER_CASE = 'a' - 'A' };

/* These ignore the locale, unlike <ctype.h>. */
static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(int c)
{
    return (c | LOWER_CASE) >= 'a' && (c | LOWER_CASE) <= 'z';
}

static inline bool is_symbol(int c)
{
    return is_letter(c) || c == '-' || c == '.' || c == '*';
}

/* Whether `c` is in a set of lower-case letters, in either case. */
static inline bool is_among(int c, const char *letters)
{
    unsigned set = 0;
#pragma GCC unroll 26 /* which folds the set into a constant */
    for (size_t i = 0; i < __builtin_strlen(letters); i++)
        set |= 1U << (letters[i] - 'a');
    return is_letter(c) && (set >> ((c | LOWER_CASE) - 'a') & 1);
}

static inline bool is_base(int c)
{
    return is_among(c, "acgtun");
}

static inline bool is_protein_only(int c)
{
    return c == '*' || is_among(c, "efijlopqxz");
}

/* Whether a string is mostly bases, and has nothing else but IUPAC codes, gaps and blanks. */
bool lsti_is_nucleotides(const char *string);

/* Whether a string has a run of bases or of letters too long for a word. */
bool lsti_has_long_run(const char *string);

/* Whether a string has both upper-case and lower-case letters. */
bool lsti_has_mixed_case(const char *string);

/* Whether a line above the first header could be sequence, so that skipping it might lose data. */
bool lsti_could_be_sequence(const char *line);

#endif
