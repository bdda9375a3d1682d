#include "encode-ids.h"

#include <string.h>

#include "encode-sort.h"

enum {
  FIRST_BITS = 10,
  GROWTH_BITS = 2, /* the context frees outgrown tables last, so there should be few of them */
  /* Integers are numbered without hashing if their range is at most this many times their count. */
  DIRECT_SPREAD = 4
};

typedef struct {
  uint64_t key;
  int32_t number; /* 0 in an empty slot */
} slot;

/* A hash table with linear probing, at most two thirds full, that numbers keys as they come. */
typedef struct {
  int32_t bits, count;
  slot *slots; /* [2^bits] */
} numbering;

static inline uint64_t home_of(const numbering *table, uint64_t key) {
  return ((key ^ key >> 32) * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - table->bits);
}

static inline slot *find_slot(const numbering *table, uint64_t key) {
  const uint64_t mask = (UINT64_C(1) << table->bits) - 1;
  uint64_t at = home_of(table, key);
  while (table->slots[at].number != 0 && table->slots[at].key != key) {
    at = (at + 1) & mask;
  }
  return table->slots + at;
}

static bool grow(dg_context *context, numbering *table) {
  const numbering old = *table;
  table->bits = old.slots == NULL ? FIRST_BITS : old.bits + GROWTH_BITS;
  table->slots = DG_NEW(context, slot, INT64_C(1) << table->bits);
  if (table->slots == NULL) {
    return false;
  }
  for (int64_t at = 0; old.slots != NULL && at < INT64_C(1) << old.bits; at++) {
    if (old.slots[at].number != 0) {
      *find_slot(table, old.slots[at].key) = old.slots[at];
    }
  }
  return true;
}

/* The key's number, from 1, or 0 when memory runs out. */
static inline int32_t number_of(dg_context *context, numbering *table, uint64_t key) {
  if (3 * (int64_t)table->count >= INT64_C(2) << table->bits && !grow(context, table)) {
    return 0;
  }
  slot *found = find_slot(table, key);
  if (found->number == 0) {
    *found = (slot){key, ++table->count};
  }
  return found->number;
}

static inline uint64_t key_of(const dg_ids *ids, int64_t row) {
  if (ids->integers != NULL) {
    return (uint32_t)ids->integers[row];
  }
  if (ids->addresses != NULL) {
    return (uintptr_t)ids->addresses[row];
  }
  uint64_t bits = 0;
  memcpy(&bits, ids->reals + row, sizeof bits);
  return bits;
}

static dg_status number_by_hash(dg_context *context, const dg_ids *columns, int32_t count,
                                int32_t most, dg_distinct *distinct) {
  numbering table = {0};
  if (!grow(context, &table)) {
    return DG_NO_MEMORY;
  }
  int64_t place = 0;
  for (const dg_ids *ids = columns; ids < columns + count; ids++) {
    for (int64_t row = 0; row < ids->size && distinct->count <= most; row++, place++) {
      if (row + DG_LOOK_AHEAD < ids->size) {
        __builtin_prefetch(table.slots + home_of(&table, key_of(ids, row + DG_LOOK_AHEAD)));
      }
      const int32_t number = ids->number[row] = number_of(context, &table, key_of(ids, row));
      if (number == 0) {
        return DG_NO_MEMORY;
      }
      if (number > distinct->count) {
        distinct->place[distinct->count++] = place;
      }
      dg_poll_edges(context, row, ids->size);
    }
  }
  return DG_OK;
}

/* Which of 32 successive ids occur, and how many lower ones do. A million ids take 250 kB. */
typedef struct {
  uint32_t present;
  int32_t before;
} id_run;

static inline int32_t rank_of(const id_run *runs, int64_t id) {
  const id_run run = runs[id >> 5];
  const uint32_t lower = (1U << (id & 31)) - 1;
  return run.before +
         (run.present == UINT32_MAX ? (int32_t)(id & 31) : __builtin_popcount(run.present & lower));
}

static inline int32_t id_at(const dg_ids *ids, int64_t place) {
  for (; place >= ids->size; ids++) {
    place -= ids->size;
  }
  return ids->integers[place];
}

