/* What the parts of lstrie._core share. That module is a thin layer over the public C API; the
 * package around it has the interface that users see, and the threads. */
#ifndef LSTRIE_PLUGINS_PYTHON_CORE_CORE_H
#define LSTRIE_PLUGINS_PYTHON_CORE_CORE_H

/* Use no format with `#`: what the headers of 3.13 and later make of it, older interpreters refuse.
 */
#define Py_LIMITED_API 0x030A0000
#include <Python.h>
#include <lstrie/lstrie.h>
#include <stdatomic.h>
#include <stdbool.h>

/* ---- Arguments and errors: convert.c ---- */

/* Raises the exception that fits a failure, unless one is raised already. Returns NULL. */
PyObject *raise_error(const lst_error_t *error);

/* For PyArg_ParseTuple's "O&": any integer that is not negative, into a uint64_t. */
int to_count(PyObject *object, void *count);

/* Larger numbers become the largest, which the library refuses or takes as "all". */
static inline uint32_t clamped(uint64_t number)
{
    return number < UINT32_MAX ? (uint32_t)number : UINT32_MAX;
}

/* Views of a tuple's strings or bytes, for PyMem_Free. They last as long as the tuple. */
lst_query_t *to_queries(PyObject *tuple, size_t *count);

/* Bytes that need not be UTF-8, as a str. */
PyObject *to_text(const char *bytes);

/* Rows of whole numbers, kept by column. It starts zeroed but for `width`, and needs no GIL. */
enum { MOST_COLUMNS = 9 };
typedef struct {
    size_t width, count, capacity;
    int64_t *columns[MOST_COLUMNS];
    bool out_of_memory;
} table_t;

bool add_row(table_t *table, const int64_t *row);

/* Frees the table. Returns a tuple with the bytes of each column, or raises the failure. */
PyObject *finish_table(table_t *table, lst_status_t status, const lst_error_t *error);

/* ---- Handles, and calls without the GIL: handle.c ---- */

/* An index lives in a capsule. A call holds a reference to that, so closing cannot pull the index
 * from under it. */
typedef struct idle_workspace idle_workspace_t;
typedef struct {
    lst_index_t *index;
    idle_workspace_t *idle; /* these two are guarded by the GIL */
    lst_genomes_t *genomes;
} handle_t;

/* Takes over the index, also on failure. */
PyObject *wrap_index(lst_index_t *index);

/* For "O&": a capsule into a handle_t *, and a flag or None into an atomic_bool * or NULL. */
int to_handle(PyObject *object, void *handle);
int to_flag(PyObject *object, void *flag);

typedef struct {
    handle_t *handle;
    atomic_bool *flag; /* another thread sets it to stop the call; if NULL, signals are polled */
    idle_workspace_t *borrowed;
    lst_workspace_t *workspace;
    PyThreadState *thread;
} call_t;

/* Borrows a workspace and releases the GIL. False, with an exception, if that fails. */
bool begin_call(call_t *call);
void end_call(call_t *call);

/* Between those two: whether to give up. A signal's exception is then left raised. */
bool should_stop(call_t *call);

/* ---- Genomes: genomes.c ---- */

/* It needs the GIL. NULL, with an exception, if it fails. */
const lst_genomes_t *genomes_of(handle_t *handle);

/* ---- The module's functions ---- */

// NOLINTNEXTLINE(bugprone-macro-parentheses): it makes a declaration
#define FUNCTION(name) PyObject *core_##name(PyObject *module, PyObject *arguments)
FUNCTION(new_flag);
FUNCTION(set_flag);
FUNCTION(build);
FUNCTION(check);
FUNCTION(stats);
FUNCTION(sequences);
FUNCTION(find_sequence);
FUNCTION(extract);
FUNCTION(batch_size);
FUNCTION(locate);
FUNCTION(align);
FUNCTION(count);
FUNCTION(amplicons);
FUNCTION(genomes);
FUNCTION(count_by_genome);
FUNCTION(amplicons_by_genome);
FUNCTION(mappability);
FUNCTION(seeds);
FUNCTION(seed_rounds);

#endif
