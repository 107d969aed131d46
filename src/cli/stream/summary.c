#include "cli/stream/summary.h"

#include "cli/stream/guides.h"

#include <inttypes.h>
#include <stdio.h>

/* A real peptide is hardly ever this long with only the letters of bases. */
enum { SHORTEST_OBVIOUS_DNA = 16 };

enum { USUAL_SPACER = 20 };

/* A set of letters has one bit for each, in either case. */
static uint32_t letter_bit(char letter)
{
    return (unsigned)(letter | ('a' - 'A')) - 'a' < 26 ? UINT32_C(1) << (letter & 31) : 0;
}

static inline uint64_t count_letters(lst_query_t query, const char *letters)
{
    uint32_t set = 0;
    for (; *letters; letters++)
        set |= letter_bit(*letters);
    uint64_t count = 0;
    for (uint64_t i = 0; i < query.length; i++)
        count += (set & letter_bit(((const char *)query.symbols)[i])) != 0;
    return count;
}

void add_remark(summary_t *summary, remark_t remark, const batch_t *batch, size_t item)
{
    struct remarked *remarked = &summary->remarks[remark];
    if (remarked->count++ > 0)
        return;
    const query_t *query = &batch->queries[item];
    remarked->first = batch->first + item;
    snprintf(remarked->name, sizeof remarked->name, "%.*s", (int)query->name_length, query->name);
}

static bool looks_like_dna(lst_query_t query)
{
    return query.length >= SHORTEST_OBVIOUS_DNA && count_letters(query, "ACGTUN") == query.length;
}

static bool looks_like_protein(lst_query_t query)
{
    return count_letters(query, "EFJLOPQZ") > 0 ||
           2 * count_letters(query, "I") > count_letters(query, "ACGTU");
}

void note_missed_read(summary_t *summary, bool dna, const batch_t *batch, size_t item)
{
    lst_query_t read = batch->searched[item];
    if (batch->queries[item].offset == 0 && (dna ? looks_like_protein(read) : looks_like_dna(read)))
        add_remark(summary, dna ? REMARK_PROTEIN : REMARK_DNA, batch, item);
}

/* Each symbol that matches nothing uses up one of the mismatches. */
void note_missed_pattern(summary_t *summary, const settings_t *settings, bool dna,
                         const batch_t *batch, size_t item)
{
    lst_query_t pattern = batch->searched[item];
    uint64_t tail = tail_length(settings, pattern.length); /* which may hold anything */
    if (tail > 0)
        pattern = (lst_query_t){(const char *)pattern.symbols + tail, pattern.length - tail};
    uint64_t unmatchable =
        pattern.length -
        (dna ? count_letters(pattern, "ACGTU") : count_letters(pattern, "ACDEFGHIKLMNOPQRSTUVWY"));
    uint64_t codes = unmatchable > 0 ? count_letters(pattern, dna ? "BDHIKMNRSVWY" : "BJXZ") : 0;
    for (uint64_t i = 0; settings->degenerate && unmatchable > 0 && i < pattern.length; i++)
        codes += strchr("[^]<>{,}0123456789", ((const char *)pattern.symbols)[i]) != NULL;
    if (settings->degenerate)
        unmatchable -= codes;

    if (batch->queries[item].length == 0)
        add_remark(summary, REMARK_EMPTY, batch, item);
    else if (!dna && looks_like_dna(pattern))
        add_remark(summary, REMARK_DNA, batch, item);
    else if (unmatchable <= settings->mismatches + settings->edits)
        return;
    else if (dna && looks_like_protein(pattern))
        add_remark(summary, REMARK_PROTEIN, batch, item);
    else
        add_remark(summary, codes > 0 && !settings->degenerate ? REMARK_AMBIGUOUS : REMARK_GAP,
                   batch, item);
}

/* A spacer may end like its PAM by chance, but then its own site is an exact hit. A guide with its
 * PAM has one too where a second PAM happens to follow, and only its length gives it away. */
void note_guide(summary_t *summary, const settings_t *settings, const batch_t *batch, size_t item,
                bool has_exact_hit)
{
    lst_query_t guide = batch->searched[item];
    uint64_t spacer = without_pam(settings, guide).length;
    if (settings->drop_pam && !batch->queries[item].had_pam)
        add_remark(summary, REMARK_WITHOUT_PAM, batch, item);
    else if (!settings->drop_pam && spacer < guide.length &&
             (!has_exact_hit || spacer == USUAL_SPACER))
        add_remark(summary, REMARK_WITH_PAM, batch, item);
}

void summary_merge(summary_t *summary, const summary_t *other)
{
    for (size_t i = 0; i < REMARK_COUNT; i++) {
        struct remarked *own = &summary->remarks[i];
        const struct remarked *added = &other->remarks[i];
        uint64_t count = own->count + added->count;
        if (added->count > 0 && (own->count == 0 || added->first < own->first))
            *own = *added;
        own->count = count;
    }
}

static void report_misses(const summary_t *summary)
{
    static const char *const causes[REMARK_CUT] = {
        [REMARK_EMPTY] = "empty",
        [REMARK_PROTEIN] =
            "apparently protein, while the target was read as DNA, which --alphabet sets",
        [REMARK_DNA] =
            "apparently DNA, while the target was read as protein, which --alphabet sets",
        [REMARK_AMBIGUOUS] = "with N or another ambiguity code, which needs --degenerate",
        [REMARK_GAP] = "with a gap or another symbol that matches nothing",
    };
    char list[1024] = ""; /* room for every cause, with the longest count and name */
    uint64_t total = 0;
    for (size_t i = 0, length = 0; i < REMARK_CUT; i++) {
        const struct remarked *remarked = &summary->remarks[i];
        if (remarked->count == 0)
            continue;
        length += (size_t)snprintf(list + length, sizeof list - length, "%s%" PRIu64 " %s (%s'%s')",
                                   total > 0 ? "; " : "", remarked->count, causes[i],
                                   plural(remarked->count, "", "first "), remarked->name);
        total += remarked->count;
    }
    if (total > 0)
        warning("%" PRIu64 " %s not match as given: %s", total,
                plural(total, "query could", "queries could"), list);
}

static void report_guides(const summary_t *summary, const settings_t *settings)
{
    const struct remarked *with = &summary->remarks[REMARK_WITH_PAM];
    const struct remarked *without = &summary->remarks[REMARK_WITHOUT_PAM];
    const char *end = settings->pam_before ? "start" : "end";
    if (with->count > 0)
        warning("%" PRIu64
                " %s'%s') may be written with the PAM at the %s, and then the hits are wrong; "
                "if so, add --drop-pam",
                with->count, plural(with->count, "guide (", "guides (first "), with->name, end);
    if (without->count > 0)
        warning("%" PRIu64 " %s'%s') had no PAM at the %s, and so --drop-pam took nothing off",
                without->count, plural(without->count, "guide (", "guides (first "), without->name,
                end);
}

void summary_report(const summary_t *summary, const settings_t *settings, const char *listed)
{
    report_misses(summary);
    report_guides(summary, settings);
    const struct remarked *cut = &summary->remarks[REMARK_CUT];
    if (cut->count > 0)
        warning("--max-hits %" PRIu64 " cut short the hits of %" PRIu64 " %s%s (%s'%s')",
                settings->max_hits, cut->count, listed, plural(cut->count, "", "s"),
                plural(cut->count, "in ", "first in "), cut->name);
}
