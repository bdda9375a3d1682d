/* Each cluster's row is gathered by one thread, in a stretch that is long enough for any outcome.
 * The rows are then moved together. */
#include "contract.h"

#include <string.h>

enum { ENTRIES_PER_POLL = 1 << 22 };

typedef struct {
  const dg_edges *edges;
  const int32_t *cluster;
  int32_t *members; /* [n] the nodes by cluster */
  int32_t *first;   /* [clusters + 2] where each cluster begins in `members` */
  int32_t *entries; /* [clusters] in its nodes' rows */
  int32_t *start;   /* [clusters + 1] of the stretches, and in the end of the rows */
  int32_t *length;  /* [clusters] of the rows */
  int32_t *node, *weight;
} contraction;

/* `links` is [clusters] of scratch, left at zero. */
static void gather_row(const contraction *self, int32_t own, int32_t *links) {
  const dg_edges *edges = self->edges;
  int32_t *row = self->node + self->start[own];
  int32_t length = 0;
  for (int32_t place = self->first[own]; place < self->first[own + 1]; place++) {
    const int32_t i = self->members[place];
    __builtin_prefetch(edges->node + edges->start[self->members[place + DG_AHEAD]]);
    for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      const int32_t other = self->cluster[edges->node[entry]];
      if (links[other] == 0 && other != own) {
        row[length++] = other;
      }
      links[other] += edges->weight != NULL ? edges->weight[entry] : 1;
    }
  }
  links[own] = 0;
  for (int32_t place = 0; place < length; place++) {
    self->weight[self->start[own] + place] = links[row[place]];
    links[row[place]] = 0;
  }
  self->length[own] = length;
}

static void list_members(const contraction *self, int32_t clusters) {
  const dg_edges *edges = self->edges;
  for (int32_t i = 0; i < edges->nodes.size; i++) {
    self->first[self->cluster[i] + 2]++;
    self->entries[self->cluster[i]] += edges->start[i + 1] - edges->start[i];
  }
  for (int32_t own = 0; own < clusters; own++) {
    self->first[own + 2] += self->first[own + 1];
    self->start[own + 1] = self->start[own] + DG_MIN(self->entries[own], clusters);
  }
  for (int32_t i = 0; i < edges->nodes.size; i++) {
    self->members[self->first[self->cluster[i] + 1]++] = i;
  }
}

dg_status dg_contract(dg_context *context, const dg_edges *edges, const int32_t *cluster,
                      int32_t clusters, dg_edges *coarse) {
  const int64_t n = edges->nodes.size;
  const int64_t room = DG_MIN(edges->start[n], (int64_t)clusters * clusters);
  contraction self = {.edges = edges, .cluster = cluster};
  self.start = DG_NEW(context, int32_t, clusters + 1);
  self.node = DG_NEW(context, int32_t, room);
  self.weight = DG_NEW(context, int32_t, room);
  const dg_allocation *mark = context->newest;
  self.members = DG_NEW(context, int32_t, n + DG_AHEAD);
  self.first = DG_NEW(context, int32_t, clusters + 2);
  self.entries = DG_NEW(context, int32_t, clusters);
  self.length = DG_NEW(context, int32_t, clusters);
  int32_t *links = DG_NEW(context, int32_t, (int64_t)context->threads * (clusters + DG_APART));
  if (!(self.start && self.node && self.weight && self.members && self.first && self.entries &&
        self.length && links)) {
    return DG_NO_MEMORY;
  }
  list_members(&self, clusters);
  for (int32_t first = 0, end = 0; first < clusters; first = end) {
    int64_t work = 0;
    while (end < clusters && (work < ENTRIES_PER_POLL || end - first < context->threads)) {
      work += self.entries[end++];
    }
    DG_PARALLEL_FOR_WITH(context, schedule(guided) if (work > 1e5))
    for (int32_t own = first; own < end; own++) {
      gather_row(&self, own, links + (int64_t)dg_thread() * (clusters + DG_APART));
    }
    dg_poll(context, 0);
  }
  int32_t used = 0;
  for (int32_t own = 0; own < clusters; own++) {
    memmove(self.node + used, self.node + self.start[own], self.length[own] * sizeof(int32_t));
    memmove(self.weight + used, self.weight + self.start[own], self.length[own] * sizeof(int32_t));
    self.start[own] = used;
    used += self.length[own];
  }
  self.start[clusters] = used;
  dg_release(context, mark);
  *coarse = (dg_edges){{clusters, 0}, self.start, self.node, self.weight};
  return DG_OK;
}
