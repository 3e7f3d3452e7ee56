// Sends the beats on stdin through a stream core: data in hexadecimal, and tlast. For each beat that
// comes out it prints those, tuser, the beats taken so far, and the clock.
#include <cstdio>

#include "Vdut.h"

static const int QUIET_CLOCKS = 1500;

// The second of each pair serves where the core lacks the port.
template <class Dut>
auto set_last(Dut &dut, int last) -> decltype(void(dut.s_axis_tlast)) {
  dut.s_axis_tlast = last;
}
void set_last(Vdut &, long) {}

template <class Dut>
auto user(Dut &dut, int) -> decltype(+dut.m_axis_tuser) {
  return dut.m_axis_tuser;
}
int user(Vdut &, long) { return 0; }

int main() {
  Vdut dut;
  bool offering = false;
  dut.m_axis_tready = 1;
  for (int clock = 0, quiet = 0, taken = 0; quiet < QUIET_CLOCKS; clock++, quiet++) {
    unsigned long long data;
    int last;
    if (!offering && std::scanf("%llx %d", &data, &last) == 2) {
      offering = true;
      dut.s_axis_tdata = data;
      set_last(dut, last);
    }
    dut.rst = clock == 0;
    dut.s_axis_tvalid = offering;
    dut.clk = 0;
    dut.eval();
    if (offering && dut.s_axis_tready) offering = false, quiet = 0, taken++;
    if (clock > 0 && dut.m_axis_tvalid) {
      data = dut.m_axis_tdata;
      std::printf("%llx %x %x %x %x\n", data, dut.m_axis_tlast, user(dut, 0), taken, clock);
      quiet = 0;
    }
    dut.clk = 1;
    dut.eval();
  }
  return offering;
}
