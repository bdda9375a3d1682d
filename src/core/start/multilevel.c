/* Clusters grow from random seeds and compete for nodes by label propagation, so that they end as
 * the graph's communities if it has any, and otherwise as compact regions. Small ones are gathered,
 * level by level, into clusters no larger than a block. A cluster gets as many blocks as it fills.
 * The limit is then doubled from level to level, which puts the remaining nodes in an order where
 * linked ones are close, and they fill the remaining room in that order. A last propagation among
 * the blocks mends their borders. */
#include "multilevel.h"

#include <string.h>

#include "../support/random.h"
#include "../support/ranking.h"
#include "balance.h"
#include "contract.h"
#include "propagate.h"

/* Enough seeds that a community of a block's size almost surely has one. Growing from seeds, and
 * not from single nodes, saves the many passes in which a large community's first clusters form. */
enum { SEEDS_PER_BLOCK = 8, NODES_PER_SEED = 512 };

/* The most passes. Faint communities take some tens to form, and clusters settle in a few. */
enum { NODE_PASSES = 30, CLUSTER_PASSES = 4, BORDER_PASSES = 12, MAX_LEVELS = 64 };

/* In blocks: the largest cluster of clusters, the least that gets a block to itself, and the
 * largest block during the last propagation. Some slack lets a node in before another has left. */
static const double CLUSTER_LIMIT = 1.1;
static const double OWN_BLOCK = 0.7;
static const double BLOCK_LIMIT = 1.03;

/* A level that keeps more than this share of its nodes has done what its limit allows. */
static const double STALLED = 0.8;

typedef struct {
  dg_groups nodes;
  int32_t *parent; /* [nodes] the node of the next level; unset on the last */
} level;

typedef struct {
  level levels[MAX_LEVELS];
  int32_t last;
  int32_t block_level; /* the last before the limit is doubled; 0 until known */
} hierarchy;

static bool new_groups(dg_context *context, int32_t size, dg_groups *groups) {
  *groups = (dg_groups){size, DG_NEW(context, int32_t, size), DG_NEW(context, int32_t, size)};
  return groups->mass && groups->volume;
}

/* Numbers the clusters in `parent` from 0, which makes them the nodes of the next level. A node
 * that is in none of the `clusters` is one by itself. */
static bool number_clusters(dg_context *context, const level *fine, int32_t clusters,
                            dg_groups *coarse) {
  int32_t *number = DG_NEW(context, int32_t, clusters + 1);
  int32_t size = 0;
  for (int32_t i = 0; number != NULL && i < fine->nodes.size; i++) {
    if (number[fine->parent[i]] == 0 || fine->parent[i] == clusters) {
      number[fine->parent[i]] = ++size;
    }
    fine->parent[i] = number[fine->parent[i]] - 1;
  }
  if (number == NULL || !new_groups(context, size, coarse)) {
    return false;
  }
  for (int32_t i = 0; i < fine->nodes.size; i++) {
    coarse->mass[fine->parent[i]] += fine->nodes.mass[i];
    coarse->volume[fine->parent[i]] += fine->nodes.volume[i];
  }
  return true;
}

/* Adds a level, whose graph replaces `edges`. `job` has the rules. With fewer clusters than nodes,
 * each starts from one random node. */
static bool add_level(dg_context *context, dg_propagation job, dg_edges *edges, hierarchy *tree) {
  level *fine = tree->levels + tree->last++;
  const dg_edges links = *edges;
  const int32_t n = fine->nodes.size;
  fine->parent = DG_NEW(context, int32_t, n);
  if (fine->parent == NULL) {
    return false;
  }
  for (int32_t i = 0; i < n; i++) {
    fine->parent[i] = job.clusters < n ? job.clusters : i;
  }
  for (int32_t seed = 0; job.clusters < n && seed < job.clusters; seed++) {
    const double place = (seed + dg_uniform(job.state)) * n / job.clusters;
    fine->parent[DG_MIN((int32_t)place, n - 1)] = seed;
  }
  job.edges = &links;
  job.nodes = &fine->nodes;
  job.label = fine->parent;
  return dg_propagate(context, &job) == DG_OK &&
         number_clusters(context, fine, job.clusters, &fine[1].nodes) &&
         dg_contract(context, &links, fine->parent, fine[1].nodes.size, edges) == DG_OK;
}

static int32_t count_linked(const dg_edges *edges) {
  int32_t linked = 0;
  for (int32_t i = 0; i < edges->nodes.size; i++) {
    linked += edges->start[i + 1] > edges->start[i];
  }
  return linked;
}

/* `job` has the `chance` and the `state`. */
static bool coarsen(dg_context *context, dg_edges edges, int32_t parts, dg_propagation job,
                    hierarchy *tree) {
  const int32_t n = edges.nodes.size;
  job.clusters = (int32_t)DG_MIN(DG_MAX((int64_t)SEEDS_PER_BLOCK * parts, n / NODES_PER_SEED), n);
  job.limit = n;
  job.passes = NODE_PASSES;
  job.done = 0;
  bool fine = add_level(context, job, &edges, tree);
  job.limit = CLUSTER_LIMIT * n / parts;
  job.passes = CLUSTER_PASSES;
  while (fine && tree->last + 1 < MAX_LEVELS && job.limit < 2.0 * n && count_linked(&edges) > 0) {
    const int32_t before = count_linked(&edges);
    job.clusters = edges.nodes.size;
    fine = add_level(context, job, &edges, tree);
    if (tree->block_level == 0 && count_linked(&edges) > STALLED * before) {
      tree->block_level = tree->last;
      job.chance = 0;
    }
    job.limit *= tree->block_level == 0 ? 1 : 2;
  }
  tree->block_level = tree->block_level == 0 ? tree->last : tree->block_level;
  return fine;
}

