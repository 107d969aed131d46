/* Mappability, as the columns sequence, start, end and count. */
#include "core.h"

typedef struct {
    call_t call;
    table_t table;
} track_call_t;

/* The library may call this on any of its threads, where signals cannot be polled. */
static int watch_flag(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)phase, (void)done, (void)total;
    const call_t *call = context;
    return call->flag && *call->flag;
}

static int put_run(void *context, const lst_region_t *region, uint64_t count)
{
    track_call_t *track = context;
    uint64_t row[] = {region->sequence, region->start, region->end, count};
    return !add_row(&track->table, (const int64_t *)row) || (track->call.flag && *track->call.flag);
}

/* The regions are None, or the bytes of an array of lst_region_t. */
FUNCTION(mappability)
{
    (void)module;
    track_call_t track = {.table.width = 4};
    lst_mappability_options_t options = {
        .size = sizeof options, .progress = watch_flag, .context = &track.call};
    uint64_t length, mismatches, strand;
    PyObject *bounds;
    char *bytes = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&O&OO&", to_handle, &track.call.handle, to_flag,
                          &track.call.flag, to_count, &length, to_count, &mismatches, to_count,
                          &strand, &bounds, to_count, &options.threads) ||
        (bounds != Py_None && PyBytes_AsStringAndSize(bounds, &bytes, &size) < 0))
        return NULL;
    void *regions = PyMem_Malloc((size_t)size + 1); /* bytes need not be aligned */
    if (!regions)
        return PyErr_NoMemory();
    options.regions = bytes ? memcpy(regions, bytes, (size_t)size) : NULL;
    options.region_count = (size_t)size / sizeof *options.regions;
    options.mismatches = clamped(mismatches);
    options.strand = clamped(strand);
    PyObject *columns = NULL;
    if (begin_call(&track.call)) {
        lst_error_t error;
        lst_status_t status =
            lst_mappability(track.call.handle->index, length, &options, put_run, &track, &error);
        end_call(&track.call);
        columns = finish_table(&track.table, status, &error);
    }
    PyMem_Free(regions);
    return columns;
}
