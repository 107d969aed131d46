/* lstrie watch: says of each read, as it arrives, how much of it the earlier ones hold. */
#include "cli/target.h"
#include "program/buffer.h"
#include "program/output.h"
#include "program/pipes.h"

#include <ctype.h>
#include <inttypes.h>
#include <lstrie/live.h>

static const option_t MIN_LENGTH_OPTION = {
    .letter = 'l',
    .name = "min-length",
    .value = "N",
    .help = "the shortest match whose bases are counted [20]",
    SETS(OPTION_NUMBER, min_length),
    .initial = 20,
    .least = 1,
    .most = UINT64_MAX,
};

static const option_t WINDOW_OPTION = {
    .name = "window",
    .value = "N",
    .help = "remember only the last N records [all]",
    SETS(OPTION_NUMBER, window),
    .least = 1,
    .most = UINT64_MAX,
};

typedef struct watcher {
    const settings_t *settings;
    lst_live_t *live; /* made for the first record that has letters */
    bool dna;
    uint64_t seen; /* records, since then */
    buffer_t letters, mirror, lengths, covered;
    uint64_t longest;
} watcher_t;

static void start_trie(watcher_t *watcher, const lst_record_t *first)
{
    const settings_t *settings = watcher->settings;
    lst_live_options_t options = {.size = sizeof options,
                                  .kind = LST_LIVE_REAL_TIME,
                                  .alphabet = (uint32_t)settings->alphabet,
                                  .memory =
                                      settings->memory ? settings->memory : lst_default_memory()};
    if (options.alphabet == LST_ALPHABET_AUTO)
        options.alphabet = lst_alphabet_of(first->symbols, first->length);
    watcher->dna = options.alphabet == LST_ALPHABET_DNA;
    MUST(lst_live_new(&options, &watcher->live, &error));
}

/* As in any query, a letter that is foreign to the alphabet matches nothing. */
static void copy_letters(watcher_t *watcher, const lst_record_t *record)
{
    static const char BASES[] = "ACGTU", COMPLEMENTS[] = "TGCAA";
    char *letters = buffer_as_array(&watcher->letters, record->length, 1);
    char *mirror = buffer_as_array(&watcher->mirror, record->length, 1);
    memcpy(letters, record->symbols, record->length);
    for (uint64_t i = 0; watcher->dna && i < record->length; i++) {
        const char *base = strchr(BASES, toupper((unsigned char)letters[i]));
        letters[i] = *(base ? base : "N");
        mirror[record->length - 1 - i] = *(base ? &COMPLEMENTS[base - BASES] : "N");
    }
}

static void match_strand(watcher_t *watcher, const buffer_t *letters, bool mirrored)
{
    size_t length = letters->size;
    uint64_t *lengths = buffer_as_array(&watcher->lengths, length, sizeof *lengths);
    MUST(lst_automaton_follow(watcher->live, &(lst_state_t){0},
                              (lst_query_t){letters->bytes, length}, lengths, &error));
    uint64_t reach = 0; /* how far back from here a long match goes */
    for (size_t i = length; i-- > 0; reach -= reach > 0) {
        if (lengths[i] > watcher->longest)
            watcher->longest = lengths[i];
        if (lengths[i] >= watcher->settings->min_length)
            reach = lengths[i];
        if (reach > 0)
            watcher->covered.bytes[mirrored ? length - 1 - i : i] = 1;
    }
}

static void answer(watcher_t *watcher, const lst_record_t *record, output_t *output)
{
    watcher->longest = 0;
    char *covered =
        memset(buffer_as_array(&watcher->covered, record->length, 1), 0, record->length);
    if (watcher->live) {
        copy_letters(watcher, record);
        match_strand(watcher, &watcher->letters, false);
        if (watcher->dna)
            match_strand(watcher, &watcher->mirror, true);
    }
    uint64_t count = 0;
    for (size_t i = 0; i < record->length; i++)
        count += covered[i] != 0;
    output_print(output, "%.*s\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", (int)record->name_length,
                 record->header, record->length, watcher->longest, count);
}

static lst_status_t remember(watcher_t *watcher, lst_error_t *error)
{
    lst_live_t *live = watcher->live;
    uint64_t window = watcher->settings->window;
    lst_status_t status = LST_OK;
    if (window && watcher->seen >= window)
        status = lst_live_remove(live, watcher->seen - window, error);
    watcher->seen++;
    if (status == LST_OK)
        status = lst_live_begin(live, "read", error);
    if (status == LST_OK)
        status = lst_live_add(live, watcher->letters.bytes, watcher->letters.size, error);
    return status == LST_OK ? lst_live_end(live, error) : status;
}

static void watch_file(watcher_t *watcher, relay_t *relay, const char *path, output_t *output)
{
    const settings_t *settings = watcher->settings;
    lst_reader_options_t options = {.size = sizeof options,
                                    .warn = relay_warning,
                                    .alphabet = settings->alphabet,
                                    .column = settings->column,
                                    .eager = true,
                                    .name = input_name(path)};
    lst_reader_t *reader;
    MUST(lst_reader_open(relay_next(relay, path), &options, &reader, &error));
    for (;;) {
        const lst_record_t *record;
        MUST(lst_reader_next(reader, &record, &error));
        if (!record)
            break;
        if (!watcher->live && record->length > 0)
            start_trie(watcher, record);
        answer(watcher, record, output);
        lst_error_t error;
        if (watcher->live && remember(watcher, &error) != LST_OK)
            fail("%s: line %" PRIu64 ": %s; %s", input_name(path), record->line, error.message,
                 settings->window ? "a smaller --window takes less"
                                  : "--window N keeps only the last N records");
    }
    lst_reader_close(reader);
}

static void run(const settings_t *settings)
{
    check_inputs(settings->operands, settings->output);
    for (size_t i = 0; i < settings->operands.count; i++)
        refuse_index(settings->operands.at[i], "watch takes reads");
    output_t output = output_open(settings->output);
    watcher_t watcher = {.settings = settings};

    relay_t *relay = relay_start(settings->operands);
    for (size_t i = 0; i < settings->operands.count; i++)
        watch_file(&watcher, relay, settings->operands.at[i], &output);
    relay_finish(relay);
    output_close(&output);
    lst_live_free(watcher.live);
    buffer_free(&watcher.letters);
    buffer_free(&watcher.mirror);
    buffer_free(&watcher.lengths);
    buffer_free(&watcher.covered);
}

const command_t WATCH_COMMAND = {
    .name = "watch",
    .summary = "say how much of each arriving read the earlier ones hold",
    .synopsis = "[OPTION...] READS...",
    .description =
        "Writes a line for each record as it arrives: its name, its length, its longest\n"
        "match in the earlier records on either strand, and how many of its bases lie in\n"
        "such matches of at least -l. The first record tells the alphabet.",
    .example = "tail -n +1 -f run.fastq | lstrie watch --window 10000 -",
    OPTIONS(&MIN_LENGTH_OPTION, &WINDOW_OPTION, &MEMORY_OPTION, &COLUMN_OPTION, &NAME_COLUMN_OPTION,
            &ALPHABET_OPTION, &OUTPUT_OPTION),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
