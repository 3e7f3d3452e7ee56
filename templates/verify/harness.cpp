// Drives a design that Verilator has translated. It reads frames of input bits from standard input
// and answers each with the output bits on descriptor 3. Bit 0 of a frame is bit 0 of its first byte.
// Its last two bits are the levels that the clock takes after the outputs are sampled.
#include <unistd.h>

#include "Vtop.h"
{%- for source in sources %}
#include "{{ source }}"
{%- endfor %}

double sc_time_stamp() { return 0; }

namespace harness {

constexpr size_t kInputBits = {{ interface.input_bits() }};
constexpr size_t kInputBytes = (kInputBits + 2 + 7) / 8;
constexpr size_t kOutputBytes = ({{ interface.output_bits() }} + 7) / 8;
constexpr size_t kBatch = 64;

// Copies bits onto zeros, a byte at a time. Verilator stores every port lowest byte first on a
// little-endian machine, whatever its width.
void copy_bits(void* target, size_t to, const void* source, size_t from, size_t width) {
  auto* out = static_cast<unsigned char*>(target);
  auto* in = static_cast<const unsigned char*>(source);
  while (width > 0) {
    size_t count = 8 - (to % 8 > from % 8 ? to % 8 : from % 8);
    if (count > width) count = width;
    out[to / 8] |= (in[from / 8] >> from % 8 & ((1u << count) - 1)) << to % 8;
    to += count, from += count, width -= count;
  }
}

void step(Vtop& top, const unsigned char* frame, unsigned char* answer) {
{%- for pin in interface.inputs %}
  memset(&top.{{ pin.name }}, 0, sizeof top.{{ pin.name }});
  copy_bits(&top.{{ pin.name }}, 0, frame, {{ pin.bits.start }}, {{ pin.bits.len() }});
{%- endfor %}
  top.eval();
  memset(answer, 0, kOutputBytes);
{%- for pin in interface.outputs %}
  copy_bits(answer, {{ pin.bits.start }}, &top.{{ pin.name }}, 0, {{ pin.bits.len() }});
{%- endfor %}
{%- if interface.reset.is_some() %}
  for (size_t bit = kInputBits; bit < kInputBits + 2; bit++) {
    const bool level = frame[bit / 8] >> bit % 8 & 1;
    if (top.clk == level) continue;
    top.clk = level;
    top.eval();
  }
{%- endif %}
}

unsigned char frames[kBatch * kInputBytes];
unsigned char answers[kBatch * kOutputBytes];

}  // namespace harness

int main(int, char** arguments) {
  using namespace harness;
  VerilatedContext context;
  context.threads(1);
  context.randReset(2);
  context.randSeed(atoi(arguments[1]));
  Vtop top(&context);
{%- if interface.reset.is_some() %}
  top.clk = 0;
{%- endif %}
  size_t held = 0;
  for (ssize_t count; (count = read(0, frames + held, sizeof frames - held)) > 0;) {
    const size_t whole = (held + count) / kInputBytes;
    for (size_t i = 0; i < whole; i++) {
      step(top, frames + i * kInputBytes, answers + i * kOutputBytes);
      if (context.gotFinish()) {
        fflush(stdout);
        return 1;
      }
    }
    held = (held + count) % kInputBytes;
    memmove(frames, frames + whole * kInputBytes, held);
    for (size_t sent = 0; sent < whole * kOutputBytes; sent += count) {
      if ((count = write(3, answers + sent, whole * kOutputBytes - sent)) <= 0) return 1;
    }
  }
}
