/* The genomes of an index, which its handle keeps from their first use on. */
#include "core.h"

const lst_genomes_t *genomes_of(handle_t *handle)
{
    lst_error_t error;
    if (!handle->genomes && lst_genomes_new(handle->index, &handle->genomes, &error) != LST_OK)
        raise_error(&error);
    return handle->genomes;
}

FUNCTION(genomes)
{
    (void)module;
    handle_t *handle;
    if (!PyArg_ParseTuple(arguments, "O&", to_handle, &handle) || !genomes_of(handle))
        return NULL;
    uint64_t count = lst_genomes_count(handle->genomes);
    PyObject *names = PyTuple_New((Py_ssize_t)count);
    for (uint64_t genome = 0; names && genome < count; genome++) {
        PyObject *name = to_text(lst_genome_name(handle->genomes, genome));
        if (!name || PyTuple_SetItem(names, (Py_ssize_t)genome, name) != 0)
            Py_CLEAR(names);
    }
    return names;
}
