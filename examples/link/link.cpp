// Sends stdin through the link at the Eb/N0 given in dB, and writes what arrives to stdout.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "Vlink.h"
#include "Vlink__Dpi.h"

// A frame's first byte counts the bytes of the file that follow it. An idle frame has none.
static const size_t FRAME = 223;
// These come before the file, for the receiver to lock on, and after it, to push it out.
static const size_t IDLE_FRAMES = 4;
// A frame becomes 255 bytes and a marker of 4, and each of their bits becomes two.
static const double RATE = FRAME / (2.0 * (255 + 4));

static double sigma;
static long bits_sent, bits_wrong;

// BPSK in white noise, as three soft bits. The demodulator has locked half a turn off.
char channel(svBit sent) {
  static std::mt19937 random;
  static std::normal_distribution<double> noise;
  double level = (sent ? -1 : 1) + sigma * noise(random);
  bits_sent++;
  bits_wrong += (level < 0) != sent;
  return static_cast<int>(std::fmax(-4, std::fmin(3, std::floor(-2.5 * level))));
}

static std::vector<unsigned char> frames_of(FILE *file) {
  std::vector<unsigned char> bytes(IDLE_FRAMES * FRAME);
  for (size_t idle = 0; idle < IDLE_FRAMES;) {
    bytes.resize(bytes.size() + FRAME);
    unsigned char *frame = &bytes[bytes.size() - FRAME];
    frame[0] = std::fread(frame + 1, 1, FRAME - 1, file);
    idle += frame[0] == 0;
  }
  return bytes;
}

int main(int count, char **words) {
  if (count != 2) return std::fprintf(stderr, "usage: Vlink EBN0 < FILE > RECEIVED\n"), 2;
  sigma = std::sqrt(0.5 / (RATE * std::pow(10, std::atof(words[1]) / 10)));
  std::vector<unsigned char> bytes = frames_of(stdin), frame;
  size_t sent = 0, due = bytes.size() / FRAME - 2 * IDLE_FRAMES, arrived = 0, corrected = 0;

  Vlink link;
  for (long clock = 0; sent < bytes.size(); clock++) {
    link.rst = clock == 0;
    link.send_valid = !link.rst;
    link.send_data = bytes[sent];
    link.clk = 0;
    link.eval();
    sent += link.send_valid && link.send_ready;
    if (!link.rst && link.got_valid) {
      frame.push_back(link.got_data);
      // The verdict comes with the last byte, so a frame is kept until then.
      if (link.got_last && !link.got_uncorrectable && frame[0] > 0 && frame[0] < FRAME) {
        std::fwrite(&frame[1], 1, frame[0], stdout);
        arrived++;
        corrected += link.got_corrected;
      }
      if (link.got_last) frame.clear();
    }
    link.clk = 1;
    link.eval();
  }
  std::fprintf(stderr, "the channel turned %ld of %ld bits\n", bits_wrong, bits_sent);
  std::fprintf(stderr, "%zu of %zu frames arrived; Reed-Solomon corrected %zu\n", arrived, due,
               corrected);
  return arrived != due;
}
