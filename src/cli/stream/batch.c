#include "cli/stream/batch.h"

#include "cli/stream/guides.h"

/* A batch of long names ends early too. */
enum { MAX_BATCH_BYTES = 4 << 20 };

enum { LONG_QUERY = 1 << 20, OUTWEIGHS = 4 };

static lst_status_t try_patterns(const settings_t *settings, uint64_t alphabet, lst_error_t *error)
{
    words_t patterns = settings->patterns;
    lst_reader_options_t options = {
        .size = sizeof options, .alphabet = alphabet, .classes = settings->degenerate};
    lst_reader_t *reader;
    lst_status_t status =
        lst_reader_open_patterns(patterns.at, patterns.count, &options, &reader, error);
    for (const lst_record_t *record = NULL; status == LST_OK;)
        if ((status = lst_reader_next(reader, &record, error)) == LST_OK && !record)
            break;
    lst_reader_close(reader);
    return status;
}

void check_patterns(const settings_t *settings, uint64_t alphabet)
{
    lst_error_t error;
    if (try_patterns(settings, alphabet, &error) == LST_OK)
        return;
    if (alphabet != LST_ALPHABET_AUTO ||
        (try_patterns(settings, LST_ALPHABET_DNA, NULL) != LST_OK &&
         try_patterns(settings, LST_ALPHABET_PROTEIN, NULL) != LST_OK))
        fail_usage("%s", error.message);
}

static void relay_note(void *context, const char *message)
{
    (void)context;
    note("%s", message);
}

query_source_t source_open(const settings_t *settings, batching_t batching, uint64_t alphabet)
{
    query_source_t source = {
        .settings = settings,
        .batching = batching,
        .options = {.size = sizeof source.options,
                    .warn = relay_warning,
                    .keep_length = batching.keep_length,
                    .role = batching.pairs ? LST_ROLE_PAIRS : LST_ROLE_QUERIES,
                    .alphabet = alphabet,
                    .column = settings->column,
                    .name_column = settings->name_column,
                    .note = settings->quiet ? NULL : relay_note,
                    .classes = settings->degenerate},
        .paths = {settings->operands.at + 1, settings->operands.count - 1},
    };
    source.relay = relay_start(source.paths);
    words_t patterns = settings->patterns;
    MUST(lst_reader_open_patterns(patterns.at, patterns.count, &source.options, &source.reader,
                                  &error));
    return source;
}

void source_close(query_source_t *source)
{
    free(source->ahead.at);
    if (source->error.status != LST_OK)
        fail("%s", source->error.message);
    relay_finish(source->relay);
}

static void open_next_file(query_source_t *source)
{
    source->paths.count--;
    const char *path = *source->paths.at++;
    source->options.name = input_name(path);
    lst_reader_open(relay_next(source->relay, path), &source->options, &source->reader,
                    &source->error);
}

static const lst_record_t *next_record(query_source_t *source)
{
    while (source->error.status == LST_OK && (source->reader || source->paths.count > 0)) {
        const lst_record_t *record;
        if (!source->reader) {
            open_next_file(source);
        } else if (lst_reader_next(source->reader, &record, &source->error) == LST_OK && record) {
            return record;
        } else {
            lst_reader_close(source->reader);
            source->reader = NULL;
        }
    }
    return NULL;
}

/* Copies the next window of the current record, and returns its length. The bytes may still move,
 * so the pointers are set later; until then `qualities` only tells whether there are any. */
static uint64_t add_window(query_source_t *source, batch_t *batch)
{
    const batching_t *batching = &source->batching;
    const lst_record_t *record = source->record;
    bool kept = batching->keep_length == 0 || record->length <= batching->keep_length;
    uint64_t offset = source->offset, length = kept ? record->length - offset : 0;
    if (batching->stride > 0 && length >= batching->stride + batching->window) {
        length = batching->window;
        source->offset += batching->stride;
    } else {
        source->record = NULL;
        source->offset = 0;
    }

    const char *qualities = batching->qualities && length > 0 ? record->qualities : NULL;
    char *to = buffer_extend(&batch->bytes, record->name_length + (qualities ? 2 : 1) * length);
    to = put_bytes(to, record->header, record->name_length);
    if (kept)
        to = put_bytes(to, record->symbols + offset, length);
    if (qualities)
        put_bytes(to, qualities + offset, length);

    batch->searched[batch->count].length = length;
    batch->queries[batch->count++] = (query_t){.name_length = record->name_length,
                                               .qualities = qualities,
                                               .length = record->length,
                                               .offset = offset,
                                               .mate = (unsigned)record->mate};
    return length;
}

