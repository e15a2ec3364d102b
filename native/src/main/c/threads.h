/* The threads that move packets: DPDK must know them, and must not take memory from under them. */
#pragma once

#include <rte_branch_prediction.h>
#include <rte_common.h>

#pragma GCC visibility push(hidden)

struct thread {
    /* Odd while the thread is inside a driver. Only the thread writes it. */
    volatile unsigned long crossings;
} __rte_cache_aligned;

extern __thread struct thread *this_thread;

/* Call once, before DPDK loads its drivers. Returns 0 or minus errno. */
int threads_prepare(void);

struct thread *thread_introduce(void);

/* Runs a job on DPDK's interrupt thread, between that thread's other callbacks, and waits for it. */
void run_between_interrupts(void (*job)(void *), void *argument);

#pragma GCC visibility pop

static inline struct thread *enter_driver(void)
{
    struct thread *self = likely(this_thread != NULL) ? this_thread : thread_introduce();
    self->crossings++;
    return self;
}

static inline void leave_driver(struct thread *self)
{
    __atomic_store_n(&self->crossings, self->crossings + 1, __ATOMIC_RELEASE);
}
