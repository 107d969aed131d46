#include "support/naive_search.h"

#include <ctype.h>
#include <stdio.h>

enum { NO_HIT = 1000 };

static bool letter_fits(const reference_t *reference, uint64_t flags, char wanted, char letter)
{
    static const char *const bases[] = {"RAG",  "YCT",  "SCG",  "WAT",  "KGT",   "MAC",
                                        "BCGT", "DAGT", "HACT", "VACG", "NACGT", NULL};
    static const char *const residues[] = {"BDN", "JIL", "ZEQ", "XACDEFGHIKLMNOPQRSTUVWY", NULL};
    if (wanted == letter || (flags & LST_SEARCH_IL && strchr("IL", wanted) && strchr("IL", letter)))
        return true;
    const char *const *code = reference->alphabet == LST_ALPHABET_PROTEIN ? residues : bases;
    for (; flags & LST_SEARCH_DEGENERATE && *code; code++)
        if (**code == wanted && strchr(*code + 1, letter))
            return true;
    return false;
}

const char *naive_last(const char *at, uint64_t flags)
{
    return *at == '[' && flags & LST_SEARCH_DEGENERATE ? strchr(at, ']') : at;
}

bool naive_fits(const reference_t *reference, uint64_t flags, const char *at, char letter)
{
    const char *last = naive_last(at, flags);
    if (last == at)
        return letter_fits(reference, flags, *at, letter);
    bool is_listed = false;
    for (const char *member = at + 1; member < last; member++)
        is_listed |= letter_fits(reference, flags, *member, letter);
    return is_listed != (at[1] == '^');
}

static size_t pam_length(const lst_search_options_t *options)
{
    return options->pam ? strcspn(options->pam, ",") : 0;
}

size_t naive_length(const char *pattern, const lst_search_options_t *options)
{
    size_t length = 0;
    for (const char *at = pattern; *at; at = naive_last(at, options->flags) + 1)
        length++;
    return length > 0 ? length + pam_length(options) : 0;
}

bool naive_pam(const reference_t *reference, const char *pams, const char *site)
{
    for (size_t length = strcspn(pams, ",");; pams += length + 1) {
        size_t i = 0;
        while (i < length && letter_fits(reference, LST_SEARCH_DEGENERATE, pams[i], site[i]))
            i++;
        if (i == length || !pams[length])
            return i == length;
    }
}

/* `site` is in capitals, and on the strand of the hit. */
static unsigned mismatches_in(const reference_t *reference, const char *pattern,
                              const lst_search_options_t *options, const char *site, size_t length)
{
    size_t guide = length - pam_length(options);
    bool pam_first = options->flags & LST_SEARCH_PAM_BEFORE;
    if (options->pam && !naive_pam(reference, options->pam, pam_first ? site : site + guide))
        return NO_HIT;
    site += pam_first ? length - guide : 0;
    unsigned mismatches = 0;
    for (size_t i = 0; i < guide && mismatches <= options->mismatches; i++) {
        if (!naive_fits(reference, options->flags, pattern, site[i]))
            mismatches += i < options->exact_start || guide - i <= options->exact_end ? NO_HIT : 1;
        pattern = naive_last(pattern, options->flags) + 1;
    }
    return mismatches;
}

bool naive_cut(const char *enzyme, const char *protein, size_t place)
{
    if (place == 0 || !protein[place] || (place == 1 && toupper(*protein) == 'M'))
        return true;
    int left = toupper(protein[place - 1]), right = toupper(protein[place]);
    if (left == '*' || right == '*')
        return true;
    if (strcmp(enzyme, "V8-DE") == 0)
        return strchr("BDEZ", left) && right != 'P';
    if (strcmp(enzyme, "thermolysin") == 0)
        return !strchr("DE", left) && strchr("AFILMV", right) && !strchr("Pp*", protein[place + 1]);
    if (strcmp(enzyme, "glutamyl endopeptidase") == 0)
        return left == 'E' && place > 1 && !strchr("Ee*", protein[place - 2]);
    if (strcmp(enzyme, "asp-n") == 0)
        return right == 'D';
    return strchr(strcmp(enzyme, "trypsin") == 0 ? "KR" : "FLWY", left) && right != 'P';
}

/* Copies a site in capitals. False if there can be no hit there. */
static bool take_site(const reference_t *reference, const lst_search_options_t *options,
                      const char *text, size_t size, size_t start, size_t length, char *site)
{
    if (length > size || (start + length > size && !(options->flags & LST_SEARCH_CIRCULAR)))
        return false;
    for (size_t i = 0; i < length; i++) {
        char letter = text[(start + i) % size];
        site[i] = (char)toupper(letter);
        if (!is_matchable(reference, site[i]) ||
            (options->flags & LST_SEARCH_UNMASKED && site[i] != letter))
            return false;
    }
    return !options->enzyme || naive_cut(options->enzyme, text, start) +
                                       naive_cut(options->enzyme, text, start + length) >=
                                   (options->flags & LST_SEARCH_ONE_CUT ? 1 : 2);
}

hits_t naive_search(const reference_t *reference, const char *pattern,
                    const lst_search_options_t *options)
{
    hits_t hits = {0};
    size_t length = naive_length(pattern, options);
    char *site = allocate(length + 1, 1);
    for (size_t number = 0; length > 0 && number < reference->count; number++)
        for (size_t start = 0, size = strlen(reference->sequences[number]); start < size; start++) {
            if (!take_site(reference, options, reference->sequences[number], size, start, length,
                           site))
                continue;
            char *reversed = reverse_complement(site, length);
            for (lst_strand_t on = LST_STRAND_FORWARD; on <= LST_STRAND_REVERSE; on++) {
                unsigned mismatches =
                    mismatches_in(reference, pattern, options,
                                  on == LST_STRAND_FORWARD ? site : reversed, length);
                if (searches(reference, options->strand, on) && mismatches <= options->mismatches)
                    add_hit(&hits, (lst_hit_t){number, start, on, mismatches});
            }
            free(reversed);
        }
    free(site);
    return hits;
}

