  localparam S_VALID = {{ check.bit("s_axis_tvalid") }};
  localparam S_READY = {{ check.bit("s_axis_tready") }};
  localparam M_VALID = {{ check.bit("m_axis_tvalid") }};
  localparam M_READY = {{ check.bit("m_axis_tready") }};
  localparam PATIENCE = {{ patience }};

  reg [INPUTS-1:0] next;
  reg [31:0] noise;
  reg calm, offering, refused;
  integer sent, quiet;

  // The first third goes at full rate, the rest with stalls on both sides.
  initial begin
    {done, clk, offering, refused} = 0;
    {row, sent, quiet} = 0;
    noise = 1;
    #1 next = stimuli[0];
    next[S_VALID] = 0;
    next[INPUTS-1] = {{ check.resetting() }};
    inputs = next;
    #4 tick;
    while (quiet < PATIENCE) begin
      noise = noise * 32'd1664525 + 32'd1013904223;
      calm = sent < STIMULI / 3;
      offering = offering || sent < STIMULI && (calm || noise[31:30] != 0);
      next = stimuli[offering ? sent : 0];
      next[S_VALID] = offering;
      next[M_READY] = calm || noise[29:28] != 0;
      inputs = next;
      #4 quiet = quiet + 1;
      if (^{outputs[S_READY], outputs[M_VALID]} === 1'bx) fail("X on the handshake");
      if (refused && !outputs[M_VALID]) fail("m_axis_tvalid fell early");
      if (outputs[M_VALID]{% if check.is_endless %} && row < RESPONSES{% endif %}) begin
        if (row == RESPONSES) fail("a beat too many");
        compare;
      end
      refused = outputs[M_VALID] && !inputs[M_READY];
      if (outputs[M_VALID] && inputs[M_READY]) {row, quiet} = {row + 32'd1, 32'd0};
      if (offering && outputs[S_READY]) {sent, quiet, offering} = {sent + 32'd1, 32'd0, 1'b0};
      tick;
    end
    if (sent < STIMULI || row < RESPONSES) fail("the core hangs");
    done = 1;
  end
