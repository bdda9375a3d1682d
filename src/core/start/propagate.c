/* A pass takes the nodes a round at a time. The threads choose clusters for a round's nodes, a task
 * each, and then one thread admits them in order while there is room. A node sees the admissions of
 * earlier rounds and the choices of its own task, so the result does not depend on the threads. */
#include "propagate.h"

#include <float.h>

#include "../support/random.h"

/* Neighbours that choose at once can swap clusters for ever, so a round is a small share of the
 * nodes. A task is long enough to be worth handing out. */
enum { LEAST_ROUNDS = 16, MOST_PER_ROUND = 1 << 15, NODES_PER_TASK = 256, USUAL_PASSES = 5 };

/* Propagation ends at a pass in which less than this share of the clustered nodes gain links. */
static const double SETTLED = 0.002;

typedef struct {
  int32_t mass, volume;
} cluster_size;

typedef struct {
  dg_propagation job;
  uint32_t salt;      /* of this pass's ties */
  cluster_size *size; /* [clusters + 1] */
  int32_t *choice;    /* [n] */
  bool *gains;        /* [n] whether the choice has more links than the node's own cluster */
  int32_t *links;     /* [threads][clusters + 1] scratch, left at zero */
  int32_t *seen;      /* [threads][longest] the clusters of a row's entries */
  int64_t longest;
} propagation;

/* Below a tenth of a link. Breaking ties at random lets clusters drift and merge. */
static inline float lot(int32_t cluster, uint32_t salt) {
  return (float)(int32_t)((((uint32_t)cluster ^ salt) * 0x9e3779b1U) >> 8U) * (0.1F / 0x1p24F);
}

static void choose_cluster(const propagation *self, int32_t first, int32_t node, int32_t *links,
                           int32_t *seen) {
  const dg_propagation *job = &self->job;
  const int32_t begin = job->edges->start[node];
  const int32_t degree = job->edges->start[node + 1] - begin;
  const int32_t *neighbour = job->edges->node + begin;
  const int32_t *weight = job->edges->weight;
  for (int32_t entry = 0; entry < degree; entry++) {
    const bool has_chosen = (uint32_t)(neighbour[entry] - first) < (uint32_t)(node - first);
    seen[entry] = (has_chosen ? self->choice : job->label)[neighbour[entry]];
  }
  for (int32_t entry = 0; entry < degree; entry++) {
    links[seen[entry]] += weight != NULL ? weight[begin + entry] : 1;
  }
  links[job->clusters] = 0;
  const int32_t own = job->label[node];
  const int32_t own_links = links[own];
  const int32_t volume = job->nodes->volume[node];
  const int32_t fullest = (int32_t)job->limit - job->nodes->mass[node];
  const float chance = (float)(job->chance * volume);
  const uint32_t salt = self->salt + (uint32_t)node * 0x85ebca6bU;
  int32_t best = own;
  float highest = own == job->clusters ? -FLT_MAX
                                       : (float)own_links + lot(own, salt) -
                                             chance * (float)(self->size[own].volume - volume);
  for (int32_t entry = 0; entry < degree; entry++) {
    const int32_t cluster = seen[entry];
    const cluster_size size = self->size[cluster];
    const float rank = (float)links[cluster] + lot(cluster, salt) - chance * (float)size.volume;
    const bool better = (rank > highest) & (size.mass <= fullest) & (cluster != job->clusters);
    highest = better ? rank : highest;
    best = better ? cluster : best;
  }
  self->choice[node] = best;
  self->gains[node] = links[best] > own_links;
  for (int32_t entry = 0; entry < degree; entry++) {
    links[seen[entry]] = 0;
  }
}

static void add_node(const propagation *self, int32_t node, int32_t cluster, int32_t sign) {
  self->size[cluster].mass += sign * self->job.nodes->mass[node];
  self->size[cluster].volume += sign * self->job.nodes->volume[node];
}

/* Returns the nodes that gained links. */
static int32_t run_round(const dg_context *context, const propagation *self, dg_span nodes) {
  const dg_propagation *job = &self->job;
  DG_PARALLEL_FOR_WORK(context,
                       5.0 * (job->edges->start[nodes.end] - job->edges->start[nodes.first]))
  for (int32_t first = nodes.first; first < nodes.end; first += NODES_PER_TASK) {
    const int64_t thread = dg_thread();
    for (int32_t node = first; node < DG_MIN(first + NODES_PER_TASK, nodes.end); node++) {
      choose_cluster(self, first, node, self->links + thread * (job->clusters + DG_APART),
                     self->seen + thread * (self->longest + DG_APART));
    }
  }
  int32_t gained = 0;
  for (int32_t node = nodes.first; node < nodes.end; node++) {
    const int32_t cluster = self->choice[node];
    if (cluster != job->label[node] &&
        self->size[cluster].mass + job->nodes->mass[node] <= job->limit) {
      add_node(self, node, job->label[node], -1);
      add_node(self, node, cluster, 1);
      job->label[node] = cluster;
      gained += self->gains[node];
    }
  }
  return gained;
}

dg_status dg_propagate(dg_context *context, const dg_propagation *job) {
  const int32_t n = job->edges->nodes.size;
  const dg_allocation *mark = context->newest;
  propagation self = {.job = *job};
  for (int32_t node = 0; node < n; node++) {
    self.longest = DG_MAX(self.longest, job->edges->start[node + 1] - job->edges->start[node]);
  }
  self.size = DG_NEW(context, cluster_size, job->clusters + 1);
  self.choice = DG_NEW(context, int32_t, n);
  self.gains = DG_NEW(context, bool, n);
  self.links = DG_NEW(context, int32_t, (int64_t)context->threads * (job->clusters + DG_APART));
  self.seen = DG_NEW(context, int32_t, context->threads * (self.longest + DG_APART));
  if (!(self.size && self.choice && self.gains && self.links && self.seen)) {
    return DG_NO_MEMORY;
  }
  for (int32_t node = 0; node < n; node++) {
    add_node(&self, node, job->label[node], 1);
  }
  const int32_t per_round = DG_MIN(n / LEAST_ROUNDS + 1, MOST_PER_ROUND);
  bool settled = false;
  for (int32_t pass = 0; pass < job->passes && !settled; pass++) {
    self.salt = (uint32_t)(dg_uniform(job->state) * UINT32_MAX);
    int32_t gained = 0;
    for (int32_t first = 0; first < n; first += per_round) {
      gained += run_round(context, &self, (dg_span){first, DG_MIN(first + per_round, n)});
      /* The passes that it takes are unknown, so each counts for less than the one before. */
      dg_poll(context, 1 - (1 - job->done) * USUAL_PASSES / (USUAL_PASSES + pass));
    }
    settled = gained <= SETTLED * (n - self.size[job->clusters].mass);
  }
  dg_release(context, mark);
  return DG_OK;
}
