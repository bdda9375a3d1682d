#include "profile.h"

bool dg_new_profile(dg_context *context, const dg_objective *objective, dg_profile *profile) {
  const int64_t cells = (int64_t)objective->k * objective->channels;
  *profile = (dg_profile){.cell = DG_NEW(context, int32_t, cells),
                          .block = DG_NEW(context, int32_t, cells),
                          .channel = DG_NEW(context, int32_t, cells),
                          .count = DG_NEW(context, float, cells),
                          .place = DG_NEW(context, int32_t, cells),
                          .touched = DG_NEW(context, int32_t, objective->k + 1),
                          .is_touched = DG_NEW(context, bool, objective->k),
                          .row = dg_new_rows(context, objective->graph, 1)};
  if (!(profile->cell && profile->block && profile->channel && profile->count && profile->place &&
        profile->touched && profile->is_touched && profile->row)) {
    return false;
  }
  for (int32_t cell = 0; objective->tabulated && cell < cells; cell++) {
    dg_add_links(objective, profile, cell / objective->channels, cell % objective->channels, 0);
  }
  return true;
}

static void add_row(const dg_partition *partition, int32_t node, float sign, dg_profile *profile) {
  if (node < 0) {
    return;
  }
  dg_row row = *profile->row;
  dg_read_row(partition->objective.graph, node, &row);
  /* In a loop of their own, the look-ups wait for memory all at once. */
  for (int32_t entry = 0; entry < row.size; entry++) {
    row.node[entry] = partition->label[row.node[entry]];
  }
  for (int32_t entry = 0; entry < row.size; entry++) {
    dg_add_links(&partition->objective, profile, row.node[entry], row.code[entry] - 1, sign);
  }
}

/* Inlined where the signs of `plus` and `minus` are known, so that the loop tests neither. */
DG_INLINE void read_table(const dg_partition *partition, int32_t plus, int32_t minus,
                          dg_profile *profile) {
  const uint16_t *links = partition->links;
  const int64_t stride = partition->stride;
  const int32_t size = profile->size;
  float *count = profile->count;
  DG_PRAGMA(GCC unroll 4)
  for (int32_t cell = 0; cell < size; cell++, links += stride) {
    count[cell] = (float)((plus < 0 ? 0 : links[plus]) - (minus < 0 ? 0 : links[minus]));
  }
}

void dg_read_profile(const dg_partition *partition, int32_t plus, int32_t minus,
                     dg_profile *profile) {
  if (partition->objective.tabulated) {
    if (plus >= 0 && minus < 0) {
      read_table(partition, plus, -1, profile);
    } else if (plus >= 0) {
      read_table(partition, plus, minus, profile);
    } else {
      read_table(partition, -1, minus, profile);
    }
    return;
  }
  for (int32_t place = 0; place < profile->size; place++) {
    profile->place[profile->cell[place]] = 0;
  }
  for (int32_t place = 0; place < profile->blocks; place++) {
    profile->is_touched[profile->touched[place]] = false;
  }
  profile->size = profile->blocks = 0;
  add_row(partition, plus, 1, profile);
  add_row(partition, minus, -1, profile);
}
