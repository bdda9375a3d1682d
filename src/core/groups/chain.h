/* A chain is a partition with its own random numbers and all that changes it. Chains run side by
 * side on the threads. Their work comes in short steps, so that it can stop for a poll. */
#ifndef DG_CHAIN_H
#define DG_CHAIN_H

#include "gibbs.h"
#include "merge.h"
#include "split.h"

typedef struct {
  dg_grouping groups;
  dg_gibbs gibbs;
  dg_splitter splitter;
  dg_merger merger;
  /* The work that is queued, which is done in this order. */
  bool splitting;
  int32_t random_sweeps;
  int32_t greedy_sweeps;
  bool finished;
  double done; /* the share of its job, for polls */
} dg_chain;

/* The chains of one job, and where they start. */
typedef struct {
  const dg_network *network;
  int32_t count;
  int32_t capacity;      /* the most groups that a chain can hold */
  const int32_t *labels; /* [count][n] without empty groups, those of row nodes first */
  const int32_t *seeds;  /* [count] */
} dg_starts;

/* Or NULL. */
dg_chain *dg_new_chains(dg_context *context, const dg_starts *starts);

/* Queues a split of every group, and sweeps between the halves. It takes more care when more
 * `sweeps` are to follow. */
void dg_queue_split(dg_chain *chain, bool by_class, int32_t sweeps);

/* Queues random sweeps, and greedy ones to finish. */
void dg_queue_sweeps(dg_chain *chain, int32_t sweeps);

/* Called whenever the queue of the chain with this number is empty, until it returns false. */
typedef bool (*dg_chain_step)(void *job, dg_chain *chain, int32_t number);

void dg_run_chains(const dg_context *context, dg_chain *chains, int32_t count, dg_chain_step step,
                   void *job);

#endif
