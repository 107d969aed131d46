/* Feeding the live trie from sequence files. Until the alphabet is known, records are held back. */
#include "base/status.h"
#include "live/handle.h"

#include <inttypes.h>
#include <lstrie/reader.h>
#include <string.h>

enum {
    SLICE = 1 << 16, /* symbols between calls of the progress callback */
};

typedef struct {
    const char *path;
    lst_record_t record;
    char *copy; /* of its header and symbols */
} held_record_t;

typedef struct {
    lst_live_t *live;
    VECTOR(held_record_t) held;
    uint64_t counts[256], sampled;
} feeder_t;

static const char *file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static lst_status_t check_record(const lst_live_t *live, const char *path,
                                 const lst_record_t *record, lst_error_t *error)
{
    uint64_t limit = live->options.max_symbols;
    if (record->length > limit - live->trie.stats.symbols)
        return FAIL(error, LST_ERR_LIMIT,
                    "%s: line %" PRIu64 ": more than %" PRIu64 " symbols for the live trie",
                    file_name(path), record->line, limit);
    if (record->protein_line && live->trie.stats.alphabet == LST_ALPHABET_DNA)
        return FAIL(error, LST_ERR_INPUT, "%s: line %" PRIu64 ": a letter that DNA cannot hold",
                    file_name(path), record->protein_line);
    return LST_OK;
}

static lst_status_t add_slices(lst_live_t *live, const lst_record_t *record, lst_error_t *error)
{
    const lst_live_options_t *options = &live->options;
    for (uint64_t done = 0; done < record->length; done += SLICE) {
        uint64_t left = record->length - done, length = left < SLICE ? left : SLICE;
        uint64_t start = options->direction == LST_LEFT_TO_RIGHT ? done : left - length;
        TRY(lst_live_add(live, record->symbols + start, length, error));
        if (options->progress &&
            options->progress(options->context, LST_PHASE_READ, live->trie.stats.symbols, 0))
            return FAIL(error, LST_ERR_CANCELLED, "reading was cancelled");
    }
    return LST_OK;
}

static lst_status_t add_record(lst_live_t *live, const char *path, const lst_record_t *record,
                               lst_error_t *error)
{
    TRY(check_record(live, path, record, error));
    TRY(lst_live_begin(live, record->header, error));
    TRY(add_slices(live, record, error));
    return lst_live_end(live, error);
}

static bool hold(feeder_t *feeder, const char *path, const lst_record_t *record)
{
    size_t header_size = record->header_length + 1;
    held_record_t held = {path, *record, malloc(header_size + record->length)};
    if (!held.copy)
        return false;
    held.record.header = memcpy(held.copy, record->header, header_size);
    held.record.symbols = memcpy(held.copy + header_size, record->symbols, record->length);
    if (vector_push(&feeder->held, held))
        return true;
    free(held.copy);
    return false;
}

static lst_status_t settle_alphabet(feeder_t *feeder, lst_error_t *error)
{
    lsti_live_set_alphabet(feeder->live, lsti_detect_alphabet(feeder->counts));
    for (size_t i = 0; i < feeder->held.count; i++)
        TRY(add_record(feeder->live, feeder->held.at[i].path, &feeder->held.at[i].record, error));
    return LST_OK;
}

static bool is_sampling(const feeder_t *feeder)
{
    return feeder->live->trie.stats.alphabet == LST_ALPHABET_AUTO;
}

static lst_status_t feed_record(feeder_t *feeder, const char *path, const lst_record_t *record,
                                lst_error_t *error)
{
    if (is_sampling(feeder)) {
        TRY(check_record(feeder->live, path, record, error));
        for (uint64_t i = 0; i < record->length && feeder->sampled < ALPHABET_SAMPLE; i++) {
            feeder->counts[(uint8_t)record->symbols[i]]++;
            feeder->sampled++;
        }
        if (feeder->sampled < ALPHABET_SAMPLE)
            return hold(feeder, path, record) ? LST_OK : FAIL_MEMORY(error);
        TRY(settle_alphabet(feeder, error));
    }
    return add_record(feeder->live, path, record, error);
}

static lst_status_t feed_file(feeder_t *feeder, const char *path, lst_error_t *error)
{
    const lst_live_options_t *own = &feeder->live->options;
    lst_reader_options_t options = {.size = sizeof options,
                                    .warn = own->warn,
                                    .context = own->context,
                                    .keep_length = own->max_symbols,
                                    .role = LST_ROLE_REFERENCE};
    lst_reader_t *reader;
    TRY(lst_reader_open(path, &options, &reader, error));
    const lst_record_t *record;
    lst_status_t status;
    do {
        status = lst_reader_next(reader, &record, error);
    } while (status == LST_OK && record &&
             (status = feed_record(feeder, path, record, error)) == LST_OK);
    lst_reader_close(reader);
    return status;
}

lst_status_t lst_live_add_files(lst_live_t *live, const char *const *paths, size_t count,
                                lst_error_t *error)
{
    TRY(lsti_live_check_open(live, false, error));
    feeder_t feeder = {.live = live};
    lst_status_t status = LST_OK;
    for (size_t i = 0; i < count && status == LST_OK; i++)
        status = feed_file(&feeder, paths[i], error);
    if (status == LST_OK && is_sampling(&feeder) && feeder.held.count > 0)
        status = settle_alphabet(&feeder, error);
    for (size_t i = 0; i < feeder.held.count; i++)
        free(feeder.held.at[i].copy);
    vector_free(&feeder.held);
    return status;
}
