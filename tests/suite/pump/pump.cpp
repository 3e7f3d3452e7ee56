// Sends the beats on stdin through a stream core, and prints those that come out: data in
// hexadecimal, and tlast.
#include <cstdio>

#include "Vdut.h"

static const int QUIET_CLOCKS = 20000;

int main() {
  Vdut dut;
  bool offering = false;
  dut.m_axis_tready = 1;
  for (int clock = 0, quiet = 0; quiet < QUIET_CLOCKS; clock++, quiet++) {
    unsigned long long data;
    int last;
    if (!offering && std::scanf("%llx %d", &data, &last) == 2) {
      offering = true;
      dut.s_axis_tdata = data;
#ifdef TAKES_LAST
      dut.s_axis_tlast = last;
#endif
    }
    dut.rst = clock == 0;
    dut.s_axis_tvalid = offering;
    dut.clk = 0;
    dut.eval();
    if (offering && dut.s_axis_tready) offering = false, quiet = 0;
    if (clock > 0 && dut.m_axis_tvalid) {
      std::printf("%llx %d\n", (unsigned long long)dut.m_axis_tdata, dut.m_axis_tlast);
      quiet = 0;
    }
    dut.clk = 1;
    dut.eval();
  }
  return offering;
}
