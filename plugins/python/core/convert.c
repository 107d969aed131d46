#include "core.h"

enum { LAST_ERRNO = 200 };

/* The message of a failed system call ends in the text of its errno. */
static int errno_in(const char *message)
{
    size_t size = strlen(message);
    for (int number = 1; number < LAST_ERRNO; number++) {
        const char *text = strerror(number);
        if (strlen(text) <= size && strcmp(message + size - strlen(text), text) == 0)
            return number;
    }
    return EIO;
}

PyObject *raise_error(const lst_error_t *error)
{
    PyObject *message =
        PyErr_Occurred()
            ? NULL
            : PyUnicode_DecodeUTF8(error->message, (Py_ssize_t)strlen(error->message), "replace");
    if (!message)
        return NULL;
    if (error->status != LST_ERR_IO) {
        PyErr_SetObject(error->status == LST_ERR_MEMORY ? PyExc_MemoryError : PyExc_ValueError,
                        message);
        Py_DECREF(message);
        return NULL;
    }
    PyObject *exception =
        PyObject_CallFunction(PyExc_OSError, "iN", errno_in(error->message), message);
    if (exception)
        PyErr_SetObject((PyObject *)Py_TYPE(exception), exception);
    Py_XDECREF(exception);
    return NULL;
}

int to_count(PyObject *object, void *count)
{
    PyObject *number = PyNumber_Index(object);
    if (!number)
        return 0;
    *(uint64_t *)count = PyLong_AsUnsignedLongLong(number);
    Py_DECREF(number);
    if (!PyErr_Occurred())
        return 1;
    PyErr_SetString(PyExc_ValueError, "a number is negative, or does not fit 64 bits");
    return 0;
}

static bool view_query(PyObject *item, lst_query_t *query)
{
    Py_ssize_t size = 0;
    char *bytes = NULL;
    if (PyUnicode_Check(item))
        query->symbols = PyUnicode_AsUTF8AndSize(item, &size);
    else if (PyBytes_Check(item) && PyBytes_AsStringAndSize(item, &bytes, &size) == 0)
        query->symbols = bytes;
    else
        PyErr_Format(PyExc_TypeError, "a sequence is a str or bytes, not %R", Py_TYPE(item));
    query->length = (uint64_t)size;
    return query->symbols != NULL;
}

lst_query_t *to_queries(PyObject *tuple, size_t *count)
{
    Py_ssize_t size = PyTuple_Size(tuple);
    if (size < 0)
        return NULL;
    lst_query_t *queries = PyMem_Calloc((*count = (size_t)size) + 1, sizeof *queries);
    if (!queries)
        PyErr_NoMemory();
    for (Py_ssize_t i = 0; queries && i < size; i++) {
        if (!view_query(PyTuple_GetItem(tuple, i), &queries[i])) {
            PyMem_Free(queries);
            return NULL;
        }
    }
    return queries;
}

PyObject *to_text(const char *bytes)
{
    return PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)strlen(bytes), "surrogateescape");
}

bool add_row(table_t *table, const int64_t *row)
{
    if (table->count == table->capacity) {
        size_t capacity = 2 * table->capacity + 16;
        for (size_t i = 0; i < table->width; i++) {
            int64_t *column = realloc(table->columns[i], capacity * sizeof *column);
            table->out_of_memory = !column;
            if (!column)
                return false;
            table->columns[i] = column;
        }
        table->capacity = capacity;
    }
    for (size_t i = 0; i < table->width; i++)
        table->columns[i][table->count] = row[i];
    table->count++;
    return true;
}

PyObject *finish_table(table_t *table, lst_status_t status, const lst_error_t *error)
{
    PyObject *columns = table->out_of_memory ? PyErr_NoMemory()
                        : status != LST_OK || PyErr_Occurred()
                            ? raise_error(error)
                            : PyTuple_New((Py_ssize_t)table->width);
    for (size_t i = 0; i < table->width; i++) {
        PyObject *bytes =
            columns ? PyBytes_FromStringAndSize((const char *)table->columns[i],
                                                (Py_ssize_t)(table->count * sizeof(int64_t)))
                    : NULL;
        if (!bytes || PyTuple_SetItem(columns, (Py_ssize_t)i, bytes) != 0)
            Py_CLEAR(columns);
        free(table->columns[i]);
    }
    return columns;
}
