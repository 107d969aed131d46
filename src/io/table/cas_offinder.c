#include "io/table/cas_offinder.h"

#include "io/format/letters.h"

#include <lstrie/search.h>
#include <stdio.h>

enum { LONGEST_SITE = 200 };

#define CODES "ACGTURYSWKMBDHVNacgturyswkmbdhvn"

/* The pattern of all sites, and the first guide, which is as long. */
typedef struct {
    const char *pattern, *guide;
    size_t length;
    unsigned long mismatches;
    uint64_t guide_line;
} site_layout_t;

static const char *next_line(const char *at, uint64_t *line)
{
    for (at += strcspn(at, "\n"); *at == '\n'; at++)
        ++*line;
    return at;
}

/* The number of N that a string starts with, or read backwards ends in. */
static size_t count_any(const char *string, size_t length, bool from_end)
{
    size_t count = 0;
    while (count < length && (string[from_end ? length - 1 - count : count] | LOWER_CASE) == 'n')
        count++;
    return count;
}

static bool read_request(const char *pattern, uint64_t line, site_layout_t *request)
{
    size_t length = strspn(pattern, CODES);
    const char *guide = next_line(pattern, &line);
    if (length > LONGEST_SITE || strspn(guide, CODES) != length ||
        (count_any(pattern, length, false) < LONG_BASE_RUN &&
         count_any(pattern, length, true) < LONG_BASE_RUN))
        return false;
    const char *number = guide + length + strspn(guide + length, " \t");
    *request = (site_layout_t){pattern, guide, length, strtoul(number, NULL, 10), line};
    return number > guide + length && is_digit(*number);
}

/* The PAM is the end of the pattern that is not all N, and any more that the guide leaves open. */
static size_t pam_length(const site_layout_t *request, bool is_before)
{
    size_t named = request->length - count_any(request->pattern, request->length, is_before);
    size_t open = count_any(request->guide, request->length, !is_before);
    return named > 0 && open > named && open < request->length ? open : named;
}

static lst_status_t refuse(parser_t *parser, const site_layout_t *request)
{
    size_t length = request->length;
    bool is_before =
        count_any(request->pattern, length, true) > count_any(request->pattern, length, false);
    size_t pam = pam_length(request, is_before), first = is_before ? pam : 0, size = length - pam;
    bool has_codes = strspn(request->guide + first, "ACGTUacgtu") < size;
    const char *name = parser->source.name;
    bool is_plain = !name[strspn(name, CODES "EFIJLOPQXZefijlopqxz0123456789_-+./")];
    return FAIL(&parser->error, LST_ERR_INPUT,
                "%s: this is Cas-OFFinder's input, and no list; to search its guides, without "
                "the bulges that --gaps would allow%s, run: "
                "tail -n +%ju %.200s | cut -c %zu-%zu | lstrie locate%s%s%s%.*s -m %lu GENOME -",
                name, request->mismatches > LST_MAX_MISMATCHES ? " and with fewer mismatches" : "",
                (uintmax_t)request->guide_line, is_plain ? name : "FILE", first + 1, first + size,
                has_codes ? " -d" : "", is_before ? " --pam-before" : "", pam > 0 ? " --pam " : "",
                (int)pam, request->pattern + (is_before ? 0 : size),
                request->mismatches < LST_MAX_MISMATCHES ? request->mismatches
                                                         : LST_MAX_MISMATCHES);
}

lst_status_t lsti_refuse_cas_offinder(parser_t *parser)
{
    uint64_t line = parser->text.line, below = line;
    const char *first = parser->text.at, *second = next_line(first, &below);
    site_layout_t request;
    return read_request(first, line, &request) || read_request(second, below, &request)
               ? refuse(parser, &request)
               : LST_OK;
}