static void set_pointers(batch_t *batch)
{
    const char *bytes = batch->bytes.bytes;
    for (size_t i = 0; i < batch->count; i++) {
        query_t *query = &batch->queries[i];
        query->name = bytes;
        bytes += query->name_length;
        batch->searched[i].symbols = bytes;
        bytes += batch->searched[i].length;
        if (query->qualities) {
            query->qualities = bytes;
            bytes += batch->searched[i].length;
        }
    }
}

static void drop_pam(const settings_t *settings, query_t *query, lst_query_t *searched)
{
    lst_query_t spacer = without_pam(settings, *searched);
    query->had_pam = spacer.length < searched->length;
    query->length -= searched->length - spacer.length;
    if (query->qualities)
        query->qualities += (const char *)spacer.symbols - (const char *)searched->symbols;
    *searched = spacer;
}

static bool has_record(query_source_t *source)
{
    return source->record || (source->record = next_record(source));
}

static bool is_long(const query_source_t *source, uint64_t length)
{
    return source->batching.threads > 1 && length >= LONG_QUERY;
}

/* Threads do best with a query each, as long as there are enough of a size. */
static bool is_worth_sharing(query_source_t *source, uint64_t length)
{
    if (!is_long(source, length) || (source->latest_symbols > 2 * (uint64_t)LONG_QUERY &&
                                     length < OUTWEIGHS * source->latest_symbols))
        return false;
    return !has_record(source) || (length >= (uint64_t)source->batching.threads * LONG_QUERY &&
                                   length >= OUTWEIGHS * source->record->length);
}

static bool fill_batch(query_source_t *source, batch_t *batch)
{
    const batching_t *batching = &source->batching;
    if (!batch->queries) {
        batch->queries = allocate(batching->queries, sizeof *batch->queries);
        batch->searched = allocate(batching->queries, sizeof *batch->searched);
    }
    batch->count = batch->bytes.size = 0;
    uint64_t symbols = 0;
    while (batch->count < batching->queries && symbols < batching->symbols &&
           batch->bytes.size < MAX_BATCH_BYTES && has_record(source) &&
           (batch->count == 0 || !is_long(source, source->record->length)))
        symbols += add_window(source, batch);
    if (batching->pairs && batch->count % 2 != 0 && has_record(source))
        add_window(source, batch);
    batch->count -= batching->pairs ? batch->count % 2 : 0;
    batch->is_shared = batch->count == 1 && is_worth_sharing(source, symbols);
    source->latest_symbols = symbols;
    set_pointers(batch);
    for (size_t i = 0; source->settings->drop_pam && i < batch->count; i++)
        drop_pam(source->settings, &batch->queries[i], &batch->searched[i]);
    batch->first = source->delivered;
    source->delivered += batch->count;
    source->has_ended = !source->record && (source->error.status != LST_OK ||
                                            (!source->reader && source->paths.count == 0));
    return batch->count > 0;
}

bool source_read_ahead(query_source_t *source, uint64_t queries, uint64_t symbols)
{
    for (uint64_t read = 0; !source->has_ended && source->delivered < queries && read < symbols;
         read += source->latest_symbols) {
        batch_t batch = {0};
        if (fill_batch(source, &batch))
            array_push(&source->ahead, batch);
        else
            batch_free(&batch);
    }
    return source->has_ended;
}

void source_keep_only(query_source_t *source, uint64_t length)
{
    source->batching.keep_length = source->options.keep_length = length;
    for (size_t i = 0; length > 0 && i < source->ahead.count; i++)
        for (size_t item = 0; item < source->ahead.at[i].count; item++)
            if (source->ahead.at[i].searched[item].length > length) {
                source->ahead.at[i].searched[item].length = 0;
                source->ahead.at[i].queries[item].qualities = NULL;
            }
}

bool source_read(query_source_t *source, batch_t *batch)
{
    if (source->ahead_taken == source->ahead.count)
        return fill_batch(source, batch);
    batch_free(batch);
    *batch = source->ahead.at[source->ahead_taken++];
    return true;
}

void batch_free(batch_t *batch)
{
    free(batch->queries);
    free(batch->searched);
    buffer_free(&batch->bytes);
}
