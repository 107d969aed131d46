#include "support/naive_gaps.h"

#include <ctype.h>

enum { FAR = 1000, COUNTS = LST_MAX_MISMATCHES + 1, LONGEST = 512 };

/* One strand of a sequence and a pattern, both in the order in which they are read. */
typedef struct {
    const reference_t *reference;
    const lst_search_options_t *options;
    char *text; /* in capitals; of a circle, many turns */
    int size, length, pam, exact_start, exact_end;
    const char *positions[LONGEST];
    bool is_mirrored; /* the PAM comes first, and so both are read backwards */
} task_t;

typedef struct {
    int differences, gaps, length;
} best_t;

void add_naive_site(naive_sites_t *sites, naive_site_t site)
{
    if ((sites->count & (sites->count - 1)) == 0)
        sites->at = realloc(sites->at, (2 * sites->count + 1) * sizeof site);
    REQUIRE(sites->at, "out of memory");
    sites->at[sites->count++] = site;
}

static int order_of(best_t a, best_t b)
{
    return a.differences != b.differences ? a.differences - b.differences : a.gaps - b.gaps;
}

static bool is_better(best_t a, best_t b)
{
    return order_of(a, b) != 0 ? order_of(a, b) < 0 : a.length < b.length;
}

static bool is_run(const task_t *task, int start, int end)
{
    while (start < end && start < task->size && is_matchable(task->reference, task->text[start]))
        start++;
    return start >= end;
}

static bool pam_follows(const task_t *task, int end)
{
    char site[32];
    if (!is_run(task, end, end + task->pam))
        return false;
    for (int i = 0; i < task->pam; i++)
        site[task->is_mirrored ? task->pam - 1 - i : i] = task->text[end + i];
    return task->pam == 0 || naive_pam(task->reference, task->options->pam, site);
}

static void lower(int *cell, int value)
{
    *cell = value < *cell ? value : *cell;
}

/* The fewest mismatches, by the symbols that only the pattern has and that only the text has. */
typedef struct {
    int cells[COUNTS + 1][COUNTS + 1];
} row_t;

static void clear_row(row_t *row, int gaps)
{
    for (int inserted = 0; inserted <= gaps; inserted++)
        for (int deleted = 0; inserted + deleted <= gaps; deleted++)
            row->cells[inserted][deleted] = FAR;
}

/* Takes every step out of the cells that have passed `done` symbols of the pattern. False if none
 * of them is within the limits. */
static bool leave_row(const task_t *task, int start, int done, row_t *row, row_t *next,
                      best_t *bests)
{
    int most = (int)task->options->mismatches, gaps = (int)task->options->gaps;
    bool may_delete = done >= task->exact_start && task->length - done >= task->exact_end;
    bool is_loose = done >= task->exact_start && task->length - done > task->exact_end, any = false;
    for (int inserted = 0; inserted <= gaps; inserted++)
        for (int deleted = 0; inserted + deleted <= gaps; deleted++) {
            int cell = row->cells[inserted][deleted], at = start + done - inserted + deleted;
            best_t here = {cell + inserted + deleted, inserted + deleted, at - start};
            if (here.differences > most)
                continue;
            any = true;
            bool goes_on = is_run(task, at, at + 1);
            if (goes_on && may_delete && here.gaps < gaps)
                lower(&row->cells[inserted][deleted + 1], cell);
            if (done == task->length) {
                if (at > start && pam_follows(task, at) && is_better(here, bests[at]))
                    bests[at] = here;
                continue;
            }
            if (is_loose && here.gaps < gaps)
                lower(&next->cells[inserted + 1][deleted], cell);
            if (goes_on && naive_fits(task->reference, task->options->flags, task->positions[done],
                                      task->text[at]))
                lower(&next->cells[inserted][deleted], cell);
            else if (goes_on && is_loose)
                lower(&next->cells[inserted][deleted], cell + 1);
        }
    return any;
}

static best_t *best_of_each_end(const task_t *task)
{
    best_t *bests = allocate((size_t)task->size + 1, sizeof *bests);
    for (int end = 0; end <= task->size; end++)
        bests[end].differences = FAR;
    for (int start = 0; start < task->size; start++) {
        row_t rows[2];
        clear_row(&rows[0], (int)task->options->gaps);
        rows[0].cells[0][0] = 0;
        for (int done = 0; done <= task->length; done++) {
            clear_row(&rows[~done & 1], (int)task->options->gaps);
            if (!leave_row(task, start, done, &rows[done & 1], &rows[~done & 1], bests))
                break;
        }
    }
    return bests;
}

static bool remains(const task_t *task, const best_t *bests, int end)
{
    int gaps = (int)task->options->gaps;
    if (bests[end].differences == FAR)
        return false;
    for (int other = end < gaps ? 0 : end - gaps; other <= end + gaps && other <= task->size;
         other++)
        if (order_of(bests[other], bests[end]) < 0 &&
            is_run(task, other < end ? other : end, other < end ? end : other))
            return false;
    return true;
}

