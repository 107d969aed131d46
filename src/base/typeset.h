/* The blanks and dashes of text that was copied from a page or a word processor. Each function
 * gives the size of the one that a string starts with, or 0. */
#ifndef LSTRIE_BASE_TYPESET_H
#define LSTRIE_BASE_TYPESET_H

#include <string.h>

enum { LONGEST_TYPESET = 3 }; /* in bytes */

/* A space, a tab, or a no-break or zero-width space. */
static inline size_t blank_size(const char *at)
{
    if ((unsigned char)*at <= '~')
        return *at == ' ' || *at == '\t';
    if (*at == '\xa0') /* the no-break space of Latin-1 */
        return 1;
    if (strncmp(at, "\xc2\xa0", 2) == 0)
        return 2;
    return strncmp(at, "\xe2\x80", 2) == 0 && at[2] && strchr("\x87\x89\x8b\xaf", at[2]) ? 3 : 0;
}

/* A hyphen, one of U+2010 to U+2015, or a minus sign. */
static inline size_t dash_size(const char *at)
{
    if ((unsigned char)*at <= '~')
        return *at == '-';
    if (*at == '\x96' || *at == '\x97') /* the dashes of Windows-1252 */
        return 1;
    if (strncmp(at, "\xe2\x80", 2) == 0 && (unsigned char)at[2] - 0x90U < 6)
        return 3;
    return strncmp(at, "\u2212", 3) == 0 || strncmp(at, "\uff0d", 3) == 0 ? 3 : 0;
}

#endif