/* order[n]: the nodes, with those of every cluster on every level together. */
static bool order_nodes(dg_context *context, const hierarchy *tree, int32_t *order) {
  int32_t everything = 0;
  int32_t *next = &everything; /* by node of the level above, its next free place */
  for (int32_t depth = tree->last; depth >= 0; depth--) {
    const dg_groups *nodes = &tree->levels[depth].nodes;
    int32_t *place = DG_NEW(context, int32_t, nodes->size);
    if (place == NULL) {
      return false;
    }
    for (int32_t i = 0; i < nodes->size; i++) {
      int32_t *free_place = next + (depth == tree->last ? 0 : tree->levels[depth].parent[i]);
      place[i] = *free_place;
      *free_place += nodes->mass[i];
    }
    next = place;
  }
  for (int32_t i = 0; i < tree->levels[0].nodes.size; i++) {
    order[next[i]] = i;
  }
  return true;
}

typedef struct {
  int32_t next;  /* the part that its next nodes go to */
  int32_t whole; /* the parts that it has yet to fill */
  int32_t extra; /* a part for the nodes beyond those, or -1 */
} allotment;

/* Hands out parts of `full` nodes from the last, and counts their nodes into size[parts]. */
static void allot(const dg_groups *clusters, int32_t parts, int32_t full, dg_ranked *largest,
                  allotment *own, int32_t *size) {
  for (int32_t cluster = 0; cluster < clusters->size; cluster++) {
    const int32_t whole = clusters->mass[cluster] / full;
    parts -= whole;
    own[cluster] = (allotment){parts, whole, -1};
  }
  dg_leaders large = DG_NO_LEADERS;
  for (int32_t cluster = 0; parts > 0 && cluster < clusters->size; cluster++) {
    const int32_t rest = clusters->mass[cluster] % full;
    if (rest > OWN_BLOCK * full) {
      dg_offer(&large, largest, parts, (dg_ranked){(float)rest, cluster});
    }
  }
  for (int32_t place = 0; place < large.size; place++) {
    own[largest[place].item].extra = --parts;
    size[parts] = clusters->mass[largest[place].item] % full;
  }
}

/* Also sets community[n]: the clusters that are packed, numbered in the order of packing. */
static bool pack(dg_context *context, const hierarchy *tree, int32_t parts, int32_t *part,
                 int32_t *community) {
  const int32_t n = tree->levels[0].nodes.size;
  const int32_t full = (n - 1) / parts + 1;
  const dg_groups *clusters = &tree->levels[tree->block_level].nodes;
  int32_t *order = DG_NEW(context, int32_t, n);
  allotment *own = DG_NEW(context, allotment, clusters->size);
  int32_t *size = DG_NEW(context, int32_t, parts);
  dg_ranked *largest = DG_NEW(context, dg_ranked, parts);
  if (!(order && own && size && largest && order_nodes(context, tree, order))) {
    return false;
  }
  allot(clusters, parts, full, largest, own, size);
  int32_t open = 0; /* the parts that clusters fill come last, and are never reached */
  for (int32_t place = 0, number = -1, before = -1; place < n; place++) {
    int32_t cluster = order[place];
    for (int32_t depth = 0; depth < tree->block_level; depth++) {
      cluster = tree->levels[depth].parent[cluster];
    }
    number += cluster != before;
    before = cluster;
    community[order[place]] = number;
    allotment *mine = own + cluster;
    if (mine->whole > 0) {
      part[order[place]] = mine->next;
      const bool filled = ++size[mine->next] == full;
      mine->next += filled;
      mine->whole -= filled;
    } else if (mine->extra >= 0) {
      part[order[place]] = mine->extra;
    } else {
      while (size[open] == full) {
        open++;
      }
      size[open]++;
      part[order[place]] = open;
    }
  }
  return true;
}

static dg_status find_parts(dg_context *context, const dg_edges *edges, int32_t parts,
                            uint64_t state, int32_t *part, int32_t *community) {
  const int32_t n = edges->nodes.size;
  hierarchy tree = {0};
  dg_groups *nodes = &tree.levels[0].nodes;
  if (!new_groups(context, n, nodes)) {
    return DG_NO_MEMORY;
  }
  for (int32_t i = 0; i < n; i++) {
    nodes->mass[i] = 1;
    nodes->volume[i] = edges->start[i + 1] - edges->start[i];
  }
  const dg_propagation borders = {.edges = edges,
                                  .nodes = nodes,
                                  .label = part,
                                  .clusters = parts,
                                  .limit = BLOCK_LIMIT * n / parts + 1,
                                  .chance = 1.0 / DG_MAX(edges->start[n], 1),
                                  .passes = BORDER_PASSES,
                                  .done = 0.7,
                                  .state = &state};
  const dg_allocation *mark = context->newest;
  if (!coarsen(context, *edges, parts, borders, &tree) ||
      !pack(context, &tree, parts, part, community)) {
    return DG_NO_MEMORY;
  }
  dg_release(context, mark);
  return dg_propagate(context, &borders);
}

dg_status dg_multilevel_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                              dg_sides blocks, int32_t seed, int32_t *labels, int32_t *community) {
  const int32_t parts = dg_smaller_side(blocks);
  dg_edges edges;
  int32_t *part = DG_NEW(context, int32_t, graph->n);
  if (part == NULL || !dg_new_edges(context, graph, linked, true, &edges)) {
    return DG_NO_MEMORY;
  }
  memset(community, 0, graph->n * sizeof(int32_t));
  const dg_status status =
      parts > 1 ? find_parts(context, &edges, parts, seed, part, community) : DG_OK;
  return status == DG_OK ? dg_balance(context, &edges, part, parts, blocks, labels) : status;
}
