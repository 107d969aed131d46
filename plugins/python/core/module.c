/* The module itself, and what an index says of its sequences. _core.pyi has the signatures. */
#include "core.h"

FUNCTION(check)
{
    (void)module;
    call_t call = {0};
    if (!PyArg_ParseTuple(arguments, "O&", to_handle, &call.handle) || !begin_call(&call))
        return NULL;
    lst_error_t error;
    lst_status_t status = lst_index_check(call.handle->index, &error);
    end_call(&call);
    return status == LST_OK ? Py_NewRef(Py_None) : raise_error(&error);
}

FUNCTION(stats)
{
    (void)module;
    handle_t *handle;
    if (!PyArg_ParseTuple(arguments, "O&", to_handle, &handle))
        return NULL;
    const lst_stats_t *stats = lst_index_stats(handle->index);
    return Py_BuildValue("sszKKKKK", stats->alphabet == LST_ALPHABET_DNA ? "dna" : "protein",
                         stats->kind_name, *stats->words ? stats->words : NULL,
                         (unsigned long long)stats->min_length,
                         (unsigned long long)stats->sequences, (unsigned long long)stats->symbols,
                         (unsigned long long)stats->leaves, (unsigned long long)stats->bytes);
}

FUNCTION(sequences)
{
    (void)module;
    handle_t *handle;
    if (!PyArg_ParseTuple(arguments, "O&", to_handle, &handle))
        return NULL;
    uint64_t count = lst_index_stats(handle->index)->sequences;
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (uint64_t number = 0; list && number < count; number++) {
        lst_sequence_t sequence;
        lst_error_t error;
        PyObject *item =
            lst_index_sequence(handle->index, number, &sequence, &error) == LST_OK
                ? Py_BuildValue("NK", to_text(sequence.name), (unsigned long long)sequence.length)
                : raise_error(&error);
        if (!item || PyList_SetItem(list, (Py_ssize_t)number, item) != 0)
            Py_CLEAR(list);
    }
    return list;
}

FUNCTION(find_sequence)
{
    (void)module;
    handle_t *handle;
    const char *name;
    if (!PyArg_ParseTuple(arguments, "O&y", to_handle, &handle, &name))
        return NULL;
    uint64_t number;
    lst_sequence_t sequence;
    lst_error_t error;
    if (lst_index_find_sequence(handle->index, name, &number, &error) != LST_OK ||
        lst_index_sequence(handle->index, number, &sequence, &error) != LST_OK)
        return raise_error(&error);
    return Py_BuildValue("KK", (unsigned long long)number, (unsigned long long)sequence.length);
}

FUNCTION(extract)
{
    (void)module;
    call_t call = {0};
    lst_region_t region;
    int reverse;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&p", to_handle, &call.handle, to_count,
                          &region.sequence, to_count, &region.start, to_count, &region.end,
                          &reverse))
        return NULL;
    if (region.end < region.start || region.end > LST_MAX_SEQUENCE_LENGTH)
        return PyErr_Format(PyExc_ValueError, "the region lies in no sequence");
    PyObject *letters = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(region.end - region.start));
    char *out = letters ? PyBytes_AsString(letters) : NULL;
    if (!out || !begin_call(&call)) {
        Py_XDECREF(letters);
        return NULL;
    }
    lst_error_t error;
    lst_status_t status =
        lst_extract(call.handle->index, &region, reverse ? LST_STRAND_REVERSE : LST_STRAND_FORWARD,
                    LST_SPELL_AS_WRITTEN, out, &error);
    end_call(&call);
    if (status == LST_OK)
        return letters;
    Py_DECREF(letters);
    return raise_error(&error);
}

#define ENTRY(name)                                                                                \
    {                                                                                              \
#name, core_##name, METH_VARARGS, NULL                                                     \
    }

static PyMethodDef functions[] = {
    ENTRY(new_flag),        ENTRY(set_flag),
    ENTRY(build),           ENTRY(check),
    ENTRY(stats),           ENTRY(sequences),
    ENTRY(find_sequence),   ENTRY(extract),
    ENTRY(batch_size),      ENTRY(locate),
    ENTRY(align),           ENTRY(count),
    ENTRY(amplicons),       ENTRY(seeds),
    ENTRY(seed_rounds),     ENTRY(genomes),
    ENTRY(count_by_genome), ENTRY(amplicons_by_genome),
    ENTRY(mappability),     {0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "lstrie._core",
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__core(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddStringConstant(module, "VERSION", lst_version()) != 0 ||
                   PyModule_AddIntConstant(module, "DEGENERATE", LST_SEARCH_DEGENERATE) != 0 ||
                   PyModule_AddIntConstant(module, "CIRCULAR", LST_SEARCH_CIRCULAR) != 0 ||
                   PyModule_AddIntConstant(module, "IL", LST_SEARCH_IL) != 0 ||
                   PyModule_AddIntConstant(module, "UNMASKED", LST_SEARCH_UNMASKED) != 0 ||
                   PyModule_AddIntConstant(module, "PAM_BEFORE", LST_SEARCH_PAM_BEFORE) != 0 ||
                   PyModule_AddIntConstant(module, "ONE_CUT", LST_SEARCH_ONE_CUT) != 0))
        Py_CLEAR(module);
    return module;
}
