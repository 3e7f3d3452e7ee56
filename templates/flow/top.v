// {{ module.name }} on the {{ board.title }}, with a reset at power-on.
module {{ name }} (
  input  wire clk,
  output wire led_pass,
  output wire led_fail
);

  // The bitstream clears this counter.
  reg [8:0] age = 9'd0;
  always @(posedge clk) begin
    if (!age[8]) age <= age + 9'd1;
  end

  wire pass, fail;
  {{ module.name }} u_self_test (
    .clk(clk),
    {% if module.reset == Reset::SyncHigh %}.rst(!age[8]){% else %}.rst_n(age[8]){% endif %},
    .pass(pass),
    .fail(fail)
  );

  assign led_pass = {% if board.leds_light_on_zero %}!{% endif %}pass;
  assign led_fail = {% if board.leds_light_on_zero %}!{% endif %}fail;

endmodule
