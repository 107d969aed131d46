/* Kinds of character. These ignore the locale, unlike <ctype.h>. */
#ifndef LSTRIE_BASE_ASCII_H
#define LSTRIE_BASE_ASCII_H

#include <stdbool.h>

enum { LOWER_CASE = 'a' - 'A' };

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(int c)
{
    return (c | LOWER_CASE) >= 'a' && (c | LOWER_CASE) <= 'z';
}

#endif
