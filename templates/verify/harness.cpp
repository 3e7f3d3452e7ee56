// Drives a design that Verilator has translated. It reads a line of input bits from standard input
// and answers with a line of output bits on descriptor 3. A line opens with the two levels that the
// clock takes after the outputs are sampled.
#include <unistd.h>

#include "Vtop.h"
{%- for source in sources %}
#include "{{ source }}"
{%- endfor %}

double sc_time_stamp() { return 0; }

namespace harness {

constexpr size_t kInputBytes = 2 + {{ interface.input_bits() }} + 1;
constexpr size_t kOutputBytes = {{ interface.output_bits() }} + 1;
constexpr size_t kBatch = 64;

// Verilator stores every port lowest byte first on a little-endian machine, whatever its width.
// `digit` is that of the port's lowest bit, which comes last.
void load(void* port, const unsigned char* digit, size_t width) {
  auto* bytes = static_cast<unsigned char*>(port);
  for (size_t bit = 0; bit < width; bit++) bytes[bit / 8] |= (*(digit - bit) & 1) << bit % 8;
}

void show(const void* port, unsigned char* digit, size_t width) {
  auto* bytes = static_cast<const unsigned char*>(port);
  for (size_t bit = 0; bit < width; bit++) *(digit - bit) = '0' + (bytes[bit / 8] >> bit % 8 & 1);
}

void step(Vtop& top, const unsigned char* frame, unsigned char* answer) {
{%- for pin in interface.inputs %}
  memset(&top.{{ pin.name }}, 0, sizeof top.{{ pin.name }});
  load(&top.{{ pin.name }}, frame + kInputBytes - 2 - {{ pin.bits.start }}, {{ pin.bits.len() }});
{%- endfor %}
  top.eval();
{%- for pin in interface.outputs %}
  show(&top.{{ pin.name }}, answer + kOutputBytes - 2 - {{ pin.bits.start }}, {{ pin.bits.len() }});
{%- endfor %}
  answer[kOutputBytes - 1] = '\n';
{%- if interface.reset.is_some() %}
  for (const bool level : {frame[1] == '1', frame[0] == '1'}) {
    if (top.{{ interface.clock_name }} == level) continue;
    top.{{ interface.clock_name }} = level;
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
  top.{{ interface.clock_name }} = 0;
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
