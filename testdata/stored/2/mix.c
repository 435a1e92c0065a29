/* One round of xorshift and multiplication: a weak mixer. */
unsigned mix(unsigned x) { return (x ^ x >> 16) * 0x45d9f3bu; }
