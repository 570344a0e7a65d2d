// A controller on the parallel bus, for Icarus Verilog: powers up, writes two pixels, reads the
// device code. WIDTH is 8, 9, 16 or 18; STYLE is 80 or 68.
`timescale 1ns / 1ps

module lcd (input cs_n, input [17:0] db);
endmodule

module bench;
  parameter WIDTH = 16, STYLE = 80;
  localparam HALF = WIDTH % 9 == 0 ? 9 : 8;

  reg cs_n, reset_n, rs, wr_n, rd_n, e, rw;
  reg [WIDTH-1:0] db;
  real supply = 2.8;
  wire [17:0] pins = db;
  lcd lcd (.cs_n(cs_n), .db(pins));

  // The data is let go in the very instant that the strobe ends.
  task transfer(input is_read, input [WIDTH-1:0] value);
    begin
      rw = is_read;
      db = is_read ? 'bz : value;
      #150.5 {e, rd_n, wr_n} = {1'b1, !is_read, is_read};
      #250 {e, rd_n, wr_n} = 3'b011;
      db = 'bz;
    end
  endtask

  task word(input is_read, input select, input [15:0] value);
    reg [HALF-1:0] upper, lower;
    begin
      {cs_n, rs} = {1'b0, select};
      upper = value[15:8] << (HALF - 8);
      lower = value[7:0] << (HALF - 8);
      if (WIDTH > 9) transfer(is_read, {upper, lower});
      else begin
        transfer(is_read, upper);
        transfer(is_read, lower);
      end
      #20 cs_n = 1;
      #20;
    end
  endtask

  task register(input [15:0] index, input [15:0] value);
    begin
      word(0, 0, index);
      word(0, 1, value);
    end
  endtask

  initial begin
    $dumpfile("bench.vcd");
    $dumpvars(0, bench);
    #100 {cs_n, reset_n, wr_n, rd_n, e} = 5'b10110;
    #1_000_000 reset_n = 1;
    #10_000_000 register('h0C, 'h0001);
    register('h0D, 'h0504);
    register('h0E, 'h0E14);
    register('h03, 'h000C);
    register('h0E, 'h2E14);
    #25_000_000 register('h0D, 'h0514);  // 15 ms early
    supply = 2.75;
    register('h22, 'hF800);
    word(0, 1, 'h07FF);
    word(0, 0, 'h00);
    word(1, 1, 0);
    #1000 $finish;
  end
endmodule
