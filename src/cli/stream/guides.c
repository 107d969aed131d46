#include "cli/stream/guides.h"

#include <ctype.h>
#include <string.h>

/* A bit for each base that an IUPAC code allows. */
static unsigned bases_of(char letter)
{
    static const char codes[] = "-ACMGRSVTWYHKDBN";
    int capital = toupper((unsigned char)letter);
    const char *code = capital ? strchr(codes, capital == 'U' ? 'T' : capital) : NULL;
    return code ? (unsigned)(code - codes) : 0;
}

static bool could_be(const char *symbols, const char *pam, size_t length)
{
    while (length > 0 && bases_of(symbols[length - 1]) & bases_of(pam[length - 1]))
        length--;
    return length == 0;
}

lst_query_t without_pam(const settings_t *settings, lst_query_t guide)
{
    const char *symbols = guide.symbols;
    for (size_t i = 0; i < settings->pams.count; i++) {
        for (const char *pam = settings->pams.at[i]; *pam; pam += *pam == ',') {
            size_t length = strcspn(pam, ",");
            uint64_t rest = guide.length - length;
            if (length < guide.length &&
                could_be(symbols + (settings->pam_before ? 0 : rest), pam, length))
                return (lst_query_t){symbols + (settings->pam_before ? length : 0), rest};
            pam += length;
        }
    }
    return guide;
}
