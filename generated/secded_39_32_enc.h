/*
 * command:     hdlgen secded --k 32 --format c
 * generator:   hdlgen 0.2.0
 * circuit:     parallel encoder
 * code:        secded, n = 39, k = 32, over GF(2)
 * message:     at positions 0-31
 * fingerprint: ea0b2c87c9d2c5f5
 * bit order:   position i of a word is bit i of its port
 * bit 32:      XOR of data bits 0 1 3 4 6 8 10 12 14 16 18 20 22 24 26 28 30
 * bit 33:      XOR of data bits 0 2 3 5 6 9 10 13 14 17 18 21 22 25 26 29 30
 * bit 34:      XOR of data bits 1 2 3 7 11 12 13 14 19 23 24 25 26 31
 * bit 35:      XOR of data bits 4 5 6 7 15 16 17 18 19 27 28 29 30 31
 * bit 36:      XOR of data bits 8 9 10 11 12 13 14 15 16 17 18 19
 * bit 37:      XOR of data bits 20 21 22 23 24 25 26 27 28 29 30 31
 * bit 38:      XOR of data bits 0 1 2 4 5 7 8 9 11 14 15 18 20 21 23 26 27 30
 */
#ifndef HDLGEN_secded_39_32_enc_H
#define HDLGEN_secded_39_32_enc_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef HDLGEN_PARITY
#define HDLGEN_PARITY
static inline uint32_t hdlgen_parity(uint32_t word) {
  word ^= word >> 16;
  word ^= word >> 8;
  word ^= word >> 4;
  return (0x6996u >> (word & 15u)) & 1u;
}
#endif

/* Bit i of a port is bit i of its integer, or bit i % 8 of byte i / 8 of its array. */
static inline uint64_t secded_39_32_enc(uint32_t data_in) {
  const uint32_t data_in_w = data_in;
  uint32_t code_out_w[2] = {0};

  const uint32_t parity_n0 = hdlgen_parity(data_in_w & 0x5555555bu);
  const uint32_t parity_n1 = hdlgen_parity(data_in_w & 0x6666666du);
  const uint32_t parity_n2 = hdlgen_parity(data_in_w & 0x8788788eu);
  const uint32_t parity_n3 = hdlgen_parity(data_in_w & 0xf80f80f0u);
  const uint32_t parity_n4 = hdlgen_parity(data_in_w & 0x000fff00u);
  const uint32_t parity_n5 = hdlgen_parity(data_in_w & 0xfff00000u);
  const uint32_t parity_n6 = hdlgen_parity(data_in_w & 0x4cb4cbb7u);
  code_out_w[0] |= data_in_w & 0xffffffffu;
  code_out_w[1] |= (parity_n0 & 1u);
  code_out_w[1] |= ((parity_n1 & 1u) << 1);
  code_out_w[1] |= ((parity_n2 & 1u) << 2);
  code_out_w[1] |= ((parity_n3 & 1u) << 3);
  code_out_w[1] |= ((parity_n4 & 1u) << 4);
  code_out_w[1] |= ((parity_n5 & 1u) << 5);
  code_out_w[1] |= ((parity_n6 & 1u) << 6);

  return (uint64_t)code_out_w[1] << 32 | code_out_w[0];
}

#endif
