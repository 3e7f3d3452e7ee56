# Sends FILE through a CCSDS transmitter, a noisy channel and the receiver, and compares what arrives.
# Try `make EBN0=2` to see frames lost, or `make FILE=picture.png`.
FILE = link.cpp
EBN0 = 4

run: obj_dir/Vlink
	obj_dir/Vlink $(EBN0) < $(FILE) > received
	cmp $(FILE) received

ccsds.v:
	hdlgen chain --algorithm ccsds-tm --soft 3 --emit both -o $@

# Verilator 5.006 gets some trees of XOR wrong without the last option.
obj_dir/Vlink: link.sv link.cpp ccsds.v
	verilator --cc --exe --build --top-module link $^ -fno-const-bit-op-tree

.PHONY: run
