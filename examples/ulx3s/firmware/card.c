// SPDX-License-Identifier: MIT OR Apache-2.0
/* The test card: eight colour bars above a grey ramp of 32 steps, within a white line. */
#include "firmware.h"

#define WHITE 0xffffu

static uint32_t pixel(uint32_t x, uint32_t y)
{
	/* White, yellow, cyan, green, magenta, red, blue, black. */
	static const uint16_t bars[] = { WHITE, 0xffe0, 0x07ff, 0x07e0, 0xf81f, 0xf800, 0x001f, 0 };
	uint32_t grey = x / (WIDTH / 32);

	if (x == 0 || x == WIDTH - 1 || y == 0 || y == HEIGHT - 1)
		return WHITE;
	if (y < HEIGHT * 3 / 4)
		return bars[x / (WIDTH / 8)];
	return grey << 11 | (2 * grey + grey / 16) << 5 | grey;
}

void draw_card(uint32_t address)
{
	static uint32_t line[WIDTH / 2];
	volatile uint32_t *to = (volatile uint32_t *)address;
	uint32_t x, y;

	for (y = 0; y < HEIGHT; y++) {
		/* Division is slow, so only a line that differs from the last is worked out. */
		if (y <= 1 || y == HEIGHT * 3 / 4 || y == HEIGHT - 1) {
			for (x = 0; x < WIDTH / 2; x++)
				line[x] = pixel(2 * x, y) | pixel(2 * x + 1, y) << 16;
		}
		for (x = 0; x < WIDTH / 2; x++)
			*to++ = line[x];
	}
}
