/* libfec's Viterbi decoder for K = 7, on FRAMES frames of BITS bits and a tail. */
#include <fec.h>
#include <stdlib.h>

int main(void) {
  static unsigned char values[2 * (BITS + 6)], message[BITS / 8];
  for (size_t at = 0; at < sizeof values; at++) values[at] = rand();
  void *decoder = create_viterbi27(BITS);
  for (int frame = 0; frame < FRAMES; frame++) {
    init_viterbi27(decoder, 0);
    update_viterbi27_blk(decoder, values, BITS + 6);
    chainback_viterbi27(decoder, message, BITS, 0);
  }
}
