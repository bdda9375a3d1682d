/* A long loop of independent tasks, shared among the threads and open to interrupts. */
#ifndef DG_TASKS_H
#define DG_TASKS_H

#include "context.h"

typedef void (*dg_task)(void *data, int32_t thread, int32_t number);

/* Calls task(data, thread, number) for the numbers below `count`, which take about `work`
 * nanoseconds in all, and polls between batches of them. */
void dg_run_tasks(const dg_context *context, int32_t count, double work, dg_task task, void *data);

#endif
