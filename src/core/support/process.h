/* Work that cannot poll, done in a process of its own so that an interrupt can end it. */
#ifndef DG_PROCESS_H
#define DG_PROCESS_H

#include "context.h"

/* Calls `job(data)`, of whose effects only the `bytes` at `answer` last. It must use no threads. If
 * the system cannot fork, it runs in this process. DG_PROCESS_LOST if it ends without an answer. */
dg_status dg_run_apart(dg_context *context, void (*job)(void *data), void *data, void *answer,
                       size_t bytes);

#endif
