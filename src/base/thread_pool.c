#include "base/thread_pool.h"

#include "base/status.h"

#include <htslib/thread_pool.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    crew_t *crew;
    task_fn run;
    void *context;
    uint64_t tasks;
    atomic_uint_fast64_t next_task;
    atomic_uint next_worker;
} shift_t;

static bool has_failed(const crew_t *crew)
{
    return crew->failure.status != LST_OK;
}

/* Releases the lock, and reports a failure by any thread. */
static lst_status_t leave(crew_t *crew, lst_error_t *error)
{
    lst_status_t status = crew->failure.status;
    if (error && status != LST_OK)
        *error = crew->failure;
    pthread_mutex_unlock(&crew->lock);
    return status;
}

static void announce(crew_t *crew)
{
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
}

static void *work(void *argument)
{
    shift_t *shift = argument;
    crew_t *crew = shift->crew;
    unsigned worker = shift->next_worker++;
    for (uint64_t task; (task = shift->next_task++) < shift->tasks;) {
        lst_error_t error;
        if (shift->run(shift->context, worker, task, &error) == LST_OK)
            continue;
        shift->next_task = shift->tasks;
        pthread_mutex_lock(&crew->lock);
        if (!has_failed(crew))
            crew->failure = error;
        announce(crew);
    }
    return NULL;
}

/* Threads that cannot be had are done without: the caller alone would finish every task. */
lst_status_t lsti_crew_run(crew_t *crew, unsigned workers, uint64_t tasks, task_fn run,
                           void *context, lst_error_t *error)
{
    shift_t shift = {.crew = crew, .run = run, .context = context, .tasks = tasks};
    int helpers = (int)(workers < tasks ? workers : tasks) - 1;
    hts_tpool *pool = helpers > 0 ? hts_tpool_init(helpers) : NULL;
    hts_tpool_process *queue = pool ? hts_tpool_process_init(pool, helpers, 1) : NULL;
    crew->turn = 0;
    for (int i = 0; queue && i < helpers; i++)
        hts_tpool_dispatch(pool, queue, work, &shift);
    work(&shift);
    if (queue) {
        hts_tpool_process_flush(queue);
        hts_tpool_process_destroy(queue);
    }
    if (pool)
        hts_tpool_destroy(pool);
    pthread_mutex_lock(&crew->lock);
    return leave(crew, error);
}

lst_status_t lsti_crew_begin(crew_t *crew, lst_phase_t phase, uint64_t total, lst_error_t *error)
{
    crew->phase = phase;
    crew->done = 0;
    crew->total = total;
    return lsti_crew_advance(crew, 0, error);
}

lst_status_t lsti_crew_advance(crew_t *crew, uint64_t symbols, lst_error_t *error)
{
    const lst_build_options_t *options = crew->options;
    pthread_mutex_lock(&crew->lock);
    crew->done += symbols;
    if (!has_failed(crew) && options->progress &&
        options->progress(options->context, crew->phase, crew->done, crew->total) != 0) {
        lsti_describe(&crew->failure, LST_ERR_CANCELLED, "the build was cancelled");
        pthread_cond_broadcast(&crew->changed);
    }
    return leave(crew, error);
}

lst_status_t lsti_crew_await_turn(crew_t *crew, uint64_t task, lst_error_t *error)
{
    pthread_mutex_lock(&crew->lock);
    while (crew->turn != task && !has_failed(crew))
        pthread_cond_wait(&crew->changed, &crew->lock);
    return leave(crew, error);
}

void lsti_crew_end_turn(crew_t *crew)
{
    pthread_mutex_lock(&crew->lock);
    crew->turn++;
    announce(crew);
}

lst_status_t lsti_crew_claim(crew_t *crew, uint64_t bytes, lst_error_t *error)
{
    pthread_mutex_lock(&crew->lock);
    while (crew->free_bytes < bytes && !has_failed(crew))
        pthread_cond_wait(&crew->changed, &crew->lock);
    crew->free_bytes -= has_failed(crew) ? 0 : bytes;
    return leave(crew, error);
}

void lsti_crew_release(crew_t *crew, uint64_t bytes)
{
    pthread_mutex_lock(&crew->lock);
    crew->free_bytes += bytes;
    announce(crew);
}
