/* libfec as a filter.
 *
 *   viterbi BYTES   frames of so many bytes and a tail, as a byte for each coded bit -> their bytes
 */
#include <fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned char in[1 << 22], out[1 << 22];

static size_t viterbi(size_t length, int bytes) {
  int steps = 8 * bytes + 6;
  size_t frames = length / (2 * steps);
  void *decoder = create_viterbi27(8 * bytes);
  for (size_t frame = 0; frame < frames; frame++) {
    init_viterbi27(decoder, 0);
    update_viterbi27_blk(decoder, in + frame * 2 * steps, steps);
    chainback_viterbi27(decoder, out + frame * bytes, 8 * bytes, 0);
  }
  return frames * bytes;
}

int main(int count, char **words) {
  size_t length = fread(in, 1, sizeof in, stdin);
  if (count != 3 || strcmp(words[1], "viterbi")) return 2;
  fwrite(out, 1, viterbi(length, atoi(words[2])), stdout);
  return 0;
}
