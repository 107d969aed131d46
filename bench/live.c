/* Times the live trie on a FASTA file, which it is given one symbol a call.
 *
 * The trie is grown twice. The first time gives the mean. The second reads the clock after every
 * symbol, which gives the tail, and adds the clock's own cost to each figure there. */
#include "support.h"

#include <inttypes.h>
#include <lstrie/live.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

typedef struct {
    uint64_t total_ns;
    uint64_t *laps; /* the time of each call; NULL if they are not wanted */
    size_t calls;
    uint64_t steps, most_steps; /* so far, and in one call */
    uint64_t most_steps_at[2];  /* that after 10^4 and 10^6 calls */
} timing_t;

static uint64_t now_ns(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static void end_lap(const lst_live_t *live, timing_t *timing, uint64_t *lap_start)
{
    if (!timing->laps)
        return;
    uint64_t now = now_ns();
    timing->laps[timing->calls++] = now - *lap_start;
    *lap_start = now;
    uint64_t steps = lst_live_stats(live)->steps;
    if (steps - timing->steps > timing->most_steps)
        timing->most_steps = steps - timing->steps;
    timing->steps = steps;
    if (timing->calls <= 1000000)
        timing->most_steps_at[timing->calls > 10000] = timing->most_steps;
}

/* The end of the sequence counts as a symbol. */
static void add_record(lst_live_t *live, const lst_record_t *record, bool append, timing_t *timing)
{
    uint64_t start = now_ns(), lap_start = start;
    MUST(lst_live_begin(live, record->header, &error));
    for (uint64_t i = 0; i < record->length; i++) {
        const char *symbol = &record->symbols[append ? i : record->length - 1 - i];
        MUST(lst_live_add(live, symbol, 1, &error));
        end_lap(live, timing, &lap_start);
    }
    MUST(lst_live_end(live, &error));
    end_lap(live, timing, &lap_start);
    timing->total_ns += now_ns() - start;
}

/* The first record tells the alphabet. */
static lst_live_stats_t grow(const char *path, bool append, lst_live_kind_t kind, timing_t *timing)
{
    lst_reader_t *reader;
    const lst_record_t *record;
    lst_reader_options_t reading = {.size = sizeof reading, .role = LST_ROLE_REFERENCE};
    MUST(lst_reader_open(path, &reading, &reader, &error));
    MUST(lst_reader_next(reader, &record, &error));

    lst_live_t *live;
    lst_live_options_t options = {.size = sizeof options,
                                  .kind = kind,
                                  .direction = append ? LST_LEFT_TO_RIGHT : LST_RIGHT_TO_LEFT,
                                  .alphabet = record->protein_line ? LST_ALPHABET_PROTEIN
                                                                   : LST_ALPHABET_DNA};
    MUST(lst_live_new(&options, &live, &error));
    while (record) {
        add_record(live, record, append, timing);
        MUST(lst_reader_next(reader, &record, &error));
    }
    lst_live_stats_t stats = *lst_live_stats(live);
    lst_live_free(live);
    lst_reader_close(reader);
    return stats;
}

static int compare_times(const void *left, const void *right)
{
    uint64_t one = *(const uint64_t *)left, other = *(const uint64_t *)right;
    return (one > other) - (one < other);
}

int main(int argc, char **argv)
{
    bool append = argc == 4 && strcmp(argv[2], "append") == 0;
    if (argc != 4 || (!append && strcmp(argv[2], "prepend") != 0))
        die("usage: live lst|real-time prepend|append FASTA");
    lst_live_kind_t kind = strcmp(argv[1], "lst") == 0 ? LST_LIVE_LST : LST_LIVE_REAL_TIME;
    timing_t whole = {0};
    lst_live_stats_t stats = grow(argv[3], append, kind, &whole);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);

    size_t calls = stats.symbols + stats.sequences;
    timing_t each = {.laps = allocate(calls, sizeof *each.laps)};
    memset(each.laps, 1, calls * sizeof *each.laps); /* or its page faults would be timed */
    grow(argv[3], append, kind, &each);
    qsort(each.laps, calls, sizeof *each.laps, compare_times);

    double symbols = (double)stats.symbols;
    printf("seconds\t%.3f\n", (double)whole.total_ns / 1e9);
    printf("mean_ns\t%.0f\n", (double)whole.total_ns / symbols);
    printf("p9999_ns\t%" PRIu64 "\n", each.laps[calls - 1 - calls / 10000]);
    printf("worst_ns\t%" PRIu64 "\n", each.laps[calls - 1]);
    /* The whole process's peak, so with the reader's copy of the longest record. */
    printf("bytes_per_symbol\t%.1f\n", (double)usage.ru_maxrss * 1024 / symbols);
    printf("steps_per_symbol\t%.1f\n", (double)stats.steps / symbols);
    printf("most_steps_small\t%" PRIu64 "\n", each.most_steps_at[0]);
    printf("most_steps_large\t%" PRIu64 "\n", each.most_steps_at[1]);
    printf("type1_nodes\t%" PRIu64 "\n", stats.type1_nodes);
    printf("type2_nodes\t%" PRIu64 "\n", stats.type2_nodes);
    printf("plus_nodes\t%" PRIu64 "\n", stats.plus_nodes);
    free(each.laps);
    finish_output();
    return 0;
}