static int compare_quality(const void *first, const void *second)
{
    const lst_hit_t *a = first, *b = second;
    return a->mismatches != b->mismatches ? (int)a->mismatches - (int)b->mismatches
                                          : compare_hits(a, b);
}

void keep_best(hits_t *hits, uint64_t most)
{
    if (most == 0 || hits->count <= most)
        return;
    qsort(hits->at, hits->count, sizeof *hits->at, compare_quality);
    hits->count = most;
    qsort(hits->at, hits->count, sizeof *hits->at, compare_hits);
}

static uint64_t sometimes(uint64_t *seed, uint64_t flag)
{
    return random_below(seed, 3) == 0 ? flag : 0;
}

lst_search_options_t random_options(uint64_t *seed, const reference_t *reference,
                                    unsigned mismatches)
{
    static const char *const pams[] = {"NGG", "N", "TTV", "NAG,NTA,WTT", "A,T"};
    static const char *const enzymes[] = {"trypsin", "asp-n",       "chymotrypsin",
                                          "V8-DE",   "thermolysin", "glutamyl endopeptidase"};
    bool protein = reference->alphabet == LST_ALPHABET_PROTEIN;
    lst_search_options_t options = {.size = sizeof options};
    options.mismatches = (uint32_t)random_below(seed, mismatches + 1);
    options.strand = random_strand(seed, reference);
    options.max_hits = sometimes(seed, random_below(seed, 80));
    options.exact_end = sometimes(seed, random_below(seed, 8));
    options.exact_start = sometimes(seed, random_below(seed, 8));
    options.flags = sometimes(seed, LST_SEARCH_DEGENERATE);
    options.flags |= sometimes(seed, LST_SEARCH_UNMASKED);
    options.flags |= sometimes(seed, protein ? LST_SEARCH_IL : 0);
    if (protein && random_below(seed, 2)) {
        options.enzyme = enzymes[random_below(seed, COUNT_OF(enzymes))];
        options.flags |= sometimes(seed, LST_SEARCH_ONE_CUT);
        return options;
    }
    options.flags |= sometimes(seed, LST_SEARCH_CIRCULAR);
    if (!protein && random_below(seed, 3) == 0) {
        options.pam = pams[random_below(seed, COUNT_OF(pams))];
        options.flags |= sometimes(seed, LST_SEARCH_PAM_BEFORE);
    }
    return options;
}

/* Takes over `pattern`, and replaces one of its letters. */
static char *with_class(uint64_t *seed, const reference_t *reference, char *pattern)
{
    size_t length = strlen(pattern), at = random_below(seed, length), size = length + 8;
    char *others =
        random_text(seed, reference->alphabet == LST_ALPHABET_PROTEIN ? "AIYJ" : "ACGTR", 2);
    char *classed = allocate(size, 1);
    snprintf(classed, size, "%.*s[%c%s]%s", (int)at, pattern,
             random_below(seed, 2) || !isalpha(pattern[at]) ? '^' : pattern[at], others,
             pattern + at + 1);
    free(others);
    free(pattern);
    return classed;
}

char *random_pattern(uint64_t *seed, const reference_t *reference)
{
    size_t length = random_below(seed, random_below(seed, 3) ? 24 : 120);
    char *pattern = random_query(seed, reference, length);
    const char *circle = reference->sequences[0];
    for (size_t i = 0, size = strlen(circle), turn = random_below(seed, 3);
         !turn && size && i < length; i++)
        pattern[i] = circle[(i + (size - 1) * (length / 2)) % size];
    const char *codes = reference->alphabet == LST_ALPHABET_PROTEIN ? "BJZXIL" : "RYSWKMBDHVN";
    for (size_t changes = random_below(seed, 2) * random_below(seed, 4); length > 0 && changes > 0;
         changes--)
        pattern[random_below(seed, length)] = codes[random_below(seed, strlen(codes))];
    return length > 0 && random_below(seed, 4) == 0 ? with_class(seed, reference, pattern)
                                                    : pattern;
}

reference_t soft_masked(uint64_t *seed, const reference_t *reference)
{
    reference_t masked = *reference;
    for (size_t number = 0; number < masked.count; number++) {
        char *text = masked.sequences[number] = strdup(reference->sequences[number]);
        for (bool is_lower = random_below(seed, 4) == 0; *text; text++) {
            is_lower ^= random_below(seed, is_lower ? 5 : 60) == 0;
            *text = (char)(is_lower ? tolower(*text) : *text);
        }
    }
    return masked;
}

int receive_listing(void *context, const lst_listing_t *listing)
{
    received_t *received = context;
    REQUIRE(listing->item == received->items || listing->item + 1 == received->items,
            "an item is out of order");
    received->items = listing->item + 1;
    received->totals[listing->item] = listing->total;
    received->lengths[listing->item] = listing->length;
    for (size_t i = 0; i < listing->count; i++)
        add_hit(&received->hits[listing->item], listing->hits[i]);
    return 0;
}

void require_counts(const hits_t *hits, const uint64_t *counts, unsigned most, const char *pattern)
{
    for (unsigned mismatches = 0; mismatches <= most; mismatches++) {
        uint64_t count = 0;
        for (size_t i = 0; i < hits->count; i++)
            count += hits->at[i].mismatches == mismatches;
        REQUIRE(counts[mismatches] == count, "%s: a count by mismatches differs", pattern);
    }
}
