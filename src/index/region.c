/* Regions as samtools faidx takes them. hts_parse_region is of no use here: it lets a start of 0,
 * fractions and numbers that wrap pass, and logs to standard error. */
#include "index/index.h"

/* Larger numbers are read as this one, which lies beyond the end of any sequence. */
#define FAR_AWAY UINT64_C(1000000000000000000)

enum { FAR_AWAY_DIGITS = 19 };

static lst_status_t fail_region(const char *text, const char *cause, lst_error_t *error)
{
    return FAIL(error, LST_ERR_INPUT, "region '%.200s': %s", text, cause);
}

/* Appends the digits at `*text` to `*value`, and returns how many they were. */
static int64_t read_digits(const char **text, bool skips_commas, uint64_t *value)
{
    int64_t count = 0;
    for (;; ++*text) {
        if (**text >= '0' && **text <= '9') {
            *value = min_u64(*value * 10 + (uint64_t)(**text - '0'), FAR_AWAY);
            count++;
        } else if (**text != ',' || !skips_commas) {
            return count;
        }
    }
}

/* The power of ten that k, M, G or an exponent stands for; 0 if there is none. */
static int64_t read_scale(const char **text)
{
    const char *suffixes = "kKmMgG", *suffix = **text ? strchr(suffixes, **text) : NULL;
    if (suffix) {
        ++*text;
        return 3 * (1 + (suffix - suffixes) / 2);
    }
    if (**text != 'e' && **text != 'E')
        return 0;
    const char *sign = *text + 1, *at = sign + (*sign == '+' || *sign == '-');
    uint64_t exponent = 0;
    if (read_digits(&at, false, &exponent) > 0)
        *text = at;
    return *sign == '-' ? -(int64_t)exponent : (int64_t)exponent;
}

/* Reads a whole number, written as 1500, 1,500, 1.5k or, as R and awk print it, 1.5e+03. */
static bool read_number(const char **text, uint64_t *value)
{
    *value = 0;
    *text += strspn(*text, " ");
    *text += **text == '+';
    int64_t digits = read_digits(text, true, value), decimals = 0;
    if (**text == '.') {
        ++*text;
        decimals = read_digits(text, false, value);
    }
    int64_t scale = read_scale(text) - decimals;
    if (digits + decimals == 0 || scale <= -FAR_AWAY_DIGITS || (scale < 0 && *value == FAR_AWAY))
        return false;
    for (; scale < 0 && *value % 10 == 0; scale++)
        *value /= 10;
    for (int64_t i = 0; i < scale && i < FAR_AWAY_DIGITS; i++)
        *value = min_u64(*value * 10, FAR_AWAY);
    return scale >= 0;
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

static lst_status_t read_region(const lst_index_t *index, const char *text, lst_region_t *written,
                                uint64_t *length, lst_error_t *error)
{
    uint64_t number = 0, from = 1, to = UINT64_MAX;
    const char *range;
    lst_sequence_t sequence;
    TRY(split_region(index, text, &number, &range, error));
    TRY(lst_index_sequence(index, number, &sequence, error));
    if (!read_range(range, &from, &to))
        return fail_region(text, "expected NAME:FROM-TO with whole numbers", error);
    if (from == 0 || to == 0)
        return fail_region(text, "positions count from 1", error);
    *written = (lst_region_t){number, from - 1, to};
    *length = sequence.length;
    return LST_OK;
}

lst_status_t lst_index_parse_region(const lst_index_t *index, const char *text,
                                    lst_region_t *region, int *clipped, lst_error_t *error)
{
    lst_region_t written;
    uint64_t length;
    TRY(read_region(index, text, &written, &length, error));
    if (written.end <= written.start)
        return fail_region(text, "it ends before it starts", error);
    *region = (lst_region_t){written.sequence, min_u64(written.start, length),
                             min_u64(written.end, length)};
    if (clipped)
        *clipped =
            written.end == UINT64_MAX ? written.start >= max_u64(length, 1) : written.end > length;
    return LST_OK;
}

lst_status_t lst_index_parse_circular_region(const lst_index_t *index, const char *text,
                                             lst_region_t *region, lst_error_t *error)
{
    lst_region_t written;
    uint64_t length;
    TRY(read_region(index, text, &written, &length, error));
    if (written.end == UINT64_MAX)
        written.end = length;
    else if (written.end <= written.start)
        written.end += length;
    if (written.start >= max_u64(length, 1))
        return fail_region(text, "it starts after the end of its sequence", error);
    if (written.end - written.start > length)
        return fail_region(text, "it goes round its sequence more than once", error);
    *region = written;
    return LST_OK;
}
