/* libfec as a filter.
 *
 *   viterbi BYTES   frames of so many bytes and a tail, as a byte for each coded bit -> their bytes
 *   send DEPTH      CCSDS frames of 223 DEPTH bytes -> a byte for each coded bit, 0 or 255
 *   receive DEPTH   the other way, from a marker's first bit on; nothing, if any byte is wrong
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

static const unsigned char MARKER[4] = {0x1a, 0xcf, 0xfc, 0x1d};
static unsigned char line[1 << 19];

/* x^8 + x^7 + x^5 + x^3 + 1, from all ones. */
static void randomise(unsigned char *bytes, int count) {
  for (int bit = 0, state = 0xff; bit < 8 * count; bit++) {
    bytes[bit / 8] ^= (state & 1) << (7 - bit % 8);
    state = state >> 1 | parity(state & 0xa9) << 7;
  }
}

static size_t send(size_t length, int depth) {
  size_t frames = length / (223 * depth), period = 4 + 255 * depth;
  for (size_t frame = 0; frame < frames; frame++) {
    unsigned char word[255], *block = line + frame * period + 4;
    memcpy(block - 4, MARKER, 4);
    for (int lane = 0; lane < depth; lane++) {
      for (int at = 0; at < 223; at++) word[at] = in[(frame * 223 + at) * depth + lane];
      encode_rs_ccsds(word, word + 223, 0);
      for (int at = 0; at < 255; at++) block[at * depth + lane] = word[at];
    }
    randomise(block, 255 * depth);
  }
  int state = 0;
  for (size_t bit = 0; bit < 8 * frames * period; bit++) {
    state = (state << 1 | (line[bit / 8] >> (7 - bit % 8) & 1)) & 0x7f;
    out[2 * bit] = 255 * parity(state & V27POLYB);
    out[2 * bit + 1] = 255 * !parity(state & V27POLYA);
  }
  return 16 * frames * period;
}

static size_t receive(size_t length, int depth) {
  int polynomials[2] = {V27POLYB, -V27POLYA}, steps = length / 2;
  size_t period = 4 + 255 * depth, frames = (steps - 64) / 8 / period;
  set_viterbi27_polynomial(polynomials);
  void *decoder = create_viterbi27(steps);
  init_viterbi27(decoder, 0);
  update_viterbi27_blk(decoder, in, steps);
  chainback_viterbi27(decoder, line, steps - 6, 0);
  for (size_t frame = 0; frame < frames; frame++) {
    unsigned char word[255], *block = line + frame * period + 4;
    randomise(block, 255 * depth);
    for (int lane = 0; lane < depth; lane++) {
      for (int at = 0; at < 255; at++) word[at] = block[at * depth + lane];
      if (memcmp(block - 4, MARKER, 4) || decode_rs_ccsds(word, NULL, 0, 0)) return 0;
      for (int at = 0; at < 223; at++) out[(frame * 223 + at) * depth + lane] = word[at];
    }
  }
  return frames * 223 * depth;
}

int main(int count, char **words) {
  size_t length = fread(in, 1, sizeof in, stdin);
  if (count != 3) return 2;
  size_t (*filter)(size_t, int) = !strcmp(words[1], "viterbi") ? viterbi
                                  : !strcmp(words[1], "send")  ? send
                                                               : receive;
  fwrite(out, 1, filter(length, atoi(words[2])), stdout);
  return 0;
}
