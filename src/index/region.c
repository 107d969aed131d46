/* Regions as samtools faidx takes them. hts_parse_region lets a start of 0 and numbers that wrap
 * pass, and logs to standard error, so only the numbers are left to htslib. */
#include "index/index.h"

#include <htslib/hts.h>

/* hts_parse_decimal warns on standard error about fractions and wraps beyond 63 bits, so it gets
 * only whole numbers of a size that fits. */
enum { MOST_DIGITS = 18 };

static lst_status_t fail_region(const char *text, const char *cause, lst_error_t *error)
{
    return FAIL(error, LST_ERR_INPUT, "region '%.200s': %s", text, cause);
}

static int suffix_digits(char suffix)
{
    const char *suffixes = "kKmMgG", *found = suffix ? strchr(suffixes, suffix) : NULL;
    return found ? 3 * (int)(1 + (found - suffixes) / 2) : 0;
}

/* Reads a number such as 1500, 1,500 or 1.5k, if `*text` starts with one. */
static bool read_number(const char **text, uint64_t *value)
{
    const char *digits = "0123456789", *at = *text;
    int whole = 0, fraction = 0;
    for (; *at && (strchr(digits, *at) || (whole > 0 && *at == ',')); at++)
        whole += *at != ',';
    if (whole > 0 && *at == '.') {
        fraction = (int)min_u64(strspn(at + 1, digits), MOST_DIGITS);
        at += 1 + fraction;
    }
    int scale = suffix_digits(*at);
    if (whole == 0 || fraction > scale || whole + scale > MOST_DIGITS)
        return false;
    at += scale > 0;
    if (*at != '\0' && *at != '-')
        return false;
    char *end;
    *value = (uint64_t)hts_parse_decimal(*text, &end, HTS_PARSE_THOUSANDS_SEP);
    *text = end;
    return true;
}

/* FROM, FROM-, -TO, FROM-TO or nothing. Leaves alone what is not given. */
static bool read_range(const char *text, uint64_t *from, uint64_t *to)
{
    if (*text != '\0' && *text != '-' && !read_number(&text, from))
        return false;
    if (*text == '-' && *++text != '\0' && !read_number(&text, to))
        return false;
    return *text == '\0';
}

/* Finds the sequence that `text` names, and the range after its colon. */
static lst_status_t split_region(const lst_index_t *index, const char *text, uint64_t *number,
                                 const char **range, lst_error_t *error)
{
    const char *name = text, *end = text + strlen(text), *colon = strrchr(text, ':');
    const char *brace = text[0] == '{' ? strrchr(text, '}') : NULL;
    unsigned found = lsti_find_name(index, text, (size_t)(end - text), number);
    uint64_t other, ignored;
    *range = end;
    if (found && colon && lsti_find_name(index, text, (size_t)(colon - text), &other) &&
        read_range(colon + 1, &ignored, &ignored))
        return fail_region(text, "it is both a name and a range; put the name in {braces}", error);
    if (!found && brace && (brace[1] == ':' || brace[1] == '\0')) {
        name++;
        end = brace;
        *range = brace + (brace[1] ? 2 : 1);
    } else if (!found && colon) {
        end = colon;
        *range = colon + 1;
    }
    size_t length = (size_t)(end - name);
    return lsti_require_one_name(index, lsti_find_name(index, name, length, number), name, length,
                                 error);
}

lst_status_t lst_index_parse_region(const lst_index_t *index, const char *text,
                                    lst_region_t *region, int *clipped, lst_error_t *error)
{
    uint64_t number = 0, from = 1, to = UINT64_MAX;
    const char *range;
    lst_sequence_t sequence;
    TRY(split_region(index, text, &number, &range, error));
    TRY(lst_index_sequence(index, number, &sequence, error));
    if (!read_range(range, &from, &to))
        return fail_region(text, "expected NAME:FROM-TO with whole numbers of up to 18 digits",
                           error);
    if (from == 0 || to == 0)
        return fail_region(text, "positions count from 1", error);
    if (to < from)
        return fail_region(text, "it ends before it starts", error);
    *region =
        (lst_region_t){number, min_u64(from - 1, sequence.length), min_u64(to, sequence.length)};
    if (clipped)
        *clipped = to == UINT64_MAX ? from > max_u64(sequence.length, 1) : to > sequence.length;
    return LST_OK;
}