/* Whether a site passes the filters that come after the rule. */
static bool is_kept(const task_t *task, const char *written, size_t start, size_t length)
{
    const lst_search_options_t *options = task->options;
    size_t size = strlen(written);
    for (size_t i = 0; options->flags & LST_SEARCH_UNMASKED && i < length; i++)
        if (islower(written[(start + i) % size]))
            return false;
    return length <= size &&
           (!options->enzyme || naive_cut(options->enzyme, written, start) +
                                        naive_cut(options->enzyme, written, start + length) >=
                                    (options->flags & LST_SEARCH_ONE_CUT ? 1 : 2));
}

/* A circle is unrolled far beyond what any hit of its middle turn depends on. */
static void search_strand(task_t *task, size_t number, lst_strand_t strand, naive_sites_t *sites)
{
    const char *written = task->reference->sequences[number];
    int size = (int)strlen(written);
    bool is_circle = task->options->flags & LST_SEARCH_CIRCULAR && size >= task->length + task->pam;
    int margin = is_circle ? 2 * (task->length + task->pam) + 8 * (int)task->options->gaps : 0;
    bool is_backwards = (strand == LST_STRAND_REVERSE) != task->is_mirrored;
    task->size = size + 2 * margin;
    task->text = allocate((size_t)task->size + 1, 1);
    for (int i = 0; i < task->size; i++) {
        int letter = toupper(written[((i - margin) % size + size) % size]);
        if (strand == LST_STRAND_REVERSE && strchr("ACGT", letter))
            letter = (unsigned char)"TGCA"[strcspn("ACGT", (char[]){(char)letter, '\0'})];
        task->text[is_backwards ? task->size - 1 - i : i] = (char)letter;
    }
    best_t *bests = best_of_each_end(task);
    int *winners = allocate((size_t)task->size + 1, sizeof *winners); /* the end for each start */
    for (int end = 1; end <= task->size; end++) {
        int *winner = &winners[end - bests[end].length];
        if (remains(task, bests, end) && (*winner == 0 || is_better(bests[end], bests[*winner])))
            *winner = end;
    }
    for (int first = 0; first < task->size; first++) {
        best_t best = bests[winners[first]];
        int length = best.length + task->pam;
        int start = (is_backwards ? task->size - first - length : first) - margin;
        if (winners[first] > 0 && start >= 0 && start < size &&
            is_kept(task, written, (size_t)start, (size_t)length))
            add_naive_site(
                sites, (naive_site_t){{number, (uint64_t)start, strand, (uint32_t)best.differences},
                                      (uint64_t)length,
                                      (uint32_t)best.gaps});
    }
    free(winners);
    free(bests);
    free(task->text);
}

naive_sites_t naive_sites(const reference_t *reference, const char *pattern,
                          const lst_search_options_t *options)
{
    task_t task = {reference, options, .is_mirrored = options->flags & LST_SEARCH_PAM_BEFORE};
    task.pam = options->pam ? (int)strcspn(options->pam, ",") : 0;
    task.exact_start = (int)(task.is_mirrored ? options->exact_end : options->exact_start);
    task.exact_end = (int)(task.is_mirrored ? options->exact_start : options->exact_end);
    task.length = *pattern ? (int)naive_length(pattern, options) - task.pam : 0;
    task.exact_start = task.exact_start < task.length ? task.exact_start : task.length;
    task.exact_end = task.exact_end < task.length ? task.exact_end : task.length;
    REQUIRE(task.length <= LONGEST, "the pattern is too long");
    for (int i = 0; i < task.length; i++, pattern = naive_last(pattern, options->flags) + 1)
        task.positions[task.is_mirrored ? task.length - 1 - i : i] = pattern;
    naive_sites_t sites = {0};
    for (size_t number = 0; task.length > 0 && number < reference->count; number++)
        for (lst_strand_t strand = LST_STRAND_FORWARD; strand <= LST_STRAND_REVERSE; strand++)
            if (searches(reference, options->strand, strand))
                search_strand(&task, number, strand, &sites);
    if (sites.count > 0)
        qsort(sites.at, sites.count, sizeof *sites.at, compare_hits);
    return sites;
}

char *with_edits(uint64_t *seed, const reference_t *reference, char *pattern, unsigned edits)
{
    size_t length = strlen(pattern);
    char *edited = memcpy(allocate(length + edits + 1, 1), pattern, length + 1);
    free(pattern);
    for (edits = (unsigned)random_below(seed, edits + 1); edits > 0 && length > 1; edits--) {
        char *at = edited + random_below(seed, length);
        if (strchr(at, ']'))
            continue;
        bool inserts = random_below(seed, 2);
        memmove(at + inserts, at + !inserts, strlen(at + !inserts) + 1);
        if (inserts)
            *at = (reference->alphabet == LST_ALPHABET_PROTEIN ? "AKLY"
                                                               : "ACGT")[random_below(seed, 4)];
        length = strlen(edited);
    }
    return edited;
}
