/* The answer comes through a pipe, whose closing also tells of the child's death. So nothing here
 * needs a handler of SIGCHLD, which other libraries in the process replace at will. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200112L /* NOLINT: the standard's own name, for kill() and poll() */
#endif
#include "process.h"

#ifndef _WIN32
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MILLISECONDS_PER_POLL = 20, STANDARD_SIGNALS = 32 };

/* The work's length is unknown. It counts as half done after this many polls, or ten seconds. */
static const double HALF_DONE = 500;

typedef struct {
  pid_t id;
  int pipe;
} child;

static void end_child(void *data) {
  const child *self = data;
  (void)close(self->pipe);
  if (waitpid(self->id, NULL, WNOHANG) == 0) {
    (void)kill(self->id, SIGKILL);
    while (waitpid(self->id, NULL, 0) < 0 && errno == EINTR) {
    }
  }
}

/* The parent's handlers would act in its name, and it alone decides what an interrupt means. */
static void forget_handlers(void) {
  for (int number = 1; number < STANDARD_SIGNALS; number++) {
    (void)signal(number, number == SIGINT ? SIG_IGN : SIG_DFL);
  }
}

static void send_answer(int pipe, const char *answer, size_t bytes) {
  while (bytes > 0) {
    const ssize_t sent = write(pipe, answer, bytes);
    if (sent < 0) {
      return;
    }
    answer += sent;
    bytes -= (size_t)sent;
  }
}

static bool receive_answer(const dg_context *context, int pipe, char *answer, size_t bytes) {
  for (double polls = 0; bytes > 0;) {
    struct pollfd wanted = {.fd = pipe, .events = POLLIN};
    if (poll(&wanted, 1, MILLISECONDS_PER_POLL) <= 0) {
      polls++;
      dg_poll(context, polls / (polls + HALF_DONE));
      continue;
    }
    const ssize_t got = read(pipe, answer, bytes);
    if (got > 0) {
      answer += got;
      bytes -= (size_t)got;
    } else if (got == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

dg_status dg_run_apart(dg_context *context, void (*job)(void *data), void *data, void *answer,
                       size_t bytes) {
  const dg_allocation *mark = context->newest;
  child *self = DG_NEW(context, child, 1);
  if (self == NULL) {
    return DG_NO_MEMORY;
  }
  int ends[2];
  if (pipe(ends) != 0) {
    job(data);
    return DG_OK;
  }
  *self = (child){fork(), ends[0]};
  if (self->id == 0) {
    forget_handlers();
    (void)close(ends[0]);
    job(data);
    send_answer(ends[1], answer, bytes);
    (void)kill(getpid(), SIGKILL); /* exit() would flush the parent's buffers again */
  }
  (void)close(ends[1]);
  if (self->id < 0) {
    (void)close(ends[0]);
    job(data);
    return DG_OK;
  }
  dg_on_release(context, end_child);
  const bool answered = receive_answer(context, self->pipe, answer, bytes);
  dg_release(context, mark);
  return answered ? DG_OK : DG_PROCESS_LOST;
}

#else

dg_status dg_run_apart(dg_context *context, void (*job)(void *data), void *data, void *answer,
                       size_t bytes) {
  (void)context, (void)answer, (void)bytes;
  job(data);
  return DG_OK;
}

#endif
