/* Getting an index: by opening, building or merging. */
#include "core.h"

typedef struct {
    atomic_bool *flag;
    char warnings[4096]; /* a line each; those that do not fit are dropped */
    const char *action;  /* "load", "merge", "build", or "label" to build with labelled files */
    lst_build_options_t options;
    const char **paths;
    lst_query_t *records, *starts; /* records are headers and sequences in turn */
    size_t path_count, record_count, start_count;
    lst_index_t *index;
    lst_error_t error;
} order_t;

static int watch_build(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    (void)phase, (void)done, (void)total;
    const order_t *order = context;
    return order->flag && *order->flag;
}

static void note_warning(void *context, const char *message)
{
    order_t *order = context;
    size_t size = strlen(order->warnings);
    if (size + strlen(message) + 2 <= sizeof order->warnings)
        snprintf(order->warnings + size, sizeof order->warnings - size, "%s\n", message);
}

/* The bytes of each sequence's starts are an array of uint64_t. */
static lst_status_t add_starts(order_t *order, lst_builder_t *builder)
{
    lst_status_t status = LST_OK;
    for (size_t number = 0; number < order->start_count; number++) {
        lst_query_t bytes = order->starts[number];
        for (uint64_t at = 0, start; status == LST_OK && at + sizeof start <= bytes.length;
             at += sizeof start) {
            memcpy(&start, (const char *)bytes.symbols + at, sizeof start);
            status = lst_builder_add_starts(builder, number, &start, 1, &order->error);
        }
    }
    return status;
}

static lst_status_t build(order_t *order)
{
    lst_builder_t *builder;
    lst_status_t status = lst_builder_new(&order->options, &builder, &order->error);
    bool labels = strcmp(order->action, "label") == 0;
    if (status == LST_OK && labels)
        status =
            lst_builder_add_labelled_files(builder, order->paths, order->path_count, &order->error);
    for (size_t i = 0; status == LST_OK && !labels && i < order->path_count; i++)
        status = lst_builder_add_file(builder, order->paths[i], &order->error);
    for (size_t i = 0; status == LST_OK && i + 1 < order->record_count; i += 2)
        status = lst_builder_add(builder, order->records[i].symbols, order->records[i + 1].symbols,
                                 order->records[i + 1].length, &order->error);
    if (status == LST_OK)
        status = add_starts(order, builder);
    if (status == LST_OK)
        status = lst_builder_finish(builder, &order->index, &order->error);
    lst_builder_free(builder);
    return status;
}

static PyObject *carry_out(order_t *order)
{
    PyThreadState *thread = PyEval_SaveThread();
    lst_status_t status =
        strcmp(order->action, "load") == 0
            ? lst_index_load(order->paths[0], &order->options, &order->index, &order->error)
        : strcmp(order->action, "merge") == 0
            ? lst_merge(order->paths, order->path_count, &order->options, &order->index,
                        &order->error)
            : build(order);
    PyEval_RestoreThread(thread);
    if (status != LST_OK)
        return raise_error(&order->error);
    PyObject *handle = wrap_index(order->index);
    return handle ? Py_BuildValue("Ny", handle, order->warnings) : NULL;
}

/* A path or a header that holds a NUL would be cut there without a word. */
static bool are_strings(const lst_query_t *items, size_t count, size_t step)
{
    for (size_t i = 0; i < count; i += step) {
        if (memchr(items[i].symbols, '\0', items[i].length)) {
            PyErr_SetString(PyExc_ValueError, "embedded null byte");
            return false;
        }
    }
    return true;
}

/* The paths of a tuple, for PyMem_Free. They last as long as the tuple. */
static const char **to_paths(PyObject *tuple, size_t *count)
{
    lst_query_t *views = to_queries(tuple, count);
    const char **paths = NULL;
    if (views && are_strings(views, *count, 1)) {
        paths = (const char **)PyMem_Calloc(*count + 1, sizeof *paths);
        if (!paths)
            PyErr_NoMemory();
        for (size_t i = 0; paths && i < *count; i++)
            paths[i] = views[i].symbols;
    }
    PyMem_Free(views);
    return paths;
}

/* Empty bytes stand for no path and no rule. */
FUNCTION(build)
{
    (void)module;
    order_t order = {.options = {.size = sizeof order.options,
                                 .progress = watch_build,
                                 .warn = note_warning,
                                 .context = &order}};
    lst_build_options_t *options = &order.options;
    PyObject *paths, *records, *starts, *result = NULL;
    uint64_t threads, alphabet;
    if (!PyArg_ParseTuple(arguments, "O&sOOOyyO&O&O&O&O&O&", to_flag, &order.flag, &order.action,
                          &paths, &records, &starts, &options->path, &options->words, to_count,
                          &options->sparse, to_count, &options->collection, to_count,
                          &options->words_online, to_count, &options->memory, to_count, &threads,
                          to_count, &alphabet))
        return NULL;
    options->path = *options->path ? options->path : NULL;
    options->words = *options->words ? options->words : NULL;
    options->threads = clamped(threads);
    options->alphabet = clamped(alphabet);
    if ((order.paths = to_paths(paths, &order.path_count)) &&
        (order.records = to_queries(records, &order.record_count)) &&
        (order.starts = to_queries(starts, &order.start_count)) &&
        are_strings(order.records, order.record_count, 2))
        result = carry_out(&order);
    PyMem_Free((void *)order.paths);
    PyMem_Free(order.records);
    PyMem_Free(order.starts);
    return result;
}
