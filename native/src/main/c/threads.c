#include "threads.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

#include <rte_alarm.h>
#include <rte_interrupts.h>
#include <rte_lcore.h>

enum { PAUSE_US = 100, MAX_PAUSES = 10000, NEXT_ROUND_US = 5000 };

__thread struct thread *this_thread;

/* One for each lcore, and a last one for threads that found no lcore free. */
static struct thread threads[RTE_MAX_LCORE + 1];

static pthread_key_t thread_exit;

static void unregister_thread(void *unused __rte_unused)
{
    rte_thread_unregister();
}

int threads_prepare(void)
{
    /* The JVM loads libraries privately, but the drivers have to see the last function of this file. */
    Dl_info library;
    if (dladdr(&thread_exit, &library) == 0
        || dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL) == NULL) {
        return -ELIBACC;
    }
    return -pthread_key_create(&thread_exit, unregister_thread);
}

/* Only a thread that DPDK knows has a cache in each pool. Without one it still works, more slowly. */
struct thread *thread_introduce(void)
{
    if (rte_lcore_id() == LCORE_ID_ANY && rte_thread_register() == 0) {
        pthread_setspecific(thread_exit, &thread_exit);
    }
    this_thread = &threads[RTE_MIN(rte_lcore_id(), (unsigned)RTE_MAX_LCORE)];
    return this_thread;
}

struct errand {
    void (*job)(void *);
    void *argument;
    sem_t done;
};

static void end_errand(void *argument)
{
    struct errand *errand = argument;
    sem_post(&errand->done);
}

static void run_errand(void *argument)
{
    struct errand *errand = argument;
    errand->job(errand->argument);
    /* This thread may hold events for descriptors that the job closed. They must be gone before those are reused. */
    if (rte_eal_alarm_set(NEXT_ROUND_US, end_errand, errand) < 0) {
        end_errand(errand);
    }
}

void run_between_interrupts(void (*job)(void *), void *argument)
{
    struct errand errand = {.job = job, .argument = argument};
    sem_init(&errand.done, 0, 0);
    if (rte_eal_alarm_set(1, run_errand, &errand) < 0) {
        run_errand(&errand);
    }
    while (sem_wait(&errand.done) < 0) {
        /* A signal came first. */
    }
    sem_destroy(&errand.done);
}

static void await_bursts_under_way(void)
{
    /* The workers use no fence. This pause lets their latest stores, and ours, become visible. */
    usleep(PAUSE_US);
    int pauses = 0;
    for (unsigned i = 0; i < RTE_DIM(threads); i++) {
        unsigned long seen = threads[i].crossings;
        while (seen % 2 != 0 && threads[i].crossings == seen && pauses++ < MAX_PAUSES) {
            usleep(PAUSE_US);
        }
    }
}

/*
 * When its peer leaves, net_memif marks the port as disconnected and unmaps the rings, on DPDK's interrupt thread and
 * without waiting, so a worker that is in the middle of a burst crashes. The driver offers no callback, but between the
 * two steps it calls this function of DPDK's. This definition stands in for it, and first lets such bursts end.
 */
int rte_intr_callback_unregister_pending(const struct rte_intr_handle *handle, rte_intr_callback_fn callback,
                                         void *argument, rte_intr_unregister_callback_fn done)
{
    __typeof__(rte_intr_callback_unregister_pending) *original = dlsym(RTLD_NEXT, __func__);
    await_bursts_under_way();
    return original(handle, callback, argument, done);
}
