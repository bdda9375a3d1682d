/* Nodes claim a place in their own part, those with most links inside it first. The rest join the
 * open block that they link to most. In a two-mode graph, each side's blocks are shared out evenly
 * among the parts. */
#include "balance.h"

/* Links beyond this many count alike, so that a counting sort orders the claims. */
enum { MOST_LINKS = 1023 };

typedef struct {
  const dg_edges *edges;
  dg_sides blocks;
  int32_t *labels; /* [n] -1 while a node has no place */
  int32_t *room;   /* [blocks] */
  int32_t *links;  /* [blocks] scratch, left at zero */
} seating;

static dg_span blocks_of(const seating *self, int32_t node) {
  return dg_side_span(self->blocks, node >= self->edges->nodes.rows);
}

/* The block as far along `to` as `block` is along `from`. */
static int32_t level_with(int64_t block, dg_span from, dg_span to) {
  return to.first + (int32_t)((block - from.first) * (to.end - to.first) / (from.end - from.first));
}

/* The block with room that node i has most links to, or -1. */
static int32_t best_open_block(const seating *self, int32_t i) {
  const dg_edges *edges = self->edges;
  int32_t best = -1;
  for (int32_t pass = 0; pass < 2; pass++) {
    for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      const int32_t j = edges->node[entry];
      if (self->labels[j] < 0) {
        continue;
      }
      const int32_t block = level_with(self->labels[j], blocks_of(self, j), blocks_of(self, i));
      self->links[block] = pass == 0 ? self->links[block] + 1 : 0;
      if (pass == 0 && self->room[block] > 0) {
        best = best < 0 || self->links[block] > self->links[best] ? block : best;
      }
    }
  }
  return best;
}

/* The nodes, those with most links inside their part first. `inner` is [n] of scratch. */
static void order_claims(const dg_context *context, const dg_edges *edges, const int32_t *part,
                         int32_t *inner, int32_t *order) {
  const int32_t n = edges->nodes.size;
  DG_PARALLEL_FOR_WITH(context, schedule(static, 1024) if (edges->start[n] > 1e5))
  for (int32_t i = 0; i < n; i++) {
    int32_t links = 0;
    for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      links += part[edges->node[entry]] == part[i];
    }
    inner[i] = MOST_LINKS - DG_MIN(links, MOST_LINKS);
  }
  int32_t next[MOST_LINKS + 2] = {0};
  for (int32_t i = 0; i < n; i++) {
    next[inner[i] + 1]++;
  }
  for (int32_t rank = 0; rank < MOST_LINKS; rank++) {
    next[rank + 1] += next[rank];
  }
  for (int32_t i = 0; i < n; i++) {
    order[next[inner[i]]++] = i;
  }
}

static void claim(seating *self, int32_t i, int32_t part, int32_t parts) {
  dg_span home = {part, part + 1};
  if (self->blocks.rows > 0) {
    home.first = level_with(part, (dg_span){0, parts}, blocks_of(self, i));
    home.end = level_with(part + 1, (dg_span){0, parts}, blocks_of(self, i));
  }
  while (home.first < home.end && self->room[home.first] == 0) {
    home.first++;
  }
  self->labels[i] = home.first < home.end ? home.first : -1;
  if (home.first < home.end) {
    self->room[home.first]--;
  }
}

dg_status dg_balance(dg_context *context, const dg_edges *edges, const int32_t *part, int32_t parts,
                     dg_sides blocks, int32_t *labels) {
  enum { NODES_PER_POLL = 1 << 16 };
  const int32_t n = edges->nodes.size;
  int32_t *order = DG_NEW(context, int32_t, n);
  seating self = {edges, blocks, labels, DG_NEW(context, int32_t, blocks.size),
                  DG_NEW(context, int32_t, blocks.size)};
  if (order == NULL || self.room == NULL || self.links == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t i = 0; i < n; i++) {
    const dg_span side = blocks_of(&self, i);
    self.room[side.first + i % (side.end - side.first)]++;
  }
  order_claims(context, edges, part, labels, order);
  for (int32_t place = 0; place < n; place++) {
    claim(&self, order[place], part[order[place]], parts);
  }
  int32_t open[2] = {0, blocks.rows}; /* by side, the first block that may have room */
  for (int32_t place = 0; place < n; place++) {
    const int32_t i = order[place];
    if (labels[i] < 0) {
      int32_t *first = open + (i >= edges->nodes.rows);
      while (self.room[*first] == 0) {
        ++*first;
      }
      const int32_t best = best_open_block(&self, i);
      labels[i] = best < 0 ? *first : best;
      self.room[labels[i]]--;
    }
    if (place % NODES_PER_POLL == NODES_PER_POLL - 1) {
      dg_poll(context, 0);
    }
  }
  return DG_OK;
}
