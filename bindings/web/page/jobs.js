export const OPENING = "hamming --n 7 --k 4 --emit both";

/** Places to start, for those who know their job but not its code. */
export const JOBS = [
  ["Protect a memory word", "secded --k 64 --emit both"],
  ["A memory that scrubs itself", "secded --k 32 --emit ram --words 1024 --scrub"],
  ["Compute a CRC", "crc --algorithm CRC-32 --data-width 32"],
  ["Check packets on a link", "crc --algorithm CRC-32 --stream 8 --emit both"],
  ["Correct blocks of bytes", "reed-solomon --n 255 --t 8 --emit both"],
  ["Correct NAND flash", "bch --k 4096 --t 4 --stream 8 --packed --emit both"],
  ["A radio, with a Viterbi decoder", "convolutional --algorithm wifi --soft 3 --emit both"],
  ["A satellite's downlink", "chain --algorithm ccsds-tm --soft 3 --emit both"],
  ["Scramble a serial lane", "scrambler --algorithm 64b66b --data-width 64 --emit both"],
  ["Test a link with a PRBS", "prbs --order 31 --data-width 32 --emit both"],
  ["Study a matrix from a course", "linear --check '1110100;0111010;1101001' --emit both"],
];
