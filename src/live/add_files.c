/* Feeding the live trie from sequence files. */
#include "base/bits.h"
#include "base/status.h"
#include "construct/input.h"
#include "live/handle.h"

enum {
    SLICE = 1 << 14,         /* symbols between calls of the progress callback */
    READER_BYTES = 16 << 20, /* buffers, waiting records and the process itself */
};

static lst_status_t add_slices(lst_live_t *live, const lst_record_t *record, lst_error_t *error)
{
    const lst_live_options_t *options = &live->options;
    for (uint64_t done = 0; done < record->length; done += SLICE) {
        uint64_t left = record->length - done, length = min_u64(left, SLICE);
        uint64_t start = options->direction == LST_LEFT_TO_RIGHT ? done : left - length;
        TRY(lst_live_add(live, record->symbols + start, length, error));
        if (options->progress &&
            options->progress(options->context, LST_PHASE_READ, live->trie.stats.symbols, 0))
            return FAIL(error, LST_ERR_CANCELLED, "reading was cancelled");
    }
    return LST_OK;
}

static lst_status_t add_record(void *context, const lst_record_t *record, const char *file,
                               lst_error_t *error)
{
    lst_live_t *live = context;
    TRY(lsti_live_check_letters(live, record, file, 0, error));
    live->reading_bytes = max_u64(live->reading_bytes, READER_BYTES + record->length);
    TRY(lst_live_begin(live, record->header, error));
    TRY(add_slices(live, record, error));
    return lst_live_end(live, error);
}

static void set_alphabet(void *live, lst_alphabet_t alphabet)
{
    lsti_live_set_alphabet(live, alphabet);
}

static lst_status_t add_files(lst_live_t *live, input_files_t files, lst_error_t *error)
{
    TRY(lsti_live_check_open(live, false, error));
    lst_reader_options_t reading = {.size = sizeof reading,
                                    .warn = live->options.warn,
                                    .context = live->options.context,
                                    .keep_length = live->options.max_symbols,
                                    .role = LST_ROLE_REFERENCE};
    input_t input = {.set_alphabet = set_alphabet,
                     .accept = add_record,
                     .context = live,
                     .alphabet_is_known = live->trie.stats.alphabet != LST_ALPHABET_AUTO};
    lst_status_t status = lsti_input_files(&input, files, &reading, error);
    if (status == LST_OK)
        status = lsti_input_flush(&input, error);
    lsti_input_free(&input);
    live->reading_bytes = 0;
    /* A refused first record must not decide for the input that is tried next. */
    if (live->trie.stats.sequences == 0)
        lsti_live_set_alphabet(live, (lst_alphabet_t)live->options.alphabet);
    return status;
}

lst_status_t lst_live_add_files(lst_live_t *live, const char *const *paths, size_t count,
                                lst_error_t *error)
{
    return add_files(live, (input_files_t){paths, count, .are_labelled = false}, error);
}

lst_status_t lst_live_add_labelled_files(lst_live_t *live, const char *const *paths, size_t count,
                                         lst_error_t *error)
{
    return add_files(live, (input_files_t){paths, count, .are_labelled = true}, error);
}
