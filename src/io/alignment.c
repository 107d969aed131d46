/* Reading an alignment whole, and seeing that it is a rectangle. */
#include "base/status.h"
#include "base/vector.h"
#include "io/reader.h"

#include <inttypes.h>
#include <lstrie/quasi.h>

typedef struct {
    lst_alignment_t shown;
    VECTOR(char) cells;
    VECTOR(char *) names;
} owned_alignment_t;

static lst_status_t add_row(owned_alignment_t *own, const lst_record_t *record, const char *file,
                            lst_error_t *error)
{
    int shown = record->name_length < 100 ? (int)record->name_length : 100;
    if (own->names.count == 0)
        own->shown.columns = record->length;
    if (record->length != own->shown.columns)
        return FAIL(error, LST_ERR_INPUT,
                    "%s: line %" PRIu64 ": row '%.*s' has %" PRIu64
                    " columns, and the first has %" PRIu64
                    "; the rows of an alignment are of one length",
                    file, record->line, shown, record->header, record->length, own->shown.columns);
    if (own->cells.count + record->length > LST_MAX_ALIGNMENT_CELLS)
        return FAIL(error, LST_ERR_LIMIT,
                    "%s: line %" PRIu64
                    ": with row '%.*s' the alignment passes the limit of %" PRIu64 " cells",
                    file, record->line, shown, record->header, LST_MAX_ALIGNMENT_CELLS);
    if (!vector_append(&own->cells, record->symbols, record->length) ||
        !vector_push(&own->names, NULL) ||
        !(*vector_last(&own->names) = strndup(record->header, record->name_length)))
        return FAIL_MEMORY(error);
    return LST_OK;
}

static lst_status_t read_rows(owned_alignment_t *own, lst_reader_t *reader, lst_error_t *error)
{
    for (;;) {
        const lst_record_t *record;
        TRY(lst_reader_next(reader, &record, error));
        if (!record)
            break;
        TRY(add_row(own, record, lsti_reader_name(reader), error));
    }
    if (own->cells.count == 0)
        return FAIL(error, LST_ERR_INPUT, "%s: the alignment is empty", lsti_reader_name(reader));
    own->shown.cells = own->cells.at;
    own->shown.rows = own->names.count;
    own->shown.names = (const char *const *)own->names.at;
    return LST_OK;
}

lst_status_t lst_alignment_read(const char *path, const lst_reader_options_t *options,
                                lst_alignment_t **alignment, lst_error_t *error)
{
    *alignment = NULL;
    lst_reader_options_t reading;
    TRY(lsti_read_options(&reading, sizeof reading, options, error));
    reading.size = sizeof reading;
    reading.role = LST_ROLE_ALIGNMENT;
    reading.keep_length = LST_MAX_ALIGNMENT_CELLS;
    lst_reader_t *reader;
    TRY(lst_reader_open(path, &reading, &reader, error));
    owned_alignment_t *own = calloc(1, sizeof *own);
    lst_status_t status = own ? read_rows(own, reader, error) : FAIL_MEMORY(error);
    lst_reader_close(reader);
    if (status == LST_OK)
        *alignment = &own->shown;
    else
        lst_alignment_free((lst_alignment_t *)own);
    return status;
}

void lst_alignment_free(lst_alignment_t *alignment)
{
    owned_alignment_t *own = (owned_alignment_t *)alignment;
    if (!own)
        return;
    for (size_t i = 0; i < own->names.count; i++)
        free(own->names.at[i]);
    free((void *)own->names.at);
    free(own->cells.at);
    free(own);
}