/* Numbers ascend with the ids, which lie in low..low + range - 1. */
static dg_status number_directly(dg_context *context, const dg_ids *columns, int32_t count,
                                 int64_t low, int64_t range, int64_t room, int32_t most,
                                 dg_distinct *distinct) {
  id_run *runs = DG_NEW(context, id_run, range / 32 + 1);
  int64_t *met = DG_NEW(context, int64_t, room); /* the places of new ids, as they come */
  if (runs == NULL || met == NULL) {
    return DG_NO_MEMORY;
  }
  int64_t found = 0;
  int64_t place = 0;
  for (const dg_ids *ids = columns; ids < columns + count; ids++) {
    for (int64_t row = 0, size = ids->size; row < size; row++, place++) {
      const int64_t id = ids->integers[row] - low;
      if (!(runs[id >> 5].present >> (id & 31) & 1U)) {
        runs[id >> 5].present |= 1U << (id & 31);
        met[DG_MIN(found, room - 1)] = place;
        found++;
      }
      dg_poll_edges(context, row, size);
    }
  }
  distinct->count = (int32_t)DG_MIN(found, INT32_MAX);
  if (found > most) {
    return DG_OK;
  }
  for (int64_t run = 0; run < range / 32; run++) {
    runs[run + 1].before = runs[run].before + __builtin_popcount(runs[run].present);
  }
  for (int64_t at = 0; at < found; at++) {
    distinct->place[rank_of(runs, id_at(columns, met[at]) - low)] = met[at];
  }
  for (const dg_ids *ids = columns; ids < columns + count; ids++) {
    DG_PARALLEL_FOR_WITH(context, DG_IF_WORK(context, (double)ids->size))
    for (int64_t row = 0; row < ids->size; row++) {
      ids->number[row] = rank_of(runs, ids->integers[row] - low) + 1;
    }
    dg_poll(context, 1);
  }
  return DG_OK;
}

dg_status dg_number_ids(dg_context *context, const dg_ids *columns, int32_t count, int32_t most,
                        dg_distinct *distinct) {
  bool integers = true;
  int64_t total = 0;
  int64_t low = INT32_MAX;
  int64_t high = INT32_MIN;
  for (const dg_ids *ids = columns; ids < columns + count; ids++) {
    integers = integers && ids->integers != NULL;
    total += ids->size;
    for (int64_t row = 0; ids->integers != NULL && row < ids->size; row++) {
      low = DG_MIN(low, ids->integers[row]);
      high = DG_MAX(high, ids->integers[row]);
    }
  }
  const bool direct = integers && low <= high && high - low < DIRECT_SPREAD * total;
  const int64_t room = DG_MIN(direct ? DG_MIN(high - low + 1, total) : total, (int64_t)most + 1);
  *distinct = (dg_distinct){0, DG_NEW(context, int64_t, room)};
  if (distinct->place == NULL) {
    return DG_NO_MEMORY;
  }
  return direct
             ? number_directly(context, columns, count, low, high - low + 1, room, most, distinct)
             : number_by_hash(context, columns, count, most, distinct);
}

/* The sets form a tree in which each extends its parent by one member, so a set is found in as many
 * steps as it has members, however many layers there are. */
dg_status dg_number_sets(dg_context *context, int32_t items, const int32_t *size, int64_t cells,
                         const int32_t *members, int32_t most, int32_t *number,
                         dg_distinct *distinct) {
  numbering tree = {0};
  numbering sets = {0};
  *distinct = (dg_distinct){0, DG_NEW(context, int64_t, DG_MIN(items, (int64_t)most + 1))};
  if (distinct->place == NULL || !grow(context, &tree) || !grow(context, &sets)) {
    return DG_NO_MEMORY;
  }
  int64_t cell = 0;
  for (int32_t item = 0; item < items && distinct->count <= most; item++) {
    number[item] = size[item];
    if (size[item] < 0) {
      continue;
    }
    if (size[item] > cells - cell) {
      return DG_DAMAGED;
    }
    uint64_t branch = 0;
    for (const int64_t end = cell + size[item]; cell < end; cell++) {
      branch = (uint64_t)number_of(context, &tree, branch << 32 | (uint32_t)members[cell]);
      if (branch == 0) {
        return DG_NO_MEMORY;
      }
    }
    number[item] = number_of(context, &sets, branch);
    if (number[item] == 0) {
      return DG_NO_MEMORY;
    }
    if (number[item] > distinct->count) {
      distinct->place[distinct->count++] = item;
    }
    dg_poll_edges(context, item, items);
  }
  return DG_OK;
}
