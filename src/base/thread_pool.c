#include "base/thread_pool.h"

#include <htslib/thread_pool.h>
#include <stdbool.h>

typedef struct {
    thread_pool_t *pool;
    task_fn run;
    void *context;
    uint64_t count;
    atomic_uint_fast64_t next_task;
    atomic_uint next_worker;
} tasks_t;

static bool has_failed(const thread_pool_t *pool)
{
    return pool->failure.status != LST_OK;
}

void lsti_pool_lock(thread_pool_t *pool)
{
    pthread_mutex_lock(&pool->lock);
}

lst_status_t lsti_pool_unlock(thread_pool_t *pool, lst_error_t *error)
{
    lst_status_t status = pool->failure.status;
    if (status != LST_OK)
        pthread_cond_broadcast(&pool->changed);
    if (error && status != LST_OK)
        *error = pool->failure;
    pthread_mutex_unlock(&pool->lock);
    return status;
}

void lsti_pool_fail(thread_pool_t *pool, const lst_error_t *failure)
{
    lsti_pool_lock(pool);
    if (!has_failed(pool))
        pool->failure = *failure;
    lsti_pool_unlock(pool, NULL);
}

static void *work(void *argument)
{
    tasks_t *tasks = argument;
    thread_pool_t *pool = tasks->pool;
    unsigned worker = tasks->next_worker++;
    for (uint64_t task; (task = tasks->next_task++) < tasks->count;) {
        lst_error_t error;
        if (tasks->run(tasks->context, worker, task, &error) == LST_OK)
            continue;
        tasks->next_task = tasks->count;
        lsti_pool_fail(pool, &error);
    }
    return NULL;
}

/* Threads that cannot be had are done without: the caller alone would finish every task. */
lst_status_t lsti_pool_run(thread_pool_t *pool, unsigned workers, uint64_t tasks, task_fn run,
                           void *context, lst_error_t *error)
{
    tasks_t shared = {.pool = pool, .run = run, .context = context, .count = tasks};
    int helpers = (int)(workers < tasks ? workers : tasks) - 1;
    hts_tpool *threads = NULL;
    while (helpers > 0 && !(threads = hts_tpool_init(helpers)))
        helpers /= 2;
    hts_tpool_process *queue = threads ? hts_tpool_process_init(threads, helpers, 1) : NULL;
    pool->commits = 0;
    pool->threads = 1;
    for (int i = 0; queue && i < helpers; i++)
        pool->threads += hts_tpool_dispatch(threads, queue, work, &shared) == 0;
    work(&shared);
    if (queue) {
        hts_tpool_process_flush(queue);
        hts_tpool_process_destroy(queue);
    }
    if (threads)
        hts_tpool_destroy(threads);
    lsti_pool_lock(pool);
    return lsti_pool_unlock(pool, error);
}

lst_status_t lsti_pool_await_commits(thread_pool_t *pool, uint64_t count, lst_error_t *error)
{
    lsti_pool_lock(pool);
    while (pool->commits < count && !has_failed(pool))
        pthread_cond_wait(&pool->changed, &pool->lock);
    return lsti_pool_unlock(pool, error);
}

void lsti_pool_commit(thread_pool_t *pool)
{
    lsti_pool_lock(pool);
    pool->commits++;
    pthread_cond_broadcast(&pool->changed);
    lsti_pool_unlock(pool, NULL);
}

lst_status_t lsti_pool_claim(thread_pool_t *pool, uint64_t bytes, lst_error_t *error)
{
    lsti_pool_lock(pool);
    while (pool->free_bytes < bytes && !has_failed(pool))
        pthread_cond_wait(&pool->changed, &pool->lock);
    pool->free_bytes -= has_failed(pool) ? 0 : bytes;
    return lsti_pool_unlock(pool, error);
}

void lsti_pool_release(thread_pool_t *pool, uint64_t bytes)
{
    lsti_pool_lock(pool);
    pool->free_bytes += bytes;
    pthread_cond_broadcast(&pool->changed);
    lsti_pool_unlock(pool, NULL);
}
