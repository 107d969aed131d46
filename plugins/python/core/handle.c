#include "core.h"

static const char INDEX_CAPSULE[] = "lstrie.index", FLAG_CAPSULE[] = "lstrie.flag";

struct idle_workspace {
    lst_workspace_t *workspace;
    idle_workspace_t *next;
};

static void free_handle(PyObject *capsule)
{
    handle_t *handle = PyCapsule_GetPointer(capsule, INDEX_CAPSULE);
    for (idle_workspace_t *idle = handle->idle, *next; idle; idle = next) {
        next = idle->next;
        lst_workspace_free(idle->workspace);
        free(idle);
    }
    lst_genomes_free(handle->genomes);
    lst_index_close(handle->index);
    free(handle);
}

PyObject *wrap_index(lst_index_t *index)
{
    handle_t *handle = calloc(1, sizeof *handle);
    PyObject *capsule =
        handle ? PyCapsule_New(handle, INDEX_CAPSULE, free_handle) : PyErr_NoMemory();
    if (handle && capsule) {
        handle->index = index;
    } else {
        free(handle);
        lst_index_close(index);
    }
    return capsule;
}

int to_handle(PyObject *object, void *handle)
{
    return (*(handle_t **)handle = PyCapsule_GetPointer(object, INDEX_CAPSULE)) != NULL;
}

int to_flag(PyObject *object, void *flag)
{
    *(atomic_bool **)flag = object == Py_None ? NULL : PyCapsule_GetPointer(object, FLAG_CAPSULE);
    return !PyErr_Occurred();
}

static void free_flag(PyObject *capsule)
{
    free(PyCapsule_GetPointer(capsule, FLAG_CAPSULE));
}

FUNCTION(new_flag)
{
    (void)module, (void)arguments;
    atomic_bool *flag = calloc(1, sizeof *flag);
    PyObject *capsule = flag ? PyCapsule_New(flag, FLAG_CAPSULE, free_flag) : PyErr_NoMemory();
    if (!capsule)
        free(flag);
    return capsule;
}

FUNCTION(set_flag)
{
    (void)module;
    atomic_bool *flag;
    if (!PyArg_ParseTuple(arguments, "O&", to_flag, &flag))
        return NULL;
    if (flag)
        *flag = true;
    /* Not Py_RETURN_NONE: from 3.12 on it takes no reference, which older interpreters need. */
    return Py_BuildValue("");
}

bool begin_call(call_t *call)
{
    handle_t *handle = call->handle;
    idle_workspace_t *idle = handle->idle;
    lst_error_t error = {LST_ERR_MEMORY, "out of memory"};
    if (idle) {
        handle->idle = idle->next;
    } else if (!(idle = calloc(1, sizeof *idle)) ||
               lst_workspace_new(handle->index, &idle->workspace, &error) != LST_OK) {
        free(idle);
        raise_error(&error);
        return false;
    }
    call->borrowed = idle;
    call->workspace = idle->workspace;
    call->thread = PyEval_SaveThread();
    return true;
}

void end_call(call_t *call)
{
    PyEval_RestoreThread(call->thread);
    call->borrowed->next = call->handle->idle;
    call->handle->idle = call->borrowed;
}

bool should_stop(call_t *call)
{
    if (call->flag)
        return *call->flag;
    PyEval_RestoreThread(call->thread);
    bool interrupted = PyErr_CheckSignals() != 0;
    call->thread = PyEval_SaveThread();
    return interrupted;
}
