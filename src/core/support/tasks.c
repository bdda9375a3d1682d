#include "tasks.h"

/* Nanoseconds of work between polls. */
static const double WORK_PER_BATCH = 1e8;

void dg_run_tasks(const dg_context *context, int32_t count, double work, dg_task task, void *data) {
  const int64_t batches = DG_MIN((int64_t)(work / WORK_PER_BATCH), count / context->threads) + 1;
  for (int64_t batch = 0; batch < batches; batch++) {
    const int32_t first = (int32_t)(count * batch / batches);
    const int32_t end = (int32_t)(count * (batch + 1) / batches);
    DG_PARALLEL_FOR_WORK(context, end - first > 1 ? work : 0)
    for (int32_t number = first; number < end; number++) {
      task(data, dg_thread(), number);
    }
    if (end < count) {
      dg_poll(context, (double)end / count);
    }
  }
}
