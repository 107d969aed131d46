/* The threads of one piece of work, on htslib's pool. They take numbered tasks in order, can commit
 * their results in that order, and share a memory allowance. The first failure stops them all. */
#ifndef LSTRIE_BASE_THREAD_POOL_H
#define LSTRIE_BASE_THREAD_POOL_H

#include <lstrie/types.h>
#include <pthread.h>
#include <stdatomic.h>

enum { MOST_THREADS = 1024 };

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    lst_error_t failure;
    atomic_uint_fast64_t commits; /* of the latest run; changes only under the lock */
    uint64_t free_bytes;          /* for lsti_pool_claim */
    unsigned threads;             /* that the latest run got */
} thread_pool_t;

#define IDLE_POOL                                                                                  \
    ((thread_pool_t){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER})

/* `worker` numbers the thread, from 0. */
typedef lst_status_t (*task_fn)(void *context, unsigned worker, uint64_t task, lst_error_t *error);

/* Starts `tasks` tasks in order, on up to `workers` threads of which the caller is one. */
lst_status_t lsti_pool_run(thread_pool_t *pool, unsigned workers, uint64_t tasks, task_fn run,
                           void *context, lst_error_t *error);

/* Between these two, no other thread of the pool is. The second reports a failure by any of them,
 * which may have been put into `failure` meanwhile. */
void lsti_pool_lock(thread_pool_t *pool);
lst_status_t lsti_pool_unlock(thread_pool_t *pool, lst_error_t *error);

/* Stops the work, unless it has failed already. */
void lsti_pool_fail(thread_pool_t *pool, const lst_error_t *failure);

/* Waits for `count` calls of lsti_pool_commit. A task that waits for its own number, and commits
 * afterwards, does what lies between in the order of the tasks. */
lst_status_t lsti_pool_await_commits(thread_pool_t *pool, uint64_t count, lst_error_t *error);
void lsti_pool_commit(thread_pool_t *pool);

/* Waits until that many of `free_bytes` are left, and takes them. */
lst_status_t lsti_pool_claim(thread_pool_t *pool, uint64_t bytes, lst_error_t *error);
void lsti_pool_release(thread_pool_t *pool, uint64_t bytes);

#endif
