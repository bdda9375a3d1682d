/* The links of one node, or the difference between two nodes' links, by block and channel. A cell
 * is block * channels + channel. Only the cells that occur are listed, so the work follows the
 * degree; a tabulated objective lists every cell, in order. */
#ifndef DG_PROFILE_H
#define DG_PROFILE_H

#include "partition.h"

typedef struct {
  int32_t size;
  int32_t *cell;    /* [size] */
  int32_t *block;   /* [size] */
  int32_t *channel; /* [size] */
  float *count;     /* [size] whole numbers, which a float holds exactly up to 2^24 */
  int32_t *place;   /* [k][channels] one more than a cell's place in the list, or 0 */
  int32_t blocks;
  int32_t *touched; /* [blocks] the distinct blocks in the list */
  bool *is_touched; /* [k] */
  dg_row *row;      /* scratch */
} dg_profile;

bool dg_new_profile(dg_context *context, const dg_objective *objective, dg_profile *profile);

/* Sets the profile to the links of `plus` less those of `minus`. Either may be -1, for no node. */
void dg_read_profile(const dg_partition *partition, int32_t plus, int32_t minus,
                     dg_profile *profile);

static inline void dg_touch_block(dg_profile *profile, int32_t block) {
  profile->touched[profile->blocks] = block;
  profile->blocks += !profile->is_touched[block];
  profile->is_touched[block] = true;
}

static inline void dg_add_links(const dg_objective *objective, dg_profile *profile, int32_t block,
                                int32_t channel, float amount) {
  const int32_t cell = block * objective->channels + channel;
  if (profile->place[cell] == 0) {
    const int32_t place = profile->size++;
    profile->cell[place] = cell;
    profile->block[place] = block;
    profile->channel[place] = channel;
    profile->count[place] = 0;
    profile->place[cell] = place + 1;
    dg_touch_block(profile, block);
  }
  profile->count[profile->place[cell] - 1] += amount;
}

#endif
