// Tables and macros that several kernels share.

// The bytes 0 to 63.
DATA ramp<>+0(SB)/8, $0x0706050403020100
DATA ramp<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA ramp<>+16(SB)/8, $0x1716151413121110
DATA ramp<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA ramp<>+32(SB)/8, $0x2726252423222120
DATA ramp<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA ramp<>+48(SB)/8, $0x3736353433323130
DATA ramp<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL ramp<>(SB), RODATA|NOPTR, $64

// Packing works within 128-bit lanes. These orders of 32-bit elements undo that,
// for 256 bits at offset 0 and for 512 bits at offset 8.
DATA unlace<>+0(SB)/8, $0x0703060205010400
DATA unlace<>+8(SB)/8, $0x0d0905010c080400
DATA unlace<>+16(SB)/8, $0x0f0b07030e0a0602
GLOBL unlace<>(SB), RODATA|NOPTR, $24

// PACK narrows the 32-bit elements of a, b, c and d to signed bytes in a.
#define PACK(a, b, c, d, order) \
	VPACKSSDW b, a, a; \
	VPACKSSDW d, c, c; \
	VPACKSSWB c, a, a; \
	VPERMD    a, order, a
